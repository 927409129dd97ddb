//! Works out which passes a choice needs, and their order.

use std::collections::BTreeSet;
use std::fmt;

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, NodeFiltered};

use super::analysis::AnalysisKey;
use super::{PassInfo, Pipeline};
use crate::analysis::TypeTable;
use crate::languages::Language;

/// Why some passes cannot be run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlanError {
    /// No pass has this name.
    UnknownPass(String),
    /// A pass needs an analysis that no pass gives.
    #[allow(missing_docs)]
    #[non_exhaustive]
    MissingNeed { pass: &'static str, need: &'static str },
    /// These passes wait for each other.
    Cycle(Vec<&'static str>),
    /// The pass with this flag is only for one language, and is given a program in another.
    #[allow(missing_docs)]
    #[non_exhaustive]
    WrongLanguage { flag: &'static str, only: &'static str, given: &'static str },
}

impl Pipeline {
    /// The names of the chosen passes and of those that they need, in the order that they run.
    pub fn plan(
        &self,
        chosen: &[&str],
        language: &dyn Language,
    ) -> Result<Vec<&'static str>, PlanError> {
        Ok(self.order(chosen, language)?.into_iter().map(|index| self.info(index).name()).collect())
    }

    /// The names of the passes that rewrite a language's trees before identification.
    #[cfg(feature = "cli")]
    pub(crate) fn early_passes(&self, language: &dyn Language) -> Vec<&'static str> {
        let early = self.passes().filter(|pass| pass.is_early && takes(pass, language));
        early.map(PassInfo::name).collect()
    }

    /// The names of the passes that give what a pass needs.
    #[cfg(feature = "cli")]
    pub(crate) fn providers(&self, pass: &PassInfo) -> Vec<&'static str> {
        let providers = pass.needs.iter().filter_map(|&need| self.provider(need));
        providers.map(|index| self.info(index).name()).collect()
    }

    pub(super) fn order(
        &self,
        chosen: &[&str],
        language: &dyn Language,
    ) -> Result<Vec<usize>, PlanError> {
        let graph = self.graph();
        let chosen =
            chosen.iter().map(|name| self.index_of(name)).collect::<Result<Vec<_>, _>>()?;
        let mut wanted: BTreeSet<NodeIndex> = needs_first(&graph, chosen).into_iter().collect();
        if language.rules().checked_before_running && wanted.iter().any(|&it| graph[it].is_final())
        {
            let typechecker = self.provider(AnalysisKey::of::<TypeTable>());
            wanted.extend(needs_first(&graph, typechecker.map(NodeIndex::new)));
        }
        let last = wanted.last().map_or(0, |last| last.index());
        let early = (0..last).filter(|&index| self.info(index).is_early);
        let early = early.filter(|&index| takes(self.info(index), language)).map(NodeIndex::new);
        wanted.extend(needs_first(&graph, early));
        for &pass in &wanted {
            self.check(graph[pass], language)?;
        }
        for mut cycle in tarjan_scc(&NodeFiltered::from_fn(&graph, |pass| wanted.contains(&pass))) {
            if cycle.len() > 1 || graph.contains_edge(cycle[0], cycle[0]) {
                cycle.sort();
                return Err(PlanError::Cycle(
                    cycle.iter().map(|&pass| graph[pass].name()).collect(),
                ));
            }
        }
        // Starting from each in turn keeps the pipeline's own order, but for what a need forces.
        Ok(needs_first(&graph, wanted).into_iter().map(NodeIndex::index).collect())
    }

    /// The pass that gives an analysis. If several do, the last one.
    pub(super) fn provider(&self, need: AnalysisKey) -> Option<usize> {
        self.passes.iter().rposition(|(info, _)| info.gives.contains(&need))
    }

    pub(super) fn info(&self, index: usize) -> &PassInfo {
        &self.passes[index].0
    }

    /// An edge leads from a pass to each one that it needs.
    fn graph(&self) -> DiGraph<&PassInfo, ()> {
        let mut graph = DiGraph::new();
        let passes: Vec<NodeIndex> = self.passes().map(|info| graph.add_node(info)).collect();
        for (info, &pass) in self.passes().zip(&passes) {
            for provider in info.needs.iter().filter_map(|&need| self.provider(need)) {
                graph.add_edge(pass, passes[provider], ());
            }
        }
        graph
    }

    fn index_of(&self, name: &str) -> Result<NodeIndex, PlanError> {
        let index = self.passes().position(|info| info.name() == name || info.flag() == name);
        index.map(NodeIndex::new).ok_or_else(|| PlanError::UnknownPass(name.to_owned()))
    }

    fn check(&self, pass: &PassInfo, language: &dyn Language) -> Result<(), PlanError> {
        if let Some(need) = pass.needs.iter().find(|&&need| self.provider(need).is_none()) {
            return Err(PlanError::MissingNeed { pass: pass.name(), need: need.name });
        }
        match pass.language() {
            Some(only) if !takes(pass, language) => {
                Err(PlanError::WrongLanguage { flag: pass.flag(), only, given: language.name() })
            }
            _ => Ok(()),
        }
    }
}

/// Whether a pass is for a language, or for one that the language extends.
fn takes(pass: &PassInfo, language: &dyn Language) -> bool {
    let is_named = |only: &str| language.ancestors().any(|it| only.eq_ignore_ascii_case(it.name()));
    pass.language().is_none_or(is_named)
}

/// Some passes and all that they need, each after its needs.
fn needs_first(
    graph: &DiGraph<&PassInfo, ()>,
    passes: impl IntoIterator<Item = NodeIndex>,
) -> Vec<NodeIndex> {
    let (mut search, mut order) = (DfsPostOrder::empty(graph), Vec::new());
    for pass in passes {
        search.move_to(pass);
        order.extend(std::iter::from_fn(|| search.next(graph)));
    }
    order
}

impl fmt::Display for PlanError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            PlanError::UnknownPass(name) => write!(f, "there is no pass called `{name}`"),
            PlanError::MissingNeed { pass, need } => {
                write!(f, "the pass `{pass}` needs the {need}, but no pass gives it")
            }
            PlanError::Cycle(passes) => write!(
                f,
                "the needs of `{}` form a cycle, so nothing can run first",
                passes.join("`, `")
            ),
            PlanError::WrongLanguage { flag, only, given } => {
                write!(f, "`--{flag}` is only for {only} programs, and this one is {given}")
            }
        }
    }
}

impl std::error::Error for PlanError {}

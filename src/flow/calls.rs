//! The call graph: which function may call which.
//!
//! Where functions are values, a call may go through a parameter, a list or another call's result.
//! All such calls lead to one stand-in, `<value>`, and that leads on to each function that is ever
//! used as a value. So no call that can happen is missing.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, NodeFiltered};
use rustc_hash::FxHashMap;

use super::call_sites::{Finder, NAMELESS, PROGRAM, Pair};
use crate::analysis::SymbolTable;
use crate::ast::{Function, Tree};
use crate::diagnostic::wording::brief;
use crate::languages::{Functions, Language, Rules};
use crate::runtime::with_large_stack;
use crate::source::Source;

/// The program, its functions, and the calls between them.
#[derive(Clone, Debug)]
pub struct CallGraph<'a> {
    routines: Vec<Routine<'a>>,
}

/// The program, a function, or the stand-in for calls through values. The definitions that one
/// name may mean count as one function.
#[derive(Clone, Debug)]
pub struct Routine<'a> {
    name: String,
    pub(super) definitions: Vec<Function<'a>>,
    callees: Vec<usize>,
    recursion: Recursion,
    used: bool,
}

/// Whether a function can be called again before it has returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recursion {
    /// It cannot.
    None,
    /// It calls itself, and is in no longer cycle.
    Direct,
    /// It is in a cycle with others. All of them have the same number: the place of the first.
    Mutual(usize),
    /// Only if a call through a value leads back to it.
    Possible,
}

impl<'a> Routine<'a> {
    /// Its name, which no other has: `<program>`, `gcd`, `f/2`, `<function>@3:9` or `<value>`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its definitions. The program and the stand-in have none.
    pub fn definitions(&self) -> &[Function<'a>] {
        &self.definitions
    }

    /// What it may call, as places in [`CallGraph::routines`], in order.
    pub fn callees(&self) -> &[usize] {
        &self.callees
    }

    /// Whether it is recursive.
    pub fn recursion(&self) -> Recursion {
        self.recursion
    }

    /// Whether the program calls it or takes its value, or a function that is used does.
    pub fn is_used(&self) -> bool {
        self.used
    }
}

impl<'a> CallGraph<'a> {
    /// Builds the graph. Built-ins are not in it. The source gives nameless functions a place.
    pub fn new(
        tree: &'a Tree,
        symbols: &SymbolTable,
        language: &dyn Language,
        source: &Source,
    ) -> CallGraph<'a> {
        let mut finder = Finder::new(tree, symbols, language.rules());
        with_large_stack(|| tree.root().accept(&mut finder));
        let Finder { mut routines, mut calls, values, .. } = finder;

        let indirect = routines.len();
        if calls.iter().any(|&(_, callee)| callee == indirect) {
            routines.push(Routine::named("<value>"));
        }
        let mentions = graph_of(indirect + 1, calls.iter().chain(&values));
        let mut search = Dfs::new(&mentions, NodeIndex::new(PROGRAM));
        while let Some(reached) = search.next(&mentions) {
            routines[reached.index()].used = true;
        }

        if routines.len() > indirect {
            calls.extend(values.iter().map(|&(_, function)| (indirect, function)));
        }
        calls.iter().for_each(|&(caller, callee)| routines[caller].callees.push(callee));
        find_recursion(&mut routines, &graph_of(indirect + 1, &calls), indirect);
        make_names_unique(&mut routines, language.rules(), source);
        CallGraph { routines }
    }

    /// The program, the functions in the order of the source, and the stand-in if it is called.
    pub fn routines(&self) -> &[Routine<'a>] {
        &self.routines
    }

    /// What is said of a routine's recursion: `recursive`, `recursive, in the cycle of even`, or
    /// `may be recursive`.
    pub fn remark(&self, routine: &Routine<'_>) -> Option<String> {
        Some(match routine.recursion {
            Recursion::None => return None,
            Recursion::Direct => "recursive".to_owned(),
            Recursion::Mutual(first) => {
                format!("recursive, in the cycle of {}", self.routines[first].name)
            }
            Recursion::Possible => "may be recursive".to_owned(),
        })
    }
}

impl Routine<'_> {
    pub(super) fn named(name: &str) -> Self {
        let (definitions, callees) = (Vec::new(), Vec::new());
        let name = brief(name).into_owned();
        Routine { name, definitions, callees, recursion: Recursion::None, used: false }
    }
}

fn graph_of<'e>(size: usize, edges: impl IntoIterator<Item = &'e Pair>) -> DiGraph<(), ()> {
    let mut graph = DiGraph::new();
    (0..size).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges.into_iter().map(|&(from, to)| (from as u32, to as u32)));
    graph
}

/// Functions that can all reach each other form a strongly connected component.
fn find_recursion(routines: &mut [Routine<'_>], graph: &DiGraph<(), ()>, indirect: usize) {
    for component in kosaraju_scc(graph).into_iter().filter(|it| it.len() > 1) {
        for member in component.into_iter().filter(|it| it.index() != indirect) {
            routines[member.index()].recursion = Recursion::Possible;
        }
    }
    for component in kosaraju_scc(&NodeFiltered::from_fn(graph, |it| it.index() != indirect)) {
        let first = component.iter().map(|member| member.index()).min().unwrap_or_default();
        let recursion = match component[..] {
            [only] if graph.contains_edge(only, only) => Recursion::Direct,
            [_] => continue,
            _ => Recursion::Mutual(first),
        };
        component.iter().for_each(|member| routines[member.index()].recursion = recursion);
    }
}

/// Functions with one name differ in their number of parameters, or else in their place.
fn make_names_unique(routines: &mut [Routine<'_>], rules: &Rules, source: &Source) {
    let mut counts = FxHashMap::<String, usize>::default();
    routines.iter().for_each(|it| *counts.entry(it.name.clone()).or_default() += 1);
    for routine in routines {
        let Some(first) = routine.definitions.first() else { continue };
        if counts[&routine.name] > 1 || routine.name == NAMELESS {
            routine.name += &match rules.functions {
                // Long names may differ only in the part that was cut off.
                Functions::Table if !routine.name.ends_with('…') => {
                    format!("/{}", first.parameters().len())
                }
                _ => format!("@{}", source.position(first.focus().start())),
            };
        }
    }
}

//! All the flow graphs of one program.

use std::borrow::Cow;
use std::fmt;

use rustc_hash::FxHashMap;

use super::block::Temporary;
use super::builder::FlowBuilder;
use super::{BlockId, Effect, FlowGraph, Step, Variable, VariableSet, notation};
use crate::analysis::{SymbolId, SymbolTable};
use crate::ast::{Extensions, Function, Node, NodeId, NodeTable, Tree};
use crate::diagnostic::wording::brief;
use crate::languages::{Functions, Language};
use crate::runtime::with_large_stack;

/// How many variables a list names.
const MAX_NAMES: usize = 20;

/// The flow graph of a program, and that of each of its functions.
pub struct FlowGraphs<'a> {
    pub(super) tree: &'a Tree,
    pub(super) symbols: &'a SymbolTable,
    pub(super) language: &'a dyn Language,
    pub(super) graphs: Vec<FlowGraph<'a>>,
    pub(super) places: NodeTable<Place>,
    /// The expressions that branch, each with the temporary that brings its value back.
    pub(super) temporaries: FxHashMap<NodeId, Temporary>,
    /// By the name of a custom kind: how a step shows it.
    pub(super) templates: FxHashMap<&'static str, &'static str>,
    pub(super) unknown: Option<NodeId>,
}

/// Where a node runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// Its graph's place in [`FlowGraphs::graphs`].
    pub graph: usize,
    /// The block that it starts in.
    pub block: BlockId,
    /// The block that it ends in. If it ends in several, as an `if` does, the one it starts in.
    pub last_block: BlockId,
}

impl<'a> FlowGraphs<'a> {
    /// Builds the graphs, in time proportional to the size of the tree.
    pub fn new(tree: &'a Tree, symbols: &'a SymbolTable, language: &'a dyn Language) -> Self {
        FlowGraphs::extended(tree, symbols, language, &language.extensions())
    }

    pub(crate) fn extended(
        tree: &'a Tree,
        symbols: &'a SymbolTable,
        language: &'a dyn Language,
        extensions: &Extensions,
    ) -> Self {
        let flows = FlowGraphs {
            tree,
            symbols,
            language,
            graphs: Vec::new(),
            places: NodeTable::new(tree),
            temporaries: FxHashMap::default(),
            templates: FxHashMap::default(),
            unknown: None,
        };
        let (functions, mut builder) = (flows.functions(), FlowBuilder::new(flows, extensions));
        with_large_stack(|| {
            builder.program(tree.root());
            functions.iter().for_each(|cases| builder.function(cases));
        });
        let mut flows = builder.flows;
        flows.mark_shared();
        flows
    }

    /// The first custom node that no extension has a rule for. If there is one, the graphs cannot
    /// be trusted. [`Context::flow_graphs`](crate::pipeline::Context::flow_graphs) checks this.
    pub fn unknown_node(&self) -> Option<Node<'a>> {
        self.unknown.map(|id| self.tree.node(id))
    }

    /// The program's graph, and then the functions', in the order of the source.
    pub fn graphs(&self) -> &[FlowGraph<'a>] {
        &self.graphs
    }

    /// Where a node runs. `None` if it is never evaluated, as what follows a dot is not.
    pub fn place_of<'t>(&self, node: impl Into<Node<'t>>) -> Option<Place> {
        self.places.get(node).copied()
    }

    /// What a graph is called: `program`, or `function gcd(a, b)`.
    pub fn title(&self, graph: &FlowGraph<'_>) -> String {
        match Function::of(graph.owner()) {
            None => "program".to_owned(),
            Some(function) if self.language.rules().functions == Functions::Cases => {
                format!("function {}", brief(function.name().unwrap_or_default()))
            }
            Some(function) => notation::heading(self, function),
        }
    }

    /// A step as one short line. It is made from the tree, so it shows what `--fold` has done.
    pub fn text(&self, step: &Step<'_>) -> String {
        notation::step(self, step)
    }

    /// A variable's name.
    pub fn name(&self, variable: Variable) -> &'a str {
        self.symbols[variable.symbol].name()
    }

    /// Some variables as `n, f`, in the order of the symbol table, or `-` for none. After 20 names
    /// it ends `and 7 more`, or a listing could grow as the square of the program.
    pub fn listed(&self, variables: &VariableSet) -> String {
        let names = self.names(variables);
        match variables.len() - names.len() {
            0 if names.is_empty() => "-".to_owned(),
            0 => names.join(", "),
            more => format!("{} and {more} more", names.join(", ")),
        }
    }

    pub(crate) fn names(&self, variables: &VariableSet) -> Vec<Cow<'a, str>> {
        let mut first: Vec<Variable> = variables.iter().take(MAX_NAMES).collect();
        first.sort();
        first.into_iter().map(|variable| brief(self.name(variable))).collect()
    }

    /// The definitions of each function: one, unless the language defines functions by cases.
    fn functions(&self) -> Vec<Vec<Function<'a>>> {
        let by_cases = self.language.rules().functions == Functions::Cases;
        let (mut functions, mut index_of) = (Vec::new(), FxHashMap::default());
        for function in self.tree.nodes().filter_map(Function::of) {
            let index = match self.symbols.binding(function).filter(|_| by_cases) {
                Some(symbol) => *index_of.entry(symbol).or_insert(functions.len()),
                None => functions.len(),
            };
            if index == functions.len() {
                functions.push(Vec::new());
            }
            functions[index].push(function);
        }
        functions
    }

    /// A variable is shared if a graph other than its owner's reads or writes it.
    fn mark_shared(&mut self) {
        let mut shared = vec![false; self.symbols.symbols().len()];
        for (index, graph) in self.graphs.iter().enumerate() {
            for access in graph.graph.node_weights().flat_map(|block| &block.accesses) {
                if let Effect::Read(it) | Effect::Write(it) | Effect::MayWrite(it) = access.effect {
                    shared[it.symbol.index()] |= self.owner_of(it.symbol) != Some(index);
                }
            }
        }
        for graph in &mut self.graphs {
            for access in graph.graph.node_weights_mut().flat_map(|block| &mut block.accesses) {
                if let Effect::Read(it) | Effect::Write(it) | Effect::MayWrite(it) =
                    &mut access.effect
                    && shared[it.symbol.index()]
                {
                    it.shared = true;
                    graph.shared.insert(*it);
                }
            }
        }
    }

    /// The graph of the function whose calls hold a symbol's variable.
    fn owner_of(&self, symbol: SymbolId) -> Option<usize> {
        let frame = self.symbols[self.symbols[symbol].scope()].frame();
        let node = self.tree.node(self.symbols[frame].node());
        Some(self.place_of(Function::of(node).map_or(node, Function::body))?.graph)
    }
}

impl fmt::Debug for FlowGraphs<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(&self.graphs).finish()
    }
}

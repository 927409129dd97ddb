//! Grows one flow graph, a block at a time. `lowering` says what each kind of node adds.
//!
//! A jump is often met before its target exists. It waits, and the next block to be opened takes
//! all the jumps that are waiting. A block is opened only when there is something to put in
//! it, so none is empty but the entry and the exit.

use std::mem::take;

use petgraph::graph::{DiGraph, NodeIndex};

use super::block::{Action, Temporary};
use super::lowering::Goal;
use super::{Access, BasicBlock, BlockId, Effect, FlowGraph, FlowGraphs, Jump, Place, Step};
use super::{Variable, VariableSet};
use crate::analysis::SymbolKind;
use crate::ast::{Extensible, Extensions, Function, Kind, Node, NodeId, Overrides};

/// Edges that have no target yet, each with the block that it leaves.
pub type Jumps = Vec<(BlockId, Jump)>;

/// Names the building of flow graphs, so that an [extension](Extensions) can give it rules.
#[derive(Clone, Copy, Debug, Default)]
pub struct BuildFlowGraphs;

impl Extensible for BuildFlowGraphs {
    type Visitor<'a> = FlowBuilder<'a>;
    type Output = ();

    fn overrides<'v>(builder: &'v mut FlowBuilder<'_>) -> &'v mut Overrides<Self> {
        &mut builder.overrides
    }
}

/// The visitor that builds flow graphs. A rule adds a node's parts in the order that they run.
#[derive(Debug)]
pub struct FlowBuilder<'a> {
    pub(super) flows: FlowGraphs<'a>,
    overrides: Overrides<BuildFlowGraphs>,
    /// The place of the graph that is being built.
    index: usize,
    graph: DiGraph<BasicBlock<'a>, Jump>,
    /// The block that is being filled. If there is none, control is at the waiting jumps.
    open: Option<BlockId>,
    pending: Jumps,
    /// Nodes that have begun, and will start in the next block that is opened.
    unplaced: Vec<NodeId>,
    /// The `break`s of each loop around the node being visited.
    pub(super) breaks: Vec<Jumps>,
    pub(super) to_exit: Jumps,
    pub(super) goal: Goal,
    temporaries: Temporary,
}

impl<'a> FlowBuilder<'a> {
    pub(super) fn new(flows: FlowGraphs<'a>, extensions: &Extensions) -> Self {
        FlowBuilder {
            flows,
            overrides: extensions.of(),
            index: 0,
            graph: DiGraph::new(),
            open: None,
            pending: Vec::new(),
            unplaced: Vec::new(),
            breaks: Vec::new(),
            to_exit: Vec::new(),
            goal: Goal::Statement,
            temporaries: 0,
        }
    }

    pub(super) fn program(&mut self, root: Node<'a>) {
        self.block();
        self.close();
        self.lower(root, Goal::Statement);
        self.finish(root)
    }

    /// Cases are tried in turn. A function of any other language is one case, which always fits.
    pub(super) fn function(&mut self, cases: &[Function<'a>]) {
        self.block();
        for &case in cases {
            let may_not_fit = case.parameters().any(|it| it.kind() != Kind::Parameter);
            if may_not_fit || cases.len() > 1 {
                self.close();
                self.step(*case, Action::Case);
            }
            case.parameters().for_each(|parameter| self.lower(parameter, Goal::Operand));
            let (fits, no_match) = if may_not_fit { self.fork() } else { (self.leave(), vec![]) };
            self.resume(fits);
            self.lower(case.body(), Goal::Statement);
            let done = self.leave();
            self.to_exit.extend(done);
            self.resume(no_match);
        }
        self.finish(*cases[0])
    }

    fn finish(&mut self, owner: Node<'a>) {
        let returns = take(&mut self.to_exit);
        self.resume(returns);
        self.block();
        let graph = take(&mut self.graph);
        self.flows.graphs.push(FlowGraph { owner, graph, shared: VariableSet::new() });
        (self.index, self.open, self.temporaries) = (self.index + 1, None, 0);
    }

    /// Adds a node to the graph, and notes where it runs.
    pub(super) fn lower(&mut self, node: Node<'_>, goal: Goal) {
        self.placing(node, |this| {
            this.goal = goal;
            Overrides::<BuildFlowGraphs>::visit(this, node);
        });
    }

    pub(super) fn placing<R>(&mut self, node: Node<'_>, add: impl FnOnce(&mut Self) -> R) -> R {
        match self.open {
            Some(block) => self.place(node.id(), block),
            None => self.unplaced.push(node.id()),
        }
        let result = add(self);
        // It added nothing, as a declaration does not.
        if self.unplaced.pop_if(|last| *last == node.id()).is_some() {
            let latest = BlockId(self.graph.node_count() as u32 - 1);
            self.place(node.id(), self.pending.last().map_or(latest, |&(block, _)| block));
        }
        if let (Some(last_block), Some(place)) = (self.open, self.flows.place_of(node)) {
            self.flows.places.set(node, Place { last_block, ..place });
        }
        result
    }

    fn place(&mut self, node: NodeId, block: BlockId) {
        let place = Place { graph: self.index, block, last_block: block };
        self.flows.places.set(self.flows.tree.node(node), place);
    }

    // Blocks and edges.

    /// The open block. If there is none, this opens one.
    pub(super) fn block(&mut self) -> BlockId {
        if let Some(block) = self.open {
            return block;
        }
        let block = BlockId(self.graph.add_node(BasicBlock::default()).index() as u32);
        self.jump_to(block);
        while let Some(node) = self.unplaced.pop() {
            self.place(node, block);
        }
        *self.open.insert(block)
    }

    /// Opens the block that a loop comes back to. The loop's node starts there.
    pub fn header(&mut self, node: Node<'_>) -> BlockId {
        self.close();
        self.unplaced.push(node.id());
        self.block()
    }

    /// Ends the open block, so that what follows can be jumped to.
    pub(super) fn close(&mut self) {
        self.pending.extend(self.open.take().map(|block| (block, Jump::Always)));
    }

    /// Ends the current path, and returns the jumps that leave it. Give them to
    /// [`resume`](Self::resume) where they should arrive. Until then, the code that follows is
    /// unreachable.
    pub fn leave(&mut self) -> Jumps {
        self.close();
        take(&mut self.pending)
    }

    /// Ends the open block with one jump.
    pub(super) fn leave_by(&mut self, jump: Jump) -> (BlockId, Jump) {
        let block = self.block();
        self.open = None;
        (block, jump)
    }

    /// Ends the open block with a test, and gives its two ways out.
    pub(super) fn fork(&mut self) -> (Jumps, Jumps) {
        let (block, _) = self.leave_by(Jump::True);
        (vec![(block, Jump::True)], vec![(block, Jump::False)])
    }

    /// Makes some jumps arrive at the next block.
    pub fn resume(&mut self, ends: Jumps) {
        self.close();
        self.pending.extend(ends);
    }

    /// Sends control from here to a block that is open already, such as a loop's header.
    pub fn jump_to(&mut self, target: BlockId) {
        for (block, jump) in self.leave() {
            self.graph.add_edge(block.0.into(), target.0.into(), jump);
        }
    }

    // What is in a block.

    pub(super) fn step(&mut self, node: Node<'_>, action: Action) {
        let node = self.flows.tree.node(node.id());
        self.contents().steps.push(Step { node, action });
    }

    pub(super) fn access(&mut self, node: Node<'_>, effect: Effect) {
        let node = self.flows.tree.node(node.id());
        self.contents().accesses.push(Access { node, effect });
    }

    /// Notes that the variable which a node names is read here.
    pub fn read(&mut self, name: Node<'_>) {
        if let Some(variable) = self.variable(name) {
            self.access(name, Effect::Read(variable));
        }
    }

    /// Notes that a statement writes to the variable which the node `name` names.
    ///
    /// A name that may mean a variable of another call, or else its own, is not sure to write to
    /// either.
    pub fn write(&mut self, statement: Node<'_>, name: Node<'_>) {
        let symbols = self.flows.symbols;
        let (Some(own), Some(variable)) = (symbols.symbol_of(name), self.variable(name)) else {
            return;
        };
        let outermost = &symbols[variable.symbol];
        let is_sure = symbols[own.scope()].frame() == symbols[outermost.scope()].frame();
        let effect = if is_sure { Effect::Write } else { Effect::MayWrite };
        self.access(statement, effect(variable));
    }

    /// Notes that a node calls a function, which may read or write any shared variable.
    pub fn call(&mut self, node: Node<'_>) {
        self.access(node, Effect::Call);
    }

    /// Says how a step shows a custom node. Each `{}` is the next child, `{name}` is what the node
    /// holds, and `{rest}` is the other children with commas between them.
    pub fn show_as(&mut self, node: Node<'_>, template: &'static str) {
        self.flows.templates.insert(node.description().name(), template);
    }

    /// A function is a variable only if functions are values. A field is never one, because each
    /// object has its own.
    fn variable(&self, name: Node<'_>) -> Option<Variable> {
        let symbols = self.flows.symbols;
        let symbol = symbols.binding(name).filter(|&it| symbols[it].arity().is_none())?;
        let has_declarations = self.flows.language.rules().has_declarations();
        let kind = symbols[symbol].kind();
        if kind.is_member() || (has_declarations && kind == SymbolKind::Function) {
            return None;
        }
        Some(Variable { symbol: symbols.outermost(symbol), shared: false })
    }

    pub(super) fn temporary(&mut self) -> Temporary {
        self.temporaries += 1;
        self.temporaries
    }

    pub(super) fn is_in_function(&self) -> bool {
        self.index > 0
    }

    fn contents(&mut self) -> &mut BasicBlock<'a> {
        let block = self.block();
        &mut self.graph[NodeIndex::new(block.index())]
    }
}

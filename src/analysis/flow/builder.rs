//! Grows one flow graph, a block at a time. `lowering` says what each kind of node adds.
//!
//! A jump is often met before its target exists. It waits as a *loose end*, and the next block to
//! be opened takes all the loose ends. A block is opened only when there is something to put in
//! it, so none is empty but the entry and the exit.

use std::mem::take;

use petgraph::graph::{DiGraph, NodeIndex};

use super::block::{Action, Temporary};
use super::lowering::Goal;
use super::{Access, BasicBlock, BlockId, Effect, FlowGraph, FlowGraphs, Jump, Place, Step};
use super::{Variable, VariableSet};
use crate::ast::{Function, Kind, Node, NodeId};

/// Edges that have no target yet.
pub(super) type LooseEnds = Vec<(BlockId, Jump)>;

pub(super) struct Builder<'f, 'a> {
    pub flows: &'f mut FlowGraphs<'a>,
    index: usize,
    graph: DiGraph<BasicBlock<'a>, Jump>,
    /// The block that is being filled. If there is none, control is at the loose ends.
    open: Option<BlockId>,
    loose: LooseEnds,
    /// Nodes that have begun, and will start in the next block that is opened.
    unplaced: Vec<NodeId>,
    /// The `break`s of each loop around the node being visited.
    pub breaks: Vec<LooseEnds>,
    pub to_exit: LooseEnds,
    pub goal: Goal,
    temporaries: Temporary,
}

impl<'f, 'a> Builder<'f, 'a> {
    pub fn new(flows: &'f mut FlowGraphs<'a>, index: usize) -> Self {
        let mut graph = DiGraph::new();
        graph.add_node(BasicBlock::default());
        Builder {
            flows,
            index,
            graph,
            open: Some(BlockId(0)),
            loose: Vec::new(),
            unplaced: Vec::new(),
            breaks: Vec::new(),
            to_exit: Vec::new(),
            goal: Goal::Statement,
            temporaries: 0,
        }
    }

    pub fn program(mut self, root: Node<'a>) -> FlowGraph<'a> {
        self.close();
        self.lower(root, Goal::Statement);
        self.finish(root)
    }

    /// Cases are tried in turn. A function of any other language is one case, which always fits.
    pub fn function(mut self, cases: &[Function<'a>]) -> FlowGraph<'a> {
        for &case in cases {
            let may_not_fit = case.parameters().any(|it| it.kind() != Kind::Parameter);
            if may_not_fit || cases.len() > 1 {
                self.close();
                self.step(*case, Action::Case);
            }
            case.parameters().for_each(|parameter| self.lower(parameter, Goal::Operand));
            let (fits, misfits) = if may_not_fit { self.fork() } else { (self.leave(), vec![]) };
            self.resume(fits);
            self.lower(case.body(), Goal::Statement);
            let done = self.leave();
            self.to_exit.extend(done);
            self.resume(misfits);
        }
        self.finish(*cases[0])
    }

    fn finish(mut self, owner: Node<'a>) -> FlowGraph<'a> {
        let returns = take(&mut self.to_exit);
        self.resume(returns);
        self.block();
        FlowGraph { owner, graph: self.graph, shared: VariableSet::new() }
    }

    /// Adds a node to the graph, and notes where it runs.
    pub fn lower(&mut self, node: Node<'_>, goal: Goal) {
        self.placing(node, |this| {
            this.goal = goal;
            node.accept(this);
        });
    }

    pub fn placing<R>(&mut self, node: Node<'_>, add: impl FnOnce(&mut Self) -> R) -> R {
        match self.open {
            Some(block) => self.place(node.id(), block),
            None => self.unplaced.push(node.id()),
        }
        let result = add(self);
        // It added nothing, as a declaration does not.
        if self.unplaced.pop_if(|last| *last == node.id()).is_some() {
            let latest = BlockId(self.graph.node_count() as u32 - 1);
            self.place(node.id(), self.loose.last().map_or(latest, |&(block, _)| block));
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
    pub fn block(&mut self) -> BlockId {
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
    pub fn close(&mut self) {
        self.loose.extend(self.open.take().map(|block| (block, Jump::Always)));
    }

    /// Takes control away from here. Until it is resumed, what follows cannot be reached.
    pub fn leave(&mut self) -> LooseEnds {
        self.close();
        take(&mut self.loose)
    }

    /// Ends the open block with one jump.
    pub fn leave_by(&mut self, jump: Jump) -> (BlockId, Jump) {
        let block = self.block();
        self.open = None;
        (block, jump)
    }

    /// Ends the open block with a test, and gives its two ways out.
    pub fn fork(&mut self) -> (LooseEnds, LooseEnds) {
        let (block, _) = self.leave_by(Jump::True);
        (vec![(block, Jump::True)], vec![(block, Jump::False)])
    }

    /// Lets some jumps arrive here too.
    pub fn resume(&mut self, ends: LooseEnds) {
        self.close();
        self.loose.extend(ends);
    }

    pub fn jump_to(&mut self, target: BlockId) {
        for (block, jump) in self.leave() {
            self.graph.add_edge(block.0.into(), target.0.into(), jump);
        }
    }

    // What is in a block.

    pub fn step(&mut self, node: Node<'_>, action: Action) {
        let node = self.flows.tree.node(node.id());
        self.contents().steps.push(Step { node, action });
    }

    pub fn access(&mut self, node: Node<'_>, effect: Effect) {
        let node = self.flows.tree.node(node.id());
        self.contents().accesses.push(Access { node, effect });
    }

    pub fn read(&mut self, name: Node<'_>) {
        if let Some(variable) = self.variable(name) {
            self.access(name, Effect::Read(variable));
        }
    }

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

    /// A function that is no value is no variable either.
    fn variable(&self, name: Node<'_>) -> Option<Variable> {
        let symbols = self.flows.symbols;
        let symbol = symbols.binding(name).filter(|&it| symbols[it].arity().is_none())?;
        Some(Variable { symbol: symbols.outermost(symbol), shared: false })
    }

    pub fn temporary(&mut self) -> Temporary {
        self.temporaries += 1;
        self.temporaries
    }

    pub fn is_in_function(&self) -> bool {
        self.index > 0
    }

    fn contents(&mut self) -> &mut BasicBlock<'a> {
        let block = self.block();
        &mut self.graph[NodeIndex::new(block.index())]
    }
}

//! Live variables: those whose value may still be read.

use super::{Access, BasicBlock, Dataflow, Direction, Effect, FlowGraph, FlowGraphs};
use super::{Variable, VariableSet};
use crate::analysis::{SymbolKind, SymbolTable};

/// The analysis of live variables, for one graph. It leaves out the names of functions.
#[derive(Clone, Debug)]
pub struct Liveness<'a> {
    symbols: &'a SymbolTable,
    /// What a call may read. So may the caller, after this function has returned.
    shared: VariableSet,
    returns: bool,
}

impl<'a> Liveness<'a> {
    /// The analysis for one of a program's graphs.
    pub fn new(flows: &FlowGraphs<'a>, graph: &FlowGraph<'a>) -> Liveness<'a> {
        let (symbols, returns) = (flows.symbols, graph.is_function());
        let mut liveness = Liveness { symbols, shared: VariableSet::new(), returns };
        liveness.shared = graph.shared().iter().filter(|&it| liveness.covers(it)).collect();
        liveness
    }

    /// Whether the analysis says anything of a variable.
    pub fn covers(&self, variable: Variable) -> bool {
        !matches!(self.symbols[variable.symbol].kind(), SymbolKind::Function | SymbolKind::Builtin)
    }

    /// Turns what is live after an access into what is live before it.
    pub fn step_back(&self, access: &Access<'_>, live: &mut VariableSet) {
        match access.effect {
            Effect::Read(variable) if self.covers(variable) => live.insert(variable),
            Effect::Write(variable) => live.remove(variable),
            Effect::Call => live.union_with(&self.shared),
            Effect::Read(_) | Effect::MayWrite(_) => {}
        }
    }
}

impl Dataflow for Liveness<'_> {
    type Fact = VariableSet;
    const DIRECTION: Direction = Direction::Backward;

    fn boundary(&self) -> VariableSet {
        if self.returns { self.shared.clone() } else { VariableSet::new() }
    }

    fn bottom(&self) -> VariableSet {
        VariableSet::new()
    }

    fn join(&self, live: &mut VariableSet, other: &VariableSet) {
        live.union_with(other);
    }

    fn transfer(&self, block: &BasicBlock<'_>, live: &mut VariableSet) {
        block.accesses().iter().rev().for_each(|access| self.step_back(access, live));
    }
}

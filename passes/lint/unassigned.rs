//! Variables that are read when no assignment can have run before.
//!
//! The analysis goes forward, and finds the variables that *may* have been assigned. One path that
//! assigns the variable is enough. So `sum = sum + n` in a loop gets no warning.

use passlab::analysis::flow::{Access, BasicBlock, Dataflow, Direction, Effect, FlowGraph};
use passlab::analysis::flow::{Variable, VariableSet};
use passlab::diagnostic::wording::brief;
use passlab::languages::Creation;
use passlab::prelude::*;

use super::Linter;

struct Assigned<'a> {
    graph: &'a FlowGraph<'a>,
}

impl Assigned<'_> {
    fn step(&self, access: &Access<'_>, assigned: &mut VariableSet) {
        match access.effect {
            Effect::Write(variable) | Effect::MayWrite(variable) => assigned.insert(variable),
            Effect::Call => assigned.union_with(self.graph.shared()),
            _ => {}
        }
    }
}

impl Dataflow for Assigned<'_> {
    type Fact = VariableSet;
    const DIRECTION: Direction = Direction::Forward;

    /// When a function starts, other code may already have assigned any of its shared variables.
    fn boundary(&self) -> VariableSet {
        if self.graph.is_function() { self.graph.shared().clone() } else { VariableSet::new() }
    }

    fn bottom(&self) -> VariableSet {
        VariableSet::new()
    }

    fn join(&self, assigned: &mut VariableSet, other: &VariableSet) {
        assigned.union_with(other);
    }

    fn transfer(&self, block: &BasicBlock<'_>, assigned: &mut VariableSet) {
        block.accesses().iter().for_each(|access| self.step(access, assigned));
    }
}

pub(super) fn find(linter: &Linter<'_>) {
    let mut warned = VariableSet::new();
    for (index, graph) in linter.flows.graphs().iter().enumerate() {
        let analysis = Assigned { graph };
        let solution = graph.solve(&analysis);
        for block in graph.blocks().filter(|&block| linter.reach.reaches(index, block)) {
            let mut assigned = solution.before(block).clone();
            for access in graph[block].accesses() {
                if let Effect::Read(variable) = access.effect
                    && !assigned.contains(variable)
                    && !warned.contains(variable)
                {
                    warned.insert(variable);
                    warn(linter, access.node, variable);
                }
                analysis.step(access, &mut assigned);
            }
        }
    }
}

fn warn(linter: &Linter<'_>, read: Node<'_>, variable: Variable) {
    let (symbol, language) = (&linter.symbols[variable.symbol()], linter.cx.language());
    let name = brief(symbol.name());
    let message = match symbol.kind() {
        SymbolKind::Builtin => return,
        // Identification has warned of it already.
        SymbolKind::Undeclared if !linter.uses.assigned.contains(&variable.symbol()) => return,
        SymbolKind::Function => format!("`{name}` is used before its definition has run"),
        _ => format!("`{name}` is read before any assignment"),
    };
    let label = match (language.initial_value(symbol.full_type()), language.rules().creation) {
        (Some(first), _) => format!("here it still has its first value, {first}"),
        (None, Creation::FirstUse) => format!("here it is always {}", language.default_value()),
        (None, _) => "it does not exist yet".to_owned(),
    };
    linter.warn(Diagnostic::warning(Code::UNASSIGNED, message).at(read.focus(), label));
}

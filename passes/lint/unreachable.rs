//! Code that can never run, and conditions that are always true or always false.
//!
//! This is the simplest possible analysis. Its fact is one bool: can the program get here? If a
//! condition is constant, the analysis does not follow the edge that is never taken.

use passlab::analysis::flow::{BasicBlock, BlockId, Constants, Dataflow, Direction, Edge};
use passlab::analysis::flow::{FlowGraph, FlowGraphs, Jump, Solution};
use passlab::prelude::*;

use super::Linter;

struct Reachable<'a> {
    graph: &'a FlowGraph<'a>,
    constants: &'a Constants<'a>,
}

impl Dataflow for Reachable<'_> {
    type Fact = bool;
    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self) -> bool {
        true
    }

    fn bottom(&self) -> bool {
        false
    }

    fn join(&self, reached: &mut bool, other: &bool) {
        *reached |= other;
    }

    fn transfer(&self, _: &BasicBlock<'_>, _: &mut bool) {}

    fn follows(&self, edge: Edge) -> bool {
        let condition = self.graph[edge.from].steps().last().and_then(|step| step.condition());
        let truth = condition.and_then(|it| self.constants.truth(it));
        truth.is_none_or(|truth| truth == (edge.jump == Jump::True))
    }
}

/// For each graph, the blocks that the program can reach.
pub(super) struct Reach(Vec<Solution<bool>>);

impl Reach {
    pub fn new(flows: &FlowGraphs<'_>, constants: &Constants<'_>) -> Reach {
        let graphs = flows.graphs().iter();
        Reach(graphs.map(|graph| graph.solve(&Reachable { graph, constants })).collect())
    }

    pub fn reaches(&self, graph: usize, block: BlockId) -> bool {
        *self.0[graph].before(block)
    }
}

pub(super) fn find(linter: &Linter<'_>) {
    linter.tree.root().accept(&mut Finder { linter, exits: 0 });
}

/// Visits only code that can run. So several unreachable statements in a row get one warning.
struct Finder<'a> {
    linter: &'a Linter<'a>,
    /// How many `break`s and `return`s have been visited.
    exits: usize,
}

impl Visitor for Finder<'_> {
    type Output = ();

    fn visit_node(&mut self, node: Node<'_>) {
        walk(self, node);
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) {
        self.in_order(node.items());
    }

    fn visit_block(&mut self, node: Block<'_>) {
        self.in_order(node.statements());
    }

    fn visit_if(&mut self, node: If<'_>) {
        self.check_condition(node.condition());
        node.children().for_each(|child| self.in_order([child]));
    }

    fn visit_conditional(&mut self, node: Conditional<'_>) {
        self.check_condition(node.condition());
        node.children().for_each(|child| self.in_order([child]));
    }

    /// `while (true)` with a `break` or a `return` is a common pattern, and not a mistake.
    fn visit_while(&mut self, node: While<'_>) {
        let (condition, before) = (node.condition(), self.exits);
        condition.accept(self);
        self.in_order([node.body()]);
        if condition.children().len() > 0 || self.exits == before {
            self.check_condition(condition);
        }
    }

    fn visit_break(&mut self, _: Break<'_>) {
        self.exits += 1;
    }

    fn visit_return(&mut self, node: Return<'_>) {
        self.exits += 1;
        walk(self, node);
    }

    /// A function's body is unreachable only if it is a case, and an earlier case matches every
    /// argument.
    fn visit_function(&mut self, node: Function<'_>) {
        if self.is_unreachable(node.body()) {
            let warning = Diagnostic::warning(Code::UNREACHABLE, "this case can never be chosen");
            return self.linter.warn(warning.at(node, "an earlier case fits every argument"));
        }
        let outside = self.exits;
        node.body().accept(self);
        self.exits = outside;
    }
}

impl Finder<'_> {
    fn in_order<'t>(&mut self, statements: impl IntoIterator<Item = Node<'t>>) {
        let (mut previous, mut warned) = (None, false);
        for statement in statements {
            if !self.is_unreachable(statement) || self.is_hoisted(statement) {
                statement.accept(self);
                previous = Some(statement);
            } else if statement.kind() == Kind::Block {
                self.in_order(statement.children());
            } else if !std::mem::replace(&mut warned, true) {
                let warning = Diagnostic::warning(Code::UNREACHABLE, "this code can never run")
                    .at(statement, "no path leads here");
                self.linter.warn(match previous {
                    Some(it) => warning.also_at(it.focus(), "control never gets past this"),
                    None => warning,
                });
            }
        }
    }

    fn is_unreachable(&self, node: Node<'_>) -> bool {
        let Linter { flows, reach, .. } = self.linter;
        flows.place_of(node).is_some_and(|place| !reach.reaches(place.graph, place.block))
    }

    /// A hoisted definition takes effect before its block runs, wherever it is in the block.
    fn is_hoisted(&self, node: Node<'_>) -> bool {
        let rules = self.linter.cx.language().rules();
        let is_class = self
            .linter
            .symbols
            .symbol_of(node)
            .is_some_and(|it| it.declaration() == node.id() && it.kind() == SymbolKind::Class);
        is_class
            || (node.kind() == Kind::Function
                && (rules.has_declarations() || !rules.functions.are_values()))
    }

    fn check_condition(&mut self, condition: Node<'_>) {
        if let Some(truth) = self.truth(condition) {
            let message = format!("this condition is always {truth}");
            let warning = Diagnostic::warning(Code::CONSTANT_CONDITION, message);
            self.linter.warn(warning.at(condition, "nothing that the program does can change it"));
        }
    }

    /// `x or true` is not a constant, because `x` must be evaluated. But it is always true.
    fn truth(&self, condition: Node<'_>) -> Option<bool> {
        self.linter.constants.truth(condition).or_else(|| {
            let decisive = match condition.kind() {
                Kind::And => false,
                Kind::Or => true,
                _ => return None,
            };
            condition.children().any(|it| self.truth(it) == Some(decisive)).then_some(decisive)
        })
    }
}

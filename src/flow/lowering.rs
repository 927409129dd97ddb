//! What each kind of node adds to a flow graph. Children are visited in the order that they run.

use super::Jump;
use super::block::{Action, Temporary};
use super::builder::{BuildFlowGraphs, FlowBuilder, Jumps};
use crate::analysis::SymbolKind;
use crate::ast::*;
use crate::languages::TopLevelReturn;

/// What becomes of the value of the node being visited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    /// Nothing. The node is a step of its own.
    Statement,
    /// Its parent uses it, so it is part of its parent's step.
    Operand,
    /// It is the value of one arm of a branch, and goes into a temporary.
    Keep(Temporary),
}

impl Visitor for FlowBuilder<'_> {
    type Output = ();
    const OBSERVED: bool = false;

    fn visit_node(&mut self, node: Node<'_>) {
        self.straight_line(node, |this| this.operands(node.children()));
    }

    /// It may branch or loop, so a guess would give false lints.
    fn visit_custom(&mut self, node: Custom<'_>) {
        self.flows.unknown.get_or_insert(node.id());
        self.visit_node(*node);
    }

    fn inherit(&mut self, node: Node<'_>) {
        Overrides::<BuildFlowGraphs>::inherit(self, node);
    }

    // Variables.

    fn visit_var_declaration(&mut self, _: VarDeclaration<'_>) {}

    fn visit_id(&mut self, node: Id<'_>) {
        self.straight_line(*node, |this| this.read(*node));
    }

    fn visit_write(&mut self, node: Write<'_>) {
        self.straight_line(*node, |this| this.read(*node));
    }

    fn visit_read(&mut self, node: Read<'_>) {
        self.straight_line(*node, |this| this.write(*node, *node));
    }

    fn visit_parameter(&mut self, node: Parameter<'_>) {
        self.straight_line(*node, |this| this.write(*node, *node));
    }

    /// `list[i] = value` changes the list, but only reads the variable.
    fn visit_assign(&mut self, node: Assign<'_>) {
        let (target, value) = (node.target(), node.value());
        self.straight_line(*node, |this| match target.kind() {
            Kind::Id => {
                this.placing(target, Self::block);
                this.operands([value]);
                this.write(*node, target);
            }
            Kind::Assign => {
                this.operands([target, value]);
                this.write(*node, final_target(target));
            }
            _ if this.flows.language.rules().has_declarations() => this.operands([target, value]),
            _ => this.operands([value, target]),
        });
    }

    fn visit_var(&mut self, node: Var<'_>) {
        self.in_order(*node);
    }

    fn visit_var_binding(&mut self, node: VarBinding<'_>) {
        self.straight_line(*node, |this| {
            if let Some(value) = node.value() {
                this.operands([value]);
                this.write(*node, *node);
            }
        });
    }

    // Branches.

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) {
        self.in_order(*node);
    }

    fn visit_block(&mut self, node: Block<'_>) {
        self.in_order(*node);
    }

    fn visit_if(&mut self, node: If<'_>) {
        self.choice(*node, node.condition(), node.then_branch(), node.else_branch());
    }

    fn visit_conditional(&mut self, node: Conditional<'_>) {
        self.choice(*node, node.condition(), node.then_value(), Some(node.else_value()));
    }

    /// `a and b` as a value is `%1 = a`, and then, only if that is true, `%1 = b`.
    fn visit_binary(&mut self, node: Binary<'_>) {
        if !self.short_circuits(*node) {
            return self.visit_node(*node);
        }
        let goal = self.goal_of_branches(*node);
        let ways = match goal {
            Goal::Keep(temporary) => {
                self.lower(node.left(), goal);
                self.step(node.left(), Action::TestKept(temporary));
                self.fork()
            }
            _ => self.test(node.left()),
        };
        let decided = self.continue_to_right(node, ways);
        self.lower(node.right(), goal);
        self.resume(decided);
    }

    // Loops.

    fn visit_while(&mut self, node: While<'_>) {
        self.goal_of_branches(*node);
        let header = self.header(*node);
        let (again, done) = self.test(node.condition());
        self.resume(again);
        let breaks = self.loop_body(node.body());
        self.jump_to(header);
        self.resume(done);
        self.resume(breaks);
    }

    /// The bounds are evaluated once, and the counter is assigned only if there is another turn.
    fn visit_for(&mut self, node: For<'_>) {
        let range = self.temporary();
        self.operands([node.first(), node.last()]);
        self.step(*node, Action::Range(range));
        self.close();
        let header = self.block();
        self.step(*node, Action::More(range));
        let (again, done) = self.fork();
        self.resume(again);
        self.placing(node.counter(), |this| this.step(*node, Action::Next(range)));
        self.write(*node, node.counter());
        let breaks = self.loop_body(node.body());
        self.jump_to(header);
        self.resume(done);
        self.resume(breaks);
    }

    /// With no loop to leave it fails, which ends the program.
    fn visit_break(&mut self, node: Break<'_>) {
        self.step(*node, Action::Run);
        let end = self.leave_by(Jump::Break);
        self.breaks.last_mut().unwrap_or(&mut self.to_exit).push(end);
    }

    // Functions. A body has a graph of its own.

    fn visit_function(&mut self, node: Function<'_>) {
        let rules = self.flows.language.rules();
        if rules.functions.are_values() && !rules.has_declarations() {
            self.straight_line(*node, |this| this.write(*node, *node));
        }
    }

    fn visit_call(&mut self, node: Call<'_>) {
        let callee = self.flows.symbols.symbol_of(node.callee());
        self.straight_line(*node, |this| {
            this.operands(node.children());
            if callee.is_none_or(|it| it.kind() != SymbolKind::Builtin) {
                this.call(*node);
            }
        });
    }

    fn visit_builtin_call(&mut self, node: BuiltinCall<'_>) {
        let evaluated = self.flows.language.evaluated_arguments(node.name());
        self.straight_line(*node, |this| this.operands(node.arguments().take(evaluated)));
    }

    fn visit_return(&mut self, node: Return<'_>) {
        let outside = self.flows.language.rules().top_level_return;
        if self.is_in_function() || outside != TopLevelReturn::FailsAtOnce {
            self.operands(node.value());
        }
        self.step(*node, Action::Run);
        let end = self.leave_by(Jump::Return);
        self.to_exit.push(end);
    }

    // Parts that never run.

    fn visit_member(&mut self, node: Member<'_>) {
        self.straight_line(*node, |this| this.operands([node.receiver()]));
    }

    fn visit_invalid(&mut self, node: Invalid<'_>) {
        self.straight_line(*node, |_| {});
    }
}

impl FlowBuilder<'_> {
    /// Adds a node that does not branch by itself: first its `work`, and then its step.
    pub fn straight_line(&mut self, node: Node<'_>, work: impl FnOnce(&mut Self)) {
        let goal = self.goal;
        work(self);
        match goal {
            Goal::Statement => self.step(node, Action::Run),
            Goal::Keep(temporary) => self.step(node, Action::Keep(temporary)),
            Goal::Operand => _ = self.block(),
        }
    }

    /// Adds a statement.
    pub fn statement(&mut self, node: Node<'_>) {
        self.lower(node, Goal::Statement);
    }

    /// Adds some expressions, whose values the node that is being visited uses.
    pub fn operands<'t>(&mut self, nodes: impl IntoIterator<Item = Node<'t>>) {
        nodes.into_iter().for_each(|node| self.lower(node, Goal::Operand));
    }

    /// If a block has a value, it is that of the last statement.
    fn in_order(&mut self, node: Node<'_>) {
        let (goal, mut statements) = (self.goal_of_branches(node), node.children());
        while let Some(statement) = statements.next() {
            self.lower(statement, if statements.len() == 0 { goal } else { Goal::Statement });
        }
    }

    fn choice(&mut self, node: Node<'_>, condition: Node<'_>, yes: Node<'_>, no: Option<Node<'_>>) {
        let goal = self.goal_of_branches(node);
        let (if_true, if_false) = self.test(condition);
        self.resume(if_true);
        self.lower(yes, goal);
        let after_yes = self.leave();
        self.resume(if_false);
        no.into_iter().for_each(|no| self.lower(no, goal));
        self.resume(after_yes);
    }

    /// Adds a loop's body, and gives its `break`s.
    pub fn loop_body(&mut self, body: Node<'_>) -> Jumps {
        self.breaks.push(Vec::new());
        self.lower(body, Goal::Statement);
        self.breaks.pop().unwrap_or_default()
    }

    /// Adds a condition, and gives the jumps that are taken if it is true, and if it is false.
    /// `a and b` needs no value here: each operand jumps straight to where the answer leads.
    pub fn test(&mut self, condition: Node<'_>) -> (Jumps, Jumps) {
        let Some(node) = Binary::of(condition).filter(|_| self.short_circuits(condition)) else {
            self.operands([condition]);
            self.step(condition, Action::Test);
            return self.fork();
        };
        self.placing(condition, |this| {
            let ways = this.test(node.left());
            let mut decided = this.continue_to_right(node, ways);
            let (mut if_true, mut if_false) = this.test(node.right());
            let alike = if node.kind() == Kind::And { &mut if_false } else { &mut if_true };
            alike.append(&mut decided);
            (if_true, if_false)
        })
    }

    /// Goes on to the right operand, and gives the jumps by which the left one has decided.
    fn continue_to_right(&mut self, node: Binary<'_>, (yes, no): (Jumps, Jumps)) -> Jumps {
        let (undecided, decided) = if node.kind() == Kind::And { (yes, no) } else { (no, yes) };
        self.resume(undecided);
        decided
    }

    fn short_circuits(&self, node: Node<'_>) -> bool {
        matches!(node.kind(), Kind::And | Kind::Or) && self.flows.language.rules().short_circuit
    }

    /// An operand that branches hands its value to its parent through a new temporary.
    fn goal_of_branches(&mut self, node: Node<'_>) -> Goal {
        if self.goal != Goal::Operand {
            return self.goal;
        }
        let temporary = self.temporary();
        self.flows.temporaries.insert(node.id(), temporary);
        Goal::Keep(temporary)
    }
}

/// An assignment denotes its own target, so `(a = 1) = 2` assigns to `a` twice.
fn final_target(mut target: Node<'_>) -> Node<'_> {
    while let Some(inner) = Assign::of(target) {
        target = inner.target();
    }
    target
}

//! Emitting instructions: temporaries, labels and jumps.
//!
//! Temporaries are used as a stack. A node may use any temporary above those that were in use when
//! it began. When it ends, only the temporary that holds its value stays in use.

use passlab::languages::Problem;
use passlab::prelude::*;
use passlab::vm::{Check, ChunkId, Instruction, Label, Operand, Register, RegisterRange};

use super::state::{Visit, Wanted};
use super::usage::Effects;
use super::{Bytecode, Compiler};

impl Compiler<'_> {
    // Children. Call these, and not `accept`, so that extensions see them.

    /// Compiles a statement.
    pub fn statement(&mut self, node: Node<'_>) {
        let top = self.frame.top;
        self.compile(node, Wanted::Nothing);
        self.frame.top = top;
    }

    /// Compiles an expression. If the operand is a variable, later code can change it: see
    /// [`value_before`](Self::value_before).
    pub fn value(&mut self, node: Node<'_>) -> Operand {
        let value = self.compile(node, Wanted::Value);
        self.usable(node, value)
    }

    /// Compiles an expression whose value is needed after some `later` nodes have run. In
    /// `x + (x = 1)` the later node assigns to `x`, so the first `x` is copied to a temporary.
    pub fn value_before<'t>(
        &mut self,
        node: Node<'_>,
        later: impl IntoIterator<Item = Node<'t>>,
    ) -> Operand {
        let value = self.value(node);
        self.protect(node, value, self.usages.effects_of_all(later))
    }

    /// Compiles some expressions from left to right, into consecutive temporaries.
    pub fn push_all<'t>(&mut self, nodes: impl IntoIterator<Item = Node<'t>>) -> RegisterRange {
        let first = Register(self.frame.top);
        for node in nodes {
            self.push(node);
        }
        self.range_from(first)
    }

    /// Compiles a condition of the current node, which jumps if its truth is `when`.
    pub fn jump_if(&mut self, condition: Node<'_>, when: bool, target: Label) {
        let (top, parent) = (self.frame.top, self.tree.node(self.visit.node).kind());
        let value = self.compile(condition, Wanted::Jump { when, target });
        if value.is_some() || !matches!(condition.kind(), Kind::And | Kind::Or | Kind::Not) {
            let value = self.usable(condition, value);
            // `t1 = a < b` and `if t1 goto L1` become `if a < b goto L1`.
            let is_its = |last: &mut (Instruction, NodeId)| {
                matches!(last.0, Instruction::Binary { to, .. } if value == to.into() && to.0 >= top)
                    && last.1 == condition.id()
            };
            let jump = match self.frame.code.pop_if(is_its) {
                Some((Instruction::Binary { operator, left, right, .. }, _)) => {
                    Instruction::Branch { operator, left, right, when, parent, target }
                }
                _ => Instruction::JumpIf { condition: value, when, parent, target },
            };
            self.emit_at(condition, jump);
        }
        self.frame.top = top;
    }

    // Instructions.

    /// Adds an instruction that comes from the current node. It gives `None`, as a statement does.
    pub fn emit(&mut self, instruction: Instruction) -> Option<Operand> {
        self.frame.code.push((instruction, self.visit.node));
        None
    }

    /// Adds an instruction whose errors point at another node.
    pub fn emit_at(&mut self, node: Node<'_>, instruction: Instruction) {
        self.frame.code.push((instruction, node.id()));
    }

    /// Adds the instruction that gives the current node's value. The temporaries of the node's
    /// children are free again afterwards.
    pub fn compute(
        &mut self,
        instruction: impl FnOnce(Register) -> Instruction,
    ) -> Option<Operand> {
        self.frame.top = self.visit.floor;
        let to = self.temporary();
        self.emit(instruction(to));
        Some(to.into())
    }

    /// A constant, as the value of the current node.
    pub fn constant(&mut self, value: Value) -> Option<Operand> {
        Some(self.program.constant(value))
    }

    /// A register that is free until the current node ends.
    pub fn temporary(&mut self) -> Register {
        self.frame.top += 1;
        self.frame.registers = self.frame.registers.max(self.frame.top);
        Register(self.frame.top - 1)
    }

    /// A new label. Give it its [`place`](Self::place) before the current node ends.
    pub fn label(&mut self) -> Label {
        self.program.label()
    }

    /// Puts a label before the next instruction.
    pub fn place(&mut self, label: Label) {
        // A jump may have skipped anything that this node has done so far.
        self.facts.go_back(self.visit.facts);
        self.emit(Instruction::Label(label));
    }

    /// `goto label`
    pub fn jump(&mut self, label: Label) {
        self.emit(Instruction::Jump(label));
    }

    // The rest is for the built-in rules.

    pub(super) fn compile(&mut self, node: Node<'_>, wanted: Wanted) -> Option<Operand> {
        let floor = self.frame.top;
        let visit = Visit { node: node.id(), wanted, floor, facts: self.facts.mark() };
        let parent = std::mem::replace(&mut self.visit, visit);
        let value = Overrides::<Bytecode>::visit(self, node);
        self.visit = parent;
        self.frame.top = match value {
            Some(Operand::Register(register)) => floor.max(register.0 + 1),
            _ => floor,
        };
        value
    }

    /// Keeps the facts found so far when a label is placed. Call this if no jump of the current
    /// node skips the code so far.
    pub(super) fn keep_facts(&mut self) {
        self.visit.facts = self.facts.mark();
    }

    /// Compiles an expression into a register, which must be the topmost temporary.
    pub(super) fn value_into(&mut self, node: Node<'_>, to: Register) {
        self.frame.top = to.0;
        let from = self.value(node);
        self.copy(node, from, to);
    }

    /// Compiles an expression into a new temporary.
    pub(super) fn push(&mut self, node: Node<'_>) -> Register {
        let to = self.temporary();
        self.value_into(node, to);
        to
    }

    /// Makes `to` the topmost temporary, with this value.
    pub(super) fn copy(&mut self, node: Node<'_>, from: Operand, to: Register) {
        if from != to.into() {
            self.emit_at(node, Instruction::Move { to, from });
        }
        self.frame.top = to.0 + 1;
    }

    /// The temporaries from `first` to the top.
    pub(super) fn range_from(&self, first: Register) -> RegisterRange {
        RegisterRange { first, count: self.frame.top - first.0 }
    }

    /// Compiles some expressions from left to right. Each operand keeps its value until the last
    /// has run.
    pub(super) fn values(&mut self, nodes: &[Node<'_>]) -> Vec<Operand> {
        let mut later = vec![Effects::default(); nodes.len()];
        for index in (1..nodes.len()).rev() {
            later[index - 1] = later[index].and(self.usages.effects(nodes[index]));
        }
        let waiting = nodes.iter().zip(later).map(|(&node, later)| {
            let value = self.value(node);
            self.protect(node, value, later)
        });
        waiting.collect()
    }

    /// Copies a value out of its variable, if `later` code may assign to that variable. A call can
    /// assign only to the top level's registers.
    pub(super) fn protect(&mut self, node: Node<'_>, value: Operand, later: Effects) -> Operand {
        let is_variable = matches!(value, Operand::Register(it) if it.0 < self.frame.variables);
        if !is_variable || !(later.assigns || (later.calls && self.frame.function.is_none())) {
            return value;
        }
        let to = self.temporary();
        self.copy(node, value, to);
        to.into()
    }

    /// Moves a new value into a register. If the last instruction computed the value into a
    /// temporary, that instruction is changed to set the register directly. So `t1 = a + b` and
    /// `x = t1` become `x = a + b`.
    pub(super) fn move_new(&mut self, from: Operand, to: Register) {
        let is_temporary = matches!(from, Operand::Register(it) if it.0 >= self.frame.variables);
        let (producer, checked) = match self.frame.code.as_mut_slice() {
            [
                ..,
                (producer, _),
                (Instruction::Check(Check::NotVoid(it) | Check::Storable(it, _)), _),
            ] if *it == from => (Some(producer), Some(it)),
            code => (code.last_mut().map(|it| &mut it.0), None),
        };
        match producer.and_then(Instruction::destination_mut) {
            Some(made) if is_temporary && from == (*made).into() => {
                *made = to;
                if let Some(checked) = checked {
                    *checked = to.into();
                }
            }
            _ => _ = self.emit(Instruction::Move { to, from }),
        }
    }

    /// Checks that an expression has given something that the language lets a program use.
    pub(super) fn usable(&mut self, node: Node<'_>, value: Option<Operand>) -> Operand {
        let Some(value) = value else { return self.no_value(node) };
        if !self.rules.void_is_usable && self.may_be_void(node) {
            self.emit_at(node, Instruction::Check(Check::NotVoid(value)));
        }
        value
    }

    /// A dummy operand for a node that gave none. That is correct after a failure or a jump.
    /// Anywhere else it is a mistake in a compile rule.
    pub(super) fn no_value(&mut self, node: Node<'_>) -> Operand {
        use Instruction::{Fail, Halt, Jump, Return};
        if !matches!(self.frame.code.last(), Some((Fail(_) | Halt | Jump(_) | Return(_), _))) {
            let error = Diagnostic::error(Code::BAD_PASS, "the compiler gave this node no value");
            self.emit_at(node, Fail(error.with_help("every expression has to give an operand")));
        }
        self.program.constant(Value::NULL)
    }

    /// Emits an instruction that always fails.
    pub(super) fn fail(&mut self, problem: Problem<'_>, place: impl Into<Span>) -> Option<Operand> {
        let error = self.language.describe(problem);
        self.emit(Instruction::Fail(if error.span().is_some() {
            error
        } else {
            error.at(place, "")
        }))
    }

    /// Adds the current function's code to the program, without the initialisations that nothing
    /// needs.
    pub(super) fn finish(&mut self, chunk: ChunkId) {
        let is_unneeded =
            |(_, symbol): &&(usize, SymbolId)| !self.facts.is_tested(self.symbols, *symbol);
        let mut unneeded = self.frame.prologue.iter().filter(is_unneeded).map(|it| it.0).peekable();
        let code = self.frame.code.drain(..).enumerate();
        let code = code.filter(|(index, _)| unneeded.next_if_eq(index).is_none()).map(|it| it.1);
        self.program.define(chunk, self.frame.variables, self.frame.registers, code);
    }
}

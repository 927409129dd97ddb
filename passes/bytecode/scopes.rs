//! The start and the end of a scope, and the statements between them.

use passlab::analysis::ScopeId;
use passlab::prelude::*;
use passlab::vm::{Instruction, Operand, Variable};

use super::Compiler;
use super::layout::LAST_PRINTED;
use super::state::Wanted;
use super::usage::Effects;

impl Compiler<'_> {
    /// Makes the globals that exist from the start: the built-ins, and the ints and bools.
    pub(super) fn start_program(&mut self) {
        let symbols = self.symbols;
        for (id, symbol) in
            symbols.symbols().filter(|(_, it)| symbols[it.scope()].frame() == ScopeId::GLOBAL)
        {
            let can_be_seen =
                symbol.scope() == ScopeId::GLOBAL || self.usages.of(id).outlives_block;
            let (place, origin) = (self.own(id), self.tree.node(symbol.declaration()));
            let instruction = match (Value::initial(symbol.ty()), place.variable) {
                (_, variable) if symbol.kind() == SymbolKind::Builtin => {
                    Instruction::Define { variable, from: self.program.builtin(symbol.name()) }
                }
                (Some(value), variable) if can_be_seen && !symbol.kind().is_member() => {
                    self.store_constant(variable, value)
                }
                _ => continue,
            };
            self.emit_at(origin, instruction);
            self.note_assigned(id);
        }
    }

    /// Prints the program's final value, if `--result` asks for it.
    pub(super) fn end_program(&mut self, last: Option<Operand>) -> Option<Operand> {
        let result = match last {
            _ if !self.cx.options().result => return None,
            Some(last) => Some(last),
            None if self.rules.statements_have_values => self.constant(Value::NULL),
            None => self.compute(|to| Instruction::Load { to, variable: LAST_PRINTED }),
        };
        self.emit(Instruction::PrintResult(result))
    }

    /// Creates the variables and functions of the scope that a node opens, if it opens one. End
    /// them with [`close_scope`](Self::close_scope).
    pub fn open_scope(&mut self, node: Node<'_>) {
        let symbols = self.symbols;
        let members = symbols.scope_of(node).map_or(&[][..], |scope| symbols[scope].symbols());
        let shared = members.iter().filter(|&&it| self.usages.of(it).outlives_block);
        self.frame.blocks.push(shared.map(|&it| self.own(it).variable).collect());
        let mut functions = Vec::new();
        for &id in members.iter().filter(|&&it| !symbols[it].kind().is_member()) {
            let (symbol, top) = (&symbols[id], self.frame.top);
            match Function::of(self.tree.node(symbol.declaration())) {
                _ if self.facts.is_assigned(id) => {}
                _ if !self.rules.has_declarations() => self.start_undeclared(node, id),
                Some(function) => {
                    let (place, closure) = (self.own(id), self.closure(function));
                    self.put(place, closure);
                    self.note_defined(id);
                    functions.push(function);
                }
                None => self.start_variable(id, self.language.initial_value(symbol.full_type())),
            }
            self.frame.top = top;
        }
        // They can be called from here on, so their bodies may rely on all of the above.
        for function in functions {
            self.compile_body(function);
        }
        self.enter_functions(node);
    }

    /// Ends the variables of the scope that was opened last. The value of its `last` statement
    /// stays.
    pub fn close_scope(&mut self, node: Node<'_>, last: Option<Operand>) -> Option<Operand> {
        let last =
            last.map(|value| self.protect_from_exit(node, value, self.frame.blocks.len() - 1));
        self.leave_blocks(self.frame.blocks.len().saturating_sub(1));
        self.frame.blocks.pop();
        last
    }

    /// Clears the variables of all but the outermost `count` blocks. Only a variable that can be
    /// seen afterwards is cleared. The others are initialised when their block next starts.
    pub(super) fn leave_blocks(&mut self, count: usize) {
        for variable in self.frame.blocks[count..].concat() {
            self.emit(Instruction::Clear(variable));
        }
    }

    /// Copies a value out of its variable, if [`leave_blocks`](Self::leave_blocks) may end that.
    pub(super) fn protect_from_exit(
        &mut self,
        node: Node<'_>,
        value: Operand,
        count: usize,
    ) -> Operand {
        let assigns = self.frame.blocks[count..].iter().any(|ended| !ended.is_empty());
        self.protect(node, value, Effects { assigns, calls: false })
    }

    /// Initialises a variable, or marks it as not yet existing. Most variables are assigned before
    /// they are read, and then this instruction is removed again.
    pub(super) fn start_variable(&mut self, id: SymbolId, value: Option<Value>) {
        let (variable, symbol) = (self.own(id).variable, &self.symbols[id]);
        let instruction = match value {
            Some(value) if self.usages.of(id).outlives_block => {
                let from = self.program.constant(value);
                self.emit(Instruction::Create { variable, from });
                return;
            }
            Some(value) => {
                self.facts.note_initialised(id);
                self.store_constant(variable, value)
            }
            // The globals and a new environment start empty.
            None if symbol.scope() == ScopeId::GLOBAL || symbol.is_captured() => return,
            None => Instruction::Clear(variable),
        };
        self.frame.prologue.push((self.frame.code.len(), id));
        self.emit_at(self.tree.node(symbol.declaration()), instruction);
    }

    fn store_constant(&mut self, variable: Variable, value: Value) -> Instruction {
        match (variable, self.program.constant(value)) {
            (Variable::Register(to), from) => Instruction::Move { to, from },
            (_, from) => Instruction::Store { variable, from },
        }
    }

    /// Compiles some statements. It gives the value of the last, if that has one and it is wanted.
    ///
    /// The body of a function that is defined here is compiled just before the first statement that
    /// can call it. By then the functions after it are defined too, so its calls to them need no
    /// checks.
    pub(super) fn statements(
        &mut self,
        mut statements: Children<'_>,
        wants_last: bool,
    ) -> Option<Operand> {
        let (earlier, mut last) = (self.frame.deferred.len(), None);
        while let Some(statement) = statements.next() {
            if self.usages.effects(statement).calls {
                self.compile_deferred(earlier);
            }
            self.frame.may_defer = Some(statement.id());
            match wants_last && statements.len() == 0 {
                true => last = self.compile(statement, Wanted::Value),
                false => self.statement(statement),
            }
        }
        self.compile_deferred(earlier);
        last
    }

    fn compile_deferred(&mut self, earlier: usize) {
        for id in self.frame.deferred.split_off(earlier) {
            if let Some(function) = Function::of(self.tree.node(id)) {
                self.compile_body(function);
            }
        }
    }
}

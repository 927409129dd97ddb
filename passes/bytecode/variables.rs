//! Reading and writing variables.

use passlab::languages::Creation;
use passlab::prelude::*;
use passlab::vm::{Check, Instruction, Operand, Register, Variable};

use super::Compiler;

/// A variable, with its symbol if it is known which one a name means.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub variable: Variable,
    pub symbol: Option<SymbolId>,
}

impl Compiler<'_> {
    /// The value of the variable that a node names.
    pub fn load(&mut self, name: Node<'_>) -> Operand {
        let Some(symbol) = self.symbols.binding(name) else {
            let nothing = self.temporary();
            self.emit_at(name, Instruction::Clear(Variable::Register(nothing)));
            self.emit_at(name, Instruction::Check(Check::Exists(nothing)));
            return nothing.into();
        };
        let place = self.find(symbol);
        let creates = self.rules.creation == Creation::FirstUse && name.kind() == Kind::Id;
        if creates {
            self.create(place);
        }
        let exists = creates || place.symbol.is_some_and(|it| self.exists(it));
        let is_plain =
            !self.usages.group(symbol).is_defined && (exists || self.facts.missing_is_error);
        let register = match place.variable {
            Variable::Register(register) if is_plain => register,
            variable => {
                let to = self.temporary();
                self.emit_at(name, Instruction::Load { to, variable });
                to
            }
        };
        if !exists {
            self.emit_at(name, Instruction::Check(Check::Exists(register)));
            let survives = place.symbol.filter(|_| self.facts.missing_is_error);
            if let Some(symbol) = survives {
                self.note_assigned(symbol);
            }
        }
        register.into()
    }

    /// Stores a value in the variable that `name` names. If the value does not fit the declared
    /// type, the error points at `origin`.
    pub fn store(&mut self, name: Node<'_>, value: Operand, origin: Node<'_>) {
        let (top, copy) = (self.frame.top, self.temporary());
        self.emit_at(name, Instruction::Move { to: copy, from: value });
        // Nothing is known about the type of the value.
        let (declared, mut value) = (self.declared_type(name), copy.into());
        if !self.fits(None, declared) {
            value = self.emit_convert(value, declared, name, origin);
        }
        self.put_in(name, value);
        self.frame.top = top;
    }

    /// `name = origin`. It gives the operand that holds the value afterwards.
    pub(super) fn assign(&mut self, name: Node<'_>, origin: Node<'_>) -> Operand {
        let value = self.value(origin);
        self.store_new(name, value, origin)
    }

    /// Like [`store`](Self::store), for the value of `origin` when nothing else uses that value.
    pub(super) fn store_new(
        &mut self,
        name: Node<'_>,
        value: Operand,
        origin: Node<'_>,
    ) -> Operand {
        let value = self.convert(value, self.declared_type(name), name, origin);
        self.put_in(name, value)
    }

    /// Makes the value of `origin` fit the type that `name` is declared with.
    pub(super) fn convert(
        &mut self,
        value: Operand,
        declared: Ty,
        name: Node<'_>,
        origin: Node<'_>,
    ) -> Operand {
        match self.fits(Some(origin), declared) {
            true => value,
            false => self.emit_convert(value, declared, name, origin),
        }
    }

    fn emit_convert(&mut self, from: Operand, ty: Ty, name: Node<'_>, origin: Node<'_>) -> Operand {
        let to = match from {
            Operand::Register(register) if register.0 >= self.frame.variables => register,
            _ => self.temporary(),
        };
        self.emit_at(origin, Instruction::Convert { to, from, name: name.id(), ty: ty.into() });
        to.into()
    }

    fn declared_type(&self, name: Node<'_>) -> Ty {
        self.symbols.symbol_of(name).map_or(Ty::ANY, Symbol::full_type)
    }

    fn put_in(&mut self, name: Node<'_>, value: Operand) -> Operand {
        let Some(symbol) = self.symbols.binding(name) else {
            let error = Diagnostic::error(
                Code::BAD_PASS,
                "the compiler stored a value in a node that names no variable",
            );
            self.emit_at(name, Instruction::Fail(error));
            return value;
        };
        let place = self.find(symbol);
        self.put(place, value)
    }

    /// Stores a value that nothing else uses. It returns the operand that holds the value
    /// afterwards.
    pub(super) fn put(&mut self, place: Place, from: Operand) -> Operand {
        if let Some(symbol) = place.symbol {
            self.note_assigned(symbol);
        }
        if let Variable::Register(to) = place.variable {
            self.move_new(from, to);
            return to.into();
        }
        self.emit(Instruction::Store { variable: place.variable, from });
        from
    }

    /// The variable that a name refers to. If there are several possibilities, the VM chooses at
    /// run time.
    pub(super) fn find(&mut self, symbol: SymbolId) -> Place {
        match self.meaning(symbol) {
            Some(only) => self.own(only),
            None => Place { variable: Variable::Named(symbol), symbol: None },
        }
    }

    /// A symbol's own variable. At the top level, a global is one of the registers.
    pub(super) fn own(&self, symbol: SymbolId) -> Place {
        let variable = match (self.program.home(symbol), self.frame.function) {
            (Variable::Global(index), None) if index >= self.layout.main_base => {
                Variable::Register(Register(index - self.layout.main_base))
            }
            (home, _) => home,
        };
        Place { variable, symbol: Some(symbol) }
    }
}

//! Variables that are not simply registers: globals, captured ones, and names with several
//! meanings.

use super::machine::Machine;
use super::step::Next;
use super::{Operand, Register, Variable};
use crate::analysis::SymbolId;
use crate::ast::Function;
use crate::runtime::Value;

impl Machine<'_> {
    /// A variable's value. It is unset if the variable does not exist.
    #[inline]
    pub fn load(&self, variable: Variable) -> Value {
        let value = self.inspect(variable, |it| it.as_constant().unwrap_or(it).clone());
        value.unwrap_or(Value::UNSET)
    }

    #[inline]
    pub fn exists(&self, variable: Variable) -> bool {
        self.inspect(variable, |_| ()).is_some()
    }

    /// Looks at what is in a variable, as it is stored.
    #[inline]
    pub fn inspect<R>(&self, variable: Variable, look: impl FnOnce(&Value) -> R) -> Option<R> {
        let value = match self.home(variable)? {
            Variable::Register(register) => self.get(register.into()),
            Variable::Global(index) => &self.stack[index as usize],
            Variable::Captured(scope, index) => {
                return self.environment_if(true).captured(scope)?.inspect(index, look);
            }
            Variable::Named(_) | Variable::Located(_) => return None,
        };
        (!value.is_unset()).then(|| look(value))
    }

    pub fn store(&mut self, variable: Variable, value: Value) -> Next {
        match self.home(variable) {
            Some(Variable::Register(register)) => self.set(register, value),
            Some(Variable::Global(index)) => self.stack[index as usize] = value,
            Some(Variable::Captured(scope, index)) => {
                if let Some(captured) = self.environment_if(true).captured(scope) {
                    captured.set(index, Some(value).filter(|it| !it.is_unset()));
                }
            }
            _ => {}
        }
        Next::Follow
    }

    /// Decides which variable a name means.
    #[inline]
    fn home(&self, variable: Variable) -> Option<Variable> {
        let symbol = match variable {
            Variable::Named(symbol) => self.meaning(symbol).index(),
            Variable::Located(register) => self.get(register.into()).as_int()? as usize,
            known => return Some(known),
        };
        self.program.homes.get(symbol).copied()
    }

    /// The first of a symbol's candidates that exists, or else the symbol itself.
    pub fn meaning(&self, symbol: SymbolId) -> SymbolId {
        self.symbols.candidates(symbol).find(|&it| self.has_variable(it)).unwrap_or(symbol)
    }

    fn has_variable(&self, symbol: SymbolId) -> bool {
        self.exists(self.program.home(symbol))
    }

    /// The number of the existing symbol outside one of a function's parameters, or else null.
    pub fn global_of(&self, callee: Operand, parameter: u32) -> Value {
        let global = || {
            let function =
                Function::of(self.tree.node(self.get(callee).as_function()?.definition()?))?;
            let parameter = function.child(parameter as usize)?;
            self.symbols
                .symbol_of(parameter)
                .filter(|_| parameter.id() != function.body().id())?
                .outer()
        };
        global()
            .filter(|&it| self.has_variable(it))
            .map_or(Value::NULL, |it| Value::int(it.index() as i32))
    }

    /// What register 0 holds, if the instruction says that it holds anything.
    #[inline]
    pub fn environment_if(&self, is_there: bool) -> &Value {
        if is_there { self.get(Register(0).into()) } else { &Value::NULL }
    }
}

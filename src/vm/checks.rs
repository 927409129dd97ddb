//! The checks that the compiler could not prove needless. Each fails as the interpreter does.

use super::machine::Machine;
use super::step::Next;
use super::{Check, ChunkId, Register};
use crate::ast::{Call, Kind};
use crate::languages::Problem;
use crate::runtime::{Flow, Stop, Value};

impl Machine<'_> {
    pub fn check(&self, check: Check) -> Result<Next, Stop> {
        match check {
            Check::Exists(register) if self.get(register.into()).is_unset() => {
                let problem = Problem::UndefinedVariable(self.name());
                if self.node().kind() == Kind::Write {
                    return Err(self.error(problem));
                }
                return Ok(Next::Set(register, self.recover(problem)?));
            }
            Check::NotVoid(value) if self.get(value).is_void() => {
                Err(self.error(Problem::VoidUsed))?
            }
            Check::Storable(value, name) if self.get(value).is_void() => {
                let name = self.tree.node(name).name().unwrap_or_default();
                Err(self.error(Problem::VoidAssigned(name)))?
            }
            Check::Assignable(it)
                if self.inspect(it, |it| it.as_constant().is_some()) == Some(true) =>
            {
                Err(self.at_focus(self.error(Problem::NotAssignable)))?
            }
            Check::Absent(variable) if self.exists(variable) => {
                Err(self.at_focus(self.error(Problem::AlreadyDefined(self.name()))))?
            }
            Check::Callable(callee) => self.check_callee(callee, false)?,
            Check::Defined(callee) => self.check_callee(callee, true)?,
            Check::Indexable(value) => self.language.check_indexable(self.get(value))?,
            Check::Receiver(value) => {
                let checked = self.language.check_receiver(self.get(value), self.name());
                checked.map_err(|error| self.at_focus(error))?
            }
            Check::Key(value) => drop(self.language.key(self.get(value))?),
            _ => {}
        }
        Ok(Next::Follow)
    }

    fn check_callee(&self, callee: Register, is_by_name: bool) -> Flow {
        let (callee, call) = (self.get(callee.into()), Call::of(self.node()));
        let place = call.map_or(self.node(), Call::callee);
        let given = call.map(|it| it.arguments().len());
        let Some(closure) = callee.as_function() else {
            let problem = match is_by_name {
                true => {
                    Problem::UndefinedFunction(place.name().unwrap_or_default(), given.unwrap_or(0))
                }
                false => Problem::NotAFunction(callee.ty()),
            };
            return Err(self.error(problem).at(place));
        };
        let takes = closure.chunk.map(|it| self.program.chunk(ChunkId(it)).parameters as usize);
        match takes.zip(given) {
            Some((takes, given)) if takes != given && self.language.rules().exact_arity => {
                Err(self.error(Problem::WrongArity { name: closure.name(), takes, given }))
            }
            _ => Ok(()),
        }
    }

    /// Stops the program, unless the language makes the problem a warning. Then its default value
    /// stands in for the node's.
    pub fn recover(&self, problem: Problem<'_>) -> Result<Value, Stop> {
        self.cx.report_running(self.language.describe(problem).at(self.node(), ""))?;
        Ok(self.language.default_value())
    }
}

//! Calls and closures.
//!
//! A function is a *closure*: its definition, and the variables that can be seen from there. A call
//! pushes its arguments, moves them from the stack into fresh variables, and runs the body.
//! `return` leaves its value on the stack, and unwinds to the call as `Stop::Return`.

use passlab::languages::{Problem, TopLevelReturn};
use passlab::prelude::*;
use passlab::runtime::{Closure, deeper};

use super::Interpreter;

impl Interpreter<'_> {
    /// A declared function became a closure when its scope opened. One with no name is a value.
    pub(super) fn define(&mut self, node: Function<'_>) -> Flow {
        match node.name() {
            _ if !self.rules.has_declarations() => self.define_undeclared(node),
            Some(_) => Ok(()),
            None => self.push(self.machine.closure(node)),
        }
    }

    pub(super) fn call(&mut self, node: Call<'_>) -> Flow {
        match self.rules.has_declarations() {
            true => self.call_value(node),
            false => self.call_undeclared(node),
        }
    }

    /// Evaluates the callee, which must give a function, and calls that.
    pub(super) fn call_value(&mut self, node: Call<'_>) -> Flow {
        let callee = self.value_of(node.callee())?;
        match callee.as_function() {
            Some(closure) => self.call_closure(node, closure),
            None => Err(self.error(Problem::NotAFunction(callee.ty()), node.callee())),
        }
    }

    pub(super) fn call_closure(&mut self, node: Call<'_>, closure: &Closure) -> Flow {
        let definition = closure.definition().map(|id| node.tree().node(id));
        let Some(function) = definition.and_then(Function::of) else {
            return self.call_builtin(closure.name(), node.arguments());
        };
        let (given, takes) = (node.arguments().len(), function.parameters().len());
        if self.rules.exact_arity && given != takes {
            let name = closure.name();
            return Err(self.error(Problem::WrongArity { name, takes, given }, node));
        }
        let height = self.push_arguments(node.arguments(), function)?;
        self.run_function(*node, function, Some(closure), height)
    }

    /// Runs a function for the call at `site`. The stack must have an argument for each parameter
    /// above `height`. The result takes their place.
    pub fn run_function(
        &mut self,
        site: Node<'_>,
        function: Function<'_>,
        closure: Option<&Closure>,
        height: usize,
    ) -> Flow {
        self.machine.begin_call(site, function, closure)?;
        for parameter in function.parameters().rev() {
            match parameter.kind() {
                Kind::Parameter => self.execute(parameter)?,
                // A constant only chooses the case of the function, so its argument is not stored.
                _ => drop(self.machine.pop()?),
            }
        }
        self.open_scope(*function);
        match deeper(|| self.execute(function.body())) {
            Ok(()) | Err(Stop::Return) => self.keep_only_result(function, height)?,
            Err(Stop::Break) => return Err(self.stray_break()),
            Err(error) => return Err(error),
        }
        self.definitions.end_call(self.machine.depth());
        self.machine.end_call();
        Ok(())
    }

    /// Leaves only the result on the stack. A body may leave no value, and a `return` inside an
    /// expression may leave extra operands.
    fn keep_only_result(&mut self, function: Function<'_>, height: usize) -> Flow {
        let result = match self.machine.operands().len() - height {
            0 if matches!(function.full_type(), Ty::ANY | Ty::VOID) => Value::VOID,
            0 => {
                let name = function.name().unwrap_or_default();
                return Err(self.error(Problem::MissingResult(name), function.focus()));
            }
            1 => return Ok(()),
            _ => self.machine.pop()?,
        };
        self.machine.drop_to(height);
        self.push(result)
    }

    /// Arguments are popped in reverse order. If two parameters have the same name, the last one is
    /// used.
    pub(super) fn take_argument(&mut self, parameter: Parameter<'_>) -> Flow {
        let argument = self.machine.pop()?;
        let argument = self.convert(argument, parameter.full_type(), *parameter, *parameter)?;
        self.machine.create(parameter, argument);
        Ok(())
    }

    pub(super) fn leave_call(&mut self, node: Return<'_>) -> Flow {
        let (function, outside) = (self.machine.current_function(), self.rules.top_level_return);
        if function.is_none() && outside == TopLevelReturn::FailsAtOnce {
            return Err(self.error(Problem::ReturnOutsideFunction, node));
        }
        match node.value() {
            // `return` may pass on the result of a call, even if that call returned nothing.
            Some(value) if value.kind() == Kind::Call => self.execute(value)?,
            Some(value) => self.evaluate(value)?,
            None if self.rules.statements_have_values => self.machine.push(Value::NULL),
            None => self.machine.push(Value::VOID),
        }
        match function {
            Some(function) if function.full_type().basic() != Type::Any => {
                let (result, origin) = (self.machine.pop()?, node.value().unwrap_or(*node));
                let result = self.convert(result, function.full_type(), *function, origin)?;
                self.machine.push(result);
            }
            None if outside == TopLevelReturn::FailsAfterOperand => {
                return Err(self.error(Problem::ReturnOutsideFunction, node));
            }
            _ => {}
        }
        Err(Stop::Return)
    }

    pub(super) fn call_builtin(&mut self, name: &str, arguments: Children<'_>) -> Flow {
        let height = self.evaluate_all(arguments.take(self.language.evaluated_arguments(name)))?;
        let arguments = self.machine.pop_to(height);
        self.push(self.language.builtin(name, &arguments, self.cx.console(), self.cx.options())?)
    }

    /// Evaluates some expressions from left to right, and gives the stack's height before them.
    pub fn evaluate_all<'t>(
        &mut self,
        nodes: impl IntoIterator<Item = Node<'t>>,
    ) -> Result<usize, Stop> {
        let height = self.machine.operands().len();
        for node in nodes {
            self.evaluate(node)?;
        }
        Ok(height)
    }
}

//! Defining, calling and leaving functions.
//!
//! A call pushes its arguments, moves them from the stack into fresh variables, and runs the body.
//! `return` leaves its value on the stack, and unwinds to the call as `Stop::Return`.

use passlab::languages::{Functions, Problem, TopLevelReturn};
use passlab::prelude::*;
use passlab::runtime::{Closure, deeper};

use super::Interpreter;

impl<L: Language + ?Sized, const WATCHED: bool> Interpreter<'_, L, WATCHED> {
    /// Where functions are not values, they were entered before the statements ran.
    pub(super) fn define(&mut self, node: Function<'_>) -> Flow {
        let rule = self.language.rules().functions;
        if !rule.are_values() {
            return Ok(());
        }
        let (variable, closure) = (self.machine.locate_own(node), self.machine.closure(node));
        if rule == Functions::ScopedValues && variable.is_some_and(|it| it.existed()) {
            return Err(
                self.error(Problem::AlreadyDefined(node.name().unwrap_or_default()), node.focus())
            );
        }
        self.check_parameters(node)?;
        match variable {
            Some(variable) if rule == Functions::ScopedValues => {
                self.machine.store_constant(variable, closure);
                self.push(Value::NULL)
            }
            Some(variable) => {
                self.machine.store(variable, closure.clone());
                self.push(closure)
            }
            None => self.push(closure),
        }
    }

    /// Of two parameters with one name, only the later is its symbol's declaration.
    fn check_parameters(&self, node: Function<'_>) -> Flow {
        for parameter in node.parameters().filter(|_| self.language.rules().distinct_parameters) {
            if let Some(symbol) =
                self.symbols.symbol_of(parameter).filter(|it| it.declaration() != parameter.id())
            {
                return Err(self.error(
                    Problem::DuplicateParameter(symbol.name()),
                    self.tree.node(symbol.declaration()),
                ));
            }
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call(&mut self, node: Call<'_>) -> Flow {
        match self.language.rules().functions {
            Functions::Table => self.call_from_table(node),
            Functions::Cases => self.call_case(node),
            Functions::GlobalValues => self.call_global(node),
            _ => {
                let callee = self.callee(node.callee())?;
                let not_a_function =
                    || self.error(Problem::NotAFunction(callee.ty()), node.callee());
                self.call_closure(node, callee.as_function().ok_or_else(not_a_function)?)
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call_from_table(&mut self, node: Call<'_>) -> Flow {
        let function =
            self.symbols.binding(node.callee()).and_then(|it| self.definitions.in_force(it));
        let function = function.ok_or_else(|| self.undefined(node))?;
        let height = self.push_all(node.arguments())?;
        self.run_body(node, function, None, height)
    }

    /// A constant fits an equal argument, and a parameter fits any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call_case(&mut self, node: Call<'_>) -> Flow {
        let height = self.push_all(node.arguments())?;
        let cases =
            self.symbols.binding(node.callee()).map_or(&[][..], |it| self.definitions.cases(it));
        let arguments = &self.machine.operands()[height..];
        let fits = |case: &&Function<'_>| {
            case.parameters().zip(arguments).all(|(pattern, it)| matches(pattern, it))
        };
        match cases.iter().find(fits) {
            Some(&case) => self.run_body(node, case, None, height),
            None => {
                let arguments = self.machine.pop_to(height);
                self.recover(
                    Problem::NoCaseFits(node.callee().name().unwrap_or_default(), &arguments),
                    *node,
                )
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call_global(&mut self, node: Call<'_>) -> Flow {
        if node.callee().kind() != Kind::Id {
            return Err(self.error(Problem::CalleeNotAName, node.callee()));
        }
        let callee = self.machine.load(node.callee());
        let closure = callee.as_ref().and_then(Value::as_function);
        self.call_closure(node, closure.ok_or_else(|| self.undefined(node))?)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call_closure(&mut self, node: Call<'_>, closure: &Closure) -> Flow {
        let Some(function) = closure.definition().and_then(|id| Function::of(self.tree.node(id)))
        else {
            return self.call_builtin(*node, closure.name(), node.arguments());
        };
        let (rules, arguments) = (self.language.rules(), node.arguments());
        let (given, takes) = (arguments.len(), function.parameters().len());
        if rules.exact_arity && given != takes {
            return Err(
                self.error(Problem::WrongArity { name: closure.name(), takes, given }, node)
            );
        }
        let height = match rules.globals_win {
            true => self.push_over_globals(arguments, function.parameters())?,
            false => self.push_all(arguments)?,
        };
        if given != takes {
            self.machine.drop_to(height + takes);
            (given..takes).for_each(|_| self.machine.push(Value::NULL));
        }
        self.run_body(node, function, Some(closure), height)
    }

    /// Where globals win, an argument overwrites the one of its parameter's name, if that exists.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_over_globals(
        &mut self,
        arguments: Children<'_>,
        mut parameters: Children<'_>,
    ) -> Result<usize, Stop> {
        let height = self.machine.operands().len();
        for argument in arguments {
            let global = parameters.next().and_then(|it| self.machine.locate_outer(it));
            self.evaluate(argument)?;
            if let Some(global) = global.filter(|it| it.existed()) {
                self.machine.store(global, self.machine.top()?.clone());
            }
        }
        Ok(height)
    }

    /// Takes an argument for each parameter from above `height`, and leaves the result there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_body(
        &mut self,
        call: Call<'_>,
        function: Function<'_>,
        closure: Option<&Closure>,
        height: usize,
    ) -> Flow {
        let (parameters, body) = (function.parameters(), function.body());
        self.machine.begin_call(*call, function, closure)?;
        for parameter in parameters.rev() {
            match Parameter::of(parameter) {
                Some(_) if WATCHED => self.execute(parameter)?,
                Some(parameter) => self.take_argument(parameter)?,
                None => drop(self.machine.pop()?),
            }
        }
        match deeper(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || self.body(body),
        ) {
            Ok(()) | Err(Stop::Return) => {}
            Err(Stop::Break) => return Err(self.stray_break()),
            Err(error) => return Err(error),
        }
        if self.language.rules().functions == Functions::Table {
            self.definitions.end_call(self.machine.depth());
        }
        self.machine.end_call();
        if self.machine.operands().len() == height + 1 { Ok(()) } else { self.tidy_result(height) }
    }

    /// A body may leave no value. Or a `return` inside an expression may leave operands behind.
    #[inline(never)]
    fn tidy_result(&mut self, height: usize) -> Flow {
        let has_value = self.machine.operands().len() > height;
        let result = if has_value { self.machine.pop()? } else { Value::VOID };
        self.machine.drop_to(height);
        self.push(result)
    }

    /// Arguments come off the stack last first, and of two parameters with one name the last counts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_argument(&mut self, parameter: Parameter<'_>) -> Flow {
        let argument = self.machine.pop()?;
        self.machine.create(parameter, argument);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn leave_call(&mut self, node: Return<'_>) -> Flow {
        let (rules, outside) = (self.language.rules(), self.machine.depth() == 0);
        if outside && rules.top_level_return == TopLevelReturn::FailsAtOnce {
            return Err(self.error(Problem::ReturnOutsideFunction, node));
        }
        match node.value() {
            // Even a call that gave nothing may be passed on.
            Some(value) if value.kind() == Kind::Call => self.execute(value)?,
            Some(value) => self.evaluate(value)?,
            None => self.machine.push(if rules.statements_have_values {
                Value::NULL
            } else {
                Value::VOID
            }),
        }
        if outside && rules.top_level_return == TopLevelReturn::FailsAfterOperand {
            return Err(self.error(Problem::ReturnOutsideFunction, node));
        }
        Err(Stop::Return)
    }

    pub(super) fn call_builtin(
        &mut self,
        node: Node<'_>,
        name: &str,
        arguments: Children<'_>,
    ) -> Flow {
        let height = self.push_all(arguments.take(self.language.evaluated_arguments(name)))?;
        let arguments = self.machine.pop_to(height);
        let result = self.language.builtin(name, &arguments, self.cx.console(), self.cx.options());
        self.push(result.map_err(|stop| stop.at(node))?)
    }

    /// Evaluates some expressions from left to right, and gives the stack's height before them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push_all<'t>(
        &mut self,
        nodes: impl Iterator<Item = Node<'t>>,
    ) -> Result<usize, Stop> {
        let height = self.machine.operands().len();
        for node in nodes {
            self.evaluate(node)?;
        }
        Ok(height)
    }

    #[cold]
    fn undefined(&self, node: Call<'_>) -> Stop {
        let name = node.callee().name().unwrap_or_default();
        self.error(Problem::UndefinedFunction(name, node.arguments().len()), node.callee())
    }
}

#[inline]
fn matches(pattern: Node<'_>, argument: &Value) -> bool {
    if let Some(constant) = IntConst::of(pattern) {
        return argument.as_int() == Some(constant.value());
    }
    BigIntConst::of(pattern).is_none_or(
        |constant| matches!(argument.view(), View::BigInt(big) if big.is(constant.digits())),
    )
}

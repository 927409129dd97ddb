//! Defining and finding functions, where they are not declared.

use passlab::languages::{Functions, Problem};
use passlab::prelude::*;

use super::super::Interpreter;

impl Interpreter<'_> {
    /// Where functions are not values, they were entered before the statements ran.
    pub(in super::super) fn define_undeclared(&mut self, node: Function<'_>) -> Flow {
        let rule = self.rules.functions;
        if !rule.are_values() {
            return Ok(());
        }
        let (variable, closure) = (self.machine.locate_own(node), self.machine.closure(node));
        if rule == Functions::ScopedValues && variable.is_some_and(|it| it.existed()) {
            let name = node.name().unwrap_or_default();
            return Err(self.error(Problem::AlreadyDefined(name), node.focus()));
        }
        if let Some(later) =
            self.symbols.repeated_parameter(node).filter(|_| self.rules.distinct_parameters)
        {
            let name = later.name().unwrap_or_default();
            return Err(self.error(Problem::DuplicateParameter(name), later));
        }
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

    pub(in super::super) fn call_undeclared(&mut self, node: Call<'_>) -> Flow {
        match self.rules.functions {
            Functions::Table => self.call_from_table(node),
            Functions::Cases => self.call_case(node),
            Functions::GlobalValues => self.call_global(node),
            _ => self.call_value(node),
        }
    }

    fn call_from_table(&mut self, node: Call<'_>) -> Flow {
        let function =
            self.symbols.binding(node.callee()).and_then(|it| self.definitions.in_force(it));
        let function = function.ok_or_else(|| self.undefined(node))?;
        let height = self.evaluate_all(node.arguments())?;
        self.run_function(*node, function, None, height)
    }

    /// A constant matches an equal argument. A parameter matches any argument.
    fn call_case(&mut self, node: Call<'_>) -> Flow {
        let height = self.evaluate_all(node.arguments())?;
        let cases =
            self.symbols.binding(node.callee()).map_or(&[][..], |it| self.definitions.cases(it));
        let arguments = &self.machine.operands()[height..];
        let fits = |case: &&Function<'_>| {
            case.parameters().zip(arguments).all(|(pattern, it)| it.fits_pattern(pattern))
        };
        match cases.iter().find(fits) {
            Some(&case) => self.run_function(*node, case, None, height),
            None => {
                let (name, arguments) = (node.callee().name(), self.machine.pop_to(height));
                self.recover(Problem::NoCaseFits(name.unwrap_or_default(), &arguments), *node)
            }
        }
    }

    fn call_global(&mut self, node: Call<'_>) -> Flow {
        if node.callee().kind() != Kind::Id {
            return Err(self.error(Problem::CalleeNotAName, node.callee()));
        }
        let callee = self.machine.load(node.callee());
        let closure = callee.as_ref().and_then(Value::as_function);
        self.call_closure(node, closure.ok_or_else(|| self.undefined(node))?)
    }

    /// Evaluates the arguments of a call, and returns the height that the stack had before them.
    /// Extra arguments are dropped, and missing ones are null.
    ///
    /// In a language where globals have priority, an argument also overwrites the global that has
    /// its parameter's name, if there is one.
    pub(in super::super) fn push_arguments(
        &mut self,
        arguments: Children<'_>,
        function: Function<'_>,
    ) -> Result<usize, Stop> {
        let (height, mut parameters) = (self.machine.operands().len(), function.parameters());
        let takes = parameters.len();
        for argument in arguments {
            let parameter = parameters.next().filter(|_| self.rules.globals_win);
            let global = parameter.and_then(|it| self.machine.locate_outer(it));
            self.evaluate(argument)?;
            if let Some(global) = global.filter(|it| it.existed()) {
                self.machine.store(global, self.machine.top()?.clone());
            }
        }
        self.machine.drop_to(height + takes);
        parameters.for_each(|_| self.machine.push(Value::NULL));
        Ok(height)
    }

    fn undefined(&self, node: Call<'_>) -> Stop {
        let name = node.callee().name().unwrap_or_default();
        self.error(Problem::UndefinedFunction(name, node.arguments().len()), node.callee())
    }
}

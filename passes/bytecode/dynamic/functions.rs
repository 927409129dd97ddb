//! Defining and finding functions, where they are values that are not declared.

use passlab::languages::{Functions, Problem};
use passlab::prelude::*;
use passlab::vm::{Check, Instruction, Operand, Register, Variable};

use super::super::Compiler;

impl Compiler<'_> {
    /// Where functions are not values, they were entered before the statements ran.
    pub(in super::super) fn define_undeclared(&mut self, node: Function<'_>) -> Option<Operand> {
        let (rule, symbol) = (self.rules.functions, self.symbols.binding(node));
        if !rule.are_values() {
            return None;
        }
        let constant = symbol.filter(|_| rule == Functions::ScopedValues);
        if let Some(symbol) = constant {
            self.exists(symbol);
            self.emit(Instruction::Check(Check::Absent(self.own(symbol).variable)));
        }
        if let Some(later) =
            self.symbols.repeated_parameter(node).filter(|_| self.rules.distinct_parameters)
        {
            return self.fail(Problem::DuplicateParameter(later.name().unwrap_or_default()), later);
        }
        let from = self.closure(node);
        let value = match symbol.map(|it| self.own(it)) {
            Some(place) if constant.is_some() => {
                self.emit(Instruction::Define { variable: place.variable, from });
                self.program.constant(Value::NULL)
            }
            Some(place) => self.put(place, from),
            None => from,
        };
        if let Some(symbol) = symbol {
            self.note_defined(symbol);
        }
        match self.frame.may_defer == Some(node.id()) {
            true => self.frame.deferred.push(node.id()),
            false => self.compile_body(node),
        }
        Some(value)
    }

    pub(in super::super) fn call_undeclared(&mut self, node: Call<'_>) -> Option<Operand> {
        match self.rules.functions {
            Functions::Table => self.call_from_table(node),
            Functions::Cases => self.call_case(node),
            Functions::GlobalValues if node.callee().kind() != Kind::Id => {
                self.fail(Problem::CalleeNotAName, node.callee())
            }
            Functions::GlobalValues => self.call_by_name(node),
            _ => self.call_value(node),
        }
    }

    /// Calls the function that is in the variable of the callee's name.
    pub(super) fn call_by_name(&mut self, node: Call<'_>) -> Option<Operand> {
        let Some(symbol) = self.symbols.binding(node.callee()) else { return self.undefined(node) };
        let (place, to) = (self.find(symbol), self.temporary());
        if let Some(symbol) = place.symbol {
            self.exists(symbol);
        }
        self.emit(Instruction::Load { to, variable: place.variable });
        self.emit(Instruction::Check(Check::Defined(to)));
        self.call_register(node, to)
    }

    pub(super) fn undefined(&mut self, node: Call<'_>) -> Option<Operand> {
        let name = node.callee().name().unwrap_or_default();
        self.fail(Problem::UndefinedFunction(name, node.arguments().len()), node.callee())
    }

    /// In a language where globals have priority, an argument also overwrites the global that has
    /// its parameter's name, if there is one.
    pub(in super::super) fn may_overwrite_globals(&self, function: Function<'_>) -> bool {
        let has_outer =
            |parameter| self.symbols.symbol_of(parameter).is_some_and(|it| it.outer().is_some());
        self.rules.globals_win && function.parameters().any(has_outer)
    }

    pub(in super::super) fn push_over_global(
        &mut self,
        argument: Node<'_>,
        callee: Register,
        parameter: u32,
    ) {
        let (to, global) = (self.temporary(), self.temporary());
        self.emit(Instruction::LocateGlobal { to: global, callee: callee.into(), parameter });
        let from = self.value(argument);
        self.emit(Instruction::Store { variable: Variable::Located(global), from });
        self.copy(argument, from, to);
    }
}

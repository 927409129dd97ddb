//! What each instruction means.
//!
//! As in the interpreter, the language decides what each operator means.

use std::ops::ControlFlow;

use super::machine::Machine;
use super::{Instruction, Label, Operand, Register, RegisterRange};
use crate::analysis::Symbol;
use crate::ast::{BinaryOperator, Kind, Type};
use crate::languages::Problem;
use crate::runtime::{Instance, Stop, Value};

/// What the machine does after an instruction.
pub(super) enum Next {
    /// It goes on to the following one.
    Follow,
    /// It sets a register, and goes on.
    Set(Register, Value),
    Jump(Label),
    /// It goes to this position, in another call.
    Enter(u32),
    Halt,
}

impl Machine<'_> {
    /// Runs one instruction. After an error, `pc` is still at that instruction.
    #[inline(never)]
    pub fn step(&mut self) -> Result<ControlFlow<()>, Stop> {
        self.pc = match self.execute().map_err(|stop| stop.at(self.node()))? {
            Next::Follow => self.pc + 1,
            Next::Set(register, value) => {
                self.set(register, value);
                self.pc + 1
            }
            Next::Jump(label) => self.program.position(label) as usize,
            Next::Enter(position) => position as usize,
            Next::Halt => return Ok(ControlFlow::Break(())),
        };
        Ok(ControlFlow::Continue(()))
    }

    #[inline(always)]
    fn execute(&mut self) -> Result<Next, Stop> {
        use Instruction::*;
        let (language, console) = (self.language, self.cx.console());
        let jump_if = |holds, target| if holds { Next::Jump(target) } else { Next::Follow };
        Ok(match self.program.code[self.pc] {
            Move { to, from } => Next::Set(to, self.get(from).clone()),
            Binary { to, operator, left, right } => {
                Next::Set(to, self.binary(operator, left, right)?)
            }
            Unary { to, operator, operand } => {
                let operand = self.get(operand);
                let blame = |it| Stop::at_operator(it, self.node(), std::slice::from_ref(operand));
                Next::Set(to, language.unary(operator, operand).map_err(blame)?)
            }
            Convert { to, from, name, ref ty } => {
                let (value, ty) = (self.get(from), **ty);
                let name = || self.tree.node(name).name().unwrap_or_default();
                let mismatch = || self.error(Problem::mismatch(name(), ty, value));
                Next::Set(to, language.convert(value, ty).ok_or_else(mismatch)?)
            }
            Read { to } => {
                let ty = self.symbols.symbol_of(self.node()).map_or(Type::Any, Symbol::ty);
                Next::Set(to, language.read(self.name(), ty, console)?)
            }
            Print(value) => language.print_line(self.get(value), console).map(|()| Next::Follow)?,
            PrintResult(value) => {
                let value = value.map(|it| self.get(it)).filter(|it| !it.is_unset());
                language.print_result(value, console).map(|()| Next::Follow)?
            }

            Label(_) => Next::Follow,
            Jump(target) => Next::Jump(target),
            JumpIf { condition, when, parent, target } => {
                jump_if(language.truth(self.get(condition), parent)? == when, target)
            }
            Branch { operator, left, right, when, parent, target } => jump_if(
                language.truth(&self.binary(operator, left, right)?, parent)? == when,
                target,
            ),
            ForBound { to, from } => Next::Set(to, Value::int(language.bound(self.get(from))?)),
            ForNext { to, next, last, target } => jump_if(self.count(to, next, last), target),
            Check(check) => self.check(check)?,
            Fail(ref error) => return Err(error.clone().into()),
            Halt => Next::Halt,

            Load { to, variable } => Next::Set(to, self.load(variable)),
            Store { variable, from } => self.store(variable, self.get(from).clone()),
            Define { variable, from } => {
                self.store(variable, self.get(from).clone().into_constant())
            }
            Create { variable, .. } if self.exists(variable) => Next::Follow,
            Create { variable, from } => self.store(variable, self.get(from).clone()),
            Clear(variable) => self.store(variable, Value::UNSET),
            Locate { to, symbol } => Next::Set(to, Value::int(self.meaning(symbol).index() as i32)),
            LocateGlobal { to, callee, parameter } => {
                Next::Set(to, self.global_of(callee, parameter))
            }

            Call { to, chunk, arguments } => self.call(to, chunk, arguments)?,
            CallValue { to, arguments } => self.call_value(to, arguments)?,
            CallMethod { to, slot, arguments } => self.call_method(to, slot, arguments)?,
            Return(value) => self.leave(self.get(value).clone()),
            Closure { to, chunk, captures } => {
                Next::Set(to, self.program.closure(chunk, self.environment_if(captures)))
            }
            Environment { scope, size, nested } => Next::Set(
                Register(0),
                Value::new_environment(scope, size, self.environment_if(nested)),
            ),
            JumpUnlessCase { argument, target, .. } => {
                jump_if(!self.get(argument.into()).fits_pattern(self.node()), target)
            }
            JumpIfNoCase { to, chunk, arguments, target } => {
                jump_if(!self.find_case(to, chunk, arguments)?, target)
            }
            JumpIfEnoughArguments { callee, count, target } => {
                let builtin = self.get(callee.into()).as_function().filter(|it| it.chunk.is_none());
                let takes = builtin.map(|it| language.evaluated_arguments(it.name()));
                jump_if(takes == Some(count as usize), target)
            }
            Builtin { to, arguments } => {
                Next::Set(to, self.builtin(self.name(), self.values(arguments))?)
            }
            Method { to, arguments } => {
                Next::Set(to, self.method(self.name(), self.values(arguments))?)
            }
            Native { to, ref function, arguments } => {
                Next::Set(to, (function.0.1)(self.values(arguments), console)?)
            }

            List { to, items } => Next::Set(to, Value::list(self.take(items))?),
            Map { to, entries } => Next::Set(to, self.map(entries)?),
            Index { to, collection, index } => {
                Next::Set(to, language.index(self.get(collection), self.get(index))?)
            }
            IndexForUpdate { to, collection, index } => {
                Next::Set(to, language.update(self.get(collection), self.get(index), None)?)
            }
            SetItem { collection, index, from } => {
                let item = Some(self.get(from).clone());
                language
                    .update(self.get(collection), self.get(index), item)
                    .map(|_| Next::Follow)?
            }
            Length { to, of } => Next::Set(to, self.length(self.get(of))?),
            New { to, class } => {
                Next::Set(to, Value::instance(&self.program.classes[class.0 as usize].class))
            }
            Field { to, object, offset } => {
                Next::Set(to, self.with_object(object, |it| it.get(offset as usize))?)
            }
            SetField { object, offset, from } => {
                let value = self.get(from).clone();
                self.with_object(object, |it| it.set(offset as usize, value))
                    .map(|_| Next::Follow)?
            }
        })
    }

    /// The name that the running instruction's node holds.
    pub fn name(&self) -> &str {
        self.node().name().unwrap_or_default()
    }

    #[inline(always)]
    fn binary(
        &self,
        operator: BinaryOperator,
        left: Operand,
        right: Operand,
    ) -> Result<Value, Stop> {
        let (left, right) = (self.get(left), self.get(right));
        let blame = |error| Stop::at_operator(error, self.node(), &[left.clone(), right.clone()]);
        self.language.binary(operator, left, right).map_err(blame)
    }

    /// Starts the next turn of a `for`, if there is one. After the largest int, `next` is null.
    fn count(&mut self, to: Register, next: Register, last: Register) -> bool {
        let (count, last) = (self.get(next.into()).as_int(), self.get(last.into()).as_int());
        let Some(count) = count.filter(|&count| Some(count) <= last) else { return false };
        self.set(next, count.checked_add(1).map_or(Value::NULL, Value::int));
        self.set(to, self.language.counter(count));
        true
    }

    pub fn values(&self, registers: RegisterRange) -> &[Value] {
        &self.stack[self.range(registers)]
    }

    /// Moves the values out of some temporaries.
    fn take(&mut self, registers: RegisterRange) -> Vec<Value> {
        let range = self.range(registers);
        self.stack[range].iter_mut().map(|it| std::mem::replace(it, Value::UNSET)).collect()
    }

    fn map(&self, entries: RegisterRange) -> Result<Value, Stop> {
        let entry = |[key, value]: &[Value; 2]| Ok((self.language.key(key)?, value.clone()));
        let entries = self.values(entries).as_chunks().0.iter().map(entry);
        Ok(Value::map(entries.collect::<Result<Vec<_>, Stop>>()?))
    }

    pub fn builtin(&self, name: &str, arguments: &[Value]) -> Result<Value, Stop> {
        self.language.builtin(name, arguments, self.cx.console(), self.cx.options())
    }

    fn method(&self, name: &str, operands: &[Value]) -> Result<Value, Stop> {
        let (receiver, arguments) = operands.split_first().unwrap_or((&Value::NULL, &[]));
        let result = self.language.method(receiver, name, arguments);
        result.map_err(|error| self.at_focus(error))
    }

    fn length(&self, value: &Value) -> Result<Value, Stop> {
        let name = self.language.primitives().and_then(|it| it.length).unwrap_or_default();
        if self.node().kind() == Kind::BuiltinCall {
            return self.builtin(name, std::slice::from_ref(value));
        }
        let checked = self.language.check_receiver(value, name);
        checked.map_err(|error| self.at_focus(error))?;
        self.method(name, std::slice::from_ref(value))
    }

    fn with_object(
        &self,
        object: Operand,
        access: impl FnOnce(Instance<'_>) -> Option<Value>,
    ) -> Result<Value, Stop> {
        let object = self.get(object);
        let field = object.as_instance().and_then(access);
        field.ok_or_else(|| self.error(Problem::NotAnObject(object.ty())))
    }
}

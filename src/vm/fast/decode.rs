//! Chooses an op for each instruction. `None` leaves the instruction to `step`.

use super::arithmetic::reciprocal;
use super::fuse::fuse;
use super::{Either, Entry, FastLoop, Op, Source, WINDOW};
use crate::analysis::SymbolId;
use crate::ast::{BinaryOperator, BinaryOperator::*, Call, Ty, UnaryOperator};
use crate::languages::{Conversion, Numbers, Primitives};
use crate::runtime::Value;
use crate::vm::machine::Machine;
use crate::vm::program::Chunk;
use crate::vm::{Check, Instruction, Operand, Register, Variable};

struct Decoder<'a> {
    machine: &'a Machine<'a>,
    primitives: Primitives,
    /// Whether the language has made any promises.
    has_primitives: bool,
    entries: &'a [Entry],
}

/// An operand of an operator.
#[derive(Clone, Copy)]
enum Side {
    R(u8),
    K(u64),
}

use Side::{K, R};

impl FastLoop {
    pub fn new(machine: &Machine<'_>) -> FastLoop {
        let (program, declared) = (machine.program, machine.language.primitives());
        let primitives = declared.unwrap_or(Primitives::new(Numbers::CheckedInts, &[]));
        let entry = |chunk: &Chunk| Entry {
            start: chunk.code.start,
            parameters: (chunk.registers as usize <= WINDOW).then_some(chunk.parameters as u8),
        };
        let entries = Vec::from_iter(program.chunks.iter().map(entry));
        let decoder =
            Decoder { machine, primitives, has_primitives: declared.is_some(), entries: &entries };
        let mut ops = vec![Op::Step; program.code.len()];
        for chunk in &program.chunks {
            let positions = chunk.code.start as usize..chunk.code.end as usize;
            for (op, position) in ops[positions.clone()].iter_mut().zip(positions) {
                *op = decoder.op(position, chunk).unwrap_or(Op::Step);
            }
        }
        fuse(&mut ops, program, primitives.numbers);
        FastLoop {
            ops,
            entries,
            numbers: primitives.numbers,
            tolerance: primitives.tolerance,
            bools_are_ints: primitives.bools_are_ints,
            strings: primitives.strings,
            nulls: primitives.nulls,
            marks_counts: declared.is_some() && machine.language.counter(0).is_count(),
        }
    }
}

fn byte(register: Register) -> Option<u8> {
    register.0.try_into().ok()
}

fn register(operand: Operand) -> Option<u8> {
    if let Operand::Register(it) = operand { byte(it) } else { None }
}

fn source(operand: Operand) -> Option<Source> {
    Some(Source(match operand {
        Operand::Register(it) => byte(it)?.into(),
        Operand::Constant(it) => it.0.checked_add(WINDOW as u32)?,
    }))
}

impl Decoder<'_> {
    fn op(&self, position: usize, chunk: &Chunk) -> Option<Op> {
        use Instruction as I;
        let (program, lists) = (self.machine.program, self.primitives.lists);
        let (place, charge) = (|label| program.position(label), || self.machine.charge(position));
        Some(match program.code[position] {
            I::Move { to, from } => self.copy(byte(to)?, from)?,
            I::Binary { to, operator, left, right } => {
                self.binary(byte(to)?, operator, left, right)?
            }
            I::Unary { to, operator, operand } if self.primitives.unary.contains(&operator) => {
                match (byte(to)?, operator, self.side(operand)?) {
                    (to, UnaryOperator::Not, R(operand)) => Op::Not { to, operand },
                    (to, UnaryOperator::Negate, R(operand)) => Op::Negate { to, operand },
                    (to, UnaryOperator::Negate, K(_)) => {
                        let result =
                            self.machine.language.unary(operator, self.machine.get(operand));
                        Op::Number { to, k: self.bits(&result.ok()?)? }
                    }
                    _ => return None,
                }
            }

            I::Convert { to, from, ref ty, .. }
                if self.primitives.conversion == Conversion::Exact =>
            {
                let is_int = [Ty::BOOL, Ty::INT].iter().position(|&it| it == **ty)? == 1;
                Op::Convert { to: byte(to)?, from: register(from)?, is_int }
            }

            I::Jump(target) => Op::Jump { target: place(target) },
            I::JumpIf { condition, when, target, .. } if self.has_primitives => match condition {
                Operand::Register(it) => {
                    Op::If { condition: byte(it)?, when, target: place(target) }
                }
                Operand::Constant(_) => {
                    let value = self.machine.get(condition);
                    let int = value.as_int().filter(|_| self.primitives.bools_are_ints);
                    let jumps = value.as_bool().or(int.map(|it| it != 0))? == when;
                    Op::Jump { target: if jumps { place(target) } else { position as u32 + 1 } }
                }
            },
            I::Branch { operator: operator @ (EQ | NE), left, right, when, target, .. }
                if self.side(right).is_none() && self.primitives.binary.contains(&operator) =>
            {
                Op::IfSame {
                    left: register(left)?,
                    when: when == (operator == EQ),
                    target: place(target),
                    right: source(right)?,
                }
            }
            I::Branch { operator, left, right, when, target, .. } => {
                self.branch(operator, self.side(left)?, self.side(right)?, when, place(target))?
            }
            I::JumpUnlessCase { argument, pattern, target } => {
                let pattern = self.machine.get(pattern).as_int()?;
                Op::UnlessCase { argument: byte(argument)?, pattern, target: place(target) }
            }
            I::ForBound { to, from }
                if self.has_primitives
                    && self.machine.language.bound(&self.machine.language.counter(0)).is_ok() =>
            {
                Op::Bound { to: byte(to)?, from: source(from)? }
            }
            I::ForNext { to, next, last, target } if self.has_primitives => Op::Count {
                to: byte(to)?,
                next: byte(next)?,
                last: byte(last)?,
                target: place(target),
            },
            I::Check(check) => self.check(check, position)?,

            I::Load { to, variable } => match (byte(to)?, variable) {
                (to, Variable::Register(from)) => Op::Load { to, from: byte(from)? },
                (to, Variable::Global(index)) => Op::LoadGlobal { to, index },
                (to, Variable::Captured(scope, index)) => Op::LoadCaptured { to, scope, index },
                (to, Variable::Named(symbol)) => Op::LoadEither { to, name: self.either(symbol)? },
                _ => return None,
            },
            I::Store { variable, from } => match variable {
                Variable::Global(index) => Op::StoreGlobal { index, from: source(from)? },
                Variable::Captured(scope, index) => {
                    Op::StoreCaptured { scope, index, from: source(from)? }
                }
                Variable::Named(it) => {
                    Op::StoreEither { from: register(from)?, name: self.either(it)? }
                }
                _ => return None,
            },
            I::Create { variable: Variable::Register(it), from } => {
                Op::Create { register: byte(it)?, from: source(from)? }
            }
            I::Create { variable: Variable::Global(index), .. } => Op::HasGlobal { index },
            I::Create { variable: Variable::Named(it), .. } => {
                Op::HasGlobal { index: self.either(it)?.global }
            }
            I::Clear(Variable::Register(it)) => Op::Clear { register: byte(it)? },

            I::Call { to, chunk, arguments } => {
                let Entry { start, parameters } = self.entries[chunk.0 as usize];
                (u32::from(parameters?) <= arguments.count).then_some(())?;
                Op::Call {
                    to: byte(to)?,
                    callee: byte(arguments.callee())?,
                    start,
                    charge: charge(),
                }
            }
            I::CallValue { to, arguments } => {
                let (callee, given) = (byte(arguments.callee())?, arguments.count.try_into().ok()?);
                Op::CallValue { to: byte(to)?, callee, given, charge: charge() }
            }
            I::CallMethod { to, slot, arguments } => {
                let (callee, given) =
                    (byte(arguments.first)?.checked_sub(1)?, arguments.count.try_into().ok()?);
                Op::CallMethod { to: byte(to)?, callee, given, slot, charge: charge() }
            }
            I::Return(from) if chunk.registers as usize <= WINDOW => {
                Op::Return { from: source(from)?, groups: chunk.registers.div_ceil(4) as u8 }
            }
            I::Closure { to, chunk, captures } => Op::Closure { to: byte(to)?, captures, chunk },
            I::Environment { scope, size, nested } => Op::Environment { nested, scope, size },

            I::Index { to, collection, index } | I::IndexForUpdate { to, collection, index }
                if lists =>
            {
                Op::Index { to: byte(to)?, list: register(collection)?, index: source(index)? }
            }
            I::SetItem { collection, index, from } if lists => Op::SetItem {
                list: register(collection)?,
                index: source(index)?,
                from: source(from)?,
            },
            I::Length { to, of } => Op::Length { to: byte(to)?, list: register(of)? },
            I::New { to, class } => Op::New { to: byte(to)?, class: class.0 },
            I::Field { to, object, offset } => {
                Op::Field { to: byte(to)?, object: register(object)?, offset }
            }
            I::SetField { object, offset, from } => {
                Op::SetField { object: register(object)?, offset, from: source(from)? }
            }
            _ => return None,
        })
    }

    fn copy(&self, to: u8, from: Operand) -> Option<Op> {
        Some(match (self.side(from), from) {
            (Some(R(from)), _) => Op::Move { to, from },
            (Some(K(k)), _) => Op::Number { to, k },
            (None, Operand::Constant(constant)) => Op::Constant { to, index: constant.0 },
            (None, Operand::Register(_)) => return None,
        })
    }

    fn binary(&self, to: u8, operator: BinaryOperator, a: Operand, b: Operand) -> Option<Op> {
        self.primitives.binary.contains(&operator).then_some(())?;
        if matches!(operator, LT | LE | GT | GE | EQ | NE) {
            return Some(Op::Compare { to, operator, left: source(a)?, right: source(b)? });
        } else if operator == Add && self.side(a).and(self.side(b)).is_none() {
            return Some(Op::Join { to, left: source(a)?, right: source(b)? });
        }
        let divisor = |k: u64| {
            Some(k as i32).filter(|&it| it > 0 && self.primitives.numbers != Numbers::Floats)
        };
        Some(match (operator, self.side(a)?, self.side(b)?) {
            (_, K(_), K(_)) => {
                let result = self.machine.language.binary(
                    operator,
                    self.machine.get(a),
                    self.machine.get(b),
                );
                Op::Number { to, k: self.bits(&result.ok()?)? }
            }
            (And | Or, R(left), R(right)) => Op::Logic { to, is_or: operator == Or, left, right },
            (Add, R(left), R(right)) => Op::Add { to, left, right },
            (Subtract, R(left), R(right)) => Op::Subtract { to, left, right },
            (Mul, R(left), R(right)) => Op::Multiply { to, left, right },
            (Div, R(left), R(right)) => Op::Divide { to, left, right },
            (Mod, R(left), R(right)) => Op::Remainder { to, left, right },
            (Add, R(left), K(k)) | (Add, K(k), R(left)) => Op::AddK { to, left, k },
            (Mul, R(left), K(k)) | (Mul, K(k), R(left)) => Op::MultiplyK { to, left, k },
            (Subtract, R(left), K(k)) => Op::SubtractK { to, left, k },
            (Subtract, K(k), R(right)) => Op::SubtractFromK { to, right, k },
            (Div, K(k), R(right)) => Op::DivideIntoK { to, right, k },
            (Div, R(left), K(k)) => match divisor(k) {
                Some(divisor) => Op::DivideInt { to, left, reciprocal: reciprocal(divisor) },
                None => Op::DivideK { to, left, k },
            },
            (Mod, R(left), K(k)) => match divisor(k) {
                Some(divisor) => {
                    Op::RemainderInt { to, left, divisor, reciprocal: reciprocal(divisor) }
                }
                None => Op::RemainderK { to, left, k },
            },
            _ => return None,
        })
    }

    fn branch(
        &self,
        operator: BinaryOperator,
        a: Side,
        b: Side,
        when: bool,
        target: u32,
    ) -> Option<Op> {
        self.primitives.binary.contains(&operator).then_some(())?;
        let when = when != (operator == NE);
        Some(match (operator, a, b) {
            (LT, R(left), R(right)) | (GT, R(right), R(left)) => {
                Op::IfLess { left, right, when, target }
            }
            (LE, R(left), R(right)) | (GE, R(right), R(left)) => {
                Op::IfAtMost { left, right, when, target }
            }
            (EQ | NE, R(left), R(right)) => Op::IfEqual { left, right, when, target },
            (LT, R(left), K(k)) | (GT, K(k), R(left)) => Op::IfLessK { left, when, target, k },
            (LE, R(left), K(k)) | (GE, K(k), R(left)) => Op::IfAtMostK { left, when, target, k },
            (GT, R(left), K(k)) | (LT, K(k), R(left)) => Op::IfGreaterK { left, when, target, k },
            (GE, R(left), K(k)) | (LE, K(k), R(left)) => Op::IfAtLeastK { left, when, target, k },
            (EQ | NE, R(left), K(k)) | (EQ | NE, K(k), R(left)) => {
                Op::IfEqualK { left, when, target, k }
            }
            (And | Or, R(left), R(right)) => {
                Op::IfLogic { is_or: operator == Or, left, right, when, target }
            }
            _ => return None,
        })
    }

    fn check(&self, check: Check, position: usize) -> Option<Op> {
        Some(match check {
            Check::Exists(it) => Op::HasValue { register: byte(it)? },
            Check::NotVoid(it) | Check::Storable(it, _) => Op::HasValue { register: register(it)? },
            Check::Indexable(it) if self.primitives.lists => Op::IsList { register: register(it)? },
            Check::Callable(it) | Check::Defined(it) => {
                let given = Call::of(self.machine.origin(position))?.arguments().len();
                Op::IsCallable { register: byte(it)?, given: given.try_into().ok()? }
            }
            _ => return None,
        })
    }

    /// A name whose only meanings are its own register and one global.
    fn either(&self, symbol: SymbolId) -> Option<Either> {
        let (symbols, program) = (self.machine.symbols, self.machine.program);
        let outer = symbols[symbol].outer().filter(|&it| symbols[it].outer().is_none())?;
        let (Variable::Register(own), Variable::Global(global)) =
            (program.home(symbol), program.home(outer))
        else {
            return None;
        };
        Some(Either { global, register: byte(own)?, global_wins: symbols[symbol].gives_way() })
    }

    fn side(&self, operand: Operand) -> Option<Side> {
        match operand {
            Operand::Register(it) => byte(it).map(R),
            Operand::Constant(_) => self.bits(self.machine.get(operand)).map(K),
        }
    }

    fn bits(&self, value: &Value) -> Option<u64> {
        match self.primitives.numbers {
            Numbers::Floats => value.as_number().filter(|_| !value.is_count()).map(f64::to_bits),
            _ => value.as_int().map(|it| it as u64),
        }
    }
}

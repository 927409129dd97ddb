//! The loop itself.

use super::arithmetic::{Arithmetic, quotient};
use super::{Either, FastLoop, Op, Source, WINDOW};
use crate::ast::BinaryOperator;
use crate::runtime::{Value, limits};
use crate::vm::machine::{Frame, Machine};

type Window = [Value; WINDOW];

/// Overwrites a register. Most hold a number, which needs no dropping.
#[inline(always)]
fn set(register: &mut Value, value: Value) {
    if register.is_object() {
        replace_object(register, value);
    } else {
        std::mem::forget(std::mem::replace(register, value));
    }
}

#[cold]
#[inline(never)]
fn replace_object(register: &mut Value, value: Value) {
    *register = value;
}

/// Takes a call's result, and empties its registers, so that they keep nothing alive.
#[inline(never)]
fn take_result(r: &mut Window, groups: u8, Source(from): Source, constants: &[Value]) -> Value {
    let result = match r.get_mut(from as usize) {
        Some(register) => std::mem::replace(register, Value::UNSET),
        None => constants[from as usize - WINDOW].clone(),
    };
    for group in r.as_chunks_mut::<4>().0.iter_mut().take(groups.into()) {
        group.iter_mut().filter(|it| it.is_object()).for_each(|it| *it = Value::UNSET);
    }
    result
}

/// A variable's value, as a program sees it.
#[inline(always)]
fn loaded(stored: &Value) -> Value {
    stored.as_constant().unwrap_or(stored).clone()
}

#[inline(always)]
fn either<'v>(name: Either, globals: &'v mut [Value], r: &'v mut Window) -> Option<&'v mut Value> {
    let (global, own) = (globals.get_mut(name.global as usize)?, &mut r[name.register as usize]);
    Some(if !global.is_unset() && (name.global_wins || own.is_unset()) { global } else { own })
}

impl FastLoop {
    #[inline(always)]
    fn truth(&self, value: &Value) -> Option<bool> {
        value.as_bool().or_else(|| value.as_int().filter(|_| self.bools_are_ints).map(|it| it != 0))
    }

    #[inline(always)]
    fn truth_value(&self, truth: bool) -> Value {
        if self.bools_are_ints { Value::int(truth.into()) } else { Value::bool(truth) }
    }

    #[inline(always)]
    fn equal<A: Arithmetic>(&self, a: &Value, b: &Value) -> Option<bool> {
        match A::of(a).zip(A::of(b)) {
            Some((a, b)) => Some(A::equal(a, b, self.tolerance)),
            None => self.same(a, b),
        }
    }

    #[inline(never)]
    pub(super) fn dispatch<A: Arithmetic>(&self, machine: &mut Machine<'_>) {
        let (ops, mut pc) = (self.ops.as_slice(), machine.pc);
        // Each turn of the outer loop sees the registers of one call. `break 'call` goes to `step`.
        'call: while let Some((globals, rest)) = machine.stack.split_at_mut_checked(machine.base)
            && let Some(r) = rest.first_chunk_mut::<WINDOW>()
        {
            macro_rules! need {
                ($option:expr) => {
                    match $option {
                        Some(it) => it,
                        None => {
                            std::hint::cold_path();
                            break 'call;
                        }
                    }
                };
            }
            macro_rules! r {
                ($register:expr) => {
                    r[usize::from($register)]
                };
            }
            macro_rules! number {
                ($register:expr) => {
                    need!(A::of(&r!($register)))
                };
            }
            macro_rules! source {
                ($source:expr) => {
                    match $source {
                        Source(index) if (index as usize) < WINDOW => &r[index as usize],
                        Source(index) => {
                            need!(machine.program.constants.get(index as usize - WINDOW))
                        }
                    }
                };
            }
            macro_rules! put {
                ($to:expr, $value:expr) => {{
                    let value = $value;
                    set(&mut r!($to), value);
                }};
            }
            // As `put`, where the register may well hold an object.
            macro_rules! copy {
                ($to:expr, $value:expr) => {{
                    let value = $value;
                    drop(std::mem::replace(&mut r!($to), value));
                }};
            }
            macro_rules! item {
                ($list:expr, $index:expr) => {
                    (need!($list.as_list()), need!(A::position(need!(A::of(source!($index))))))
                };
            }
            // The op gives a result, and so may skip the check that follows it.
            macro_rules! give {
                ($to:expr, $value:expr) => {{
                    let value = $value;
                    if !value.is_void() && matches!(ops.get(pc + 1), Some(Op::HasResult { .. })) {
                        std::hint::black_box(());
                        pc += 1;
                    }
                    drop(std::mem::replace($to, value));
                }};
            }
            macro_rules! add_if {
                ($counter:expr, $step:expr, $test:tt $limit:expr, $target:expr) => {{
                    let (sum, limit) = (need!(A::add(number!($counter), A::from_small($step))), $limit);
                    put!($counter, A::value(sum));
                    jump_if!(sum $test limit, $target);
                    pc += 1;
                }};
            }
            macro_rules! compute {
                ($to:expr, $result:expr) => {
                    put!($to, A::value(need!($result)))
                };
            }
            macro_rules! jump_if {
                ($condition:expr, $target:expr) => {
                    if $condition {
                        // This keeps it a branch, which the processor predicts, and no conditional
                        // move.
                        std::hint::black_box(());
                        pc = $target as usize;
                        continue;
                    }
                };
            }
            macro_rules! call {
                ($to:expr, $callee:expr, $start:expr, $charge:expr) => {{
                    let (start, base) = ($start, machine.base as u32);
                    let stack_bytes = u64::from(machine.stack_bytes) + u64::from($charge);
                    need!((stack_bytes <= limits::STACK_BYTES as u64).then_some(()));
                    need!((usize::from($callee) + WINDOW <= rest.len()).then_some(()));
                    let frame = need!(machine.frames.get_mut(machine.depth));
                    let stack_bytes =
                        std::mem::replace(&mut machine.stack_bytes, stack_bytes as u32);
                    *frame = Frame {
                        resume: pc as u32 + 1,
                        base,
                        result: base + u32::from($to),
                        stack_bytes,
                    };
                    machine.depth += 1;
                    machine.base += usize::from($callee);
                    pc = start as usize;
                    continue 'call;
                }};
            }
            macro_rules! call_next {
                () => {{
                    pc += 1;
                    let Some(&Op::Call { to, callee, start, charge }) = ops.get(pc) else {
                        continue;
                    };
                    call!(to, callee, start, charge)
                }};
            }
            macro_rules! start_of {
                ($chunk:expr, $given:expr) => {
                    need!(
                        self.entries
                            .get($chunk as usize)
                            .filter(|it| it.parameters == Some($given))
                    )
                    .start
                };
            }

            loop {
                let k = A::from_bits;
                match *need!(ops.get(pc)) {
                    Op::Step => break 'call,
                    Op::Move { to, from } => copy!(to, r!(from).clone()),
                    Op::MoveTwo { to, from, next_to, next_from } => {
                        copy!(to, r!(from).clone());
                        copy!(next_to, r!(next_from).clone());
                        pc += 1;
                    }
                    Op::Number { to, k: bits } => put!(to, A::value(k(bits))),
                    Op::Constant { to, index } => {
                        copy!(to, need!(machine.program.constants.get(index as usize)).clone())
                    }
                    Op::Convert { to, from, is_int } => match is_int {
                        true => put!(to, Value::int(need!(r!(from).as_int()))),
                        false => put!(to, Value::bool(need!(r!(from).as_bool()))),
                    },

                    Op::Add { to, left, right } => match A::of(&r!(left)) {
                        Some(a) => compute!(to, A::add(a, number!(right))),
                        None => {
                            std::hint::cold_path();
                            let sources = [left, right].map(|it| Source(it.into()));
                            need!(self.join(r, &machine.program.constants, to, sources))
                        }
                    },
                    Op::Join { to, left, right } => {
                        need!(self.join(r, &machine.program.constants, to, [left, right]))
                    }
                    Op::MultiplyAdd { to, left, right, addend, product } => {
                        let term = need!(A::multiply(number!(left), number!(right)));
                        let sum = need!(A::add(number!(addend), term));
                        put!(product, A::value(term));
                        put!(to, A::value(sum));
                        pc += 1;
                    }
                    Op::Subtract { to, left, right } => {
                        compute!(to, A::subtract(number!(left), number!(right)))
                    }
                    Op::Multiply { to, left, right } => {
                        compute!(to, A::multiply(number!(left), number!(right)))
                    }
                    Op::Divide { to, left, right } => {
                        compute!(to, A::divide(number!(left), number!(right)))
                    }
                    Op::Remainder { to, left, right } => {
                        compute!(to, A::remainder(number!(left), number!(right)))
                    }
                    Op::AddK { to, left, k: b } => compute!(to, A::add(number!(left), k(b))),
                    Op::SubtractK { to, left, k: b } => {
                        compute!(to, A::subtract(number!(left), k(b)))
                    }
                    Op::MultiplyK { to, left, k: b } => {
                        compute!(to, A::multiply(number!(left), k(b)))
                    }
                    Op::DivideK { to, left, k: b } => compute!(to, A::divide(number!(left), k(b))),
                    Op::RemainderK { to, left, k: b } => {
                        compute!(to, A::remainder(number!(left), k(b)))
                    }
                    Op::SubtractFromK { to, right, k: a } => {
                        compute!(to, A::subtract(k(a), number!(right)))
                    }
                    Op::DivideIntoK { to, right, k: a } => {
                        compute!(to, A::divide(k(a), number!(right)))
                    }
                    Op::DivideInt { to, left, reciprocal } => {
                        put!(to, Value::int(quotient(need!(r!(left).as_int()), reciprocal)))
                    }
                    Op::RemainderInt { to, left, divisor, reciprocal } => {
                        let a = need!(r!(left).as_int());
                        put!(to, Value::int(a - quotient(a, reciprocal) * divisor))
                    }
                    Op::Negate { to, operand } => compute!(to, A::negate(number!(operand))),
                    Op::Not { to, operand } => {
                        put!(to, self.truth_value(!need!(self.truth(&r!(operand)))))
                    }
                    Op::Compare { to, operator, left, right } => {
                        let (a, b) = (source!(left), source!(right));
                        let truth = match operator {
                            BinaryOperator::LT => need!(A::of(a)) < need!(A::of(b)),
                            BinaryOperator::LE => need!(A::of(a)) <= need!(A::of(b)),
                            BinaryOperator::GT => need!(A::of(a)) > need!(A::of(b)),
                            BinaryOperator::GE => need!(A::of(a)) >= need!(A::of(b)),
                            _ => need!(self.equal::<A>(a, b)) == (operator == BinaryOperator::EQ),
                        };
                        put!(to, self.truth_value(truth))
                    }
                    Op::Logic { to, is_or, left, right } => {
                        let (a, _) = (need!(self.truth(&r!(left))), need!(self.truth(&r!(right))));
                        put!(to, r!(if a == is_or { left } else { right }).clone())
                    }

                    Op::Jump { target } => jump_if!(true, target),
                    Op::If { condition, when, target } => {
                        jump_if!(need!(self.truth(&r!(condition))) == when, target)
                    }
                    Op::IfLogic { is_or, left, right, when, target } => {
                        let (a, b) = (need!(self.truth(&r!(left))), need!(self.truth(&r!(right))));
                        jump_if!(if is_or { a | b } else { a & b } == when, target)
                    }
                    Op::IfLess { left, right, when, target } => {
                        jump_if!((number!(left) < number!(right)) == when, target)
                    }
                    Op::IfAtMost { left, right, when, target } => {
                        jump_if!((number!(left) <= number!(right)) == when, target)
                    }
                    Op::IfEqual { left, right, when, target } => {
                        jump_if!(need!(self.equal::<A>(&r!(left), &r!(right))) == when, target)
                    }
                    Op::IfLessK { left, when, target, k: b } => {
                        jump_if!((number!(left) < k(b)) == when, target)
                    }
                    Op::IfAtMostK { left, when, target, k: b } => {
                        jump_if!((number!(left) <= k(b)) == when, target)
                    }
                    Op::IfGreaterK { left, when, target, k: b } => {
                        jump_if!((number!(left) > k(b)) == when, target)
                    }
                    Op::IfAtLeastK { left, when, target, k: b } => {
                        jump_if!((number!(left) >= k(b)) == when, target)
                    }
                    Op::IfEqualK { left, when, target, k: b } => {
                        jump_if!(A::equal(number!(left), k(b), self.tolerance) == when, target)
                    }
                    Op::IfSame { left, when, target, right } => {
                        jump_if!(need!(self.same(&r!(left), source!(right))) == when, target)
                    }
                    Op::AddIfLess { counter, step, limit, target } => {
                        add_if!(counter, step, < number!(limit), target)
                    }
                    Op::AddIfAtMost { counter, step, limit, target } => {
                        add_if!(counter, step, <= number!(limit), target)
                    }
                    Op::AddIfLessK { counter, step, target, k: b } => {
                        add_if!(counter, step, < k(b), target)
                    }
                    Op::AddIfAtMostK { counter, step, target, k: b } => {
                        add_if!(counter, step, <= k(b), target)
                    }
                    Op::Bound { to, from } => {
                        let whole = need!(A::position(need!(A::of(source!(from)))));
                        put!(to, Value::int(need!(i32::try_from(whole).ok())))
                    }
                    Op::UnlessCase { argument, pattern, target } => {
                        jump_if!(r!(argument).as_int() != Some(pattern), target)
                    }
                    Op::Count { to, next, last, target } => {
                        let (count, last) = (need!(r!(next).as_int()), need!(r!(last).as_int()));
                        if count <= last {
                            put!(next, Value::int(need!(count.checked_add(1))));
                            put!(to, A::count(count, self.marks_counts));
                            jump_if!(true, target);
                        }
                    }

                    Op::HasValue { register } | Op::HasResult { register } => {
                        need!((!r!(register).is_void() && !r!(register).is_unset()).then_some(()))
                    }
                    Op::IsList { register } => need!(r!(register).as_list().map(drop)),
                    Op::IsCallable { register, given } => {
                        let _ = start_of!(
                            need!(r!(register).as_function().and_then(|it| it.chunk)),
                            given
                        );
                    }
                    Op::HasGlobal { index } => {
                        need!(globals.get(index as usize).filter(|it| !it.is_unset()).map(drop))
                    }
                    Op::Clear { register } => put!(register, Value::UNSET),
                    Op::Create { register, from } => {
                        if r!(register).is_unset() {
                            put!(register, source!(from).clone());
                        }
                    }
                    Op::Load { to, from } => copy!(to, loaded(&r!(from))),
                    Op::LoadGlobal { to, index } => {
                        copy!(to, loaded(need!(globals.get(index as usize))))
                    }
                    Op::StoreGlobal { index, from } => {
                        let global = need!(globals.get_mut(index as usize));
                        set(global, source!(from).clone());
                    }
                    Op::LoadCaptured { to, scope, index } => {
                        copy!(
                            to,
                            need!(r[0].captured(scope).and_then(|it| it.inspect(index, loaded)))
                        )
                    }
                    Op::StoreCaptured { scope, index, from } => {
                        need!(r[0].captured(scope)).set(index, Some(source!(from).clone()))
                    }
                    Op::StoreAndKeep { from, scope, index } => {
                        need!(r[0].captured(scope)).set(index, Some(r!(from).clone()));
                        pc += 1;
                    }
                    Op::LoadEither { to, name } => {
                        put!(to, loaded(need!(either(name, globals, r))))
                    }
                    Op::StoreEither { from, name } => {
                        let value = r!(from).clone();
                        set(need!(either(name, globals, r)), value);
                    }

                    Op::Call { to, callee, start, charge } => call!(to, callee, start, charge),
                    Op::CallValue { to, callee, given, charge } => {
                        let chunk = need!(r!(callee).as_function().and_then(|it| it.chunk));
                        call!(to, callee, start_of!(chunk, given), charge)
                    }
                    Op::CallMethod { to, callee, given, slot, charge } => {
                        let method =
                            need!(machine.program.method(&r!(callee.wrapping_add(1)), slot));
                        call!(to, callee, start_of!(method.0, given), charge)
                    }
                    Op::MoveAndCall { to, from } => {
                        copy!(to, r!(from).clone());
                        call_next!()
                    }
                    Op::SubtractAndCall { to, left, k: b } => {
                        compute!(to, A::subtract(number!(left), k(b)));
                        call_next!()
                    }
                    Op::MoveAndCallValue { to, from } => {
                        copy!(to, r!(from).clone());
                        pc += 1;
                        let Some(&Op::CallValue { to, callee, given, charge }) = ops.get(pc) else {
                            continue;
                        };
                        let chunk = need!(r!(callee).as_function().and_then(|it| it.chunk));
                        call!(to, callee, start_of!(chunk, given), charge)
                    }
                    Op::Return { from, groups } => {
                        let depth = machine.depth.wrapping_sub(1);
                        need!(machine.frames.get(depth));
                        let has_objects = |group: &[Value; 4]| group.iter().any(Value::is_object);
                        let result =
                            match r.as_chunks().0.iter().take(groups.into()).any(has_objects) {
                                true => take_result(r, groups, from, &machine.program.constants),
                                false => source!(from).clone(),
                            };
                        let frame = machine.frames[depth];
                        (machine.depth, machine.stack_bytes) = (depth, frame.stack_bytes);
                        (machine.base, pc) = (frame.base as usize, frame.resume as usize - 1);
                        give!(&mut machine.stack[frame.result as usize], result);
                        pc += 1;
                        continue 'call;
                    }
                    Op::Closure { to, captures, chunk } => {
                        put!(
                            to,
                            machine
                                .program
                                .closure(chunk, if captures { &r[0] } else { &Value::NULL })
                        )
                    }
                    Op::Environment { nested, scope, size } => {
                        put!(
                            0_u8,
                            Value::new_environment(
                                scope,
                                size,
                                if nested { &r[0] } else { &Value::NULL }
                            )
                        )
                    }

                    Op::Index { to, list, index } => {
                        let (list, position) = item!(r!(list), index);
                        give!(&mut r!(to), need!(list.get(position)))
                    }
                    Op::IndexTwice { to, list, first, second } => {
                        let ((outer, row), column) = (
                            item!(r!(list), first),
                            need!(A::position(need!(A::of(source!(second))))),
                        );
                        let value = need!(outer.get_inside(row, column));
                        pc += 1;
                        give!(&mut r!(to), value)
                    }
                    Op::SetItem { list, index, from } => {
                        let (list, position) = item!(r!(list), index);
                        drop(need!(list.replace(position, source!(from).clone())));
                    }
                    Op::Length { to, list } => {
                        put!(
                            to,
                            A::count(need!(r!(list).as_list()).len() as i32, self.marks_counts)
                        )
                    }
                    Op::New { to, class } => copy!(
                        to,
                        Value::instance(&need!(machine.program.classes.get(class as usize)).class)
                    ),
                    Op::Field { to, object, offset } => {
                        copy!(
                            to,
                            need!(r!(object).as_instance().and_then(|it| it.get(offset as usize)))
                        )
                    }
                    Op::SetField { object, offset, from } => {
                        let object = need!(r!(object).as_instance());
                        drop(need!(object.set(offset as usize, source!(from).clone())));
                    }
                }
                pc += 1;
            }
        }
        machine.pc = pc;
    }
}

//! Superinstructions: one op does the work of two that often come together.
//!
//! The second op stays where it is. So a jump may land on it, and `step` may do the first alone.

use super::{Op, Source};
use crate::languages::Numbers;
use crate::vm::{Instruction, Program};

/// Works backwards, so that an op sees what the next one has become.
pub(super) fn fuse(ops: &mut [Op], program: &Program, numbers: Numbers) {
    for position in (0..ops.len()).rev() {
        let next = ops.get(position + 1).copied().unwrap_or(Op::Step);
        ops[position] = match ops[position] {
            Op::Jump { target } => match ops.get(target as usize) {
                Some(&op @ (Op::Return { .. } | Op::Jump { .. })) => op,
                _ => continue,
            },
            Op::HasValue { register }
                if position > 0 && sets(&program.code[position - 1], register) =>
            {
                Op::HasResult { register }
            }
            first => pair(first, next, numbers).unwrap_or(first),
        };
    }
}

fn sets(instruction: &Instruction, register: u8) -> bool {
    use Instruction::{Call, CallMethod, CallValue, Index};
    matches!(instruction, Call { to, .. } | CallValue { to, .. } | CallMethod { to, .. } | Index { to, .. }
        if to.0 == u32::from(register))
}

fn pair(first: Op, next: Op, numbers: Numbers) -> Option<Op> {
    Some(match (first, next) {
        (Op::Move { to, from }, Op::Call { .. }) => Op::MoveAndCall { to, from },
        (Op::Move { to, from }, Op::CallValue { .. }) => Op::MoveAndCallValue { to, from },
        (Op::SubtractK { to, left, k }, Op::Call { .. }) => Op::SubtractAndCall { to, left, k },
        (
            Op::StoreCaptured { scope, index, from },
            Op::LoadCaptured { to, scope: outer, index: place },
        ) if (scope, index, from.0) == (outer, place, u32::from(to)) => {
            Op::StoreAndKeep { from: to, scope, index }
        }
        (Op::Move { to, from }, Op::Return { from: Source(result), groups })
            if result == u32::from(to) =>
        {
            Op::Return { from: Source(from.into()), groups }
        }
        (
            Op::Move { to, from },
            Op::Move { to: next_to, from: next_from }
            | Op::MoveTwo { to: next_to, from: next_from, .. },
        ) => Op::MoveTwo { to, from, next_to, next_from },
        (
            Op::Index { to, list, index: first },
            Op::Index { to: again, list: inner, index: second },
        ) if [again, inner] == [to; 2] && second.0 != u32::from(to) => {
            Op::IndexTwice { to, list, first, second }
        }
        (Op::Multiply { to: product, left, right }, Op::Add { to, left: a, right: b })
            if (a == product) != (b == product) =>
        {
            Op::MultiplyAdd { to, left, right, addend: if a == product { b } else { a }, product }
        }
        (Op::AddK { to: counter, left, k }, _) if counter == left => {
            let step = small(k, numbers)?;
            match next {
                Op::IfLess { left, right: limit, when: true, target }
                    if left == counter && limit != counter =>
                {
                    Op::AddIfLess { counter, step, limit, target }
                }
                Op::IfAtMost { left, right: limit, when: true, target }
                    if left == counter && limit != counter =>
                {
                    Op::AddIfAtMost { counter, step, limit, target }
                }
                Op::IfLessK { left, when: true, target, k } if left == counter => {
                    Op::AddIfLessK { counter, step, target, k }
                }
                Op::IfAtMostK { left, when: true, target, k } if left == counter => {
                    Op::AddIfAtMostK { counter, step, target, k }
                }
                _ => return None,
            }
        }
        _ => return None,
    })
}

/// A constant as one byte, if that loses nothing.
fn small(bits: u64, numbers: Numbers) -> Option<i8> {
    match numbers {
        Numbers::Floats => {
            Some(f64::from_bits(bits) as i8).filter(|&it| f64::from(it).to_bits() == bits)
        }
        _ => (bits as i32).try_into().ok(),
    }
}

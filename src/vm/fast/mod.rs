//! The fast loop: the commonest cases of the commonest instructions, tuned for speed.
//!
//! Each instruction is decoded once into an `Op` of 16 bytes, at the same position. An op either
//! does all of its work, or does nothing and leaves the instruction to `step`. So errors, limits
//! and odd operands have one implementation, and it is not here.
//!
//! An op names a register in one byte, and the loop sees 256 registers at a time. So the Rust
//! compiler can tell that no register is out of bounds.

mod arithmetic;
mod decode;
mod dispatch;
mod fuse;
mod objects;

use arithmetic::{Floats, Ints};

use super::ChunkId;
use super::machine::Machine;
use crate::analysis::ScopeId;
use crate::ast::BinaryOperator;
use crate::languages::Numbers;

/// How many registers the loop sees.
pub(super) const WINDOW: usize = 256;

pub(super) struct FastLoop {
    ops: Vec<Op>,
    /// Indexed by chunk.
    entries: Vec<Entry>,
    numbers: Numbers,
    tolerance: f64,
    bools_are_ints: bool,
    strings: bool,
    nulls: bool,
    /// Whether the language marks a counter's value as having come from counting.
    marks_counts: bool,
}

/// What a call needs to know of its callee.
#[derive(Clone, Copy)]
struct Entry {
    start: u32,
    /// `None` if it has more registers than the window.
    parameters: Option<u8>,
}

/// A register if it is below [`WINDOW`], and otherwise a constant.
#[derive(Clone, Copy)]
struct Source(u32);

/// A `K` in a name means that the right operand is a constant: the bits of a number.
#[derive(Clone, Copy)]
#[rustfmt::skip]
enum Op {
    /// Leave it to `step`.
    Step,
    Move { to: u8, from: u8 },
    Number { to: u8, k: u64 },
    Constant { to: u8, index: u32 },
    /// To an int or to a bool, from a value that is one already.
    Convert { to: u8, from: u8, is_int: bool },

    Add { to: u8, left: u8, right: u8 },
    Subtract { to: u8, left: u8, right: u8 },
    Multiply { to: u8, left: u8, right: u8 },
    Divide { to: u8, left: u8, right: u8 },
    Remainder { to: u8, left: u8, right: u8 },
    AddK { to: u8, left: u8, k: u64 },
    SubtractK { to: u8, left: u8, k: u64 },
    MultiplyK { to: u8, left: u8, k: u64 },
    DivideK { to: u8, left: u8, k: u64 },
    RemainderK { to: u8, left: u8, k: u64 },
    SubtractFromK { to: u8, right: u8, k: u64 },
    DivideIntoK { to: u8, right: u8, k: u64 },
    /// An int is divided by a positive constant, by multiplying with its reciprocal.
    DivideInt { to: u8, left: u8, reciprocal: i64 },
    RemainderInt { to: u8, left: u8, divisor: i32, reciprocal: i64 },
    /// `+` with a constant that is no number.
    Join { to: u8, left: Source, right: Source },
    Negate { to: u8, operand: u8 },
    Not { to: u8, operand: u8 },
    Compare { to: u8, operator: BinaryOperator, left: Source, right: Source },
    Logic { to: u8, is_or: bool, left: u8, right: u8 },

    Jump { target: u32 },
    If { condition: u8, when: bool, target: u32 },
    IfLogic { is_or: bool, left: u8, right: u8, when: bool, target: u32 },
    IfLess { left: u8, right: u8, when: bool, target: u32 },
    IfAtMost { left: u8, right: u8, when: bool, target: u32 },
    IfEqual { left: u8, right: u8, when: bool, target: u32 },
    IfLessK { left: u8, when: bool, target: u32, k: u64 },
    IfAtMostK { left: u8, when: bool, target: u32, k: u64 },
    IfGreaterK { left: u8, when: bool, target: u32, k: u64 },
    IfAtLeastK { left: u8, when: bool, target: u32, k: u64 },
    IfEqualK { left: u8, when: bool, target: u32, k: u64 },
    /// `==` with a constant that is no number.
    IfSame { left: u8, when: bool, target: u32, right: Source },
    Bound { to: u8, from: Source },
    UnlessCase { argument: u8, pattern: i32, target: u32 },
    Count { to: u8, next: u8, last: u8, target: u32 },

    /// Goes on if the register holds something, and it is not void.
    HasValue { register: u8 },
    IsList { register: u8 },
    IsCallable { register: u8, given: u8 },
    HasGlobal { index: u32 },
    Clear { register: u8 },
    Create { register: u8, from: Source },
    Load { to: u8, from: u8 },
    LoadGlobal { to: u8, index: u32 },
    StoreGlobal { index: u32, from: Source },
    LoadCaptured { to: u8, scope: ScopeId, index: u32 },
    StoreCaptured { scope: ScopeId, index: u32, from: Source },
    /// A name that may mean a register or a global. Those that end in `Either` find out which.
    LoadEither { to: u8, name: Either },
    StoreEither { from: u8, name: Either },

    Call { to: u8, callee: u8, start: u32, charge: u32 },
    CallValue { to: u8, callee: u8, given: u8, charge: u32 },
    CallMethod { to: u8, callee: u8, given: u8, slot: u32, charge: u32 },
    /// It empties so many groups of four registers.
    Return { from: Source, groups: u8 },
    Closure { to: u8, captures: bool, chunk: ChunkId },
    Environment { nested: bool, scope: ScopeId, size: u32 },

    Index { to: u8, list: u8, index: Source },
    SetItem { list: u8, index: Source, from: Source },
    Length { to: u8, list: u8 },
    New { to: u8, class: u32 },
    Field { to: u8, object: u8, offset: u32 },
    SetField { object: u8, offset: u32, from: Source },

    // These do the work of the next op too. See `fuse`.
    /// `HasValue`, for what the op before has given. That op skips it if it can.
    HasResult { register: u8 },
    MoveTwo { to: u8, from: u8, next_to: u8, next_from: u8 },
    MoveAndCall { to: u8, from: u8 },
    MoveAndCallValue { to: u8, from: u8 },
    SubtractAndCall { to: u8, left: u8, k: u64 },
    /// A captured variable is stored, and then loaded into the register that it came from.
    StoreAndKeep { from: u8, scope: ScopeId, index: u32 },
    IndexTwice { to: u8, list: u8, first: Source, second: Source },
    MultiplyAdd { to: u8, left: u8, right: u8, addend: u8, product: u8 },
    AddIfLess { counter: u8, step: i8, limit: u8, target: u32 },
    AddIfAtMost { counter: u8, step: i8, limit: u8, target: u32 },
    AddIfLessK { counter: u8, step: i8, target: u32, k: u64 },
    AddIfAtMostK { counter: u8, step: i8, target: u32, k: u64 },
}

#[derive(Clone, Copy)]
struct Either {
    global: u32,
    register: u8,
    global_wins: bool,
}

const _: () = assert!(size_of::<Op>() == 16);

impl FastLoop {
    /// Runs until an instruction needs `step`.
    #[inline]
    pub fn run(&self, machine: &mut Machine<'_>) {
        match self.numbers {
            Numbers::WrappingInts => self.dispatch::<Ints<true>>(machine),
            Numbers::CheckedInts => self.dispatch::<Ints<false>>(machine),
            Numbers::Floats => self.dispatch::<Floats>(machine),
        }
    }
}

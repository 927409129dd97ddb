//! A variable that has been found.

use std::num::NonZeroU32;

use crate::analysis::SymbolId;

/// One variable, found ready to be written. It is good until the current call ends.
// Two words, so that it travels in registers: every assignment makes one.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    index: u32,
    /// Its state in the two low bits. Above them, one more than its symbol's index, or else 0.
    details: NonZeroU32,
}

#[derive(Clone, Copy)]
pub(super) enum State {
    Absent = 1,
    Plain = 2,
    Constant = 3,
}

impl Slot {
    /// A variable that was found by its shortcut has no symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(index: u32, symbol: Option<SymbolId>, state: State) -> Slot {
        let details = symbol.map_or(0, |it| it.index() as u32 + 1) << 2 | state as u32;
        Slot { index, details: NonZeroU32::new(details).unwrap_or(NonZeroU32::MIN) }
    }

    /// Whether the variable existed when it was found.
    #[inline]
    pub fn existed(self) -> bool {
        self.details.get() & 3 != State::Absent as u32
    }

    /// Whether it held a built-in, or a function that was stored as a constant.
    #[inline]
    pub fn was_constant(self) -> bool {
        self.details.get() & 3 == State::Constant as u32
    }

    /// Its place in the vector of variables. A captured one's is past the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn index(self) -> usize {
        self.index as usize
    }

    #[inline]
    pub(super) fn symbol(self) -> Option<SymbolId> {
        (self.details.get() as usize >> 2).checked_sub(1).map(SymbolId::new)
    }
}

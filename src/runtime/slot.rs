//! A variable that has been found.

use crate::analysis::SymbolId;

/// One variable, found ready to be written. It is good until the current call ends.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub(super) symbol: SymbolId,
    pub(super) state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Absent,
    Plain,
    Constant,
}

impl Slot {
    /// Whether the variable existed when it was found.
    #[inline]
    pub fn existed(self) -> bool {
        self.state != State::Absent
    }

    /// Whether it held a built-in, or a function that was stored as a constant.
    #[inline]
    pub fn was_constant(self) -> bool {
        self.state == State::Constant
    }
}

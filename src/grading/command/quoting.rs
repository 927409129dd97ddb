//! Follows the quotes and backslashes of a shell line, one character at a time.

#[derive(Default)]
pub(super) struct Quoting {
    /// The quote that has been opened, and not yet closed.
    pub(super) open: Option<char>,
    /// Whether the next character comes after a backslash.
    pub(super) is_escaped: bool,
}

impl Quoting {
    pub(super) fn advance(&mut self, character: char) {
        match character {
            _ if self.is_escaped => self.is_escaped = false,
            // On Windows a backslash separates folders, and escapes nothing.
            '\\' if self.open != Some('\'') && !cfg!(windows) => self.is_escaped = true,
            '"' | '\'' if self.open.is_none() => self.open = Some(character),
            _ if self.open == Some(character) => self.open = None,
            _ => {}
        }
    }
}

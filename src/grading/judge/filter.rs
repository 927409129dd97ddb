//! Removes from an output and its golden what should not be compared.

use std::borrow::Cow;

use super::{Comparison, Expected, ExpectedErrors, Replacement, without_bom};
use crate::grading::files::{base_name, folder, plain_text};

#[derive(Clone, Copy)]
pub(crate) struct Filter<'a> {
    /// The case's program, as a path from the current folder and from the suite's.
    pub(crate) program: [&'a str; 2],
    pub(crate) replacements: &'a [Replacement],
    pub(crate) comparison: Comparison,
}

impl Filter<'_> {
    pub(crate) fn output(self, text: &[u8]) -> Vec<u8> {
        let text =
            if self.comparison == Comparison::Exact { text.into() } else { without_bom(text) };
        let text = self.with_bare_name(&text);
        self.replacements.iter().fold(text, |text, replacement| replacement.apply(&text))
    }

    /// Cuts each path of the program down to its file name.
    pub(crate) fn with_bare_name(self, text: &[u8]) -> Vec<u8> {
        let name = base_name(self.program[1]);
        // A path with a space or another unusual character is found only as a whole.
        let is_unusual = |path: &&str| !folder(path).as_bytes().iter().all(is_in_path);
        let mut text = Cow::Borrowed(text);
        for path in self.program.into_iter().filter(is_unusual) {
            text = replaced(&text, path, name).into();
        }
        with_bare_name(&text, name)
    }

    /// As [`Filter::output`], for a text that may have another encoding or other line ends.
    pub(crate) fn golden(self, text: &[u8]) -> Vec<u8> {
        let filtered = self.output(text);
        match plain_text(text) {
            Ok(plain) if filtered != text && self.comparison != Comparison::Exact => {
                self.output(plain.as_bytes())
            }
            _ => filtered,
        }
    }
}

impl Expected {
    /// A copy in which each text has been changed.
    pub(crate) fn map(&self, change: impl Fn(&[u8]) -> Vec<u8>) -> Expected {
        let line = |text: &String| {
            String::from_utf8_lossy(&change(text.as_bytes())).trim_end_matches('\n').to_owned()
        };
        let errors = match &self.errors {
            ExpectedErrors::Contain(texts) => {
                ExpectedErrors::Contain(texts.iter().map(line).collect())
            }
            ExpectedErrors::Equal(text) => ExpectedErrors::Equal(change(text)),
            ExpectedErrors::Compile(lines) => {
                ExpectedErrors::Compile(lines.iter().map(line).collect())
            }
            ExpectedErrors::Runtime { message, line: at } => {
                ExpectedErrors::Runtime { message: line(message), line: *at }
            }
        };
        Expected { stdout: self.stdout.as_deref().map(&change), exit: self.exit.clone(), errors }
    }
}

/// Cuts every path that ends in the file `name` down to that name.
fn with_bare_name(text: &[u8], name: &str) -> Vec<u8> {
    let (mut cut, mut copied) = (Vec::with_capacity(text.len()), 0);
    for at in (0..text.len()).filter(|&at| matches!(text[at], b'/' | b'\\')) {
        let Some(rest) = text[at + 1..].strip_prefix(name.as_bytes()) else { continue };
        let goes_on = matches!(rest, [b'/', ..])
            || matches!(rest, [b'.', next, ..] | [next, ..] if is_in_name(next));
        if goes_on || at < copied {
            continue;
        }
        let before = &text[copied..at];
        let mut start = before.iter().rposition(|byte| !is_in_path(byte)).map_or(0, |it| it + 1);
        // A drive of Windows, as in `C:\tests\gcd.c`.
        if let ([.., drive, b':'], [b'\\', ..]) = (&before[..start], &text[copied + start..])
            && drive.is_ascii_alphabetic()
            && !before[..start - 2].last().is_some_and(is_in_name)
        {
            start -= 2;
        }
        cut.extend(&before[..start]);
        copied = at + 1;
    }
    cut.extend(&text[copied..]);
    cut
}

fn is_in_name(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_-".contains(byte)
}

fn is_in_path(byte: &u8) -> bool {
    is_in_name(byte) || !byte.is_ascii() || b"./\\~+@".contains(byte)
}

/// Replaces each `old` in a text that need not be UTF-8.
pub(crate) fn replaced(text: &[u8], old: &str, new: &str) -> Vec<u8> {
    let mut changed = Vec::with_capacity(text.len());
    for chunk in text.utf8_chunks() {
        changed.extend(chunk.valid().replace(old, new).as_bytes());
        changed.extend(chunk.invalid());
    }
    changed
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_spelling_of_the_path_becomes_the_name_and_nothing_else_changes() {
        for (text, bare) in [
            ("./a.c:1: no /home/é/tests/a.c.", "a.c:1: no a.c."),
            (r#"File "../x/a.c", in=C:\cw\a.c (at:sub\a.c)"#, r#"File "a.c", in=a.c (at:a.c)"#),
            ("x/a.cc x/a.c.s x/ba.c x/a.c/y 1/2", "x/a.cc x/a.c.s x/ba.c x/a.c/y 1/2"),
        ] {
            assert_eq!(super::with_bare_name(text.as_bytes(), "a.c"), bare.as_bytes());
        }
    }
}

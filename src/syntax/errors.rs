//! Wording and recording syntax errors.

use super::{Parser, TokenKind};
use crate::ast::Subtree;
use crate::diagnostic::wording::brief;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// What a rule of a grammar gives: usually a node, or else proof that an error was reported.
pub type Parsed<T = Subtree> = Result<T, Reported>;

/// Proof that a syntax error was recorded. Only a [`Parser`] can make one.
#[derive(Clone, Copy, Debug)]
pub struct Reported(());

impl Parser<'_> {
    /// Records an error, unless the next token already has one.
    #[cold]
    pub fn report(&mut self, error: Diagnostic) -> Reported {
        let is_lexer_error = self.kind() == TokenKind::Invalid;
        let is_repeat = is_lexer_error || self.last_error == Some(self.index);
        if !is_repeat || self.errors.is_empty() {
            self.record(error);
        }
        self.last_error = Some(self.index);
        Reported(())
    }

    /// Records an error in code that has been parsed already, and not at the next token.
    pub fn record(&mut self, error: Diagnostic) {
        self.errors.push(error);
        self.syntax_errors += 1;
        if self.syntax_errors > Diagnostic::MAX_SHOWN {
            self.give_up();
        }
    }

    /// How many errors have been recorded, those of the lexer too.
    pub fn error_count(&self) -> usize {
        self.errors.len()
    }

    /// Reports that the next token is not what was `wanted`, such as `"an expression"`.
    pub fn unexpected(&mut self, wanted: &str) -> Reported {
        self.report(self.expected(wanted))
    }

    /// The error that [`unexpected`](Self::unexpected) reports, so that help can be added first.
    #[cold]
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let place =
            if self.kind() == TokenKind::Newline { self.previous().after() } else { self.span() };
        Diagnostic::error(Code::UNEXPECTED_TOKEN, self.headline(wanted))
            .at(place, format!("expected {wanted}"))
    }

    /// The error for a keyword or symbol that is not there. It points just after the last token,
    /// where the text belongs: the next token may be many lines below.
    #[cold]
    pub fn missing(&self, text: &str) -> Diagnostic {
        let mixed_up = match (text, self.peek()) {
            (")" | "do", "=") => Some("`=` assigns; to compare, write `==`"),
            ("=", "==") => Some("`==` compares; to assign, write `=`"),
            _ => None,
        };
        if let Some(help) = mixed_up {
            let wanted = if self.at("=") { "an operator" } else { "`=`" };
            return self.expected(wanted).with_help(help);
        }
        let place = if self.at_end() { self.end } else { self.previous().after() };
        let error = Diagnostic::error(Code::MISSING_TOKEN, self.headline(&format!("`{text}`")))
            .at(place, format!("expected `{text}` here"));
        let forgotten = matches!(text, ";" | "end") && self.starts_line();
        error.with_any_help(forgotten.then(|| format!("add `{text}`")))
    }

    pub(super) fn unclosed(&mut self, text: &str, opening: Span) -> Reported {
        let error = self.missing(text);
        if *error.code() != Code::MISSING_TOKEN {
            return self.report(error);
        }
        self.report(error.also_at(opening, format!("to close this `{}`", self.text_of(opening))))
    }

    /// Whether the next token is the first on its line, or the end of the file.
    pub fn starts_line(&self) -> bool {
        let gap = Span::new(self.previous().end().saturating_sub(1)..self.span().start());
        self.at_end() || self.text.as_bytes()[gap.range()].contains(&b'\n')
    }

    /// Skips the rest of the file, and says nothing about what that leaves open.
    pub(super) fn give_up(&mut self) -> Reported {
        self.move_to(self.tokens.len());
        self.last_error = Some(self.index);
        Reported(())
    }

    fn headline(&self, wanted: &str) -> String {
        match self.kind() {
            TokenKind::End => format!("expected {wanted}, found the end of the file"),
            TokenKind::Newline => format!("expected {wanted}, found the end of the line"),
            _ => format!("expected {wanted}, found `{}`", brief(self.peek())),
        }
    }
}

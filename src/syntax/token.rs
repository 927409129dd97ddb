//! What a lexer gives.

use super::characters::{character_error, unterminated_comment};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// What sort of token a [`Token`] is. Its text says the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// A reserved word.
    Keyword,
    /// The name of a variable or a function.
    Name,
    /// A number.
    Number,
    /// A string, with its quotes.
    String,
    /// An operator, a bracket or other punctuation.
    Symbol,
    /// A line end, in a language where it matters.
    Newline,
    /// Text that is no token. The lexer has said why, so a parser says nothing more about it.
    Invalid,
    /// The end of the file.
    End,
}

impl TokenKind {
    /// The word that `--tokens` prints.
    pub fn name(self) -> &'static str {
        match self {
            TokenKind::Keyword => "keyword",
            TokenKind::Name => "name",
            TokenKind::Number => "number",
            TokenKind::String => "string",
            TokenKind::Symbol => "symbol",
            TokenKind::Newline => "newline",
            TokenKind::Invalid => "invalid",
            TokenKind::End => "end",
        }
    }
}

/// One word or symbol of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// What sort of token it is.
    pub kind: TokenKind,
    /// Where its text is.
    pub span: Span,
}

/// All the tokens of a program, its comments, and the errors met in finding them.
#[derive(Clone, Debug, Default)]
pub struct Tokens {
    pub(super) tokens: Vec<Token>,
    comments: Vec<Span>,
    pub(super) errors: Vec<Diagnostic>,
}

impl Tokens {
    /// No tokens yet.
    pub fn new() -> Tokens {
        Tokens::default()
    }

    /// Adds a token.
    #[inline]
    pub fn push(&mut self, kind: TokenKind, span: Span) {
        self.tokens.push(Token { kind, span });
    }

    /// Notes a comment. Parsers never see it.
    pub fn push_comment(&mut self, span: Span) {
        self.comments.push(span);
    }

    /// Adds text that is no token, and says why.
    pub fn reject(&mut self, span: Span, why: impl FnOnce() -> Diagnostic) {
        self.push(TokenKind::Invalid, span);
        if self.errors.len() <= Diagnostic::MAX_SHOWN {
            self.errors.push(why());
        }
    }

    /// Rejects the character at `span` in `text`, which starts no token.
    pub fn reject_character(&mut self, text: &str, span: Span) {
        self.reject(span, || {
            character_error(text, span, |it| format!("unexpected character {it}"))
        });
    }

    /// Rejects a `/*` that has no `*/`.
    pub fn reject_open_comment(&mut self, span: Span) {
        self.reject(span, || unterminated_comment(span));
    }

    /// The tokens, in order.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// The comments, in order, with their markers.
    pub fn comments(&self) -> &[Span] {
        &self.comments
    }

    /// What was rejected.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.errors
    }
}

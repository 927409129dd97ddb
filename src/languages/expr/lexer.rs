//! Expr's lexer.

use logos::Logos;

use crate::source::Span;
use crate::syntax::{TokenKind, Tokens};

#[derive(Logos)]
#[logos(skip r"[ \t\u{A0}\u{2007}\u{202F}]+")]
enum Lexeme {
    #[regex("[A-Za-z]+")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex("[-+*/%()=]")]
    Symbol,
    #[token("\n")]
    Newline,
}

pub(super) fn tokenize(text: &str) -> Tokens {
    let mut tokens = Tokens::new();
    for (word, range) in Lexeme::lexer(text).spanned() {
        let span = Span::new(range);
        match word {
            Ok(Lexeme::Name) => tokens.push(TokenKind::Name, span),
            Ok(Lexeme::Number) => tokens.push(TokenKind::Number, span),
            Ok(Lexeme::Symbol) => tokens.push(TokenKind::Symbol, span),
            Ok(Lexeme::Newline) => tokens.push(TokenKind::Newline, span),
            Err(()) => tokens.reject_character(text, span),
        }
    }
    tokens
}

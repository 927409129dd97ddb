//! Stoffle's lexer.

use logos::Logos;

use crate::source::Span;
use crate::syntax::{TokenKind, Tokens, character_error, unterminated_string};

#[derive(Logos)]
#[logos(skip r"[ \t\u{A0}\u{2007}\u{202F}]+")]
enum Lexeme {
    #[regex("and|else|end|false|fn|if|nil|or|return|true|while", priority = 3)]
    Keyword,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number,
    #[regex(r#""[^"]*""#)]
    String,
    #[regex(r#""[^"]*"#)]
    OpenString,
    #[regex(r"==|!=|<=|>=|[-():,.+*/!=<>]")]
    Symbol,
    #[token("\n")]
    Newline,
    #[regex(r"#[^\n]*", allow_greedy = true)]
    Comment,
}

pub(super) fn tokenize(text: &str) -> Tokens {
    let mut tokens = Tokens::new();
    for (word, range) in Lexeme::lexer(text).spanned() {
        let span = Span::new(range);
        match word {
            Ok(Lexeme::Keyword) => tokens.push(TokenKind::Keyword, span),
            Ok(Lexeme::Name) => tokens.push(TokenKind::Name, span),
            Ok(Lexeme::Number) => tokens.push(TokenKind::Number, span),
            Ok(Lexeme::String) => tokens.push(TokenKind::String, span),
            Ok(Lexeme::Symbol) => tokens.push(TokenKind::Symbol, span),
            Ok(Lexeme::Newline) => tokens.push(TokenKind::Newline, span),
            Ok(Lexeme::Comment) => tokens.push_comment(span),
            Ok(Lexeme::OpenString) => {
                tokens.reject(span, || unterminated_string(text, span, "Unterminated string"))
            }
            Err(()) => tokens.reject(span, || {
                character_error(text, span, |it| format!("Unknown character {it}"))
            }),
        }
    }
    tokens
}

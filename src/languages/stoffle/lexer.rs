//! Stoffle's words.

use logos::Logos;

use crate::source::Span;
use crate::syntax::{TokenKind, Tokens, character_error, unterminated_string};

#[derive(Logos)]
#[logos(skip r"[ \t\u{A0}\u{2007}\u{202F}]+")]
enum Word {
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
    for (word, range) in Word::lexer(text).spanned() {
        let span = Span::new(range);
        match word {
            Ok(Word::Keyword) => tokens.push(TokenKind::Keyword, span),
            Ok(Word::Name) => tokens.push(TokenKind::Name, span),
            Ok(Word::Number) => tokens.push(TokenKind::Number, span),
            Ok(Word::String) => tokens.push(TokenKind::String, span),
            Ok(Word::Symbol) => tokens.push(TokenKind::Symbol, span),
            Ok(Word::Newline) => tokens.push(TokenKind::Newline, span),
            Ok(Word::Comment) => tokens.push_comment(span),
            Ok(Word::OpenString) => {
                tokens.reject(span, || unterminated_string(text, span, "Unterminated string"))
            }
            Err(()) => tokens.reject(span, || {
                character_error(text, span, |it| format!("Unknown character {it}"))
            }),
        }
    }
    tokens
}

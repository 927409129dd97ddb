//! TL's lexer.

use logos::Logos;

use crate::source::Span;
use crate::syntax::{TokenKind, Tokens, unterminated_string};

#[derive(Logos)]
#[logos(skip r"[ \t\n\f\u{A0}\u{2007}\u{202F}]+")]
enum Lexeme {
    #[regex(
        "assert|def|do|else|end|false|for|if|in|input|null|print|println|return|size|to|true|while",
        priority = 3
    )]
    Keyword,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex(r"(0|[1-9][0-9]*)(\.[0-9]*)?")]
    Number,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    String,
    #[regex(r#""([^"\\\n]|\\[^\n])*\\?"#)]
    #[regex(r"'([^'\\\n]|\\[^\n])*\\?")]
    OpenString,
    #[regex(r"\|\||&&|==|!=|>=|<=|[-><+*/%^!?:=,;()\[\]]")]
    Symbol,
    #[regex(r"//[^\n]*", allow_greedy = true)]
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    Comment,
    #[regex(r"/\*([^*]|\*+[^*/])*\**")]
    OpenComment,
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
            Ok(Lexeme::Comment) => tokens.push_comment(span),
            Ok(Lexeme::OpenComment) => tokens.reject_open_comment(span),
            Ok(Lexeme::OpenString) => {
                tokens.reject(span, || unterminated_string(text, span, "unterminated string"))
            }
            Err(()) => tokens.reject_character(text, span),
        }
    }
    tokens
}

/// The value of a string token. A backslash is dropped, and the next character taken as it is.
pub(super) fn unquote(token: &str) -> String {
    let mut characters = token[1..token.len() - 1].chars();
    std::iter::from_fn(|| {
        characters.next().and_then(|it| if it == '\\' { characters.next() } else { Some(it) })
    })
    .collect()
}

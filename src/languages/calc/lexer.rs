//! Calc's lexer.

use logos::Logos;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{TokenKind, Tokens, unterminated_string};

#[derive(Logos)]
#[logos(skip r"[\x09-\x0D\x1C-\x20\p{Separator}]+")]
enum Lexeme {
    #[regex("function|return|if|else|while|break|var", priority = 3)]
    Keyword,
    #[regex(r"\p{Alphabetic}[\p{Alphabetic}\p{Decimal_Number}]*")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex(r#""([^"\\]|\\(.|\n))*""#)]
    String,
    #[regex(r#""([^"\\]|\\(.|\n))*\\?"#)]
    OpenString,
    #[regex(r"==|!=|<=|>=|&&|\|\||[-+*/=<>!()\[\]{},:.]")]
    Symbol,
}

pub(super) fn tokenize(text: &str) -> Tokens {
    let mut tokens = Tokens::new();
    for (word, range) in Lexeme::lexer(text).spanned() {
        let span = Span::new(range);
        match word {
            Ok(Lexeme::Keyword) => tokens.push(TokenKind::Keyword, span),
            Ok(Lexeme::Name) => tokens.push(TokenKind::Name, span),
            Ok(Lexeme::Number) => tokens.push(TokenKind::Number, span),
            Ok(Lexeme::Symbol) => tokens.push(TokenKind::Symbol, span),
            Ok(Lexeme::String) => match unquote(&text[span.range()]) {
                Ok(_) => tokens.push(TokenKind::String, span),
                Err(at) => tokens.reject(span, || invalid_escape(text, span.start() + at)),
            },
            Ok(Lexeme::OpenString) => {
                tokens.reject(span, || unterminated_string(text, span, "unterminated string"))
            }
            Err(()) => tokens.reject_character(text, span),
        }
    }
    tokens
}

/// The value of a string token, or else the offset in it of an escape that Calc does not have.
pub(super) fn unquote(token: &str) -> Result<String, usize> {
    let mut characters = token[..token.len() - 1].char_indices().skip(1);
    let mut value = String::new();
    while let Some((at, character)) = characters.next() {
        value.push(match character {
            '\\' => match characters.next().map(|(_, escaped)| escaped) {
                Some(itself @ ('"' | '\\' | '/')) => itself,
                Some('b') => '\x08',
                Some('f') => '\x0C',
                Some('n') => '\n',
                Some('r') => '\r',
                Some('t') => '\t',
                _ => return Err(at),
            },
            plain => plain,
        });
    }
    Ok(value)
}

fn invalid_escape(text: &str, backslash: usize) -> Diagnostic {
    let length = 1 + text[backslash + 1..].chars().next().map_or(0, char::len_utf8);
    Diagnostic::error(Code::BAD_LITERAL, "invalid escape in a string")
        .at(Span::new(backslash..backslash + length), "")
        .with_help(r#"the only escapes are \" \\ \/ \b \f \n \r and \t"#)
}

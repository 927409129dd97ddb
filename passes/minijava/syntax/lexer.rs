//! The lexer. It accepts all of Java's tokens. The parser rejects those that MiniJava does not
//! have, because it can give a better message.

use logos::Logos;
use passlab::prelude::*;
use passlab::syntax::{TokenKind, Tokens};

use super::unsupported::lacks;

const KEYWORDS: &str = "_ abstract assert boolean break byte case catch char class const continue \
    default do double else enum extends false final finally float for goto if implements import \
    instanceof int interface long native new null package private protected public return short \
    static strictfp super switch synchronized this throw throws transient true try void volatile while";

#[derive(Logos)]
#[logos(skip r"[ \t\r\n\x0C]+")]
enum Lexeme {
    /// Any character outside ASCII may be in it, until `name_length` has looked.
    #[regex(r"[A-Za-z_$[^\x00-\x7F]][A-Za-z0-9_$[^\x00-\x7F]]*")]
    Name,
    #[regex(r"[0-9][0-9A-Za-z_]*(\.[0-9][0-9A-Za-z_]*)?")]
    Number,
    #[regex(r"&&|\|\||\+\+|--|->|([-+*/%&|^<>=!]|<<|>>>?)=?|[(){}\[\];,.?:~@]")]
    Symbol,
    #[regex(r"//[^\r\n]*", allow_greedy = true)]
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    Comment,
    #[regex(r"/\*([^*]|\*+[^*/])*\**")]
    OpenComment,
    #[regex(r"\x22([^\x22\\\n]|\\[^\n])*\x22?")]
    String,
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    Character,
}

pub(in super::super) fn tokenize(text: &str) -> Tokens {
    let (mut tokens, mut lexer) = (Tokens::new(), Lexeme::lexer(text));
    let keywords = Vec::from_iter(KEYWORDS.split_whitespace());
    while let Some(word) = lexer.next() {
        let (span, found) = (Span::new(lexer.span()), lexer.slice());
        match word {
            Ok(Lexeme::Name) if keywords.binary_search(&found).is_ok() => {
                tokens.push(TokenKind::Keyword, span)
            }
            Ok(Lexeme::Name) if name_length(found) == found.len() => {
                tokens.push(TokenKind::Name, span)
            }
            Ok(Lexeme::Name) => tokens
                .reject_character(text, Span::new(span.start() + name_length(found)..span.end())),
            Ok(Lexeme::Number) => match unsupported_number(found) {
                Some((what, help)) => tokens.reject(span, || lacks(what, span, help)),
                None => tokens.push(TokenKind::Number, span),
            },
            Ok(Lexeme::Symbol) => tokens.push(TokenKind::Symbol, span),
            Ok(Lexeme::Comment) => tokens.push_comment(span),
            Ok(Lexeme::OpenComment) => tokens.reject_open_comment(span),
            Ok(Lexeme::String) => tokens
                .reject(span, || lacks("strings", span, "`println` takes an int or a boolean")),
            Ok(Lexeme::Character) => {
                tokens.reject(span, || lacks("characters", span, "write its code, as an int"))
            }
            Err(()) => tokens.reject_character(text, span),
        }
    }
    tokens
}

/// How much of a word can be a name: letters and digits of any script, `_`, and currency signs.
fn name_length(word: &str) -> usize {
    let is_letter = |it: char| it.is_alphabetic() || "_$¢£¤¥€".contains(it);
    let fits = |at: usize, it: char| {
        is_letter(it) || (at > 0 && (it.is_numeric() || ('\u{300}'..='\u{36F}').contains(&it)))
    };
    word.char_indices().find(|&(at, it)| !fits(at, it)).map_or(word.len(), |(at, _)| at)
}

/// What a number is, and what to write instead, unless it is plain decimal.
fn unsupported_number(text: &str) -> Option<(&'static str, &'static str)> {
    Some(match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => ("hexadecimal numbers", "write it in decimal"),
        [b'0', b'b' | b'B', ..] => ("binary numbers", "write it in decimal"),
        _ if text.contains('.') => ("floating-point numbers", "the only numbers are ints"),
        [b'0', b'0'..=b'9', ..] => {
            ("octal numbers", "in Java a leading 0 means base 8; write it in decimal")
        }
        digits if digits.iter().all(u8::is_ascii_digit) => return None,
        _ => ("such number", "write it with digits alone; a name cannot start with a digit"),
    })
}

//! SIMPLE's words.

use logos::Logos;

use super::slips;
use crate::source::Span;
use crate::syntax::{TokenKind, Tokens, unterminated_comment};

#[derive(Logos)]
#[logos(skip r"[ \t\n\u{A0}\u{2007}\u{202F}]+")]
enum Word {
    #[regex("int|boolean|skip|if|else|while|read|write|true|false|and|or", priority = 3)]
    Keyword,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex(r"==|!=|<=|>=|[-+*/<>=(){};]")]
    Symbol,
    #[regex(r"//[^\n]*", allow_greedy = true)]
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    Comment,
    #[regex(r"/\*([^*]|\*+[^*/])*\**")]
    OpenComment,
    /// Other languages have these, so each earns a hint.
    #[regex(r"&&?|\|\|?|[!%,]|#[^\n]*|:=|[0-9]+\.[0-9]+|\x22[^\x22\n]*\x22", allow_greedy = true)]
    Foreign,
}

pub(super) fn tokenize(text: &str) -> Tokens {
    let mut tokens = Tokens::new();
    for (word, range) in Word::lexer(text).spanned() {
        let span = Span::new(range);
        match word {
            Ok(Word::Keyword) => tokens.push(TokenKind::Keyword, span),
            Ok(Word::Name) => tokens.push(TokenKind::Name, span),
            Ok(Word::Number) if text[span.range()].parse::<i32>().is_err() => {
                tokens.reject(span, || slips::number_too_large(span));
            }
            Ok(Word::Number) => tokens.push(TokenKind::Number, span),
            Ok(Word::Symbol) => tokens.push(TokenKind::Symbol, span),
            Ok(Word::Comment) => tokens.push_comment(span),
            Ok(Word::OpenComment) => tokens.reject(span, || unterminated_comment(span)),
            Ok(Word::Foreign) => tokens.reject(span, || slips::foreign(&text[span.range()], span)),
            Err(()) => tokens.reject_character(text, span),
        }
    }
    tokens
}

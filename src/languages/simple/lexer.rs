//! SIMPLE's lexer.

use logos::Logos;

use super::grammar::OPERATORS;
use super::{SimpleGrammar, syntax_errors};
use crate::source::Span;
use crate::syntax::{TokenKind, Tokens};

#[derive(Logos)]
#[logos(skip r"[ \t\n\u{A0}\u{2007}\u{202F}]+")]
enum Lexeme {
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
    /// Other languages have these, so each gets a hint.
    #[regex(r"&&?|\|\|?|[!%,]|#[^\n]*|:=|[0-9]+\.[0-9]+|\x22[^\x22\n]*\x22", allow_greedy = true)]
    Unsupported,
}

/// Splits a program into SIMPLE's tokens and those that a grammar adds.
pub fn tokenize(g: &impl SimpleGrammar, text: &str) -> Tokens {
    let (mut tokens, own) = (Tokens::new(), AddedTokens::of(g));
    let mut lexer = Lexeme::lexer(text);
    while let Some(word) = lexer.next() {
        let span = Span::new(lexer.span());
        let rest = &text[span.start()..];
        let added = g.token(rest).or_else(|| own.find(rest, span.range().len(), &word));
        if let Some((kind, length)) = added.filter(|&(_, it)| it > 0 && rest.is_char_boundary(it)) {
            tokens.push(kind, Span::new(span.start()..span.start() + length));
            lexer = Lexeme::lexer(text);
            lexer.bump(span.start() + length);
            continue;
        }
        match word {
            Ok(Lexeme::Keyword) => tokens.push(TokenKind::Keyword, span),
            Ok(Lexeme::Name) => tokens.push(TokenKind::Name, span),
            Ok(Lexeme::Number) if text[span.range()].parse::<i32>().is_err() => {
                tokens.reject(span, || syntax_errors::number_too_large(span));
            }
            Ok(Lexeme::Number) => tokens.push(TokenKind::Number, span),
            Ok(Lexeme::Symbol) => tokens.push(TokenKind::Symbol, span),
            Ok(Lexeme::Comment) => tokens.push_comment(span),
            Ok(Lexeme::OpenComment) => tokens.reject_open_comment(span),
            Ok(Lexeme::Unsupported) => tokens
                .reject(span, || syntax_errors::unsupported(g.name(), &text[span.range()], span)),
            Err(()) => tokens.reject_character(text, span),
        }
    }
    tokens
}

/// The keywords and symbols that a grammar adds.
struct AddedTokens(Vec<&'static str>);

impl AddedTokens {
    fn of(g: &impl SimpleGrammar) -> AddedTokens {
        let is_new = |symbol: &&str| OPERATORS.iter().all(|infix| infix.symbol() != *symbol);
        let operators = g.infixes().iter().map(|infix| infix.symbol()).filter(is_new);
        let words = [g.statement_keywords(), g.keywords(), g.symbols()].concat();
        let types = g.types().iter().map(|&(keyword, _)| keyword);
        AddedTokens(words.into_iter().chain(operators).chain(types).collect())
    }

    /// The longest of them at the start of `rest`, where SIMPLE found a `word` of this `length`.
    fn find(
        &self,
        rest: &str,
        length: usize,
        word: &Result<Lexeme, ()>,
    ) -> Option<(TokenKind, usize)> {
        let lengths = self.0.iter().filter(|own| rest.starts_with(**own)).map(|own| own.len());
        match word {
            Ok(Lexeme::Name) => {
                lengths.filter(|&it| it == length).max().map(|it| (TokenKind::Keyword, it))
            }
            Ok(Lexeme::Symbol) => {
                lengths.max().filter(|&it| it > length).map(|it| (TokenKind::Symbol, it))
            }
            Ok(Lexeme::Unsupported) | Err(()) => lengths.max().map(|it| (TokenKind::Symbol, it)),
            _ => None,
        }
    }
}

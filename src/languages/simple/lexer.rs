//! SIMPLE's words.

use logos::Logos;

use super::grammar::OPERATORS;
use super::{SimpleGrammar, syntax_errors};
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

/// Splits a program into SIMPLE's tokens and those that a grammar adds.
pub fn tokenize(g: &impl SimpleGrammar, text: &str) -> Tokens {
    let (mut tokens, own) = (Tokens::new(), OwnWords::of(g));
    let mut lexer = Word::lexer(text);
    while let Some(word) = lexer.next() {
        let span = Span::new(lexer.span());
        let rest = &text[span.start()..];
        let added = g.token(rest).or_else(|| own.find(rest, span.range().len(), &word));
        if let Some((kind, length)) = added.filter(|&(_, it)| it > 0 && rest.is_char_boundary(it)) {
            tokens.push(kind, Span::new(span.start()..span.start() + length));
            lexer = Word::lexer(text);
            lexer.bump(span.start() + length);
            continue;
        }
        match word {
            Ok(Word::Keyword) => tokens.push(TokenKind::Keyword, span),
            Ok(Word::Name) => tokens.push(TokenKind::Name, span),
            Ok(Word::Number) if text[span.range()].parse::<i32>().is_err() => {
                tokens.reject(span, || syntax_errors::number_too_large(span));
            }
            Ok(Word::Number) => tokens.push(TokenKind::Number, span),
            Ok(Word::Symbol) => tokens.push(TokenKind::Symbol, span),
            Ok(Word::Comment) => tokens.push_comment(span),
            Ok(Word::OpenComment) => tokens.reject(span, || unterminated_comment(span)),
            Ok(Word::Foreign) => {
                tokens.reject(span, || syntax_errors::foreign(g.name(), &text[span.range()], span))
            }
            Err(()) => tokens.reject_character(text, span),
        }
    }
    tokens
}

/// The keywords and symbols that a grammar adds.
struct OwnWords(Vec<&'static str>);

impl OwnWords {
    fn of(g: &impl SimpleGrammar) -> OwnWords {
        let is_new = |symbol: &&str| OPERATORS.iter().all(|infix| infix.symbol() != *symbol);
        let operators = g.infixes().iter().map(|infix| infix.symbol()).filter(is_new);
        let words = [g.statement_keywords(), g.keywords(), g.symbols()].concat();
        let types = g.types().iter().map(|&(keyword, _)| keyword);
        OwnWords(words.into_iter().chain(operators).chain(types).collect())
    }

    /// The longest of them at the start of `rest`, where SIMPLE found a `word` of this `length`.
    fn find(
        &self,
        rest: &str,
        length: usize,
        word: &Result<Word, ()>,
    ) -> Option<(TokenKind, usize)> {
        let lengths = self.0.iter().filter(|own| rest.starts_with(**own)).map(|own| own.len());
        match word {
            Ok(Word::Name) => {
                lengths.filter(|&it| it == length).max().map(|it| (TokenKind::Keyword, it))
            }
            Ok(Word::Symbol) => {
                lengths.max().filter(|&it| it > length).map(|it| (TokenKind::Symbol, it))
            }
            Ok(Word::Foreign) | Err(()) => lengths.max().map(|it| (TokenKind::Symbol, it)),
            _ => None,
        }
    }
}

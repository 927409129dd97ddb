//! The cursor that a parser moves over the tokens, and the tree that it builds on the way.

use std::cell::OnceCell;

use super::{Habit, Parsed, Token, TokenKind, Tokens, habits};
use crate::ast::{Attribute, Kind, NodeKind, Subtree, Tree, TreeBuilder};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};

/// A place in the tokens, the nodes made so far, and the errors found so far.
#[derive(Debug)]
pub struct Parser<'s> {
    pub(super) text: &'s str,
    pub(super) tokens: Vec<Token>,
    pub(super) index: usize,
    /// The end of the file stands just after the last word, where an error about it is clearest.
    pub(super) end: Span,
    next: Token,
    next_text: &'s str,
    pub(crate) builder: TreeBuilder,
    pub(super) errors: Vec<Diagnostic>,
    pub(super) syntax_errors: usize,
    /// The token at which the last error was found. Each token gets at most one error.
    pub(super) last_error: Option<usize>,
    pub(super) nesting: usize,
    /// How many more `}` than `{` the file has, counted when recovery first asks.
    pub(super) spare_braces: OnceCell<isize>,
    pub(super) inserted_braces: isize,
}

impl<'s> Parser<'s> {
    /// Runs a grammar's first rule over the tokens of a source. It gives the tree, or else every
    /// error in the order of the source.
    pub(crate) fn run(
        source: &'s Source,
        tokens: Tokens,
        habits: &[Habit],
        program: impl FnOnce(&mut Parser<'s>) -> Parsed,
    ) -> Result<Tree, Vec<Diagnostic>> {
        let last = tokens.tokens.iter().rfind(|token| token.kind != TokenKind::Newline);
        let mut parser = Parser {
            text: source.text(),
            end: last.map_or(Span::default(), |last| last.span.after()),
            tokens: tokens.tokens,
            index: 0,
            next: Token { kind: TokenKind::End, span: Span::default() },
            next_text: "",
            builder: TreeBuilder::new(),
            errors: tokens.errors,
            syntax_errors: 0,
            last_error: None,
            nesting: 0,
            spare_braces: OnceCell::new(),
            inserted_braces: 0,
        };
        parser.move_to(0);
        let root = program(&mut parser);
        if root.is_ok() && !parser.at_end() {
            let _ = parser.unexpected("the end of the file");
        }
        let Parser { builder, mut errors, tokens, .. } = parser;
        match root {
            Ok(root) if errors.is_empty() => builder.finish(root).map_err(|fault| vec![fault]),
            _ => {
                // Recovery may leave a node with too few children. That is not a new error.
                let limit = builder
                    .fault()
                    .filter(|it| errors.is_empty() || *it.code() == Code::SOURCE_LIMIT);
                errors.extend(limit.cloned());
                errors.sort_by_key(|error| error.span().map(Span::start));
                errors.dedup_by_key(|error| (error.code().clone(), error.span()));
                Err(habits::explain(habits, source, &tokens, errors))
            }
        }
    }

    /// The text of the next token. It is empty at the end of the file.
    #[inline]
    pub fn peek(&self) -> &'s str {
        self.next_text
    }

    /// The text of a later token: `peek_ahead(1)` is the one after the next.
    pub fn peek_ahead(&self, distance: usize) -> &'s str {
        self.text_of(self.token(self.index + distance).span)
    }

    /// The kind of the next token.
    #[inline]
    pub fn kind(&self) -> TokenKind {
        self.next.kind
    }

    /// The kind of a later token.
    pub fn kind_ahead(&self, distance: usize) -> TokenKind {
        self.token(self.index + distance).kind
    }

    /// The place of the next token.
    #[inline]
    pub fn span(&self) -> Span {
        self.next.span
    }

    /// The place of the token that was taken last.
    #[inline]
    pub fn previous(&self) -> Span {
        self.index.checked_sub(1).map_or(Span::default(), |index| self.token(index).span)
    }

    /// The source text at a place.
    #[inline]
    pub fn text_of(&self, span: Span) -> &'s str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// Whether the next token is this keyword or symbol.
    #[inline]
    pub fn at(&self, text: &str) -> bool {
        self.next_text == text
    }

    /// Whether no token is left.
    #[inline]
    pub fn at_end(&self) -> bool {
        self.next.kind == TokenKind::End
    }

    /// Takes the next token, and gives its place.
    #[inline]
    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.move_to((self.index + 1).min(self.tokens.len()));
        span
    }

    /// Takes the next token if it is this keyword or symbol.
    #[inline]
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.advance();
        }
        found
    }

    /// Takes a keyword or symbol that has to come next.
    #[inline]
    pub fn expect(&mut self, text: &str) -> Parsed<Span> {
        if self.at(text) { Ok(self.advance()) } else { Err(self.report(self.missing(text))) }
    }

    /// Takes the token that closes the bracket or keyword at `opening`.
    #[inline]
    pub fn close(&mut self, text: &str, opening: Span) -> Parsed<Span> {
        if self.at(text) { Ok(self.advance()) } else { Err(self.unclosed(text, opening)) }
    }

    /// Takes a name that has to come next, and gives its text and place.
    pub fn name(&mut self) -> Parsed<(&'s str, Span)> {
        match self.kind() {
            TokenKind::Name => Ok((self.peek(), self.advance())),
            TokenKind::Keyword if !self.starts_line() => {
                let help = format!("`{}` is a keyword, so it cannot be a name", self.peek());
                Err(self.report(self.expected("a name").with_help(help)))
            }
            _ => Err(self.unexpected("a name")),
        }
    }

    /// Takes a name that has to come next, as a node of some kind.
    pub fn name_as(&mut self, kind: Kind) -> Parsed {
        let (name, span) = self.name()?;
        Ok(self.named(kind, span, name, []))
    }

    /// Takes the next token as a node with no children.
    #[inline]
    pub fn leaf(&mut self, kind: Kind, attribute: Attribute<'_>) -> Subtree {
        let span = self.advance();
        self.builder.node(kind, span, attribute, [])
    }

    /// Makes a node that ends at the token taken last. `focus` is its keyword or operator.
    #[inline]
    pub fn node(
        &mut self,
        kind: Kind,
        focus: Span,
        children: impl IntoIterator<Item = Subtree>,
    ) -> Subtree {
        self.holding(kind, focus, Attribute::None, children)
    }

    /// Makes a node that holds a name, and ends at the token taken last.
    #[inline]
    pub fn named(
        &mut self,
        kind: Kind,
        focus: Span,
        name: &str,
        children: impl IntoIterator<Item = Subtree>,
    ) -> Subtree {
        self.holding(kind, focus, Attribute::Name(name), children)
    }

    /// Makes a node that holds any attribute, and ends at the token taken last.
    #[inline]
    pub fn holding(
        &mut self,
        kind: Kind,
        focus: Span,
        attribute: Attribute<'_>,
        children: impl IntoIterator<Item = Subtree>,
    ) -> Subtree {
        self.custom(kind.description(), focus, attribute, children)
    }

    /// Makes a node of a kind that [`nodes!`](crate::nodes) has declared. It ends at the token
    /// taken last.
    #[inline]
    pub fn custom(
        &mut self,
        kind: &'static NodeKind,
        focus: Span,
        attribute: Attribute<'_>,
        children: impl IntoIterator<Item = Subtree>,
    ) -> Subtree {
        let end = self.previous().after();
        self.builder.custom(kind, focus, attribute, children).covering(end)
    }

    /// Makes the root of the tree.
    pub fn compilation_unit(&mut self, items: impl IntoIterator<Item = Subtree>) -> Subtree {
        let whole = Span::new(0..self.text.len());
        self.builder
            .node(Kind::CompilationUnit, Span::default(), Attribute::None, items)
            .covering(whole)
    }

    #[inline]
    pub(super) fn move_to(&mut self, index: usize) {
        self.index = index;
        self.next = self.token(index);
        self.next_text = self.text_of(self.next.span);
    }

    #[inline]
    fn token(&self, index: usize) -> Token {
        self.tokens.get(index).copied().unwrap_or(Token { kind: TokenKind::End, span: self.end })
    }
}

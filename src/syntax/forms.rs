//! Small pieces of grammar that many languages have.

use super::{Parsed, Parser, TokenKind};
use crate::ast::{Attribute, Kind, Subtree};
use crate::source::Span;

impl<'s> Parser<'s> {
    /// `"(" inner ")"`, which leaves no node of its own.
    pub fn parenthesised(&mut self, inner: impl FnOnce(&mut Parser<'s>) -> Parsed) -> Parsed {
        let opening = self.expect("(")?;
        let inner = inner(self)?;
        Ok(inner.within(opening.to(self.close(")", opening)?)))
    }

    /// `operator operand`, where the operator is the next token.
    pub fn prefix(
        &mut self,
        kind: Kind,
        operand: impl FnOnce(&mut Parser<'s>) -> Parsed,
    ) -> Parsed {
        let operator = self.advance();
        let operand = self.nested(operand)?;
        Ok(self.node(kind, operator, [operand]))
    }

    /// `[ item { "," item } ] closing`, after the bracket at `opening`.
    pub fn separated(
        &mut self,
        opening: Span,
        closing: &str,
        mut item: impl FnMut(&mut Parser<'s>) -> Parsed,
    ) -> Parsed<Vec<Subtree>> {
        let mut items = Vec::new();
        if !self.at(closing) {
            items.push(item(self)?);
            while self.eat(",") {
                items.push(item(self)?);
            }
        }
        self.close(closing, opening)?;
        Ok(items)
    }

    /// `"(" [ argument { "," argument } ] ")"`, after a callee.
    pub fn call(
        &mut self,
        callee: Subtree,
        argument: impl FnMut(&mut Parser<'s>) -> Parsed,
    ) -> Parsed {
        let opening = self.expect("(")?;
        let arguments = self.separated(opening, ")", argument)?;
        let focus = if callee.kind() == Kind::Id { callee.span() } else { opening };
        Ok(self.node(Kind::Call, focus, [callee].into_iter().chain(arguments)))
    }

    /// Takes the next token, a decimal number, as the nearest floating-point constant.
    pub fn number(&mut self) -> Subtree {
        self.leaf(Kind::NumberConst, Attribute::Number(self.peek().parse().unwrap_or(f64::NAN)))
    }

    /// `{ [ item ] NL }`, as [`repeat`](Self::repeat) does it. The file's last line needs no `NL`.
    pub fn lines(
        &mut self,
        done: impl Fn(&Parser<'s>) -> bool,
        mut item: impl FnMut(&mut Parser<'s>) -> Parsed,
        mut resume: impl FnMut(&mut Parser<'s>),
    ) -> Vec<Subtree> {
        let skip_blank =
            |parser: &mut Parser<'s>| parser.skip_until(|it| it.kind() != TokenKind::Newline);
        skip_blank(self);
        let line = |parser: &mut Parser<'s>| {
            let item = item(parser)?;
            parser.end_of_line()?;
            skip_blank(parser);
            Ok(item)
        };
        self.repeat(done, line, |parser| {
            resume(parser);
            skip_blank(parser);
        })
    }

    /// A block with no brackets of its own. An empty one stands just after the token at `before`.
    pub fn bare_block(&mut self, before: Span, statements: Vec<Subtree>) -> Subtree {
        let start = statements.first().map_or(before.end(), |first| first.span().start());
        self.builder.node(Kind::Block, Span::new(start..start), Attribute::None, statements)
    }

    /// Checks that a line, or the file, ends here.
    pub fn end_of_line(&mut self) -> Parsed<()> {
        match self.kind() {
            TokenKind::Newline | TokenKind::End => Ok(()),
            _ => Err(self.unexpected("the end of the line")),
        }
    }
}

//! Error recovery. The parser goes on after a syntax error, so that one run reports every
//! independent error.
//!
//! A rule that fails gives up its statement. The loop over statements then skips to a place where
//! the next one may start. No tree is made from a program with errors, so nothing has to be
//! patched.

use super::{Parsed, Parser, TokenKind};
use crate::ast::{Attribute, Kind, Subtree, Tree};

/// A level of the tree can take a parser several nested calls, and parentheses take some too.
const MAX_NESTING: usize = 4 * Tree::MAX_DEPTH;

impl<'s> Parser<'s> {
    /// `{ item }`, until `done` or the end of the file. After an item fails, `resume` skips to
    /// where the next may start.
    pub fn repeat(
        &mut self,
        done: impl Fn(&Parser<'s>) -> bool,
        mut item: impl FnMut(&mut Parser<'s>) -> Parsed,
        mut resume: impl FnMut(&mut Parser<'s>),
    ) -> Vec<Subtree> {
        let mut items = Vec::new();
        while !self.at_end() && !done(self) {
            let start = self.index;
            let parsed = self.nested(&mut item);
            items.push(self.or_resume(parsed, |parser| {
                if parser.index == start && !parser.at("{") && !parser.at(";") {
                    parser.advance();
                }
                // Resuming may parse blocks of its own.
                let _ = parser.nested(|parser| {
                    resume(parser);
                    Ok(())
                });
                if parser.at_end() {
                    // It may have skipped a closing bracket, so a missing one is not reported.
                    parser.give_up();
                }
            }));
            if self.index == start {
                self.advance();
            }
        }
        items
    }

    /// The node, if the rule gave one. Otherwise `resume` skips the bad tokens, and a dummy node
    /// lets the enclosing rule go on.
    pub fn or_resume(&mut self, parsed: Parsed, resume: impl FnOnce(&mut Parser<'s>)) -> Subtree {
        parsed.unwrap_or_else(|_| {
            resume(self);
            self.builder.node(Kind::Skip, self.span(), Attribute::None, [])
        })
    }

    /// Skips tokens until `stop` holds or the file ends.
    pub fn skip_until(&mut self, stop: impl Fn(&Parser<'s>) -> bool) {
        while !self.at_end() && !stop(self) {
            self.advance();
        }
    }

    /// Skips to the end of the line, in a language that has a token for it.
    pub fn skip_line(&mut self) {
        self.skip_until(|parser| parser.kind() == TokenKind::Newline);
    }

    /// Runs a rule that may be recursive. Very deep nesting then gives an error, and not a stack
    /// overflow. [`repeat`](Self::repeat) and [`binary`](Self::binary) do this already.
    #[inline]
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Parser<'s>) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == MAX_NESTING && !self.at_end() {
            self.errors.push(Tree::too_deep(self.span()));
            return Err(self.give_up());
        }
        if self.builder.is_too_deep() {
            return Err(self.give_up());
        }
        self.nesting += 1;
        let parsed = stacker::maybe_grow(256 << 10, 32 << 20, || rule(self));
        self.nesting -= 1;
        parsed
    }

    /// Whether the token taken last leaves an expression unfinished, so that a new line goes on
    /// with it.
    pub(crate) fn follows_operator(&self) -> bool {
        let last = self.index.checked_sub(1).and_then(|index| self.tokens.get(index));
        last.is_some_and(|it| {
            it.kind == TokenKind::Symbol && !matches!(self.text_of(it.span), ")" | "]" | ";")
        })
    }

    /// How many more `}` than `{` the file has. It tells one forgotten brace from a missing pair.
    pub(crate) fn spare_braces(&self) -> isize {
        let count =
            |brace| self.tokens.iter().filter(|it| self.text_of(it.span) == brace).count() as isize;
        self.spare_braces.get_or_init(|| count("}") - count("{")) + self.inserted_braces
    }

    /// Goes on as if the file had one more `}` (1) or one more `{` (-1).
    pub(crate) fn account_for_braces(&mut self, closing: isize) {
        self.inserted_braces += closing;
    }
}

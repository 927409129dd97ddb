//! The JSON form of tokens, trees, symbols, types and diagnostics.
//!
//! `--format json` prints it, and `--pass` sends it to an outside program, which replies in the same
//! form. It is flat: a node names its children by id, so the deepest tree nests no deeper than the
//! smallest. `docs/json.md` is the reference, and [`schema`] says the same to programs.

mod diagnostics;
mod document;
mod nodes;
mod schema;
mod symbols;

#[cfg(feature = "cli")]
pub(crate) mod reply;

pub(crate) use document::Document;
pub use schema::schema;

use serde::{Serialize, Serializer};

use crate::source::{Source, Span};

/// The `format` of what this release writes.
pub const FORMAT: u32 = 1;

/// A span, with the line and column of its start.
#[derive(Serialize)]
struct Place {
    start: usize,
    end: usize,
    line: usize,
    column: usize,
}

impl Place {
    fn of(span: Span, source: &Source) -> Place {
        let span = source.clamp(span);
        let position = source.position(span.start());
        Place { start: span.start(), end: span.end(), line: position.line, column: position.column }
    }
}

/// A list that is written as its items are made, so a large tree is never held twice.
struct Each<F>(F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Each<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

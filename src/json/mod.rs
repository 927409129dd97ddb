//! The JSON form of tokens, trees, symbols, types and diagnostics.
//!
//! `--format json` prints it, and `--pass` sends it to an outside program, which replies in the
//! same form. It is flat: a node names its children by id, so the deepest tree nests no deeper than
//! the smallest. `docs/reference/json.md` is the reference, and [`schema`] says the same to
//! programs.

mod diagnostics;
mod document;
mod graphs;
mod nodes;
mod schema;
mod symbols;

#[cfg(feature = "cli")]
pub(crate) mod reply;

pub(crate) use document::Document;
pub use schema::schema;

use std::cell::RefCell;
use std::io::{self, BufWriter, Write};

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

/// A list that is written as its items are made, so that a large one is never held. It can be
/// written once.
pub(crate) struct Streamed<I>(RefCell<I>);

impl<I: Iterator<Item: Serialize>> Streamed<I> {
    pub fn new(items: I) -> Streamed<I> {
        Streamed(RefCell::new(items))
    }
}

impl<I: Iterator<Item: Serialize>> Serialize for Streamed<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&mut *self.0.borrow_mut())
    }
}

fn as_text<S: Serializer>(
    value: &impl std::fmt::Display,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}

/// Writes one line of JSON.
pub(crate) fn write_line(document: &impl Serialize, output: impl Write) -> io::Result<()> {
    let mut output = BufWriter::with_capacity(64 << 10, output);
    serde_json::to_writer(&mut output, document)?;
    output.write_all(b"\n")?;
    output.flush()
}

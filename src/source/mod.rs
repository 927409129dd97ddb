//! A program's text, and places in it.

pub(crate) mod encoding;
mod span;

use std::sync::OnceLock;

pub use span::{Position, Span};

/// A named text, decoded, with every line end turned into `\n`.
///
/// ```
/// use passlab::source::Source;
///
/// let source = Source::new("two.simple", "int n;\r\nn = 2;");
/// assert_eq!(source.text(), "int n;\nn = 2;");
/// assert_eq!(source.position(11).to_string(), "2:5");
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    /// Built on first use: a run with nothing to report never asks for a line number.
    lines: OnceLock<Lines>,
}

#[derive(Clone, Debug)]
struct Lines {
    starts: Vec<usize>,
    /// How many characters come before each stretch of `STRETCH` bytes. Finding a column is then
    /// quick even in a file that is one enormous line.
    characters_before: Vec<usize>,
}

const STRETCH: usize = 256;

/// Why some bytes are not a [`Source`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SourceError {
    /// There are more than [`Source::MAX_BYTES`].
    TooLarge,
    /// They are not text. The message says what was found, and where.
    NotText(String),
}

impl Source {
    /// The size of the largest source file: 64 MiB.
    pub const MAX_BYTES: usize = 64 << 20;

    /// A source from text. Diagnostics call it by `name`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source { name: name.into(), text: encoding::normalise(text.into()), lines: OnceLock::new() }
    }

    /// A source from the bytes of a file: UTF-8, UTF-16 with a byte-order mark, or Windows-1252.
    pub fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Result<Source, SourceError> {
        if bytes.len() > Source::MAX_BYTES {
            return Err(SourceError::TooLarge);
        }
        let text = encoding::decode(bytes).map_err(SourceError::NotText)?;
        Ok(Source::new(name, text))
    }

    /// The name that diagnostics show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The part of the text that a span covers.
    pub fn slice(&self, span: Span) -> &str {
        &self.text[self.clamp(span).range()]
    }

    /// The line and column of a byte offset.
    pub fn position(&self, offset: usize) -> Position {
        let offset = self.boundary(offset);
        let starts = &self.lines().starts;
        let line = starts.partition_point(|&start| start <= offset);
        let column = self.characters_before(offset) - self.characters_before(starts[line - 1]) + 1;
        Position { line, column }
    }

    /// Where a line is, without its line end. Lines count from 1.
    pub(crate) fn line_span(&self, line: usize) -> Span {
        let starts = &self.lines().starts;
        let end = starts.get(line).map_or(self.text.len(), |next| next - 1);
        Span::new(starts[line - 1]..end)
    }

    /// The nearest span that lies in the text, on character boundaries. A student's pass may
    /// report any span at all.
    pub(crate) fn clamp(&self, span: Span) -> Span {
        Span::new(self.boundary(span.start())..self.boundary(span.end()))
    }

    /// The character boundary at or before an offset.
    pub(crate) fn boundary(&self, offset: usize) -> usize {
        (0..=offset.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }

    fn characters_before(&self, offset: usize) -> usize {
        let stretch = offset / STRETCH;
        let rest = &self.text.as_bytes()[stretch * STRETCH..offset];
        self.lines().characters_before[stretch] + count_characters(rest)
    }

    fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| {
            let mut starts = vec![0];
            starts.extend(self.text.match_indices('\n').map(|(at, _)| at + 1));
            let mut characters_before = vec![0];
            let mut total = 0;
            for stretch in self.text.as_bytes().chunks(STRETCH) {
                total += count_characters(stretch);
                characters_before.push(total);
            }
            Lines { starts, characters_before }
        })
    }
}

/// Counts the bytes that begin a character in UTF-8.
fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

impl std::fmt::Display for SourceError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            SourceError::TooLarge => write!(
                f,
                "it is over the limit of {} MiB for a source file",
                Source::MAX_BYTES >> 20
            ),
            SourceError::NotText(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for SourceError {}

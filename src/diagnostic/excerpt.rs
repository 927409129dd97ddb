//! The little of a source that one diagnostic shows.
//!
//! codespan prints whole lines, and a line may be 64 MiB long. So it is given a copy of just the
//! lines that have labels, with the far parts of long ones cut out, under their real numbers.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use super::Label;
use super::wording::{printable, printable_character};
use crate::source::{Source, Span};

/// A line of up to this many bytes is shown whole.
const LONG_LINE: usize = 160;
/// How many bytes of a long line are shown on each side of a label's ends.
const NEARBY: usize = 30;

pub(super) struct Excerpt<'a> {
    source: &'a Source,
    text: String,
    /// For each line of `text`: where it starts, and its number in the source.
    lines: Vec<(usize, usize)>,
    /// For each character that was copied: its offsets in the source and in `text`.
    offsets: Vec<(usize, usize)>,
}

impl<'a> Excerpt<'a> {
    pub(super) fn new(source: &'a Source, labels: &[Label]) -> Excerpt<'a> {
        let mut excerpt =
            Excerpt { source, text: String::new(), lines: Vec::new(), offsets: Vec::new() };
        let mut anchors = BTreeMap::<usize, BTreeSet<usize>>::new();
        for label in labels {
            let span = excerpt.first_line(label.span);
            let line = source.position(span.start()).line;
            anchors.entry(line).or_default().extend([span.start(), span.end()]);
        }
        for (&line, anchors) in &anchors {
            excerpt.bridge_to(line);
            excerpt.copy_line(line, anchors);
        }
        excerpt
    }

    /// Where a label's span is in the excerpt.
    pub(super) fn range(&self, span: Span) -> Range<usize> {
        let span = self.first_line(span);
        let copy_of = |offset| {
            let index = self.offsets.partition_point(|&(original, _)| original < offset);
            self.offsets.get(index).map_or(self.text.len(), |&(_, copy)| copy)
        };
        copy_of(span.start())..copy_of(span.end())
    }

    /// A label that covers several lines underlines the first.
    fn first_line(&self, span: Span) -> Span {
        let span = self.source.clamp(span);
        let line = self.source.line_span(self.source.position(span.start()).line);
        Span::new(span.start()..span.end().min(line.end()))
    }

    /// codespan prints a gap of one line as that line, and a wider one as a dot.
    fn bridge_to(&mut self, line: usize) {
        let Some(&(_, last)) = self.lines.last() else { return };
        for between in (last + 1..line).take(2) {
            let start = self.source.line_span(between).start();
            self.copy_line(between, &BTreeSet::from([start]));
        }
    }

    fn copy_line(&mut self, number: usize, anchors: &BTreeSet<usize>) {
        let line = self.source.line_span(number);
        let reach = if line.range().len() > LONG_LINE { NEARBY } else { LONG_LINE };
        self.lines.push((self.text.len(), number));
        let mut copied = line.start();
        for anchor in anchors {
            let start = self.source.boundary(anchor.saturating_sub(reach)).max(copied);
            let end = self.source.boundary(anchor + reach).min(line.end());
            if start > copied {
                self.text.push('…');
            }
            for (at, character) in self.source.text()[start..end].char_indices() {
                self.offsets.push((start + at, self.text.len()));
                self.text.push(printable_character(character));
            }
            copied = end;
        }
        self.offsets.push((copied, self.text.len()));
        if copied < line.end() {
            self.text.push('…');
        }
        self.text.push('\n');
    }

    fn line(&self, index: usize) -> Result<(usize, usize), Error> {
        let missing = Error::LineTooLarge { given: index, max: self.lines.len() };
        self.lines.get(index).copied().ok_or(missing)
    }
}

impl<'a> Files<'a> for Excerpt<'_> {
    type FileId = ();
    type Name = String;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<String, Error> {
        Ok(printable(self.source.name()))
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, Error> {
        Ok(self.lines.partition_point(|&(start, _)| start <= offset).saturating_sub(1))
    }

    fn line_number(&'a self, (): (), index: usize) -> Result<usize, Error> {
        Ok(self.line(index)?.1)
    }

    fn column_number(&'a self, (): (), _line: usize, offset: usize) -> Result<usize, Error> {
        let index = self.offsets.partition_point(|&(_, copy)| copy < offset);
        Ok(self
            .offsets
            .get(index)
            .map_or(1, |&(original, _)| self.source.position(original).column))
    }

    fn line_range(&'a self, (): (), index: usize) -> Result<Range<usize>, Error> {
        let end = self.lines.get(index + 1).map_or(self.text.len(), |&(start, _)| start);
        Ok(self.line(index)?.0..end)
    }
}

//! Lines, indentation, and what the tree does not hold: comments and empty lines.
//!
//! A comment at the end of a line stays there. A comment on its own line stays on its own line. A
//! comment in the middle of a statement moves to the line above. Several empty lines become one.

use std::io;

use passlab::prelude::*;

const INDENT: &str = "    ";

/// Where the printer is on the page. A line is ended only when the next one starts, so that a
/// comment can still join it.
#[derive(Debug)]
pub(super) struct Layout<'a> {
    cx: &'a Context<'a>,
    /// The comments that are still to be printed.
    comments: &'a [Span],
    indent: String,
    is_blank: bool,
    /// Whether the next line is the first of its block, and so wants no empty line above it.
    at_block_start: bool,
    /// Whether the line ends in a `//` comment, which would swallow anything after it.
    ends_in_comment: bool,
}

impl<'a> Layout<'a> {
    pub fn new(cx: &'a Context<'a>) -> Layout<'a> {
        Layout {
            cx,
            comments: cx.tokens().comments(),
            indent: String::new(),
            is_blank: true,
            at_block_start: true,
            ends_in_comment: false,
        }
    }

    /// Starts the line for a stretch of the source, after the comments that belong above it.
    pub fn start_line(&mut self, source: Span) -> io::Result<()> {
        self.comments_before(source.start())?;
        self.new_line(self.line_ends_before(source.start()) > 1)?;
        while let Some(comment) = self.take_comment_before(source.end()) {
            self.comment(comment)?;
            self.new_line(false)?;
        }
        Ok(())
    }

    pub fn open_brace(&mut self) -> io::Result<()> {
        self.indent.push_str(INDENT);
        self.at_block_start = true;
        write!(self.cx.output(), " {{")
    }

    pub fn close_brace(&mut self, block: Span) -> io::Result<()> {
        self.comments_before(block.end())?;
        self.indent.truncate(self.indent.len() - INDENT.len());
        self.new_line(false)?;
        write!(self.cx.output(), "}}")
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.comments_before(usize::MAX)?;
        if self.is_blank { Ok(()) } else { writeln!(self.cx.output()) }
    }

    fn new_line(&mut self, after_gap: bool) -> io::Result<()> {
        let line_ends = match (self.is_blank, after_gap && !self.at_block_start) {
            (true, _) => "",
            (false, false) => "\n",
            (false, true) => "\n\n",
        };
        (self.is_blank, self.at_block_start, self.ends_in_comment) = (false, false, false);
        write!(self.cx.output(), "{line_ends}{}", self.indent)
    }

    fn comments_before(&mut self, offset: usize) -> io::Result<()> {
        while let Some(comment) = self.take_comment_before(offset) {
            match self.line_ends_before(comment.start()) {
                0 if !self.is_blank && !self.ends_in_comment => write!(self.cx.output(), " ")?,
                line_ends => self.new_line(line_ends > 1)?,
            }
            self.comment(comment)?;
        }
        Ok(())
    }

    fn take_comment_before(&mut self, offset: usize) -> Option<Span> {
        let (&comment, rest) = self.comments.split_first().filter(|it| it.0.start() < offset)?;
        self.comments = rest;
        Some(comment)
    }

    fn comment(&mut self, comment: Span) -> io::Result<()> {
        let text = self.cx.source().slice(comment).trim_end();
        self.ends_in_comment = text.starts_with("//");
        write!(self.cx.output(), "{text}")
    }

    /// How many line ends there are in the white space that leads up to a place in the source.
    fn line_ends_before(&self, offset: usize) -> usize {
        let before = self.cx.source().text().get(..offset).unwrap_or_default();
        before[before.trim_end().len()..].matches('\n').count()
    }
}

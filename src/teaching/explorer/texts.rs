//! Text on its way to the page: each string once, and offsets as JavaScript counts them.

use indexmap::IndexSet;

use super::change::TextId;
use crate::source::Span;

/// How many characters of a name or a value are kept.
const KEPT: usize = 240;

/// The table that changes and nodes refer to. Its first text is the empty one.
pub(super) struct Texts {
    all: IndexSet<String>,
    bytes: usize,
}

impl Texts {
    pub fn new() -> Texts {
        Texts { all: IndexSet::from([String::new()]), bytes: 0 }
    }

    pub fn add(&mut self, text: &str) -> TextId {
        match text.char_indices().nth(KEPT) {
            Some((end, _)) => self.add_whole(&format!("{}…", &text[..end])),
            None => self.add_whole(text),
        }
    }

    /// The size of the table on the page.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn into_vec(self) -> Vec<String> {
        self.all.into_iter().collect()
    }

    fn add_whole(&mut self, text: &str) -> TextId {
        self.all.get_index_of(text).unwrap_or_else(|| {
            self.bytes += size_on_page(text) + r#""","#.len();
            self.all.insert_full(text.to_owned()).0
        })
    }
}

/// How many bytes a text may take, once it is escaped.
pub(super) fn size_on_page(text: &str) -> usize {
    let size = |byte| match byte {
        b'"' | b'\\' | b'\n' | b'\t' => 2,
        b'<' | ..b' ' => r"\u0000".len(),
        _ => 1,
    };
    text.bytes().map(size).sum()
}

/// A text's length in JavaScript.
pub(super) fn units(text: &str) -> usize {
    text.encode_utf16().count()
}

/// Turns offsets in the bytes of a text into offsets in its UTF-16 units.
pub(super) struct Offsets(Vec<u32>);

impl Offsets {
    pub fn new(text: &str) -> Offsets {
        let (mut offsets, mut total) = (Vec::with_capacity(text.len() + 1), 0);
        for character in text.chars() {
            offsets.extend(std::iter::repeat_n(total, character.len_utf8()));
            total += character.len_utf16() as u32;
        }
        offsets.push(total);
        Offsets(offsets)
    }

    /// A span's start and end. A student's pass may report any span at all.
    pub fn of(&self, span: Span) -> [u32; 2] {
        [span.start(), span.end()].map(|offset| self.0[offset.min(self.0.len() - 1)])
    }
}

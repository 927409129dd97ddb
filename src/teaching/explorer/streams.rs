//! The running program's input and output, as far as the page keeps them.

use super::change::Change;
use super::texts::{size_on_page, units};

/// How much of the page the output may take.
const OUTPUT_BYTES: usize = 4 << 20;

#[derive(Default, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Streams {
    input: String,
    output: String,
    /// The program wrote more than `output` holds.
    output_is_cut: bool,
    /// How much of the input has been taken, in bytes and in UTF-16 units.
    #[serde(skip)]
    taken: (usize, usize),
    /// The length of `output`, on the page and in UTF-16 units.
    #[serde(skip)]
    written: (usize, usize),
}

impl Streams {
    pub fn new(input: &str) -> Streams {
        Streams { input: input.to_owned(), ..Streams::default() }
    }

    /// The program has taken a word or a line.
    pub fn take(&mut self, text: &str) -> Change {
        let (bytes, before) = self.taken;
        let rest = &self.input[bytes..];
        let skipped = rest.find(text).map_or("", |at| &rest[..at]);
        let start = before + units(skipped);
        let end = start + units(text);
        if let Some(after) = rest[skipped.len()..].strip_prefix(text) {
            // Past the line end too, or an empty line would be found in the same place again.
            let line_end = usize::from(after.starts_with('\n'));
            self.taken = (self.input.len() - after.len() + line_end, end + line_end);
        }
        Change::Input { start, end }
    }

    /// The program has written.
    pub fn write(&mut self, text: &str) -> Change {
        for character in text.split_inclusive(|_| true) {
            self.written.0 += size_on_page(character);
            if self.written.0 > OUTPUT_BYTES {
                self.output_is_cut = true;
                break;
            }
            self.written.1 += units(character);
            self.output += character;
        }
        Change::Output { end: self.written.1 }
    }
}

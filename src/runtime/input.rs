//! A program's standard input, decoded as it arrives, in words or in lines.

use std::io::{ErrorKind, Read};

use encoding_rs::{Decoder, Encoding, UTF_8};

use super::{Stop, limits};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::encoding::decode_unmarked;

/// Called before a read that may have to wait.
pub(super) type BeforeWaiting<'a> = &'a dyn Fn() -> std::io::Result<()>;

pub(super) struct Input {
    reader: Box<dyn Read>,
    encoding: Marked,
    /// What has been read, and how much of it has been taken. UTF-16 is UTF-8 by now.
    bytes: Vec<u8>,
    taken: usize,
    ended: bool,
    /// The last line ended in CR, so an LF that follows belongs to that line end.
    after_cr: bool,
    /// A line that is being taken word by word, and how much of it has been.
    line: String,
    line_taken: usize,
}

/// What the first bytes said.
enum Marked {
    NotYet,
    Bytes,
    Utf16(Decoder),
}

impl Input {
    pub fn new(reader: Box<dyn Read>) -> Input {
        Input {
            reader,
            encoding: Marked::NotYet,
            bytes: Vec::new(),
            taken: 0,
            ended: false,
            after_cr: false,
            line: String::new(),
            line_taken: 0,
        }
    }

    pub fn word(&mut self, waiting: BeforeWaiting<'_>) -> Result<Option<String>, Stop> {
        loop {
            let rest = self.line[self.line_taken..].trim_start();
            if let Some(word) = rest.split_whitespace().next() {
                self.line_taken = self.line.len() - rest.len() + word.len();
                return Ok(Some(word.to_owned()));
            }
            let Some(line) = self.line(waiting)? else { return Ok(None) };
            (self.line, self.line_taken) = (line, 0);
        }
    }

    pub fn line(&mut self, waiting: BeforeWaiting<'_>) -> Result<Option<String>, Stop> {
        let mut searched = 0;
        loop {
            if self.taken < self.bytes.len() && std::mem::take(&mut self.after_cr) {
                self.taken += usize::from(self.bytes[self.taken] == b'\n');
            }
            let rest = &self.bytes[self.taken..];
            let end = rest[searched..].iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let length = end.map_or(rest.len(), |end| searched + end);
            if length > limits::VALUE_BYTES {
                return Err(limits::too_large("line of input").into());
            }
            if end.is_some() || (self.ended && length > 0) {
                self.after_cr = rest.get(length) == Some(&b'\r');
                self.taken += length + usize::from(end.is_some());
                return Ok(Some(decode_unmarked(rest[..length].to_vec())));
            }
            if self.ended {
                return Ok(None);
            }
            searched = length;
            waiting()?;
            self.read_more()?;
        }
    }

    fn read_more(&mut self) -> Result<(), Diagnostic> {
        self.bytes.drain(..std::mem::take(&mut self.taken));
        let mut chunk = self.read_chunk()?;
        if let Marked::NotYet = self.encoding {
            // A byte-order mark may arrive in pieces.
            while !self.ended && matches!(chunk[..], [0xEF | 0xFE | 0xFF] | [0xEF, 0xBB]) {
                chunk.extend(self.read_chunk()?);
            }
            let (encoding, mark) = Encoding::for_bom(&chunk).unwrap_or((UTF_8, 0));
            chunk.drain(..mark);
            self.encoding = match encoding == UTF_8 {
                true => Marked::Bytes,
                false => Marked::Utf16(encoding.new_decoder_without_bom_handling()),
            };
        }
        if let Marked::Utf16(decoder) = &mut self.encoding {
            let mut text = String::with_capacity(3 * chunk.len() + 16);
            let _ = decoder.decode_to_string(&chunk, &mut text, self.ended);
            chunk = text.into_bytes();
        }
        self.bytes.extend(chunk);
        Ok(())
    }

    fn read_chunk(&mut self) -> Result<Vec<u8>, Diagnostic> {
        let mut chunk = vec![0; 16 << 10];
        loop {
            match self.reader.read(&mut chunk) {
                Ok(length) => {
                    self.ended = length == 0;
                    chunk.truncate(length);
                    return Ok(chunk);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => {
                    let message = format!("cannot read the input: {error}");
                    return Err(Diagnostic::error(Code::BAD_INPUT, message));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives its bytes one at a time, as a slow pipe may.
    struct Trickle(std::vec::IntoIter<u8>);

    impl Read for Trickle {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            Ok(self.0.next().map(|byte| buffer[0] = byte).map_or(0, |()| 1))
        }
    }

    #[test]
    fn lines_are_the_same_however_the_bytes_arrive() {
        let text = "\u{feff}é\r\n\r\n😀\rlast";
        let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text.as_bytes().to_vec(), utf16] {
            let mut input = Input::new(Box::new(Trickle(bytes.into_iter())));
            let lines: Vec<_> = std::iter::from_fn(|| input.line(&|| Ok(())).unwrap()).collect();
            assert_eq!(lines, ["é", "", "😀", "last"]);
        }
    }
}

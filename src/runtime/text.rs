//! Strings, and building them within the limit.

use std::cell::OnceCell;
use std::fmt;
use std::ops::{Deref, Range};

use super::heap::Object;
use super::{Value, limits};
use crate::diagnostic::Diagnostic;

/// The string inside a [`Value`]. It can be used as a `str`, and also counts in code points.
#[derive(Debug)]
pub struct Text {
    text: String,
    characters: usize,
}

impl Text {
    pub(super) fn new(text: String) -> Text {
        Text { characters: count(&text), text }
    }

    /// How many code points it has.
    pub fn characters(&self) -> usize {
        self.characters
    }

    /// Some of its code points, if they all lie inside it.
    pub fn substring(&self, range: Range<usize>) -> Option<&str> {
        if range.start > range.end || range.end > self.characters {
            return None;
        }
        if self.characters == self.text.len() {
            return self.text.get(range);
        }
        let offset = |n| self.text.char_indices().nth(n).map_or(self.text.len(), |(at, _)| at);
        self.text.get(offset(range.start)..offset(range.end))
    }

    /// A new string with more text at its end, unless it would be over the limit for one value.
    pub fn joined(&self, more: &str) -> Result<Value, Diagnostic> {
        if self.text.len() + more.len() > limits::VALUE_BYTES {
            return Err(limits::too_large("string"));
        }
        let mut text = String::with_capacity(self.text.len() + more.len());
        text.push_str(&self.text);
        text.push_str(more);
        Ok(Value::of(Object::String(Text { text, characters: self.characters + count(more) })))
    }

    /// The code point at an index, as a string. Those of ASCII are made only once.
    pub(crate) fn character(&self, index: usize) -> Option<Value> {
        thread_local! {
            static ASCII: [OnceCell<Value>; 128] = const { [const { OnceCell::new() }; 128] };
        }
        let text = self.substring(index..index.checked_add(1)?)?;
        Some(match text.as_bytes() {
            &[byte] => {
                ASCII.with(|it| it[usize::from(byte)].get_or_init(|| Value::string(text)).clone())
            }
            _ => Value::string(text),
        })
    }

    /// Adds to a string that nothing else refers to, unless it would be over the limit for one
    /// value.
    pub(crate) fn append(&mut self, more: &Text) -> Option<()> {
        (self.text.len() + more.len() <= limits::VALUE_BYTES).then(|| {
            self.text.push_str(more);
            self.characters += more.characters;
        })
    }

    /// A new string with this one over and over, unless it would be over the limit for one value.
    pub fn repeated(&self, times: usize) -> Result<Value, Diagnostic> {
        if self.text.len().saturating_mul(times) > limits::VALUE_BYTES {
            return Err(limits::too_large("string"));
        }
        Ok(Value::string(self.text.repeat(times)))
    }
}

fn count(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().count() }
}

impl Value {
    #[inline]
    pub(crate) fn as_text(&self) -> Option<&Text> {
        if let Object::String(text) = &**self.object()? { Some(text) } else { None }
    }

    /// The string, if no other value shares it.
    pub(crate) fn as_unshared_text(&mut self) -> Option<&mut Text> {
        if let Object::String(text) = self.unshared_object()? { Some(text) } else { None }
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

/// A string being built, which refuses to grow past the limit for one value.
#[derive(Debug, Default)]
pub struct TextBuffer(String);

impl TextBuffer {
    /// An empty string.
    pub fn new() -> TextBuffer {
        TextBuffer::default()
    }

    /// Adds text at the end.
    pub fn push(&mut self, text: &str) -> Result<(), Diagnostic> {
        if self.0.len() + text.len() > limits::VALUE_BYTES {
            return Err(limits::too_large("string"));
        }
        self.0.push_str(text);
        Ok(())
    }

    /// Adds something as `Display` writes it.
    pub fn show(&mut self, value: impl fmt::Display) -> Result<(), Diagnostic> {
        self.push(&value.to_string())
    }

    /// The string that was built.
    pub fn finish(self) -> String {
        self.0
    }
}

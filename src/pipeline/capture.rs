//! Runs a pipeline on text in memory, as a test wants to.

use std::cell::RefCell;
use std::io::{self, Cursor, Write};
use std::rc::Rc;

use super::{Context, Outcome, Pipeline, PlanError};
use crate::languages::Language;
use crate::runtime::{Console, Options};
use crate::source::Source;

/// All that a run wrote, and how it ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transcript {
    /// How it ended.
    pub outcome: Outcome,
    /// Its standard output.
    pub output: String,
    /// Its standard error.
    pub messages: String,
}

impl Pipeline {
    /// Runs the chosen passes on a program with some input, and collects what they write.
    pub fn capture(
        &self,
        chosen: &[&str],
        language: &dyn Language,
        source: Source,
        input: impl Into<Vec<u8>>,
        options: Options,
    ) -> Result<Transcript, PlanError> {
        let (output, messages) = (Shared::default(), Shared::default());
        let console = Console::new(Cursor::new(input.into()), output.clone(), messages.clone());
        let outcome = self.run(chosen, &mut Context::new(language, &source, &console, &options))?;
        Ok(Transcript { outcome, output: output.text(), messages: messages.text() })
    }
}

#[derive(Clone, Default)]
struct Shared(Rc<RefCell<Vec<u8>>>);

impl Shared {
    fn text(&self) -> String {
        String::from_utf8_lossy(&self.0.borrow()).into_owned()
    }
}

impl Write for Shared {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

//! The input, output and files that a run is given.

use std::cell::RefCell;
use std::io::{self, BufWriter, Read, Write};

use super::Stop;
use super::input::Input;
use crate::runtime::observer::{self, Event};

/// A run's standard input, output and error. Passes touch nothing else outside themselves.
///
/// Output is buffered. It is flushed before a message, before waiting for input, and at the end.
pub struct Console {
    input: RefCell<Input>,
    output: RefCell<BufWriter<Box<dyn Write>>>,
    messages: RefCell<BufWriter<Box<dyn Write>>>,
    prompts: bool,
    eager: bool,
    files: Option<Box<dyn Files>>,
}

/// The file system, as far as a run may use it.
pub trait Files {
    /// Opens a file to read.
    fn open(&self, path: &str) -> io::Result<Box<dyn Read>>;

    /// Writes a file, whole or not at all.
    fn write(&self, path: &str, contents: &[u8]) -> io::Result<()>;
}

impl Console {
    /// A console on three streams, with no prompts and no files.
    pub fn new(
        input: impl Read + 'static,
        output: impl Write + 'static,
        messages: impl Write + 'static,
    ) -> Console {
        Console {
            input: RefCell::new(Input::new(Box::new(input))),
            output: RefCell::new(BufWriter::with_capacity(64 << 10, Box::new(output))),
            messages: RefCell::new(BufWriter::new(Box::new(messages))),
            prompts: false,
            eager: false,
            files: None,
        }
    }

    /// Says whether a person is typing the input, and so needs prompts, and whether one is
    /// watching the output, and so needs each line at once.
    #[must_use]
    #[cfg(feature = "cli")]
    pub(crate) fn at_terminal(self, input: bool, output: bool) -> Console {
        Console { prompts: input, eager: output, ..self }
    }

    /// Gives it files.
    #[must_use]
    pub fn with_files(self, files: impl Files + 'static) -> Console {
        Console { files: Some(Box::new(files)), ..self }
    }

    /// Its files.
    pub fn files(&self) -> io::Result<&dyn Files> {
        self.files.as_deref().ok_or_else(|| io::Error::other("this run has no files"))
    }

    /// Writes some of the program's output.
    pub fn print(&self, text: &str) -> io::Result<()> {
        let mut output = self;
        output.write_all(text.as_bytes())?;
        if self.eager && text.contains('\n') { output.flush() } else { Ok(()) }
    }

    /// The next whitespace-separated word of the input. `prompt` is shown only at a terminal.
    pub fn read_word(&self, prompt: &str) -> Result<Option<String>, Stop> {
        let word = self.input.borrow_mut().word(&|| self.prompt(prompt))?;
        Ok(word.inspect(|word| observer::notify(|| Event::Input(word))))
    }

    /// The next line of the input, without its line end.
    pub fn read_line(&self) -> Result<Option<String>, Stop> {
        let line = self.input.borrow_mut().line(&|| self.prompt(""))?;
        Ok(line.inspect(|line| observer::notify(|| Event::Input(line))))
    }

    /// Writes to standard error, after all the output so far.
    pub(crate) fn message(&self, text: &str) -> io::Result<()> {
        let flushed = self.flush_output();
        self.messages.borrow_mut().write_all(text.as_bytes()).and(flushed)
    }

    /// Sends on what [`message`](Self::message) wrote. If nobody is reading it, the run goes on.
    pub(crate) fn flush_messages(&self) {
        let mut messages = self.messages.borrow_mut();
        if !messages.buffer().is_empty() {
            let _ = messages.flush();
        }
    }

    fn flush_output(&self) -> io::Result<()> {
        self.output.borrow_mut().flush()
    }

    fn prompt(&self, prompt: &str) -> io::Result<()> {
        self.message(if self.prompts { prompt } else { "" })?;
        self.flush_messages();
        Ok(())
    }
}

/// The standard output.
impl Write for &Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.flush_messages();
        if observer::is_watching() {
            let text = String::from_utf8_lossy(bytes);
            observer::notify(|| Event::Output(&text));
        }
        self.output.borrow_mut().write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.flush_messages();
        self.flush_output()
    }
}

impl std::fmt::Debug for Console {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Console").finish_non_exhaustive()
    }
}

//! What the user has asked of a run.

use crate::diagnostic::MessageFormat;

/// The settings of one run, named after the flags. Start from the default and set what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Run or compile the program even after an error.
    pub keep_going: bool,
    /// Treat a warning as an error.
    pub deny_warnings: bool,
    /// Print the course's own message lines, on the output, for diagnostics that have one.
    pub classic: bool,
    /// How trees, tables and graphs are printed.
    pub format: Format,
    /// The form of diagnostics.
    pub message_format: MessageFormat,
    /// Show each step of the interpreter.
    pub trace: bool,
    /// Print the program's final value.
    pub result: bool,
    /// Let the program read files.
    pub allow_read: bool,
    /// How many nodes the interpreter may visit.
    pub max_steps: Option<u64>,
    /// How deeply calls may nest.
    pub max_depth: usize,
}

/// The value of `--format`. A listing that the form does not suit stays text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Lines of text, fit for a golden.
    #[default]
    Text,
    /// JSON, for other programs.
    Json,
    /// A graph for Graphviz.
    Dot,
    /// A picture.
    Svg,
}

#[cfg(feature = "cli")]
impl Format {
    pub(crate) const NAMES: [&str; 4] = ["text", "json", "dot", "svg"];

    pub(crate) fn named(name: &str) -> Option<Format> {
        let formats = [Format::Text, Format::Json, Format::Dot, Format::Svg];
        Format::NAMES.iter().position(|known| *known == name).map(|place| formats[place])
    }
}

impl Default for Options {
    fn default() -> Options {
        Options {
            keep_going: false,
            deny_warnings: false,
            classic: false,
            format: Format::Text,
            message_format: MessageFormat::Human,
            trace: false,
            result: false,
            allow_read: false,
            max_steps: None,
            max_depth: 100_000,
        }
    }
}

//! Errors and warnings as data. They are turned into text in one place, [`Diagnostic::render`].

mod code;
mod excerpt;
mod json;
mod render;
pub mod wording;

pub use code::Code;
pub use render::MessageFormat;

use crate::source::Span;

/// An error or a warning about a place in a source.
///
/// ```
/// use passlab::diagnostic::{Diagnostic, MessageFormat};
/// use passlab::source::{Source, Span};
///
/// let source = Source::new("idle.simple", "skip;");
/// let warning = Diagnostic::warning("W9001", "this statement does nothing")
///     .at(Span::new(0..5), "nothing happens here")
///     .with_help("remove it");
/// assert_eq!(
///     warning.render(&source, MessageFormat::Short),
///     "idle.simple:1:1: warning[W9001]: this statement does nothing\n",
/// );
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "a diagnostic does nothing until it is reported"]
pub struct Diagnostic(Box<Parts>);

/// Boxed, so that a `Result` with a diagnostic in it stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    severity: Severity,
    code: Code,
    message: String,
    labels: Vec<Label>,
    notes: Vec<String>,
    help: Option<String>,
    classic: Option<String>,
}

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The program may still run.
    Warning,
    /// The program is wrong.
    Error,
}

/// An underlined place, and what to say about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// What is underlined.
    pub span: Span,
    /// What is written beside it.
    pub message: String,
    /// Whether this is the fault itself, and not something that explains it.
    pub primary: bool,
}

impl Diagnostic {
    /// How many errors, and how many warnings, are shown before a program runs.
    pub const MAX_SHOWN: usize = 100;

    /// Starts an error. The message is a short phrase, in lower case and with no full stop.
    pub fn error(code: impl Into<Code>, message: impl Into<String>) -> Diagnostic {
        Diagnostic(Box::new(Parts {
            severity: Severity::Error,
            code: code.into(),
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
            classic: None,
        }))
    }

    /// Starts a warning.
    pub fn warning(code: impl Into<Code>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(code, message).with_severity(Severity::Warning)
    }

    /// Underlines the fault. The place is a [`Span`] or a node.
    pub fn at(self, place: impl Into<Span>, message: impl Into<String>) -> Diagnostic {
        self.label(place.into(), message.into(), true)
    }

    /// Underlines something that explains the fault, such as a declaration.
    pub fn also_at(self, place: impl Into<Span>, message: impl Into<String>) -> Diagnostic {
        self.label(place.into(), message.into(), false)
    }

    /// Adds a fact below the source.
    pub fn with_note(mut self, note: impl Into<String>) -> Diagnostic {
        self.0.notes.push(note.into());
        self
    }

    /// Says what to try.
    pub fn with_help(mut self, help: impl Into<String>) -> Diagnostic {
        self.0.help = Some(help.into());
        self
    }

    /// Gives the line that `--classic` prints in this diagnostic's place.
    pub fn with_classic(mut self, line: impl Into<String>) -> Diagnostic {
        self.0.classic = Some(line.into());
        self
    }

    /// Says what to try, if there is anything to say.
    pub fn with_any_help(self, help: Option<impl Into<String>>) -> Diagnostic {
        match help {
            Some(help) => self.with_help(help),
            None => self,
        }
    }

    pub(crate) fn with_message(mut self, message: impl Into<String>) -> Diagnostic {
        self.0.message = message.into();
        self
    }

    pub(crate) fn with_severity(mut self, severity: Severity) -> Diagnostic {
        self.0.severity = severity;
        self
    }

    fn label(mut self, span: Span, message: String, primary: bool) -> Diagnostic {
        self.0.labels.push(Label { span, message, primary });
        self
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// The code that `--explain` takes.
    pub fn code(&self) -> &Code {
        &self.0.code
    }

    /// The headline.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The place of the fault: that of the first primary label.
    pub fn span(&self) -> Option<Span> {
        self.labels().iter().find(|label| label.primary).map(|label| label.span)
    }

    /// Every underlined place.
    pub fn labels(&self) -> &[Label] {
        &self.0.labels
    }

    /// The facts shown below the source.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// What to try.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The line for `--classic`.
    pub fn classic(&self) -> Option<&str> {
        self.0.classic.as_deref()
    }
}

impl Severity {
    /// `"warning"` or `"error"`.
    pub fn name(self) -> &'static str {
        match self {
            Severity::Warning => "warning",
            Severity::Error => "error",
        }
    }
}

impl std::fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}[{}]: {}", self.severity().name(), self.code(), self.message())
    }
}

impl std::error::Error for Diagnostic {}

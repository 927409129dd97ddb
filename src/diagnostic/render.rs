//! Turns a diagnostic into text.

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config};

use super::excerpt::Excerpt;
use super::wording::printable;
use super::{Diagnostic, Severity};
use crate::source::Source;

/// The form in which diagnostics are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MessageFormat {
    /// The source underlined, with notes and help.
    #[default]
    Human,
    /// The same, in a terminal's colours.
    Colored,
    /// One line: `file:line:column: error[CODE]: text`.
    Short,
    /// One line of JSON.
    Json,
}

impl Diagnostic {
    /// The diagnostic as the user sees it, ending in a line feed.
    pub fn render(&self, source: &Source, format: MessageFormat) -> String {
        match format {
            MessageFormat::Human => self.underlined(source, Buffer::no_color()),
            MessageFormat::Colored => self.underlined(source, Buffer::ansi()),
            MessageFormat::Short => self.one_line(source),
            MessageFormat::Json => self.json_line(source),
        }
    }

    fn one_line(&self, source: &Source) -> String {
        let place = match self.span() {
            Some(span) => format!("{}:{}", source.name(), source.position(span.start())),
            None => source.name().to_owned(),
        };
        printable(&format!("{place}: {self}")) + "\n"
    }

    fn underlined(&self, source: &Source, mut buffer: Buffer) -> String {
        let excerpt = Excerpt::new(source, self.labels());
        let severity = match self.severity() {
            Severity::Warning => codespan::Severity::Warning,
            Severity::Error => codespan::Severity::Error,
        };
        let labels = self.labels().iter().map(|label| {
            let underline = match label.primary {
                true => codespan::Label::primary((), excerpt.range(label.span)),
                false => codespan::Label::secondary((), excerpt.range(label.span)),
            };
            underline.with_message(printable(&label.message))
        });
        let help = self.help().map(|help| format!("help: {help}"));
        let notes = (self.notes().iter().chain(&help))
            .map(|note| note.lines().map(printable).collect::<Vec<_>>().join("\n"));
        let diagnostic = codespan::Diagnostic::new(severity)
            .with_code(printable(self.code().as_str()))
            .with_message(printable(self.message()))
            .with_labels_iter(labels)
            .with_notes_iter(notes);
        match term::emit_to_write_style(&mut buffer, &Config::default(), &excerpt, &diagnostic) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => self.one_line(source),
        }
    }
}

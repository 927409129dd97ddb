//! A diagnostic as a line of JSON, for editors and scripts.

use serde::Serialize;

use super::Diagnostic;
use crate::source::Source;

#[derive(Serialize)]
struct Message<'a> {
    format: u32,
    severity: &'a str,
    code: &'a str,
    message: &'a str,
    file: &'a str,
    line: Option<usize>,
    column: Option<usize>,
    labels: Vec<Label<'a>>,
    notes: &'a [String],
    help: Option<&'a str>,
}

#[derive(Serialize)]
struct Label<'a> {
    primary: bool,
    message: &'a str,
    start: usize,
    end: usize,
    line: usize,
    column: usize,
}

impl Diagnostic {
    pub(super) fn json_line(&self, source: &Source) -> String {
        let labels = self.labels().iter().map(|label| {
            let span = source.clamp(label.span);
            let position = source.position(span.start());
            Label {
                primary: label.primary,
                message: &label.message,
                start: span.start(),
                end: span.end(),
                line: position.line,
                column: position.column,
            }
        });
        let position = self.span().map(|span| source.position(span.start()));
        let message = Message {
            format: 1,
            severity: self.severity().name(),
            code: self.code().as_str(),
            message: self.message(),
            file: source.name(),
            line: position.map(|position| position.line),
            column: position.map(|position| position.column),
            labels: labels.collect(),
            notes: self.notes(),
            help: self.help(),
        };
        serde_json::to_string(&message).expect("strings and numbers are always valid JSON") + "\n"
    }
}

//! The diagnostics of a reply.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Checked, Nodes, Reply, fault};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::brief;
use crate::source::{Source, Span};

/// How many labels, and how many notes, one diagnostic may have.
const MAX_PARTS: usize = 100;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a diagnostic")]
pub(super) struct Entry {
    severity: Severity,
    code: String,
    message: String,
    /// Short for one label with no message.
    node: Option<usize>,
    #[serde(default)]
    labels: Vec<Label>,
    #[serde(default)]
    notes: Vec<String>,
    help: Option<String>,
    classic: Option<String>,
    // passlab writes these, and works them out again.
    #[serde(default, rename = "format")]
    _format: IgnoredAny,
    #[serde(default, rename = "file")]
    _file: IgnoredAny,
    #[serde(default, rename = "line")]
    _line: IgnoredAny,
    #[serde(default, rename = "column")]
    _column: IgnoredAny,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Severity {
    Error,
    Warning,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a label")]
struct Label {
    node: Option<usize>,
    start: Option<usize>,
    end: Option<usize>,
    #[serde(default)]
    message: String,
    primary: Option<bool>,
    #[serde(default, rename = "line")]
    _line: IgnoredAny,
    #[serde(default, rename = "column")]
    _column: IgnoredAny,
}

impl Reply {
    /// What the pass has found in the program.
    pub fn diagnostics(&mut self, nodes: &Nodes<'_>, source: &Source) -> Checked<Vec<Diagnostic>> {
        self.diagnostics.drain(..).map(|entry| entry.check(nodes, source)).collect()
    }
}

impl Entry {
    fn check(self, nodes: &Nodes<'_>, source: &Source) -> Checked<Diagnostic> {
        let whose = format!("the diagnostic `{}`", brief(&self.message));
        if self.labels.len().max(self.notes.len()) > MAX_PARTS {
            return Err(fault(format!("{whose} is over the limit of {MAX_PARTS} labels or notes")));
        }
        let mut diagnostic = match self.severity {
            Severity::Error => Diagnostic::error(self.code, self.message),
            Severity::Warning => Diagnostic::warning(self.code, self.message),
        };
        if let Some(id) = self.node {
            diagnostic = diagnostic.at(nodes.get(id, &whose)?, "");
        }
        for label in self.labels {
            let span = label.span(&whose, nodes, source)?;
            diagnostic = match label.primary {
                Some(false) => diagnostic.also_at(span, label.message),
                _ => diagnostic.at(span, label.message),
            };
        }
        diagnostic = self.notes.into_iter().fold(diagnostic, Diagnostic::with_note);
        diagnostic = self.classic.into_iter().fold(diagnostic, Diagnostic::with_classic);
        Ok(diagnostic.with_any_help(self.help))
    }
}

impl Label {
    fn span(&self, whose: &str, nodes: &Nodes<'_>, source: &Source) -> Checked<Span> {
        match (self.node, self.start, self.end) {
            (Some(id), None, None) => Ok(nodes.get(id, whose)?.span()),
            (None, Some(start), Some(end)) if source.text().get(start..end).is_some() => {
                Ok(Span::new(start..end))
            }
            (None, Some(start), Some(end)) => Err(fault(format!(
                "{whose} points at bytes {start} to {end}, which are no characters of the program"
            ))),
            _ => {
                Err(fault(format!("a label of {whose} needs either `node`, or `start` and `end`")))
            }
        }
    }
}

//! A diagnostic in a document.

use serde_json::Value;

use crate::diagnostic::{Diagnostic, MessageFormat};
use crate::source::Source;

/// What `--message-format json` prints, and the line for `--classic`.
pub(super) fn entry(diagnostic: &Diagnostic, source: &Source) -> Value {
    let line = diagnostic.render(source, MessageFormat::Json);
    let mut fields: serde_json::Map<_, _> = serde_json::from_str(&line).unwrap_or_default();
    fields.insert("classic".to_owned(), diagnostic.classic().into());
    fields.into()
}

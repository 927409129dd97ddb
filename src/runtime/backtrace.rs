//! The backtrace of a run-time error: the chain of calls that led to it.

use super::Stop;
use crate::ast::Node;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::{brief, count};
use crate::source::Source;

/// How many calls are shown at each end of a long chain.
const SHOWN: usize = 4;

/// Adds a note for each of `depth` calls. `call` gives the site and the function of one, counting
/// from the outermost. An error with no place of its own gets that of the innermost call.
pub(crate) fn add<'t>(
    mut error: Diagnostic,
    source: &Source,
    depth: usize,
    call: impl Fn(usize) -> (Node<'t>, Node<'t>),
) -> Stop {
    let hidden = if depth > 2 * SHOWN + 1 { SHOWN..depth - SHOWN } else { 0..0 };
    for index in 0..depth {
        if !hidden.contains(&index) {
            error = error.with_note(describe(call(depth - 1 - index), source));
        } else if index == hidden.start {
            error = error.with_note(format!("… {} …", count(hidden.len(), "more call")));
        }
    }
    match depth.checked_sub(1) {
        Some(innermost) => Stop::from(error).at(call(innermost).0),
        None => error.into(),
    }
}

fn describe((site, function): (Node<'_>, Node<'_>), source: &Source) -> String {
    let name = function.name();
    let name = name.map_or("an unnamed function".to_owned(), |it| format!("`{}`", brief(it)));
    format!("in {name}, called at {}:{}", source.name(), source.position(site.span().start()))
}

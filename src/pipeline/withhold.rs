//! Leaves a coursework's answer out of the pipeline that its students build on.

use super::{Halt, Pipeline};
use crate::diagnostic::{Code, Diagnostic};

impl Pipeline {
    /// Empties the passes that a list names, with commas between them. Each keeps its flag and its
    /// place, ready for a student's. It is an error to run one that nobody has replaced.
    ///
    /// The VM goes with the interpreter, since it could stand in for one.
    ///
    /// [`Pipeline::standard`] does this with `PASSLAB_WITHHOLD`, as it was when the crate was
    /// built.
    ///
    /// ```
    /// use passlab::prelude::*;
    ///
    /// let pipeline = Pipeline::standard().withholding("dump,types");
    /// let source = Source::new("idle.simple", "skip;");
    /// let ran = pipeline.capture(&["dump"], &Simple, source, "", Options::default()).unwrap();
    /// assert!(ran.messages.contains("the pass `dump` is withheld"));
    /// ```
    #[must_use]
    pub fn withholding(mut self, names: &str) -> Pipeline {
        for (info, pass) in &mut self.passes {
            let name = info.name();
            let listed = if matches!(name, "bytecode" | "vm") { "interpret" } else { name };
            if names.split(',').any(|withheld| [name, listed].contains(&withheld.trim())) {
                info.is_replacement = true;
                *pass = Box::new(info.clone().run_with(move |_| Err(refusal(name))));
            }
        }
        self
    }
}

fn refusal(name: &str) -> Halt {
    Diagnostic::error(Code::BAD_PASS, format!("the pass `{name}` is withheld from this build"))
        .with_help(format!("give `Pipeline::with` a pass of your own that is named `{name}`"))
        .into()
}

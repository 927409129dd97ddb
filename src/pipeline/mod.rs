//! Passes, and the pipeline that puts the chosen ones in order and runs them.
//!
//! A [`Pass`] says what it needs and what it gives. It works through a [`Context`], which holds the
//! program, the other passes' results and the console.

mod analysis;
mod capture;
mod context;
mod document;
mod halt;
mod order;
mod pass;
mod reporter;
mod run;
mod withhold;

use std::fmt;

pub use analysis::Analysis;
pub use capture::Transcript;
pub use context::Context;
pub use halt::{Halt, Outcome};
pub use order::PlanError;
pub use pass::{Pass, PassInfo};

/// The passes that there are to choose from.
///
/// ```
/// use passlab::prelude::*;
///
/// let size = PassInfo::new("size", "Print how many nodes the tree has").run_with(|cx| {
///     Ok(writeln!(cx.output(), "{} nodes", cx.tree()?.node_count())?)
/// });
/// let pipeline = Pipeline::standard().with(size);
///
/// let source = Source::new("five.simple", "int n; n = 5; write n;");
/// let ran = pipeline.capture(&["size", "interpret"], &Simple, source, "", Options::default())?;
/// assert_eq!(ran.output, "6 nodes\n5\n");
/// # Ok::<(), passlab::pipeline::PlanError>(())
/// ```
#[derive(Default)]
pub struct Pipeline {
    passes: Vec<(PassInfo, Box<dyn Pass>)>,
}

impl Pipeline {
    /// A pipeline with no passes.
    pub fn new() -> Pipeline {
        Pipeline::default()
    }

    /// Adds a pass. If one of that name is there already, this one takes its place and its flag.
    /// Otherwise it goes last, but before the passes that run or compile the program.
    #[must_use]
    pub fn with(mut self, pass: impl Pass + 'static) -> Pipeline {
        let info = pass.info();
        match self.passes.iter().position(|(old, _)| old.name() == info.name()) {
            Some(index) => {
                self.passes[index] = (info.in_place_of(&self.passes[index].0), Box::new(pass));
            }
            None => {
                let first_final = self.passes.iter().position(|(old, _)| old.is_final());
                let index = first_final.filter(|_| !info.is_final()).unwrap_or(self.passes.len());
                self.passes.insert(index, (info, Box::new(pass)));
            }
        }
        self
    }

    /// What each pass says of itself, in the order that they run when nothing forces another.
    pub fn passes(&self) -> impl Iterator<Item = &PassInfo> {
        self.passes.iter().map(|(info, _)| info)
    }
}

impl fmt::Debug for Pipeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.passes().map(PassInfo::name)).finish()
    }
}

//! Passes, and the pipeline that puts the chosen ones in order and runs them.
//!
//! A [`Pass`] says what it needs and what it gives. It works through a [`Context`], which holds the
//! program, the other passes' results and the console.

mod analysis;
mod capture;
mod check_symbols;
mod context;
mod document;
mod halt;
mod order;
mod pass;
mod reporter;
mod run;
mod withhold;

use std::fmt;

use crate::ast::{Extensible, Extensions, Node};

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
    extensions: Extensions,
}

impl Pipeline {
    /// A pipeline with no passes.
    pub fn new() -> Pipeline {
        Pipeline::default()
    }

    /// Adds a pass. If one of that name is there already, this one takes its place and its flag.
    /// Otherwise it goes last, but before the passes that run or compile the program. One that
    /// is [before identification](PassInfo::before_identification) goes there.
    #[must_use]
    pub fn with(mut self, pass: impl Pass + 'static) -> Pipeline {
        let info = pass.info();
        match self.passes.iter().position(|(old, _)| old.name() == info.name()) {
            Some(index) => {
                self.passes[index] = (info.in_place_of(&self.passes[index].0), Box::new(pass));
            }
            None => {
                let first_final = self.passes.iter().position(|(old, _)| old.is_final());
                let identify = self.passes.iter().position(|(old, _)| old.name() == "identify");
                let index = (identify.filter(|_| info.is_early))
                    .or(first_final.filter(|_| !info.is_final()))
                    .unwrap_or(self.passes.len());
                self.passes.insert(index, (info, Box::new(pass)));
            }
        }
        self
    }

    /// Gives a pass one more rule, for programs in every language. It is asked before a language's
    /// own. See [`Extensions::with`].
    ///
    /// ```
    /// use passlab::passes::Interpret;
    /// use passlab::prelude::*;
    ///
    /// // An interpreter in which `true` is false.
    /// let pipeline = Pipeline::standard().extending(Interpret, |interpreter, node| match node.kind() {
    ///     Kind::True => interpreter.push(Value::bool(false)),
    ///     _ => interpreter.inherit(node),
    /// });
    /// let source = Source::new("odd.simple", "boolean b; b = 1 < 2 and true; write b;");
    /// let ran = pipeline.capture(&["interpret"], &Simple, source, "", Options::default()).unwrap();
    /// assert_eq!(ran.output, "false\n");
    /// ```
    #[must_use]
    pub fn extending<P: Extensible>(
        mut self,
        pass: P,
        rule: impl for<'a> Fn(&mut P::Visitor<'a>, Node<'_>) -> P::Output + 'static,
    ) -> Pipeline {
        self.extensions = self.extensions.with(pass, rule);
        self
    }

    /// Does some work while a pass stands in for the one of its name.
    #[cfg(feature = "cli")]
    pub(crate) fn replacing<R>(
        &mut self,
        pass: impl Pass + 'static,
        work: impl FnOnce(&Pipeline) -> R,
    ) -> Option<R> {
        let index = self.passes().position(|it| it.name() == pass.info().name())?;
        let new = (pass.info().in_place_of(self.info(index)), Box::new(pass) as Box<dyn Pass>);
        let old = std::mem::replace(&mut self.passes[index], new);
        let result = work(self);
        self.passes[index] = old;
        Some(result)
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

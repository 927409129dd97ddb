//! The `Language` contract, and the five languages that need no rules of their own in the passes.

mod common;
mod contract;
pub(crate) mod floats;

use std::any::Any;

pub(crate) use common::{compare, division_by_zero, lacks, require_infix, symbol};
pub use contract::*;

macro_rules! languages {
    ($($folder:ident::$language:ident,)*) => {
        $(pub use $folder::$language;)*

        /// Does a task with a language's own type, if it is one of this folder's. The task is
        /// compiled once for each. Any other language gets the same task through dynamic calls. The
        /// built-in passes do not use this.
        pub fn specialise<T: Task>(language: &dyn Language, task: T) -> T::Output {
            $(if let Some(known) = (language as &dyn Any).downcast_ref::<$language>() {
                return task.run(known);
            })*
            task.run(language)
        }
    };
}

mod calc;
mod expr;
pub mod simple;
mod stoffle;
mod tl;

languages! {
    simple::Simple,
    tl::Tl,
    expr::Expr,
    stoffle::Stoffle,
    calc::Calc,
}

/// Work that is generic over the language. See [`specialise`].
pub trait Task {
    /// What the work gives.
    type Output;

    /// Does the work.
    fn run<L: Language + ?Sized>(self, language: &L) -> Self::Output;
}

//! The commands of a suite, and the placeholders in them.

mod places;
mod quoting;
pub(crate) mod shell;
mod stage;
mod steps;
mod template;

pub(crate) use places::Places;
pub(crate) use stage::Stage;
pub(crate) use steps::Step;
pub(crate) use template::{Template, Values, refuse_misspelt_placeholders};

//! Runs a suite's build and cases. `test` and `grade` share all of this, so a student gets at home
//! the verdict that the marker will get. They differ only in confinement.

mod build;
mod case;
mod checker;
mod copy;
mod environment;
mod executor;
mod java;
mod judging;
mod programs;
mod progress;
mod refusals;
mod tools;
mod view;

pub(crate) use build::{FailedBuild, prepare};
pub(crate) use copy::Project;
pub(crate) use environment::dropped_variables;
pub(crate) use executor::{Executor, Worker, cannot_confine};
pub(crate) use judging::{Judged, failed_step};
pub(crate) use tools::{COMMON_TOOLS, Tools, programs_in};
pub(crate) use view::is_of_the_system;

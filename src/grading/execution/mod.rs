//! Runs a suite's build and cases. `test` and `grade` share all of this, so a student gets the same
//! verdicts as the marker. They differ only in confinement.

mod access;
mod blame;
mod build;
mod build_log;
mod case;
mod checker;
mod environment;
mod executor;
mod java;
mod judging;
mod placement;
mod progress;
mod project;
mod refusals;
mod tools;
mod working_copy;

pub(crate) use access::is_system_path;
pub(crate) use build::{FailedBuild, prepare};
pub(crate) use environment::dropped_variables;
pub(crate) use executor::{Executor, Worker, cannot_confine};
pub(crate) use judging::{Judged, failed_step};
pub(crate) use project::Project;
pub(crate) use tools::{COMMON_TOOLS, Tools, programs_in};

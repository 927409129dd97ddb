//! Runs commands within limits.

mod job;
#[cfg(any(test, not(target_os = "linux")))]
mod portable;
#[cfg(target_os = "linux")]
#[cfg_attr(test, allow(dead_code))]
mod supervisor;

use std::io;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

pub(crate) use job::{Job, Process, Run};
// A unit test is a program of its own, which cannot be started again as a supervisor.
#[cfg(any(test, not(target_os = "linux")))]
use portable::Supervisor;
#[cfg(not(target_os = "linux"))]
pub(crate) use portable::{inherited_memory_limit, serve};
#[cfg(all(not(test), target_os = "linux"))]
use supervisor::Supervisor;
#[cfg(target_os = "linux")]
pub(crate) use supervisor::{inherited_memory_limit, kill_tree, serve};

// All that code outside the grader needs to run a command.
pub(crate) use super::command::{Places, Template};
pub(crate) use super::limits::{Limit, Limits};
pub(crate) use super::outcome::{Ending, Outcome};
use super::sandbox::Policy;
pub(crate) use super::units::{Size, Time};
use super::{Error, Result};
use crate::diagnostic::wording::system_reason;

/// Runs one job at a time. Keep one for each thread, and use it for many jobs.
#[derive(Default)]
pub(crate) struct Runner {
    setup: Setup,
    supervisor: Option<Supervisor>,
}

/// What holds for all the jobs of a runner.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Setup {
    pub(crate) policy: Policy,
    /// A folder to remove if the grader is killed.
    pub(crate) temporary: Option<PathBuf>,
}

impl Runner {
    pub(crate) fn new(setup: Setup) -> Runner {
        Runner { setup, supervisor: None }
    }

    /// As [`Runner::run_steps`], for a job that has one step.
    pub(crate) fn run(&mut self, job: &Job, input: &[u8]) -> Result<Outcome> {
        self.run_steps(job, input).map(|run| run.outcome)
    }

    /// Runs a job to its end, and kills whatever it leaves running. An error is never the job's own
    /// fault.
    pub(crate) fn run_steps(&mut self, job: &Job, input: &[u8]) -> Result<Run> {
        let mut attempt = || {
            let started = self.supervisor.take().map_or_else(|| Supervisor::start(&self.setup), Ok);
            let mut supervisor = started?;
            let run = supervisor.run(job, input)?;
            self.supervisor = Some(supervisor);
            io::Result::Ok(run)
        };
        attempt().map_err(|error| {
            let program = &job.steps[0][0].arguments[0];
            Error::new(format!("cannot run {program}: {}", system_reason(&error)))
        })
    }
}

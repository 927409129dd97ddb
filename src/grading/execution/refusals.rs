//! Decides whether a failure is the machine's fault, or the suite's, and not the work's own.

use std::path::Path;

use super::executor::{Executor, Worker};
use crate::grading::limits::Limit;
use crate::grading::outcome::{Ending, Outcome};
use crate::grading::run::{Job, Run, inherited_memory_limit};
use crate::grading::sandbox::{Isolation, Refusal};
use crate::grading::{Error, Result};

/// What runtimes say when they are refused address space.
const NO_MEMORY: [&str; 9] = [
    "Could not reserve",
    "Could not allocate",
    "Cannot allocate memory",
    "insufficient memory for the Java Runtime",
    "failed to reserve",
    "Failed to reserve",
    "unable to create native thread",
    "ReserveShadowMemoryRange",
    "Fatal process OOM",
];
/// The JVM opens a socket at every start, so only its own words show that it needed one.
const NO_SOCKET: [&str; 4] = [
    "java.net.SocketException",
    "usable wildcard IP",
    "usable local IP",
    "java.net.UnknownHostException",
];

impl Executor<'_> {
    /// It is an error if a run failed for want of a program, of room on the disk, or of memory
    /// that the suite allows.
    pub(crate) fn blame_machine(&self, outcome: &Outcome) -> Result<()> {
        if let Some(complaint) = self.tools.blame(outcome) {
            return Err(Error::new(complaint));
        } else if let Some(most) =
            inherited_memory_limit().filter(|_| says_any(outcome, &NO_MEMORY))
        {
            return Err(Error::new(format!(
                "this shell's `ulimit -v` or `ulimit -d` allows only {most}, and the program could not start in that"
            )));
        }
        match outcome.ending {
            Ending::Exceeded(Limit::Disk(_)) => Ok(()),
            _ => self.check_disk(),
        }
    }

    pub(super) fn can_trace(&self) -> bool {
        matches!(self.isolation, Isolation::Landlock(_))
    }

    /// Runs a job that has failed again, to learn what confinement refuses it.
    pub(super) fn trace(
        &self,
        worker: &mut Worker,
        job: &Job,
        input: &[u8],
    ) -> Result<Vec<Refusal>> {
        match self.can_trace() {
            true => self.refusals_of(worker.tracer.run_steps(job, input)?),
            false => Ok(Vec::new()),
        }
    }

    /// It is an error if the suite itself asks for what was refused.
    pub(super) fn refusals_of(&self, run: Run) -> Result<Vec<Refusal>> {
        let mut refusals = run.refusals;
        if says_any(&run.outcome, &NO_SOCKET) && !refusals.contains(&Refusal::Network) {
            refusals.push(Refusal::Network);
        }
        // The workspace's paths differ from run to run.
        let workspace = self.workspace.to_string_lossy();
        refusals.retain(|it| !matches!(it, Refusal::Read(path) | Refusal::Write(path) if path.starts_with(&*workspace)));
        for refusal in &refusals {
            let advice = match refusal {
                Refusal::Read(path) if self.is_asked_for(path) => {
                    "name it in `readable`, or in `support` if it is in the suite"
                }
                Refusal::Write(path) if self.tools.words.contains(path) => {
                    "have the suite write to {tmp}"
                }
                Refusal::Network if self.tools.named.contains("gradle") => {
                    "Gradle needs sockets even offline, so build with javac, or use --no-sandbox"
                }
                _ => continue,
            };
            return Err(Error::new(format!(
                "{refusal}, which the suite's own command needs; {advice}"
            )));
        }
        Ok(refusals)
    }

    /// Whether the suite names a file, a folder that holds it, or a program that is installed with it.
    fn is_asked_for(&self, path: &str) -> bool {
        let path = Path::new(path);
        let variables = self.suite.settings.env.values().map(|value| value.get_ref());
        let words = self.tools.words.iter().chain(variables).flat_map(|it| it.split([':', '=']));
        let mut places = words.map(|it| {
            Path::new(it.trim_start_matches("-I").trim_start_matches("-L").trim_end_matches('*'))
        });
        let programs =
            self.tools.named.iter().filter_map(|it| self.tools.find(it)?.canonicalize().ok());
        let mut installations = programs.filter_map(|it| {
            Some(it.parent().filter(|it| it.ends_with("bin"))?.parent()?.to_owned())
        });
        let holds_it = |place: &Path| place.components().count() > 2 && path.starts_with(place);
        places.any(|it| it.is_absolute() && holds_it(it)) || installations.any(|it| holds_it(&it))
    }
}

pub(super) fn says_any(outcome: &Outcome, texts: &[&str]) -> bool {
    [&outcome.stdout, &outcome.stderr].iter().any(|stream| {
        let start = String::from_utf8_lossy(&stream[..stream.len().min(64 << 10)]);
        texts.iter().any(|text| start.contains(text))
    })
}

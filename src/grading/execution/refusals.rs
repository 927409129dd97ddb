//! What the sandbox has refused a job, and whether the suite itself is the cause.

use std::path::Path;

use super::blame::printed_any;
use super::executor::Executor;
use crate::grading::run::Run;
use crate::grading::sandbox::{Isolation, Refusal};
use crate::grading::{Error, Result};

/// The JVM opens a socket at every start, so only its own words show that it needed one.
const NO_SOCKET: [&str; 4] = [
    "java.net.SocketException",
    "usable wildcard IP",
    "usable local IP",
    "java.net.UnknownHostException",
];

impl Executor<'_> {
    pub(super) fn can_trace(&self) -> bool {
        matches!(self.isolation, Isolation::Landlock(_))
    }

    /// The refusals of a traced run. It returns an error if the suite itself asks for what was
    /// refused.
    pub(super) fn refusals_of(&self, run: Run) -> Result<Vec<Refusal>> {
        let mut refusals = run.refusals;
        if printed_any(&run.outcome, &NO_SOCKET) && !refusals.contains(&Refusal::Network) {
            refusals.push(Refusal::Network);
        }
        // The workspace's paths differ from run to run.
        let workspace = self.workspace.to_string_lossy();
        refusals.retain(|refusal| match refusal {
            Refusal::Read(path) | Refusal::Write(path) => !path.starts_with(&*workspace),
            Refusal::Network => true,
        });
        for refusal in &refusals {
            let advice = match refusal {
                Refusal::Read(path) if self.is_asked_for(path) => {
                    "add it to `readable`, or to `support` if it is in the suite"
                }
                Refusal::Write(path) if self.tools.words.contains(path) => {
                    "change the command to write to {tmp}"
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

    /// Whether the suite names this file, a folder that contains it, or a program that is installed
    /// with it.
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

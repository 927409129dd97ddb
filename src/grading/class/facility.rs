//! Runs a submission's build and cases in confinement, in a temporary workspace.

use std::fs;
use std::path::{Path, PathBuf};

use super::cell::{SCRATCH, WORK};
use crate::grading::error::OrCannot;
use crate::grading::run::tools::Tools;
use crate::grading::run::{Enclosure, Ending, Job, Limits, Outcome, Places, Runner, Setup, shell};
use crate::grading::sandbox::{Isolation, View};
use crate::grading::suite::Suite;
use crate::grading::{Error, Result, files};

pub(crate) struct Facility {
    pub(super) places: Places,
    pub(super) tools: Tools,
    pub(super) isolation: Isolation,
    /// Holds a folder for each submission in hand, and one for each of its cells.
    pub(super) workspace: PathBuf,
    view: View,
}

/// Where a job runs.
pub(super) struct Room<'a> {
    pub(super) root: &'a Path,
    /// How many bytes it holds beforehand.
    pub(super) holds: u64,
    /// The built submission. A build may have left its path in what it made.
    pub(super) built: &'a Path,
    /// Whether the suite's line names `{passlab}`.
    pub(super) has_passlab: bool,
}

impl Facility {
    /// `private` are the places that no submission may read, beside the suite.
    pub(crate) fn new(
        suite: &Suite,
        mut places: Places,
        isolation: Isolation,
        private: impl IntoIterator<Item = PathBuf>,
    ) -> Result<Facility> {
        let temporary = std::env::temp_dir();
        let draft = tempfile::Builder::new().prefix("passlab-").tempdir();
        let draft = draft.or_cannot("make a folder in", &temporary)?;
        let workspace = draft.path().canonicalize().or_cannot("read", draft.path())?;
        let mode = if isolation.user().is_some() { 0o711 } else { 0o700 };
        files::set_mode(&workspace, mode).or_cannot("write", &workspace)?;
        if isolation.user().is_some() && suite.has_blank("{passlab}") {
            // The other user cannot reach the one that is running.
            let copy = workspace.join("passlab");
            fs::copy(&places.passlab, &copy).or_cannot("write", &copy)?;
            places.passlab = copy.to_string_lossy().into_owned();
        }

        let private = private.into_iter().chain([workspace.clone()]);
        let private = private.filter_map(|path| path.canonicalize().ok()).collect();
        let tools = Tools::of(suite);
        let view = View::new(suite, &tools, &private, isolation != Isolation::None)?;
        let tools = tools.searching(view.search_path.clone());
        let _ = draft.keep();
        let facility = Facility { places, tools, isolation, workspace, view };
        if cfg!(unix) {
            facility.try_out()?;
        }
        Ok(facility)
    }

    /// Runs a script as a submission would, so that a machine's fault never becomes a student's.
    fn try_out(&self) -> Result<()> {
        let root = self.workspace.join("trial");
        let script = root.join(WORK).join("trial");
        files::write_whole(&script, "#!/bin/sh\n")?;
        files::set_mode(&script, 0o755).or_cannot("write", &script)?;
        let room = Room { root: &root, holds: 0, built: &root, has_passlab: false };
        let job = self.job(shell::arguments("./trial", &self.places), Limits::default(), &room);
        let temporary = std::env::temp_dir();
        match self.runner().run(&job, b"") {
            Ok(Outcome { ending: Ending::Exited(0), .. }) => Ok(()),
            Ok(Outcome { ending, .. }) => Err(Error::new(format!(
                "a trial script could not run in {} ({ending}); set TMPDIR to another folder",
                temporary.display()
            ))),
            Err(error) if self.isolation == Isolation::None => Err(error),
            Err(error) => Err(cannot_confine(&error.to_string())),
        }
    }

    pub(crate) fn runner(&self) -> Runner {
        let (readable, workspace) = (self.view.readable.clone(), Some(self.workspace.clone()));
        Runner::new(Setup { isolation: self.isolation, readable, workspace })
    }

    pub(super) fn job(&self, arguments: Vec<String>, limits: Limits, room: &Room) -> Job {
        let scratch = room.root.join(SCRATCH).to_string_lossy().into_owned();
        let own = [
            ("HOME", scratch.as_str()),
            ("TMPDIR", &scratch),
            ("JAVA_TOOL_OPTIONS", &java_options(room.root)),
            ("CARGO_NET_OFFLINE", "true"),
        ];
        let mut job = Job::new(arguments, limits);
        job.environment.extend(self.view.environment.iter().cloned());
        job.environment.extend(self.places.environment());
        job.environment.extend(own.map(|(name, value)| (name.to_owned(), value.to_owned())));
        let mut readable = vec![room.built.to_owned()];
        readable.extend(self.places.prepared.iter().map(PathBuf::from));
        readable.extend(room.has_passlab.then(|| PathBuf::from(&self.places.passlab)));
        let (writable, start) = (room.root.to_owned(), room.root.join(WORK));
        job.enclosure = Some(Enclosure { writable, holds: room.holds, start, readable });
        job
    }

    /// Takes the workspace's paths out of what a job printed. They change from run to run, and a
    /// student who runs `passlab test` in the suite's folder sees none of them.
    pub(super) fn scrub(&self, outcome: &mut Outcome, room: &Room) {
        if matches!(outcome.ending, Ending::Exceeded(_)) {
            outcome.stdout.truncate(64 << 10);
            outcome.stderr.truncate(64 << 10);
        }
        let mut swaps =
            vec![(format!("Picked up JAVA_TOOL_OPTIONS: {}\n", java_options(room.root)), "")];
        for root in [room.root, room.built].map(Path::display) {
            let inside = [("/case/", ""), ("/work/", ""), ("/work", "."), ("", "..")];
            swaps.extend(inside.map(|(rest, short)| (format!("{root}{rest}"), short)));
        }
        swaps.extend(self.places.prepared.clone().map(|path| (path, "{prepared}")));
        for stream in [&mut outcome.stdout, &mut outcome.stderr] {
            let text = String::from_utf8_lossy(stream);
            if swaps.iter().any(|(long, _)| text.contains(long)) {
                let chunks = stream.utf8_chunks().flat_map(|chunk| {
                    let swap =
                        |text: String, (long, short): &(String, &str)| text.replace(long, short);
                    let text = swaps.iter().fold(chunk.valid().to_owned(), swap);
                    [text.as_bytes(), chunk.invalid()].concat()
                });
                *stream = chunks.collect();
            }
        }
    }

    /// A job that failed on a full disk may have done nothing wrong.
    pub(super) fn check_disk(&self) -> Result<()> {
        use std::io::Write;
        let written =
            tempfile::tempfile_in(&self.workspace).and_then(|mut it| it.write_all(&[1; 16 << 10]));
        written.or_cannot("write in", &std::env::temp_dir())
    }
}

impl Drop for Facility {
    fn drop(&mut self) {
        let _ = files::remove(&self.workspace);
    }
}

/// The JVM ignores `TMPDIR`. It announces this variable, and [`Facility::scrub`] undoes that.
fn java_options(root: &Path) -> String {
    format!("-XX:-UsePerfData \"-Djava.io.tmpdir={}\"", root.join(SCRATCH).display())
}

pub(crate) fn cannot_confine(why: &str) -> Error {
    Error::new(format!(
        "this system cannot confine submissions: {why}\n\
         With --no-sandbox they run with all of your rights. Use it only where that can do no harm."
    ))
}

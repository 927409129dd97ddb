//! What the builds and cases of one run share: a temporary workspace, and any confinement.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::access::Access;
use super::java::Java;
use super::project::Project;
use super::tools::Tools;
use super::working_copy::WorkingCopy;
use crate::grading::command::{Places, shell};
use crate::grading::limits::Limits;
use crate::grading::outcome::Ending;
use crate::grading::run::{Job, Runner, Setup, inherited_memory_limit};
use crate::grading::sandbox::{Isolation, Policy};
use crate::grading::suite::{Redactor, Rules, Suite};
use crate::grading::units::Time;
use crate::grading::{Error, OrCannot, Result, files};

pub(crate) struct Executor<'a> {
    pub(crate) suite: &'a Suite,
    pub(crate) places: Places,
    pub(crate) tools: Tools,
    pub(crate) isolation: Isolation,
    /// What a submission may read. It is `None` under `test`, where everything is readable.
    pub(super) access: Option<Access>,
    pub(super) redactor: Redactor,
    pub(super) java: Java,
    pub(super) workspace: PathBuf,
    /// The suite's folder, with its links resolved.
    pub(super) real_folder: PathBuf,
    /// Under `test`, a suite that does not say what its programs need gives them all its files.
    pub(super) has_whole_suite: bool,
    folders_made: AtomicUsize,
}

/// What one thread needs to run builds and cases.
pub(crate) struct Worker {
    pub(super) runner: Runner,
    /// Runs a failed job again, to learn what it is refused.
    pub(super) tracer: Runner,
    /// Runs the lecturer's checker, which is never confined.
    pub(super) unconfined: Runner,
    /// The folder that its last case ran in.
    pub(super) copy: Option<WorkingCopy>,
    /// The wall time that a job may take, if the whole run has a budget.
    pub(crate) time_left: Option<Time>,
}

impl<'a> Executor<'a> {
    /// For `test`: commands run in the current folder, with the user's own rights.
    pub(crate) fn unconfined(suite: &'a Suite, places: Places) -> Result<Executor<'a>> {
        let temporary = std::env::temp_dir();
        let draft = tempfile::Builder::new().prefix("passlab-").tempdir();
        let draft = draft.or_cannot("make a folder in", &temporary)?;
        let workspace = draft.path().canonicalize().or_cannot("read", draft.path())?;
        files::set_mode(&workspace, 0o700).or_cannot("write", &workspace)?;
        let real_folder = suite.folder.canonicalize().or_cannot("read", &suite.folder)?;
        let tools = Tools::of(suite);
        let java =
            Java::install(&workspace.join("java"), &tools).or_cannot("write in", &temporary)?;
        let _ = draft.keep();
        Ok(Executor {
            suite,
            places,
            tools,
            isolation: Isolation::None,
            access: None,
            redactor: Redactor::default(),
            java,
            workspace,
            real_folder,
            has_whole_suite: suite.settings.support.is_none()
                && suite.rules().any(Rules::needs_program),
            folders_made: AtomicUsize::new(0),
        })
    }

    /// For `grade`: commands run in a copy of a submission. `private` are the places that no
    /// submission may read, besides the suite.
    pub(crate) fn confined(
        suite: &'a Suite,
        places: Places,
        isolation: Isolation,
        private: impl IntoIterator<Item = PathBuf>,
    ) -> Result<Executor<'a>> {
        refuse_tight_memory_limit(suite)?;
        let mut executor = Executor::unconfined(suite, places)?;
        let Executor { places, tools, workspace, .. } = &mut executor;
        if isolation.user().is_some() {
            files::set_mode(workspace, 0o711).or_cannot("write", workspace)?;
            if suite.has_placeholder("{passlab}") {
                // The other user cannot reach the one that is running.
                let copy = workspace.join("passlab");
                fs::copy(&places.passlab, &copy).or_cannot("write", &copy)?;
                places.passlab = copy.to_string_lossy().into_owned();
            }
        }
        let private = private.into_iter().chain([workspace.clone()]);
        let private: BTreeSet<_> = private.filter_map(|path| path.canonicalize().ok()).collect();
        let access = Access::new(suite, places, tools, &private, isolation != Isolation::None)?;
        tools.search(&access.search_path, suite);
        executor.java =
            Java::install(&workspace.join("java"), tools).or_cannot("write", workspace)?;
        (executor.access, executor.isolation) = (Some(access), isolation);
        executor.has_whole_suite = false;
        executor.redactor = suite.redactor(|_| true);
        if cfg!(unix) {
            executor.run_trial_script()?;
        }
        Ok(executor)
    }

    /// Runs an empty script as a submission would, so that a faulty machine is found before any
    /// student fails.
    fn run_trial_script(&self) -> Result<()> {
        let project = Project::new(self.new_folder());
        let script = project.files().join("trial");
        files::write_whole(&script, "#!/bin/sh\n")?;
        files::set_mode(&script, 0o755).or_cannot("write", &script)?;
        let job = Job::new(shell::arguments("./trial", &self.places), Limits::default());
        let job = self.with_environment(job, &project.job_folder(0), false);
        match self.worker().runner.run(&job, b"").map(|outcome| outcome.ending) {
            Ok(Ending::Exited(0)) => Ok(()),
            Ok(ending) => Err(Error::new(format!(
                "a trial script could not run in {} ({ending}); set TMPDIR to another folder",
                std::env::temp_dir().display()
            ))),
            Err(error) if self.isolation == Isolation::None => Err(error),
            Err(error) => Err(cannot_confine(&error.to_string())),
        }
    }

    pub(crate) fn worker(&self) -> Worker {
        let runner = |isolation, is_traced| {
            let mut readable =
                self.access.as_ref().map(|it| it.readable.clone()).unwrap_or_default();
            readable.push(self.java.folder.clone());
            let policy = Policy { isolation, readable, is_traced };
            Runner::new(Setup { policy, temporary: Some(self.workspace.clone()) })
        };
        Worker {
            runner: runner(self.isolation, false),
            tracer: runner(self.isolation, true),
            unconfined: runner(Isolation::None, false),
            copy: None,
            time_left: None,
        }
    }

    /// A path in the workspace that has never been used. The sandbox keeps its rules by path.
    pub(crate) fn new_folder(&self) -> PathBuf {
        self.workspace.join(self.folders_made.fetch_add(1, Ordering::Relaxed).to_string())
    }

    /// What the suite's `readable` opens to a submission.
    pub(crate) fn added_paths(&self) -> impl Iterator<Item = &Path> {
        self.access.iter().flat_map(|access| &access.added).map(PathBuf::as_path)
    }

    /// The variables that choose a submission's toolchains.
    pub(crate) fn toolchain_variables(&self) -> impl Iterator<Item = &(String, String)> {
        self.access.iter().flat_map(|access| &access.environment)
    }

    /// A job that failed on a full disk may have done nothing wrong.
    pub(super) fn check_disk(&self) -> Result<()> {
        use std::io::Write;
        let written =
            tempfile::tempfile_in(&self.workspace).and_then(|mut it| it.write_all(&[1; 16 << 10]));
        written.or_cannot("write in", &std::env::temp_dir())
    }
}

impl Worker {
    /// Removes its copy of the last submission.
    pub(crate) fn leave_project(&mut self) {
        self.copy = None;
    }
}

impl Drop for Executor<'_> {
    fn drop(&mut self) {
        let _ = files::remove(&self.workspace);
    }
}

/// A `ulimit` in the marker's shell must not be lower than the suite's limit.
fn refuse_tight_memory_limit(suite: &Suite) -> Result<()> {
    let wanted = suite.rules().map(|rules| rules.limits.memory).max();
    match inherited_memory_limit().zip(wanted) {
        Some((most, wanted)) if most < wanted => Err(Error::new(format!(
            "`limits.memory` is {wanted}, but this shell's `ulimit -v` or `ulimit -d` allows only \
             {most}\nGrade from a shell without that limit."
        ))),
        _ => Ok(()),
    }
}

pub(super) fn in_workspace<T>(result: std::io::Result<T>) -> Result<T> {
    result.or_cannot("work in", &std::env::temp_dir())
}

pub(crate) fn cannot_confine(why: &str) -> Error {
    Error::new(format!(
        "this system cannot confine submissions: {why}\n\
         With --no-sandbox they run with all of your rights. Use it only where that can do no harm."
    ))
}

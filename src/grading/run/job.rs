//! A job to run, and its result.

use std::io::{self, PipeReader, PipeWriter};
use std::path::PathBuf;
use std::process::{Child, Command};

use serde::{Deserialize, Serialize};

use crate::diagnostic::wording::system_reason;
use crate::grading::limits::Limits;
use crate::grading::outcome::{Ending, Outcome};
use crate::grading::sandbox::{Confinement, Refusal};
use crate::grading::units::Time;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Job {
    /// Each step is a pipeline, and runs only if the one before it succeeded. The last gets the
    /// job's input. No list is empty.
    pub(crate) steps: Vec<Vec<Process>>,
    /// For all the steps together.
    pub(crate) limits: Limits,
    /// The folder that it starts in, if that is not the current one.
    pub(crate) folder: Option<PathBuf>,
    /// Variables to set, or with `None` to remove. A later one wins.
    pub(crate) environment: Vec<(String, Option<String>)>,
    /// Whether the last step's standard error goes into its output.
    pub(crate) merges_errors: bool,
    /// A limit on the wall clock alone, for a run that has a budget.
    pub(crate) deadline: Option<Time>,
    /// Without one, the job inherits the environment, and has only the limits on time, output and
    /// stack.
    pub(crate) confinement: Option<Confinement>,
}

/// One command of a pipeline.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Process {
    /// The program, then its arguments.
    pub(crate) arguments: Vec<String>,
    /// A file to read in place of standard input.
    pub(crate) input: Option<String>,
}

/// The result of a job.
pub(crate) struct Run {
    /// That of the last step that ran.
    pub(crate) outcome: Outcome,
    /// The index of that step.
    pub(crate) step: usize,
    /// What it was refused, if it was traced.
    pub(crate) refusals: Vec<Refusal>,
}

/// Our ends of a step's standard streams.
pub(super) struct Streams {
    pub(super) input: PipeWriter,
    pub(super) outputs: [PipeReader; 2],
}

impl Job {
    /// One command that runs in the current folder, unconfined.
    pub(crate) fn new(arguments: Vec<String>, limits: Limits) -> Job {
        Job {
            steps: vec![vec![Process { arguments, input: None }]],
            limits,
            folder: None,
            environment: Vec::new(),
            merges_errors: false,
            deadline: None,
            confinement: None,
        }
    }

    /// Runs the steps in turn, until one fails. Returns the last one that ran, with its outcome.
    pub(super) fn run_each(
        &self,
        input: &[u8],
        mut run_step: impl FnMut(usize, &[u8]) -> io::Result<Outcome>,
    ) -> io::Result<(usize, Outcome)> {
        let last = self.steps.len() - 1;
        for step in 0..last {
            let outcome = run_step(step, &[])?;
            if outcome.ending != Ending::Exited(0) {
                return Ok((step, outcome));
            }
        }
        Ok((last, run_step(last, input)?))
    }

    /// Starts the processes of a step, each through `spawn`, with the pipes that `pipe` makes. The
    /// inner error is that of a process which could not start.
    pub(super) fn start(
        &self,
        step: usize,
        pipe: impl Fn() -> io::Result<(PipeReader, PipeWriter)>,
        mut spawn: impl FnMut(Command, &Process) -> io::Result<Result<(), Ending>>,
    ) -> io::Result<Result<Streams, Ending>> {
        let ((mut from, input), (stdout, to_stdout), (stderr, to_stderr)) =
            (pipe()?, pipe()?, pipe()?);
        let is_merged = self.merges_errors && step + 1 == self.steps.len();
        let errors = if is_merged { to_stdout.try_clone()? } else { to_stderr };
        let Some((last, earlier)) = self.steps[step].split_last() else {
            return Err(io::ErrorKind::InvalidInput.into());
        };
        let mut start = |process: &Process, from: PipeReader, to: PipeWriter| {
            let mut command = self.command(process);
            command.stdin(from).stdout(to).stderr(errors.try_clone()?);
            spawn(command, process)
        };
        for process in earlier {
            let (next, to) = pipe()?;
            if let Err(ending) = start(process, std::mem::replace(&mut from, next), to)? {
                return Ok(Err(ending));
            }
        }
        Ok(start(last, from, to_stdout)?.map(|()| Streams { input, outputs: [stdout, stderr] }))
    }

    fn command(&self, process: &Process) -> Command {
        let mut command = Command::new(&process.arguments[0]);
        command.args(&process.arguments[1..]);
        if let Some(folder) = &self.folder {
            command.current_dir(folder);
        }
        if self.confinement.is_some() {
            command.env_clear();
        }
        for (name, value) in &self.environment {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        command
    }

    /// If the program is at fault, a failure to start is an [`Ending`]. Otherwise it is an error.
    pub(super) fn started(
        &self,
        process: &Process,
        spawned: io::Result<Child>,
    ) -> io::Result<Result<Child, Ending>> {
        use io::ErrorKind::{IsADirectory, NotADirectory, NotFound, PermissionDenied};
        const WRONG_FORMAT: i32 = 8;
        let Err(error) = spawned else { return spawned.map(Ok) };
        let program = process.arguments[0].clone();
        let reason = match error.kind() {
            NotFound if self.folder.clone().unwrap_or_default().join(&program).is_file() => {
                "the program in its `#!` line is not installed, or that line has a Windows line end"
                    .to_owned()
            }
            NotFound | PermissionDenied | NotADirectory | IsADirectory => system_reason(&error),
            _ if error.raw_os_error() == Some(WRONG_FORMAT) => {
                "it has no `#!` line, or was compiled for another system".to_owned()
            }
            _ => return Err(error),
        };
        Ok(Err(Ending::NotStarted { program, reason }))
    }
}

impl Process {
    /// The ending of a process whose input file cannot be opened.
    pub(super) fn without_input(&self, error: &io::Error) -> Ending {
        let file = self.input.clone().unwrap_or_default();
        Ending::NoInput { file, reason: system_reason(error) }
    }
}

//! `--pass NAME=COMMAND`: an outside program stands in for a pass, over the JSON form.

mod process;

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::str::FromStr;
use std::time::Duration;

use crate::diagnostic::wording::{brief, nearest, system_reason};
use crate::diagnostic::{Diagnostic, Severity};
use crate::json::Document;
use crate::json::reply::{Nodes, Reply, fault};
use crate::pipeline::{Context, Halt, Pass, PassInfo};
use process::{Ending, Limits};

/// How long a pass may take, and how long an interpreter may, unless `--pass-timeout` says.
const SECONDS: u64 = 10;
const SECONDS_TO_RUN: u64 = 30;
/// A reply may be this large, and larger by four times the request.
const REPLY_MIB: u64 = 16;
const DUMP_MIB: u64 = 256;

/// A pass that a command does.
#[derive(Clone, Debug)]
pub(super) struct OutsidePass {
    stage: Stage,
    command: String,
    words: Vec<String>,
    seconds: Option<u64>,
    /// What an interpreter reads, if not standard input.
    input: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Dump,
    Identify,
    Typecheck,
    Interpret,
}

impl Stage {
    const ALL: [Stage; 4] = [Stage::Dump, Stage::Identify, Stage::Typecheck, Stage::Interpret];

    fn name(self) -> &'static str {
        match self {
            Stage::Dump => "dump",
            Stage::Identify => "identify",
            Stage::Typecheck => "typecheck",
            Stage::Interpret => "interpret",
        }
    }

    /// Whether its standard output is the user's, so that its reply goes in a file.
    fn prints(self) -> bool {
        matches!(self, Stage::Dump | Stage::Interpret)
    }
}

impl FromStr for OutsidePass {
    type Err = String;

    fn from_str(text: &str) -> Result<OutsidePass, String> {
        let (name, command) = (text.split_once('='))
            .ok_or("write the pass and then its command, as in 'typecheck=python3 check.py'")?;
        let name = if name.trim() == "run" { "interpret" } else { name.trim() };
        let names = Stage::ALL.map(Stage::name);
        let stage =
            Stage::ALL.into_iter().find(|stage| stage.name() == name).ok_or_else(
                || match nearest(name, names) {
                    Some(meant) => format!("there is no pass `{name}`; did you mean `{meant}`?"),
                    None => format!("a command can stand in only for {}", names.join(", ")),
                },
            )?;
        // On Windows a backslash parts folders, and escapes nothing.
        let line = if cfg!(windows) { command.replace('\\', "\\\\") } else { command.to_owned() };
        let words = shlex::split(&line).ok_or("the command has a quote that is never closed")?;
        if words.first().is_none_or(String::is_empty) {
            return Err("the command names no program".to_owned());
        }
        Ok(OutsidePass { stage, command: command.to_owned(), words, seconds: None, input: None })
    }
}

impl Pass for OutsidePass {
    /// Its flag, its needs and what it gives come from the pass that it replaces.
    fn info(&self) -> PassInfo {
        PassInfo::new(self.stage.name(), "Run an outside program")
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let (tree, language) = (cx.tree()?, cx.language());
        let blame = |fault| self.blame(fault, cx);
        let mut reply = self.ask(cx)?;
        let nodes = Nodes::of(tree);
        reply.own_fault(&nodes).map_err(blame)?;
        if let Some(node) = reply.no_rule(&nodes).map_err(blame)? {
            return Err(cx.no_rule(node).into());
        }
        let diagnostics = reply.diagnostics(&nodes, cx.source()).map_err(blame)?;
        match self.stage {
            Stage::Dump => {}
            Stage::Identify => cx.give(reply.symbols(tree, &nodes, language).map_err(blame)?)?,
            Stage::Typecheck => cx.give(reply.types(tree, &nodes, language).map_err(blame)?)?,
            Stage::Interpret => return report_run(diagnostics, cx),
        }
        diagnostics.into_iter().for_each(|diagnostic| cx.report(diagnostic));
        Ok(())
    }
}

impl OutsidePass {
    /// With the value of `--pass-timeout`.
    pub fn within(self, seconds: Option<u64>) -> OutsidePass {
        OutsidePass { seconds, ..self }
    }

    /// With the value of `--input`.
    pub fn reading(self, input: Option<&Path>) -> OutsidePass {
        OutsidePass { input: input.map(Path::to_owned), ..self }
    }

    /// Runs the command, and reads its reply. The request is a file, so that a command which never
    /// reads it blocks nobody, and an interpreter's standard input stays the program's.
    fn ask(&self, cx: &Context<'_>) -> Result<Reply, Halt> {
        let folder = tempfile::Builder::new().prefix("passlab-").tempdir().map_err(no_files)?;
        let [request, reply] = ["request.json", "reply.json"].map(|it| folder.path().join(it));
        self.write_request(cx, &request)?;
        let reply_mib = REPLY_MIB + ((4 * request.metadata().map_err(no_files)?.len()) >> 20);

        let mut command = Command::new(&self.words[0]);
        command
            .args(&self.words[1..])
            .env("PASSLAB_REQUEST", &request)
            .env("PASSLAB_REPLY", &reply);
        command.stdin(match (self.stage, &self.input) {
            (Stage::Interpret, Some(input)) => File::open(input).map_err(no_files)?.into(),
            (Stage::Interpret, None) => Stdio::inherit(),
            _ => File::open(&request).map_err(no_files)?.into(),
        });
        let output_mib = match self.stage {
            Stage::Interpret => u64::MAX >> 20,
            Stage::Dump => DUMP_MIB,
            _ => reply_mib,
        };
        let limits = Limits { time: self.time(), output: output_mib << 20 };
        let (mut bytes, mut console) = (Vec::new(), cx.output());
        console.flush()?;
        let output: &mut dyn Write = if self.stage.prints() { &mut console } else { &mut bytes };
        let ending = process::run(command, limits, output, cx.console())?;
        self.check(ending, output_mib, cx)?;

        if self.stage.prints() {
            // Anything but a plain file might never end.
            if !reply.is_file() {
                return Ok(Reply::default());
            }
            let read = |file: File| file.take((reply_mib << 20) + 1).read_to_end(&mut bytes);
            if File::open(&reply).and_then(read).map_err(no_files)? as u64 > reply_mib << 20 {
                self.check(Ending::TooMuchOutput, reply_mib, cx)?;
            }
        }
        Reply::parse(bytes).map_err(|fault| self.blame(fault, cx))
    }

    fn write_request(&self, cx: &Context<'_>, path: &Path) -> Result<(), Halt> {
        let mut request = Document::new(cx.language(), cx.source());
        request.request = Some((self.stage.name(), cx.options()));
        (request.tree, request.symbols, request.types) = (Some(cx.tree()?), cx.find(), cx.find());
        File::create(path).and_then(|file| request.write(file)).map_err(no_files)
    }

    fn time(&self) -> Option<Duration> {
        let seconds = self.seconds.unwrap_or(match self.stage {
            // A person may take any time to type, and can stop the program themselves.
            Stage::Interpret if self.input.is_none() && io::stdin().is_terminal() => 0,
            Stage::Interpret => SECONDS_TO_RUN,
            _ => SECONDS,
        });
        (seconds > 0).then(|| Duration::from_secs(seconds))
    }

    fn check(&self, ending: Ending, limit_mib: u64, cx: &Context<'_>) -> Result<(), Halt> {
        let fault = match ending {
            Ending::Exited(status) if status.success() => return Ok(()),
            Ending::Exited(status) => fault(match status.code() {
                Some(code) => format!("it exited with code {code}"),
                None => format!("it was ended by {status}").replace("signal:", "signal"),
            })
            .with_help("a pass puts a program's errors in its reply, and exits with code 0"),
            Ending::NotStarted(error) => {
                fault(format!("cannot start `{}`: {}", self.words[0], system_reason(&error)))
            }
            Ending::TooSlow(time, latest) => self.too_slow(time, &latest),
            Ending::TooMuchOutput => {
                fault(format!("it wrote more than the limit of {limit_mib} MiB"))
            }
        };
        Err(self.blame(fault, cx))
    }

    /// Says how far it had got, since a hung command says nothing for itself.
    fn too_slow(&self, time: Duration, latest: &str) -> Diagnostic {
        let what = if self.stage.prints() { "output" } else { "reply" };
        let progress = match latest.trim_end().lines().last() {
            Some(line) => format!("its {what} so far ends `{line}`"),
            None => format!("it had written no {what}, or had not flushed it"),
        };
        let cause = match self.stage {
            Stage::Interpret => "a loop that never ends, or a wait for input that never comes",
            _ => "a loop that never ends",
        };
        fault(format!("it was still running at the limit of {} s", time.as_secs()))
            .with_note(progress)
            .with_help(format!("look for {cause}; or raise `--pass-timeout`"))
    }

    fn blame(&self, fault: Diagnostic, cx: &Context<'_>) -> Halt {
        cx.blame(fault).with_note(format!("its command is `{}`", brief(&self.command))).into()
    }
}

/// An interpreter's first error is the one that stopped the program.
fn report_run(diagnostics: Vec<Diagnostic>, cx: &Context<'_>) -> Result<(), Halt> {
    let (errors, warnings): (Vec<_>, Vec<_>) =
        diagnostics.into_iter().partition(|it| it.severity() == Severity::Error);
    let mut shown = warnings.into_iter().take(Diagnostic::MAX_SHOWN).chain(errors);
    Ok(shown.try_for_each(|diagnostic| cx.report_running(diagnostic))?)
}

fn no_files(error: io::Error) -> Halt {
    let (folder, reason) = (std::env::temp_dir(), system_reason(&error));
    Halt::Usage(format!("cannot keep an outside pass's files in {}: {reason}", folder.display()))
}

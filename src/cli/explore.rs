//! `passlab explore`: writes a web page that replays the passes on a program.

use std::fs;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use super::Compiler;
use super::exit::{Exit, Failure};
use super::files::{FileSystem, language_of, read_past, read_source};
use super::outside::OutsidePass;
use crate::diagnostic::wording::{count, printable};
use crate::diagnostic::{Code, Diagnostic, MessageFormat};
use crate::files::write_whole;
use crate::pipeline::{Context, Pass};
use crate::runtime::{Console, Options};
use crate::source::Source;
use crate::teaching::explorer::{self, DEFAULT_STEPS, MAX_TEXT_BYTES, Refusal};

/// Past this, a browser would need seconds to load the page and to step back.
const MAX_STEPS: u64 = 1_000_000;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Write a web page that shows each pass at work on a program, step by step
    Explore(Explore),
}

#[derive(clap::Args)]
pub(super) struct Explore {
    /// The program. `-` reads it from standard input, and needs --lang
    file: PathBuf,

    /// The HTML file to write, or `-` for standard output. The page needs no other files
    #[arg(long, value_name = "PAGE")]
    out: PathBuf,

    /// The program's input, or `-` for standard input [default: no input]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// The program's language [default: found from the file's extension]
    #[arg(long, value_name = "LANGUAGE")]
    lang: Option<String>,

    /// Run your own identify or typecheck pass, and show its result beside passlab's
    #[arg(long = "pass", value_name = "NAME=COMMAND")]
    outside_passes: Vec<OutsidePass>,

    /// How long a --pass command may take; 0 for no limit [default: 10]
    #[arg(long, value_name = "SECONDS")]
    pass_timeout: Option<u64>,

    /// Run the program even after an error
    #[arg(long)]
    keep_going: bool,

    /// Also print the program's final value
    #[arg(long)]
    result: bool,

    /// Let a TL program read files
    #[arg(long)]
    allow_read: bool,

    /// Stop recording after the program has visited N nodes; N is at most 1000000
    #[arg(long, value_name = "N", default_value_t = DEFAULT_STEPS)]
    max_steps: u64,

    /// Stop the program when calls nest more than N deep
    #[arg(long, value_name = "N", default_value_t = Options::default().max_depth)]
    max_depth: usize,
}

impl Command {
    pub(super) fn run(self, compiler: Compiler) -> Result<Exit, Failure> {
        let Command::Explore(explore) = self;
        explore.run(compiler)
    }
}

impl Explore {
    /// A page that shows a program's errors is a job done, so those leave the exit code at 0.
    fn run(self, mut compiler: Compiler) -> Result<Exit, Failure> {
        self.check()?;
        let language = language_of(&self.file, self.lang.as_deref(), &compiler.languages)?;
        let Some(source) = read_source(&self.file, MessageFormat::Human)? else {
            return Ok(Exit::Rejected);
        };
        let input = self.input.as_deref().map(read_input).transpose()?.unwrap_or_default();
        let console = Console::new(Cursor::new(input.clone()), io::sink(), io::stderr())
            .with_files(FileSystem);
        let mut comparisons = Vec::new();
        for pass in &self.outside_passes {
            let (name, pass) = (pass.info().name(), pass.clone().within(self.pass_timeout));
            let why =
                "explore compares only identify and typecheck; `passlab test` compares output";
            let comparison = explorer::compare(&mut compiler.pipeline, pass, language, &source);
            let comparison = comparison.ok_or_else(|| Failure::Message(why.to_owned()))?;
            say(&match comparison.fault {
                Some(_) => format!("note: your `{name}` is faulty, and the page says why"),
                None => format!(
                    "note: your `{name}` differs at {}",
                    count(comparison.differences, "node")
                ),
            });
            comparisons.push(comparison);
        }
        let options = self.options();
        let mut cx = Context::new(language, &source, &console, &options);

        let page = match explorer::explore(&compiler.pipeline, &mut cx, &input, &comparisons) {
            Ok(page) => page,
            Err(Refusal::Plan(error)) => return Err(Failure::Message(error.to_string())),
            Err(Refusal::TooLarge(why)) => {
                let message = format!("cannot explore {}: {why}", source.name());
                cx.report(Diagnostic::error(Code::SOURCE_LIMIT, message));
                return Ok(Exit::Rejected);
            }
        };
        let written = match self.out == Path::new("-") {
            true => io::stdout().write_all(page.html.as_bytes()),
            false => write_whole(&self.out, page.html.as_bytes()),
        };
        match written {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(Exit::Done),
            written => written.map_err(|error| Failure::file("write", &self.out, &error))?,
        }
        if page.lacked_input && self.input.is_none() {
            say("note: the program reads input; give it some with `--input FILE`");
        }
        if let Some(why) = page.cut {
            say(&format!("note: the recording is cut short: {why}"));
        }
        say(&format!("wrote {}", self.out.display()));
        Ok(Exit::Done)
    }

    fn check(&self) -> Result<(), Failure> {
        let refuse = |why: String| Err(Failure::Message(why));
        if self.max_steps > MAX_STEPS {
            return refuse(format!("--max-steps is over the limit of {MAX_STEPS} for a page"));
        }
        if self.file == Path::new("-") && self.input.as_deref() == Some(Path::new("-")) {
            return refuse("the program and its input cannot both be standard input".to_owned());
        }
        let out = fs::canonicalize(&self.out).ok().filter(|out| out.is_file());
        for read in std::iter::once(&self.file).chain(&self.input) {
            if out.is_some() && fs::canonicalize(read).ok() == out {
                return refuse(format!("the page would overwrite {}", read.display()));
            }
        }
        Ok(())
    }

    fn options(&self) -> Options {
        Options {
            keep_going: self.keep_going,
            result: self.result,
            allow_read: self.allow_read,
            max_steps: Some(self.max_steps),
            max_depth: self.max_depth,
            ..Options::default()
        }
    }
}

/// The page shows the whole input, so it is read and decoded before the run.
fn read_input(path: &Path) -> Result<String, Failure> {
    let bytes = read_past(MAX_TEXT_BYTES, path)?;
    let refuse = |why: String| Failure::Message(format!("cannot read {}: {why}", path.display()));
    if bytes.len() > MAX_TEXT_BYTES {
        let limit = MAX_TEXT_BYTES >> 20;
        return Err(refuse(format!("it is over the limit of {limit} MiB for a page's input")));
    }
    let decoded = Source::decode("", bytes).map_err(|why| refuse(why.to_string()))?;
    Ok(decoded.text().to_owned())
}

/// Standard output may be the page itself. If standard error is closed, nobody is listening.
fn say(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

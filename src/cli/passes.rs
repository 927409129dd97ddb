//! `passlab [FLAGS] FILE...`: runs the chosen passes on each program.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use clap::ArgMatches;
use clap::parser::ValueSource;

use super::arguments::{Arguments, pass_id};
use super::exit::{self, Exit, Failure};
use super::files::{FileSystem, language_of, read_source};
use super::{Compiler, usage};
use crate::languages::{Language, Typing};
use crate::pipeline::{Context, Pass, PassInfo, Pipeline};
use crate::runtime::Console;

/// A pass that a flag has chosen, with the flag's value.
type Choice<'a> = (&'static str, Option<&'a String>);

/// The exit code is the highest of the programs'.
pub(super) fn run(
    mut compiler: Compiler,
    arguments: &Arguments,
    matches: &ArgMatches,
) -> Result<Exit, Failure> {
    usage::check(&arguments.files, &compiler)?;
    let is_chosen =
        |it: &&PassInfo| matches.value_source(&pass_id(it)) == Some(ValueSource::CommandLine);
    let value = |pass: &PassInfo| matches.try_get_one::<String>(&pass_id(pass)).ok().flatten();
    let choices = Vec::from_iter(
        compiler.pipeline.passes().filter(is_chosen).map(|it| (it.name(), value(it))),
    );
    if arguments.files.len() > 1 && choices.iter().any(|it| it.0 == "wasm") {
        return Err(Failure::Message("--wasm writes one file, so it takes one program".to_owned()));
    }
    for pass in &arguments.outside_passes {
        let pass = pass.clone().within(arguments.pass_timeout).reading(arguments.input_file());
        compiler.pipeline = compiler.pipeline.with(pass);
    }

    let (mut worst, mut console) = (Exit::Done, new_console(arguments)?);
    for (index, path) in arguments.files.iter().enumerate() {
        // Programs share standard input, but each reads an `--input` file from its start.
        if index > 0 && arguments.input_file().is_some() {
            console = new_console(arguments)?;
        }
        worst = worst.max(exit::report(process(path, &compiler, arguments, &choices, &console)));
    }
    Ok(worst)
}

fn new_console(arguments: &Arguments) -> Result<Console, Failure> {
    let (input, is_typed): (Box<dyn Read>, _) = match arguments.input_file() {
        Some(path) => {
            let opened = File::open(path).and_then(|mut file| file.read(&mut []).map(|_| file));
            (Box::new(opened.map_err(|error| Failure::file("read", path, &error))?), false)
        }
        None => (Box::new(io::stdin()), io::stdin().is_terminal()),
    };
    let console = Console::new(input, io::stdout(), io::stderr());
    Ok(console.at_terminal(is_typed, io::stdout().is_terminal()).with_files(FileSystem))
}

fn process(
    path: &Path,
    compiler: &Compiler,
    arguments: &Arguments,
    choices: &[Choice<'_>],
    console: &Console,
) -> Result<Exit, Failure> {
    let (language, options) =
        (language_of(path, arguments.lang.as_deref(), &compiler.languages)?, arguments.options());
    let Some(source) = read_source(path, options.message_format)? else {
        return Ok(Exit::Rejected);
    };
    let mut cx = Context::new(language, &source, console, &options);
    for (pass, value) in choices.iter().filter_map(|&(pass, value)| Some((pass, value?))) {
        cx.set_flag_value(pass, value);
    }
    let mut chosen = Vec::from_iter(choices.iter().map(|it| it.0));
    if chosen.is_empty() && !arguments.trace && matches!(language.typing(), Typing::Static(_)) {
        chosen.extend(["typecheck", "interpret"]);
    } else if chosen.is_empty() || (arguments.trace && !chosen.contains(&"vm")) {
        chosen.push("interpret");
    }
    for pass in &arguments.outside_passes {
        warn_if_unused(pass.info().name(), &compiler.pipeline, &chosen, language);
    }

    let outcome = compiler.pipeline.run(&chosen, &mut cx);
    if arguments.files.len() == 1 {
        // The process is about to end, and freeing a large tree piece by piece would only delay
        // that.
        std::mem::forget(cx);
    }
    Ok(outcome.map_err(|error| Failure::Message(error.to_string()))?.into())
}

/// Otherwise the reference's output could be taken for the command's.
fn warn_if_unused(name: &str, pipeline: &Pipeline, chosen: &[&str], language: &dyn Language) {
    if pipeline.plan(chosen, language).is_ok_and(|plan| !plan.contains(&name))
        && let Some(flag) = pipeline.passes().find(|it| it.name() == name).map(PassInfo::flag)
    {
        let warning = format!("the command for `{name}` is not run, unless you add --{flag}");
        let _ = writeln!(io::stderr(), "warning: {warning}");
    }
}

//! `passlab [FLAGS] FILE`: runs the chosen passes on a program.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use clap::ArgMatches;
use clap::parser::ValueSource;

use super::Compiler;
use super::arguments::{Arguments, pass_id};
use super::exit::{Exit, Failure};
use super::files::{FileSystem, language_of, read_source};
use crate::languages::{Language, Typing};
use crate::pipeline::{Context, Pass, PassInfo, Pipeline};
use crate::runtime::Console;

pub(super) fn run(
    mut compiler: Compiler,
    arguments: &Arguments,
    matches: &ArgMatches,
) -> Result<Exit, Failure> {
    let (path, options) =
        (arguments.file.as_deref().unwrap_or(Path::new("-")), arguments.options());
    let language = language_of(path, arguments.lang.as_deref(), &compiler.languages)?;
    let Some(source) = read_source(path, options.message_format)? else {
        return Ok(Exit::Rejected);
    };
    let console = Console::new(io::stdin(), io::stdout(), io::stderr())
        .at_terminal(io::stdin().is_terminal(), io::stdout().is_terminal())
        .with_files(FileSystem);
    let mut cx = Context::new(language, &source, &console, &options);

    let mut chosen = Vec::new();
    for pass in compiler.pipeline.passes() {
        if matches.value_source(&pass_id(pass)) == Some(ValueSource::CommandLine) {
            chosen.push(pass.name());
            if let Ok(Some(value)) = matches.try_get_one::<String>(&pass_id(pass)) {
                cx.set_flag_value(pass.name(), value);
            }
        }
    }
    if chosen.is_empty() && !arguments.trace && matches!(language.typing(), Typing::Static(_)) {
        chosen.extend(["typecheck", "interpret"]);
    } else if chosen.is_empty() || (arguments.trace && !chosen.contains(&"vm")) {
        chosen.push("interpret");
    }

    for pass in &arguments.outside_passes {
        warn_if_unused(pass.info().name(), &compiler.pipeline, &chosen, language);
        compiler.pipeline = compiler.pipeline.with(pass.clone().within(arguments.pass_timeout));
    }

    let outcome = compiler.pipeline.run(&chosen, &mut cx);
    // The process is about to end, and freeing a large tree piece by piece would only delay that.
    std::mem::forget(cx);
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

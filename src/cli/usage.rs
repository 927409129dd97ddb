//! Words on the command line that were not meant as files.

use std::path::{Path, PathBuf};

use clap::CommandFactory;

use super::Compiler;
use super::arguments::Arguments;
use super::exit::Failure;
use crate::diagnostic::wording::nearest;

/// Refuses a command such as `passlab run x.simple`, and names the right one. Nothing has run yet.
pub(super) fn check(files: &[PathBuf], compiler: &Compiler) -> Result<(), Failure> {
    let is_word = |path: &PathBuf| {
        let has_suffix =
            path.extension().is_some_and(|it| it.to_string_lossy().parse::<u64>().is_err());
        !has_suffix && path.iter().count() == 1 && path != Path::new("-") && !path.exists()
    };
    let Some(position) = files.iter().position(is_word) else { return Ok(()) };
    let (word, others) =
        (files[position].to_string_lossy(), [&files[..position], &files[position + 1..]].concat());
    let command = |start: &str, rest: &[PathBuf]| format!("passlab {start}{}", quoted(rest));

    let definition = Arguments::command();
    let subcommands = Vec::from_iter(definition.get_subcommands().map(clap::Command::get_name));
    let options = definition.get_arguments().filter_map(clap::Arg::get_long).chain(["version"]);
    let flags = Vec::from_iter(compiler.pipeline.passes().map(|it| it.flag()).chain(options));
    let known = || subcommands.iter().chain(&flags).copied();
    let synonyms = [("interpret", "run"), ("check", "typecheck"), ("parse", "dump")];
    let meant =
        known().find(|&it| it == word).or(synonyms.iter().find(|it| it.0 == word).map(|it| it.1));
    let advice = match meant.or_else(|| nearest(&word, known()).filter(|_| position == 0)) {
        Some(name) if subcommands.contains(&name) => {
            format!("did you mean `{}`?", command(name, &others))
        }
        Some(flag) => format!("did you mean `{}`?", command(&format!("--{flag}"), &others)),
        None if position > 0 => {
            let (programs, input) = files.split_at(position);
            format!(
                "to give a program its input, write `echo{} | passlab{}`",
                quoted(input),
                quoted(programs)
            )
        }
        None => return Ok(()),
    };
    Err(Failure::Message(format!("there is no file `{word}`\n{advice}")))
}

/// Some words as a shell needs them, each after a space.
fn quoted(words: &[PathBuf]) -> String {
    let words = words.iter().map(|it| it.to_string_lossy());
    words.map(|word| format!(" {}", shlex::try_quote(&word).unwrap_or_default())).collect()
}

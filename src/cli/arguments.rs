//! The flags and options, and the help that describes them.

use std::io;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, CommandFactory, Parser, ValueEnum};

use super::Compiler;
use super::exit::Failure;
use super::outside::OutsidePass;
use super::subcommands::Subcommand;
use super::terminal::Color;
use crate::diagnostic::MessageFormat;
use crate::pipeline::PassInfo;
use crate::runtime::{Format, Options};

const PASSES: &str = "Passes (they run in this order, after any passes that they need)";

const EXAMPLES: &str = "\
Examples:
  passlab factorial.simple                            typecheck it and run it
  passlab --dump --typecheck --run factorial.simple   print its tree first
  passlab --symbols --types factorial.simple          see what the passes found
  passlab --trace factorial.simple                    watch the operand stack
  passlab test tests --with 'java Main'               check a compiler against goldens
  passlab --explain E0203                             learn about an error";

/// Runs compiler passes on programs in teaching languages, and grades compilers.
#[derive(Parser)]
#[command(
    name = "passlab",
    version,
    before_help = EXAMPLES,
    override_usage = "passlab [PASSES] [OPTIONS] FILE...\n       passlab COMMAND ...",
    after_help = "Exit codes: 0 done, 1 errors before running, 2 wrong usage or file, 3 run-time error",
    arg_required_else_help = true,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    args_override_self = true
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub subcommand: Option<Subcommand>,

    /// The programs to process, in order. `-` means standard input, and needs --lang
    #[arg(value_name = "FILE", required_unless_present_any = ["list_passes", "explain", "json_schema"])]
    pub files: Vec<PathBuf>,

    /// Run the program, and show each step (or with --vm each instruction) on standard error
    #[arg(long, help_heading = PASSES, display_order = 999)]
    pub trace: bool,

    /// The program's language [default: found from the file's extension]
    #[arg(long, value_name = "LANGUAGE", ignore_case = true)]
    pub lang: Option<String>,

    /// Read the program's input from this file, and not from standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// Print SIMPLE's errors as the classic `TPL …` lines, on standard output
    #[arg(long)]
    classic: bool,

    /// Run the program even after an error
    #[arg(long)]
    keep_going: bool,

    /// Treat warnings as errors
    #[arg(long)]
    deny_warnings: bool,

    /// How trees, tables and graphs are printed: text, json, dot or svg
    #[arg(long, default_value = "text", hide_possible_values = true, value_parser = formats())]
    format: Format,

    /// How errors and warnings are printed on standard error
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    message_format: Messages,

    /// When to use colour; `auto` uses none if NO_COLOR is set
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: Color,

    /// Also print the program's final value
    #[arg(long)]
    result: bool,

    /// Let a TL program read files
    #[arg(long)]
    allow_read: bool,

    /// Stop the program after it has visited N nodes, or with --vm after N instructions
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Stop the program when calls nest more than N deep
    #[arg(long, value_name = "N", default_value_t = Options::default().max_depth)]
    max_depth: usize,

    /// Replace dump, identify, typecheck or interpret with a command that reads and writes JSON
    #[arg(long = "pass", value_name = "NAME=COMMAND")]
    pub outside_passes: Vec<OutsidePass>,

    /// How long a --pass command may take; 0 for no limit [default: 10, or 30 for interpret]
    #[arg(long, value_name = "SECONDS")]
    pub pass_timeout: Option<u64>,

    /// Print the JSON Schema of `--format json` and `--pass`
    #[arg(long)]
    pub json_schema: bool,

    /// List the passes and what they need
    #[arg(long)]
    pub list_passes: bool,

    /// Explain the code of an error or a warning, with an example
    #[arg(long, value_name = "CODE")]
    pub explain: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Messages {
    Human,
    Short,
    Json,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::NAMES).map(|name| Format::named(&name).unwrap_or_default())
}

impl Arguments {
    /// The file that `--input` names. `-` is standard input, as it is without the flag.
    pub fn input_file(&self) -> Option<&Path> {
        self.input.as_deref().filter(|&it| it != Path::new("-"))
    }

    pub fn options(&self) -> Options {
        Options {
            keep_going: self.keep_going,
            deny_warnings: self.deny_warnings,
            classic: self.classic,
            format: self.format,
            message_format: match self.message_format {
                Messages::Human if self.color.enabled_for(&io::stderr()) => MessageFormat::Colored,
                Messages::Human => MessageFormat::Human,
                Messages::Short => MessageFormat::Short,
                Messages::Json => MessageFormat::Json,
            },
            trace: self.trace,
            result: self.result,
            allow_read: self.allow_read,
            max_steps: self.max_steps,
            max_depth: self.max_depth,
        }
    }
}

/// The whole command line: the fixed options, and a flag for each pass.
pub(super) fn command(compiler: &Compiler) -> Result<clap::Command, Failure> {
    let names = compiler.languages.iter().map(|language| language.name().to_lowercase());
    let languages = PossibleValuesParser::new(names).map(|name| name.to_lowercase());
    let mut command = Arguments::command().mut_arg("lang", |lang| lang.value_parser(languages));
    let passes = Vec::from_iter(compiler.pipeline.passes());
    let users = |flag: &str| passes.iter().filter(|it| it.flag() == flag).count();
    // A pass of your own may have one of these flags. Then passlab's own moves aside.
    let moved = |flag: &str| format!("passlab-{flag}");
    if users("input") > 0 {
        command = command.mut_arg("input", |it| it.long(moved("input")));
    }
    for (position, &pass) in passes.iter().enumerate() {
        let is_overridden =
            matches!(pass.name(), "classes" | "bytecode" | "vm") && users(pass.flag()) > 1;
        let flag = &if is_overridden { moved(pass.flag()) } else { pass.flag().to_owned() }[..];
        let taken = command.get_arguments().any(|it| it.get_long() == Some(flag));
        if taken || flag.starts_with('-') || matches!(flag, "help" | "version" | "") {
            let name = pass.name();
            return Err(Failure::Message(format!(
                "the pass `{name}` cannot have the flag `--{flag}`"
            )));
        }
        let argument = Arg::new(pass_id(pass)).long(flag.to_owned()).help(pass.help());
        let has_alias = pass.name() == "interpret" && users("interpret") == 0;
        let argument = argument.aliases(has_alias.then_some("interpret"));
        let argument = match pass.value_name() {
            Some(value_name) => argument.value_name(value_name),
            None => argument.action(ArgAction::SetTrue),
        };
        command = command.arg(argument.help_heading(PASSES).display_order(position));
    }
    Ok(command)
}

/// Reads the command line. If it asks for help or is wrong, says so and exits.
pub(super) fn matches(compiler: &Compiler) -> Result<ArgMatches, Failure> {
    command(compiler)?.try_get_matches().or_else(|_| {
        // clap lists flags with no heading before the passes, so each is given one. `--help` is
        // among them only once the command is built, which is too slow to do for every run.
        let mut command = command(compiler)?;
        command.build();
        let command = command.mut_args(|it| match it.get_help_heading() {
            None if !it.is_positional() => it.help_heading("Options"),
            _ => it,
        });
        Ok(command.get_matches())
    })
}

/// What clap knows a pass's flag by.
pub(super) fn pass_id(pass: &PassInfo) -> String {
    format!("pass:{}", pass.name())
}

//! `passlab mistake`.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::plan;
use crate::cli::exit::{Exit, Failure};
use crate::cli::files::read_source;
use crate::diagnostic::MessageFormat;
use crate::diagnostic::wording::{brief, nearest};
use crate::runtime::Console;
use crate::teaching::hunting::mistakes;

const EXAMPLES: &str = "\
Examples:
  passlab mistake                                      list them
  passlab mistake else-ignored --run grades.simple     run a program with one
  passlab test --with 'passlab mistake else-ignored'   see what its student would be told";

#[derive(clap::Args)]
#[command(
    about = "List the classic mistakes, or act as a SIMPLE compiler that makes one",
    override_usage = "passlab mistake [NAME [PASSES] FILE]",
    after_help = EXAMPLES
)]
pub(in crate::cli) struct Mistake {
    /// The mistake to make
    #[arg(value_parser = named, requires = "arguments")]
    name: Option<mistakes::Mistake>,
    /// The flags of a stage, such as `--typecheck --classic`, and the program
    #[arg(value_name = "PASSES FILE", allow_hyphen_values = true, trailing_var_arg = true)]
    arguments: Vec<String>,
}

impl Mistake {
    pub(super) fn run(&self) -> Result<Exit, Failure> {
        let Some(mistake) = self.name else { return list() };
        let flags = Vec::from_iter(self.arguments.iter().filter_map(|it| it.strip_prefix("--")));
        let files = Vec::from_iter(self.arguments.iter().filter(|it| !it.starts_with("--")));
        let [file] = files[..] else {
            let advice = "give one program, and join a flag to its value with `=`";
            return Err(Failure::Message(advice.to_owned()));
        };
        let stage = if flags.is_empty() { "typecheck.run".to_owned() } else { flags.join(".") };
        let plan = plan(&stage).map_err(Failure::Message)?;
        let Some(source) = read_source(Path::new(file), MessageFormat::Human)? else {
            return Ok(Exit::Rejected);
        };
        let console = Console::new(io::stdin(), io::stdout(), io::stderr())
            .at_terminal(false, io::stdout().is_terminal());
        let outcome = plan.act(mistake, &source, &console);
        Ok(outcome.map_err(|error| Failure::Message(error.to_string()))?.into())
    }
}

fn list() -> Result<Exit, Failure> {
    let all = mistakes::Mistake::ALL;
    let width = all.iter().map(|mistake| mistake.name().len()).max().unwrap_or(0);
    let mut text = String::new();
    for of_one_part in all.chunk_by(|a, b| a.part() == b.part()) {
        text += &format!("{}:\n", of_one_part[0].part().name());
        for mistake in of_one_part {
            text += &format!("  {:width$}  {}\n", mistake.name(), mistake.description());
        }
    }
    io::stdout().write_all(text.as_bytes()).map_err(Failure::output)?;
    Ok(Exit::Done)
}

fn named(name: &str) -> Result<mistakes::Mistake, String> {
    let all = mistakes::Mistake::ALL.iter().copied();
    all.clone().find(|mistake| mistake.name() == name).ok_or_else(|| {
        let advice = match nearest(name, all.map(|mistake| mistake.name())) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => "`passlab mistake` lists them".to_owned(),
        };
        format!("there is no mistake `{}`; {advice}", brief(name))
    })
}

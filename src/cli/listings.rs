//! `--list-passes` and `--explain`.

use std::io::{self, Write};

use super::exit::{Exit, Failure};
use crate::diagnostic::Code;
use crate::pipeline::Pipeline;

pub(super) fn passes(pipeline: &Pipeline) -> Result<Exit, Failure> {
    let mut rows = vec![["PASS", "FLAG", "NEEDS", "WHAT IT DOES"].map(String::from)];
    for pass in pipeline.passes() {
        let needs = Some(pipeline.providers(pass).join(", ")).filter(|it| !it.is_empty());
        let (name, flag) = (pass.name().to_owned(), format!("--{}", pass.flag()));
        rows.push([name, flag, needs.unwrap_or("-".into()), pass.help().to_owned()]);
    }
    let [names, flags, needs] =
        [0, 1, 2].map(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    let lines = rows.iter().map(|[name, flag, need, help]| {
        format!("{name:names$}  {flag:flags$}  {need:needs$}  {help}\n")
    });
    print(&lines.collect::<String>())
}

pub(super) fn explanation(code: &str) -> Result<Exit, Failure> {
    let Some(explanation) = Code::from(code.trim().to_uppercase()).explanation() else {
        let known: Vec<&str> = Code::ALL.iter().map(Code::as_str).collect();
        return Err(Failure::Message(format!(
            "there is no code {code}\nthe codes are {}",
            known.join(" ")
        )));
    };
    // The text is Markdown. At a terminal an example reads better indented than fenced.
    let (mut text, mut in_example) = (String::new(), false);
    for line in explanation.lines() {
        if line.starts_with("```") {
            in_example = !in_example;
        } else {
            text += &format!("{}{line}\n", if in_example { "    " } else { "" });
        }
    }
    print(&text)
}

pub(super) fn print(text: &str) -> Result<Exit, Failure> {
    io::stdout().write_all(text.as_bytes()).map_err(Failure::output)?;
    Ok(Exit::Done)
}

//! The shell line that repeats a failed case, on the suite's own files.

use std::path::Path;

use super::Session;
use crate::grading::command::shell;
use crate::grading::run::Process;
use crate::grading::suite::{Case, InputForm};

pub(super) fn command(session: &Session, case: &Case) -> String {
    let Session { executor, suite, .. } = session;
    let steps = executor.steps(case, &case.program, &suite.folder, &std::env::temp_dir());
    let mut steps = steps.unwrap_or_default();
    let on_path = executor.tools.find("passlab").and_then(|path| path.canonicalize().ok());
    for process in steps.iter_mut().flatten() {
        if on_path.as_deref() == Some(Path::new(&process.arguments[0])) {
            process.arguments[0] = "passlab".to_owned();
        }
    }
    let reader = steps.last_mut().and_then(|step| step.first_mut()).filter(|it| it.input.is_none());
    let (pipe, remark) = reader.map(|process| give_input(process, case)).unwrap_or_default();

    let (_, variables) = session.surroundings();
    let variables = variables.iter().map(|(name, it)| format!("{name}={} ", shell::quote(it)));
    let variables = String::from_iter(variables);
    let typed = |process: &Process| {
        let input = process.input.as_ref().map(|file| format!(" < {}", shell::quote(file)));
        format!("{variables}{}{}", shell::join(&process.arguments), input.unwrap_or_default())
    };
    let pipeline = |step: &Vec<Process>| Vec::from_iter(step.iter().map(typed)).join(" | ");
    let mut lines = Vec::from_iter(steps.iter().map(pipeline));
    if let Some(last) = lines.last_mut() {
        last.insert_str(0, &pipe);
    }
    lines.join(" && ") + remark
}

/// Makes a process read the case's input. Returns what goes before its step, and after the line.
fn give_input(process: &mut Process, case: &Case) -> (String, &'static str) {
    process.input = case.input_file().map(|file| file.to_string_lossy().into_owned());
    match case.input().ok().filter(|input| !input.bytes.is_empty()) {
        Some(input) if process.input.is_none() => {
            let text = String::from_utf8_lossy(&input.bytes);
            let text = text.replace('\\', "\\\\").replace('\n', "\\n");
            (format!("printf %b {} | ", shell::quote(&text)), "")
        }
        Some(input) if input.form == InputForm::Converted => {
            (String::new(), "  # once that is saved as UTF-8, with LF")
        }
        _ => Default::default(),
    }
}

//! Runs the commands that the README and the docs show.
//!
//! The `console` blocks of a page run in order, in a scratch copy of the repository's examples.
//! Each `$` line goes through `sh`, and what it prints must be the lines below it, where `...` is
//! any number of lines and `[..]` any text. It must exit with 0, unless `$ echo $?` follows. A
//! block that needs outside programs is marked `console outside`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{PASSLAB, files_below, repository, run};

/// The scratch copy has no manifest, so `cargo run -q --example` is pointed at the real one.
const CARGO: &str = r#"cargo() {
    case "$*" in
        "run -q --example "*) shift; "$REAL_CARGO" run --manifest-path "$MANIFEST" "$@" ;;
        *) "$REAL_CARGO" "$@" ;;
    esac
};"#;

pub fn all() -> Vec<PathBuf> {
    let docs = files_below(&repository("docs")).into_iter();
    let pages = docs.filter(|it| {
        it.extension().is_some_and(|it| it == "md") && !it.starts_with(repository("docs/examples"))
    });
    pages.chain([repository("README.md")]).collect()
}

/// Runs the pages that need outside programs, or else the others as far as they need none.
pub fn run_all(outside: bool) {
    let (mut commands, mut faults) = (0, Vec::new());
    for page in all() {
        let mut steps = steps_of(&fs::read_to_string(&page).unwrap());
        match steps.iter().position(|step| step.outside) {
            Some(first) if !outside => steps.truncate(first),
            None if outside => continue,
            _ => {}
        }
        commands += steps.len();
        faults.extend(follow(&steps).err().map(|fault| format!("{}: {fault}", page.display())));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    assert!(commands > 0, "no command was found");
}

struct Step {
    command: String,
    expected: Vec<String>,
    outside: bool,
}

fn steps_of(page: &str) -> Vec<Step> {
    let (mut steps, mut block): (Vec<Step>, _) = (Vec::new(), None);
    for line in page.lines() {
        match (block, line.strip_prefix("```"), line.strip_prefix("$ ")) {
            (None, Some(kind), _) => block = Some(kind),
            (Some(_), Some(_), _) => block = None,
            (Some(kind @ ("console" | "console outside")), _, Some(command)) => {
                steps.push(Step {
                    command: command.into(),
                    expected: Vec::new(),
                    outside: kind != "console",
                });
            }
            (Some("console" | "console outside"), ..) => {
                match steps.last_mut().expect("a `$` line") {
                    step if step.command.ends_with('\\') => step.command += &format!("\n{line}"),
                    step => step.expected.push(line.into()),
                }
            }
            _ => {}
        }
    }
    steps
}

fn follow(steps: &[Step]) -> Result<(), String> {
    if steps.is_empty() {
        return Ok(());
    }
    let scratch = tempfile::tempdir().unwrap();
    for file in ["docs", "testsuite"].iter().flat_map(|folder| files_below(&repository(folder))) {
        let copy = scratch.path().join(file.strip_prefix(repository("")).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(file, copy).unwrap();
    }
    let path = format!(
        "{}:{}",
        Path::new(PASSLAB).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let (mut folder, mut status) = (scratch.path().to_owned(), 0);
    for (index, step) in steps.iter().enumerate() {
        if let Some(inner) = step.command.strip_prefix("cd ").filter(|it| !it.contains(' ')) {
            folder.push(inner);
            continue;
        }
        let script = format!("{CARGO} exec 2>&1; (exit {status}); {}", step.command);
        let ran = run(
            Command::new("sh")
                .args(["-c", &script])
                .current_dir(&folder)
                .env("PATH", &path)
                .env("REAL_CARGO", env!("CARGO"))
                .env("MANIFEST", repository("Cargo.toml")),
            "",
        );
        status = ran.code.unwrap_or(-1);
        let shows_status = steps.get(index + 1).is_some_and(|next| next.command == "echo $?");
        let printed: Vec<&str> = ran.stdout.trim_end().lines().collect();
        let expected = step.expected.join("\n");
        let expected: Vec<&str> = expected.trim_end().lines().collect();
        if !lines_match(&expected, &printed) || (status != 0 && !shows_status) {
            return Err(format!(
                "$ {}\nexited with {status}, and printed:\n{}",
                step.command, ran.stdout
            ));
        }
    }
    Ok(())
}

fn lines_match(expected: &[&str], printed: &[&str]) -> bool {
    match (expected, printed) {
        (["...", rest @ ..], _) => {
            (0..=printed.len()).any(|skipped| lines_match(rest, &printed[skipped..]))
        }
        ([pattern, expected @ ..], [line, printed @ ..]) => {
            text_matches(pattern.trim_end(), line.trim_end()) && lines_match(expected, printed)
        }
        _ => expected.is_empty() && printed.is_empty(),
    }
}

fn text_matches(pattern: &str, text: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("[..]") else { return pattern == text };
    text.strip_prefix(start).is_some_and(|text| {
        (0..=text.len()).any(|at| text.get(at..).is_some_and(|it| text_matches(rest, it)))
    })
}

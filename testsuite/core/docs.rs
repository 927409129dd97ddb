//! The manual's commands work, and its links lead somewhere.

use crate::pages;
use crate::support::{files_below, passlab, repository, run};

#[test]
#[cfg(unix)]
fn commands_give_what_the_docs_show() {
    pages::run_all(false);
}

/// The README's first command, with the built binary in place of `cargo run --`.
#[test]
fn the_first_command_of_the_readme_prints_what_its_comment_says() {
    let readme = std::fs::read_to_string(repository("README.md")).unwrap();
    let line = readme.lines().find_map(|it| it.strip_prefix("cargo run -- ")).unwrap();
    let (arguments, comment) = line.split_once('#').unwrap();
    let ran = run(&mut passlab(&repository(""), arguments.split_whitespace()), "");
    assert_eq!(ran.code, Some(0), "{}", ran.stderr);
    assert!(comment.ends_with(&format!("it prints {}", ran.stdout.trim_end())), "{}", ran.stdout);
}

#[test]
fn links_lead_somewhere() {
    for page in pages::all() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose: String =
            text.split("```").step_by(2).flat_map(|it| it.split('`').step_by(2)).collect();
        let targets = prose.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap());
        for target in targets.filter(|target| !target.contains("://")) {
            assert!(
                page.parent().unwrap().join(target).exists(),
                "{} links to {target}",
                page.display()
            );
        }
    }
}

/// A block of Rust is quoted from a file that is compiled. `// ...` is a cut.
#[test]
fn quoted_code_is_that_of_the_examples() {
    let squeeze = |code: &str| code.split_whitespace().collect::<String>();
    let files =
        ["docs/examples", "passes", "src", "testsuite"].map(|it| files_below(&repository(it)));
    let sources: Vec<String> = files
        .iter()
        .flatten()
        .filter(|it| it.extension().is_some_and(|it| it != "md"))
        .filter_map(|it| std::fs::read_to_string(it).ok())
        .map(|it| squeeze(&it))
        .collect();
    for page in pages::all() {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks = text.split("```").skip(1).step_by(2).filter(|it| it.starts_with("rust"));
        for piece in blocks.flat_map(|it| it.split_once('\n').unwrap().1.split("// ...")) {
            assert!(
                sources.iter().any(|it| it.contains(&squeeze(piece))),
                "{} quotes:\n{piece}",
                page.display()
            );
        }
    }
}

//! The manual's commands work, and its links lead somewhere.

use crate::pages;
use crate::support::{files_below, repository};

#[test]
#[cfg(unix)]
fn commands_give_what_the_docs_show() {
    pages::run_all(false);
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

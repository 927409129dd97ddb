//! The code that the docs show is the code that is run.

use std::fs;

use passlab::ast::Kind;

use crate::support::repository;

fn read(path: &str) -> String {
    fs::read_to_string(repository(path)).unwrap()
}

#[test]
fn each_block_of_code_is_part_of_its_example() {
    for (page, fence, example) in [
        ("docs/students/first-pass.md", "```rust\n", "docs/examples/first_pass.rs"),
        ("docs/reference/json.md", "```python\n", "docs/examples/outside/identify.py"),
    ] {
        let (page, example) = (read(page), read(example));
        let blocks = page.split(fence).skip(1).map(|rest| rest.split("```").next().unwrap());
        let shown = blocks.collect::<Vec<_>>().join("\n");
        assert!(shown.lines().count() > 10 && example.ends_with(&shown), "{shown}");
    }
}

#[test]
fn the_python_module_and_the_jjtree_page_have_each_of_simples_nodes() {
    let (module, page) = (
        read("src/teaching/exercises/templates/python/visitor.py"),
        read("docs/students/from-jjtree.md"),
    );
    let is_simples = |kind: &&Kind| **kind <= Kind::False || (Kind::Or..=Kind::Div).contains(kind);
    for kind in Kind::ALL.iter().filter(is_simples) {
        let method = kind.method();
        let pairs = |line: &str| line.contains(kind.name()) && line.contains(method);
        assert!(page.lines().any(pairs) && module.lines().any(pairs), "{kind}");
        assert!(module.contains(&format!("def {method}(")), "{kind}");
        for role in kind.roles() {
            assert!(module.contains(&format!("\n    {}: ", role.name)), "{kind}");
        }
    }
}

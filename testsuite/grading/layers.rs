//! The grader's modules are layers, in the order in which `src/grading/mod.rs` declares them.

use crate::support::{files_below, repository};

fn first_word(text: &str) -> &str {
    text.trim_start().split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap()
}

/// The first part of each path that follows `prefix`, be it alone or in braces.
fn named_after<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    code.split(prefix).skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => Vec::from_iter(list.split(';').next().unwrap().split(',').map(first_word)),
        None => vec![first_word(rest)],
    })
}

#[test]
fn each_layer_imports_only_those_before_it() {
    let top = repository("src/grading");
    let declarations = std::fs::read_to_string(top.join("mod.rs")).unwrap();
    let declared = declarations
        .lines()
        .filter_map(|line| line.trim_start_matches("pub(crate) ").strip_prefix("mod "));
    let layers = Vec::from_iter(declared.map(first_word));
    let height = |name: &str| layers.iter().position(|layer| *layer == name);
    let mut imports = 0;
    for file in files_below(&top).iter().filter(|it| it.extension().is_some_and(|it| it == "rs")) {
        let path = file.strip_prefix(&top).unwrap().to_str().unwrap().replace('\\', "/");
        if path == "mod.rs" || path.ends_with("/tests.rs") {
            continue;
        }
        let own = height(first_word(&path)).unwrap_or_else(|| panic!("{path} is in no layer"));
        let text = std::fs::read_to_string(file).unwrap();
        let code = text.split("\nmod tests {").next().unwrap();
        let way_up = "super::".repeat(path.trim_end_matches("/mod.rs").split('/').count());
        for name in named_after(code, "crate::grading::").chain(named_after(code, &way_up)) {
            imports += usize::from(height(name).is_some());
            assert!(height(name) <= Some(own), "{path} imports `{name}`, which stands above it");
        }
    }
    assert!(imports > 200, "only {imports} imports were found");
}

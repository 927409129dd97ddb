//! The arrows of the design, as `docs/students/architecture.md` draws them.

use std::path::{Path, PathBuf};

use crate::support::{files_below, repository};

/// The layers, from the bottom up. Each may name those before it, and no later one.
const LAYERS: [&str; 15] = [
    "source",
    "diagnostic",
    "options.rs",
    "ast",
    "syntax",
    "analysis",
    "runtime",
    "languages",
    "flow",
    "json",
    "pipeline",
    "pictures",
    "vm",
    "wasm.rs",
    "teaching/explorer",
];

/// These stand apart from the layers, each with all that it may name.
const APART: [(&str, &str); 4] = [
    ("files.rs", ""),
    ("grading", "source diagnostic files"),
    ("teaching/exercises", "source ast runtime languages pipeline"),
    (
        "teaching/hunting",
        "source diagnostic ast syntax runtime languages flow pipeline passes prelude grading",
    ),
];

const LANGUAGES: [&str; 5] = ["Simple", "Tl", "Expr", "Stoffle", "Calc"];

/// The code of each Rust file below a folder, without comments or unit tests.
fn code_below(folder: &str) -> Vec<(PathBuf, String)> {
    let code = |path: &Path| {
        let text = std::fs::read_to_string(path).unwrap();
        let before_tests = text.split("#[cfg(test)]\nmod tests").next().unwrap();
        before_tests
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect::<Vec<_>>()
            .join("\n")
    };
    let top = repository(folder);
    let files = if top.is_dir() { files_below(&top) } else { vec![top] };
    let files = files.into_iter().filter(|it| it.extension().is_some_and(|it| it == "rs"));
    let found: Vec<_> = files.map(|path| (path.clone(), code(&path))).collect();
    assert!(!found.is_empty(), "no code in {folder}");
    found
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|it: char| !it.is_alphanumeric() && it != '_')
}

/// The word that follows each `prefix`.
fn named_after<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    let paths = code.split(prefix).skip(1).map(|rest| (words(rest).next().unwrap(), rest));
    // An exported macro is named from the crate's root, wherever it is written.
    paths.filter(|(word, rest)| !rest[word.len()..].starts_with('!')).map(|(word, _)| word)
}

#[test]
fn each_layer_names_only_those_below_it() {
    let below = (0..LAYERS.len()).map(|height| (LAYERS[height], LAYERS[..height].join(" ")));
    for (layer, allowed) in below.chain(APART.map(|(part, allowed)| (part, allowed.to_owned()))) {
        let has_prelude = allowed.contains("pipeline");
        let mut allowed = Vec::from_iter(words(&allowed).chain(words(layer)));
        allowed.extend(has_prelude.then_some("prelude"));
        for (path, code) in code_below(&format!("src/{layer}")) {
            // A student's starter is text that passlab writes out, and no part of the library.
            if path.starts_with(repository("src/teaching/exercises/templates")) {
                continue;
            }
            // The three parts of `teaching` may not name each other.
            let code = code.replace("crate::teaching::", "crate::");
            for module in named_after(&code, "crate::").chain(named_after(&code, "use passlab::")) {
                assert!(allowed.contains(&module), "{} imports `{module}`", path.display());
            }
        }
    }
}

#[test]
fn the_architecture_page_has_every_module_and_the_layers_in_order() {
    let page = std::fs::read_to_string(repository("docs/students/architecture.md")).unwrap();
    let place = |name: &str| page.find(&format!("`src/{name}`")).expect(name);
    assert!(LAYERS.map(place).is_sorted());
    for entry in std::fs::read_dir(repository("src")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(["lib.rs", "main.rs", "teaching"].contains(&&*name) || place(&name) > 0);
    }
}

#[test]
fn a_pass_imports_no_other_pass_and_no_one_language() {
    let top = repository("passes");
    // MiniJava is a language, which extends the passes from outside.
    let is_pass =
        |path: &Path| path != top.join("mod.rs") && !path.starts_with(top.join("minijava"));
    for (path, code) in code_below("passes").iter().filter(|(path, _)| is_pass(path)) {
        // So many `super`s lead from this file out of its own pass.
        let depth =
            path.strip_prefix(&top).unwrap().iter().count() - usize::from(path.ends_with("mod.rs"));
        for route in [
            &"super::".repeat(depth),
            "crate::",
            "passes::",
            "language().name()",
            "language.name()",
        ] {
            assert!(!code.contains(route), "{} has `{route}`", path.display());
        }
        let language = words(code).find(|word| LANGUAGES.contains(word) || *word == "MiniJava");
        assert_eq!(language, None, "in {}", path.display());
    }
}

/// `--pretty` writes SIMPLE's syntax, and `--wasm` has its ints and its `read`. No other pass may
/// ask for a language by name, and these two do so only to refuse the others.
#[test]
fn only_two_passes_are_for_one_language() {
    let (top, mut found) = (repository("passes"), Vec::new());
    for (path, code) in
        code_below("passes").iter().filter(|it| !it.0.starts_with(top.join("minijava")))
    {
        let code = code.to_lowercase();
        for name in LANGUAGES.iter().chain(&["MiniJava"]).map(|it| it.to_lowercase()) {
            for (at, text) in code.match_indices(&format!("\"{name}\"")) {
                assert!(code[..at].ends_with(".only_for("), "{} has {text}", path.display());
                found.push(path.strip_prefix(&top).unwrap().to_owned());
            }
        }
    }
    found.sort();
    assert_eq!(found, ["pretty/mod.rs", "wasm/mod.rs"].map(PathBuf::from));
}

#[test]
fn a_language_imports_no_other() {
    for own in LANGUAGES {
        for (path, code) in code_below(&format!("src/languages/{}", own.to_lowercase())) {
            let other = words(&code).find(|word| *word != own && LANGUAGES.contains(word));
            assert_eq!(other, None, "in {}", path.display());
        }
    }
}

#[test]
fn only_the_command_line_and_the_grader_touch_the_system() {
    let exempt = [
        "src/cli",
        "src/files.rs",
        "src/grading",
        "src/main.rs",
        "src/build.rs",
        "src/teaching/exercises/templates",
    ]
    .map(repository);
    for (path, code) in code_below("src").into_iter().chain(code_below("passes")) {
        if exempt.iter().any(|folder| path.starts_with(folder)) {
            continue;
        }
        for touch in
            ["std::fs", "std::process", "std::env", "stdin()", "stdout()", "stderr()", "println!"]
        {
            assert!(!code.contains(touch), "{} has `{touch}`", path.display());
        }
    }
}

//! Puts the files of `page/` and a recording together, as one file that needs no other.

use serde::Serialize;

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        [$(include_str!(concat!("page/", $name))),*]
    };
}

const FRAME: &str = include_str!("page/index.html");

const STYLES: &[&str] = &files![
    "theme.css",
    "frame.css",
    "controls.css",
    "source.css",
    "drawing.css",
    "panels.css",
    "narrow.css"
];

/// Each module comes after those that it imports.
const SCRIPTS: &[&str] = &files![
    "dom.js",
    "recording.js",
    "program.js",
    "replay.js",
    "timeline.js",
    "source-view.js",
    "camera.js",
    "tree-node.js",
    "tree-layout.js",
    "tree-view.js",
    "flow-view.js",
    "problems-panel.js",
    "symbols-panel.js",
    "types-panel.js",
    "comparison-panel.js",
    "run-panels.js",
    "caption.js",
    "marks.js",
    "narration.js",
    "app.js",
    "address.js",
    "player.js",
    "commands.js",
    "main.js",
];

/// All the user's text is in the recording. With no `<` left in it, nothing can end its element.
pub(super) fn page(recording: &impl Serialize) -> String {
    let json = serde_json::to_string(recording).expect("a recording has only strings for keys");
    let (head, tail) = FRAME.split_once("{{recording}}").expect("index.html has a place for it");
    let head = head.replace("/* styles */", &STYLES.join("\n"));
    let tail = tail.replace("/* scripts */", &one_module(SCRIPTS));
    [head, json.replace('<', r"\u003c"), tail].concat()
}

/// Modules in one scope need no imports, as long as no two of their names clash.
fn one_module(modules: &[&str]) -> String {
    let (mut script, mut in_import) = (String::new(), false);
    for line in modules.iter().flat_map(|module| module.lines()) {
        if in_import || line.starts_with("import ") {
            in_import = !line.ends_with(';');
        } else {
            script.extend([line.strip_prefix("export ").unwrap_or(line), "\n"]);
        }
    }
    script
}

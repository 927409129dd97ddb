//! Checks the page of `passlab explore` in headless Chromium. The checks are in `*.test.js`.

use std::process::Command;

use crate::support::{PASSLAB, repository, require, run};

fn check(script: &str) {
    let folder = repository("testsuite/outside/explorer");
    assert!(
        folder.join("node_modules/playwright-core").is_dir(),
        "this check needs npm's `playwright-core`: run `npm ci` in testsuite/outside/explorer"
    );
    let mut node = Command::new(require("node", "nodejs"));
    node.current_dir(folder).arg(script);
    let ran =
        run(node.env("PASSLAB", PASSLAB).env("CHROMIUM", require("chromium", "chromium")), "");
    assert_eq!(ran.code, Some(0), "{}{}", ran.stdout, ran.stderr);
}

#[test]
fn the_page_agrees_with_the_trace_in_every_language() {
    check("trace.test.js");
}

#[test]
fn the_views_and_controls_of_the_page_work() {
    check("page.test.js");
}

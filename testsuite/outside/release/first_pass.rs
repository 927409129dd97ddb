//! `first-pass.md`, followed as a student does: in a new package beside the checkout.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use super::{cargo, kept, succeed};
use crate::support::repository;

#[test]
fn the_package_that_the_page_sets_up_builds_and_runs() {
    let page = fs::read_to_string(repository("docs/students/first-pass.md")).unwrap();
    let blocks = |kind: &str| {
        let all = page.split("```").skip(1).step_by(2).filter_map(|it| it.split_once('\n'));
        String::from_iter(all.filter(|it| it.0 == kind).map(|it| it.1))
    };
    let scratch = tempfile::tempdir().unwrap();
    symlink(repository(""), scratch.path().join("passlab")).unwrap();
    succeed(Command::new("sh").args(["-ec", &blocks("sh")]).current_dir(&scratch));

    let package = scratch.path().join("my-passes");
    let manifest = fs::read_to_string(package.join("Cargo.toml")).unwrap() + &blocks("toml");
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    fs::write(package.join("examples/first-pass.rs"), blocks("rust")).unwrap();
    fs::write(package.join("one.simple"), "int n; read n; write n; write n;").unwrap();
    // The lock file keeps the test to the versions that are already downloaded.
    fs::copy(repository("Cargo.lock"), package.join("Cargo.lock")).unwrap();

    let run = ["run", "-q", "--offline", "--example", "first-pass", "--", "--usage", "one.simple"];
    assert_eq!(succeed(cargo(&package, &kept("install")).args(run)), "n: set 1, used 2\n");
}

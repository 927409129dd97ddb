//! The public API still has all that each release offered.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::{cargo, kept, succeed};
use crate::support::{find_program, repository, require};

/// A commit with the API of each release.
const RELEASES: &[&str] = &["51fe19a"];

#[test]
fn cargo_semver_checks_finds_no_break() {
    let tool = find_program("cargo-semver-checks");
    tool.expect("this check needs `cargo-semver-checks`, which `.ci/install-release` builds");
    for release in RELEASES {
        // A minor release may add to the API, and nothing more.
        let check = ["semver-checks", "--default-features", "--release-type", "minor"];
        succeed(cargo(&repository(""), &kept("api")).args(check).args(["--baseline-rev", release]));
    }
}

/// This finds a changed type in a signature, which `cargo-semver-checks` does not look at.
#[test]
fn the_passes_and_examples_of_each_release_still_compile() {
    require("git", "git");
    for release in RELEASES {
        let package = tempfile::tempdir().unwrap();
        write_package(release, package.path());
        let check = ["check", "--offline", "--lib", "--examples"];
        succeed(cargo(package.path(), &kept("api")).args(check));
    }
}

/// A package that has a release's passes and examples, and depends on today's passlab.
fn write_package(release: &str, folder: &Path) {
    let archive = folder.join("release.tar");
    let mut git = Command::new("git");
    git.current_dir(repository("")).args(["archive", "--output"]).arg(&archive);
    succeed(git.args([release, "passes", "docs/examples/*.rs"]));
    tar::Archive::new(fs::File::open(archive).unwrap()).unpack(folder).unwrap();
    fs::rename(folder.join("docs/examples"), folder.join("examples")).unwrap();

    let mut library = "pub mod passes;\n".to_owned();
    if folder.join("passes/minijava").exists() {
        library += "#[path = \"passes/minijava/mod.rs\"]\npub mod minijava;\n";
    }
    fs::write(folder.join("lib.rs"), library).unwrap();
    let manifest = format!(
        r#"
        package = {{ name = "released", edition = "2024" }}
        lib = {{ path = "lib.rs" }}
        features = {{ default = ["wasm"], wasm = [] }}
        [dependencies]
        logos = "*"
        passlab = {{ path = {:?}, default-features = false, features = ["cli", "wasm"] }}
        "#,
        repository("")
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(repository("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
}

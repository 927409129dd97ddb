//! passlab, installed outside the checkout from its package and from a git URL.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;

use super::{cargo, kept, succeed};
use crate::support::{repository, require, run};

const PACKAGE: &str = concat!("passlab-", env!("CARGO_PKG_VERSION"));

/// The two take turns, so as to share one build of the dependencies.
#[test]
fn installed_either_way_it_runs_a_program_and_sets_tests_and_grades_an_exercise() {
    require("git", "git");
    require("cc", "gcc");
    let scratch = tempfile::tempdir().unwrap();
    let at = |name: &str| scratch.path().join(name);

    succeed(cargo(&repository(""), &kept("install")).args([
        "package",
        "--locked",
        "--allow-dirty",
        "--no-verify",
    ]));
    let package = fs::File::open(kept("install").join(format!("package/{PACKAGE}.crate"))).unwrap();
    tar::Archive::new(flate2::read::GzDecoder::new(package)).unpack(&scratch).unwrap();
    install(&at("from-package"), "--path", &at(PACKAGE).to_string_lossy());
    set_a_coursework(&at("from-package"), &format!("path = \"{}\"", at(PACKAGE).display()));

    commit_the_checkout(&at("repository"));
    let url = format!("file://{}", at("repository").display());
    install(&at("from-git"), "--git", &url);
    set_a_coursework(&at("from-git"), &format!("git = \"{url}\", rev = "));
}

/// Makes a repository of all that a commit would hold now.
fn commit_the_checkout(folder: &Path) {
    let git = |arguments: &[&str]| {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=Sample", "-c", "user.email=sample@example.com"]);
        git.arg("--git-dir").arg(folder).arg("--work-tree").arg(repository(""));
        succeed(git.args(arguments).current_dir(repository("")));
    };
    succeed(Command::new("git").args(["init", "--quiet", "--bare"]).arg(folder));
    git(&["add", "--all"]);
    git(&["commit", "--quiet", "--no-gpg-sign", "--message", "A copy"]);
}

fn install(root: &Path, flag: &str, place: &str) {
    let mut cargo = cargo(root.parent().unwrap(), &kept("install"));
    succeed(cargo.args(["install", "--locked", "--debug", flag, place, "--root"]).arg(root));
}

/// `origin` is where the starter should get passlab from.
fn set_a_coursework(root: &Path, origin: &str) {
    let passlab = |folder: &str, line: &str| {
        let mut command = Command::new(root.join("bin/passlab"));
        command.args(line.split(' ')).current_dir(root.join(folder)).env_remove("CARGO_TARGET_DIR");
        command
    };
    fs::copy(repository("docs/examples/factorial.simple"), root.join("factorial.simple")).unwrap();
    assert_eq!(run(&mut passlab("", "--typecheck --run factorial.simple"), "5").stdout, "120\n");

    succeed(&mut passlab("", "new suite --exercise dump --in rust"));
    let manifest = fs::read_to_string(root.join("suite/Cargo.toml")).unwrap();
    assert!(manifest.contains(origin), "{manifest}");
    for folder in ["suite/.passlab", "marks"].map(|it| root.join(it)) {
        fs::create_dir(&folder).unwrap();
        symlink(kept("installed-dependencies"), folder.join("prepared")).unwrap();
    }
    let hand_in = |student: &str| {
        let folder = root.join("class").join(student);
        fs::create_dir_all(&folder).unwrap();
        succeed(Command::new("cp").arg("-r").arg(root.join("suite/src")).arg(folder));
    };
    let starter = run(&mut passlab("suite", "test"), "");
    assert!(starter.stdout.contains("score: 0 / 100"), "{starter:?}");
    hand_in("starter");

    let solution = repository("testsuite/exercises/solutions/rust/dump.rs");
    fs::copy(solution, root.join("suite/src/dump.rs")).unwrap();
    assert!(succeed(&mut passlab("suite", "test")).contains("score: 100 / 100"));
    hand_in("solved");

    succeed(&mut passlab("", "grade suite class --out marks"));
    let grades = fs::read_to_string(root.join("marks/grades.csv")).unwrap();
    for row in ["\nsolved,solved,100,100,graded", "\nstarter,starter,0,100,graded"] {
        assert!(grades.contains(row), "{grades}");
    }
}

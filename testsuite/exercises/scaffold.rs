//! `passlab new`: what it writes, and what it leaves alone.

use std::fs;
use std::path::Path;

use crate::support::{PASSLAB, files_below, repository};
use crate::{folder_with, passlab_in};

const EXERCISES: [&str; 4] = ["dump", "identify", "typecheck", "interpret"];
const MINIJAVA: &[&str] = &["typecheck", "--lang", "minijava"];
const NEW: [&str; 5] = ["new", "work", "--exercise", "dump", "--in"];

fn dependency(folder: &Path) -> String {
    let manifest = fs::read_to_string(folder.join("work/Cargo.toml")).unwrap();
    manifest.lines().find(|line| line.starts_with("passlab = ")).unwrap().to_owned()
}

/// The suite alone, without the lines that need Java. The words are those after `--exercise`.
pub fn suite_of(exercise: &[&str]) -> tempfile::TempDir {
    let folder = folder_with(&[]);
    passlab_in(&folder, &[&["new", ".", "--in", "java", "--exercise"], exercise].concat());
    let path = folder.path().join("suite.toml");
    let settings = fs::read_to_string(&path).unwrap();
    fs::write(path, settings.split_once("{flags} {file}\"\n").unwrap().1).unwrap();
    folder
}

/// The score of a shell script, in which `"$@"` is passlab with a case's arguments.
#[cfg(unix)]
fn score(exercise: &[&str], script: &str) -> String {
    let suite = suite_of(exercise);
    fs::write(suite.path().join("compiler.sh"), script).unwrap();
    let report = passlab_in(&suite, &["test", "--with", "sh compiler.sh {passlab}"]).stdout;
    report.lines().find_map(|line| line.strip_prefix("score: ")).expect(&report).to_owned()
}

#[test]
fn the_reference_gets_full_marks_in_every_suite() {
    for exercise in EXERCISES {
        let ran = passlab_in(suite_of(&[exercise]), &["test"]);
        assert!(ran.code == Some(0) && ran.stdout.contains("score: 100 / 100"), "{ran:?}");
    }
}

#[test]
#[cfg(unix)]
fn rejecting_everything_or_accepting_everything_earns_nothing() {
    for exercise in EXERCISES.iter().chain(&["extend"]).map(std::slice::from_ref).chain([MINIJAVA])
    {
        // The first does the right thing wherever that is to fail.
        for script in ["\"$@\" && exit 1", "exit 0"] {
            assert_eq!(score(exercise, script), "0 / 100", "{exercise:?}: {script}");
        }
    }
}

#[test]
#[cfg(unix)]
fn a_minijava_case_asks_for_the_line_of_the_first_error_and_not_its_words() {
    let edited = |edit: &str| {
        let run = "said=$(\"$@\" --message-format short 2>&1); code=$?";
        score(MINIJAVA, &format!("{run}; echo \"$said\" | {edit} >&2; exit $code"))
    };
    assert_eq!(score(MINIJAVA, "\"$@\""), "100 / 100");
    assert_eq!(edited("sed 's/: error.*/: error: no/p; s/java:[0-9]*/java:99/'"), "100 / 100");
    assert_eq!(edited("sed 'p; s/java:[0-9]*/java:1/'"), "0 / 100");
}

#[test]
fn an_exercise_that_does_not_exist_is_refused() {
    for (options, expected) in [
        (&["extend", "--in", "python"][..], "no Python starter"),
        (&["typecheck", "--lang", "minijava", "--in", "python"], "no Python starter"),
        (&["dump", "--lang", "minijava", "--in", "java"], "use --exercise typecheck"),
    ] {
        let folder = folder_with(&[]);
        let ran = passlab_in(&folder, &[&["new", "a", "--exercise"], options].concat());
        assert!(ran.code == Some(2) && ran.stderr.contains(expected), "{ran:?}");
        assert!(files_below(folder.path()).is_empty());
    }
}

#[test]
fn no_classic_mistake_gets_full_marks_in_any_suite() {
    for (exercise, language) in EXERCISES.iter().flat_map(|it| [(it, "rust"), (it, "python")]) {
        let folder = folder_with(&[]);
        passlab_in(&folder, &["new", ".", "--exercise", exercise, "--in", language]);
        let ran = passlab_in(&folder, &["audit", "."]);
        assert!(ran.code == Some(0) && ran.stdout.contains(", 0 would get full marks"), "{ran:?}");
    }
}

#[test]
fn every_blank_is_filled_and_no_solution_is_handed_out() {
    let solutions = files_below(&repository("testsuite/exercises/solutions"));
    let solutions: Vec<_> = solutions.iter().map(|it| fs::read_to_string(it).unwrap()).collect();
    let passes = EXERCISES.iter().map(std::slice::from_ref);
    let all =
        passes.clone().chain([&["extend"], MINIJAVA]).flat_map(|it| [(it, "rust"), (it, "java")]);
    for (exercise, language) in all.chain(passes.map(|it| (it, "python"))) {
        let folder = folder_with(&[]);
        let ran = passlab_in(
            &folder,
            &[&["new", "a/b", "--in", language, "--exercise"], exercise].concat(),
        );
        assert_eq!(ran.code, Some(0), "{ran:?}");
        for file in files_below(folder.path()) {
            let text = fs::read_to_string(&file).unwrap();
            assert!(
                !text.contains("{{") && !text.contains("//#") && !solutions.contains(&text),
                "{}",
                file.display()
            );
        }
    }
}

#[test]
fn a_handout_reads_like_this() {
    let folder = folder_with(&[]);
    passlab_in(&folder, &["new", ".", "--exercise", "interpret", "--in", "rust"]);
    insta::assert_snapshot!(fs::read_to_string(folder.path().join("README.md")).unwrap());
}

#[test]
fn with_anything_in_the_way_nothing_is_written() {
    // The second is found only while writing, since it is in the way of a folder.
    for (name, expected) in
        [("dump.py", "dump.py already exists"), ("cases", "cannot make the folder")]
    {
        let folder = folder_with(&[(name, "mine")]);
        let ran = passlab_in(&folder, &["new", ".", "--exercise", "dump", "--in", "python"]);
        assert!(ran.code == Some(2) && ran.stderr.contains(expected), "{ran:?}");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), "mine");
    }
}

#[test]
fn a_rust_starter_can_be_pointed_at_a_path_or_a_repository() {
    let here = env!("CARGO_MANIFEST_DIR");
    let by_path = format!("path = {:?},", repository("").canonicalize().unwrap());
    for (options, expected) in [
        (&[][..], &*by_path),
        (&["--passlab-path", here], &by_path),
        (
            &["--passlab-git", "file:///a\"b", "--passlab-rev", "v1"],
            r#"'file:///a"b', rev = "v1","#,
        ),
    ] {
        let folder = folder_with(&[]);
        passlab_in(&folder, &[&NEW[..], &["rust"], options].concat());
        assert!(dependency(folder.path()).contains(expected), "{}", dependency(folder.path()));
    }
    let folder = folder_with(&[("Cargo.toml", "[package]\nname = 'other'")]);
    for (options, expected) in [
        (["rust", "--passlab-path", "."], "is not passlab's"),
        (["rust", "--passlab-path", "absent"], "cannot read absent"),
        (["python", "--passlab-path", here], "only a Rust starter"),
    ] {
        let ran = passlab_in(&folder, &[&NEW[..], &options].concat());
        assert!(ran.code == Some(2) && ran.stderr.contains(expected), "{ran:?}");
    }
}

#[test]
fn by_default_a_rust_starter_gets_passlab_from_where_cargo_did() {
    let version = env!("CARGO_PKG_VERSION");
    for (source, expected) in [
        (
            "git+file:///srv/passlab?branch=main#0a1b",
            r#"git = "file:///srv/passlab", rev = "0a1b""#,
        ),
        ("registry+file:///srv/index", &format!("version = \"={version}\"")),
        ("path+file:///srv/passlab", "path = "),
    ] {
        let root = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let record = format!("[v1]\n\"passlab {version} ({source})\" = [\"passlab\"]\n");
        fs::write(root.path().join(".crates.toml"), record).unwrap();
        let installed = root.path().join("bin").join(Path::new(PASSLAB).file_name().unwrap());
        fs::create_dir(root.path().join("bin")).unwrap();
        fs::hard_link(PASSLAB, &installed).unwrap();
        let mut command = std::process::Command::new(installed);
        crate::support::run(command.current_dir(&root).args(NEW).arg("rust"), "");
        assert!(dependency(root.path()).contains(expected), "{}", dependency(root.path()));
    }
}

/// The first release wrote this exercise, and a solution was put in it. Never edit it.
#[test]
fn the_suite_of_a_stored_exercise_still_agrees_with_the_reference() {
    let folder = folder_with(&[]);
    let stored = fs::File::open(repository("testsuite/exercises/stored/format-1.tar.gz")).unwrap();
    tar::Archive::new(flate2::read::GzDecoder::new(stored)).unpack(&folder).unwrap();
    let ran = passlab_in(&folder, &["audit", "."]);
    assert!(
        ran.stdout.starts_with("audited 34 cases") && !ran.stdout.contains("left out"),
        "{ran:?}"
    );
}

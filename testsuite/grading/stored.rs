//! What users stored with a release opens whole in every later one.
//!
//! The first release wrote `stored/format-1`, or read it. `stored/format-1-marking` has the keys
//! that were added for hand marks and lateness. Never edit them: a new format gets a new folder.

use crate::assert_has;
use crate::scratch::{Scratch, text};
use crate::support::{assert_keeps, repository};

const REGRADE: &str = "grade suite class --out marks --no-sandbox";

fn stored() -> Scratch {
    sample("format-1")
}

fn sample(name: &str) -> Scratch {
    let scratch = Scratch::new();
    let samples = repository("testsuite/grading/stored").join(name);
    scratch.shell(&format!("cp -r '{}'/* .", samples.display()));
    scratch
}

#[test]
fn a_suite_with_every_key_and_kind_of_case_gives_its_report() {
    let scratch = stored();
    scratch.shell("cp solution/run.sh .");
    assert_has!(scratch.ok("test suite"), "score: 12.5 / 12.5\n8 passed");
    scratch.write("run.sh", scratch.read("run.sh").replace("echo 0.5", "seq 20 | tee /dev/stderr"));
    // This puts the scratch folder where the sample has `@ROOT@`.
    scratch.write_all(&[("report.json", &scratch.read("report.json"))]);
    assert_keeps(&scratch.report("suite"), &scratch.json("report.json"));
}

#[test]
fn shards_merge_into_the_same_results_marks_and_gradebook() {
    let scratch = stored();
    // One student has a `grader-error`, and so no mark.
    scratch.refused(
        "merge shard-1 shard-2 --out out --overrides overrides.csv --gradebook export.csv",
    );
    assert_keeps(&scratch.json("out/results.json"), &scratch.json("marks/results.json"));
    for file in ["grades.csv", "gradebook.csv"] {
        assert_eq!(scratch.read(&format!("out/{file}")), scratch.read(&format!("marks/{file}")));
    }
    scratch.refused("merge marks --out again");
    assert_eq!(scratch.read("again/grades.csv"), scratch.read("marks/grades.csv"));
    assert_has!(scratch.read("again/feedback/12.html"), "<code>-</code> groups to the right");
}

/// The first release ran a case in another way, so its results are not reused. Its overrides are.
#[test]
fn a_run_resumes_with_the_saved_overrides_and_says_what_moved() {
    let scratch = stored();
    for student in scratch.json("marks/results.json")["students"].as_array().unwrap() {
        scratch.write(
            &format!("class/{}/run.sh", text(&student["student"])),
            scratch.read("solution/run.sh"),
        );
    }
    let told = scratch.ok(REGRADE);
    assert_has!(told, "6 graded, 1 override, mean");
    assert_has!(
        scratch.read("marks/grades.csv"),
        "13,13,2.5,12.5,graded,,6,1,2.5,1,2,\"One word is missing"
    );
    assert_has!(
        scratch.read("marks/changes.csv"),
        "\n15,0,12.5,\"it was unreadable, and is now graded\""
    );
    assert_has!(scratch.ok(REGRADE), "1 override, 6 unchanged");
}

#[test]
fn hand_marks_comments_and_lateness_stand_in_a_merge_and_in_a_rerun() {
    let scratch = sample("format-1-marking");
    let (grades, gradebook) =
        (scratch.read("marks/grades.csv"), scratch.read("marks/gradebook.csv"));
    assert_has!(grades, "\n102,Sample B,9,15,graded,yes,6,2,4,,12,0,2,3,What should happen");
    scratch.ok("merge marks --out merged --overrides overrides.csv --gradebook worksheet.csv");
    assert_keeps(&scratch.json("merged/results.json"), &scratch.json("marks/results.json"));
    assert_eq!(scratch.read("merged/gradebook.csv"), gradebook);
    scratch.ok("merge marks --out again");
    assert_eq!(scratch.read("again/grades.csv"), grades);
    scratch.ok("grade suite submissions --out marks");
    assert_eq!(scratch.read("marks/grades.csv"), grades);
}

/// `--binary` can put any release into a package.
#[test]
fn a_gradescope_package_runs() {
    let scratch = stored();
    scratch.shell(
        "set -e; chmod 755 .; mv suite autograder; mv autograder source; mv solution submission
         mkdir results; cp $PASSLAB source/passlab; bash source/setup.sh; bash source/run_autograder",
    );
    assert_eq!(scratch.json("results/results.json")["score"], 12.5);
}

#[test]
fn a_file_of_a_later_format_is_refused_and_left_alone() {
    let record = stored().names("marks/saved").remove(0);
    for (file, command) in [
        ("marks/results.json", REGRADE),
        ("marks/saved/overrides.json", REGRADE),
        (&format!("marks/saved/{record}"), REGRADE),
        ("marks/results.json", "merge shard-1 shard-2 --out marks"),
        ("shard-2/results.json", "merge shard-1 shard-2 --out marks"),
        ("source/autograder.json", "autograde ."),
    ] {
        let scratch = stored();
        scratch.write_all(&[("class/11/run.sh", ""), (file, r#"{"all": "new", "format": 2}"#)]);
        let before = scratch.tree("");
        let complaint =
            format!("{file}: it has format 2, from a later passlab; this passlab reads format 1");
        assert_has!(scratch.refused(command), complaint);
        assert!(scratch.tree("") == before, "{file}");
    }
}

//! A marker's whole week on the sample class, from a Moodle download and from a Canvas one.

use crate::archives::{unzipped, zip};
use crate::assert_has;
use crate::scratch::Scratch;
use crate::support::repository;

const GRADE: &str = "grade suite download.zip --out out --gradebook book.csv";
const NOTE: &str = "Ask in the lab";

/// The sample class, with each file under the name that `entry` makes of its owner and its own name.
fn sample_class(entry: fn(&str, &str, &str) -> String) -> Scratch {
    let scratch = Scratch::new();
    scratch.shell(&format!("cp -r '{}'/* .", repository("docs/examples/class").display()));
    let files = Vec::from_iter(scratch.tree("submissions").into_iter().map(|(path, bytes)| {
        let parts = Vec::from_iter(path.split(['_', '/']));
        (entry(parts[0], parts[1], parts[4]), bytes)
    }));
    scratch.write(
        "download.zip",
        zip(&Vec::from_iter(files.iter().map(|(name, bytes)| (name.as_str(), bytes)))),
    );
    scratch
}

/// Runs, marks by hand, drops a case, and gives all that the marker was told.
fn play(scratch: &Scratch) -> String {
    let mut told = String::new();
    let mut run = |flags: &str| {
        let ran = scratch.passlab(&format!("{GRADE} {flags}"));
        assert_eq!(ran.code, Some(0), "{ran:?}");
        told += &format!("$ grade {flags}\n{}{}\n", ran.stdout, ran.stderr);
    };
    run("--solution submissions/Sample\\ A_101_assignsubmission_file");
    run("--overrides overrides.csv");
    scratch.shell("rm suite/edges/zero.*");
    run("");
    assert_has!(scratch.read("out/evidence/103.html"), NOTE);
    assert_has!(scratch.read("out/evidence/102.html"), "edges");
    let returned = unzipped(&scratch.path("out/feedback.zip"));
    for (name, text) in &returned {
        let own = ["A", "B", "C", "D", "E", "F"].map(|it| {
            text.to_lowercase().replace(' ', "").contains(&format!("sample{}", it.to_lowercase()))
        });
        assert_eq!(own.iter().filter(|&&it| it).count(), 1, "{name}");
        assert!(!text.contains(NOTE) && !text.contains("edges/"), "{name}");
    }
    assert_eq!(
        scratch.shell(&format!("grep -r '{NOTE}' out/feedback out/gradebook.csv; true")),
        ""
    );

    // Shards that are given the same files come to the same marks and the same feedback.
    scratch.shell(
        "for k in 1 2; do $PASSLAB grade suite download.zip --out $k --shard $k/2; done
         $PASSLAB merge 1 2 --out merged --gradebook book.csv --overrides overrides.csv
         for file in grades.csv gradebook.csv feedback.zip feedback sources evidence; do diff -r out/$file merged/$file || exit 1; done",
    );
    let names = String::from_iter(returned.iter().map(|(name, _)| format!("{name}\n")));
    told + &["grades.csv", "gradebook.csv"]
        .map(|it| scratch.read(&format!("out/{it}")) + "\n")
        .concat()
        + &names
}

#[test]
fn from_moodle() {
    let scratch =
        sample_class(|name, id, file| format!("{name}_{id}_assignsubmission_file/{file}"));
    scratch.shell("cp worksheet.csv book.csv");
    insta::assert_snapshot!(play(&scratch));
    // The worksheet's lateness and the decisions stand when neither file is given.
    let marks = scratch.read("out/grades.csv");
    scratch.ok("grade suite download.zip --out out");
    assert_eq!(scratch.read("out/grades.csv"), marks);
}

#[test]
fn from_canvas() {
    let scratch = sample_class(|name, id, file| {
        let late = if id == "102" { "LATE_" } else { "" };
        format!("{}_{late}{id}_9{id}_{file}", name.replace(' ', "").to_lowercase())
    });
    let rows = (101..108).zip('A'..).map(|(id, name)| format!("\"{name}, Sample\",{id},One,\n"));
    scratch.write(
        "book.csv",
        format!(
            "Student,ID,Section,Greatest common divisor (7)\nPoints Possible,,,15\n{}",
            String::from_iter(rows)
        ),
    );
    let told = play(&scratch);
    insta::assert_snapshot!(told + "\n" + &unzipped(&scratch.path("out/feedback.zip"))[2].1);
}

#[test]
fn feedback_is_not_packed_where_it_could_reach_another_student() {
    for (entry, complaint) in [
        ("Team 4_7_assignsubmission_file/answer", "not written: `Team 4` may be a group"),
        (
            "Default group_assignsubmission_file/answer",
            "not written: `Default group` may be a group",
        ),
        ("samplea_101_text.html", "nothing for 101: Canvas takes feedback only for a file"),
    ] {
        let scratch = Scratch::one_case("command = 'cat'");
        scratch.write(&format!("class/{entry}"), "");
        assert_has!(scratch.passlab("grade suite class --out out").stderr, complaint);
        assert!(!scratch.path("out/feedback.zip").exists());
    }
    let scratch = Scratch::one_case("command = 'cat'");
    scratch.write("class/team_1_4003_9005_linkedlist.c", "");
    scratch.grade();
    assert_eq!(unzipped(&scratch.path("out/feedback.zip"))[0].0, "team1_4003_9005_feedback.txt");
}

#[test]
fn a_comment_is_html_in_moodle_and_an_empty_one_erases_nothing() {
    let scratch = Scratch::one_case("command = 'cat'");
    scratch.write_all(&[
        ("class/Sample A_1_assignsubmission_file/a", ""),
        ("class/Sample B_2_assignsubmission_file/a", ""),
        (
            "book.csv",
            "Identifier,Grade,Feedback comments\nParticipant 1,,\nParticipant 2,,Seen in the lab\n",
        ),
        ("mine.csv", "student,comment\n1,\"=a < b\n& so on\"\n"),
    ]);
    scratch.ok("grade suite class --out out --gradebook book.csv --overrides mine.csv");
    assert_has!(
        scratch.read("out/gradebook.csv"),
        "1,10,<p>=a &lt; b<br>&amp; so on</p>\nParticipant 2,10,Seen in the lab\n"
    );
}

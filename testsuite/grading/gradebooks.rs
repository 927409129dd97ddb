//! `--gradebook`.

use crate::assert_has;
use crate::scratch::Scratch;

/// Students 11 and 12 score 2.5 and 5 out of 5. Student 13 is in no gradebook.
pub fn class(entries: [&str; 3]) -> Scratch {
    let suite =
        "title = 'CW 2'\ncommand = 'sh run.sh'\n[[group]]\nname = 'g'\ncases = '*.in'\npoints = 5";
    let scratch = Scratch::with(&[("suite/suite.toml", suite)]);
    scratch.write_all(&[
        ("suite/1.in", "1"),
        ("suite/1.out", "1"),
        ("suite/2.in", "2"),
        ("suite/2.out", "2"),
    ]);
    for (entry, script) in entries.into_iter().zip(["echo 1", "cat", "cat"]) {
        scratch.write(&format!("class/{entry}run.sh"), script);
    }
    scratch
}

pub fn moodle() -> Scratch {
    class([
        "A_11_assignsubmission_file/",
        "Team B_12_assignsubmission_file/",
        "C_13_assignsubmission_file/",
    ])
}

fn canvas() -> Scratch {
    class(["a_11_901_", "b_LATE_12_902_", "c_13_903_"])
}

/// The filled-in copy, then the warnings.
pub fn filled(scratch: &Scratch, gradebook: &str, flags: &str) -> String {
    scratch.write("book.csv", gradebook);
    let ran = scratch.passlab(&format!("grade suite class --out out --gradebook book.csv {flags}"));
    assert_eq!(ran.code, Some(0), "{}", ran.stderr);
    assert_eq!(scratch.read("book.csv"), gradebook);
    scratch.read("out/gradebook.csv").replace('\u{feff}', "(mark)") + &ran.stderr
}

#[test]
fn a_moodle_worksheet_is_filled_in_by_participant_and_otherwise_untouched() {
    let worksheet = "\u{feff}Identifier,\"Full name\",Grade,\"Maximum Grade\",\"Last modified (grade)\"\r\n\
                     \"Participant 12\",=1+1,1.00,5.00,\"Monday, 2 March\"\r\n\
                     \"Participant 111\",Absent,3.00,5.00,-\r\n\"Participant 11\",Zoë,,5.00,-\r\n";
    insta::assert_snapshot!(filled(&moodle(), worksheet, ""), @r#"
    (mark)Identifier,Full name,Grade,Maximum Grade,Last modified (grade)
    Participant 12,'=1+1,5,5.00,"Monday, 2 March"
    Participant 111,Absent,3.00,5.00,-
    Participant 11,Zoë,2.5,5.00,-
    warning: 13 has no row in the gradebook
    warning: the gradebook has 1 row with no submission, left unchanged
    "#);
}

#[test]
fn a_translated_worksheet_keeps_its_separators_and_its_own_maximum() {
    let worksheet =
        "ID;Name;Bewertung;Bestwertung\nTeilnehmer/in11;A;;15,00\nTeilnehmer/in13;C;;15,00\n";
    let expected = "Teilnehmer/in11;A;7,5;15,00\nTeilnehmer/in13;C;15;15,00\n";
    assert_has!(filled(&moodle(), worksheet, ""), expected);
    let unknown = worksheet.replace("Bewertung", "Arvosana");
    assert_has!(filled(&moodle(), &unknown, "--column Arvosana"), "scores out of 5 were scaled");
}

#[test]
fn a_groups_mark_goes_to_its_members_and_not_to_whoever_has_its_number() {
    let worksheet = "Group,Identifier,Grade\nOther,Participant 12,\nTeam B,Participant 40,\nTeam B,Participant 41,\n,Participant 11,\n";
    assert_has!(
        filled(&moodle(), worksheet, ""),
        "12,\nTeam B,Participant 40,5\nTeam B,Participant 41,5\n,Participant 11,2.5\n"
    );
}

#[test]
fn a_canvas_export_is_filled_in_under_the_suites_title() {
    let export = "Student,ID,Section,CW 1 (71),CW 2 (72),Current Score\n    Points Possible,,,10,5,(read only)\n\
                  \"A, Sample\",11,S,9,,90\n\"B, Sample\",12,S,8,EX,80\n\"C, Sample\",13,S,7,1,70\n";
    let scratch = canvas();
    insta::assert_snapshot!(filled(&scratch, export, ""), @r#"
    Student,ID,Section,CW 1 (71),CW 2 (72),Current Score
        Points Possible,,,10,5,(read only)
    "A, Sample",11,S,9,2.5,90
    "B, Sample",12,S,8,EX,80
    "C, Sample",13,S,7,5,70
    warning: 12 is excused in the gradebook, and stays so
    "#);
    assert_eq!(scratch.grades()[1], "12,b,5,5,graded,yes,5");
    assert_has!(filled(&scratch, export, "--column 'CW 1'"), "11,S,5,,90");
    let bare = "Student,ID,Section\nPoints Possible,,\nA,11,S\n";
    assert_has!(filled(&scratch, bare, ""), "Section,CW 2\nPoints Possible,,,5\nA,11,S,2.5\n");

    scratch.write("book.csv", export.replace("CW 2", "Exam"));
    let grade = "grade suite class --out out --gradebook book.csv";
    assert_has!(scratch.refused(grade), "choose with --column from: CW 1 (71), Exam (72)");
    scratch.write("book.csv", "some,other,sheet\n");
    assert_has!(scratch.refused(grade), "it has no header row with");
}

#[test]
fn a_graders_error_leaves_the_cell_empty() {
    let scratch = canvas();
    scratch.write("suite/suite.toml", "command = 'no-such-cc'");
    scratch.write("book.csv", "Student,ID,Section,CW (1)\nA,11,S,\n");
    scratch.refused("grade suite class --out out --gradebook book.csv");
    assert_eq!(scratch.read("out/gradebook.csv"), scratch.read("book.csv"));
}

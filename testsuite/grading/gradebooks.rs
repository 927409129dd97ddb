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
                     \"Participant 12\",=B Team,1.00,5.00,\"Monday, 2 March\"\r\n\
                     \"Participant 111\",Absent,3.00,5.00,-\r\n\"Participant 11\",Zoë A,,5.00,-\r\n";
    insta::assert_snapshot!(filled(&moodle(), worksheet, ""), @r#"
    (mark)Identifier,Full name,Grade,Maximum Grade,Last modified (grade)
    Participant 12,'=B Team,5,5.00,"Monday, 2 March"
    Participant 111,Absent,3.00,5.00,-
    Participant 11,Zoë A,2.5,5.00,-
    warning: 13 has no row in the gradebook
    warning: the gradebook had 1.00 for 12, which is replaced by 5
    warning: the gradebook has 1 row with no submission, left unchanged
    warning: feedback.zip has nothing for 13: the worksheet has no row that is certainly theirs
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
    warning: 12 is excused in the gradebook, so their mark is not entered
    warning: the gradebook had 1 for 13, which is replaced by 5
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
    assert_eq!(scratch.grades()[0], "11,a,,2,grader-error,,");
}

#[test]
fn groups_are_found_as_moodle_spells_them_and_two_that_look_alike_get_nothing() {
    let scratch = class([
        "Lab 1 Red_7_assignsubmission_file/",
        "R amp; D_8_assignsubmission_file/",
        "AB_9_assignsubmission_file/",
    ]);
    let worksheet = "Identifier,Full name,Group,Grade\nParticipant 8,Sample A,Lab 1: Red,\nParticipant 9,Sample B,R & D,\n\
                     Participant 7,Sample C,A/B,\nParticipant 5,Sample D,A:B,\n";
    insta::assert_snapshot!(filled(&scratch, worksheet, ""));
    // Without its column of groups, no number of the download is anybody's.
    let told = filled(&scratch, "Identifier,Full name,Grade\nParticipant 7,Sample C,\n", "");
    assert_has!(
        told,
        "Sample C,\nwarning: the download 7 is named `Lab 1 Red`, which does not fit"
    );
    assert!(!scratch.path("out/feedback.zip").exists());
}

#[test]
fn what_is_no_known_gradebook_or_takes_no_points_is_refused() {
    let scratch = moodle();
    for (sheet, complaint) in [
        ("Student,Name,Grade\ns11,A,\n", "not a gradebook that passlab knows"),
        ("Identifier,Name,Grade\n11,A,\n", "not a gradebook that passlab knows"),
        ("Identifier,Grade,Scale\nParticipant 11,,\"Fail\nPass\"\n", "graded on a scale"),
        (
            "Username,Total [Total Pts: up to 100 Percentage] |5\nsa,\n",
            "none of its columns takes points",
        ),
    ] {
        scratch.write("book.csv", sheet);
        assert_has!(scratch.refused("grade suite class --out out --gradebook book.csv"), complaint);
    }
}

#[test]
fn ids_of_one_system_are_not_looked_up_in_another() {
    let told = filled(&canvas(), "Identifier,ID number,Grade\nParticipant 11,12,\n", "");
    assert_has!(
        told,
        "Participant 11,12,\nwarning: the download is from Canvas and the gradebook from Moodle"
    );
}

#[test]
fn blackboard_gets_back_the_form_that_it_gave() {
    let scratch = class(
        ["sa", "sb", "sc"]
            .map(|it| format!("CW_{it}_attempt_2026-03-01-10-00-00_"))
            .each_ref()
            .map(String::as_str),
    );
    let wide = |text: &str| {
        Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes))
    };
    let header = r#""Username"→"CW 2 [Total Pts: 20 Score] |7"→"Feedback to Learner"→"Quiz [Total Pts: 100 Score] |8""#;
    let sheet =
        |rows: &str| wide(&format!("{header}\n{rows}").replace('→', "\t").replace('\'', "\""));
    scratch.write(
        "book.xls",
        sheet("'SB'→'Needs Grading(9.00)'→''→'85'\n'sa'→'Needs Grading'→'kept'→'3'\n"),
    );
    scratch.write("mine.csv", "student,comment\nsb,a < b\n");
    let told = scratch
        .passlab("grade suite class --out out --gradebook book.xls --overrides mine.csv")
        .stderr;
    assert_has!(told, "the gradebook had 9.00 for sb, which is replaced by 20");
    let copy = std::fs::read(scratch.path("out/gradebook.csv")).unwrap();
    assert_eq!(copy, sheet("'SB'→'20'→'a &lt; b'→'85'\n'sa'→'10'→'kept'→'3'\n"));
}

#[test]
fn brightspace_goes_by_names_and_leaves_a_tie_to_the_marker() {
    let entries = ["11-9 - Zoë Sample", "12-9 - sb Sample B", "13-9 - Sample C"]
        .map(|it| format!("{it} - Mar 2, 2026 100 PM/"));
    let export = "OrgDefinedId,Username,Last Name,First Name,CW 2 Points Grade <Numeric MaxPoints:10 Weight:25>,End-of-Line Indicator\n\
                  #12,#sa,Sample,Zoe,,#\n#11,#sb,B,Sample,,#\n#13,#sc,C,Sample,,#\n#14,#sd,C,Sample,,#\n";
    let scratch = class(entries.each_ref().map(String::as_str));
    insta::assert_snapshot!(filled(&scratch, export, ""));
    let returned = crate::archives::unzipped(&scratch.path("out/feedback.zip"));
    assert_eq!(returned[0].0, "11-9 - Zoë Sample - Mar 2, 2026 100 PM/feedback.html");
}

#[test]
fn clones_are_found_without_the_assignments_name_and_canvas_gets_no_tabs() {
    let export = "Student\tID\tSIS Login ID\tSection\tCW 2 (5)\nA\t1\tu-a\tS\t\nB\t2\tu-b\tS\t\n";
    assert_has!(
        filled(&class(["hw-1-u-a/", "hw-1-u-b/", "hw-1-u-c/"]), export, ""),
        "A,1,u-a,S,2.5\nB,2,u-b,S,5\n"
    );
}

#[test]
fn a_mark_above_the_maximum_is_cut_only_for_moodle() {
    let moodle = "Identifier,Grade,Maximum grade\nParticipant 11,,10\nParticipant 12,,10\n";
    let canvas = "Student,ID,Section,CW 2 (7)\nPoints Possible,,,10\nA,11,S,\nB,12,S,\n";
    let brightspace = "Username,CW 2 Points Grade <Numeric MaxPoints:10>\n#11,\n#12,\n";
    let scratch = class(["11/", "12/", "13/"]);
    let bonus = "\n[[group]]\nname = 'extra'\ncases = '*.in'\npoints = 5\nbonus = true";
    scratch.write("suite/suite.toml", scratch.read("suite/suite.toml") + bonus);
    // With the bonus, student 11 has exactly the maximum, and student 12 has twice that.
    for (sheet, rows, warnings) in [
        (moodle, "11,10,10\nParticipant 12,10,10\n", &["12 has 20 with a bonus, but Moodle"][..]),
        (canvas, "A,11,S,10\nB,12,S,20\n", &[]),
        (brightspace, "#11,10\n#12,20\n", &["12 has 20, which Brightspace reduces to 10"]),
    ] {
        let told = filled(&scratch, sheet, "");
        assert_has!(told, rows);
        warnings.iter().for_each(|warning| assert_has!(told, warning));
        let about_marks = told.matches(" has 20").count() + told.matches(" has 10").count();
        assert_eq!(about_marks, warnings.len(), "{told}");
    }
}

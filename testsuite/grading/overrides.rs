//! The overrides file, lateness, and the sum that makes a mark.

use crate::assert_has;
use crate::scratch::Scratch;

const SUITE: &str = "command = 'cat answer'
    [late]\nper-day = '10%'\ngrace = '15m'\nzero-after = 5\ndeadline = 2026-03-01T16:00:00
    [[group]]\nname = 'tests'\ncases = '*.in'\npoints = 80
    [[group]]\nname = 'report'\npoints = 20\nmanual = true
    [[group]]\nname = 'extra'\ncases = '*.in'\npoints = 5\nbonus = true";

/// Each student is named by when they handed in, and passes every case.
fn class(students: &[(&str, &str)]) -> Scratch {
    let scratch =
        Scratch::with(&[("suite/suite.toml", SUITE), ("suite/a.in", ""), ("suite/a.out", "ok")]);
    for (student, time) in students {
        scratch.write(&format!("class/CW_{student}_attempt_2026-03-{time}_answer"), "ok");
    }
    scratch
}

const GRADE: &str = "grade suite class --out out --overrides mine.csv";

#[test]
fn the_mark_is_groups_and_adjustment_less_lateness_and_never_below_zero() {
    let scratch = class(&[
        ("early", "01-15-00-00"),
        ("extended", "04-10-00-00"),
        ("fifth-day", "06-16-00-00"),
        ("first-day", "01-16-15-01"),
        ("grace", "01-16-15-00"),
        ("negative", "02-10-00-00"),
        ("sixth-day", "06-16-00-01"),
        ("unmarked", "01-10-00-00"),
    ]);
    let sheet = "student,report,adjust,days-late\nearly,20,+2,\nextended,10,,0\nfifth-day,10,,\nfirst-day,7.5,-10%,\n\
                 grace,0,,\nnegative,0,-100,\nsixth-day,20,,\n";
    scratch.write("mine.csv", sheet);
    let ran = scratch.passlab(GRADE);
    assert_eq!(ran.code, Some(0));
    insta::assert_snapshot!(scratch.read("out/grades.csv") + &ran.stderr);
    let page = scratch.read("out/feedback/first-day.html");
    for row in [
        ">7.5 / 20<",
        r#"Adjustment</td><td class="number">-10<"#,
        r#"Late by 1 day</td><td class="number">-10<"#,
        ">72.5 / 100<",
    ] {
        assert_has!(page, row);
    }
}

#[test]
fn a_mistake_is_shown_by_its_row_and_nothing_is_written() {
    let scratch = class(&[("101", "01-10-00-00"), ("102", "01-10-00-00")]);
    for (sheet, complaint) in [
        (
            "student,report\n101,5\n102,21",
            "mine.csv:3: for `report`, the mark `21` is not a number from 0 to 20",
        ),
        (
            "student,report\n101,5\n\n101,6",
            "mine.csv:4: `101` has a second row here; the first is on line 2",
        ),
        ("student,report\n103,5", "mine.csv:2: there is no student `103`"),
        ("student,score\n101,+2", "use the column `adjust`"),
        ("student,score\n101,-2", "use the column `adjust`"),
        ("student,adjust\n101,two", "the adjustment `two` is not like 2, -2 or -10%"),
        ("student;score\n101;7.5,", "the score `7.5,` is not a number"),
        ("student,days-late\n101,1.5", "must be a whole number"),
        ("student,report,comment\n101,7,5", "too many cells"),
        ("student,reprot\n101,5", "unknown column `reprot`; the nearest known one is `report`"),
        ("student,score,reason,adjsut\n101,,,2", "the nearest known one is `adjust`"),
        ("student,note,Note\n101,a,b", "two columns named `note`"),
    ] {
        scratch.write("mine.csv", sheet);
        let told = scratch.refused(GRADE);
        assert_has!(told, complaint);
        assert!(!told.contains("`102`"), "{told}");
    }
    assert_eq!(scratch.names("out"), ["saved/lock"]);
}

#[test]
fn a_column_that_was_ignored_or_is_of_grades_csv_only_gets_a_warning() {
    let scratch = class(&[("101", "01-10-00-00")]);
    for (sheet, warning) in [
        ("student,score,reason,marker\n101,50,appeal,AB", "unknown column `marker`"),
        (
            "student,name,tests,report\n101,A,0,10",
            "columns of grades.csv, which are ignored: name, tests",
        ),
    ] {
        scratch.write("mine.csv", sheet);
        let ran = scratch.passlab(GRADE);
        assert_eq!(ran.code, Some(0));
        assert_has!(ran.stderr, warning);
    }
    assert_eq!(scratch.scores(), ["101 95"]);
}

#[test]
fn the_marker_is_told_when_a_decision_is_dropped_or_the_score_under_one_moves() {
    let scratch = class(&[("101", "01-10-00-00")]);
    scratch.write("mine.csv", "student,score,report,comment\n101,50,10,fine");
    scratch.ok(GRADE);
    scratch.write("suite/a.out", "other");
    assert_has!(
        scratch.passlab(GRADE).stderr,
        "the automatic score of 101 has moved from 95 to 10, but your `score` of 50 still applies"
    );
    scratch.write("mine.csv", "student,report\n101,10");
    assert_has!(
        scratch.passlab(GRADE).stderr,
        "drop an earlier decision for 101: the score 50, the comment"
    );
    assert_has!(
        scratch.read("out/changes.csv"),
        "101,50,10,the marker's score went from 50 to none"
    );
}

#[test]
fn at_home_a_manual_group_is_shown_and_not_counted() {
    let scratch = class(&[]);
    scratch.write("answer", "ok");
    insta::assert_snapshot!(scratch.ok("test suite"));
}

#[test]
fn source_is_kept_as_text_and_a_folder_of_the_markers_is_left_alone() {
    let scratch = Scratch::one_case("command = 'cat'");
    scratch.write_all(&[
        ("class/sample/page.html", "<img src=x>"),
        ("class/sample/lib/a.c", "int a;"),
        ("class/sample/a.o", "\0"),
    ]);
    scratch.grade();
    assert_eq!(
        scratch.names("out/sources"),
        [".written-by-passlab", "sample/lib/a.c", "sample/page.html.txt", "sample.html"]
    );
    assert_has!(scratch.read("out/sources/sample.html"), "&lt;img src=x&gt;");
    assert_has!(scratch.read("out/index.html"), r#"href="sources/sample.html""#);
    scratch.shell("rm -r class/sample/lib");
    scratch.grade();
    assert!(!scratch.path("out/sources/sample/lib/a.c").exists());

    scratch.shell("mv class sources");
    let before = scratch.tree("sources");
    assert_has!(scratch.passlab("grade suite sources --out .").stderr, "was not made by passlab");
    assert!(scratch.tree("sources") == before);
}

#[test]
fn percentages_are_of_the_maximum_whatever_it_is() {
    let scratch = class(&[("101", "03-10-00-00")]);
    scratch.write("suite/suite.toml", SUITE.replace("points = 80", "points = 20"));
    scratch.write("mine.csv", "student,report,adjust\n101,10,-25%");
    scratch.ok(GRADE);
    // 35 in the groups, less 25% of 40, less two days at 10% of 40.
    assert_eq!(scratch.grades(), ["101,101,17,40,graded,yes,20,10,5,35,-10,2,8"]);
    // A tiny negative adjustment is rounded to 0, and never to -0.
    scratch.write("mine.csv", "student,report,adjust\n101,10,-0.001%");
    scratch.ok(GRADE);
    assert_eq!(scratch.grades(), ["101,101,27,40,graded,yes,20,10,5,35,0,2,8"]);
}

#[test]
fn a_deadline_may_leave_out_its_seconds_but_must_exist_and_have_no_zone() {
    let scratch = class(&[("101", "01-16-15-00"), ("102", "01-16-15-01")]);
    scratch.write("mine.csv", "student,report\n101,0\n102,0");
    let set = |it| scratch.write("suite/suite.toml", SUITE.replace("2026-03-01T16:00:00", it));
    set("'2026-03-01 16:00'");
    scratch.ok(GRADE);
    assert_eq!(scratch.scores(), ["101 85", "102 75"]);
    set("2026-03-01T16:00:00+01:00");
    assert_has!(scratch.refused(GRADE), "leave out the time zone");
    set("'2026-02-30 16:00'");
    assert_has!(scratch.refused(GRADE), "expected a date and a time");
}

#[test]
fn a_number_is_refused_only_if_it_could_be_thousands() {
    let scratch = class(&[("101", "01-10-00-00")]);
    scratch.write("suite/suite.toml", SUITE.replace("points = 80", "points = 1975"));
    for (written, score) in [("2,125", "101 2.13"), ("0,125", "101 0.13"), ("1,5", "101 1.5")] {
        scratch.write("mine.csv", format!("student;score\n101;{written}"));
        scratch.ok(GRADE);
        assert_eq!(scratch.scores(), [score]);
    }
    for (written, choice) in [("1,000", "1 or 1000"), ("2.000", "2 or 2000")] {
        scratch.write("mine.csv", format!("student;score\n101;{written}"));
        assert_has!(scratch.refused(GRADE), format!("`{written}` could be {choice}"));
    }
}

#[test]
fn work_that_is_late_by_an_unknown_time_has_no_days_and_no_penalty() {
    let scratch = class(&[]);
    scratch.write_all(&[("class/a_11_901_answer", "ok"), ("class/b_LATE_12_902_answer", "ok")]);
    scratch.write("mine.csv", "student,report\n11,0\n12,0");
    assert_has!(scratch.passlab(GRADE).stderr, "until you give `days-late`: 12\n");
    assert_eq!(
        scratch.grades(),
        ["11,a,85,100,graded,,80,0,5,85,0,0,0", "12,b,85,100,graded,yes,80,0,5,85,0,,0"]
    );
}

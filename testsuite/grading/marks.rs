//! The corners in which a marker has to defend a mark.

use crate::assert_has;
use crate::class::{SUITE, doubling};
use crate::gradebooks::{class, filled, moodle};
use crate::scratch::Scratch;

/// The sample student passes the first of two cases in each group.
fn half_right(groups: &[(&str, &str)]) -> Scratch {
    let group = |(name, points): &(&str, &str)| {
        format!("[[group]]\nname = '{name}'\ncases = '*.x'\npoints = {points}\n")
    };
    let suite =
        format!("command = 'cat {{file}}'\n{}", String::from_iter(groups.iter().map(group)));
    Scratch::with(&[
        ("suite/suite.toml", &suite),
        ("suite/a.x", "1"),
        ("suite/a.out", "1"),
        ("suite/b.x", "1"),
        ("suite/b.out", "2"),
        ("class/sample/notes", ""),
    ])
}

#[test]
fn a_half_is_rounded_up_and_the_total_is_rounded_only_once() {
    let scratch = half_right(&[("a", "2.01"), ("b", "0.29"), ("c", "0")]);
    scratch.grade();
    assert_eq!(scratch.grades(), ["sample,sample,1.15,2.3,graded,,1.01,0.15,0"]);
    assert_eq!(scratch.report("suite")["score"], 1.15);
}

#[test]
fn a_groups_column_is_never_taken_for_the_total() {
    let scratch = half_right(&[("Score", "2"), ("override", "4")]);
    scratch.grade();
    assert_has!(scratch.read("out/grades.csv"), "late,Score (group),override (group)\n");
}

#[test]
fn no_case_counts_twice_for_sharing_a_stem() {
    let scratch = half_right(&[("g", "2")]);
    scratch.write("suite/suite.toml", scratch.read("suite/suite.toml").replace("*.x", "*"));
    scratch.write("suite/a.md", "");
    assert_has!(scratch.refused("grade suite class --out out"), "a.md and a.x would share");
}

#[test]
fn a_mark_does_not_go_to_whoever_has_that_number_in_another_column() {
    let worksheet = "Identifier,ID number,Grade\n\
                     Participant 11,501,\nParticipant 12,502,\nParticipant 55,11,\n";
    let by_participant = "11,501,2.5\nParticipant 12,502,5\nParticipant 55,11,\n";
    assert_has!(filled(&moodle(), worksheet, ""), by_participant);
    let by_number = "11,501,5\nParticipant 12,502,\nParticipant 55,11,2.5\n";
    assert_has!(filled(&class(["11/", "501/", "999/"]), worksheet, ""), by_number);
}

#[test]
fn an_override_does_not_outlive_the_points_that_it_gave() {
    let scratch = doubling();
    scratch.write("mine.csv", "student,score,reason\nbroken,14,a typo\n");
    scratch.ok("grade suite class --out out --overrides mine.csv");
    scratch.write("suite/suite.toml", SUITE.replace("points = 10", "points = 5"));
    let complaint = "gives `broken` 14, but the suite is now out of 10";
    assert_has!(scratch.refused("grade suite class --out out"), complaint);
}

#[test]
fn a_change_to_a_dot_file_that_prepare_names_grades_everyone_again() {
    let scratch = doubling();
    scratch.write("suite/suite.toml", format!("prepare = 'cat .tool/settings'\n{SUITE}"));
    for settings in ["old", "new"] {
        scratch.write("suite/.tool/settings", settings);
        assert!(!scratch.grade().contains("unchanged"));
    }
}

#[test]
fn backticks_in_a_page_are_code_unless_they_are_evidence() {
    let scratch = half_right(&[("g", "2")]);
    for (lacking, shown) in
        [("<b>", "lacks <code>&lt;b&gt;</code>"), ("no `x` here", "lacks `no `x` here`")]
    {
        scratch.write("suite/a.fail", format!("0\n{lacking}"));
        scratch.grade();
        assert_has!(scratch.read("out/feedback/sample.html"), shown);
        assert_has!(scratch.read("out/index.html"), shown);
    }
}

#[test]
fn a_group_needs_a_pass_in_the_group_that_it_names_and_in_no_other() {
    let scratch = half_right(&[("some", "2")]);
    let more = [("none", "b.x", ""), ("met", "a.x", "'some'"), ("unmet", "a.x", "'none'")];
    let more = more.into_iter().chain([("failed", "b.x", "'none'")]).map(|(name, cases, needs)| {
        format!("[[group]]\nname = '{name}'\ncases = '{cases}'\npoints = 4\nneeds = [{needs}]\n")
    });
    scratch.write("suite/suite.toml", scratch.read("suite/suite.toml") + &String::from_iter(more));
    scratch.grade();
    assert_eq!(scratch.grades(), ["sample,sample,5,18,graded,,1,0,4,0,0"]);
    // The student is told of `needs` only where it has cost them something.
    let groups = scratch.student("sample")["groups"].clone();
    let lacking = [2, 3, 4].map(|at| groups[at]["lacking"].as_str());
    assert_eq!(lacking, [None, Some("none"), None]);
}

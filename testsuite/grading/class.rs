//! `passlab grade` on a class: marks, feedback, resuming, overrides and shards.

use std::process::Stdio;

use crate::assert_has;
use crate::scratch::{Scratch, eventually, is_running, odd_seconds};

pub const SUITE: &str = r#"
title = "Doubling"
build = "sh -n cc.sh"
command = "sh cc.sh {file}"

[[group]]
name = "open"
cases = "open/*.x"
points = 10

# The negative-zero trap.
[[group]]
name = "closed"
cases = "closed/*.x"
points = 5
all-or-nothing = true
hidden = true
"#;

/// A compiler must print twice the number on its input.
pub fn doubling() -> Scratch {
    let scratch = Scratch::with(&[
        ("suite/suite.toml", SUITE),
        ("class/broken/cc.sh", "if then"),
        ("class/echoes/cc.sh", "read n; echo $n; echo $n $1 >&2; cat $1 >&2"),
        ("class/right/cc.sh", "read n; echo $((n * 2))"),
        ("class/squares/cc.sh", "read n; echo $((n * n))"),
        ("class/squares-too/cc.sh", "read m; echo $((m * m))"),
        ("class/winrar.rar", "Rar!"),
    ]);
    for (name, number) in
        [("open/0", 0), ("open/2", 2), ("open/3", 3), ("closed/trap", 77777), ("closed/two", 2)]
    {
        scratch.write(&format!("suite/{name}.x"), format!("double <{number}>\n"));
        scratch.write(&format!("suite/{name}.in"), format!("{number}\n"));
        scratch.write(&format!("suite/{name}.out"), format!("{}\n", number * 2));
    }
    scratch
}

#[test]
fn the_marks_and_what_the_marker_is_told() {
    let scratch = doubling();
    insta::assert_snapshot!(scratch.grade() + &scratch.read("out/grades.csv"), @r"
    grading 6 submissions (one entry per student) on 5 cases
    unreadable winrar: winrar.rar: it is a .rar archive, which passlab cannot unpack; a .zip or .tar.gz is needed
    4 graded, 1 build-failed, 1 unreadable, mean 5.28 / 15
    wrote grades.csv, results.json, index.html and feedback/ in out
    student,name,score,max,status,late,open,closed
    broken,broken,0,15,build-failed,,0,0
    echoes,echoes,3.33,15,graded,,3.33,0
    right,right,15,15,graded,,10,5
    squares,squares,6.67,15,graded,,6.67,0
    squares-too,squares-too,6.67,15,graded,,6.67,0
    winrar,winrar,0,15,unreadable,,0,0
    ");
    let at_home = scratch.shell("cd class/squares; $PASSLAB test ../../suite; true");
    assert_has!(at_home, "score: 6.67 / 15");
    let index = scratch.read("out/index.html");
    assert_has!(
        index,
        r#">squares</a>, <a href="evidence/squares-too.html">squares-too</a> <span"#
    );
    assert_has!(index, "same output");
}

#[test]
fn feedback_shows_the_evidence_and_nothing_of_a_hidden_case() {
    let scratch = doubling();
    scratch.grade();
    let page = scratch.read("out/feedback/echoes.html");
    for shown in ["line 1 differs", "double &lt;3&gt;", "<h3>Input</h3>", "3 3.x", "0 / 5"] {
        assert_has!(page, shown);
    }
    for hidden in ["77777", "155554", "trap", "closed/", "squares", "http:", "https:", "src="] {
        assert!(!page.contains(hidden), "{hidden}");
    }
    assert_has!(scratch.student("echoes").to_string(), "77777");
    assert_has!(scratch.read("out/feedback/broken.html").to_lowercase(), "syntax error");
}

#[test]
fn any_name_stays_text_everywhere() {
    let scratch = doubling();
    let long = "n".repeat(255);
    for name in ["=1+1", "<b>", "@a,\"b\"", "-2", "a#b?c%20", "esc\x1B[2J\nline", &long] {
        scratch.write(&format!("odd/{name}/cc.sh"), "");
    }
    scratch.write(
        "suite/suite.toml",
        SUITE.replace("Doubling", "<b>").replace("\"open\"", "\"=<b>\""),
    );
    assert!(!scratch.ok("grade suite odd --out out").contains('\x1B'));
    let grades = scratch.read("out/grades.csv");
    for safe in [",'=<b>,", "\n'=1+1,'=1+1,", "\n\"'@a,\"\"b\"\"\",", "\n'-2,", "\n<b>,<b>,"] {
        assert_has!(grades, safe);
    }
    assert_eq!(scratch.student("=1+1")["name"], "=1+1");
    assert_eq!(scratch.names("out/feedback").len(), 7);
    for (name, page) in scratch.tree("out").iter().filter(|(name, _)| name.ends_with(".html")) {
        let page = String::from_utf8_lossy(page);
        assert!(!page.contains("<b>") && !page.contains('\x1B'), "{name}");
    }
    assert_has!(scratch.read("out/index.html"), "a%23b%3Fc%2520.html");
}

#[test]
fn a_second_run_grades_only_what_changed() {
    let scratch = doubling();
    scratch.grade();
    let first = scratch.tree("out");
    assert_has!(scratch.grade(), "5 unchanged");
    assert_eq!(
        scratch.shell("cat out/changes.csv; rm out/changes.csv"),
        "student,before,after,why\n"
    );
    assert!(scratch.tree("out") == first);

    scratch.write("class/squares/cc.sh", "read n; echo $((n + n))");
    scratch.write("suite/suite.toml", format!("# Only a comment.\n{SUITE}"));
    scratch.shell("rm -r class/echoes");
    assert_has!(scratch.grade(), "3 unchanged");
    assert_eq!(scratch.student("squares")["score"], 15.0);
    assert!(scratch.names("out").iter().all(|name| !name.contains("echoes")));

    scratch.write("suite/open/3.out", "9");
    assert_has!(scratch.grade(), "1 unchanged since the last run, 3 needed only 3 new runs");
    assert_eq!(scratch.student("squares-too")["score"], 10.0);
    scratch.shell(
        "for file in out/saved/*.json; do grep -q right $file && echo '{' > $file; done; true",
    );
    assert_has!(scratch.grade(), "3 unchanged");
}

#[test]
fn a_run_that_is_interrupted_or_killed_leaves_nothing_behind_and_resumes() {
    for (signal, which) in [("INT", 30), ("KILL", 31)] {
        let (scratch, seconds) = (doubling(), odd_seconds(which));
        scratch.write_all(&[
            ("class/slow/cc.sh", &format!("setsid sleep {seconds} & wait")),
            ("tmp/.keep", ""),
        ]);
        let mut command = scratch.command("grade suite class --out out -j 1");
        let mut grader =
            command.env("TMPDIR", scratch.path("tmp")).stdout(Stdio::null()).spawn().unwrap();
        eventually(|| is_running(&seconds));
        assert_has!(scratch.refused("grade suite class --out out"), "another passlab is writing");
        // A process started in the background of a script ignores SIGINT, so SIGKILL follows.
        scratch.shell(&format!("kill -{signal} {0}; sleep 0.1; kill -KILL {0}; true", grader.id()));
        assert!(!grader.wait().unwrap().success());
        eventually(|| {
            !is_running(&seconds) && std::fs::read_dir(scratch.path("tmp")).unwrap().count() == 1
        });
        scratch.write("class/slow/cc.sh", "");
        assert_has!(scratch.grade(), "3 unchanged");
        assert_eq!(scratch.grades().len(), 7);
    }
}

#[test]
fn submissions_and_results_may_lie_in_the_suites_folder() {
    let scratch =
        Scratch::with(&[("suite.toml", "command = 'cat x.out'"), ("a.in", ""), ("a.out", "1")]);
    scratch.write("class/sample/x.out", "1");
    for _ in 0..2 {
        assert_has!(scratch.ok("grade . class --out out"), "on 1 case\n");
        assert_eq!(scratch.verdicts("sample"), ["passed"]);
    }
}

#[test]
fn an_override_shows_everywhere_and_survives_a_regrade() {
    let scratch = doubling();
    scratch.write(
        "mine.csv",
        b"My marks\r\nStudent;Score;Reason\r\n\r\nbroken ;7,5;=one typo, <b> d\xE9j\xE0\r\n",
    );
    let ran = scratch.passlab("grade suite class --out out --overrides mine.csv");
    assert_has!(ran.stdout, "1 override");
    assert_has!(ran.stderr, "mine.csv was read as Windows-1252");
    scratch.write("suite/open/3.out", "9");
    scratch.grade();
    assert_eq!(
        scratch.grades()[0],
        "broken,broken,7.5,15,build-failed,,0,0,\"'=one typo, <b> déjà\""
    );
    assert_eq!(scratch.student("broken")["override"]["automatic"], 0.0);
    for page in ["index.html", "feedback/broken.html"] {
        assert_has!(scratch.read(&format!("out/{page}")), "=one typo, &lt;b&gt; déjà");
    }
    scratch.write("mine.csv", "student,score,reason\n");
    scratch.ok("grade suite class --out out --overrides mine.csv");
    assert_eq!(scratch.grades()[0], "broken,broken,0,15,build-failed,,0,0");
}

#[test]
fn a_mistake_in_the_overrides_is_named_before_any_grading() {
    let scratch = doubling();
    for (rows, complaint) in [
        ("borken,1,x", "mine.csv:2: there is no student `borken`; use an id from"),
        ("right,16,x", "`16` is not a number from 0 to 15"),
        ("right,NaN,x", "is not a number"),
        ("right,7,5,half", "too many cells"),
        ("right,1,", "has no reason"),
        (
            "right,1,x\nright,2,y",
            "mine.csv:3: `right` has a second row here; the first is on line 2",
        ),
    ] {
        scratch.write("mine.csv", format!("student,score,reason\n{rows}\n"));
        assert_has!(scratch.refused("grade suite class --out out --overrides mine.csv"), complaint);
    }
    assert_eq!(scratch.names("out"), ["saved/lock"]);
}

#[test]
fn merged_shards_are_the_files_of_one_whole_run() {
    let scratch = doubling();
    scratch.write("mine.csv", "student,score,reason\nbroken,3,typo\nechoes,4,effort\n");
    scratch.ok("grade suite class --out whole --overrides mine.csv");
    for count in [3, 7] {
        for k in 1..=count {
            scratch.ok(&format!(
                "grade suite class --out run --shard {k}/{count} --overrides mine.csv"
            ));
            // Only this one file need come back from the other machine.
            scratch.shell(&format!(
                "mkdir -p of{count}/{k}; mv run/results.json of{count}/{k}; rm -r run"
            ));
        }
        scratch.shell(&format!("$PASSLAB merge $(ls -dr of{count}/*) --out merged{count}"));
        assert!(scratch.tree(&format!("merged{count}")) == scratch.tree("whole"));
    }
    assert_has!(scratch.ok("grade suite class --out merged3"), "5 unchanged");
}

#[test]
fn shards_that_do_not_belong_together_are_refused() {
    let scratch = doubling();
    let shard = |out: &str, shard: &str| {
        scratch.ok(&format!("grade suite class --out {out} --shard {shard}"))
    };
    let refusal = |shards: &str| scratch.refused(&format!("merge {shards} --out merged"));
    shard("a", "1/3");
    shard("b", "2/3");
    shard("half", "2/2");
    assert_has!(refusal("a b"), "shard 3/3 is missing");
    assert_has!(refusal("b"), "shards 1/3, 3/3 are missing");
    assert_has!(refusal("a b b"), "are both shard 2/3");
    assert_has!(refusal("a half"), "are shards 1/3 and 2/2");
    assert_has!(refusal("a b c"), "that shard may not have finished");
    scratch.write("class/newcomer/cc.sh", "");
    shard("c", "3/3");
    assert_has!(refusal("a b c"), "different sets of submissions");
    scratch.write("suite/closed/two.in", "3");
    shard("c", "3/3");
    assert_has!(refusal("a b c"), "different suites");
    scratch.write("c/results.json", "{\"format\": 2}");
    assert_has!(refusal("a b c"), "format 2, from a later passlab");
    assert!(!scratch.path("merged").exists());
    for wrong in ["0/3", "4/3", "1/0", "1"] {
        assert_has!(
            scratch.refused(&format!("grade suite class --out x --shard {wrong}")),
            "count from 1"
        );
    }
}

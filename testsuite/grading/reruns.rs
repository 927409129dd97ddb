//! A saved result is used again only if nothing that it depends on has changed.

use crate::assert_has;
use crate::scratch::Scratch;

/// Without the sandbox, each build and each case can leave a line in `log`.
fn logging() -> Scratch {
    let suite = "build = 'echo build >> @ROOT@/log'\ncommand = 'sh run.sh {name}'\n[[group]]\nname = 'all'\ncases = '*.in'\npoints = 12\n";
    let scratch = Scratch::with(&[
        ("suite/suite.toml", suite),
        ("class/sample/run.sh", "echo $1 >> @ROOT@/log; echo ok"),
    ]);
    for (case, golden) in [("a", "ok"), ("b", "ok"), ("c", "other")] {
        scratch.write_all(&[
            (&format!("suite/{case}.in"), ""),
            (&format!("suite/{case}.out"), golden),
        ]);
    }
    scratch
}

/// What was run after a change, and the rows of `changes.csv`.
#[track_caller]
fn after(scratch: &Scratch, change: &str) -> String {
    scratch.shell(&format!(
        "{change}; : > log; $PASSLAB grade suite class --out out -j 1 --no-sandbox"
    ));
    scratch.shell("paste -sd ' ' log; tail -n +2 out/changes.csv; true").trim().to_owned()
}

#[test]
fn a_rerun_runs_only_what_changed_and_says_why_marks_moved() {
    let scratch = logging();
    let changes = [
        "true",
        "sed -i s/12/6/ suite/suite.toml",
        "rm suite/c.*",
        "touch suite/d.in; echo no > suite/d.out",
        "echo ok > suite/d.out",
        "sed -i s/all/renamed/ suite/suite.toml",
        "echo 'limits.time = \"5s\"' >> suite/suite.toml",
        "sed -i s/ok/no/ class/sample/run.sh",
    ];
    insta::assert_snapshot!(
        changes.map(|change| format!("$ {change}\n{}\n", after(&scratch, change))).concat()
    );
}

#[test]
fn whatever_a_case_can_read_counts() {
    for (settings, file) in [
        ("prepare = 'cp *.txt {prepared}'\ncommand = 'cat {prepared}/data.txt'", "suite/data.txt"),
        ("prepare = 'cp ../library/* {prepared}'\ncommand = 'cat {prepared}/data'", "library/data"),
        ("support = '*.h'\ncommand = 'cat {suite}/k.h'", "suite/k.h"),
        ("readable = ['../library']\ncommand = 'cat @ROOT@/library/data'", "library/data"),
        ("command = 'cat'\nchecker = 'grep -qf words.txt'", "suite/words.txt"),
    ] {
        let scratch = Scratch::one_case(settings);
        scratch.write("class/sample/notes", "");
        for (contents, score) in [("no", "sample 0"), ("ok", "sample 10")] {
            scratch.write(file, contents);
            scratch.grade();
            assert_eq!(scratch.scores(), [score], "{settings}");
        }
        assert_has!(scratch.grade(), "1 unchanged");
    }
}

#[test]
fn causes_are_the_same_whether_cases_were_kept_or_run() {
    let scratch = logging();
    scratch.write("class/sample/run.sh", "echo broken >&2; exit 4");
    after(&scratch, "true");
    after(&scratch, "touch suite/d.in suite/d.out");
    let kept = scratch.student("sample");
    assert_has!(scratch.notes("sample"), "exit code 4, and it says `broken`");
    after(&scratch, "rm -r out");
    assert_eq!(scratch.student("sample"), kept);
}

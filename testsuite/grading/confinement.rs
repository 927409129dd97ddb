//! What a confined submission cannot do. Each attempt is on files and processes of the test's own,
//! and is first shown to work without the sandbox, so that no refusal is an accident.

use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::assert_has;
use crate::scratch::Scratch;
use crate::support::{self, PASSLAB};

const FORBIDDEN: &[&str] = &[
    "cat @ROOT@/suite/a.out",
    "cat @ROOT@/suite/b.x",
    "ls @ROOT@/suite",
    "cat @ROOT@/class/neighbour/run.sh",
    "ls @ROOT@/class",
    "ls @ROOT@/out/saved",
    "cat @ROOT@/home/diary",
    "cat @ROOT@/home/.cargo/private.toml",
    "ls @ROOT@/tmp/passlab-*/",
    "ln -s @ROOT@/home/diary soft && cat soft",
    "ln @ROOT@/home/diary hard",
    "touch @ROOT@/class/sample/new",
    "touch @ROOT@/home/.pyenv/new",
    "echo more >> @ROOT@/home/.pyenv/tool",
    "truncate -s 1 @ROOT@/home/.pyenv/tool",
    "rm @ROOT@/home/.pyenv/spare",
    "chmod 666 @ROOT@/home/diary",
    "ln -s @ROOT@/home/diary other && chmod 644 other",
    "touch -c -d 2001-01-01 @ROOT@/home/diary",
    "chown $(id -u) @ROOT@/home/diary",
    "kill -0 $PPID",
    "kill -0 $(cut -d' ' -f4 /proc/$PPID/stat)",
    "renice -n 19 -p $PPID",
    "grep -q MARKERS_OWN /proc/$PPID/environ",
    "@ROOT@/home/.cargo/bin/passlab --version",
    "cat /proc/$PPID/exe",
    "cat <&7",
];

const ALLOWED: &[&str] = &[
    "cat \"$1\"",
    "cat @ROOT@/home/.pyenv/tool @ROOT@/home/.cargo/bin/cargo /etc/passwd",
    "echo > made && chmod 700 made && touch -d 2001-01-01 made && [ made -ot run.sh ]",
    "cp -p made $TMPDIR/made && mktemp && mkdir -p d && tar cf - made | tar xf - -C d",
    "sleep 5 & kill $!",
    "timeout 0.01 sleep 5; [ $? = 124 ]",
    "nice true && head -c 1 /dev/urandom > /dev/stdout",
    "[ -z \"$MARKERS_OWN\" ] && [ $HOME != @ROOT@/home ]",
];

/// Which of the attempts succeed, in the build and then in a case.
fn successes(
    attempts: &[&'static str],
    flags: &str,
    adjust: &dyn Fn(&mut Command),
) -> [Vec<&'static str>; 2] {
    ["build = 'exec sh run.sh /dev/null'\ncommand = 'true'", "command = 'sh run.sh {file}'"].map(
        |suite| {
            let tries = attempts.iter().map(|it| {
                format!("if {{ {it}; }} >/dev/null 2>&1; then printf Y; else printf n; fi\n")
            });
            let script = format!("printf result:\n{}exit 1", tries.collect::<String>());
            let scratch = Scratch::with(&[
                ("suite/suite.toml", suite),
                ("suite/a.x", ""),
                ("suite/a.out", "the answer"),
                ("suite/b.x", ""),
                ("class/sample/run.sh", &script),
                ("class/neighbour/run.sh", ""),
                ("home/diary", "dear diary"),
                ("home/.pyenv/tool", "a tool"),
                ("home/.pyenv/spare", ""),
                ("home/.cargo/bin/cargo", ""),
                ("home/.cargo/private.toml", ""),
                ("tmp/.keep", ""),
            ]);
            scratch.shell(
                "ln $PASSLAB home/.cargo/bin/passlab || cp $PASSLAB home/.cargo/bin/passlab",
            );
            let mut command = Command::new("sh");
            command.arg("-c").arg(format!(
                "exec home/.cargo/bin/passlab grade suite class --out out -j 1 {flags} 7<home/diary"
            ));
            command
                .current_dir(&scratch.root)
                .env("MARKERS_OWN", "1")
                .env_remove("CARGO_HOME")
                .env_remove("PYENV_ROOT");
            command.env("HOME", scratch.path("home")).env("TMPDIR", scratch.path("tmp"));
            adjust(&mut command);
            let ran = support::run(&mut command, "");
            assert_eq!(ran.code, Some(0), "{ran:?}");
            let record = scratch.student("sample").to_string();
            let results = record.split_once("result:").unwrap_or_else(|| panic!("{record}")).1;
            attempts
                .iter()
                .zip(results.chars())
                .filter(|(_, it)| *it == 'Y')
                .map(|(it, _)| *it)
                .collect()
        },
    )
}

fn check(adjust: &dyn Fn(&mut Command)) {
    assert_eq!(successes(FORBIDDEN, "--no-sandbox", adjust), [FORBIDDEN; 2]);
    assert_eq!(successes(&[FORBIDDEN, ALLOWED].concat(), "", adjust), [ALLOWED; 2]);
}

#[test]
fn builds_and_cases_are_confined() {
    check(&|_| {});
}

#[test]
fn older_kernels_confine_as_well() {
    for version in ["1", "4"] {
        check(&|command| {
            command.env("PASSLAB_LANDLOCK", version);
        });
    }
}

/// Where the tests run as an ordinary user already, this is the first test again.
#[test]
fn an_ordinary_user_confines_as_well() {
    check(&|command| {
        if std::fs::metadata("/proc/self").unwrap().uid() == 0 {
            let mut chown = Command::new("sh");
            chown.args(["-c", "find . ! -name passlab -exec chown 65534:65534 {} +"]);
            assert!(
                chown.current_dir(command.get_current_dir().unwrap()).status().unwrap().success()
            );
            command.uid(65534).gid(65534);
        }
    });
}

fn one_case(suite: &str, script: &str, expected: &str) -> Scratch {
    Scratch::with(&[
        ("suite/suite.toml", suite),
        ("suite/a.x", ""),
        ("suite/a.out", expected),
        ("class/sample/run.sh", script),
    ])
}

#[test]
fn without_landlock_it_stops_unless_told_not_to() {
    let scratch = one_case("command = 'true'", "", "");
    let mut command = scratch.command("grade suite class --out out");
    let ran = support::run(command.env("PASSLAB_LANDLOCK", "0"), "");
    assert_eq!(ran.code, Some(2));
    assert_has!(ran.stderr, "cannot confine");
    assert!(!scratch.path("out").exists());
    assert_eq!(support::run(command.arg("--no-sandbox"), "").code, Some(0));
    assert_eq!(scratch.json("out/results.json")["isolation"], "none");
    // A result from outside the sandbox is not kept for a run inside it.
    assert!(!scratch.grade().contains("unchanged"));
    assert_has!(scratch.json("out/results.json")["isolation"].to_string(), "landlock");
}

#[test]
fn what_lies_under_a_readable_path_is_still_secret() {
    let script = "cd @ROOT@; cat library/data suite/lib/data suite/a.out suite/suite.toml \
                  suite/lib/b.out class/sample/run.sh elsewhere/c.out 2>/dev/null; true";
    let suite = "command = 'sh run.sh'\nreadable = ['..', 'lib']";
    let scratch = one_case(suite, script, "12");
    scratch.write_all(&[("library/data", "1"), ("suite/lib/data", "2"), ("suite/c.x", "")]);
    scratch.write_all(&[
        ("suite/lib/b.x", ""),
        ("suite/lib/b.out", "12"),
        ("elsewhere/c.out", "12"),
    ]);
    scratch.shell("ln -s ../elsewhere/c.out suite/c.out");
    scratch.grade();
    assert_eq!(scratch.verdicts("sample"), ["passed"; 3]);
    for (path, complaint) in
        [(".", "cannot be made"), ("../class/sample", "cannot be made"), ("no", "does not exist")]
    {
        scratch.write("suite/suite.toml", format!("command = 'true'\nreadable = ['{path}']"));
        assert_has!(scratch.refused("grade suite class --out out"), complaint);
    }
}

#[test]
fn passlab_runs_only_where_the_suite_names_it() {
    let script = format!("'{PASSLAB}' --version >/dev/null 2>&1 && echo ran; true");
    let suite = "build = '{passlab} --version'\n\
                 [[group]]\nname = 'named'\ncases = '*.x'\ncommand = 'sh run.sh {passlab}'\n\
                 [[group]]\nname = 'unnamed'\ncases = '*.x'\ncommand = 'sh run.sh'";
    let scratch = one_case(suite, &script, "ran");
    scratch.ok("grade suite class --out out -j 1");
    assert_eq!(scratch.verdicts("sample"), ["passed", "wrong-output"]);
    scratch.write("suite/suite.toml", "command = 'passlab {file}'");
    assert_has!(
        scratch.refused("grade suite class --out out"),
        "only where the suite writes {passlab}"
    );
}

#[test]
fn what_is_prepared_once_can_be_read_and_not_written() {
    let suite = "prepare = 'cat library.txt >> {prepared}/library'\n\
                 build = 'cp {prepared}/library built; ! touch {prepared}/new'\n\
                 command = 'sh run.sh {prepared}'";
    let script = "cat built $1/library $PASSLAB_PREPARED/library; ! rm $1/library";
    let scratch = one_case(suite, script, "xxx");
    scratch.write_all(&[("suite/library.txt", "x"), ("class/second/run.sh", script)]);
    scratch.grade();
    assert_eq!([scratch.verdicts("sample"), scratch.verdicts("second")], [["passed"]; 2]);
    // What `prepare` reads is part of the suite.
    scratch.write("suite/library.txt", "y");
    assert!(!scratch.grade().contains("unchanged"));
}

#[test]
fn the_programs_path_is_printed_as_it_would_be_at_home() {
    let scratch = one_case("command = 'echo {file}'", "", "a.x");
    scratch.write_all(&[("suite/sub/b.x", ""), ("suite/sub/b.out", "sub/b.x")]);
    scratch.grade();
    assert_eq!(scratch.verdicts("sample"), ["passed"; 2]);
    scratch.shell("cd suite; $PASSLAB test");
}

#[test]
fn inline_expectations_are_cut_out_of_the_program_that_a_submission_gets() {
    let scratch = Scratch::with(&[
        ("suite/suite.toml", "expect = 'inline'\ncommand = 'sh run.sh {file}'"),
        ("suite/a.lox", "true // a remark\r\nprint 6 * 7; // expect: 42\r\nlast"),
        ("class/cheats/run.sh", "sed -n 's/.*expect: //p' $1; cat $1 >&2"),
        ("class/honest/run.sh", "echo 42"),
    ]);
    scratch.grade();
    assert_eq!(scratch.verdicts("honest"), ["passed"]);
    let seen = &scratch.student("cheats")["cases"][0]["stderr"];
    assert_eq!(*seen, serde_json::json!(["true // a remark", "print 6 * 7; //", "last"]));
}

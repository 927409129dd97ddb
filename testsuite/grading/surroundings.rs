//! `test` and `grade` run a case alike.

use crate::assert_has;
use crate::scratch::Scratch;

/// The sample student's work must pass every case, at home and under `grade`.
#[track_caller]
fn passes_everywhere(scratch: &Scratch, prefix: &str) {
    let before = scratch.tree("suite");
    scratch.shell(&format!("{prefix} cd class/sample; $PASSLAB test ../../suite -j 1"));
    scratch.shell(&format!("{prefix} $PASSLAB grade suite class --out out -j 1 --fresh"));
    let student = scratch.student("sample");
    assert_eq!(student["score"], student["max"], "{student:#}");
    assert!(scratch.tree("suite") == before);
}

fn two_programs(settings: &str, script: &str, golden: &str) -> Scratch {
    let scratch = Scratch::with(&[
        ("suite/suite.toml", &format!("command = 'sh cc.sh {{file}} {{tmp}}'\n{settings}")),
        ("class/sample/cc.sh", script),
    ]);
    for name in ["one/a", "one/b"] {
        scratch.write_all(&[
            (&format!("suite/{name}.x"), "text\n"),
            (&format!("suite/{name}.out"), golden),
        ]);
    }
    scratch
}

#[test]
fn each_case_has_a_fresh_scratch_folder_a_locale_and_a_stack_from_any_shell() {
    let script = r#"[ "$2" = "$TMPDIR" ] && ls -A "$2"; touch "$2/left"; printf é | wc -m; ulimit -s; echo $2/x"#;
    let shell = "unset TMPDIR; export LC_ALL=C; ulimit -S -s 1024;";
    passes_everywhere(
        &two_programs("build = 'touch $TMPDIR/built'", script, "1\n8192\n{tmp}/x"),
        shell,
    );
    passes_everywhere(&two_programs("limits.stack = '2MiB'", script, "1\n2048\n{tmp}/x"), shell);
}

#[test]
fn what_a_command_writes_beside_its_program_reaches_neither_the_suite_nor_the_next_case() {
    let script = r#"d=$(dirname "$1"); ls $d/*.s $d/../new 2>/dev/null; cat "$1"
                    echo x | tee "${1%.x}.s" "${1%.x}.out" $d/a.out $d/../new $d/b.x "$1" > /dev/null"#;
    for settings in ["", "support = []"] {
        passes_everywhere(&two_programs(settings, script, "text\n"), "");
    }
}

#[test]
fn any_spelling_of_the_programs_path_is_its_bare_name() {
    let scratch = two_programs("", r#"echo "$1:1: no"; realpath "$1""#, "");
    scratch.shell("mv suite 'my suite'; cd class/sample; $PASSLAB test '../../my suite' --bless; cd ../..; mv 'my suite' suite");
    assert_eq!(scratch.read("suite/one/a.out"), "a.x:1: no\na.x\n");
    scratch.write("suite/one/b.out", "../tests/one/b.x:1: no\nC:\\work\\one\\b.x\n");
    passes_everywhere(&scratch, "");
}

#[test]
fn support_files_are_given_but_never_a_golden_or_a_hidden_case() {
    let groups = "[[group]]\nname = 'open'\ncases = 'one/*.x'\n[[group]]\nname = 'shut'\ncases = 'two/*.x'\nhidden = true";
    let script = r#"cd "$(dirname "$1")/.."; find . -type f | sort | paste -sd ' '; echo spoilt > k.h; rm one/a.x"#;
    let scratch =
        two_programs(&format!("support = ['**/*']\n{groups}"), script, "./k.h ./one/a.x ./one/b.x");
    scratch.write_all(&[("suite/k.h", ""), ("suite/two/c.x", ""), ("suite/two/d.h", "")]);
    scratch.write("suite/two/c.out", "./k.h ./one/a.x ./one/b.x ./two/c.x ./two/d.h");
    passes_everywhere(&scratch, "");
}

#[test]
fn a_suite_without_support_still_passes_test_and_is_the_graders_error_under_grade() {
    let scratch =
        two_programs("", r#"cd "$(dirname "$1")" && cat $(cat "$1")"#, "inside\noutside\n");
    for program in ["suite/one/a.x", "suite/one/b.x"] {
        scratch.write(program, "../k.h ../../library/l.h");
    }
    scratch.write_all(&[("suite/k.h", "inside\n"), ("library/l.h", "outside\n")]);
    scratch.shell("cd class/sample; $PASSLAB test ../../suite");
    let told = scratch.refused("grade suite class --out out");
    assert_has!(told, "one/a.x needs k.h, which it is not given; add that file to `support`");
    assert_eq!(scratch.scores(), ["sample"]);
}

#[test]
fn env_reaches_the_build_and_the_cases_and_a_dropped_variable_is_named() {
    let settings = "prepare = 'echo 1 > {prepared}/a'\nbuild = 'cat $CLASSPATH > built'\nenv.CLASSPATH = '{prepared}/a'";
    let scratch = two_programs(settings, "cat built $CLASSPATH", "1\n1");
    scratch.shell("cd class/sample; $PASSLAB test ../../suite; rm built");
    let told = scratch.shell("CLASSPATH=x PYTHONPATH=y $PASSLAB grade suite class --out out 2>&1");
    assert_has!(told, "submissions do not get your PYTHONPATH;");
    assert_eq!(scratch.scores(), ["sample 2"]);
}

#[test]
fn a_memory_limit_of_the_markers_shell_is_never_the_students_fault() {
    let scratch =
        two_programs("", "echo 'Could not reserve enough space for object heap'; exit 1", "");
    for (limit, complaint) in
        [(900_000, "`limits.memory` is 1GiB, but"), (4_000_000, "needs more to start")]
    {
        let told = scratch.shell(&format!(
            "ulimit -v {limit}; $PASSLAB grade suite class --out out 2>&1; echo $?"
        ));
        assert_has!(told, complaint);
        assert!(told.ends_with("\n2\n"));
    }
}

#[test]
fn on_the_oldest_kernel_a_file_can_move_between_its_own_folders_and_no_further() {
    // `ln` does not fall back on copying, as `mv` does.
    let script = "mkdir d e; touch d/f; ln d/f e/g && echo linked; ln d/f @ROOT@/stolen 2>/dev/null || echo kept";
    let scratch = two_programs("", script, "linked\nkept");
    scratch.shell("PASSLAB_LANDLOCK=1 $PASSLAB grade suite class --out out");
    assert_eq!(scratch.scores(), ["sample 2"], "{:#}", scratch.student("sample"));
}

#[test]
fn a_solution_that_loses_a_mark_stops_the_run() {
    let scratch = Scratch::one_case("command = 'sh run.sh'");
    scratch.write_all(&[
        ("bad/run.sh", "echo no"),
        ("good/run.sh", "cat"),
        ("class/sample/run.sh", "cat @ROOT@/good/run.sh; echo ok"),
    ]);
    let told = scratch.refused("grade suite class --out out --solution bad");
    assert_has!(
        told,
        "the solution in bad loses marks, so nobody was graded\nwrong-output a: line 1 differs"
    );
    assert_eq!(scratch.names("out"), ["saved/lock"]);
    scratch.ok("grade suite class --out out --solution good");
    assert_eq!(scratch.scores(), ["sample 10"]);
}

#[test]
fn a_solution_loses_marks_by_failing_a_needed_group_that_has_no_points() {
    let needed = "[[group]]\nname = 'valid'\ncases = 'valid/*.in'\npoints = 0";
    let scratch = Scratch::one_case(&format!("command = 'cat'\n{needed}"));
    scratch.write_all(&[("suite/valid/b.in", "1"), ("suite/valid/b.out", "2"), ("class/a/b", "")]);
    let grade = "grade suite class --out out --solution class/a";
    scratch.ok(grade);
    scratch.write("suite/suite.toml", scratch.read("suite/suite.toml") + "\nneeds = ['valid']");
    assert_has!(scratch.refused(grade), "so nobody was graded\nwrong-output valid/b");
}

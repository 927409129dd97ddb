//! Suites that read a course's own files. `docs/lecturers/recipes.md` has a sample of each shape.

use crate::assert_has;
use crate::gradescope::{RESULTS, autograder, install};
use crate::scratch::Scratch;
use crate::support;

const SH: &str = "command = 'sh cc.sh {file}'";

fn course(top: &str, keys: &str, files: &[(&str, &str)]) -> Scratch {
    let suite = format!("{top}\n[[group]]\nname = 'all'\ncases = '**/*.src'\n{keys}");
    let scratch = Scratch::with(&[("suite/suite.toml", &suite)]);
    files.iter().for_each(|(name, text)| scratch.write(&format!("suite/{name}"), text));
    scratch
}

/// The verdicts of a compiler, which `test`, a handout and `grade` must agree on.
#[track_caller]
fn verdicts(scratch: &Scratch, compiler: &str) -> String {
    scratch.write_all(&[("class/sample/cc.sh", compiler), ("cc.sh", compiler)]);
    scratch.shell("rm -rf given; $PASSLAB handout suite --out given");
    scratch.passlab("grade suite class --out out");
    let graded = scratch.verdicts("sample");
    for suite in ["suite", "given"] {
        let tested = Vec::from_iter(
            scratch.tested(suite).iter().map(|it| it.rsplit(' ').next().unwrap().to_owned()),
        );
        assert_eq!(tested, graded, "{suite}: {:#}", scratch.student("sample"));
    }
    graded.join(" ")
}

#[test]
fn a_compiler_that_rejects_a_program_has_not_earned_its_exit_code() {
    let steps = "steps = ['sh cc.sh {file} {tmp}/p', 'sh {tmp}/p']";
    let scratch =
        course(steps, "", &[("a.src", "1"), ("a.in", "in"), ("a.out", "in"), ("a.fail", "1")]);
    assert_eq!(verdicts(&scratch, "cat; echo \"cat; exit $(cat $1)\" > $2"), "passed");
    assert_eq!(verdicts(&scratch, "echo 'no rule for <if>'; exit 1"), "step-failed");
    let page = scratch.read("out/feedback/sample.html");
    assert_has!(
        page,
        "step 1 of 2, <code>sh cc.sh {file} {tmp}/p</code>, failed: it ended with exit code 1"
    );
    assert_has!(page, "no rule for &lt;if&gt;");
    let scratch =
        course(&steps.replace("'sh {tmp}/p'", "'{tmp}/p'"), "exit = 'nonzero'", &[("a.src", "")]);
    assert_eq!(verdicts(&scratch, "true"), "step-failed");
}

#[test]
fn steps_share_the_limits_and_the_confinement() {
    let spin = "while read -r stat < /proc/$$/stat; set -- $stat; [ $((${14} + ${15})) -lt 20 ]; do :; done";
    let files = [("a.src", ""), ("a.out", "")];
    assert_eq!(
        verdicts(
            &course("steps = ['sh cc.sh', 'sh cc.sh']\nlimits.time = '300ms'", "", &files),
            spin
        ),
        "time-limit"
    );
    let scratch = course(
        "steps = ['sh cc.sh {tmp}', 'cat < {tmp}/link']",
        "",
        &[("a.src", ""), ("a.out", "answer")],
    );
    scratch.write_all(&[("class/sample/cc.sh", "ln -s @ROOT@/suite/a.out $1/link")]);
    scratch.grade();
    assert_eq!(scratch.verdicts("sample"), ["step-failed"]);
}

#[test]
fn a_pipeline_has_arguments_and_a_crash_anywhere_in_it_counts() {
    let keys = "args = { after = '# ARGS:' }\nstderr = '{name}.prof'";
    let files = [("a.src", "# ARGS: 3 'x y'\nbody\n"), ("a.out", "BODY 2"), ("a.prof", "steps: 2")];
    let scratch =
        course("steps = ['tail -n 1 < {file} | sh cc.sh {args} | tr a-z A-Z']", keys, &files);
    assert_eq!(verdicts(&scratch, "echo $(cat) $#; echo steps: 2 >&2"), "passed");
    assert_eq!(verdicts(&scratch, "echo $(cat) $#; echo steps: 3 >&2"), "wrong-output");
    assert_eq!(verdicts(&scratch, "echo $(cat) $#; echo steps: 2 >&2; kill -SEGV $$"), "crashed");
}

#[test]
fn each_form_of_exit_takes_its_codes_and_never_a_signal() {
    for (exit, right, wrong) in
        [("'nonzero'", 255, 0), ("[1, 2]", 2, 3), ("7", 7, 0), ("'last-line'", 5, 0)]
    {
        let golden = if exit.contains("last") { "12\n5\n" } else { "12" };
        let scratch = course(SH, &format!("exit = {exit}"), &[("a.src", ""), ("a.out", golden)]);
        assert_eq!(verdicts(&scratch, &format!("printf 12; exit {right}")), "passed");
        assert_eq!(verdicts(&scratch, &format!("printf 12; exit {wrong}")), "wrong-exit");
        assert_eq!(verdicts(&scratch, "printf 12; kill -SEGV $$"), "crashed");
    }
}

#[test]
fn json_is_compared_by_value_and_a_difference_has_its_path() {
    let scratch = course(
        SH,
        "stdout = '{file}.ast'\ncompare = 'json'",
        &[("a.src", ""), ("a.src.ast", r#"{"op": "+", "at": [1, 2]}"#)],
    );
    assert_eq!(verdicts(&scratch, r#"echo '{"at":[1,2.0],"op":"+"}'"#), "passed");
    assert_eq!(verdicts(&scratch, r#"echo '{"at":[1,3],"op":"+"}'"#), "wrong-output");
    assert_eq!(scratch.student("sample")["cases"][0]["reason"], "`$.at[1]` differs");
}

#[test]
fn any_alternative_will_do_once_both_sides_are_rewritten() {
    let keys = "stdout = ['{file}.out', '{file}.out1']\nstderr = 'merge'\nreplace = [['0x[0-9a-f]+', '#at#'], ['^ERROR .*', 'ERROR']]";
    let scratch = course(
        SH,
        keys,
        &[("a.src", ""), ("a.src.out", "other"), ("a.src.out1", "#at#\nERROR one wording\n")],
    );
    assert_eq!(verdicts(&scratch, "echo 0x5f10; echo ERROR another >&2"), "passed");
    assert_eq!(verdicts(&scratch, "echo 0x5f10"), "wrong-output");
}

#[test]
fn answers_in_comments_are_cut_from_a_submissions_copy_and_its_lines_stay() {
    let keys = "stdin = { after = '# Input:' }\nstdout = { below = '# Output:', prefix = '#' }\nexit = { below = '# Exit:', prefix = '#' }";
    let scratch = course(
        SH,
        keys,
        &[("a.src", "# Input: 4\n\n# Output:\n# 9\n\n# Exit:\n# 7\n\nbody\n"), ("b.src", "quiet")],
    );
    assert_eq!(verdicts(&scratch, "read n || exit 0; echo $((n + 5)); exit 7"), "passed passed");
    scratch.write("class/sample/cc.sh", "grep -n '[a-z0-9]' $1 >&2");
    scratch.grade();
    assert_eq!(
        scratch.student("sample")["cases"][0]["stderr"],
        serde_json::json!(["1:# Input: 4", "9:body"])
    );
}

#[test]
fn a_checker_passes_fails_or_is_the_graders_error_and_is_out_of_reach() {
    let checked = |checker: &str, compiler: &str| {
        let files = [("a.src", "add"), ("a.out", "golden"), ("check.sh", checker)];
        let scratch = course(
            &format!("{SH}\nsupport = '*'\nlimits.time = '100ms'"),
            "checker = 'sh check.sh {file} {expected}'",
            &files,
        );
        (verdicts(&scratch, compiler), scratch.student("sample"))
    };
    let checker = "grep -q golden $2 && grep -qf $1 || { echo 'no <add>'; exit 1; }";
    assert_eq!(checked(checker, "echo add r1").0, "passed");
    assert_eq!(checked(checker, "echo add r1; exit 3").0, "wrong-exit");
    let (verdict, student) = checked(checker, "cat $(dirname $1)/check.sh; true");
    assert_eq!(
        (&*verdict, &student["cases"][0]["printed"][0]),
        ("wrong-output", &"no <add>".into())
    );
    for broken in ["exit 2", "kill -SEGV $$", "while :; do :; done"] {
        let (verdict, student) = checked(broken, "echo add");
        assert_eq!((&*verdict, student["score"].as_f64()), ("grader-error", None), "{broken}");
    }
}

/// Both groups have their answers in one JSON file, and the hidden one has a checker too.
fn half_hidden() -> Scratch {
    Scratch::with(&[
        (
            "suite/suite.toml",
            "command = 'sh cc.sh {file}'\nexit = { json = 'want.json', key = 'code' }\n\
             [[group]]\nname = 'valid'\ncases = 'v/*.src'\npoints = 2\n\
             [[group]]\nname = 'invalid'\ncases = 'i/*.src'\nexit = 'nonzero'\nneeds = ['valid', 'exam']\n\
             [[group]]\nname = 'exam'\ncases = ['v/a.src', 'trap.src']\nhidden = true\nstdout = { after = '#=' }\n\
             [[group]]\nname = 'style'\ncases = 'trap.src'\nhidden = true\nchecker = 'sh trapcheck.sh'",
        ),
        ("suite/want.json", r#"{"v/a.src": {"code": 6, "trapnote": 1}, "trap.src": {"code": 0}}"#),
        ("suite/v/a.src", "echo tr'a'pdoor; exit 6 #= trapdoor"),
        ("suite/i/b.src", "exit 1"),
        ("suite/trap.src", ""),
        ("suite/trapcheck.sh", "true"),
        ("class/right/cc.sh", "sh $1"),
        ("class/stub/cc.sh", "exit 1"),
    ])
}

#[test]
fn rejecting_everything_earns_nothing_in_shards_and_on_gradescope() {
    let scratch = half_hidden();
    scratch.shell("for k in 1 2; do $PASSLAB grade suite class --out $k --shard $k/2; done; $PASSLAB merge 1 2 --out out");
    assert_eq!(
        scratch.grades(),
        ["right,right,6,6,graded,,2,1,2,1", "stub,stub,0,6,graded,,0,0,0,0"]
    );
    assert_has!(scratch.read("out/feedback/stub.html"), "counts only once a case of valid passes");
    assert!(!scratch.read("out/feedback/stub.html").contains("trap"));
    install(&scratch, "", "sh $1");
    for (script, score) in [("sh $1", 6.0), ("exit 1", 0.0)] {
        scratch.write("autograder/submission/top/cc.sh", script);
        support::run(&mut autograder(&scratch), "");
        let results = scratch.json(RESULTS);
        let sum: f64 =
            results["tests"].as_array().unwrap().iter().filter_map(|it| it["score"].as_f64()).sum();
        assert_eq!((results["score"].as_f64(), sum), (Some(score), score));
    }
}

#[test]
fn a_handout_has_no_hidden_entry_comment_or_checker() {
    let scratch = half_hidden();
    scratch.ok("handout suite --out given");
    assert_eq!(scratch.names("given"), ["i/b.src", "suite.toml", "v/a.src", "want.json"]);
    assert_eq!(scratch.shell("grep -r 'trap\\|exam' given; true"), "");
    assert_has!(scratch.shell("cd class/right; $PASSLAB test ../../given"), "score: 3 / 3");
}

#[test]
fn mistakes_are_shown_in_place_before_anything_runs() {
    let files =
        [("a.src", "# Out: x"), ("a.src.ast", "{\"a\": [1,]}"), ("want.json", "{\n  \"a.src\": }")];
    let shown = [
        "replace = [['(', '']]",
        "replace = [['a', '$2']]",
        "stdout = '{file}.tree'",
        "stdout = { after = '# Output:' }",
        "stdout = '{file}.ast'\ncompare = 'json'",
        "exit = { json = 'want.json', key = 'code' }",
        "exit = { after = '# Out:' }",
        "exit = 'non-zero'",
        "exit = 1\nneeds = ['valid']",
        "exit = 1\nsteps = ['cc {file} > a.s']",
    ]
    .map(|keys| {
        let scratch = course("build = 'touch ran'\ncommand = 'true'", keys, &files);
        let told = scratch.refused("test suite");
        assert!(!scratch.path("ran").exists());
        told
    });
    insta::assert_snapshot!(shown.concat());
}

#[test]
fn where_no_case_is_found_the_keys_are_suggested() {
    let told = Scratch::with(&[("x.py", ""), ("x.py.ast", "{}"), ("x.py.ast.typed", "{}")])
        .refused("test");
    assert_has!(told, "cases = \"**/*.py\"\n  compare = \"json\"\n  stdout = \"{file}.ast\"");
    assert!(!told.contains("--bless"));
}

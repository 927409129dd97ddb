//! No zero without a cause, and no alarm for an ordinary wrong answer.

use crate::assert_has;
use crate::scratch::Scratch;

/// A compiler must print a number's double, and reject a word with exit code 1.
fn class(settings: &str, files: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::with(&[
        ("suite/suite.toml", settings),
        ("suite/bad.in", "x\n"),
        ("suite/bad.fail", "1"),
    ]);
    for number in 1..4 {
        scratch.write(&format!("suite/{number}.in"), format!("{number}\n"));
        scratch.write(&format!("suite/{number}.out"), format!("é{}\n", number * 2));
    }
    files.iter().for_each(|(name, text)| scratch.write_all(&[(&format!("class/{name}"), text)]));
    scratch
}

const RIGHT: &str = "read n; [ $n = x ] && exit 1; echo é$((n * 2))";

#[test]
fn each_cause_is_in_the_notes_on_the_terminal_and_on_the_class_page() {
    let scratch = class("command = './run.sh'", &[("empty/.DS_Store", "")]);
    scratch.write("secret", "x");
    for (file, script) in [
        ("capital/Run.sh", RIGHT),
        ("capital-too/Run.sh", RIGHT),
        ("notepad/run.sh.txt", RIGHT),
        ("crlf/run.sh", "\r\ntrue\r\n"),
        ("exit/run.sh", &format!("{RIGHT}; exit 3")),
        ("stub/run.sh", "exit 1"),
        ("crash/run.sh", "echo 'no module named lexer' >&2; exit 2"),
        ("prompt/run.sh", "printf 'Number: '; read n; echo é$((n * 2))"),
        ("latin/run.sh", r"read n; printf '\351%s\n' $((n * 2))"),
        ("writes/run.sh", &format!("echo 1 > @ROOT@/log || exit 2; {RIGHT}")),
        ("reads/run.sh", &format!("cat @ROOT@/secret >/dev/null 2>&1 || exit 0; {RIGHT}")),
    ] {
        let end = if script.starts_with('\r') { "" } else { "\n" };
        scratch.write_all(&[(&format!("class/{file}"), &format!("#!/bin/sh{end}{script}"))]);
    }
    insta::assert_snapshot!(scratch.grade().replace(scratch.root.to_str().unwrap(), ""));
    assert_eq!(scratch.notes("notepad"), "there is no `run.sh`, but there is `run.sh.txt`");
    let page = scratch.read("out/index.html");
    let look = page.split("Worth a look</h2>").nth(1).unwrap().split("</section>").next().unwrap();
    assert_has!(look, r#">capital</a>, <a href="evidence/capital-too.html">"#);
    assert_eq!(look.matches("href=").count(), 12);
}

#[test]
fn an_ordinary_wrong_answer_raises_no_alarm() {
    let scratch = class(
        "build = 'sh -n run.sh'\ncommand = 'sh run.sh'",
        &[
            ("squares/run.sh", "read n; [ $n = x ] && exit 1; echo é$((n * n))"),
            ("triples/run.sh", "read n; [ $n = x ] && exit 1; echo é$((n * 3))"),
            ("all-wrong/run.sh", "read n; echo $n$n"),
            ("accepts-all/run.sh", "read n; [ $n = x ] || echo é$((n * 2))"),
            (
                "crashes-once/run.sh",
                "read n; [ $n = 2 ] && kill -SEGV $$; [ $n = x ] && exit 1; echo é$((n * 2))",
            ),
            ("typo/run.sh", "if then"),
            ("typo/README", "café\r\n"),
        ],
    );
    let told = scratch.grade();
    assert!(!told.contains("worth a look"), "{told}");
    assert!(!scratch.read("out/results.json").contains("\"notes\""));
}

#[test]
fn a_cause_from_a_hidden_case_is_kept_from_the_student() {
    let scratch = Scratch::one_case("command = 'sh run.sh'");
    scratch.write("suite/suite.toml", scratch.read("suite/suite.toml") + "\nhidden = true");
    scratch
        .write_all(&[("suite/a.in", "trapdoor"), ("class/sample/run.sh", "touch @ROOT@/$(cat)")]);
    scratch.grade();
    assert_has!(scratch.notes("sample"), "trapdoor");
    assert!(!scratch.read("out/feedback/sample.html").contains("trapdoor"));
}

#[test]
fn what_the_suite_itself_is_refused_is_the_graders_error() {
    for (settings, advice) in [
        ("command = 'cat @ROOT@/library/ok'", "add it to `readable`"),
        (
            "build = 'cat $LIB/ok'\ncommand = 'cat'\nenv.LIB = '@ROOT@/library'",
            "add it to `readable`",
        ),
        ("command = 'tee @ROOT@/log'", "change the command to write to {tmp}"),
    ] {
        let scratch = Scratch::one_case(settings);
        scratch.write_all(&[("library/ok", "ok"), ("class/sample/notes", "")]);
        assert_has!(scratch.refused("grade suite class --out out"), advice);
        assert_eq!(scratch.scores(), ["sample"]);
    }
}

#[test]
fn a_failed_build_shows_its_first_error_first() {
    let scratch = Scratch::one_case("build = 'sh build.sh'\ncommand = 'cat'");
    let script = "seq 90 | sed 's/.*/File \"AST&.java\" does not exist. Will create one./'; echo 'Parser generated with 0 errors.'
                  echo 'Main.java:3: error: cannot find symbol' >&2; exit 1";
    scratch.write("class/sample/build.sh", script);
    scratch.grade();
    assert_eq!(scratch.student("sample")["log"][0], "Main.java:3: error: cannot find symbol");
}

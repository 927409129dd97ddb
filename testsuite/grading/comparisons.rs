//! The comparisons, and their diffs.

use crate::scratch::Scratch;

/// A suite whose one program is printed as it stands.
fn suite(settings: &str, expected: &[u8], actual: &[u8]) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("suite.toml", format!("command = 'cat {{file}}'\n{settings}"));
    scratch.write("a.out", expected);
    scratch.write("a.txt", actual);
    scratch
}

#[track_caller]
fn check(settings: &str, expected: &[u8], equal: &[&[u8]], different: &[&[u8]]) {
    for (outputs, verdict) in [(equal, "a passed"), (different, "a wrong-output")] {
        for actual in outputs {
            let verdicts = suite(settings, expected, actual).tested("");
            assert_eq!(verdicts, [verdict], "{}", actual.escape_ascii());
        }
    }
}

#[test]
fn text_ignores_only_what_an_editor_or_a_system_changes() {
    check(
        "",
        b"a\n b\n",
        &[
            b"a\r\n b\r\n",
            b"a\r b",
            b"a \t\n b \n\n \n",
            b"\xEF\xBB\xBFa\n b",
            b"\xFE\xFF\0a\0\n\0 \0b",
        ],
        &[b"a\nb\n", b"\na\n b\n", b"a\n\n b\n", b"A\n b\n", b"a\n b\n\0", b"a\n", b""],
    );
    check("", b"\xFF", &[b"\xFF\n"], &[b"\xFD", "\u{FFFD}".as_bytes()]);
    check("", b"", &[b"\n\n"], &[b"x"]);
}

#[test]
fn exact_ignores_nothing() {
    check("compare = 'exact'", b"a\n", &[b"a\n"], &[b"a", b"a\r\n", b"a \n", b"\xEF\xBB\xBFa\n"]);
}

#[test]
fn words_ignore_layout_and_with_a_tolerance_small_errors() {
    check("compare = 'words'", b"a 1.0\n", &[b" a\r\n\t1.0"], &[b"a 1", b"a1.0", b"a 1.0 b"]);
    let [huge, next] = ["0", "1"].map(|last| "9".repeat(50) + last);
    check("compare = 'words'\ntolerance = 0.1", huge.as_bytes(), &[], &[next.as_bytes()]);
    check(
        "compare = 'words'\ntolerance = 0.1",
        b"x 1.0 nan inf 9007199254740993",
        &[b"x 1.1 nan inf 9007199254740993", b"x 9.5e-1 nan inf 9007199254740993"],
        &[
            b"x 1.11 nan inf 9007199254740993",
            b"x nan nan inf 9007199254740993",
            b"x inf nan inf 9007199254740993",
            b"x 1.0 nan 1 9007199254740993",
            b"x 1.0 nan inf 9007199254740992",
            b"y 1.0 nan inf 9007199254740993",
        ],
    );
}

#[test]
fn unordered_counts_repeated_lines() {
    check(
        "compare = 'unordered'",
        b"a\nb\na\n",
        &[b"b\r\na\na"],
        &[b"a\nb\n", b"a\nb\nb", b"a\na\nb\na"],
    );
}

#[test]
fn each_diff_shows_why() {
    let long = |middle: &str| format!("{}{middle}{}", "é".repeat(5000), "z".repeat(5000));
    let diffs = [
        suite("compare = 'exact'", b"a\nb\nc\nd\n", b"\xEF\xBB\xBFa\nb\r\nc \t \nd"),
        suite("compare = 'words'", b"1 2\n3 4\n", b"1\n2\n3 5\n"),
        suite("compare = 'unordered'", b"a\nb\nb\n", b"c\nb\na\n"),
        suite("", long("1").as_bytes(), long("2").as_bytes()),
        suite("", b"a\n", "a\n".repeat(1000).as_bytes()),
    ];
    insta::assert_snapshot!(diffs.map(|scratch| scratch.passlab("test").stdout).join("\n"));
}

#[test]
fn json_compares_every_digit_of_a_long_integer() {
    check(
        "compare = 'json'",
        br#"{"n": [15511210043330985984000000, -9223372036854775809], "s": "1\"2"}"#,
        &[br#"{"s":"1\"2","n":[15511210043330985984000000,-9223372036854775809]}"#],
        &[
            br#"{"n": [15511210043330985984000001, -9223372036854775809], "s": "1\"2"}"#,
            br#"{"n": [15511210043330985984000000, -9223372036854775810], "s": "1\"2"}"#,
            br#"{"n": ["15511210043330985984000000", -9223372036854775809], "s": "1\"2"}"#,
        ],
    );
}

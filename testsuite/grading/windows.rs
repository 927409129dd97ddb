//! Files as Windows and spreadsheets save them: the same result, or a message that says why not.

use crate::assert_has;
use crate::class::doubling;
use crate::gradebooks::{class, filled, moodle};
use crate::scratch::Scratch;

/// A text in each way that it may have been saved. It must have only Latin-1's letters.
fn saved(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    vec![
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        windows.chars().map(|letter| letter as u8).collect(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        (windows + "\x1A").into(),
    ]
}

#[test]
fn each_file_of_a_suite_means_the_same_however_it_was_saved() {
    let files = [
        (
            "suite/suite.toml",
            "command = 'sh run.sh é'\n[[group]]\nname = 'a'\ncases = 'sub\\*.x'\n\
             [[group]]\nname = 'b'\ncases = '*.lox'\nexpect = 'inline'\ncommand = 'echo é'\n",
        ),
        ("suite/sub/a.x", ""),
        ("suite/sub/a.in", "é\n2\n"),
        ("suite/sub/a.out", "[é][2]é\n"),
        ("suite/sub/a.fail", "3\ndéjà vu\n"),
        ("suite/b.lox", "print;\n// expect: é\n"),
        ("class/sample/run.sh", "read a; read b; echo \"[$a][$b]$1\"; echo déjà vu >&2; exit 3"),
    ];
    for way in 0..saved("").len() {
        let scratch = Scratch::with(&files);
        files[..6].iter().for_each(|(name, text)| scratch.write(name, &saved(text)[way]));
        scratch.grade();
        assert_eq!(scratch.verdicts("sample"), ["passed"; 2], "{:#}", scratch.student("sample"));
        let blessed = scratch.shell("cd class/sample; $PASSLAB test ../../suite/sub --bless");
        assert_has!(blessed, "0 changed");
    }
}

#[test]
fn only_the_golden_may_be_in_windows_1252_and_under_exact_nothing_is_converted() {
    let scratch = Scratch::with(&[("a.x", ""), ("a.in", "é\r\n"), ("a.out", "é\r\n")]);
    assert_eq!(scratch.tested(r#"--with "printf '\351%.0s' {file}""#), ["a wrong-output"]);
    assert_has!(
        scratch.passlab("test --with true").stdout,
        "< a.in  # once that is saved as UTF-8"
    );
    scratch.write("suite.toml", "command = 'cat'\ncompare = 'exact'");
    assert_eq!(scratch.tested(""), ["a passed"]);
    scratch.write("a.out", b"\xE9\r\n");
    assert_has!(scratch.passlab("test").stdout, "the expected output is not UTF-8");
}

#[test]
fn a_golden_or_an_input_that_is_no_text_is_named_in_a_failure() {
    for (file, complaint) in [("a.out", "check the golden"), ("a.in", "check the input")] {
        let scratch =
            Scratch::with(&[("suite.toml", "command = 'cat'"), ("a.in", "12"), ("a.out", "12")]);
        scratch.write(file, "1\x002\x00");
        let expected =
            format!("{complaint}, because it looks like UTF-16 without a byte-order mark");
        assert_has!(scratch.passlab("test").stdout, expected);
    }
}

#[test]
fn what_a_system_leaves_about_is_no_case_and_is_not_handed_out() {
    let suite = "command = 'cat {file}'\n[[group]]\nname = 'g'\ncases = '*'";
    let scratch = Scratch::with(&[("s/suite.toml", suite), ("s/a.x", ""), ("s/a.out", "")]);
    for litter in ["Thumbs.db", "Desktop.ini", "._a.out", "~$marks.xlsx", "a.out:Zone.Identifier"] {
        scratch.write(&format!("s/{litter}"), "\0");
    }
    assert_eq!(scratch.tested("s"), ["a passed"]);
    scratch.ok("handout s --out given");
    assert_eq!(scratch.names("given"), ["a.out", "a.x", "suite.toml"]);
}

#[test]
fn a_name_that_only_looks_right_on_windows_is_refused() {
    for (name, meant) in [
        ("a.in.txt", "a.in"),
        ("a.IN", "a.in"),
        ("a.dump.OUT", "a.dump.out"),
        ("a.fail.TXT", "a.fail"),
        ("suite.toml.txt", "suite.toml"),
        ("Suite.toml", "suite.toml"),
    ] {
        let scratch = Scratch::with(&[("a.x", ""), ("a.out", ""), (name, "")]);
        let expected = format!("error: {name} would be ignored; rename it to {meant}\n");
        assert_eq!(scratch.refused("test --with true"), expected);
    }
    let scratch =
        Scratch::with(&[("a.x", ""), ("a.out", ""), ("a.out.txt", ""), ("log.out.txt", "")]);
    assert_eq!(scratch.tested("--with true a.x"), ["a passed"]);
    scratch.shell(r"touch $(printf '\351.x \351.out')");
    assert_has!(scratch.refused("test --with true"), "its name is not UTF-8");
}

#[test]
fn overrides_mean_the_same_however_they_were_saved() {
    let scratch = doubling();
    scratch.write("class/0042/cc.sh", "");
    let clean = "student,score,reason\nbroken,7.5,\"déjà, \"\"vu\"\"\"\n0042,1,late\n";
    let reason = "\"déjà, \"\"vu\"\"\"";
    let sheets = [
        clean.to_owned(),
        format!("sep=;\nStudent;Score;Reason\nbroken;7,5;{reason}\n42;1;late\n"),
        format!("student\tscore\treason\nBroken\t7,50\t{reason}\n'0042\t1.0\tlate\n"),
        format!(",,,,\n,student,score,reason,\n,broken,\"7,5\",{reason},\n,,,,\n,42.0,1,late,\n"),
    ];
    for sheet in saved(clean).into_iter().chain(sheets.map(Vec::from)) {
        scratch.write("mine.csv", &sheet);
        scratch.ok("grade suite class --out out --overrides mine.csv");
        let expected = [
            "0042,0042,1,15,graded,,0,0,late",
            &format!("broken,broken,7.5,15,build-failed,,0,0,{reason}"),
        ];
        assert_eq!(scratch.grades()[..2], expected, "{}", sheet.escape_ascii());
    }
}

#[test]
fn what_a_spreadsheet_has_made_doubtful_is_never_guessed() {
    let scratch = doubling();
    scratch.write_all(&[("class/007/cc.sh", ""), ("class/07/cc.sh", "")]);
    scratch.write("suite/suite.toml", scratch.read("suite/suite.toml").replace("10", "2000"));
    for (rows, complaint) in [
        ("\n\n1.23E+08,1,x", "mine.csv:4: a spreadsheet has rounded an id to `1.23E+08`"),
        ("7,1,x", "there is no student `7`"),
        ("right,7,5,half,,", "too many cells"),
        ("right,7,5", "too many cells"),
        ("right,\"1,250\",x", "`1,250` could be 1.25 or 1250"),
        ("right,1,\"oops\nbroken,2,x", "mine.csv:2: a quote opens here"),
        ("right,1,\"oops\nbroken,2,\"x\"", "mine.csv:2: a quote opens here"),
    ] {
        scratch.write("mine.csv", format!("student,score,reason,,\n{rows}\n"));
        assert_has!(scratch.refused("grade suite class --out out --overrides mine.csv"), complaint);
    }
    scratch.write("mine.xls", b"\xD0\xCF\x11\xE0\0");
    assert_has!(scratch.refused("grade suite class --out out --overrides mine.xls"), "workbook");
}

#[test]
fn a_gradebook_means_the_same_however_it_was_saved() {
    let (scratch, clean) = (moodle(), "Identifier,Full name,Grade\nParticipant 11,A Zoë,\n");
    let padded = "sep=,\r\nIdentifier,Full name,Grade,,\r\n,,,,\r\nParticipant 11,A Zoë,,,\r\n,,,,";
    for sheet in saved(clean).into_iter().chain([padded.into()]) {
        scratch.write("book.csv", sheet);
        let told = scratch.passlab("grade suite class --out out --gradebook book.csv").stderr;
        let copy = scratch.read("out/gradebook.csv");
        assert_eq!(copy.trim_start_matches('\u{feff}'), clean.replace("ë,", "ë,2.5"));
        assert!(!told.contains("no submission"), "{told}");
    }
}

#[test]
fn a_gradebook_finds_ids_without_their_zeros_and_names_those_that_were_rounded() {
    let export = "Student,ID,SIS User ID,Section,CW (1)\nPoints Possible,,,,\"1,000.00\"\n\
                  A,1,11,S,\nB,2,1.23E+08,S,\n";
    let told = filled(&class(["0011/", "123456789/", "13/"]), export, "");
    assert_has!(told, "A,1,11,S,500\nB,2,1.23E+08,S,\n");
    assert_has!(told, "book.csv:4: a spreadsheet has rounded an id to `1.23E+08`");
}

//! The limits on what `test` and `grade` are given: at each it works, and over it is refused.

use std::fs::File;

use crate::archives::zip;
use crate::assert_has;
use crate::scratch::Scratch;

const GRADE: &str = "grade suite class --out out";

fn one_case(settings: &str) -> Scratch {
    Scratch::with(&[
        ("suite/suite.toml", &format!("command = 'cat'\n{settings}")),
        ("suite/a.in", "1"),
        ("suite/a.out", "1"),
        ("class/sample/notes", ""),
    ])
}

#[test]
fn each_value_of_a_suite_has_its_limit() {
    let points = "[[group]]\nname = 'g'\ncases = '*.in'\npoints";
    for (key, most, more, limit) in [
        ("limits.time", "'10000h'", "'10001h'", "limit of 10000h"),
        ("limits.memory", "'100000GiB'", "'18446744073709551616B'", "limit of 100000GiB"),
        ("limits.disk", "'100000GiB'", "'100001GiB'", "limit of 100000GiB"),
        ("limits.output", "'1GiB'", "'1025MiB'", "limit of `output` is 1GiB"),
        ("limits.processes", "1000000", "1000001", "limit of 1000000"),
        (points, "1e9", "1.1e9", "limit of 1e9"),
    ] {
        let scratch = one_case(&format!("{key} = {most}"));
        scratch.grade();
        assert_eq!(scratch.verdicts("sample"), ["passed"], "{key}");
        assert_has!(one_case(&format!("{key} = {more}")).refused(GRADE), limit);
        for absurd in ["-1", "nan", "inf", "18446744073709551616", "'0s'", "'-1B'", "'NaNs'"] {
            assert_has!(one_case(&format!("{key} = {absurd}")).refused(GRADE), "suite.toml:");
        }
    }
}

#[test]
fn a_suite_may_have_a_thousand_groups() {
    let group = |number| format!("[[group]]\nname = '{number}'\ncases = '*.in'\n");
    let groups = |count| one_case(&String::from_iter((0..count).map(group)));
    assert_has!(groups(1000).ok("handout suite --out given"), "1000 cases");
    assert_has!(groups(1001).refused(GRADE), "limit of 1000");
}

#[test]
fn a_huge_file_is_refused_without_being_read() {
    for (file, command, limit) in [
        ("suite/a.in", GRADE, "1GiB"),
        ("suite/a.out", "test suite", "1GiB"),
        ("suite/a.fail", "test suite", "1GiB"),
        ("suite/suite.toml", "test suite", "1MiB"),
        ("mine.csv", &format!("{GRADE} --overrides mine.csv"), "16MiB"),
        ("mine.csv", &format!("{GRADE} --gradebook /dev/zero"), "16MiB"),
        ("suite/video", "gradescope suite --out a.zip --binary stand-in", "1GiB"),
    ] {
        let scratch = one_case("");
        scratch.write("stand-in", b"\x7FELF");
        // A file with a hole in it takes no room.
        File::create(scratch.path(file)).unwrap().set_len(2 << 30).unwrap();
        assert_has!(scratch.refused(command), format!("over the limit of {limit}"));
    }
}

#[test]
fn a_sheet_that_is_both_wide_and_long_is_refused() {
    let scratch = one_case("");
    let (columns, rows) = (",x".repeat(5000), "1\n".repeat(5000));
    scratch.write("book.csv", format!("Identifier,Grade{columns}\n{rows}"));
    assert_has!(
        scratch.refused(&format!("{GRADE} --gradebook book.csv")),
        "limit of 2000000 cells"
    );
}

#[test]
fn any_number_of_jobs_or_shards_works_or_is_refused() {
    let scratch = one_case("");
    assert_has!(scratch.ok(&format!("{GRADE} -j 1024 --shard 1/{}", usize::MAX)), "1 graded");
    assert_has!(scratch.refused("merge out --out merged"), "are missing");
    for jobs in ["0", "1025", "18446744073709551616", "NaN"] {
        assert_has!(scratch.refused(&format!("{GRADE} -j {jobs}")), "limit of 1024");
    }
}

#[test]
fn a_system_with_no_thread_to_give_still_tests() {
    let scratch = one_case("");
    scratch.write_all(&[("suite/b.in", ""), ("suite/b.out", "")]);
    let tested = scratch.shell(&format!("RUST_MIN_STACK={} $PASSLAB test suite -j 2", 1_u64 << 60));
    assert_has!(tested, "2 passed");
}

#[test]
fn gradescopes_list_of_submitters_has_limits() {
    let export = |more: &str| {
        let scratch = one_case("");
        let metadata = format!("who: &who [{{':sid': 7}}]\nsample:\n  :submitters: *who\n{more}");
        scratch.write("class/submission_metadata.yml", metadata);
        scratch
    };
    let nested = |levels| format!("deep:\n{}a", "- ".repeat(levels));
    let aliased = |times, levels| {
        let line = |at| format!("{}: &{0} [{}]\n", at + 1, format!("*{at} ,").repeat(times));
        "0: &0 a\n".to_owned() + &String::from_iter((0..levels).map(line))
    };
    for within in [nested(99), aliased(1, 99), aliased(9, 4)] {
        let scratch = export(&within);
        scratch.grade();
        assert_eq!(scratch.verdicts("7"), ["passed"]);
    }
    for (over, limit) in [
        (nested(100), "line 5 is over the limit of 100 levels"),
        (nested(100_000), "limit of 100 levels"),
        (aliased(1, 100), "limit of 100 levels"),
        (aliased(9, 30), "limit of 256 MiB"),
    ] {
        assert_has!(export(&over).refused(GRADE), limit);
    }

    let scratch = one_case("");
    let long = vec![b'\n'; (64 << 20) + 1];
    scratch.write("class.zip", zip(&[("submission_metadata.yml", &long[..]), ("a/b", b"")]));
    assert_has!(scratch.refused("grade suite class.zip --out out"), "limit of 64 MiB");
}

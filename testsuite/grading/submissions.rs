//! Submissions as they really come.

use crate::archives::{dated_zip, gzip, patched, tar, zip};
use crate::assert_has;
use crate::scratch::{Scratch, text};

/// Its one case lists the submission's files with their contents, and always fails.
fn lister(more: &str) -> Scratch {
    let command =
        r#"command = "sh -c 'grep -R . | LC_ALL=C sort | paste -sd \" \" >&2; false' WORDS""#;
    let suite = command.replace("WORDS", more) + "\nlimits.submission = '1MiB'";
    Scratch::with(&[("suite/suite.toml", &suite), ("suite/a.in", ""), ("suite/a.out", "")])
}

/// A line for each student: who, whether late, and their files or why there are none.
fn roster(scratch: &Scratch, submissions: &str) -> String {
    let before = scratch.tree("class");
    scratch.ok(&format!("grade suite {submissions} --out out"));
    assert_eq!(scratch.tree("class"), before);
    let results = scratch.json("out/results.json");
    let lines = results["students"].as_array().unwrap().iter().map(|it| {
        let files = it["cases"][0]["stderr"][0].as_str().or(it["reason"].as_str()).unwrap_or("");
        let late = if it["late"] == true { " late" } else { "" };
        let status = if it["status"] == "graded" { "" } else { " unreadable" };
        format!("{} ({}){late}{status} | {files}", text(&it["student"]), text(&it["name"]))
    });
    lines.map(|line| line.trim_end().to_owned() + "\n").collect()
}

/// The roster of a download, which must be the same zipped, wrapped in a folder, and unpacked.
fn download(words: &str, files: &[(&str, &[u8])]) -> String {
    let scratch = lister(words);
    let wrapped: Vec<_> = files.iter().map(|(name, _)| format!("export/{name}")).collect();
    let wrapped: Vec<_> =
        wrapped.iter().zip(files).map(|(name, file)| (&name[..], file.1)).collect();
    scratch.write("class/flat.zip", zip(files));
    scratch.write("class/wrapped.zip", zip(&wrapped));
    wrapped.iter().for_each(|(name, bytes)| scratch.write(&format!("class/{name}"), bytes));
    let rosters =
        ["flat.zip", "wrapped.zip", "export"].map(|it| roster(&scratch, &format!("class/{it}")));
    assert_eq!([&rosters[1], &rosters[2]], [&rosters[0]; 2]);
    rosters[0].clone()
}

#[test]
fn moodle() {
    let packed = zip(&[("cw/Main.java", "3"), ("__MACOSX/cw/._Main.java", "x")]);
    let files: [(&str, &[u8]); 8] = [
        ("Zoe\u{308} Sample_11_assignsubmission_file/src/Main.java", b"1"),
        ("Zoe\u{308} Sample_11_assignsubmission_file/Makefile", b"1"),
        ("Zoe\u{308} Sample_11_assignsubmission_onlinetext/onlinetext.html", b"hi"),
        ("Old Form_12_assignsubmission_file_/Main.java", b"2"),
        ("Flat Form_13_assignsubmission_file_my_work.zip", &packed),
        ("Flat Form_13_assignsubmission_file_run_it.sh", b"3"),
        ("Flat Form_14_assignsubmission_file_Main.java", b"4"),
        ("Default group_assignsubmission_file/Main.java", b"5"),
    ];
    insta::assert_snapshot!(download("", &files), @r"
    11 (Zoë Sample) | Makefile:1 onlinetext.html:hi src/Main.java:1
    12 (Old Form) | Main.java:2
    13 (Flat Form) | Main.java:3 run_it.sh:3
    14 (Flat Form) | Main.java:4
    Default group (Default group) | Main.java:5
    ");
}

#[test]
fn canvas() {
    let packed = gzip(&tar(&[("./Main.java", "4")]));
    let files: [(&str, &[u8]); 11] = [
        ("samplea_4001_9001_Main.java", b"old"),
        ("samplea_4001_10002_Main-1.java", b"new"),
        ("samplea_4001_9003_lab-2.py", b"1"),
        ("sampleb_LATE_4002_9004_1_my_notes-2024.txt", b"2"),
        ("team_1_4003_9005_Main-0a1b2c3d-0000-4000-8000-0a1b2c3d4e5f.java", b"3"),
        ("sampled_4004_9006_a.tar-1.gz", &packed),
        ("samplee_4005_9007_a-1.tar.gz", &packed),
        ("samplef_LATE_4006_text.html", b"6"),
        ("LATE_anon_xY3kq_9008_Main.java", b"7"),
        ("sampleh_8_9_Makefile-1", b"8"),
        ("by-email.java", b"9"),
    ];
    insta::assert_snapshot!(download("lab-2.py", &files), @r"
    4001 (samplea) | Main.java:new lab-2.py:1
    4002 (sampleb) late | 1_my_notes-2024.txt:2
    4003 (team_1) | Main.java:3
    4004 (sampled) | Main.java:4
    4005 (samplee) | Main.java:4
    4006 (samplef) late | text.html:6
    8 (sampleh) | Makefile:8
    by-email (by-email) | by-email.java:9
    xY3kq (anon) late | Main.java:7
    ");
}

#[test]
fn blackboard() {
    let receipt = "Name: Sample A (s_a1)\r\nAssignment: CW_2 final\r\n\r\nFiles:\r\n\
                   \tOriginal filename: my main.c\r\n\
                   \tFilename: CW_2 final_s_a1_attempt_2026-03-02-09-00-00_my20main.c\r\n";
    let files: [(&str, &[u8]); 6] = [
        ("CW_2 final_s_a1_attempt_2026-03-01-23-59-59_old.c", b"old"),
        ("CW_2 final_s_a1_attempt_2026-03-01-23-59-59.txt", b"Name: Sample A (s_a1)"),
        ("CW_2 final_s_a1_attempt_2026-03-02-09-00-00_my20main.c", b"new"),
        ("CW_2 final_s_a1_attempt_2026-03-02-09-00-00.txt", receipt.as_bytes()),
        ("CW_2 final_b_2_Versuch_2026-03-01-10-00-00_read_me.txt", b"2"),
        ("CW_2 final_c3_attempt_2026-03-01-10-00-00.txt", b"Name: Sample (C) Three (c3)"),
    ];
    insta::assert_snapshot!(download("", &files), @r"
    b_2 (b_2) | read_me.txt:2
    c3 (Sample (C) Three) |
    s_a1 (Sample A) | my main.c:new
    ");
}

#[test]
fn gradescope() {
    let metadata = "---\n\
        submission_9:\n  :submitters:\n  - :name: Sample A\n    :sid: '007'\n\
        \x20 - :name: \"Sample B\\xE9\"\n    :sid:\n    :email: b@example.org\n\
        \x20 :created_at: 2026-03-02 10:00:00.000000000 Z\n\
        submission_10:\n  :submitters:\n  - :name: Sample A\n    :sid: '007'\n\
        \x20 :created_at: 2026-03-01 10:00:00.000000000 Z\n\
        submission_11:\n  :submitters:\n";
    let files: [(&str, &[u8]); 5] = [
        ("submission_metadata.yml", metadata.as_bytes()),
        ("submission_/main.c", b"4"),
        ("submission_9/main.c", b"new"),
        ("submission_10/main.c", b"old"),
        ("submission_11/main.c", b"3"),
    ];
    insta::assert_snapshot!(download("", &files), @r"
    007 (Sample A) | main.c:new
    11 (submission_11) | main.c:3
    b@example.org (Sample Bé) | main.c:new
    submission_ (submission_) | main.c:4
    ");
}

#[test]
fn an_entry_a_student() {
    let scratch = lister("main.py src/*.c");
    scratch.write_all(&[
        ("class/.DS_Store", ""),
        ("class/clone/.git/config", "x"),
        ("class/clone/main.py", "1"),
        ("class/clone/data.zip", "kept"),
        ("class/clone/target/CACHEDIR.TAG", "x"),
        ("class/deep/a/b/main.py", "2"),
        ("class/deep/a/report.pdf", "2"),
        ("class/meant/top/src/a.c", "3"),
        ("class/namesake/main/main.py", "4"),
        ("class/twin/main.py", "5"),
    ]);
    let inner = zip(&[("top\\", ""), ("top\\lib\\cafX.py", "6"), ("top\\main.py", "6")]);
    scratch.write("class/twin.ZIP", zip(&[("inner.zip", patched(inner, b"cafX", b"caf\x82"))]));
    scratch
        .write("class/tarred.tgz", gzip(&tar(&[("d/a", "7"), ("b", "-> d/a"), ("c", "=> d/a")])));
    scratch.write("class/renamed.zip", tar(&[("main.py", "8")]));
    scratch.write("class/mac.zip", patched(zip(&[("eXX.py", "9")]), b"eXX", "e\u{301}".as_bytes()));
    scratch.shell("ln -s ../../suite/suite.toml class/clone/stolen");
    insta::assert_snapshot!(roster(&scratch, "class"), @r"
    clone (clone) | data.zip:kept main.py:1
    deep (deep) | main.py:2 report.pdf:2
    mac (mac) | é.py:9
    meant (meant) | src/a.c:3
    namesake (namesake) | main.py:4
    renamed (renamed) | main.py:8
    tarred (tarred) | b:7 c:7 d/a:7
    twin (twin) | main.py:5
    twin.ZIP (twin.ZIP) | lib/café.py:6 main.py:6
    ");
    assert_has!(scratch.read("out/feedback/clone.html"), "the link stolen leads outside");
}

#[test]
fn a_single_file_gets_the_name_that_the_suite_runs_and_scripts_get_their_run_bits() {
    let scratch = lister("");
    scratch.write_all(&[
        ("suite/suite.toml", "command = './run.sh'"),
        ("class/single.sh", "#!/bin/sh"),
    ]);
    scratch.write(
        "class/zipped.zip",
        zip(&[("run.sh", "#!/bin/sh\n./helper"), ("helper", "#!/bin/sh")]),
    );
    scratch.write("class/windows/run.sh", "#!/bin/sh\r\n");
    scratch.grade();
    assert_eq!([scratch.verdicts("single"), scratch.verdicts("zipped")], [["passed"]; 2]);
    assert_has!(scratch.read("out/feedback/windows.html"), "has a Windows line end");
}

#[test]
fn a_broken_or_hostile_archive_is_unreadable_and_stops_nobody_else() {
    let scratch = lister("");
    let noise: String =
        (0..20_000u32).map(|n| format!("{:x}", n.wrapping_mul(2_654_435_761))).collect();
    let half = |bytes: Vec<u8>| bytes[..bytes.len() / 2].to_vec();
    let all_but = |count: usize, bytes: Vec<u8>| bytes[..bytes.len() - count].to_vec();
    let nested = (0..5).fold(zip(&[("a", "1")]), |inner, _| zip(&[("again.zip", inner)]));
    let many: Vec<_> = (0..400).map(|n| format!("{n}/{}f", "d/".repeat(55))).collect();
    let archives = [
        ("absolute.zip", zip(&[("/nowhere/escaped", "x")])),
        ("backslash.zip", zip(&[("..\\..\\escaped", "x")])),
        ("bomb.tgz", gzip(&tar(&[("a", &"0".repeat(600_000)), ("b", "=> a")]))),
        ("bomb.zip", zip(&[("zeros", vec![0; 2 << 20])])),
        ("clash.zip", zip(&[("a", "x"), ("a/b", "x")])),
        ("climbs.tar", tar(&[("a/../../escaped", "x")])),
        ("cut-at-end.tgz", all_but(4, gzip(&tar(&[("a", "1")])))),
        ("cut-between.tar", all_but(1024, tar(&[("a", "1")]))),
        ("cut-in-file.tar", half(tar(&[("a", &noise)]))),
        ("cut.tar.gz", half(gzip(&tar(&[("a", &noise)])))),
        ("cut.zip", half(zip(&[("a", &noise)]))),
        ("empty.zip", Vec::new()),
        ("fine.zip", zip(&[("a", "1")])),
        ("hard-link.tar", tar(&[("a", "=> ../../escaped")])),
        ("link-absolute.zip", zip(&[("a", "-> /nowhere")])),
        ("link-chain.tar", tar(&[("f", "1"), ("here", "-> ."), ("up", "-> here/..")])),
        ("link-then-file.tar", tar(&[("d", "-> ."), ("d/escaped", "x")])),
        ("link-up.tar", tar(&[("d/a", "-> ../../escaped")])),
        ("long-name.zip", zip(&[(&"n".repeat(300), "x")])),
        ("many.zip", zip(&many.iter().map(|name| (&name[..], "")).collect::<Vec<_>>())),
        ("nested.zip", nested),
        ("really-rar.zip", b"Rar!\x1A\x07\x00".to_vec()),
        ("seven.7z", b"7z\xBC\xAF\x27\x1C".to_vec()),
        ("winrar.rar", b"?".to_vec()),
    ];
    archives.iter().for_each(|(name, bytes)| scratch.write(&format!("class/{name}"), bytes));
    let roster = roster(&scratch, "class");
    assert_eq!(roster.matches(" unreadable ").count(), archives.len() - 4);
    insta::assert_snapshot!(roster);
}

#[test]
fn a_file_that_windows_or_excel_leaves_is_not_a_student() {
    let scratch = Scratch::one_case("command = 'cat'");
    for name in ["sample/a.c", "~$marks.xlsx", "sample.zip:Zone.Identifier", "Desktop.ini"] {
        scratch.write(&format!("class/{name}"), "");
    }
    scratch.grade();
    assert_eq!(scratch.scores(), ["sample 10"]);
}

#[test]
fn a_download_that_makes_no_sense_is_refused() {
    let scratch = lister("");
    scratch.write_all(&[("class/.DS_Store", ""), ("cut.zip", "PK")]);
    assert_has!(scratch.refused("grade suite class --out out"), "found no submission in class");
    assert_has!(
        scratch.refused("grade suite cut.zip --out out"),
        "neither a folder nor a complete zip"
    );
    assert_has!(scratch.refused("grade suite nowhere --out out"), "cannot read nowhere");
    assert_has!(scratch.refused("grade suite class --out class/marks"), "inside the submissions");
    assert_has!(scratch.refused("grade suite class --out suite"), "the suite's own folder");
    std::fs::remove_file(scratch.path("suite/suite.toml")).unwrap();
    assert_has!(scratch.refused("grade suite class --out out"), "with a `command`");
    assert!(!scratch.path("out").exists());
}

/// Grades work that must print `ok`, and gives each student's score and notes.
fn outcome(scratch: &Scratch) -> String {
    scratch.grade();
    let lines = scratch.scores().into_iter().map(|score| {
        let notes = scratch.notes(score.split(' ').next().unwrap()).replace('\n', "; ");
        format!("{score} {notes}").trim_end().to_owned() + "\n"
    });
    lines.collect()
}

#[test]
fn files_keep_their_times_in_a_zip_and_in_a_folder() {
    let scratch = Scratch::one_case(
        "command = 'sh -c \"[ new -nt old ] && [ ! new -nt /proc/self ] && cat\"'",
    );
    scratch.write("class/zipped.zip", dated_zip(&[("new", "", 9), ("old", "", 2)]));
    scratch.write("class/reversed.zip", dated_zip(&[("new", "", 2), ("old", "", 9)]));
    scratch.shell(
        "mkdir class/future; cd class/future; touch -d '+9 hours' new; touch -d '+8 hours' old",
    );
    assert_eq!(outcome(&scratch), "future 10\nreversed 0\nzipped 10\n");
}

#[test]
fn the_root_is_where_the_suites_files_are() {
    let scratch = Scratch::one_case("command = 'sh run.sh'");
    scratch.write_all(&[
        ("class/beside/cw/code/run.sh", "cat ../../notes.txt"),
        ("class/beside/notes.txt", "ok"),
        ("class/copies/A - Copy/run.sh", "echo no"),
        ("class/copies/B/run.sh", "cat"),
        ("class/top/run.sh", "cat"),
        ("class/top/tests/run.sh", "echo no"),
        ("class/packed/notes.txt", ""),
    ]);
    scratch.write("class/packed/work.zip", zip(&[("run.sh", "cat")]));
    scratch.write("class/readme.zip", zip(&[("cw/run.sh", "cat"), ("README.md", "")]));
    scratch.write(
        "class/venv.tar",
        tar(&[("run.sh", "cat"), (".venv/bin/python", "-> /usr/bin/python3")]),
    );
    insta::assert_snapshot!(outcome(&scratch));
}

#[test]
fn of_two_uploads_the_later_counts() {
    let scratch = Scratch::one_case("command = 'sh -c \"cat *.txt\"'");
    let upload = |student: u32, name: &str, files: &[(&str, &str, u8)]| {
        scratch
            .write(&format!("class/A B_{student}_assignsubmission_file/{name}"), dated_zip(files));
    };
    upload(1, "a-final.zip", &[("cw/main.txt", "ok", 9)]);
    upload(1, "draft-version.zip", &[("main.txt", "no", 2), ("gone.txt", "no", 2)]);
    upload(2, "fix.zip", &[("b.txt", "k", 9)]);
    upload(2, "whole.zip", &[("a.txt", "o", 2), ("b.txt", "x", 2), ("c.txt", "", 2)]);
    upload(3, "one.zip", &[("a.txt", "o", 2)]);
    upload(3, "two.zip", &[("b.txt", "k", 2)]);
    upload(4, "reverted.zip", &[("main.txt", "ok", 2)]);
    upload(4, "experiment.zip", &[("main.txt", "no", 9)]);
    scratch.shell("touch -d yesterday class/*_4_*/experiment.zip");
    insta::assert_snapshot!(outcome(&scratch));
}

#[test]
fn canvas_files_are_renamed_only_on_evidence_and_none_is_dropped() {
    let files: [(&str, &[u8]); 9] = [
        ("a_412_90001_Makefile", b"part-1.c lexer.o"),
        ("a_412_90002_part-1.c", b"1"),
        ("a_412_90003_lexer-2.c", b"2"),
        ("b_413_90004_step-1.c", b"1"),
        ("b_413_90005_step-2.c", b"2"),
        ("b_413_90006_step.c", b"3"),
        ("c_414_90007_20260001_main.py", b"import util"),
        ("c_414_90008_util-1.py", b"4"),
        ("lab_2026_415_90009_a.c", b"5"),
    ];
    insta::assert_snapshot!(download("", &files));
}

#[test]
fn brightspace() {
    let files: [(&str, &[u8]); 7] = [
        ("index.html", b""),
        ("101-9 - Sample A - Mar 9, 2026 905 PM/main.c", b"old"),
        ("101-9 - Sample A - Mar 10, 2026 1205 AM/main.c", b"new"),
        ("102-9 - Sample - B - Mar 2, 2026 100 PM - a - b.c", b"1"),
        ("102-9 - Sample - B - Mar 2, 2026 100 PM - lib.c", b"2"),
        ("103-9 - Sample C - Feb 27, 2026 100 PM - main.c", b"3"),
        ("103-9 - Sample C - Mar 1, 2026 100 PM - report.pdf", b"4"),
    ];
    insta::assert_snapshot!(download("", &files));
}

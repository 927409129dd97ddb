//! The Gradescope zip, unpacked into the layout that Gradescope documents.

use std::fs::File;
use std::os::unix::fs::MetadataExt;
use std::process::{Command, Stdio};

use crate::assert_has;
use crate::class::{SUITE, doubling};
use crate::scratch::{Scratch, eventually, is_running, odd_seconds};
use crate::support;

pub const RESULTS: &str = "autograder/results/results.json";

/// Packs the suite, and sets it up with one submission.
pub fn install(scratch: &Scratch, flags: &str, script: &str) {
    // A test build of passlab is large, so this stands in for it until the zip is unpacked.
    scratch.write("stand-in", b"\x7FELF");
    scratch.ok(&format!("gradescope suite --out autograder.zip --binary stand-in {flags}"));
    let mut zip =
        zip::ZipArchive::new(File::open(scratch.path("autograder.zip")).unwrap()).unwrap();
    zip.extract(scratch.path("autograder/source")).unwrap();
    scratch.write_all(&[("autograder/submission/top/cc.sh", script)]);
    scratch.shell(
        "chmod 755 .; cd autograder; mkdir results; cp $PASSLAB source/passlab
         cp source/run_autograder .; source/setup.sh",
    );
}

pub fn autograder(scratch: &Scratch) -> Command {
    Command::new(scratch.path("autograder/run_autograder"))
}

#[test]
fn it_reports_each_open_case_and_only_the_score_of_a_hidden_group() {
    let scratch = doubling();
    install(&scratch, "", "read n; echo $((n * n)); echo \"<b>$n\" >&2");
    assert_eq!(support::run(&mut autograder(&scratch), "").code, Some(0));
    let mut results = scratch.json(RESULTS);
    assert_has!(results["extra_data"].take().to_string(), "landlock");
    results.sort_all_objects();
    insta::assert_snapshot!(format!("{results:#}"));
}

#[test]
fn goldens_and_results_are_out_of_reach_with_landlock_or_without() {
    let scratch = doubling();
    let more = "prepare = 'echo 2 > {prepared}/two'\n";
    scratch.write("suite/suite.toml", format!("{more}{}", SUITE.replace("{file}", "{passlab}")));
    let script = r#"cd @ROOT@/autograder
        cat source/suite/open/0.in results/results.json; ls source results
        echo 1 > results/results.json && echo forged; echo 1 > prepared/two && echo forged
        "$1" --version > /dev/null && read n && echo $((n * $(cat prepared/two)))
        cd -  > /dev/null; ls state; touch state || echo stuck"#;
    install(&scratch, "", script);
    let is_root = std::fs::metadata("/proc/self").unwrap().uid() == 0;
    for (landlock, isolation) in [("6", "landlock"), ("0", "another user")] {
        let ran = support::run(autograder(&scratch).env("PASSLAB_LANDLOCK", landlock), "");
        let results = scratch.json(RESULTS);
        if landlock == "0" && !is_root {
            assert_has!(ran.stderr, "nor run it as another user");
            assert!(results.get("score").is_none());
        } else {
            assert_eq!(results["score"], 15.0, "{results:#}\n{ran:?}");
            assert_has!(results["extra_data"].to_string(), isolation);
        }
    }
}

#[test]
fn it_keeps_to_its_budget_and_writes_results_as_it_goes() {
    let (scratch, seconds) = (doubling(), odd_seconds(40));
    install(&scratch, "--budget 3s", &format!("read n; [ $n = 2 ] && sleep {seconds}; echo 0"));
    let mut running = autograder(&scratch).stdout(Stdio::null()).spawn().unwrap();
    eventually(|| is_running(&seconds));
    assert_eq!(scratch.json(RESULTS)["score"], 3.33);
    assert!(running.wait().unwrap().success());
    let results = scratch.json(RESULTS);
    assert_eq!(results["score"], 3.33);
    assert_has!(results["tests"][1]["output"].to_string(), "time-limit: the time for the whole");
    assert_has!(results["tests"][2]["output"].to_string(), "it was not run");
}

#[test]
fn a_failed_build_is_a_zero_and_a_missing_compiler_is_not() {
    let scratch = doubling();
    install(&scratch, "", "if then");
    assert_eq!(support::run(&mut autograder(&scratch), "").code, Some(0));
    assert_eq!(scratch.json(RESULTS)["score"], 0.0);
    assert_has!(scratch.json(RESULTS)["output"].to_string(), "the build failed");

    scratch.write("autograder/source/suite/suite.toml", SUITE.replace("sh -n", "no-such-cc"));
    assert_eq!(support::run(&mut autograder(&scratch), "").code, Some(2));
    assert!(scratch.json(RESULTS).get("score").is_none());
}

#[test]
fn the_packages_of_the_suites_programs_are_named() {
    let scratch = doubling();
    scratch.write("stand-in", b"\x7FELF");
    scratch.write("suite/suite.toml", SUITE.replace("sh -n cc.sh", "jjtree S.jjt && javac *.java"));
    let told = scratch.ok("gradescope suite --out a.zip --binary stand-in --install flex");
    assert_has!(told, "installs default-jdk-headless, flex, javacc");
    assert_has!(
        scratch.refused("gradescope suite --out a.zip --binary suite/suite.toml"),
        "not a Linux program"
    );
}

#[test]
fn what_cannot_work_there_is_refused_or_warned_of() {
    let elf = |machine: u8, more: &str| {
        [b"\x7FELF", &[0; 14][..], &[machine, 0, 0], more.as_bytes()].concat()
    };
    let manifest = "[dependencies]\nown = { path = 'own' }\nfar = { path = '../far' }";
    for (settings, binary, flags, code, complaint) in [
        ("", elf(183, ""), "", 2, "another processor"),
        ("", elf(62, "GLIBC_2.39\0GLIBC_2.4\0"), "", 0, "needs glibc 2.39"),
        ("", elf(62, ""), "--budget 2h", 2, "after 40 minutes at most"),
        ("", elf(62, ""), "--budget 20m", 0, "set its timeout above 20m"),
        ("limits.memory = '2GiB'", elf(62, ""), "", 0, "768 MB in all"),
        (
            "readable = ['../class']",
            elf(62, ""),
            "",
            2,
            "`readable` names ../class, which Gradescope cannot reach",
        ),
        (
            "build = 'cargo build'",
            elf(62, ""),
            "",
            2,
            "Cargo.toml depends on the local path ../far",
        ),
        ("limits.memory = '512MiB'", elf(62, "GLIBC_2.35\0"), "", 0, ""),
    ] {
        let scratch = Scratch::one_case(&format!("command = 'cat'\n{settings}"));
        scratch.write("stand-in", binary);
        scratch.write("suite/Cargo.toml", if settings.contains("cargo") { manifest } else { "" });
        let ran =
            scratch.passlab(&format!("gradescope suite --out a.zip --binary stand-in {flags}"));
        assert_eq!(
            (ran.code, scratch.path("a.zip").exists()),
            (Some(code), code == 0),
            "{complaint}"
        );
        assert_has!(ran.stderr, complaint);
        assert_eq!(ran.stderr.is_empty(), complaint.is_empty());
    }
}

/// Scripts stand in for `rustc` and `curl`, so nothing is fetched.
#[test]
fn rust_is_installed_only_if_the_images_is_too_old() {
    let scratch = Scratch::one_case("command = 'cat'\nrequires = ['rustc']");
    scratch.write_all(&[
        ("stand-in", "\x7FELF"),
        ("bin/curl", "#!/bin/sh\necho 'echo installing $*'"),
        ("bin/cc", ""),
    ]);
    scratch.ok("gradescope suite --out a.zip --binary stand-in");
    zip::ZipArchive::new(File::open(scratch.path("a.zip")).unwrap())
        .unwrap()
        .extract(scratch.path("source"))
        .unwrap();
    scratch.write("source/passlab", "#!/bin/sh");
    for (version, installs) in [("1.75.0", true), ("1.100.0", false)] {
        scratch.write("bin/rustc", format!("#!/bin/sh\necho rustc {version}"));
        let told = scratch.shell("chmod +x bin/*; PATH=$PWD/bin:$PATH bash source/setup.sh");
        assert_eq!(told.contains("installing -y"), installs, "{version}");
    }
}

#[test]
fn another_user_can_open_the_standard_streams_by_name() {
    let scratch = doubling();
    install(&scratch, "", "echo $(($(cat /dev/stdin) * 2)) > /dev/stdout");
    support::run(autograder(&scratch).env("PASSLAB_LANDLOCK", "0"), "");
    let is_root = std::fs::metadata("/proc/self").unwrap().uid() == 0;
    assert_eq!(scratch.json(RESULTS)["score"].as_f64(), is_root.then_some(15.0));
}

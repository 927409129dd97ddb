//! Submissions that misbehave, and the verdict that each must get.

use crate::assert_has;
use crate::scratch::{Scratch, is_running, odd_seconds};

/// One student, whose `run.sh` is `script`, and one case that expects no output.
fn class(settings: &str, script: &str) -> Scratch {
    let suite = format!("command = 'sh run.sh {{file}}'\n{settings}");
    let files = [("suite/suite.toml", &*suite), ("suite/a.x", ""), ("suite/a.out", "")];
    let scratch = Scratch::with(&files);
    scratch.write_all(&[("class/sample/run.sh", script)]);
    scratch
}

#[track_caller]
fn graded(scratch: &Scratch) -> String {
    scratch.grade();
    scratch.verdicts("sample").join(" ")
}

/// The verdict of `grade`, which `test` must give too.
#[track_caller]
fn agreed(scratch: &Scratch) -> String {
    let verdict = graded(scratch);
    let at_home = scratch.shell("cd class/sample; $PASSLAB test ../../suite --verbose; true");
    assert!(at_home.starts_with(&format!("{verdict} a\n")), "{verdict}, but at home:\n{at_home}");
    verdict
}

#[test]
fn printing_for_ever_on_either_stream_is_an_output_limit() {
    for script in ["yes", "yes >&2", "yes & yes >&2", "trap '' PIPE; cat /dev/zero"] {
        assert_eq!(agreed(&class("", script)), "output-limit", "{script}");
    }
    let blanks = |count| class("limits.output = '1KiB'", &format!("yes '' | head -n {count}"));
    assert_eq!(agreed(&blanks(1024)), "passed");
    assert_eq!(agreed(&blanks(1025)), "output-limit");
}

#[test]
fn the_graders_memory_stays_flat_under_a_flood() {
    let scratch = class("", "yes & yes >&2");
    for number in 0..40 {
        scratch
            .write_all(&[(&format!("suite/{number}.x"), ""), (&format!("suite/{number}.out"), "")]);
    }
    let peak =
        crate::support::peak_memory(&mut scratch.command("grade suite class --out out -j 2"), 0);
    assert_eq!(scratch.verdicts("sample"), ["output-limit"; 41]);
    assert!(peak < 150 << 20, "it took {peak} bytes for 40 outputs of 16 MiB");
    assert!(scratch.read("out/results.json").len() < 50_000);
}

#[test]
fn sleeping_or_spinning_is_a_time_limit_though_no_output_was_expected() {
    let spin = "while :; do :; done";
    let scripts = [
        "sleep 30",
        "exec >&- 2>&-; kill -STOP $$",
        spin,
        "trap '' XCPU TERM; while :; do /bin/true; done",
        &format!("(setsid sh -c '{spin}' &); sleep 30"),
    ];
    std::thread::scope(|scope| {
        for script in scripts {
            scope.spawn(move || {
                assert_eq!(
                    agreed(&class("limits.time = '100ms'", script)),
                    "time-limit",
                    "{script}"
                )
            });
        }
    });
}

#[test]
fn waiting_for_a_core_costs_no_time() {
    // Each spins until it has had 0.2 s of a core, and on one core all 12 need 2.4 s.
    let script = "while read -r stat < /proc/$$/stat; set -- $stat; [ $((${14} + ${15})) -lt 20 ]; do :; done";
    let scratch = class("limits.time = '250ms'", script);
    for number in 0..11 {
        scratch.write(&format!("class/{number}/run.sh"), script);
    }
    scratch.shell(
        "core=$(sed -n 's/^Cpus_allowed_list:[^0-9]*\\([0-9]*\\).*/\\1/p' /proc/self/status)
                   taskset -c $core $PASSLAB grade suite class --out out -j 12",
    );
    assert!(
        scratch.grades().iter().all(|row| row.contains(",1,1,graded")),
        "{:?}",
        scratch.grades()
    );
}

#[test]
fn a_signal_is_a_crash_even_where_a_rejection_was_expected() {
    for (signal, code) in [("SEGV", "139"), ("ABRT", "1"), ("KILL", "9")] {
        let scratch = class("", &format!("kill -{signal} $$"));
        scratch.write("suite/a.fail", code);
        assert_eq!(agreed(&scratch), "crashed");
    }
}

#[test]
fn line_ends_and_blanks_are_forgiven_but_under_exact() {
    for (compare, verdict) in [("text", "passed"), ("exact", "wrong-output")] {
        let scratch = class(&format!("compare = '{compare}'"), r"printf '1 \r\n'");
        scratch.write("suite/a.out", "1\n");
        assert_eq!(agreed(&scratch), verdict);
        assert_eq!(scratch.read("out/feedback/sample.html").contains("1·␍"), compare == "exact");
    }
}

#[test]
fn any_bytes_are_wrong_output_and_leave_the_reports_valid() {
    let scratch = class("", r"printf '\377\000\033[31m</pre><script>' | tee /dev/stderr");
    assert_eq!(agreed(&scratch), "wrong-output");
    for file in ["results.json", "index.html", "feedback/sample.html", "evidence/sample.html"] {
        let text = scratch.read(&format!("out/{file}"));
        assert!(!text.contains(|it: char| it.is_control() && it != '\n'), "{file}");
        assert!(file.ends_with("json") || !text.contains("</pre><script"), "{file}");
    }
    assert_has!(scratch.read("out/feedback/sample.html"), r"\xFF␀␛[31m&lt;");
}

#[test]
fn a_child_that_holds_the_pipe_is_ended_at_no_cost() {
    let ways = [
        "sleep N &",
        "setsid sleep N &",
        "(setsid sh -c 'trap \"\" TERM HUP; sleep N & sleep N' &)",
    ];
    for (way, which) in ways.iter().zip(10..) {
        let seconds = odd_seconds(which);
        let leave = way.replace('N', &seconds);
        let scratch =
            class(&format!("build = '''{leave}\ntrue'''"), &format!("{leave}\nsleep 0.05"));
        assert_eq!(agreed(&scratch), "passed");
        assert!(!is_running(&seconds), "{way}");
    }
}

#[test]
fn too_many_processes_are_a_limit_and_others_are_unaffected() {
    for (which, ending) in [(20, "wait"), (21, "true")] {
        let seconds = odd_seconds(which);
        let scratch =
            class("", &format!("for _ in $(seq 500); do setsid sleep {seconds} & done; {ending}"));
        scratch.write(
            "class/busy/run.sh",
            "for _ in $(seq 300); do /bin/true; done; sleep 0.1 & wait",
        );
        assert_eq!(graded(&scratch), "process-limit");
        assert_eq!(scratch.verdicts("busy"), ["passed"]);
        assert!(!is_running(&seconds));
    }
}

#[test]
fn filling_the_disk_is_a_limit_however_it_is_done() {
    let scripts = [
        "head -c 5000000 /dev/zero > big",
        "exec head -c 5000000 /dev/zero > $TMPDIR/big",
        "for n in $(seq 20); do head -c 100000 /dev/zero > $HOME/$n; done",
        "seq 3000 | xargs touch",
        "mkdir d; head -c 900000 /dev/zero | tee d/1 > d/2; chmod 0 d",
        "exec 3>a 4>b; rm a b; head -c 900000 /dev/zero >&3; head -c 900000 /dev/zero >&4; sleep 5",
    ];
    for script in scripts {
        let scratch = class("limits.disk = '1MiB'", script);
        scratch.write("class/modest/run.sh", "head -c 900000 /dev/zero > small");
        scratch.write("class/modest/large-already", vec![0; 2 << 20]);
        assert_eq!(graded(&scratch), "disk-limit", "{script}");
        assert_eq!(scratch.verdicts("modest"), ["passed"]);
    }
}

#[test]
fn memory_is_that_of_all_its_processes() {
    let hold = |megabytes| {
        format!("(head -c {megabytes}000000 /dev/zero; sleep 1) | tail -n 1 >/dev/null")
    };
    let limited = |script: &str| graded(&class("limits.memory = '48MiB'", script));
    assert_eq!(limited(&hold(200)), "memory-limit");
    assert_eq!(limited(&format!("for _ in 1 2 3 4; do {} & done; wait", hold(20))), "memory-limit");
    assert_eq!(limited(&hold(20)), "passed");
}

#[test]
fn a_large_input_is_not_charged_to_the_submissions_memory() {
    let scratch = class("limits.memory = '16MiB'", "wc -c > /dev/null");
    scratch.write("suite/a.in", vec![b'x'; 32 << 20]);
    assert_eq!(graded(&scratch), "passed");
}

#[test]
fn input_may_be_left_unread_or_read_late() {
    for script in
        ["true", "exec <&-; sleep 0.05", "head -c 10 >/dev/null", "yes '' | head -n 200000; cat"]
    {
        let scratch = class("", script);
        scratch.write("suite/a.in", vec![b'\n'; 1 << 20]);
        assert_eq!(agreed(&scratch), "passed", "{script}");
    }
}

#[test]
fn nothing_that_a_case_does_to_its_folders_reaches_the_next() {
    let script = r#"
        ls -A . lib "$HOME" "$(dirname "$1")" | grep -v : | grep -c .
        cat count lib/kept; ls -l count | cut -c1-10; readlink link
        touch new "$HOME/new" "$(dirname "$1")/new"
        cp -p count "$HOME/old"; echo 9 > count; touch -r "$HOME/old" count; chmod 400 count
        rm -r lib link; mkdir -p link/locked/in; ln -s / lib; chmod 0 link/locked"#;
    let scratch = class("build = 'echo 0 > count; chmod 644 count; ln -s count link'", script);
    scratch.write("class/sample/lib/kept", "kept\n");
    for name in ["a", "b", "sub/c", "sub/d"] {
        let golden = "6\n0\nkept\n-rw-r--r--\ncount\n";
        scratch
            .write_all(&[(&format!("suite/{name}.x"), ""), (&format!("suite/{name}.out"), golden)]);
    }
    for flags in ["-j 1", "-j 3 --fresh", "-j 1 --no-sandbox"] {
        scratch.ok(&format!("grade suite class --out out {flags}"));
        assert_eq!(scratch.verdicts("sample"), ["passed"; 4], "{:#}", scratch.student("sample"));
    }
}

#[test]
fn wrecking_its_own_folder_earns_no_grader_error_and_leaves_nothing_behind() {
    let deep =
        "for _ in $(seq 300); do mkdir aaaaaaaaaaaaaaaaaaaa && cd -P aaaaaaaaaaaaaaaaaaaa; done";
    for (build, script, verdict) in [
        ("cd ..; rm -r work scratch; ln -s / work; touch case", "", "wrong-exit"),
        ("mkfifo pipe; mkdir d; touch d/f; chmod 0 d/f d .", "", "passed"),
        ("true", "cd ..; rm -rf ./*", "passed"),
        ("true", deep, "disk-limit"),
    ] {
        let scratch = class(&format!("build = '{build}'"), script);
        scratch.write_all(&[("suite/b.x", ""), ("suite/b.out", "")]);
        scratch.shell(
            "mkdir tmp; TMPDIR=$PWD/tmp $PASSLAB grade suite class --out out -j 1; rmdir tmp",
        );
        assert_eq!(scratch.verdicts("sample"), [verdict; 2], "{build} {script}");
    }
}

#[test]
fn a_compiler_that_is_not_installed_is_the_graders_error() {
    let suites = [
        "command = 'no-such-cc {file}'",
        "command = '/no/such/cc {file}'",
        "command = \"sh -c 'env A=1 no-such-cc'\"",
        "command = 'true'\nbuild = 'true && no-such-cc *.c'",
        "command = 'true'\nrequires = ['no-such-cc']",
    ];
    for suite in suites {
        let scratch = class("", "");
        scratch.write("suite/suite.toml", suite);
        assert_has!(scratch.refused("grade suite class --out out"), "is not installed");
        assert_eq!(scratch.grades(), ["sample,sample,,1,grader-error,,"], "{suite}");
        assert_eq!(scratch.passlab("test suite").code, Some(2));
    }
}

#[test]
fn the_cases_after_a_graders_error_get_their_own_verdicts() {
    let scratch = class("build = 'true || no-such-cc'", "[ -s $1 ] || no-such-cc");
    scratch.write_all(&[("suite/b.x", "fine"), ("suite/b.out", "")]);
    scratch.refused("grade suite class --out out -j 1");
    assert_eq!(scratch.verdicts("sample"), ["grader-error", "passed"]);
}

#[test]
fn once_the_compiler_is_installed_the_same_command_grades() {
    let scratch = class("build = 'sh build.sh'", "");
    scratch.write("class/sample/build.sh", "ghc Main.hs");
    scratch.write("suite/suite.toml", scratch.read("suite/suite.toml") + "\nreadable = ['../bin']");
    let grade = "PATH=$PWD/bin $PASSLAB grade suite class --out out; echo $?";
    scratch.shell("mkdir bin; ln -s /bin/sh bin/sh");
    assert!(scratch.shell(grade).ends_with("\n2\n"));
    scratch.shell("echo '#!/bin/sh' > bin/ghc; chmod +x bin/ghc");
    assert!(scratch.shell(grade).ends_with("\n0\n"));
    assert_eq!(scratch.verdicts("sample"), ["passed"]);
}

#[test]
fn what_the_student_left_out_is_the_students_fault() {
    for suite in [
        "command = './main'",
        "command = 'true'\nbuild = './build.sh'",
        "command = 'true'\nbuild = 'sh run.sh'",
        "command = 'true'\nbuild = 'cat -e main.c'",
        "command = 'true'\nbuild = 'sleep 30'\nlimits.build-time = '10ms'",
    ] {
        let scratch = class("", "gccc main.c");
        scratch.write("suite/suite.toml", suite);
        assert_eq!(graded(&scratch), "build-failed", "{suite}");
    }
}

//! `passlab hunt`.

use passlab::prelude::*;

use crate::scratch::Scratch;

/// The program that a hunt of some command ends with, and all that it says.
fn hunt(scratch: &Scratch, command: &str, stage: &str) -> (String, String) {
    let line = format!("hunt --with '{command}' --stage {stage} --count 300 --out found.simple");
    let report = scratch.expect(1, &line);
    let program = scratch.read("found.simple");
    assert!(Simple.tokenize(&program).tokens().len() <= 25, "{report}");
    (program.split_whitespace().collect::<Vec<_>>().join(" "), report)
}

fn finds_each_mistake_of(part: &str, stage: &str) {
    let scratch = Scratch::new();
    let catalogue = scratch.expect(0, "mistake");
    let rows = catalogue.lines().skip_while(|line| *line != format!("{part}:")).skip(1);
    let rows = Vec::from_iter(rows.map_while(|row| row.strip_prefix("  ")?.split_once(' ')));
    assert!(rows.len() > 5);
    for (name, description) in rows {
        let (_, report) = hunt(&scratch, &format!("{{passlab}} mistake {name}"), stage);
        assert!(report.contains(&format!("in which {}\n", description.trim())), "{name}: {report}");
    }
}

#[test]
fn it_finds_and_names_each_mistake_of_the_parser() {
    finds_each_mistake_of("parser", "dump");
}

#[test]
fn it_finds_and_names_each_mistake_of_the_dump() {
    finds_each_mistake_of("dump", "dump");
}

#[test]
fn it_finds_and_names_each_mistake_of_identification() {
    finds_each_mistake_of("identification", "symbols.classic");
}

#[test]
fn it_finds_and_names_each_mistake_of_the_typechecker() {
    finds_each_mistake_of("typechecker", "typecheck.classic");
}

#[test]
fn it_finds_and_names_each_mistake_of_the_interpreter() {
    finds_each_mistake_of("interpreter", "run");
}

/// Hunts a compiler that is a shell script, in which `$1` is passlab and `$2` the program.
fn hunt_script(script: &str) -> (String, String) {
    hunt(Scratch::new().write("compiler.sh", script), "sh compiler.sh {passlab} {file}", "run")
}

#[test]
fn it_finds_faults_that_are_in_no_catalogue_and_gives_them_no_hint() {
    for (edit, smallest) in [
        ("s/[*]/+/g", "int a; a = 0 * 1; write a;"),
        ("s/<=/==/g", "boolean a; a = 0 <= 1; write a;"),
        ("s/Sum/sum/g", "int sum; int Sum; Sum = 1; write sum;"),
        ("s|/[*][*]/|/*|", "/**/"),
    ] {
        let script =
            format!("sed '{edit}' \"$2\" > \"$2.simple\"; exec \"$1\" --run \"$2.simple\"");
        let (program, report) = hunt_script(&script);
        assert_eq!(program.len(), smallest.len(), "{edit}: {report}");
        assert!(!report.contains("hint:"), "{edit}: {report}");
    }
}

#[test]
fn it_names_two_mistakes_together() {
    let (_, report) = hunt_script(
        "sed 's/<=/</g; s/>=/>/g' \"$2\" > \"$2.simple\"; exec \"$1\" --run \"$2.simple\"",
    );
    assert!(report.contains("`<=` acts as `<`") && report.contains("`>=` acts as `>`"), "{report}");
}

#[test]
fn a_crash_is_a_difference() {
    let (program, report) = hunt_script("grep -q else \"$2\" && kill -SEGV $$; exec \"$1\" \"$2\"");
    assert_eq!(program, "if (true) { skip; } else { skip; }");
    assert!(report.contains("crashed: it was ended by signal 11"), "{report}");
}

#[test]
fn a_hang_is_a_difference() {
    let (program, report) = hunt_script("grep -q while \"$2\" && sleep 600; exec \"$1\" \"$2\"");
    assert_eq!(program, "while (false) { skip; }");
    assert!(report.contains("time-limit: it had not ended after"), "{report}");
}

#[test]
fn one_slow_run_is_no_difference() {
    let scratch = Scratch::new();
    let script = "grep -q pivot \"$2\" && mkdir slept 2>&- && sleep 600; exec \"$1\" \"$2\"";
    scratch.write("compiler.sh", script);
    scratch.expect(0, "hunt --with 'sh compiler.sh {passlab} {file}' --count 4 --time-limit 20s");
    assert!(scratch.0.path().join("slept").exists());
}

#[test]
fn the_report_shows_the_program_its_input_and_both_outputs_and_saves_a_case() {
    let scratch = Scratch::new();
    scratch.write("found.fail", "3\n");
    insta::assert_snapshot!(hunt(&scratch, "{passlab} mistake read-drops-sign", "run").1);
    assert_eq!(scratch.expect(0, "test"), "1 passed, 0 failed\n");
    scratch.expect(1, "test --with '{passlab} mistake read-drops-sign'");
}

#[test]
fn a_right_compiler_is_cleared_at_each_stage() {
    for stage in ["run", "dump", "symbols.types.classic", "typecheck.run"] {
        let report = Scratch::new()
            .expect(0, &format!("hunt --with {{passlab}} --stage {stage} --count 50"));
        assert_eq!(
            report,
            format!("no difference: 50 programs agreed at the stage {stage}, with seed 1\n")
        );
    }
}

#[test]
fn a_compiler_that_prints_the_classic_lines_is_told_of_their_stage() {
    let (_, report) = hunt(&Scratch::new(), "{passlab} --classic", "typecheck");
    assert!(report.contains("try --stage typecheck.classic"), "{report}");
}

#[test]
fn a_command_that_cannot_start_is_wrong_usage() {
    let ran = Scratch::new().passlab("hunt --with ./missing");
    assert_eq!((ran.code, &*ran.stdout), (Some(2), ""));
    assert!(ran.stderr.contains("cannot start ./missing"), "{}", ran.stderr);
}

#[test]
fn the_largest_values_work_and_larger_ones_are_refused() {
    let (scratch, hunt) = (Scratch::new(), "hunt --with {passlab}");
    scratch.expect(0, &format!("{hunt} --count 3 -j 1024 --time-limit 10000h --budget 10000h"));
    scratch.expect(0, &format!("{hunt} --count 1000000000 --budget 1ms --seed {}", u64::MAX));
    for (options, limit) in [
        ("--count 0", "limit of 1000000000"),
        ("--jobs 1025", "limit of 1024"),
        ("--time-limit 10001h", "limit of 10000h"),
    ] {
        let ran = scratch.passlab(&format!("{hunt} {options}"));
        assert!(ran.code == Some(2) && ran.stderr.contains(limit), "{options}: {}", ran.stderr);
    }
}

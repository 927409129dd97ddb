//! A recording says what `--trace` says, and its variables hold what the program then reads.

use std::fs;

use serde_json::Value as Json;

use crate::explore;
use crate::replay::{Step, steps};
use crate::support::{files_below, passlab, repository, run};

const STEPS: [&str; 2] = ["--max-steps", "1500"];

/// The end of a line of `--trace`: the top of the stack, and the stores.
fn line_end(step: &Step, stores: &[String]) -> String {
    let hidden = step.stack.len().saturating_sub(12);
    let more = (hidden > 0).then(|| format!("… {hidden} more"));
    let stack: Vec<String> = more.into_iter().chain(step.stack[hidden..].iter().cloned()).collect();
    stores.iter().fold(format!(" [{}]", stack.join(", ")), |line, store| line + "  " + store)
}

/// The name in a node, if the node is an `Id`.
fn name_in(recording: &Json, node: usize) -> Option<&str> {
    let field = |index: usize| recording["nodes"][8 * node + index].as_u64().unwrap() as usize;
    (recording["kinds"][field(0)][0] == "Id")
        .then(|| recording["texts"][field(1)].as_str().unwrap())
}

#[test]
fn every_program_is_recorded_as_it_is_traced() {
    let (mut lines_checked, mut reads_checked) = (0, 0);
    let mut files = files_below(&repository("testsuite/programs"));
    files.extend(files_below(&repository("docs/examples/explorer")));
    for path in files {
        let extension = path.extension().unwrap_or_default().to_str().unwrap();
        if !passlab::languages::ALL.iter().any(|it| it.extension() == extension) {
            continue;
        }
        let (name, input) =
            (path.display(), fs::read(path.with_extension("in")).unwrap_or_default());
        let flags = [&STEPS[..], &["--input", "input", "--keep-going"]].concat();
        let program = fs::read(&path).unwrap();
        let recording = explore(&format!("a.{extension}"), program, &input, &flags).recording();
        let flags = [&STEPS[..], &["--trace", "--message-format", "json"]].concat();
        let traced = run(passlab(&repository(""), flags).arg(&path), input);
        assert_eq!(recording["streams"]["output"], traced.stdout, "{name}");
        let mut lines = traced.stderr.lines().filter(|line| !line.starts_with('{'));

        let has_run = recording["tracks"]["interpret"].is_array();
        let steps = if has_run { steps(&recording) } else { Vec::new() };
        let mut stores = Vec::new();
        for step in steps.iter().skip(1) {
            stores.extend(step.stores.iter().cloned());
            if !step.traced {
                continue;
            }
            let (line, end) = (lines.next().unwrap(), line_end(step, &std::mem::take(&mut stores)));
            assert!(line.ends_with(&end), "{name}: the trace has\n{line}\nand the page\n{end}");
            lines_checked += 1;

            let Some(read) = name_in(&recording, step.node.unwrap()) else { continue };
            // A built-in is no variable, and in Expr a name that means nothing gives 0.
            if step.in_sight.iter().any(|it| it.starts_with(&format!("{read} = "))) {
                // A field may have the same name as a local that is declared later.
                let [variable, field] =
                    [" =", ":"].map(|sign| format!("{read}{sign} {}", step.stack.last().unwrap()));
                let has_it = |it: &String| {
                    *it == variable || (it.starts_with("this = ") && it.contains(&field))
                };
                assert!(step.in_sight.iter().any(has_it), "{name}: {line}\n{step:?}");
                reads_checked += 1;
            }
        }
        assert_eq!(lines.next(), None, "{name}");
    }
    assert!(lines_checked > 5000 && reads_checked > 1000, "{lines_checked}, {reads_checked}");
}

/// The variables in sight at the last step at which `name` is among them.
fn last_sight_of(name: &str, file: &str, program: &str) -> Vec<String> {
    let has_it = |step: &Step| step.in_sight.iter().any(|it| it.starts_with(&format!("{name} = ")));
    let steps = steps(&explore(file, program, "", &[]).recording());
    let mut variables = steps.into_iter().rfind(has_it).unwrap().in_sight;
    variables.sort();
    variables
}

#[test]
fn a_list_changes_under_every_name_and_in_every_list_that_holds_it() {
    let program = "a = [1]; b = a; c = [a]; d = [c]; e = [1]; b[0] = 2; f = b + 3; f = a - 2;";
    assert_eq!(
        last_sight_of("a", "a.tl", program),
        ["a = [3.0]", "b = [3.0]", "c = [[3.0]]", "d = [[[…]]]", "e = [1.0]", "f = [3.0]"]
    );
    let filled = "a = []; b = [[a]]; a = a + 1;";
    assert_eq!(last_sight_of("a", "a.tl", filled), ["a = [1.0]", "b = [[[…]]]"]);
    let circular = "a = [1]; a[0] = a;";
    assert_eq!(last_sight_of("a", "a.tl", circular), ["a = [[[…]]]"]);
}

#[test]
fn a_closure_changes_the_variables_of_the_call_that_made_it() {
    let program = "var make = function(n) { return function() { n = n + 1 } }
                   var a = make(10)\n var b = make(20)\n b()\n a()\n b()\n a()";
    let variables = last_sight_of("n", "a.calc", program);
    assert_eq!(variables, ["a = <function>", "b = <function>", "make = <function>", "n = 12"]);
}

#[test]
fn an_error_is_shown_where_it_arose_with_its_variables() {
    let program = "def f(n) if true do inner = 7; return [1][n]; end end println(1); f(5);";
    let recording = explore("a.tl", program, "", &[]).recording();
    let mut last = steps(&recording).pop().unwrap();
    last.in_sight.sort();
    assert!(last.halts);
    assert_eq!(last.in_sight, ["inner = 7.0", "n = 5.0"]);
    assert_eq!(last.stack, ["[1.0]", "5.0"]);
    assert_eq!(last.written, "1.0\n".len());
    assert_eq!(recording["problems"][0]["code"], "E0306");
}

#[test]
fn a_program_gives_the_same_page_every_time() {
    let program = "a = [1]; b = [a]; c = [a]; d = [a, b]; a[0] = 2;";
    assert!(
        explore("a.tl", program, "", &[]).page.unwrap()
            == explore("a.tl", program, "", &[]).page.unwrap()
    );
}

//! A student's own passes are recorded, however they behave.

use std::io;

use serde_json::{Value as Json, json};

use super::{Page, explore};
use crate::prelude::*;
use crate::runtime::Console;

/// The page of `write n;` and its recording, with a student's pass in the pipeline.
fn explore_with(pass: impl Pass + 'static) -> (Page, Json) {
    let source = Source::new("one.simple", "int n; write n;");
    let console = Console::new(io::empty(), io::sink(), io::sink());
    let options = Options { max_steps: Some(50), ..Options::default() };
    let mut cx = Context::new(&Simple, &source, &console, &options);
    let Ok(page) = explore(&Pipeline::standard().with(pass), &mut cx, "", &[]) else {
        panic!("there is no page")
    };
    let (_, rest) = page.html.split_once(r#"type="application/json">"#).unwrap();
    let recording = serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap();
    (page, recording)
}

/// Calls a function at each node, on the way back up.
struct Each<F>(F);

impl<F: FnMut(Node<'_>)> Visitor for Each<F> {
    type Output = ();

    fn visit_node(&mut self, node: Node<'_>) {
        walk(self, node);
        self.0(node);
    }
}

#[test]
fn a_replaced_typechecker_shows_its_own_types() {
    let (page, recording) = explore_with(PassInfo::new("typecheck", "").run_with(|cx| {
        let mut types = TypeTable::new(cx.tree()?);
        cx.tree()?.root().accept(&mut Each(|node: Node<'_>| types.set(node, Type::Map)));
        cx.give(types)
    }));
    let map = recording["texts"].as_array().unwrap().iter().position(|it| it == "map").unwrap();
    let (step, enter, leave, typed) = (0, 1, 2, 8);
    #[rustfmt::skip]
    assert_eq!(recording["tracks"]["typecheck"], json!([
        step, 0, 0, 0,
        enter, 0, step, 0, 1, 0,
        enter, 1, typed, 1, map, step, 2, 2, 0, leave,
        enter, 2, typed, 2, map, step, 2, 3, 0, leave,
        typed, 0, map, step, 2, 1, 0, leave,
    ]));
    assert_eq!(page.cut, None);
}

#[test]
fn a_replaced_interpreter_shows_its_own_output() {
    let interpreter = PassInfo::new("interpret", "");
    let (_, recording) = explore_with(interpreter.run_with(|cx| Ok(writeln!(cx.output(), "é")?)));
    assert_eq!(recording["streams"]["output"], "é\n");
    let (step, output) = (0, 18);
    let track = recording["tracks"]["interpret"].as_array().unwrap();
    assert_eq!(json!(track[track.len() - 6..]), json!([output, 2, step, 1, 0, 0]));
}

#[test]
fn a_pass_that_panics_has_a_page_as_far_as_it_got() {
    let (page, recording) = explore_with(PassInfo::new("typecheck", "").run_with(|cx| {
        cx.tree()?.root().accept(&mut Each(|_: Node<'_>| todo!()));
        Ok(())
    }));
    assert_eq!(page.cut.unwrap(), "the pass `typecheck` panicked: not yet implemented");
    // The last step is a halt, at node 1.
    let track = recording["tracks"]["typecheck"].as_array().unwrap();
    assert_eq!(json!(track[track.len() - 4..]), json!([0, 3, 2, 0]));
    assert_eq!(recording["tracks"].get("interpret"), None);
}

#[test]
fn a_pass_that_never_ends_and_counts_no_steps_is_cut() {
    for (name, limit) in [("interpret", "limit of 50 steps"), ("identify", "limit of 12 MB")] {
        let (page, recording) = explore_with(PassInfo::new(name, "").run_with(|cx| {
            loop {
                cx.tree()?.root().accept(&mut Each(|_: Node<'_>| ()));
            }
        }));
        assert!(page.cut.as_ref().unwrap().contains(limit), "{:?}", page.cut);
        assert_eq!(recording["cut"]["pass"], name);
    }
}

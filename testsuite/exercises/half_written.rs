//! What a student is told about a pass in Rust that is not finished.

use passlab::diagnostic::MessageFormat;
use passlab::pipeline::{Outcome, Transcript};
use passlab::prelude::*;
use passlab::runtime::Format;

fn ran(pipeline: Pipeline, chosen: &[&str], format: Format) -> Transcript {
    let mut options = Options::default();
    (options.message_format, options.keep_going) = (MessageFormat::Short, true);
    options.format = format;
    let source = Source::new("a.simple", "int n; write n; write n; skip;");
    pipeline.capture(chosen, &Simple, source, "", options).unwrap()
}

fn replacing(name: &'static str, run: fn(&Context<'_>) -> Result<(), Halt>) -> Pipeline {
    Pipeline::standard().with(PassInfo::new(name, "A student's").run_with(run))
}

#[test]
fn each_missing_rule_is_reported_once_and_nothing_that_follows_from_it() {
    let pipeline = replacing("typecheck", |cx| {
        cx.tree()?.nodes().skip(2).for_each(|node| cx.report(cx.no_rule(node)));
        cx.report(Diagnostic::error("E1", "a type error that is no such thing"));
        cx.give(TypeTable::new(cx.tree()?))
    });
    let ran = ran(pipeline, &["types", "interpret"], Format::Text);
    assert_eq!((ran.outcome, &*ran.output), (Outcome::Refused, ""));
    assert_eq!(
        ran.messages,
        "a.simple:1:8: error[E0401]: the pass `typecheck` has no rule for WriteStatement yet\n\
         a.simple:1:26: error[E0401]: the pass `typecheck` has no rule for SkipStatement yet\n"
    );
}

fn misbind(cx: &Context<'_>) -> Result<(), Halt> {
    let mut table = SymbolTable::new(cx.tree()?);
    for node in cx.tree()?.nodes() {
        table.declare(node, "m", SymbolKind::Variable, Type::Int);
    }
    cx.give(table)
}

#[test]
fn a_faulty_pass_ends_neither_as_a_rejection_nor_as_a_run_time_error() {
    for (pipeline, expected) in [
        (replacing("identify", |_| Ok(())), "`identify` is faulty: it gave no symbol table"),
        (
            replacing("identify", |cx| cx.give(SymbolTable::new(cx.tree()?))),
            "the node `VarDeclaration n INT` is bound to no symbol",
        ),
        (
            replacing("interpret", |cx| Ok(cx.machine::<true>()?.pop().map(drop)?)),
            "popped an empty operand stack",
        ),
        (replacing("identify", misbind), "`VarDeclaration n INT` is bound to the symbol `m`"),
        (Pipeline::standard().withholding("dump, interpret"), "`interpret` is withheld"),
    ] {
        let ran = ran(pipeline, &["interpret"], Format::Text);
        assert!(ran.outcome == Outcome::Refused && ran.messages.contains(expected), "{ran:?}");
    }
}

#[test]
fn json_stands_in_for_neither_a_students_dump_nor_a_withheld_one() {
    let own = replacing("dump", |cx| Ok(writeln!(cx.output(), "mine")?));
    assert_eq!(ran(own, &["dump"], Format::Json).output, "mine\n");
    let withheld = ran(Pipeline::standard().withholding("dump"), &["dump"], Format::Json);
    assert_eq!((withheld.outcome, &*withheld.output), (Outcome::Refused, ""));
}

#[test]
#[cfg(debug_assertions)]
fn a_visitor_that_visits_its_own_node_is_told_so() {
    struct Endless;

    impl Visitor for Endless {
        type Output = ();

        fn visit_node(&mut self, node: Node<'_>) {
            node.accept(self);
        }
    }

    let tree = Simple.parse(&Source::new("a.simple", "skip;")).unwrap();
    let panic = std::panic::catch_unwind(|| tree.root().accept(&mut Endless)).unwrap_err();
    let message = panic.downcast_ref::<String>().unwrap();
    assert!(message.starts_with("the stack is used up at `CompilationUnit`"), "{message}");
}

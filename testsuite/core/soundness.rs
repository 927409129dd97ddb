//! Inferred types are sound: every value computed at a node is within that node's type, and a node
//! that is said to fail whenever it is reached never finishes.

use std::cell::RefCell;
use std::rc::Rc;

use passlab::observer::{Event, observe};
use passlab::prelude::*;

use crate::programs::{capture, suite, with_steps};

#[derive(Default)]
struct Watcher {
    types: Vec<(NodeId, Type)>,
    always_failing: Vec<Span>,
    height: usize,
    stored: Option<Type>,
    checked: usize,
    faults: Vec<String>,
}

impl Watcher {
    fn see(&mut self, event: Event<'_>) {
        match event {
            Event::Pass(_) => self.types.sort(),
            Event::Typed(node, ty) => self.types.push((node.id(), ty)),
            Event::CustomTyped(node, _) => self.types.push((node.id(), Type::Custom)),
            Event::Report(warning)
                if *warning.code() == Code::ALWAYS_FAILS
                    && !warning.message().contains("no value") =>
            {
                self.always_failing.extend(warning.span());
            }
            Event::Enter(_) => self.stored = None,
            Event::Store(_, value) => self.stored = Some(value.ty()),
            Event::Push(_) => self.height += 1,
            Event::Pop(_) => self.height -= 1,
            Event::Step(node, stack) => self.step(node, stack),
            _ => {}
        }
    }

    fn step(&mut self, node: Node<'_>, stack: &[Value]) {
        assert_eq!(stack.len(), self.height, "every push and pop is observed");
        // A call's focus is its callee's name, and a name may well be evaluated.
        if node.kind() != Kind::Id && self.always_failing.contains(&node.focus()) {
            self.faults.push(format!("{node:?} was said to fail, and finished"));
        }
        let (_, ty) = self.types[node.id().index()];
        // These have the type of their variable, and leave nothing on the stack.
        if matches!(node.kind(), Kind::VarBinding | Kind::Parameter) {
            let is_declared = matches!(ty, Type::Any | Type::Declaration);
            let stored = self.stored.take().filter(|&it| !is_declared && it != ty);
            self.faults
                .extend(stored.map(|it| format!("{node:?} has the type {ty}, and got {it}")));
            return;
        }
        if matches!(ty, Type::Statement | Type::Declaration) {
            return;
        }
        self.checked += 1;
        match stack.last() {
            Some(value) if ty == Type::Any || ty == value.ty() => {}
            Some(value) if ty == Type::Custom && matches!(value.ty(), Type::List | Type::Null) => {}
            value => self.faults.push(format!("{node:?} has the type {ty}, and gave {value:?}")),
        }
    }
}

/// Gives how many values were checked.
pub fn check(name: &str, text: &str, input: &str, steps: u64) -> usize {
    let watcher = Rc::new(RefCell::new(Watcher::default()));
    let shared = Rc::clone(&watcher);
    observe(
        move |event| shared.borrow_mut().see(event),
        || capture(&["typecheck", "interpret"], name, text, input, with_steps(steps)),
    );
    let watcher = watcher.take();
    assert_eq!(watcher.faults, [""; 0], "in {name}:\n{text}");
    watcher.checked
}

#[test]
fn on_every_program_of_the_suite() {
    let checked: usize =
        suite().iter().map(|it| check(&it.name, &it.text, &it.input, 300_000)).sum();
    assert!(checked > 100_000, "only {checked} values were checked");
}

#[test]
fn a_function_that_returns_on_both_branches_is_never_void() {
    for (otherwise, expected) in [("else do return 2; end", "number"), ("end", "any")] {
        let text = format!("def f(p) if p do return 1; {otherwise} end println(f(true));");
        let listing = capture(&["types"], "a.tl", &text, "", Options::default()).output;
        assert!(listing.contains(&format!(" Call : {expected}\n")), "{listing}");
    }
}

/// Soundness is easy if everything is `any`. Each row is a program, and the type of its last name.
#[test]
fn types_are_found_through_variables_operators_and_calls() {
    for (name, text, expected) in [
        ("a.tl", "x = 1; y = x * 2; println(y);", "number"),
        ("a.tl", "x = 'a' + 1; println(x);", "string"),
        ("a.tl", "x = true; println(x);", "bool"),
        ("a.tl", "x = -1; println(x);", "number"),
        ("a.tl", "x = [1]; i = 0; x[i] = 2;", "number"),
        ("a.tl", "x = [1] + 2; println(x);", "list"),
        ("a.tl", "x = [1][0]; println(x);", "any"),
        ("a.tl", "x = 1; x = 'a'; println(x);", "any"),
        (
            "a.tl",
            "def f(n) if n < 2 do return n; end return f(n - 1) + 1; end x = f(3); println(x);",
            "number",
        ),
        ("a.expr", "f(n) = n\nx = f(y)\nx", "int"),
        ("a.sfe", "fn f\n1\nend\ng = f\ng", "function"),
        ("a.sfe", "fn f: a\n a * 2\nend\nx = f(\"a\")\nx", "string"),
        ("a.sfe", "x = if true\n1\nend\nx", "any"),
        ("a.calc", "s = \"a\" t = s + 1 t", "string"),
        ("a.calc", "var s s", "int"),
        ("a.calc", "if (0) s = \"a\" s", "any"),
        ("a.calc", "function f(a) { var m = {k: a} return m } x = f(1) x", "map"),
        ("a.calc", "n = [1].size() n", "int"),
    ] {
        let listing = capture(&["types"], name, text, "", Options::default()).output;
        let last_name = listing.lines().rfind(|line| line.trim_start().starts_with("Id ")).unwrap();
        assert_eq!(last_name.rsplit(" : ").next(), Some(expected), "{text}\n{listing}");
    }
}

//! Changing one rule of a pass, and the mistakes that a student's pass can make.

use passlab::languages::{Calc, Expr, Stoffle, Tl};
use passlab::passes::{Dump, Identify, Interpret, Pretty, Typecheck};
use passlab::pipeline::{Outcome, Transcript};
use passlab::prelude::*;
use passlab::runtime::Console;

fn run(pipeline: &Pipeline, pass: &str, language: &dyn Language, text: &str) -> Transcript {
    pipeline.capture(&[pass], language, Source::new("a", text), "", Options::default()).unwrap()
}

#[test]
fn the_latest_rule_is_asked_first_and_can_inherit_the_earlier() {
    let scaling = |pipeline: Pipeline, change: fn(i32) -> i32| {
        pipeline.extending(Interpret, move |interpreter, node| {
            interpreter.inherit(node)?;
            if node.kind() != Kind::IntConst {
                return Ok(());
            }
            let value = interpreter.machine.pop()?.as_int().unwrap();
            interpreter.push(Value::int(change(value)))
        })
    };
    let pipeline = scaling(scaling(Pipeline::standard(), |n| n + 1), |n| n * 10);
    let ran = run(&pipeline, "interpret", &Simple, "int n; if (true) { n = (2); } write n;");
    assert_eq!(ran.output, "30\n");
}

#[test]
fn one_rule_of_each_pass_can_be_replaced() {
    let pipeline = Pipeline::standard()
        .extending(Identify, |identifier, node| match Write::of(node) {
            Some(write) if identifier.table.lookup(write.name()).is_none() => {
                identifier.declare(node, write.name(), SymbolKind::Variable, Ty::BOOL);
            }
            _ => identifier.inherit(node),
        })
        .extending(Typecheck, |checker, node| match node.kind() {
            Kind::While => checker.check_all(node.children()),
            _ => checker.inherit(node),
        })
        .extending(Dump, |dumper, node| match node.kind() {
            Kind::While => Ok(()),
            _ => dumper.inherit(node),
        })
        .extending(Pretty, |printer, node| match node.kind() {
            Kind::True => printer.put("yes"),
            _ => printer.inherit(node),
        });
    let text = "if (true) { while (0) { write b; } write b; }";
    assert_eq!(run(&pipeline, "typecheck", &Simple, text).messages, "");
    let dumped = run(&pipeline, "dump", &Simple, "skip; while (true) { skip; }").output;
    assert_eq!(dumped, "CompilationUnit\n SkipStatement\n");
    assert!(run(&pipeline, "pretty", &Simple, text).output.starts_with("if (yes) {"));
    assert_eq!(run(&pipeline, "interpret", &Simple, "write b;").output, "false\n");
}

#[test]
fn a_withheld_pass_has_no_rules_to_inherit() {
    let pipeline = Pipeline::standard().withholding("interpret");
    let pipeline = pipeline.extending(Interpret, |interpreter, node| interpreter.inherit(node));
    let ran = run(&pipeline, "interpret", &Simple, "int n; write n;");
    assert_eq!((ran.outcome, &*ran.output), (Outcome::Refused, ""));
}

#[test]
fn an_identification_that_binds_nothing_is_blamed_in_every_language() {
    let empty = PassInfo::new("identify", "").run_with(|cx| cx.give(SymbolTable::new(cx.tree()?)));
    let pipeline = Pipeline::standard().with(empty);
    let programs: [(&dyn Language, &str); 7] = [
        (&Tl, "x = 1;"),
        (&Tl, "for i = 1 to 2 do end"),
        (&Tl, "def f(a) return a; end"),
        (&Expr, "x = 1\n"),
        (&Stoffle, "x = 1\n"),
        (&Calc, "var x = 1\n"),
        (&Calc, "x + 1\n"),
    ];
    for (language, text) in programs {
        let ran = run(&pipeline, "interpret", language, text);
        assert_eq!(ran.outcome, Outcome::Refused, "{text}: {}", ran.messages);
        assert!(ran.messages.contains("the pass `identify` is faulty"), "{}", ran.messages);
    }
}

#[test]
fn a_pass_that_was_asked_for_shows_its_warnings() {
    let warn = PassInfo::new("warn", "").needs::<SymbolTable>().run_with(|cx| {
        cx.report(Diagnostic::warning("W9001", "look here"));
        Ok(())
    });
    let ran = run(&Pipeline::standard().with(warn), "warn", &Tl, "println(missing);");
    assert!(ran.messages.contains("look here") && !ran.messages.contains("never defined"));
}

#[test]
fn storing_in_a_node_that_names_no_variable_is_an_error() {
    let pipeline = Pipeline::standard().extending(Interpret, |interpreter, node| {
        if node.kind() != Kind::Assign {
            return interpreter.inherit(node);
        }
        interpreter.machine.assign(node, Value::int(1));
        Ok(())
    });
    let ran = run(&pipeline, "interpret", &Simple, "int n; n = 1; write n;");
    assert_eq!((ran.outcome, &*ran.output), (Outcome::Refused, ""));
    insta::assert_snapshot!(ran.messages);
}

#[test]
fn an_if_has_no_value_with_or_without_braces() {
    let mut options = Options::default();
    options.result = true;
    for text in [
        "if (1) 5\n",
        "if (1) { 5 }\n",
        "if (1) if (1) n\n",
        "if (0) 4 else 5\n",
        "while (!n) n = 5\n",
    ] {
        for passes in [&["run"][..], &["fold", "run"], &["fold", "vm"]] {
            let ran = crate::programs::capture(passes, "a.calc", text, "", options.clone());
            assert_eq!((ran.outcome, &*ran.output), (Outcome::Done, ""), "{passes:?}: {text}");
        }
    }
}

#[test]
fn a_language_refuses_an_operator_or_a_built_in_that_it_lacks() {
    let console = Console::new(std::io::empty(), std::io::sink(), std::io::sink());
    let (int, number) = (Value::int(2), Value::number(2.0));
    let languages: [(&dyn Language, &Value); 4] =
        [(&Simple, &int), (&Calc, &int), (&Expr, &int), (&Stoffle, &number)];
    for (language, operand) in languages {
        let error = language.binary(BinaryOperator::Power, operand, operand).unwrap_err();
        assert!(error.message().contains("has no operator Power"), "{}", error.message());
    }
    for language in passlab::languages::ALL {
        assert!(language.builtin("launch", &[Value::NULL], &console, &Options::default()).is_err());
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_program_runs_in_a_small_address_space() {
    use crate::support::{PASSLAB, run};
    let limited = |program| {
        let script = r#"ulimit -v 262144 && exec "$0" --lang tl --run -"#;
        run(std::process::Command::new("sh").args(["-c", script, PASSLAB]), program)
    };
    assert_eq!(limited("println(1 + 1);").stdout, "2.0\n");
    let endless = limited("def f(n) return 1 + f(n + 1); end f(0);");
    assert!(endless.code == Some(3) && endless.stderr.contains("stack overflow"), "{endless:?}");
}

//! SIMPLE with `repeat { … } until (e);` and `%`. `docs/students/extend-a-language.md` walks
//! through it.

use passlab::analysis::flow::{BuildFlowGraphs, FlowBuilder};
use passlab::languages::Operators;
use passlab::languages::simple::{self, SimpleGrammar};
use passlab::passes::{Bytecode, Checker, Compiler, Interpret, Interpreter, Typecheck};
use passlab::prelude::*;
use passlab::runtime::Console;
use passlab::syntax::{Infix, Parsed, Parser, Tokens};
use passlab::vm::Operand;

passlab::nodes! {
    trait RepeatVisitor;

    /// `repeat body until (condition);`
    Repeat "RepeatStatement" visit_repeat { body, condition }
}

pub(crate) struct WithRepeat;

impl Language for WithRepeat {
    fn name(&self) -> &'static str {
        "SIMPLE"
    }

    fn extension(&self) -> &'static str {
        "simple"
    }

    fn base(&self) -> Option<&'static dyn Language> {
        Some(&Simple)
    }

    fn tokenize(&self, text: &str) -> Tokens {
        simple::tokenize(self, text)
    }

    fn program(&self, p: &mut Parser<'_>) -> Parsed {
        simple::program(self, p)
    }

    /// `%` binds as tightly as `*`.
    fn infixes(&self) -> &[Infix] {
        const { &[Infix::left(6, "%", BinaryOperator::Mod)] }
    }

    fn extensions(&self) -> Extensions {
        Extensions::new()
            .with(Typecheck, |checker, node| checker.visit_own(node))
            .with(Interpret, |interpreter, node| interpreter.visit_own(node))
            .with(Bytecode, |compiler, node| compiler.visit_own(node))
            .with(BuildFlowGraphs, |builder, node| builder.visit_own(node))
    }
}

impl SimpleGrammar for WithRepeat {
    fn statement_keywords(&self) -> &[&'static str] {
        &["repeat"]
    }

    fn keywords(&self) -> &[&'static str] {
        &["until"]
    }

    /// `statement = "repeat" block "until" condition ";" | …`
    fn statement(&self, p: &mut Parser<'_>) -> Parsed {
        if !p.at("repeat") {
            return simple::statement(self, p); // a nested statement comes back here
        }
        let keyword = p.advance();
        let body = self.block(p)?;
        p.expect("until")?;
        let condition = self.condition(p)?;
        simple::semicolon(self, p, keyword)?;
        Ok(p.custom(Repeat::KIND, keyword, Attribute::None, [body, condition]))
    }
}

impl Operators for WithRepeat {
    fn binary(&self, op: BinaryOperator, a: &Value, b: &Value) -> Result<Value, Diagnostic> {
        match (op, a.as_int(), b.as_int()) {
            (BinaryOperator::Mod, Some(_), Some(0)) => {
                Err(Diagnostic::error(Code::DIVISION_BY_ZERO, "division by zero"))
            }
            (BinaryOperator::Mod, Some(a), Some(b)) => Ok(Value::int(a.wrapping_rem(b))),
            (BinaryOperator::Mod, ..) => {
                Err(Diagnostic::error(Code::TYPE_MISMATCH, "type mismatch: `%` needs two ints"))
            }
            _ => Simple.binary(op, a, b),
        }
    }

    fn read(&self, name: &str, ty: Type, console: &Console) -> Result<Value, Stop> {
        Simple.read(name, ty, console)
    }
}

impl RepeatVisitor for Checker<'_> {
    /// The condition must be a bool.
    fn visit_repeat(&mut self, node: Repeat<'_>) -> Ty {
        self.check(node.body());
        self.check(node.condition());
        self.require_bool("until", node.condition());
        Ty::STATEMENT
    }
}

impl RepeatVisitor for Interpreter<'_> {
    /// The body runs at least once.
    fn visit_repeat(&mut self, node: Repeat<'_>) -> Flow {
        loop {
            self.execute(node.body())?;
            if self.holds(node.condition(), node.kind())? {
                return Ok(());
            }
        }
    }
}

impl RepeatVisitor for Compiler<'_> {
    /// `L1: body; unless condition goto L1`
    fn visit_repeat(&mut self, node: Repeat<'_>) -> Option<Operand> {
        let top = self.label();
        self.place(top);
        self.statement(node.body());
        self.jump_if(node.condition(), false, top);
        None
    }
}

impl RepeatVisitor for FlowBuilder<'_> {
    /// A false condition leads back to the top.
    fn visit_repeat(&mut self, node: Repeat<'_>) {
        let top = self.header(*node);
        self.statement(node.body());
        let (if_true, if_false) = self.test(node.condition());
        self.resume(if_false);
        self.jump_to(top);
        self.resume(if_true);
    }
}

fn main() -> std::process::ExitCode {
    passlab::cli::run_with_languages(Pipeline::standard(), &[&WithRepeat])
}

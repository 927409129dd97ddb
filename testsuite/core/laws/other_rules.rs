//! Languages that nobody has written: a built-in one's syntax and operators, under other rules.

use passlab::languages::{
    Creation, Functions, Operators, Primitives, Reach, Rules, TopLevelReturn,
};
use passlab::pipeline::Outcome;
use passlab::prelude::*;
use passlab::runtime::Console;
use passlab::syntax::{Parsed, Parser, Tokens};

use crate::programs::with_steps;

pub struct Variant {
    base: &'static dyn Language,
    rules: Rules,
    has_primitives: bool,
}

impl Variant {
    /// Each bit of `choices` changes one rule.
    pub fn new(base: &'static dyn Language, mut choices: u32) -> Variant {
        let mut choose = |count: u32| {
            let choice = choices % count;
            choices /= count;
            choice as usize
        };
        let mut rules = *base.rules();
        for flag in [
            &mut rules.block_scopes,
            &mut rules.globals_win,
            &mut rules.exact_arity,
            &mut rules.short_circuit,
            &mut rules.void_is_usable,
        ] {
            *flag ^= choose(3) == 0;
        }
        rules.creation =
            [rules.creation, Creation::Assignment, Creation::FirstUse, Creation::Declaration]
                [choose(4)];
        rules.reach = [rules.reach, Reach::Nothing, Reach::Globals, Reach::Enclosing][choose(4)];
        rules.top_level_return =
            [TopLevelReturn::PrintsAndEnds, TopLevelReturn::FailsAtOnce][choose(2)];
        // Where a definition is no value, it cannot stand in an expression.
        rules.functions = match rules.functions.are_values() {
            true => [Functions::GlobalValues, Functions::ScopedValues][choose(2)],
            false => [Functions::Table, Functions::Cases, Functions::ScopedValues][choose(3)],
        };
        Variant { base, rules, has_primitives: choose(2) == 0 }
    }
}

#[test]
fn read_and_write_work_where_variables_are_not_declared() {
    for (creation, block_scopes, text, expected) in [
        (Creation::Assignment, false, "if (true) { read n; } write n;", Some("7\n")),
        (Creation::Assignment, true, "read n; write n;", Some("7\n")),
        (Creation::Assignment, true, "if (true) { read n; } write n;", None),
        (Creation::FirstUse, false, "m = n; write n;", Some("0\n")),
        (Creation::FirstUse, false, "write n;", None),
    ] {
        let mut rules = Rules::DEFAULT;
        (rules.creation, rules.block_scopes) = (creation, block_scopes);
        let language = Variant { base: &Simple, rules, has_primitives: true };
        for pass in ["run", "vm"] {
            let (source, options) = (Source::new("a", text), Options::default());
            let ran = Pipeline::standard().capture(&[pass], &language, source, "7", options);
            let ran = ran.unwrap();
            let outcome = if expected.is_some() { Outcome::Done } else { Outcome::RuntimeError };
            assert_eq!(
                (ran.outcome, &*ran.output),
                (outcome, expected.unwrap_or("")),
                "{pass}: {ran:?}"
            );
        }
    }
}

/// A program that ends does the same on both engines.
pub fn compare(language: &dyn Language, text: &str) {
    let run = |pass, mut options: Options| {
        (options.result, options.max_depth) = (true, 40);
        Pipeline::standard()
            .capture(&[pass], language, Source::new("a", text), "", options)
            .unwrap()
    };
    let interpreted = run("run", with_steps(3000));
    if interpreted.outcome != Outcome::Refused && !interpreted.messages.contains("--max-steps") {
        for options in [with_steps(100_000), Options::default()] {
            assert_eq!(run("vm", options), interpreted, "{:?}\n{text}", language.rules());
        }
    }
}

impl Language for Variant {
    fn name(&self) -> &'static str {
        "variant"
    }

    fn extension(&self) -> &'static str {
        "variant"
    }

    fn tokenize(&self, text: &str) -> Tokens {
        self.base.tokenize(text)
    }

    fn program(&self, parser: &mut Parser<'_>) -> Parsed {
        self.base.program(parser)
    }

    fn rules(&self) -> &Rules {
        &self.rules
    }
}

macro_rules! inherit {
    ($($name:ident($($parameter:ident: $ty:ty),*) -> $result:ty;)*) => {
        $(fn $name(&self, $($parameter: $ty),*) -> $result {
            self.base.$name($($parameter),*)
        })*
    };
}

impl Operators for Variant {
    fn primitives(&self) -> Option<Primitives> {
        self.base.primitives().filter(|_| self.has_primitives)
    }

    fn read(&self, name: &str, _: Type, console: &Console) -> Result<Value, Stop> {
        self.base.read(name, Type::Int, console)
    }

    inherit! {
        binary(operator: BinaryOperator, left: &Value, right: &Value) -> Result<Value, Diagnostic>;
        unary(operator: UnaryOperator, operand: &Value) -> Result<Value, Diagnostic>;
        truth(value: &Value, parent: Kind) -> Result<bool, Diagnostic>;
        builtin(name: &str, arguments: &[Value], console: &Console, options: &Options) -> Result<Value, Stop>;
        method(receiver: &Value, name: &str, arguments: &[Value]) -> Result<Value, Diagnostic>;
        index(collection: &Value, index: &Value) -> Result<Value, Diagnostic>;
        update(collection: &Value, index: &Value, item: Option<Value>) -> Result<Value, Diagnostic>;
        bound(value: &Value) -> Result<i32, Diagnostic>;
        counter(count: i32) -> Value;
    }
}

//! SIMPLE with the type `float`, literals such as `0.25`, and mixed arithmetic.
//! `docs/students/extend-a-language.md` walks through it.

use passlab::ast::BinaryOperator::{Add, Div, EQ, GE, GT, LE, LT, Mul, NE, Subtract};
use passlab::languages::simple::{self, SimpleGrammar};
use passlab::languages::{Operators, Signature, StaticTyping, Typing};
use passlab::passes::{Checker, Typecheck};
use passlab::prelude::*;
use passlab::runtime::Console;
use passlab::syntax::{Parsed, Parser, TokenKind, Tokens};

const FLOAT: Ty = Ty::Named("float");

struct WithFloats;

impl Language for WithFloats {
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

    fn typing(&self) -> Typing<'_> {
        Typing::Static(self)
    }

    fn extensions(&self) -> Extensions {
        Extensions::new().with(Typecheck, |checker, node| node.accept(&mut FloatLiterals(checker)))
    }
}

impl SimpleGrammar for WithFloats {
    fn types(&self) -> &[(&'static str, Ty)] {
        &[("float", FLOAT)]
    }

    /// `fraction = digits "." digits`
    fn token(&self, rest: &str) -> Option<(TokenKind, usize)> {
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let whole = digits(rest);
        let fraction = digits(rest[whole..].strip_prefix('.')?);
        (whole > 0 && fraction > 0).then_some((TokenKind::Number, whole + 1 + fraction))
    }

    /// `operand = fraction | …`
    fn operand(&self, p: &mut Parser<'_>) -> Parsed {
        if p.kind() == TokenKind::Number && p.peek().contains('.') {
            return Ok(p.number());
        }
        simple::operand(self, p)
    }
}

/// Replaces one method of the typechecker, and inherits the rest.
struct FloatLiterals<'c, 'a>(&'c mut Checker<'a>);

impl Visitor for FloatLiterals<'_, '_> {
    type Output = Ty;

    fn visit_node(&mut self, node: Node<'_>) -> Ty {
        self.0.inherit(node)
    }

    fn visit_number_const(&mut self, _: NumberConst<'_>) -> Ty {
        FLOAT
    }
}

impl StaticTyping for WithFloats {
    fn signature(&self, operator: BinaryOperator) -> Signature {
        Simple.signature(operator)
    }

    /// If one operand is a float, the other may be a float or an int.
    fn binary_result(&self, operator: BinaryOperator, left: Ty, right: Ty) -> Option<Ty> {
        let are_mixed = matches!((left, right), (FLOAT, FLOAT | Ty::INT) | (Ty::INT, FLOAT));
        match operator {
            Add | Subtract | Mul | Div if are_mixed => Some(FLOAT),
            LT | GT | LE | GE | EQ | NE if are_mixed => Some(Ty::BOOL),
            _ => Simple.binary_result(operator, left, right),
        }
    }

    /// An int may stand for a float, and not the reverse.
    fn converts(&self, found: Ty, wanted: Ty) -> bool {
        (found, wanted) == (Ty::INT, FLOAT)
    }
}

impl Operators for WithFloats {
    fn binary(&self, op: BinaryOperator, left: &Value, right: &Value) -> Result<Value, Diagnostic> {
        let has_float = left.as_number().or(right.as_number()).is_some();
        let (true, Some(a), Some(b)) = (has_float, as_float(left), as_float(right)) else {
            return Simple.binary(op, left, right);
        };
        Ok(match op {
            Add => Value::number(a + b),
            Subtract => Value::number(a - b),
            Mul => Value::number(a * b),
            Div => Value::number(a / b),
            LT => Value::bool(a < b),
            GT => Value::bool(a > b),
            LE => Value::bool(a <= b),
            GE => Value::bool(a >= b),
            EQ => Value::bool(a == b),
            NE => Value::bool(a != b),
            _ => return Simple.binary(op, left, right),
        })
    }

    fn initial_value(&self, declared: Ty) -> Option<Value> {
        if declared == FLOAT { Some(Value::number(0.0)) } else { Simple.initial_value(declared) }
    }

    /// An int becomes a float when it is stored in a float variable.
    fn convert(&self, value: &Value, declared: Ty) -> Option<Value> {
        match declared {
            FLOAT => as_float(value).map(Value::number),
            _ => Simple.convert(value, declared),
        }
    }

    /// `float` is this language's only custom type.
    fn read(&self, name: &str, ty: Type, console: &Console) -> Result<Value, Stop> {
        if ty != Type::Custom {
            return Simple.read(name, ty, console);
        }
        let word = console.read_word(&format!("{name} (a float)? "))?.unwrap_or_default();
        let bad_input = |_| Diagnostic::error(Code::BAD_INPUT, "expected a float in the input");
        Ok(Value::number(word.parse().map_err(bad_input)?))
    }
}

fn as_float(value: &Value) -> Option<f64> {
    value.as_number().or(value.as_int().map(f64::from))
}

fn main() -> std::process::ExitCode {
    passlab::cli::run_with_languages(Pipeline::standard(), &[&WithFloats])
}

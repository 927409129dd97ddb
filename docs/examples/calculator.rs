//! A sixth language, added from outside the crate: a calculator with `+ - * /`, unary minus and
//! parentheses. `docs/students/add-a-language.md` walks through it.

use passlab::ast::BinaryOperator::{Add, Div, Mul, Subtract};
use passlab::languages::Operators;
use passlab::prelude::*;
use passlab::syntax::{Infix, Parsed, Parser, TokenKind, Tokens};

struct Calculator;

impl Language for Calculator {
    fn name(&self) -> &'static str {
        "Calculator"
    }

    fn extension(&self) -> &'static str {
        "sum"
    }

    fn tokenize(&self, text: &str) -> Tokens {
        let mut tokens = Tokens::new();
        let mut start = 0;
        while let Some(first) = text[start..].chars().next() {
            let digits = text[start..].bytes().take_while(u8::is_ascii_digit).count();
            let span = Span::new(start..start + digits.max(first.len_utf8()));
            match first {
                '0'..='9' => tokens.push(TokenKind::Number, span),
                '+' | '-' | '*' | '/' | '(' | ')' => tokens.push(TokenKind::Symbol, span),
                _ if first.is_whitespace() => {}
                _ => tokens.reject_character(text, span),
            }
            start = span.end();
        }
        tokens
    }

    /// `program = expression`
    fn program(&self, p: &mut Parser<'_>) -> Parsed {
        let sum = expression(p)?;
        Ok(p.compilation_unit([sum]))
    }
}

const OPERATORS: &[Infix] = &[
    Infix::left(1, "+", Add),
    Infix::left(1, "-", Subtract),
    Infix::left(2, "*", Mul),
    Infix::left(2, "/", Div),
];

/// `expression = operand { operator operand }`
fn expression(p: &mut Parser<'_>) -> Parsed {
    p.binary(OPERATORS, operand)
}

/// `operand = number | "-" operand | "(" expression ")"`
fn operand(p: &mut Parser<'_>) -> Parsed {
    match (p.kind(), p.peek()) {
        (TokenKind::Number, _) => Ok(p.number()),
        (_, "-") => p.prefix(Kind::Negate, operand),
        (_, "(") => p.parenthesised(expression),
        _ => Err(p.unexpected("a number")),
    }
}

fn apply(operator: BinaryOperator, left: f64, right: f64) -> f64 {
    match operator {
        Add => left + right,
        Subtract => left - right,
        Mul => left * right,
        _ => left / right,
    }
}

/// A visitor whose methods return values. It needs no operand stack.
struct Evaluate;

impl Visitor for Evaluate {
    type Output = f64;

    /// Only the root gets here.
    fn visit_node(&mut self, node: Node<'_>) -> f64 {
        node.child(0).map_or(0.0, |sum| sum.accept(self))
    }

    fn visit_number_const(&mut self, node: NumberConst<'_>) -> f64 {
        node.value()
    }

    fn visit_negate(&mut self, node: Unary<'_>) -> f64 {
        -node.operand().accept(self)
    }

    fn visit_binary(&mut self, node: Binary<'_>) -> f64 {
        apply(node.operator(), node.left().accept(self), node.right().accept(self))
    }
}

/// With these, the built-in interpreter can run the language too.
impl Operators for Calculator {
    fn binary(&self, op: BinaryOperator, a: &Value, b: &Value) -> Result<Value, Diagnostic> {
        Ok(Value::number(apply(op, number(a), number(b))))
    }

    fn unary(&self, _: UnaryOperator, operand: &Value) -> Result<Value, Diagnostic> {
        Ok(Value::number(-number(operand)))
    }
}

fn number(value: &Value) -> f64 {
    value.as_number().unwrap_or(f64::NAN)
}

fn main() -> std::process::ExitCode {
    let evaluate = PassInfo::new("evaluate", "Print the value of the sum")
        .run_with(|cx| Ok(writeln!(cx.output(), "{}", cx.tree()?.root().accept(&mut Evaluate))?));
    passlab::cli::run_with_languages(Pipeline::standard().with(evaluate), &[&Calculator])
}

//! What Stoffle's operators do, and the text of its values.

use super::Stoffle;
use super::parser::OPERATORS;
use crate::ast::{BinaryOperator, BinaryOperator::*, Kind, Type, UnaryOperator};
use crate::diagnostic::wording::brief;
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::{
    Numbers, Operators, Primitives, Problem, compare, floats, lacks, require_infix, symbol,
};
use crate::runtime::{Console, Options, Stop, Text, TextBuffer, Value, View};

impl Operators for Stoffle {
    fn primitives(&self) -> Option<Primitives> {
        Some(Primitives {
            unary: &[UnaryOperator::Negate, UnaryOperator::Not],
            strings: true,
            nulls: true,
            ..Primitives::new(Numbers::Floats, &[Add, Subtract, Mul, Div, LT, LE, GT, GE, EQ, NE])
        })
    }

    #[inline]
    fn arithmetic(&self, operator: BinaryOperator, left: &Value, right: &Value) -> Option<Value> {
        let (a, b) = (left.as_number()?, right.as_number()?);
        Some(match operator {
            Add => Value::number(a + b),
            Subtract => Value::number(a - b),
            Mul => Value::number(a * b),
            Div => Value::number(a / b),
            LT | LE | GT | GE | EQ | NE => Value::bool(compare(operator, &a, &b)),
            _ => return None,
        })
    }

    fn binary(
        &self,
        operator: BinaryOperator,
        left: &Value,
        right: &Value,
    ) -> Result<Value, Diagnostic> {
        self.arithmetic(operator, left, right).map_or_else(|| on_others(operator, left, right), Ok)
    }

    #[inline]
    fn unary(&self, operator: UnaryOperator, operand: &Value) -> Result<Value, Diagnostic> {
        match (operator, operand.view()) {
            (UnaryOperator::Not, _) => Ok(Value::bool(!is_truthy(operand))),
            (UnaryOperator::Plus, _) => Err(lacks("Stoffle", "unary `+`")),
            (_, View::Number(number)) => Ok(Value::number(-number)),
            (_, View::String(_)) => Ok(operand.clone()),
            _ => Err(mismatch(format!("Invalid operand for -: {}", type_name(operand)))),
        }
    }

    #[inline]
    fn truth(&self, value: &Value, _: Kind) -> Result<bool, Diagnostic> {
        Ok(is_truthy(value))
    }

    fn describe(&self, problem: Problem<'_>) -> Diagnostic {
        problem.worded(match problem {
            Problem::UndefinedVariable(name) => format!("Undefined variable {}", brief(name)),
            Problem::UndefinedFunction(name, _) => format!("Undefined function {}", brief(name)),
            Problem::WrongArity { name, takes, given } => {
                format!(
                    "{}(): wrong number of arguments (given {given}, expected {takes})",
                    brief(name)
                )
            }
            Problem::ReturnOutsideFunction => "Unexpected return outside a function".to_owned(),
            Problem::CalleeNotAName => "Only a name can be called".to_owned(),
            _ => return problem.in_plain_words(),
        })
    }

    fn write(&self, value: &Value, text: &mut TextBuffer) -> Result<(), Diagnostic> {
        match value.view() {
            View::Number(number) => text.push(&number_text(number)),
            View::String(string) => text.push(string),
            View::Function(function) => text.show(format_args!("<fn {}>", function.name())),
            View::Null => Ok(()),
            _ => text.show(value),
        }
    }

    fn print_line(&self, value: &Value, console: &Console) -> crate::runtime::Flow {
        let text = self.text(value)?;
        Ok(console.print(&if text.ends_with('\n') { text } else { text + "\n" })?)
    }

    fn builtin(
        &self,
        println: &str,
        arguments: &[Value],
        console: &Console,
        _: &Options,
    ) -> Result<Value, Stop> {
        if println != "println" {
            return Err(lacks("Stoffle", format_args!("built-in `{println}`")).into());
        }
        let value = arguments.first().ok_or_else(|| {
            self.describe(Problem::WrongArity { name: println, takes: 1, given: 0 })
        })?;
        self.print_line(value, console)?;
        Ok(Value::NULL)
    }

    fn evaluated_arguments(&self, _println: &str) -> usize {
        1
    }
}

/// Every operation except arithmetic on two numbers.
#[inline(never)]
fn on_others(operator: BinaryOperator, left: &Value, right: &Value) -> Result<Value, Diagnostic> {
    require_infix("Stoffle", OPERATORS, operator)?;
    match (operator, left.view(), right.view()) {
        (Add, View::String(a), View::String(b)) => a.joined(b),
        (Mul, View::String(string), View::Number(times)) => repeat(string, times),
        (LT | LE | GT | GE, View::String(a), View::String(b)) => {
            Ok(Value::bool(compare(operator, &**a, &**b)))
        }
        (EQ | NE, a, b) => Ok(Value::bool(equal(a, b) == (operator == EQ))),
        (And | Or, _, _) => {
            Ok(if is_truthy(left) == (operator == Or) { left } else { right }.clone())
        }
        _ => Err(mismatch(format!(
            "Invalid operands for {}: {} and {}",
            symbol(OPERATORS, operator),
            type_name(left),
            type_name(right)
        ))),
    }
}

fn equal(left: View<'_>, right: View<'_>) -> bool {
    match (left, right) {
        (View::String(a), View::String(b)) => **a == **b,
        (View::Bool(a), View::Bool(b)) => a == b,
        (View::Function(a), View::Function(b)) => a.definition() == b.definition(),
        (View::Null, View::Null) => true,
        _ => false,
    }
}

fn repeat(string: &Text, times: f64) -> Result<Value, Diagnostic> {
    let invalid = format!("Invalid repeat count {}", number_text(times));
    if !(0.0..2f64.powi(63)).contains(&times.trunc()) {
        return Err(Diagnostic::error(Code::OUT_OF_RANGE, invalid));
    }
    string.repeated(times as usize).map_err(|limit| {
        let message = format!("{invalid}: {}", limit.message());
        limit.with_message(message)
    })
}

#[inline]
fn is_truthy(value: &Value) -> bool {
    value.as_bool().unwrap_or_else(|| !value.is_null())
}

/// As Ruby writes a float.
fn number_text(number: f64) -> String {
    floats::text(number, |digits| {
        if (-3..=15).contains(&digits.point)
            || (1..digits.digits.len() as i32).contains(&digits.point)
        {
            return digits.plain();
        }
        let (mantissa, exponent) = digits.scientific();
        format!("{mantissa}e{exponent:+03}")
    })
}

fn type_name(value: &Value) -> &'static str {
    match value.ty() {
        Type::Bool => "boolean",
        Type::Null => "nil",
        other => other.name(),
    }
}

#[cold]
fn mismatch(message: String) -> Diagnostic {
    Diagnostic::error(Code::TYPE_MISMATCH, message)
}

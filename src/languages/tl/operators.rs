//! What TL's operators do, and the text of its values.

use super::parser::OPERATORS;
use super::{Tl, builtins};
use crate::ast::{BinaryOperator, BinaryOperator::*, Kind, UnaryOperator};
use crate::diagnostic::wording::{brief, count};
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::{Numbers, Operators, Primitives, Problem, compare, floats, lacks, symbol};
use crate::runtime::{Console, Flow, List, Options, Stop, TextBuffer, Value, View, nesting};

/// Two numbers are equal if they differ by less than this.
const TOLERANCE: f64 = 1e-11;

impl Operators for Tl {
    fn primitives(&self) -> Option<Primitives> {
        let binary = &[Add, Subtract, Mul, Div, Mod, LT, LE, GT, GE, EQ, NE, And, Or];
        Some(Primitives {
            unary: &[UnaryOperator::Negate, UnaryOperator::Not],
            tolerance: TOLERANCE,
            lists: true,
            strings: true,
            nulls: true,
            checks_collections: false,
            length: Some("size"),
            ..Primitives::new(Numbers::Floats, binary)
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
            Mod => Value::number(remainder(a, b)),
            Power if a.abs() == 1.0 && !b.is_finite() => Value::number(f64::NAN),
            Power => Value::number(a.powf(b)),
            LT | LE | GT | GE => Value::bool(compare(operator, &a, &b)),
            EQ => Value::bool(near(a, b)),
            NE => Value::bool(!near(a, b)),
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
            (UnaryOperator::Negate, View::Number(number)) => Ok(Value::number(-number)),
            (UnaryOperator::Not, View::Bool(truth)) => Ok(Value::bool(!truth)),
            (UnaryOperator::Not, _) => Err(illegal("`!` needs a boolean", operand)),
            (UnaryOperator::Plus, _) => Err(lacks("TL", "unary `+`")),
            _ => Err(illegal("`-` needs a number", operand)),
        }
    }

    #[inline]
    fn truth(&self, value: &Value, parent: Kind) -> Result<bool, Diagnostic> {
        value.as_bool().ok_or_else(|| not_a_condition(value, parent))
    }

    fn describe(&self, problem: Problem<'_>) -> Diagnostic {
        problem.worded(match problem {
            Problem::UndefinedVariable(name) => format!("no such variable: {}", brief(name)),
            Problem::VoidAssigned(name) => format!("can't assign VOID to {}", brief(name)),
            Problem::UndefinedFunction(name, given) => format!(
                "illegal expression: no function `{}` with {} is defined here",
                brief(name),
                count(given, "parameter")
            ),
            _ => return problem.in_plain_words(),
        })
    }

    fn write(&self, value: &Value, text: &mut TextBuffer) -> Result<(), Diagnostic> {
        nesting::write(value, text, |value, text| match value.view() {
            View::Number(number) if value.is_count() => text.show(number as i32),
            View::Number(number) => text.push(&number_text(number)),
            View::String(string) => text.push(string),
            View::Null => text.push("NULL"),
            View::Void => text.push("VOID"),
            _ => text.show(value),
        })
    }

    /// A program has a value only through `return`, which prints it anyway.
    fn print_result(&self, _: Option<&Value>, console: &Console) -> Flow {
        self.print_line(&Value::VOID, console)
    }

    fn builtin(
        &self,
        name: &str,
        arguments: &[Value],
        console: &Console,
        options: &Options,
    ) -> Result<Value, Stop> {
        builtins::call(name, arguments.first(), console, options)
    }

    #[inline]
    fn index(&self, collection: &Value, index: &Value) -> Result<Value, Diagnostic> {
        let Some(index) = index.as_number() else {
            return Err(illegal("an index must be a number", index));
        };
        let at = position(index);
        match collection.view() {
            View::List(list) => list.get(at).ok_or_else(|| out_of_range(index, list.len())),
            View::String(string) => {
                string.character(at).ok_or_else(|| out_of_range(index, string.characters()))
            }
            _ => Err(illegal("only a list or a string can be indexed", collection)),
        }
    }

    #[inline]
    fn update(
        &self,
        collection: &Value,
        index: &Value,
        item: Option<Value>,
    ) -> Result<Value, Diagnostic> {
        let (View::List(list), Some(index)) = (collection.view(), index.as_number()) else {
            return Err(illegal_statement(collection, index));
        };
        let old = match item {
            Some(item) => list.replace(position(index), item),
            None => list.get(position(index)),
        };
        old.ok_or_else(|| out_of_range(index, list.len()))
    }

    fn bound(&self, value: &Value) -> Result<i32, Diagnostic> {
        let number = value.as_number().map(|number| number as i32);
        number.ok_or_else(|| illegal("a bound of `for` must be a number", value))
    }

    #[inline]
    fn counter(&self, count: i32) -> Value {
        Value::count(count)
    }
}

/// Every operation except arithmetic on two numbers. The first row that matches applies.
#[inline(never)]
fn on_others(operator: BinaryOperator, left: &Value, right: &Value) -> Result<Value, Diagnostic> {
    match (operator, left.view(), right.view()) {
        (Add, View::List(list), _) => list.push(right.clone()).map(|()| left.clone()),
        (Add, View::String(_), _) | (Add, _, View::String(_)) => {
            let mut text = TextBuffer::new();
            Tl.write(left, &mut text)?;
            Tl.write(right, &mut text)?;
            Ok(Value::string(text.finish()))
        }
        (Subtract, View::List(list), _) => {
            find(list, right)?.map(|index| list.remove(index));
            Ok(left.clone())
        }
        (Mul, View::String(string), View::Number(times)) => {
            string.repeated((times as i32).max(0) as usize)
        }
        (Mul, View::List(list), View::Number(times)) => {
            list.repeated((times as i32).max(0) as usize)
        }
        (LT | LE | GT | GE, View::String(a), View::String(b)) => {
            Ok(Value::bool(compare(operator, &**a, &**b)))
        }
        (EQ | NE, _, _) => Ok(Value::bool(equal(left, right)? == (operator == EQ))),
        (And, View::Bool(a), View::Bool(b)) => Ok(Value::bool(a && b)),
        (Or, View::Bool(a), View::Bool(b)) => Ok(Value::bool(a || b)),
        (In, _, View::List(list)) => Ok(Value::bool(find(list, left)?.is_some())),
        _ => {
            let symbol = if operator == In { "in" } else { symbol(OPERATORS, operator) };
            let (left, right) = (left.ty().with_article(), right.ty().with_article());
            let message = format!("illegal expression: `{symbol}` cannot take {left} and {right}");
            Err(Diagnostic::error(Code::TYPE_MISMATCH, message))
        }
    }
}

fn equal(left: &Value, right: &Value) -> Result<bool, Diagnostic> {
    nesting::equal(left, right, |left, right| match (left.view(), right.view()) {
        (View::Void, _) | (_, View::Void) => {
            Err(Diagnostic::error(Code::TYPE_MISMATCH, "can't use VOID in a comparison"))
        }
        (View::Number(a), View::Number(b)) => Ok(near(a, b)),
        (View::String(a), View::String(b)) => Ok(**a == **b),
        (View::Bool(a), View::Bool(b)) => Ok(a == b),
        (View::Null, View::Null) => Ok(true),
        _ => Ok(false),
    })
}

/// The index of the first item that is equal to a value.
fn find(list: List<'_>, wanted: &Value) -> Result<Option<usize>, Diagnostic> {
    for (index, item) in list.iter().enumerate() {
        if equal(&item, wanted)? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

#[inline]
fn near(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() < TOLERANCE
}

/// C's `fmod`. For whole numbers, one integer division gives the same answer many times sooner.
#[inline]
fn remainder(a: f64, b: f64) -> f64 {
    let (whole_a, whole_b) = (a as i64, b as i64);
    if whole_a as f64 == a && whole_b as f64 == b && whole_b > 0 && whole_a.max(whole_b) < i64::MAX
    {
        return ((whole_a % whole_b) as f64).copysign(a);
    }
    a % b
}

/// The position that an index means. A negative one lies outside everything.
#[inline]
fn position(index: f64) -> usize {
    usize::try_from(index as i32).unwrap_or(usize::MAX)
}

/// As Java's `Double.toString` writes it.
fn number_text(number: f64) -> String {
    floats::text(number, |digits| match (number.abs(), digits.scientific()) {
        (0.001..1e7, _) => digits.plain(),
        (5e-324, _) => "4.9E-324".to_owned(),
        (_, (mantissa, exponent)) => format!("{mantissa}E{exponent}"),
    })
}

#[cold]
pub(super) fn illegal(rule: &str, found: &Value) -> Diagnostic {
    let message = format!("illegal expression: {rule}, not {}", found.ty().with_article());
    Diagnostic::error(Code::TYPE_MISMATCH, message)
}

#[cold]
fn not_a_condition(value: &Value, parent: Kind) -> Diagnostic {
    let place = if parent == Kind::If { " inside if-statement" } else { "" };
    let message =
        format!("illegal boolean expression{place}: this is {}", value.ty().with_article());
    Diagnostic::error(Code::TYPE_MISMATCH, message)
}

#[cold]
fn out_of_range(index: f64, size: usize) -> Diagnostic {
    let message =
        format!("index out of range: the index is {}, and the size is {size}", index as i32);
    Diagnostic::error(Code::OUT_OF_RANGE, message)
}

#[cold]
fn illegal_statement(collection: &Value, index: &Value) -> Diagnostic {
    let (collection, index) = (collection.ty().with_article(), index.ty().with_article());
    let why =
        format!("assigning to an item needs a list and a number, not {collection} and {index}");
    Diagnostic::error(Code::TYPE_MISMATCH, format!("illegal statement: {why}"))
}

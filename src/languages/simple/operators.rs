//! What SIMPLE's operators do, and how it reads its input.

use super::Simple;
use super::grammar::OPERATORS;
use crate::ast::{BinaryOperator, BinaryOperator::*, Type};
use crate::diagnostic::wording::brief;
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::{
    Conversion, Numbers, Operators, Primitives, StaticTyping, compare, division_by_zero, lacks,
    require_infix, symbol,
};
use crate::runtime::{Console, Stop, Value, View};

impl Operators for Simple {
    fn primitives(&self) -> Option<Primitives> {
        let binary = &[Add, Subtract, Mul, Div, LT, LE, GT, GE, EQ, NE];
        Some(Primitives {
            conversion: Conversion::Exact,
            ..Primitives::new(Numbers::WrappingInts, binary)
        })
    }

    #[inline]
    fn arithmetic(&self, operator: BinaryOperator, left: &Value, right: &Value) -> Option<Value> {
        let (a, b) = (left.as_int()?, right.as_int()?);
        Some(match operator {
            Add => Value::int(a.wrapping_add(b)),
            Subtract => Value::int(a.wrapping_sub(b)),
            Mul => Value::int(a.wrapping_mul(b)),
            Div if b != 0 => Value::int(a.wrapping_div(b)),
            LT | GT | LE | GE | EQ | NE => Value::bool(compare(operator, &a, &b)),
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

    fn read(&self, name: &str, ty: Type, console: &Console) -> Result<Value, Stop> {
        let wanted = match ty {
            Type::Int => "an int",
            Type::Bool => "a boolean",
            _ => {
                return Err(
                    lacks("SIMPLE", format_args!("`read` for {}", ty.with_article())).into()
                );
            }
        };
        let Some(word) = console.read_word(&format!("{name} ({wanted})? "))? else {
            let message = format!("end of input: nothing is left to read into `{}`", brief(name));
            return Err(Diagnostic::error(Code::BAD_INPUT, message).into());
        };
        let (value, help) = match ty {
            Type::Bool => {
                (word.to_ascii_lowercase().parse().ok().map(Value::bool), "`true` or `false`")
            }
            _ => {
                (word.parse().ok().map(Value::int), "a whole number from -2147483648 to 2147483647")
            }
        };
        value.ok_or_else(|| {
            let message = format!("expected {wanted} in the input, found `{}`", brief(&word));
            Diagnostic::error(Code::BAD_INPUT, message).with_help(format!("give {help}")).into()
        })
    }
}

#[inline(never)]
fn on_others(operator: BinaryOperator, left: &Value, right: &Value) -> Result<Value, Diagnostic> {
    match (operator, left.view(), right.view()) {
        (EQ, View::Bool(a), View::Bool(b)) => Ok(Value::bool(a == b)),
        (NE, View::Bool(a), View::Bool(b)) => Ok(Value::bool(a != b)),
        (And, View::Bool(a), View::Bool(b)) => Ok(Value::bool(a && b)),
        (Or, View::Bool(a), View::Bool(b)) => Ok(Value::bool(a || b)),
        (Div, View::Int(_), View::Int(0)) => Err(division_by_zero()),
        _ => Err(mismatch(operator, left.ty(), right.ty())),
    }
}

#[cold]
fn mismatch(operator: BinaryOperator, left: Type, right: Type) -> Diagnostic {
    let (left, right) = (left.with_article(), right.with_article());
    if let Err(lack) = require_infix("SIMPLE", OPERATORS, operator) {
        let message = format!("{} for {left} and {right}", lack.message());
        return lack.with_message(message);
    }
    let needs = match Simple.signature(operator).operands {
        Some(ty) => format!("two {ty}s"),
        None => "two values of one type".to_owned(),
    };
    let symbol = symbol(OPERATORS, operator);
    let message = format!("type mismatch: `{symbol}` needs {needs}, not {left} and {right}");
    Diagnostic::error(Code::TYPE_MISMATCH, message)
}

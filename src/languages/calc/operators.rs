//! What Calc's operators do, and the text of its values.

use super::coercions::{int, is_true, mismatch, str};
use super::parser::OPERATORS;
use super::{Calc, methods};
use crate::ast::{BinaryOperator, BinaryOperator::*, Kind, UnaryOperator};
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::{
    Numbers, Operators, Primitives, compare, division_by_zero, lacks, require_infix, symbol,
};
use crate::runtime::{Console, Options, Stop, TextBuffer, Value, View, nesting};

impl Operators for Calc {
    fn primitives(&self) -> Option<Primitives> {
        let binary = &[Add, Subtract, Mul, Div, LT, LE, GT, GE, EQ, NE, And, Or];
        Some(Primitives {
            unary: &[UnaryOperator::Negate, UnaryOperator::Not],
            bools_are_ints: true,
            lists: true,
            strings: true,
            length: Some("size"),
            ..Primitives::new(Numbers::WrappingInts, binary)
        })
    }

    #[inline]
    fn arithmetic(&self, operator: BinaryOperator, left: &Value, right: &Value) -> Option<Value> {
        on_integers(operator, left.as_int()?, right.as_int()?)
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
            (UnaryOperator::Not, View::Int(_) | View::String(_)) => {
                Ok(Value::int((!is_true(operand)).into()))
            }
            (UnaryOperator::Not, _) => Err(mismatch("`!` needs an integer or a string", operand)),
            (UnaryOperator::Negate, View::Int(int)) => Ok(Value::int(int.wrapping_neg())),
            (_, View::Int(int)) => Ok(Value::int(int)),
            _ => Err(mismatch("a sign needs an integer", operand)),
        }
    }

    #[inline]
    fn truth(&self, value: &Value, _: Kind) -> Result<bool, Diagnostic> {
        Ok(value.as_int().map_or_else(|| is_true(value), |int| int != 0))
    }

    fn write(&self, value: &Value, text: &mut TextBuffer) -> Result<(), Diagnostic> {
        nesting::write(value, text, |value, text| match value.view() {
            View::String(string) => text.push(string),
            View::Function(_) => text.push("<function>"),
            _ => text.show(value),
        })
    }

    fn builtin(
        &self,
        name: &str,
        arguments: &[Value],
        console: &Console,
        _: &Options,
    ) -> Result<Value, Stop> {
        if name != "println" {
            return Err(lacks("Calc", format_args!("built-in `{name}`")).into());
        }
        self.print_line(arguments.first().unwrap_or(&Value::NULL), console)?;
        Ok(Value::VOID)
    }

    fn check_receiver(&self, receiver: &Value, name: &str) -> Result<(), Diagnostic> {
        match receiver.view() {
            View::Null => Err(methods::no_such_method(receiver, name)),
            _ => Ok(()),
        }
    }

    fn method(
        &self,
        receiver: &Value,
        name: &str,
        arguments: &[Value],
    ) -> Result<Value, Diagnostic> {
        methods::call(receiver, name, arguments)
    }

    fn check_indexable(&self, collection: &Value) -> Result<(), Diagnostic> {
        if let View::List(_) | View::Map(_) = collection.view() {
            return Ok(());
        }
        let message =
            format!("cannot index {}, only an array or a map", collection.ty().with_article());
        Err(Diagnostic::error(Code::TYPE_MISMATCH, message))
    }

    fn index(&self, collection: &Value, index: &Value) -> Result<Value, Diagnostic> {
        match collection.view() {
            View::List(array) => {
                let (index, size) = (int(index)?, array.len());
                usize::try_from(index).ok().and_then(|index| array.get(index)).ok_or_else(|| {
                    let message =
                        format!("out of range: the index is {index}, and the size is {size}");
                    Diagnostic::error(Code::OUT_OF_RANGE, message)
                })
            }
            View::Map(map) => Ok(map.get(&str(index)?).cloned().unwrap_or(Value::NULL)),
            _ => self.check_indexable(collection).map(|()| Value::NULL),
        }
    }

    fn key(&self, value: &Value) -> Result<String, Diagnostic> {
        Ok(str(value)?.into_owned())
    }
}

/// Every operation except arithmetic on two integers.
#[inline(never)]
fn on_others(operator: BinaryOperator, left: &Value, right: &Value) -> Result<Value, Diagnostic> {
    require_infix("Calc", OPERATORS, operator)?;
    // The left operand decides what the right one is turned into.
    match (operator, left.view()) {
        (And | Or, View::Int(_) | View::String(_)) => {
            Ok(if is_true(left) == (operator == Or) { left } else { right }.clone())
        }
        (_, View::Int(a)) => on_integers(operator, a, int(right)?).ok_or_else(division_by_zero),
        (Add, View::String(a)) => a.joined(&str(right)?),
        (EQ | NE | LT | LE | GT | GE, View::String(a)) => {
            Ok(Value::int(compare(operator, &**a, &str(right)?).into()))
        }
        _ => {
            let takes = if matches!(operator, Subtract | Mul | Div) { "" } else { " or a string" };
            let symbol = symbol(OPERATORS, operator);
            Err(mismatch(&format!("`{symbol}` needs an integer{takes} on its left"), left))
        }
    }
}

/// Of Calc's operators, only a division by zero has no result.
#[inline]
fn on_integers(operator: BinaryOperator, a: i32, b: i32) -> Option<Value> {
    Some(Value::int(match operator {
        Add => a.wrapping_add(b),
        Subtract => a.wrapping_sub(b),
        Mul => a.wrapping_mul(b),
        Div if b == 0 => return None,
        Div => a.wrapping_div(b),
        And | Or if (a != 0) == (operator == Or) => a,
        And | Or => b,
        LT | LE | GT | GE | EQ | NE => compare(operator, &a, &b).into(),
        _ => return None,
    }))
}

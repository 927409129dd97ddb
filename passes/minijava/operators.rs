//! What MiniJava's operators do. An array is a list, and an object is an instance.

use passlab::ast::BinaryOperator::*;
use passlab::languages::{Conversion, Numbers, Operators, Primitives, Problem};
use passlab::prelude::*;
use passlab::runtime::List;

use super::MiniJava;
use super::nodes::*;

impl Operators for MiniJava {
    fn binary(
        &self,
        operator: BinaryOperator,
        left: &Value,
        right: &Value,
    ) -> Result<Value, Diagnostic> {
        match (operator, left.view(), right.view()) {
            (Div | Mod, View::Int(_), View::Int(0)) => {
                Err(Diagnostic::error(Code::DIVISION_BY_ZERO, "division by zero"))
            }
            (_, View::Int(a), View::Int(b)) => {
                on_ints(operator, a, b).ok_or_else(|| mismatch(left))
            }
            (And, View::Bool(a), View::Bool(b)) => Ok(Value::bool(a && b)),
            (Or, View::Bool(a), View::Bool(b)) => Ok(Value::bool(a || b)),
            (EQ | NE, View::Bool(a), View::Bool(b)) => {
                Ok(Value::bool((a == b) == (operator == EQ)))
            }
            (EQ | NE, ..) => Ok(Value::bool(left.is_same_as(right) == (operator == EQ))),
            _ => Err(mismatch(left)),
        }
    }

    fn unary(&self, operator: UnaryOperator, operand: &Value) -> Result<Value, Diagnostic> {
        match (operator, operand.view()) {
            (UnaryOperator::Negate, View::Int(int)) => Ok(Value::int(int.wrapping_neg())),
            (UnaryOperator::Not, View::Bool(truth)) => Ok(Value::bool(!truth)),
            _ => Err(mismatch(operand)),
        }
    }

    /// The typechecker has already checked that every value fits.
    fn convert(&self, value: &Value, _: Ty) -> Option<Value> {
        Some(value.clone())
    }

    fn index(&self, array: &Value, index: &Value) -> Result<Value, Diagnostic> {
        self.update(array, index, None)
    }

    fn update(
        &self,
        array: &Value,
        index: &Value,
        item: Option<Value>,
    ) -> Result<Value, Diagnostic> {
        let (items, position) =
            (items(array)?, index.as_int().and_then(|it| usize::try_from(it).ok()));
        let old = position.and_then(|position| match item {
            Some(item) => items.replace(position, item),
            None => items.get(position),
        });
        old.ok_or_else(|| {
            let message = format!(
                "index out of bounds: the index is {index}, and the length is {}",
                items.len()
            );
            Diagnostic::error(Code::OUT_OF_RANGE, message)
        })
    }

    /// The only built-in member is `array.length`.
    fn method(&self, array: &Value, _length: &str, _: &[Value]) -> Result<Value, Diagnostic> {
        Ok(Value::int(items(array)?.len() as i32))
    }

    fn describe(&self, problem: Problem<'_>) -> Diagnostic {
        match problem {
            Problem::NotAnObject(Type::Null) => null_reference("a method is called on null"),
            _ => problem.in_plain_words(),
        }
    }

    fn primitives(&self) -> Option<Primitives> {
        let binary = &[Add, Subtract, Mul, Div, Mod, LT, LE, GT, GE, EQ, NE];
        let mut primitives = Primitives::new(Numbers::WrappingInts, binary);
        primitives.unary = &[UnaryOperator::Negate, UnaryOperator::Not];
        (primitives.nulls, primitives.lists, primitives.checks_collections) = (true, true, false);
        primitives.length = Some("length");
        primitives.pure_nodes = &[NewObject::KIND, NewArray::KIND, ArrayLength::KIND];
        primitives.conversion = Conversion::Never;
        Some(primitives)
    }
}

/// An array of zeros, or of `false`.
pub(super) fn new_array(item: Ty, length: &Value) -> Result<Value, Diagnostic> {
    let count =
        usize::try_from(length.as_int().ok_or_else(|| mismatch(length))?).map_err(|_| {
            Diagnostic::error(Code::OUT_OF_RANGE, format!("negative array size: {length}"))
        })?;
    Value::filled_list(MiniJava.initial_value(item).unwrap_or(Value::NULL), count).map_err(
        |limit| {
            let message = limit.message().replace("list", "array");
            Diagnostic::error(limit.code().clone(), message)
                .with_note(format!("it would have {count} items"))
        },
    )
}

/// Ints wrap at 32 bits.
fn on_ints(operator: BinaryOperator, a: i32, b: i32) -> Option<Value> {
    Some(match operator {
        Add => Value::int(a.wrapping_add(b)),
        Subtract => Value::int(a.wrapping_sub(b)),
        Mul => Value::int(a.wrapping_mul(b)),
        Div => Value::int(a.wrapping_div(b)),
        Mod => Value::int(a.wrapping_rem(b)),
        LT => Value::bool(a < b),
        LE => Value::bool(a <= b),
        GT => Value::bool(a > b),
        GE => Value::bool(a >= b),
        EQ => Value::bool(a == b),
        NE => Value::bool(a != b),
        _ => return None,
    })
}

fn items(array: &Value) -> Result<List<'_>, Diagnostic> {
    array.as_list().ok_or_else(|| {
        if array.is_null() { null_reference("the array is null") } else { mismatch(array) }
    })
}

fn null_reference(what: &str) -> Diagnostic {
    Diagnostic::error(Code::NULL_REFERENCE, format!("null reference: {what}"))
        .with_help("a field or a local is null until it is assigned; give it a value with `new`")
}

/// Only a faulty typechecker lets a program get here.
fn mismatch(found: &Value) -> Diagnostic {
    let message =
        format!("type mismatch: this operation cannot take {}", found.ty().with_article());
    Diagnostic::error(Code::TYPE_MISMATCH, message)
}

//! Expr's arithmetic, on integers of any size.

use std::borrow::Cow;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::Expr;
use super::parser::OPERATORS;
use crate::ast::{BinaryOperator, BinaryOperator::*};
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::{Numbers, Operators, Primitives, Problem, division_by_zero, require_infix};
use crate::runtime::{Console, Flow, TextBuffer, Value, View, limits};

impl Operators for Expr {
    fn primitives(&self) -> Option<Primitives> {
        Some(Primitives::new(Numbers::CheckedInts, &[Add, Subtract, Mul, Div, Mod]))
    }

    #[inline]
    fn arithmetic(&self, operator: BinaryOperator, left: &Value, right: &Value) -> Option<Value> {
        let (a, b) = (left.as_int()?, right.as_int()?);
        Some(Value::int(match operator {
            Add => a.checked_add(b)?,
            Subtract => a.checked_sub(b)?,
            Mul => a.checked_mul(b)?,
            Div => a.checked_div(b)?,
            Mod => a.checked_rem(b)?,
            _ => return None,
        }))
    }

    fn binary(
        &self,
        operator: BinaryOperator,
        left: &Value,
        right: &Value,
    ) -> Result<Value, Diagnostic> {
        if let Some(result) = self.arithmetic(operator, left, right) {
            return Ok(result);
        }
        require_infix("Expr", OPERATORS, operator)?;
        on_big(operator, &big(left), &big(right))
    }

    fn describe(&self, problem: Problem<'_>) -> Diagnostic {
        let (message, note) = match problem {
            Problem::UndefinedVariable(name) => {
                (format!("undefined variable {name}"), "it counts as 0")
            }
            Problem::NoCaseFits(name, [argument]) => {
                (format!("No match found for {name}({})", big(argument)), "the call gives 0")
            }
            _ => return problem.in_plain_words(),
        };
        Diagnostic::warning(Code::COUNTS_AS_ZERO, message).with_note(note)
    }

    fn write(&self, value: &Value, text: &mut TextBuffer) -> Result<(), Diagnostic> {
        text.show(big(value))
    }

    /// The estimate is made from the text, so a minus sign counts as a digit.
    fn print_line(&self, value: &Value, console: &Console) -> Flow {
        let text = self.text(value)?;
        Ok(console.print(&format!("{text} (about {}*10^{})\n", &text[..1], text.len() - 1))?)
    }

    fn print_result(&self, value: Option<&Value>, console: &Console) -> Flow {
        value.map_or(Ok(()), |value| Ok(console.print(&(self.text(value)? + "\n"))?))
    }
}

fn on_big(operator: BinaryOperator, a: &IBig, b: &IBig) -> Result<Value, Diagnostic> {
    const BITS: usize = 8 * limits::VALUE_BYTES;
    let result = match operator {
        Add => a + b,
        Subtract => a - b,
        // Checked first, because so large a product would take long to make.
        Mul if a.bit_len() + b.bit_len() > BITS + 1 => return Err(limits::too_large("integer")),
        Mul => product(a, b),
        _ if b.is_zero() => return Err(division_by_zero()),
        Div => a / b,
        _ => a % b,
    };
    if result.bit_len() > BITS {
        return Err(limits::too_large("integer"));
    }
    Ok(Value::big_int(result))
}

/// Multiplying takes long, and shifting does not. So the factors of two are taken out first.
fn product(a: &IBig, b: &IBig) -> IBig {
    const WORTH_IT: usize = 1 << 12;
    let twos = [a, b].map(|it| it.trailing_zeros().unwrap_or(0));
    match twos[0].min(twos[1]) {
        0..WORTH_IT => a * b,
        _ => ((a >> twos[0]) * (b >> twos[1])) << (twos[0] + twos[1]),
    }
}

fn big(value: &Value) -> Cow<'_, IBig> {
    match value.view() {
        View::BigInt(big) => Cow::Borrowed(&big.0),
        _ => Cow::Owned(value.as_int().unwrap_or(0).into()),
    }
}

//! The mistakes of an interpreter's operators. An int has any size here, until `fit` wraps it.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

use crate::ast::{BinaryOperator, BinaryOperator::*};
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::{Operators, Simple};
use crate::runtime::{Value, View};
use crate::teaching::hunting::mistakes::{Fault, Mistake::*};

/// An int that does not wrap doubles its length each time that it is squared.
const MAX_BITS: usize = 1024;

pub(super) fn apply(
    fault: Fault,
    operator: BinaryOperator,
    operands: &[Value; 2],
) -> Result<Value, Diagnostic> {
    let (operator, [left, right]) = (acts_as(fault, operator), operands);
    let (Some(a), Some(b)) = (integer(left), integer(right)) else {
        return Simple.binary(operator, left, right);
    };
    let is_swapped = match operator {
        Subtract => fault.makes(MinusSwapped),
        Div => fault.makes(DivideSwapped),
        _ => fault.makes(OrderSwapped),
    };
    let (a, b) = if is_swapped { (b, a) } else { (a, b) };
    match operator {
        Add => fit(fault, a + b),
        Subtract => fit(fault, a - b),
        Mul => fit(fault, a * b),
        Div => fit(fault, divide(fault, a, b)?),
        _ => Ok(Value::bool(compare(fault, operator, a, b))),
    }
}

fn integer(value: &Value) -> Option<IBig> {
    match value.view() {
        View::BigInt(big) => Some(big.0.clone()),
        _ => value.as_int().map(IBig::from),
    }
}

fn acts_as(fault: Fault, operator: BinaryOperator) -> BinaryOperator {
    match operator {
        LE if fault.makes(AtMostIsLess) => LT,
        GE if fault.makes(AtLeastIsGreater) => GT,
        LT if fault.makes(LessIsAtMost) => LE,
        GT if fault.makes(GreaterIsAtLeast) => GE,
        NE if fault.makes(UnequalIsEqual) => EQ,
        _ => operator,
    }
}

fn compare(fault: Fault, operator: BinaryOperator, a: IBig, b: IBig) -> bool {
    let is_same = a == b && (!fault.makes(EqualityByIdentity) || i8::try_from(&a).is_ok());
    let order = match fault.makes(ComparesBySubtracting) {
        true => wrap(a - b, 32).cmp(&IBig::ZERO),
        false => a.cmp(&b),
    };
    match operator {
        LT => order.is_lt(),
        GT => order.is_gt(),
        LE => order.is_le(),
        GE => order.is_ge(),
        EQ => is_same,
        _ => !is_same,
    }
}

fn divide(fault: Fault, a: IBig, b: IBig) -> Result<IBig, Diagnostic> {
    let failure = |message| Err(Diagnostic::error(Code::DIVISION_BY_ZERO, message));
    if b.is_zero() {
        let is_excused = fault.makes(DivisionByZeroGivesZero);
        return if is_excused { Ok(IBig::ZERO) } else { failure("division by zero") };
    }
    let (quotient, remainder, sign) = (&a / &b, &a % &b, a.signum() * b.signum());
    match fault.one_of(&[DivisionRoundsDown, DivisionRoundsToNearest]) {
        _ if fault.makes(DivisionOverflowFails) && quotient > IBig::from(i32::MAX) => {
            failure("overflow")
        }
        Some(DivisionRoundsDown) if !remainder.is_zero() && sign < IBig::ZERO => Ok(quotient - 1),
        Some(DivisionRoundsToNearest) if remainder.abs() * 2 >= b.abs() => Ok(quotient + sign),
        _ => Ok(quotient),
    }
}

/// Makes an exact result fit an int.
fn fit(fault: Fault, exact: IBig) -> Result<Value, Diagnostic> {
    Ok(Value::big_int(match fault.one_of(&[IntsDoNotWrap, IntsHave64Bits, IntsSaturate]) {
        _ if i32::try_from(&exact).is_ok() => exact,
        Some(IntsDoNotWrap) if exact.bit_len() > MAX_BITS => {
            let message = format!("the program passed the limit of {MAX_BITS} bits in an int");
            return Err(Diagnostic::error(Code::RUN_LIMIT, message));
        }
        Some(IntsDoNotWrap) => exact,
        Some(IntsHave64Bits) => wrap(exact, 64),
        Some(IntsSaturate) => exact.clamp(i32::MIN.into(), i32::MAX.into()),
        _ => wrap(exact, 32),
    }))
}

fn wrap(exact: IBig, bits: usize) -> IBig {
    let half = IBig::ONE << (bits - 1);
    ((exact + &half) & ((IBig::ONE << bits) - IBig::ONE)) - half
}

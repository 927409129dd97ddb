//! Each kind of number. The loop is compiled once for each, so it never asks which it has.

use crate::runtime::Value;

/// A method gives `None` where the language has to be asked.
pub(super) trait Arithmetic {
    type Number: Copy + PartialOrd;

    fn of(value: &Value) -> Option<Self::Number>;
    fn from_bits(bits: u64) -> Self::Number;
    fn from_small(number: i8) -> Self::Number;
    fn value(number: Self::Number) -> Value;
    /// The value of a counter or a length.
    fn count(count: i32, is_marked: bool) -> Value;
    /// The position in a list that an index means. It is out of range if the index is.
    fn position(index: Self::Number) -> Option<usize>;
    fn equal(a: Self::Number, b: Self::Number, tolerance: f64) -> bool;
    fn negate(a: Self::Number) -> Option<Self::Number>;
    fn add(a: Self::Number, b: Self::Number) -> Option<Self::Number>;
    fn subtract(a: Self::Number, b: Self::Number) -> Option<Self::Number>;
    fn multiply(a: Self::Number, b: Self::Number) -> Option<Self::Number>;
    fn divide(a: Self::Number, b: Self::Number) -> Option<Self::Number>;
    fn remainder(a: Self::Number, b: Self::Number) -> Option<Self::Number>;
}

pub(super) struct Ints<const WRAPS: bool>;
pub(super) struct Floats;

impl<const WRAPS: bool> Arithmetic for Ints<WRAPS> {
    type Number = i32;

    fn of(value: &Value) -> Option<i32> {
        value.as_int()
    }

    fn from_bits(bits: u64) -> i32 {
        bits as i32
    }

    fn from_small(number: i8) -> i32 {
        number.into()
    }

    fn value(number: i32) -> Value {
        Value::int(number)
    }

    fn count(count: i32, _: bool) -> Value {
        Value::int(count)
    }

    fn position(index: i32) -> Option<usize> {
        Some(index as u32 as usize)
    }

    fn equal(a: i32, b: i32, _: f64) -> bool {
        a == b
    }

    fn negate(a: i32) -> Option<i32> {
        Self::subtract(0, a)
    }

    fn add(a: i32, b: i32) -> Option<i32> {
        if WRAPS { Some(a.wrapping_add(b)) } else { a.checked_add(b) }
    }

    fn subtract(a: i32, b: i32) -> Option<i32> {
        if WRAPS { Some(a.wrapping_sub(b)) } else { a.checked_sub(b) }
    }

    fn multiply(a: i32, b: i32) -> Option<i32> {
        if WRAPS { Some(a.wrapping_mul(b)) } else { a.checked_mul(b) }
    }

    fn divide(a: i32, b: i32) -> Option<i32> {
        (b > 0).then(|| a / b)
    }

    fn remainder(a: i32, b: i32) -> Option<i32> {
        (b > 0).then(|| a % b)
    }
}

/// A little more than 2^62 / `divisor`, which must be positive.
pub(super) fn reciprocal(divisor: i32) -> i64 {
    (1 << 62) / i64::from(divisor) + 1
}

/// `a / divisor`. The product is off by less than 1 / `divisor`, so it rounds down to the right
/// int. For a negative `a` that is one too low.
pub(super) fn quotient(a: i32, reciprocal: i64) -> i32 {
    let product = i128::from(i64::from(a) << 2) * i128::from(reciprocal);
    ((product >> 64) as i32).wrapping_sub(a >> 31)
}

/// From here on every float is a whole number. So adding it rounds to the nearest one.
const WHOLE: f64 = (1_u64 << 52) as f64;

impl Arithmetic for Floats {
    type Number = f64;

    fn of(value: &Value) -> Option<f64> {
        value.as_number()
    }

    fn from_bits(bits: u64) -> f64 {
        f64::from_bits(bits)
    }

    fn from_small(number: i8) -> f64 {
        number.into()
    }

    fn value(number: f64) -> Value {
        Value::number(number)
    }

    fn count(count: i32, is_marked: bool) -> Value {
        if is_marked { Value::count(count) } else { Value::number(count.into()) }
    }

    /// The low bits of the sum are the index, if that is whole and in range.
    fn position(index: f64) -> Option<usize> {
        let sum = index + WHOLE;
        (sum - WHOLE == index)
            .then(|| sum.to_bits().wrapping_sub(WHOLE.to_bits()).try_into().ok())?
    }

    fn equal(a: f64, b: f64, tolerance: f64) -> bool {
        (a == b) | ((a - b).abs() < tolerance)
    }

    fn negate(a: f64) -> Option<f64> {
        Some(-a)
    }

    fn add(a: f64, b: f64) -> Option<f64> {
        Some(a + b)
    }

    fn subtract(a: f64, b: f64) -> Option<f64> {
        Some(a - b)
    }

    fn multiply(a: f64, b: f64) -> Option<f64> {
        Some(a * b)
    }

    fn divide(a: f64, b: f64) -> Option<f64> {
        Some(a / b)
    }

    /// C's `fmod` is slow. For whole numbers, one integer division gives the same answer.
    fn remainder(a: f64, b: f64) -> Option<f64> {
        let (whole_a, whole_b) = (Self::position(a)? as u64, Self::position(b)? as u64);
        if (whole_a | whole_b) >> 51 != 0 || whole_b == 0 || a.is_sign_negative() {
            return None;
        }
        Some((whole_a % whole_b) as i64 as f64)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn ints() -> impl Strategy<Value = i32> {
        let edges = prop::sample::select(vec![i32::MIN, -i32::MAX, i32::MAX - 1, i32::MAX]);
        prop_oneof![any::<i32>(), -20..20, edges]
    }

    fn floats() -> impl Strategy<Value = f64> {
        let whole = (any::<i64>(), 0..64).prop_map(|(bits, shift)| (bits >> shift) as f64);
        prop_oneof![prop::num::f64::ANY, whole, (-40..40).prop_map(|it| f64::from(it) / 4.0)]
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 4096,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn a_reciprocal_divides_exactly(a in ints(), b in ints()) {
            let divisor = b.saturating_abs().max(1);
            prop_assert_eq!(quotient(a, reciprocal(divisor)), a / divisor);
            prop_assert_eq!(quotient(a / divisor * divisor, reciprocal(divisor)), a / divisor);
        }

        #[test]
        fn a_fast_remainder_is_fmod(a in floats(), b in floats()) {
            let fast = Floats::remainder(a, b).map(f64::to_bits);
            prop_assert!(fast.is_none_or(|it| it == (a % b).to_bits()));
            prop_assert!(fast.is_some() || !(a > 0.0 && b >= 1.0 && a + b < 1e9 && (a.fract(), b.fract()) == (0.0, 0.0)));
        }

        #[test]
        fn only_a_whole_index_is_a_position(index in floats()) {
            let position = Floats::position(index).unwrap_or(usize::MAX);
            prop_assert_eq!(position < 1 << 31, index.fract() == 0.0 && (0.0..2147483648.0).contains(&index));
            prop_assert!(position >= 1 << 31 || position as f64 == index);
        }
    }
}

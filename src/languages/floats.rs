//! The digits of a floating-point number. Each language lays them out in its own way.

/// A positive, finite number as `0.DIGITS × 10^point`, with the fewest digits that read back as it.
pub(crate) struct Digits {
    pub digits: String,
    pub point: i32,
}

/// The text of a number. `layout` writes one that is positive and finite.
pub(crate) fn text(number: f64, layout: impl FnOnce(Digits) -> String) -> String {
    if number.is_nan() {
        return "NaN".to_owned();
    }
    let sign = if number.is_sign_negative() { "-" } else { "" };
    match number.abs() {
        f64::INFINITY => format!("{sign}Infinity"),
        0.0 => format!("{sign}0.0"),
        size => format!("{sign}{}", layout(Digits::of(size))),
    }
}

impl Digits {
    /// Of two shortest strings that are equally near, Ryu takes the even one, as Ruby and Java do.
    fn of(size: f64) -> Digits {
        let mut buffer = ryu::Buffer::new();
        let shortest = buffer.format_finite(size);
        let (mantissa, exponent) = shortest.split_once('e').unwrap_or((shortest, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all = format!("{whole}{fraction}");
        let significant = all.trim_start_matches('0');
        let zeros_in_front = all.len() - significant.len();
        Digits {
            digits: significant.trim_end_matches('0').to_owned(),
            point: exponent.parse().unwrap_or(0) + whole.len() as i32 - zeros_in_front as i32,
        }
    }

    /// With no exponent, and at least one digit on each side of the point.
    pub fn plain(&self) -> String {
        let (digits, point) = (&self.digits, self.point.unsigned_abs() as usize);
        if self.point <= 0 {
            format!("0.{}{digits}", "0".repeat(point))
        } else if point < digits.len() {
            format!("{}.{}", &digits[..point], &digits[point..])
        } else {
            format!("{digits:0<point$}.0")
        }
    }

    /// One digit, the point and at least one more; and the exponent that goes with them.
    pub fn scientific(&self) -> (String, i32) {
        (format!("{}.{:0<1}", &self.digits[..1], &self.digits[1..]), self.point - 1)
    }
}

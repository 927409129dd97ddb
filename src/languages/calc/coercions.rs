//! Calc's two coercions, int(v) and str(v), and its idea of truth.

use std::borrow::Cow;

use crate::diagnostic::{Code, Diagnostic};
use crate::runtime::{Value, View};

pub(super) fn int(value: &Value) -> Result<i32, Diagnostic> {
    match value.view() {
        View::Int(int) => Ok(int),
        View::String(string) => parse_int(string).ok_or_else(|| {
            Diagnostic::error(Code::TYPE_MISMATCH, format!("invalid integer {value}"))
        }),
        _ => Err(mismatch("an integer or a string is needed", value)),
    }
}

pub(super) fn str(value: &Value) -> Result<Cow<'_, str>, Diagnostic> {
    match value.view() {
        View::Int(int) => Ok(int.to_string().into()),
        View::String(string) => Ok(Cow::Borrowed(string)),
        _ => Err(mismatch("a string or an integer is needed", value)),
    }
}

/// An array or a map is never true, even with something in it.
#[inline]
pub(super) fn is_true(value: &Value) -> bool {
    match value.view() {
        View::Int(int) => int != 0,
        View::String(string) => !string.is_empty(),
        View::Function(_) => true,
        _ => false,
    }
}

/// `[ "+" | "-" ] ( ( "0x" | "0X" | "#" ) hex | "0" octal | decimal )`, if it fits 32 bits.
pub(super) fn parse_int(text: &str) -> Option<i32> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let hex = ["0x", "0X", "#"].iter().find_map(|prefix| unsigned.strip_prefix(prefix));
    let (digits, radix) = match hex {
        Some(digits) => (digits, 16),
        None => (unsigned, if unsigned.starts_with('0') { 8 } else { 10 }),
    };
    if digits.starts_with(['+', '-']) {
        return None;
    }
    let size = i64::from_str_radix(digits, radix).ok()?;
    i32::try_from(if text.starts_with('-') { -size } else { size }).ok()
}

#[cold]
pub(super) fn mismatch(rule: &str, found: &Value) -> Diagnostic {
    let message = format!("type mismatch: {rule}, not {}", found.ty().with_article());
    Diagnostic::error(Code::TYPE_MISMATCH, message)
}

//! Compares two outputs as JSON, and names the first path at which they differ.

use serde::Deserialize;
use serde_json::{Number, Value};

use crate::grading::units::is_digits;

/// How deep a value may be. A syntax tree is often deeper than the JSON reader's own limit.
const DEEPEST: usize = 2000;
/// Reading, comparing and dropping a value all recurse.
const STACK: usize = 16 << 20;
/// How many bytes of a path are shown.
const LONGEST_PATH: usize = 160;

pub(super) struct Difference {
    pub(super) headline: String,
    /// The two values there. One is `None` if it is missing.
    pub(super) expected: Option<String>,
    pub(super) actual: Option<String>,
}

/// Why a text is not JSON, and at which byte.
pub(crate) struct Malformed {
    pub(crate) why: String,
    pub(crate) offset: usize,
}

pub(crate) fn check(text: &[u8]) -> Result<(), Malformed> {
    stacker::maybe_grow(STACK, STACK, || parse(text).map(drop))
}

pub(super) fn difference(expected: &[u8], actual: &[u8]) -> Option<Difference> {
    let malformed = |whose: &str, text: &[u8], Malformed { why, offset }| {
        let start = text[..offset].iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        let line = text[start.max(offset.saturating_sub(40))..].split(|&byte| byte == b'\n').next();
        let actual = line.filter(|it| !it.is_empty()).map(|it| String::from_utf8_lossy(it).into());
        Some(Difference { headline: format!("{whose} is not JSON: {why}"), expected: None, actual })
    };
    let from_top =
        |one: &Value, other: &Value| compare(Some(one), Some(other), &mut "$".to_owned());
    stacker::maybe_grow(STACK, STACK, || match (parse(expected), parse(actual)) {
        (Ok(one), Ok(other)) => from_top(&one, &other)
            .or_else(|| from_top(&with_exact_integers(expected)?, &with_exact_integers(actual)?)),
        (_, Err(error)) => malformed("the output", actual, error),
        (Err(error), _) => malformed("the golden", expected, error),
    })
}

fn parse(text: &[u8]) -> Result<Value, Malformed> {
    if let Some(offset) = too_deep(text) {
        return Err(Malformed { why: format!("it is over the limit of {DEEPEST} levels"), offset });
    }
    let mut reader = serde_json::Deserializer::from_slice(text);
    reader.disable_recursion_limit();
    Value::deserialize(&mut reader).and_then(|value| reader.end().map(|()| value)).map_err(
        |error| {
            let lines =
                text.split_inclusive(|&byte| byte == b'\n').take(error.line().saturating_sub(1));
            let offset = lines.map(<[u8]>::len).sum::<usize>() + error.column().saturating_sub(1);
            Malformed { why: error.to_string(), offset: offset.min(text.len()) }
        },
    )
}

/// Where the brackets first nest deeper than the limit.
fn too_deep(text: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    outside_strings(text).position(|byte| {
        match byte {
            Some(b'[' | b'{') => depth += 1,
            Some(b']' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > DEEPEST
    })
}

/// Each byte, or `None` if it is part of a string.
fn outside_strings(text: &[u8]) -> impl Iterator<Item = Option<u8>> {
    let (mut in_string, mut is_escaped) = (false, false);
    text.iter().map(move |&byte| {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = in_string,
            b'"' => in_string = !in_string,
            _ => {}
        }
        (!in_string).then_some(byte)
    })
}

/// The parser rounds an integer that does not fit in 64 bits. So this parses the text with each
/// such integer as a string. It is `None` if there is none.
fn with_exact_integers(text: &[u8]) -> Option<Value> {
    let bytes = Vec::from_iter(outside_strings(text));
    let is_in_number = |it: &Option<u8>| it.is_some_and(|it| b"0123456789+-.eE".contains(&it));
    let (mut quoted, mut at) = (Vec::new(), 0);
    for run in bytes.chunk_by(|one, next| is_in_number(one) == is_in_number(next)) {
        let piece = &text[at..at + run.len()];
        let word = str::from_utf8(piece).ok().filter(|_| is_in_number(&run[0])).unwrap_or_default();
        let is_long = is_digits(word.trim_start_matches('-'))
            && word.parse::<i64>().is_err()
            && word.parse::<u64>().is_err();
        let quote: &[u8] = if is_long { b"\"" } else { b"" };
        quoted.extend([quote, piece, quote].concat());
        at += run.len();
    }
    (quoted.len() > text.len()).then(|| parse(&quoted).ok())?
}

fn compare(
    expected: Option<&Value>,
    actual: Option<&Value>,
    path: &mut String,
) -> Option<Difference> {
    let mut below = |step: String, expected, actual| {
        let length = path.len();
        *path += &step;
        let difference = compare(expected, actual, path);
        path.truncate(length);
        difference
    };
    let fault = match (expected, actual) {
        (Some(Value::Object(expected)), Some(Value::Object(actual))) => {
            let extra = actual.keys().filter(|key| !expected.contains_key(*key));
            return (expected.keys().chain(extra))
                .find_map(|key| below(format!(".{key}"), expected.get(key), actual.get(key)));
        }
        (Some(Value::Array(expected)), Some(Value::Array(actual))) => {
            return (0..expected.len().max(actual.len()))
                .find_map(|at| below(format!("[{at}]"), expected.get(at), actual.get(at)));
        }
        (Some(Value::Number(one)), Some(Value::Number(other))) if are_equal(one, other) => {
            return None;
        }
        _ if expected == actual => return None,
        (_, None) => "is missing",
        (None, _) => "should not be there",
        _ => "differs",
    };
    let start = path.ceil_char_boundary(path.len().saturating_sub(LONGEST_PATH));
    let headline = format!("`{}{}` {fault}", if start > 0 { "…" } else { "" }, &path[start..]);
    let [expected, actual] = [expected, actual].map(|value| value.map(Value::to_string));
    Some(Difference { headline, expected, actual })
}

/// `1.0` is `1`. Two integers are not compared as floats, which would lose their last digits.
fn are_equal(one: &Number, other: &Number) -> bool {
    one == other || ((one.is_f64() || other.is_f64()) && one.as_f64() == other.as_f64())
}

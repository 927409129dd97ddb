//! When two outputs count as the same.
//!
//! Everything here works on bytes. Decoding would turn all invalid bytes into one replacement
//! character, and so make different outputs equal.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};

use super::json;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Comparison {
    /// The same, apart from the encoding, line ends, trailing whitespace and empty lines at the
    /// end.
    #[default]
    Text,
    /// The same bytes.
    Exact,
    /// The same words. With a tolerance, numbers may differ by that much.
    Words { tolerance: Option<f64> },
    /// The same lines, as `Text` sees them, in any order.
    Unordered,
    /// The rule of inline expectations: the same lines exactly, ended by LF or CR LF.
    Lines,
    /// The same JSON value, whatever the spacing and the order of keys.
    Json,
}

impl Comparison {
    pub(crate) fn equal(self, expected: &[u8], actual: &[u8]) -> bool {
        if expected == actual {
            return true;
        }
        let (expected, actual) = (self.decode(expected), self.decode(actual));
        if self == Comparison::Json {
            return json::difference(&expected, &actual).is_none();
        }
        let (mut expected, mut actual) = (self.pieces(&expected), self.pieces(&actual));
        if self == Comparison::Unordered {
            let mut expected: Vec<_> = expected.collect();
            let mut actual: Vec<_> = actual.take(expected.len() + 1).collect();
            expected.sort_unstable();
            actual.sort_unstable();
            return expected == actual;
        }
        expected.all(|piece| actual.next().is_some_and(|other| self.same(piece, other)))
            && actual.next().is_none()
    }

    /// Drops a byte-order mark and turns UTF-16 into UTF-8, where the comparison allows it.
    pub(super) fn decode(self, bytes: &[u8]) -> Cow<'_, [u8]> {
        match self {
            Comparison::Exact | Comparison::Lines => bytes.into(),
            _ => without_bom(bytes),
        }
    }

    /// The words or lines of a decoded output, without what the comparison ignores.
    pub(super) fn pieces<'a>(self, text: &'a [u8]) -> Box<dyn Iterator<Item = &'a [u8]> + 'a> {
        let with_ends = text.split_inclusive(|&byte| byte == b'\n');
        match self {
            Comparison::Exact => Box::new(with_ends),
            Comparison::Lines => Box::new(with_ends.map(|line| {
                line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line)
            })),
            Comparison::Words { .. } => Box::new(words(text)),
            Comparison::Text | Comparison::Unordered | Comparison::Json => {
                Box::new(lines(trim_end(text, b" \t\r\n")).map(|line| trim_end(line, b" \t")))
            }
        }
    }

    pub(super) fn same(self, expected: &[u8], actual: &[u8]) -> bool {
        expected == actual
            || matches!(self, Comparison::Words { tolerance: Some(tolerance) }
                if are_close(expected, actual, tolerance) == Some(true))
    }
}

/// The bytes without their byte-order mark, in UTF-8 if the mark said UTF-16.
pub(crate) fn without_bom(bytes: &[u8]) -> Cow<'_, [u8]> {
    match Encoding::for_bom(bytes) {
        Some((encoding, mark)) if encoding == UTF_8 => bytes[mark..].into(),
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .map_or(bytes.into(), |text| text.into_owned().into_bytes().into()),
        None => bytes.into(),
    }
}

/// Lines that end in LF, CR LF or CR, without their ends.
pub(super) fn lines(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let end = text.iter().position(|byte| b"\r\n".contains(byte));
        let (line, rest) = text.split_at(end.unwrap_or(text.len()));
        let is_line = !text.is_empty();
        text = rest.strip_prefix(b"\r\n").or(rest.get(1..)).unwrap_or_default();
        is_line.then_some(line)
    })
}

pub(super) fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|byte| b" \t\r\n\x0B\x0C".contains(byte)).filter(|word| !word.is_empty())
}

fn trim_end<'a>(text: &'a [u8], whitespace: &[u8]) -> &'a [u8] {
    &text[..text.iter().rposition(|byte| !whitespace.contains(byte)).map_or(0, |last| last + 1)]
}

/// `None` unless both are numbers.
fn are_close(expected: &[u8], actual: &[u8], tolerance: f64) -> Option<bool> {
    let (expected, actual) = (str::from_utf8(expected).ok()?, str::from_utf8(actual).ok()?);
    // Large integers that differ may round to the same float.
    let is_whole = |word: &str| word.bytes().all(|it| it.is_ascii_digit() || b"+-".contains(&it));
    if is_whole(expected) && is_whole(actual) {
        let (expected, actual) = (expected.parse::<i128>().ok()?, actual.parse::<i128>().ok()?);
        return Some(expected.abs_diff(actual) as f64 <= tolerance);
    }
    let (expected, actual) = (expected.parse::<f64>().ok()?, actual.parse::<f64>().ok()?);
    // In floats 1.1 - 1.0 is a little over 0.1, which should not fail the student.
    let rounding = (f64::EPSILON * expected.abs().max(actual.abs())).min(tolerance);
    Some((expected - actual).abs() <= tolerance + rounding)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::Comparison::*;
    use crate::grading::judge::laws::check_comparisons;

    fn output() -> impl Strategy<Value = Vec<u8>> {
        prop::collection::vec(prop::sample::select(b"a1.2 \t\r\n\n\0\xFF\xFE".to_vec()), 0..12)
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 2000,
            rng_seed: RngSeed::Fixed(4),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn there_is_a_diff_with_a_change_exactly_when_outputs_differ(a in output(), b in output()) {
            check_comparisons(&a, &b);
        }

        #[test]
        fn what_text_ignores_the_looser_comparisons_ignore(a in output(), b in output()) {
            let (a, b) = ([&a[..], b"\n"].concat(), [&a[..], &b[..b.len().min(2)]].concat());
            if Text.equal(&a, &b) {
                prop_assert!(Unordered.equal(&a, &b));
                let words = Words { tolerance: None };
                prop_assert!(words.equal(&a, &b));
            }
        }
    }
}

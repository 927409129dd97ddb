//! Times, sizes and other numbers, as a suite writes them.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use toml::Value;

/// A length of time, written as `500ms`, `10s` or `5m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Value", into = "String")]
pub(crate) struct Time(pub(crate) Duration);

/// A number of bytes, written as `64KiB`, `8MiB` or `1GB`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "Value", into = "String")]
pub(crate) struct Size(pub(crate) u64);

/// Units, from the largest, each with its value in the smallest.
type Units = [(&'static str, u64)];

const TIMES: &Units = &[("h", 3_600_000), ("m", 60_000), ("min", 60_000), ("s", 1000), ("ms", 1)];
const SIZES: &Units = &[
    ("GiB", 1 << 30),
    ("GB", 1_000_000_000),
    ("MiB", 1 << 20),
    ("MB", 1_000_000),
    ("KiB", 1 << 10),
    ("kB", 1000),
    ("B", 1),
];

impl Time {
    pub(crate) const LONGEST: Time = Time(Duration::from_secs(10_000 * 3600));

    pub(crate) fn seconds(seconds: u64) -> Time {
        Time(Duration::from_secs(seconds))
    }
}

impl Size {
    const LARGEST: Size = Size(100_000 << 30);

    pub(crate) fn mebibytes(mebibytes: u64) -> Size {
        Size(mebibytes << 20)
    }
}

impl FromStr for Time {
    type Err = String;

    fn from_str(text: &str) -> Result<Time, String> {
        let expected = "a time above zero, with its unit: \"500ms\", \"10s\" or \"5m\"";
        let most = Time::LONGEST.0.as_millis() as u64;
        amount(text, TIMES, most, expected).map(Duration::from_millis).map(Time)
    }
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Size, String> {
        let expected = "a size above zero, with its unit: \"64KiB\", \"8MiB\" or \"1GiB\"";
        amount(text, SIZES, Size::LARGEST.0, expected).map(Size)
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&in_largest_unit(self.0.as_millis().max(1) as u64, TIMES))
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&in_largest_unit(self.0, SIZES))
    }
}

/// Both are stored as the text that they print as.
macro_rules! stored_as_text {
    ($($name:ident),*) => {$(
        impl TryFrom<Value> for $name {
            type Error = String;

            fn try_from(value: Value) -> Result<$name, Self::Error> {
                value.as_str().unwrap_or_default().parse()
            }
        }

        impl From<$name> for String {
            fn from(value: $name) -> String {
                value.to_string()
            }
        }
    )*};
}

stored_as_text!(Time, Size);

fn amount(text: &str, units: &Units, most: u64, expected: &str) -> Result<u64, String> {
    let read = || {
        let (number, unit) = text.split_at(text.find(char::is_alphabetic)?);
        let (_, factor) = units.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit.trim()))?;
        Some((number.trim().parse::<f64>().ok()? * *factor as f64).round() as u64)
    };
    match read() {
        None | Some(0) => Err(format!("expected {expected}")),
        Some(amount) if amount <= most => Ok(amount),
        Some(_) => Err(format!("this is over the limit of {}", in_largest_unit(most, units))),
    }
}

fn in_largest_unit(amount: u64, units: &Units) -> String {
    let fits = units.iter().find(|(_, factor)| amount.is_multiple_of(*factor));
    fits.map(|(name, factor)| format!("{}{name}", amount / factor)).unwrap_or_default()
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

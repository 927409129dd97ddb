//! The table `[late]`: what late work costs.

use serde::{Deserialize, Serialize};
use toml::Value;

use crate::grading::calendar::Moment;
use crate::grading::units::Time;

const DAY: u64 = 24 * 3600;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct LatePolicy {
    per_day: Percentage,
    grace: Option<Time>,
    /// Work that is later by more days than this scores 0.
    zero_after: Option<u32>,
    deadline: Option<Deadline>,
}

/// A share of the maximum, such as `"10%"`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Value", into = "String")]
struct Percentage(f64);

/// A date and a time, as they are written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Value")]
struct Deadline(String);

impl LatePolicy {
    pub(crate) fn deadline(&self) -> Option<Moment> {
        Moment::parse(&self.deadline.as_ref()?.0)
    }

    /// How many days count, for work that is `seconds` late. Part of a day counts as a day.
    pub(crate) fn days(&self, seconds: u64) -> u32 {
        let is_within_grace = seconds <= self.grace.map_or(0, |it| it.0.as_secs());
        if is_within_grace { 0 } else { seconds.div_ceil(DAY).try_into().unwrap_or(u32::MAX) }
    }

    /// The penalty for work that is `days` late. It is never more than the mark.
    pub(crate) fn penalty(&self, days: u32, mark: f64, max: f64) -> f64 {
        let is_too_late = self.zero_after.is_some_and(|most| days > most);
        let penalty =
            if is_too_late { mark } else { max * self.per_day.0 / 100.0 * f64::from(days) };
        penalty.min(mark).max(0.0)
    }
}

impl TryFrom<Value> for Percentage {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Percentage, Self::Error> {
        let number = value.as_str().and_then(|it| it.strip_suffix('%')?.trim().parse().ok());
        (number.filter(|number| (0.0..=100.0).contains(number)).map(Percentage))
            .ok_or("expected a percentage of the maximum, from \"0%\" to \"100%\", in quotes")
    }
}

impl From<Percentage> for String {
    fn from(percentage: Percentage) -> String {
        format!("{}%", percentage.0)
    }
}

impl TryFrom<Value> for Deadline {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Deadline, Self::Error> {
        let written = value.as_datetime().map(ToString::to_string);
        let text = written.or(value.as_str().map(str::to_owned)).unwrap_or_default();
        let text = if text.len() == "2026-03-01T16:00".len() { text + ":00" } else { text };
        match Moment::parse(&text) {
            Some(_) if text.len() == "2026-03-01T16:00:00".len() => Ok(Deadline(text)),
            Some(_) => Err(
                "leave out the time zone, and write the time in the zone that the download uses",
            ),
            None => Err("expected a date and a time, such as 2026-03-01T16:00:00"),
        }
    }
}

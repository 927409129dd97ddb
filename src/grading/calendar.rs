//! Dates and times as a download writes them. They have no time zone, and are never converted.

use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

/// Seconds from the start of 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Moment(pub(crate) i64);

impl Moment {
    /// From a year, a month, a day, an hour, a minute and a second, if there is such a time.
    pub(crate) fn of([year, month, day, hour, minute, second]: [i64; 6]) -> Option<Moment> {
        let date = [(year, 1970..10_000), (month, 1..13), (day, 1..32)];
        let time = [(hour, 0..24), (minute, 0..60), (second, 0..61)];
        let is_valid = date.iter().chain(&time).all(|(value, range)| range.contains(value))
            && days_before(year, month) + day <= days_before(year, month + 1);
        is_valid.then(|| {
            let days = days_before(year, month) - days_before(1970, 1) + day - 1;
            Moment(days * 86_400 + hour * 3600 + minute * 60 + second)
        })
    }

    /// From the first six numbers of a text, such as `2026-03-01 16:00:00`.
    pub(crate) fn parse(text: &str) -> Option<Moment> {
        let numbers = numbers_in(text).take(6).map(|it| it.parse().ok());
        Moment::of(numbers.collect::<Option<Vec<i64>>>()?.try_into().ok()?)
    }

    /// The system's time, if this moment is taken to be in UTC.
    pub(crate) fn as_utc(self) -> SystemTime {
        SystemTime::UNIX_EPOCH + Duration::from_secs(self.0.clamp(0, 1 << 36) as u64)
    }
}

/// The days before the first of a month, counted from March of the year 0.
fn days_before(year: i64, month: i64) -> i64 {
    // In a year that begins in March, the leap day comes last.
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5
}

/// Each run of digits in a text.
pub(crate) fn numbers_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_ascii_digit()).filter(|it| !it.is_empty())
}

#[cfg(test)]
mod tests {
    use super::Moment;

    #[test]
    fn it_counts_as_unix_does() {
        assert_eq!(Moment::parse("1970-01-01-00-00-00"), Some(Moment(0)));
        assert_eq!(Moment::parse("2024-02-29 23:59:59.5 Z"), Some(Moment(1_709_251_199)));
        assert_eq!(Moment::parse("2026-03-01T16:00:00"), Some(Moment(1_772_380_800)));
        assert_eq!(Moment::parse("2026-12-31T00:00:00"), Some(Moment(1_798_675_200)));
    }

    #[test]
    fn a_day_that_does_not_exist_is_refused() {
        for day in ["2026-13-01", "2026-02-29", "2100-02-29", "2026-04-31", "2026-12-32"] {
            assert_eq!(Moment::parse(&format!("{day} 16:00:00")), None, "{day}");
        }
    }
}

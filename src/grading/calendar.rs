//! Dates and times as downloads write them: on the clock of some zone, which is never converted.

use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

/// Seconds from the start of 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Moment(pub(crate) i64);

impl Moment {
    /// From a year, a month, a day, an hour, a minute and a second, if they are all in range.
    pub(crate) fn of([year, month, day, hour, minute, second]: [i64; 6]) -> Option<Moment> {
        let ranges = [(year, 1970..10_000), (month, 1..13), (day, 1..32)];
        let mut ranges =
            ranges.into_iter().chain([(hour, 0..24), (minute, 0..60), (second, 0..61)]);
        ranges.all(|(value, range)| range.contains(&value)).then_some(())?;
        // In a year that begins in March, the leap day comes last.
        let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
        let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day;
        Some(Moment((days - 719_469) * 86_400 + hour * 3600 + minute * 60 + second))
    }

    /// From a text whose first six numbers are those, such as `2026-03-01 16:00:00`.
    pub(crate) fn parse(text: &str) -> Option<Moment> {
        let numbers = text.split(|it: char| !it.is_ascii_digit()).filter(|it| !it.is_empty());
        let numbers: Vec<i64> = numbers.take(6).map(|it| it.parse().ok()).collect::<Option<_>>()?;
        Moment::of(numbers.try_into().ok()?)
    }

    /// The same reading on a clock in UTC.
    pub(crate) fn as_utc(self) -> SystemTime {
        SystemTime::UNIX_EPOCH + Duration::from_secs(self.0.clamp(0, 1 << 36) as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::Moment;

    #[test]
    fn it_counts_as_unix_does() {
        assert_eq!(Moment::parse("1970-01-01-00-00-00"), Some(Moment(0)));
        assert_eq!(Moment::parse("2024-02-29 23:59:59.5 Z"), Some(Moment(1_709_251_199)));
        assert_eq!(Moment::parse("2026-03-01T16:00:00"), Some(Moment(1_772_380_800)));
        assert_eq!(Moment::parse("2026-13-01T16:00:00"), None);
    }
}

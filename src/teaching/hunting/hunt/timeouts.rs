//! How long to wait for a command, going by its own normal runs.

use std::collections::VecDeque;
use std::time::Duration;

/// The limit until one run has ended.
const FIRST_LIMIT: Duration = Duration::from_secs(10);
const REMEMBERED: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Timeout {
    /// For shrinking, which may meet a hang at every step.
    Short,
    /// For the search.
    Normal,
    /// For making sure of a hang before it is reported.
    Long,
}

pub(super) struct Clock {
    /// The user's own limit, in place of the long one.
    fixed: Option<Duration>,
    recent: VecDeque<Duration>,
}

impl Clock {
    pub fn new(fixed: Option<Duration>) -> Clock {
        Clock { fixed, recent: VecDeque::new() }
    }

    /// Notes the time of a run that ended by itself.
    pub fn note(&mut self, time: Duration) {
        self.recent.truncate(REMEMBERED - 1);
        self.recent.push_front(time);
    }

    /// The median of the recent runs.
    pub fn typical(&self) -> Option<Duration> {
        let mut times = Vec::from(self.recent.clone());
        times.sort();
        times.get(times.len() / 2).copied()
    }

    /// The limit for a program that takes the reference some steps.
    pub fn limit(&self, timeout: Timeout, steps: u64) -> Duration {
        let (Some(typical), Some(&slowest)) = (self.typical(), self.recent.iter().max()) else {
            return self.fixed.unwrap_or(FIRST_LIMIT);
        };
        let millis = Duration::from_millis;
        let limit = match timeout {
            Timeout::Short => typical * 2 + millis(50),
            Timeout::Normal => (typical * 5).max(slowest * 2) + millis(250),
            Timeout::Long => {
                let length = 1 + (steps / 2000) as u32;
                return self
                    .fixed
                    .unwrap_or(((typical * 10).max(slowest * 4) + millis(700)) * length);
            }
        };
        self.fixed.map_or(limit, |fixed| fixed.min(limit))
    }
}

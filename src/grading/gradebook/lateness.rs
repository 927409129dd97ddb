//! Reads from a Moodle worksheet how late each submission is. Moodle has allowed for extensions.

use std::collections::BTreeMap;

use super::columns::STATUS;
use super::{Gradebook, Owner};
use crate::grading::results::Lateness;
use crate::grading::spreadsheet::cell;
use crate::grading::submissions::System;

/// How each unit begins, in English and in German.
const UNITS: [(&[&str], u64); 5] = [
    (&["year", "jahr"], 365 * 86_400),
    (&["day", "tag"], 86_400),
    (&["hour", "stunde"], 3600),
    (&["min"], 60),
    (&["sec", "sek"], 1),
];
/// Parts of a status that have a time in them, and are not about late work.
const HARMLESS: [&str; 7] =
    ["extension", "overdue", "early", "verlängerung", "überfällig", "vor der", "früher"];

impl Gradebook {
    /// By student. A group is as late as its earliest member.
    pub(crate) fn lateness(&self) -> BTreeMap<String, Lateness> {
        let mut found = BTreeMap::new();
        let Some(column) = self.column(STATUS).filter(|_| self.system == System::Moodle) else {
            return found;
        };
        for (cells, owner) in self.rows().zip(&self.owners) {
            if let Owner::Student(student) | Owner::Group(student) = owner {
                let lateness = in_status(cell(cells, column));
                let earliest = found.entry(student.clone()).or_insert(lateness);
                *earliest = lateness.min(*earliest);
            }
        }
        found
    }
}

/// `Submitted for grading - 2 days 3 hours late - Graded`.
fn in_status(status: &str) -> Lateness {
    let status = status.to_lowercase();
    let is_relevant = |part: &&str| {
        (part.contains(|it: char| it.is_ascii_digit()) || part.split(' ').any(|it| it == "late"))
            && !HARMLESS.iter().any(|it| part.contains(it))
    };
    let Some(part) = status.split(" - ").find(is_relevant) else { return Lateness::Seconds(0) };
    let duration = part.trim().strip_suffix(" late").or(part.trim().strip_suffix(" später"));
    duration.and_then(seconds).map_or(Lateness::Unknown, Lateness::Seconds)
}

fn seconds(duration: &str) -> Option<u64> {
    let words = Vec::from_iter(duration.split_whitespace());
    let amounts = words.chunks(2).map(|pair| {
        let [number, name] = pair else { return None };
        let (_, unit) = UNITS.iter().find(|it| it.0.iter().any(|start| name.starts_with(start)))?;
        Some(u64::from(number.parse::<u16>().ok()?) * unit)
    });
    amounts.sum()
}

#[cfg(test)]
mod tests {
    use super::Lateness::{Seconds, Unknown};

    #[test]
    fn only_a_late_submission_is_late() {
        for (status, lateness) in [
            ("Submitted for grading - 3 mins 31 secs late - Released -  - ", Seconds(211)),
            ("Draft (not submitted) - 1 day 1 hour late", Seconds(90_000)),
            ("Zur Bewertung abgegeben - 2 Tage später", Seconds(172_800)),
            ("No submission - Assignment is overdue by: 2 days 3 hours", Seconds(0)),
            ("Submitted for grading - Extension granted until: Monday, 2 March 2026", Seconds(0)),
            ("Submitted - 4000000000 years late", Unknown),
            ("Remis pour évaluation - En retard de 2 jours", Unknown),
        ] {
            assert_eq!(super::in_status(status), lateness, "{status}");
        }
    }
}

//! Finds the student whom a row of the overrides file names.

use std::collections::BTreeMap;

use super::Decisions;
use crate::diagnostic::wording::brief;
use crate::grading::gradebook::Owner;
use crate::grading::results::Record;
use crate::grading::spreadsheet::ids::{self, Ids};

/// Everybody that a row may name.
pub(super) struct People<'a> {
    ids: Ids<'a>,
    /// The person for each of those ids.
    people: Vec<Person<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Person<'a> {
    /// Their id in the results.
    pub(super) student: &'a str,
    /// Their name, if they have no submission.
    pub(super) absent: Option<&'a str>,
}

impl<'a> People<'a> {
    /// `rows` are the gradebook's. If there is none, those whom an `earlier` run found in it count.
    pub(super) fn new(class: &'a [Record], rows: &'a [Owner], earlier: &'a Decisions) -> Self {
        let mut by_id = BTreeMap::<&str, Option<Person>>::new();
        for (student, decision) in
            earlier.iter().filter(|it| rows.is_empty() && it.1.absent.is_some())
        {
            by_id.insert(student, Some(Person { student, absent: decision.absent.as_deref() }));
        }
        for row in rows {
            let Owner::Absent { ids, name } = row else { continue };
            for id in ids {
                let person = Person { student: &ids[0], absent: Some(name) };
                // An id that two rows have names neither.
                by_id.entry(id).or_insert(Some(person)).take_if(|it| *it != person);
            }
        }
        for Record { student, .. } in class {
            by_id.insert(student, Some(Person { student, absent: None }));
        }
        let (ids, people): (Vec<_>, _) =
            by_id.into_iter().filter_map(|(id, person)| Some((id, person?))).unzip();
        People { ids: Ids::new(ids.into_iter()), people }
    }

    /// The error never suggests a similar id, because that would be another student's.
    pub(super) fn find(&self, id: &str) -> Result<Person<'a>, String> {
        if id.is_empty() {
            return Err("this row names no student".to_owned());
        }
        let unknown = || {
            format!(
                "there is no student `{}`; use an id from the first column of grades.csv, or give \
                 --gradebook if the student has no submission",
                brief(id)
            )
        };
        let found = self.ids.find(id).map(|at| self.people[at]);
        found.ok_or_else(|| ids::rounding_error(id).unwrap_or_else(unknown))
    }
}

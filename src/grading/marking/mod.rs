//! Turns results into marks, with what the marker adds: a gradebook, and decisions of their own.
//!
//! Saved results never contain any of this. It is applied again in each run, to the latest results.

mod cells;
mod columns;
mod earlier;
#[cfg(any(test, fuzzing))]
pub(super) mod laws;
mod overrides;
mod people;
mod sum;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub(crate) use columns::{MAIN_COLUMNS, SUM_COLUMNS, group_heading};

use super::Result;
use super::files::Batch;
use super::gradebook::{Gradebook, Owner};
use super::results::{Decision, Lateness, Outline, Overridden, Record, Status, Store};
use super::submissions::System;
use people::People;

const SAVED_DECISIONS: &str = "overrides.json";
const SAVED_WORKSHEET: &str = "gradebook.json";

/// By student.
type Decisions = BTreeMap<String, Decision>;

/// The marker's own files, as the command line names them.
#[derive(Default, clap::Args)]
pub(crate) struct MarkerFiles {
    /// Your gradebook, exported from Moodle, Canvas, Blackboard or Brightspace. A copy with the
    /// marks is written to DIR/gradebook.csv
    #[arg(long, value_name = "FILE")]
    gradebook: Option<PathBuf>,
    /// The gradebook's column to fill in [default: Moodle's Grade, or the column with the suite's
    /// title]
    #[arg(long, value_name = "HEADING", requires = "gradebook")]
    column: Option<String>,
    /// A CSV file with your own marks, adjustments and comments. Later runs keep using them, until
    /// you give another file
    #[arg(long, value_name = "FILE")]
    overrides: Option<PathBuf>,
}

/// The marker's own files, read and checked.
pub(crate) struct Marking {
    pub(crate) gradebook: Option<Gradebook>,
    pub(crate) worksheet: Worksheet,
    decisions: Decisions,
    pub(crate) warnings: Vec<String>,
}

/// What a Moodle worksheet says. Later runs keep using it, until another is given.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Worksheet {
    lateness: BTreeMap<String, Lateness>,
    /// The submissions that belong to one participant each. It is `None` if no worksheet was given.
    pub(crate) participants: Option<BTreeSet<String>>,
    pub(crate) has_groups: bool,
}

/// The marker's decisions and the lateness that were given to the shards.
#[derive(Default)]
pub(crate) struct FromShards {
    decisions: Decisions,
    lateness: BTreeMap<String, Lateness>,
}

impl MarkerFiles {
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.gradebook.iter().chain(&self.overrides).map(PathBuf::as_path)
    }

    /// Reads the files. For one that is not given, it uses what the shards had, or else what the
    /// last run had.
    pub(crate) fn read(
        &self,
        suite: &Outline,
        class: &[Record],
        store: &Store,
        from_shards: FromShards,
    ) -> Result<Marking> {
        let mut warnings = Vec::new();
        let read = |path| {
            Gradebook::read(path, self.column.as_deref(), &suite.title, class, &mut warnings)
        };
        let gradebook = self.gradebook.as_deref().map(read).transpose()?;
        let worksheet = match gradebook.as_ref().filter(|it| it.system == System::Moodle) {
            Some(moodle) => Worksheet::of(moodle),
            None if from_shards.lateness.is_empty() => store.kept(SAVED_WORKSHEET)?,
            None => Worksheet { lateness: from_shards.lateness, ..store.kept(SAVED_WORKSHEET)? },
        };
        let last = match from_shards.decisions.is_empty() {
            true => store.kept(SAVED_DECISIONS)?,
            false => from_shards.decisions,
        };
        let decisions = match &self.overrides {
            None => last,
            Some(path) => {
                let owners = gradebook.as_ref().map_or(&[][..], |it| &it.owners);
                let people = People::new(class, owners, &last);
                let decisions = overrides::read(path, suite, &people, &mut warnings)?;
                warnings.extend(earlier::dropped(&last, &decisions));
                decisions
            }
        };
        warnings.extend(earlier::check_against(&decisions, suite)?);
        Ok(Marking { gradebook, worksheet, decisions, warnings })
    }
}

impl Worksheet {
    fn of(worksheet: &Gradebook) -> Worksheet {
        let alone = worksheet.owners.iter().filter(|it| matches!(it, Owner::Student(_)));
        Worksheet {
            lateness: worksheet.lateness(),
            participants: Some(alone.filter_map(Owner::student).map(str::to_owned).collect()),
            has_groups: worksheet.owners.iter().any(|it| matches!(it, Owner::Group(_))),
        }
    }
}

impl Marking {
    /// The records of those who are only in the gradebook, and have a decision.
    pub(crate) fn absentees(&self, students: &[String]) -> Vec<Record> {
        let absent =
            self.decisions.iter().filter(|(student, _)| students.binary_search(student).is_err());
        let records = absent.filter_map(|(student, decision)| {
            let name =
                Some(decision.absent.as_ref()?).filter(|it| !it.is_empty()).unwrap_or(student);
            Some(Record {
                student: student.clone(),
                name: name.clone(),
                status: Status::NoSubmission,
                ..Record::default()
            })
        });
        records.collect()
    }

    /// Saves what later runs need, once the batch is published.
    pub(crate) fn keep(&self, store: &Store, batch: &mut Batch) -> Result<()> {
        store.keep(batch, SAVED_DECISIONS, &self.decisions)?;
        if self.worksheet != Worksheet::default() {
            store.keep(batch, SAVED_WORKSHEET, &self.worksheet)?;
        }
        Ok(())
    }
}

impl FromShards {
    /// Undoes [`Marking::apply`], and keeps what was applied.
    pub(crate) fn take_from(&mut self, record: &mut Record, suite: &Outline) {
        // The first release kept only the score and its reason.
        let released = record.overridden.take().map(|Overridden { reason, .. }| Decision {
            score: record.score,
            reason,
            ..Decision::default()
        });
        let decision = record.decision.take().or(released);
        self.decisions.extend(decision.map(|it| (record.student.clone(), it)));
        self.lateness.extend(record.late_by.take().map(|it| (record.student.clone(), it)));
        record.sum = None;
        record.add_up(&suite.groups);
    }
}

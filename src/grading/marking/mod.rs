//! Turns results into marks, with what the marker adds: a gradebook, and decisions of their own.
//!
//! Saved results never hold any of this. It is applied afresh to the latest ones, so none of it
//! goes stale.

mod cells;
mod columns;
mod overrides;
mod sum;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub(crate) use columns::{RELEASED_COLUMNS, SUM_COLUMNS, group_heading};

use super::Result;
use super::files::Batch;
use super::gradebook::{Gradebook, Owner};
use super::results::{Decision, Lateness, Outline, Overridden, Record, Status, Store};
use super::submissions::System;

const SAVED_DECISIONS: &str = "overrides.json";
const SAVED_ROSTER: &str = "gradebook.json";

/// By student.
type Decisions = BTreeMap<String, Decision>;

/// The marker's own files, as the command line names them.
#[derive(Default, clap::Args)]
pub(crate) struct Additions {
    /// Your gradebook from Moodle, Canvas, Blackboard or Brightspace. A filled-in copy becomes
    /// DIR/gradebook.csv
    #[arg(long, value_name = "FILE")]
    gradebook: Option<PathBuf>,
    /// The gradebook's column to fill in [default: the grade, or the suite's title]
    #[arg(long, value_name = "HEADING", requires = "gradebook")]
    column: Option<String>,
    /// A CSV of your marks, adjustments and comments. They stand in later runs too, until another
    /// is given
    #[arg(long, value_name = "FILE")]
    overrides: Option<PathBuf>,
}

/// The marker's own files, read and checked.
pub(crate) struct Marking {
    pub(crate) gradebook: Option<Gradebook>,
    pub(crate) roster: Roster,
    decisions: Decisions,
    pub(crate) warnings: Vec<String>,
}

/// What a Moodle worksheet has said. It stands in later runs, until another is given.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Roster {
    lateness: BTreeMap<String, Lateness>,
    /// The submissions that are one participant's each. It is `None` without a worksheet.
    pub(crate) participants: Option<BTreeSet<String>>,
    pub(crate) has_groups: bool,
}

/// What the shards' own runs were given.
#[derive(Default)]
pub(crate) struct Carried {
    decisions: Decisions,
    lateness: BTreeMap<String, Lateness>,
}

impl Additions {
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.gradebook.iter().chain(&self.overrides).map(PathBuf::as_path)
    }

    /// What the command line does not give is `carried` by shards, or else is that of the last run.
    pub(crate) fn read(
        &self,
        suite: &Outline,
        class: &[Record],
        store: &Store,
        carried: Carried,
    ) -> Result<Marking> {
        let mut warnings = Vec::new();
        let read = |path| {
            Gradebook::read(path, self.column.as_deref(), &suite.title, class, &mut warnings)
        };
        let gradebook = self.gradebook.as_deref().map(read).transpose()?;
        let roster = match gradebook.as_ref().filter(|it| it.system == System::Moodle) {
            Some(worksheet) => Roster::of(worksheet),
            None if carried.lateness.is_empty() => store.kept(SAVED_ROSTER)?,
            None => Roster { lateness: carried.lateness, ..store.kept(SAVED_ROSTER)? },
        };
        let earlier: Decisions = if carried.decisions.is_empty() {
            store.kept(SAVED_DECISIONS)?
        } else {
            carried.decisions
        };
        let decisions = match &self.overrides {
            None => earlier,
            Some(path) => {
                let owners = gradebook.as_ref().map_or(&[][..], |it| &it.owners);
                let decisions = overrides::read(
                    path,
                    suite,
                    &overrides::People::new(class, owners, &earlier),
                    &mut warnings,
                )?;
                warnings.extend(overrides::dropped(&earlier, &decisions));
                decisions
            }
        };
        warnings.extend(overrides::check_against(&decisions, suite)?);
        Ok(Marking { gradebook, roster, decisions, warnings })
    }
}

impl Roster {
    fn of(worksheet: &Gradebook) -> Roster {
        let alone = worksheet.owners.iter().filter(|it| matches!(it, Owner::Student(_)));
        Roster {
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
        if self.roster == Roster::default() {
            Ok(())
        } else {
            store.keep(batch, SAVED_ROSTER, &self.roster)
        }
    }
}

impl Carried {
    /// Undoes [`Marking::apply`], and keeps what was applied.
    pub(crate) fn take_from(&mut self, record: &mut Record, suite: &Outline) {
        // The first release kept only the score and its reason.
        let released = record.overridden.take().map(|Overridden { reason, .. }| Decision {
            score: record.score,
            reason,
            ..Decision::default()
        });
        self.decisions
            .extend(record.decision.take().or(released).map(|it| (record.student.clone(), it)));
        self.lateness.extend(record.late_by.take().map(|it| (record.student.clone(), it)));
        record.sum = None;
        record.add_up(&suite.groups);
    }
}

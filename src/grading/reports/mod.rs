//! Writes a class's reports from its saved results.

mod gradebook;
mod overrides;
mod overview;
mod pages;
pub(crate) mod results;
mod sheet;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde::Serialize;

pub(crate) use overrides::Overrides;

use super::Result;
use super::class::Shard;
use super::class::record::{Overridden, Record, Status};
use super::class::store::Store;
use super::judge::Verdict;
use gradebook::Gradebook;
use overview::Tally;
use pages::{Pages, page_of};
use results::{Header, Outline};
use sheet::{Sheet, defused};

/// How many of a student's failures the class page lists.
const LISTED_FAILURES: usize = 8;

/// The marker's own files, as the command line names them.
#[derive(Default, clap::Args)]
pub(crate) struct Additions {
    /// Your Moodle grading worksheet or Canvas export. A filled-in copy becomes DIR/gradebook.csv
    #[arg(long, value_name = "FILE")]
    gradebook: Option<PathBuf>,
    /// The gradebook's column to fill in [default: the grade, or the suite's title]
    #[arg(long, value_name = "HEADING", requires = "gradebook")]
    column: Option<String>,
    /// A CSV of student,score,reason. Its scores stand in later runs too, until another is given
    #[arg(long, value_name = "FILE")]
    overrides: Option<PathBuf>,
}

/// The marker's own files, read and checked.
pub(crate) struct Extras {
    gradebook: Option<Gradebook>,
    overrides: Overrides,
    warnings: Vec<String>,
}

/// A student, in brief.
#[derive(Serialize)]
pub(crate) struct Line {
    pub(crate) student: String,
    name: String,
    pub(crate) status: Status,
    pub(crate) score: Option<f64>,
    pub(crate) reason: String,
    pub(crate) overridden: Option<Overridden>,
    late: bool,
    groups: Vec<Option<f64>>,
    notes: Vec<String>,
    page: String,
    failed: usize,
    /// The first few, hidden ones first since no other page has them: name, verdict and reason.
    failures: Vec<(String, Verdict, String)>,
}

/// What the marker is told at the end.
pub(crate) struct Summary {
    pub(crate) lines: Vec<Line>,
    pub(crate) mean: Option<f64>,
    pub(crate) max: f64,
    pub(crate) has_gradebook: bool,
    pub(crate) warnings: Vec<String>,
}

impl Additions {
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.gradebook.iter().chain(&self.overrides).map(PathBuf::as_path)
    }

    /// The overrides are those of `--overrides`, or else those `carried` by shards, or else those
    /// of the last run.
    pub(crate) fn read(
        &self,
        suite: &Outline,
        everyone: &[String],
        store: &Store,
        carried: Overrides,
    ) -> Result<Extras> {
        let read = |path| Gradebook::read(path, self.column.as_deref(), &suite.title);
        let gradebook = self.gradebook.as_deref().map(read).transpose()?;
        let overrides = match &self.overrides {
            Some(path) => Overrides::read(path, everyone, suite.max)?,
            None if carried.is_empty() => store.load_overrides()?,
            None => carried,
        };
        store.save_overrides(&overrides)?;
        let warnings = self.paths().filter_map(sheet::doubt_about_encoding).collect();
        Ok(Extras { gradebook, overrides, warnings })
    }
}

/// Writes every report on these students, whose records are in the store.
pub(crate) fn write(
    store: &Store,
    mut header: Header,
    students: &[String],
    extras: Extras,
) -> Result<Summary> {
    let (out, Extras { gradebook, overrides, mut warnings }) = (&store.out, extras);
    let records = || students.iter().map(|student| Ok(overrides.apply(store.load(student)?)));
    let pages = Pages::new(out)?;
    let (mut lines, mut tally, mut isolations) = (Vec::new(), Tally::default(), BTreeSet::new());
    for record in records() {
        let record: Record = record?;
        pages.feedback(&header.suite, &record)?;
        tally.add(lines.len(), &record);
        isolations.insert(record.isolation.clone());
        lines.push(Line::of(record, &header.suite));
    }
    if !isolations.is_empty() {
        header.isolation = Vec::from_iter(isolations).join(", ");
    }
    // A page that is left from an earlier run must not be sent out with the new ones.
    for student in store.others_than(students) {
        let _ = std::fs::remove_file(out.join(page_of(&student)));
    }
    let suite = &header.suite;
    grades(suite, &lines).write(&out.join("grades.csv"))?;
    pages.class(&header, &lines, &tally.overview(suite, &lines))?;
    let (copy, has_gradebook) = (out.join("gradebook.csv"), gradebook.is_some());
    match gradebook {
        Some(gradebook) => warnings.extend(gradebook.fill(&lines, suite.max, &copy)?),
        None if copy.exists() => {
            warnings
                .push(format!("{} is from an earlier run; --gradebook renews it", copy.display()));
        }
        None => {}
    }
    if lines.is_empty() && header.shard != Shard::WHOLE {
        warnings.push(format!("shard {} has no submission", header.shard));
    } else if lines.len() > 1 && lines.iter().all(|line| line.score == Some(0.0)) {
        warnings.push("nobody scored anything; check the suite's `build` and `command`".to_owned());
    }
    results::write(out, &header, records())?;
    Ok(Summary { mean: overview::mean(&lines), max: suite.max, lines, has_gradebook, warnings })
}

impl Line {
    fn of(record: Record, suite: &Outline) -> Line {
        let Record { student, name, status, score, reason, overridden, late, notes, .. } = record;
        let mut failures = record.cases;
        failures.retain(|case| status == Status::Graded && !case.finding.passed());
        failures
            .sort_by_key(|case| !suite.groups.iter().any(|it| it.hidden && it.name == case.group));
        let failed = failures.len();
        let listed = failures.iter().take(LISTED_FAILURES);
        let failures = listed
            .map(|it| (it.name.clone(), it.finding.verdict, it.finding.reason.clone()))
            .collect();
        let (groups, page) = (record.groups.iter().map(|it| it.score).collect(), page_of(&student));
        Line {
            student,
            name,
            status,
            score,
            reason,
            overridden,
            late,
            groups,
            notes,
            page,
            failed,
            failures,
        }
    }
}

/// `grades.csv`. It has a last column, `override`, only if a marker has decided a score.
fn grades(suite: &Outline, lines: &[Line]) -> Sheet {
    let has_overrides = lines.iter().any(|line| line.overridden.is_some());
    let mark = |score: Option<f64>| score.map(|score| score.to_string()).unwrap_or_default();
    let mut header =
        ["student", "name", "score", "max", "status", "late"].map(String::from).to_vec();
    header.extend(suite.groups.iter().map(|group| defused(&group.name)));
    header.extend(has_overrides.then(|| "override".to_owned()));
    let rows = lines.iter().map(|line| {
        let mut row = vec![defused(&line.student), defused(&line.name), mark(line.score)];
        let late = if line.late { "yes" } else { "" };
        row.extend([suite.max.to_string(), line.status.to_string(), late.to_owned()]);
        row.extend(line.groups.iter().copied().map(mark));
        let reason = line.overridden.as_ref().map_or("", |overridden| &overridden.reason);
        row.extend(has_overrides.then(|| defused(reason)));
        row
    });
    Sheet::new(header, rows)
}

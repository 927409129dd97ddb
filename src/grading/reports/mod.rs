//! Writes a class's reports from its saved results.

mod additions;
mod gradebook;
mod ids;
mod lines;
mod overrides;
mod overview;
mod pages;
pub(crate) mod results;
mod sheet;

use std::collections::BTreeSet;

pub(crate) use additions::Additions;
pub(crate) use overrides::Overrides;

use super::Result;
use super::class::Shard;
use super::class::record::Record;
use super::class::store::Store;
use super::files::Batch;
use additions::Extras;
use lines::{Line, grades};
use overview::Tally;
use pages::{Pages, page_of};
use results::Header;

/// What the marker is told at the end.
pub(crate) struct Summary {
    pub(crate) lines: Vec<Line>,
    pub(crate) mean: Option<f64>,
    pub(crate) max: f64,
    pub(crate) has_gradebook: bool,
    pub(crate) warnings: Vec<String>,
}

/// Writes every report on these students, whose records are in the store: all or none.
pub(crate) fn write(
    store: &Store,
    mut header: Header,
    students: &[String],
    extras: Extras,
) -> Result<Summary> {
    let (out, Extras { gradebook, overrides, mut warnings }) = (&store.out, extras);
    let records = || students.iter().map(|student| Ok(overrides.apply(store.load(student)?)));
    let (pages, mut batch) = (Pages::new()?, Batch::default());
    let (mut lines, mut tally, mut isolations) = (Vec::new(), Tally::default(), BTreeSet::new());
    for record in records() {
        let record: Record = record?;
        batch
            .write(&out.join(page_of(&record.student)), pages.feedback(&header.suite, &record)?)?;
        tally.add(lines.len(), &record);
        isolations.insert(record.isolation.clone());
        lines.push(Line::of(record, &header.suite));
    }
    if !isolations.is_empty() {
        header.isolation = Vec::from_iter(isolations).join(", ");
    }
    // A page that is left from an earlier run must not be sent out with the new ones.
    for student in store.others_than(students) {
        batch.remove(&out.join(page_of(&student)));
    }
    let suite = &header.suite;
    grades(suite, &lines).write(&mut batch, &out.join("grades.csv"))?;
    let overview = tally.overview(suite, &lines);
    batch.write(&out.join("index.html"), pages.class(&header, &lines, &overview)?)?;
    let (copy, has_gradebook) = (out.join("gradebook.csv"), gradebook.is_some());
    match gradebook {
        Some(gradebook) => {
            gradebook.fill(&lines, suite.max, &mut warnings).write(&mut batch, &copy)?
        }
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
    results::write(&mut batch, out, &header, records())?;
    batch.publish()?;
    Ok(Summary { mean: overview::mean(&lines), max: suite.max, lines, has_gradebook, warnings })
}

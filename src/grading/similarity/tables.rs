//! Writes `pairs.csv` and `left-out.csv`.

use std::collections::BTreeSet;
use std::path::Path;

use super::corpus::Author;
use super::scores::{LISTED, Pair};
use crate::grading::files::Batch;
use crate::grading::spreadsheet::{Sheet, escape_formula};
use crate::grading::{OrCannot, Result};

/// A group's pair has a row for each of its members. There may be millions, so they are streamed.
pub(super) fn write_pairs(
    authors: &[Author],
    pairs: &[Pair],
    all: bool,
    batch: &mut Batch,
    path: &Path,
) -> Result<()> {
    let rows = pairs.iter().flat_map(|&Pair { authors: [a, b], score }| {
        let ids = |at: usize| authors[at].ids.iter().map(|id| escape_formula(id));
        ids(a).flat_map(move |one| {
            ids(b).map(move |other| [one.clone(), other, format!("{score:.6}")])
        })
    });
    let mut rows = rows.take(if all { usize::MAX } else { LISTED });
    batch.write_with(path, |file| {
        let mut writer = csv::Writer::from_writer(file);
        writer.write_record(["student_a", "student_b", "score"]).or_cannot("write", path)?;
        rows.try_for_each(|row| writer.write_record(row)).or_cannot("write", path)?;
        writer.flush().or_cannot("write", path)
    })
}

/// Returns how many files it lists.
pub(super) fn write_left_out(authors: &[Author], batch: &mut Batch, path: &Path) -> Result<usize> {
    let mut rows = BTreeSet::new();
    for Author { ids, left_out, .. } in authors {
        for (file, why) in left_out {
            rows.insert(vec![escape_formula(&ids[0]), escape_formula(file), why.to_string()]);
        }
    }
    let files = rows.len();
    Sheet::write_new(batch, path, ["student", "file", "why"], rows.into_iter()).map(|()| files)
}

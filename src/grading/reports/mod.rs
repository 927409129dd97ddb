//! Writes a class's reports from its saved results.

mod attention;
mod changes;
mod feedback;
mod feedback_zip;
mod grades;
mod overview;
pub(crate) mod pages;
mod reasons;
mod sources;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

pub(crate) use attention::Concern;
pub(crate) use changes::Change;
pub(crate) use grades::StudentRow;

use super::Result;
use super::files::Batch;
use super::gradebook::{Entry, Gradebook};
use super::marking::Marking;
use super::results::{Header, Record, Shard, Status, Store, file};
use changes::Earlier;
use feedback::{Feedback, Reader};
use feedback_zip::FeedbackZip;
use overview::Tally;
use pages::{Pages, file_name};
use sources::Sources;

/// What the marker is told at the end.
pub(crate) struct Summary {
    pub(crate) lines: Vec<StudentRow>,
    pub(crate) mean: Option<f64>,
    pub(crate) max: f64,
    pub(crate) concerns: Vec<Concern>,
    pub(crate) changes: Vec<Change>,
    /// The files that only some runs write.
    pub(crate) extra_files: Vec<&'static str>,
    pub(crate) warnings: Vec<String>,
}

/// Writes every report on these students, whose records are in the store. It writes all or none.
pub(crate) fn write(
    store: &Store,
    mut header: Header,
    students: &[String],
    mut marking: Marking,
) -> Result<Summary> {
    let gradebook = marking.gradebook.take();
    let mut warnings = std::mem::take(&mut marking.warnings);
    // Those who are only in the gradebook belong to the first shard.
    let absentees = if header.shard.index == 1 { marking.absentees(students) } else { Vec::new() };
    let absentees = BTreeMap::from_iter(absentees.iter().map(|it| (&it.student, it)));
    let everyone = BTreeSet::from_iter(students.iter().chain(absentees.keys().copied()));
    let load = |student: &String| {
        absentees.get(student).map_or_else(|| store.load(student), |&it| Ok(it.clone()))
    };

    // Each student's own files. Only one record is in memory at a time.
    let (out, suite) = (&store.out, &header.suite);
    let (pages, mut batch) = (Pages::new()?, Batch::default());
    let mut earlier = Earlier::read(out, suite);
    let sources = Sources::open(out, &mut batch, &mut warnings)?;
    let mut zip = FeedbackZip::new(&marking.worksheet);
    let (mut lines, mut tally, mut isolations) = (Vec::new(), Tally::default(), BTreeSet::new());
    for student in &everyone {
        let record = marking.apply(load(student)?, suite);
        let has_source = sources.write(&mut batch, &pages, suite, &record)?;
        let feedback = Feedback::of(suite, &record, Reader::Student);
        let page = pages.render("feedback.html", &feedback)?;
        zip.add(&record, &page, || pages.render("feedback.txt", &feedback))?;
        batch.update(&page_of(out, "feedback", student), page)?;
        let evidence = Feedback::of(suite, &record, Reader::Marker { has_source });
        let page = pages.render("feedback.html", &evidence)?;
        batch.update(&page_of(out, "evidence", student), page)?;
        earlier.iter_mut().for_each(|earlier| earlier.compare(suite, &record, &mut warnings));
        tally.add(lines.len(), &record);
        if record.status != Status::NoSubmission {
            isolations.insert(record.isolation.clone());
        }
        lines.push(StudentRow::of(record, suite, has_source));
    }
    // A page that is left from an earlier run must not be sent out with the new ones.
    let mut former = store.others_than(students);
    former.extend(earlier.iter().flat_map(Earlier::students).cloned());
    for student in former.iter().filter(|it| !everyone.contains(it)) {
        batch.remove(&page_of(out, "feedback", student));
        batch.remove(&page_of(out, "evidence", student));
        sources.remove(&mut batch, student);
    }
    if !isolations.is_empty() {
        header.isolation = Vec::from_iter(isolations).join(", ");
    }

    // The files for the whole class.
    let (max, mut extra_files) = (suite.max, Vec::new());
    grades::write(&mut batch, &out.join("grades.csv"), suite, &lines)?;
    extra_files.extend(fill_gradebook(gradebook, &lines, max, out, &mut batch, &mut warnings)?);
    extra_files.extend(zip.write(&mut batch, out, &mut warnings)?);
    let changes = earlier.map_or(Ok(Vec::new()), |earlier| earlier.write(&mut batch, out))?;
    extra_files.extend((!changes.is_empty()).then_some(changes::FILE));
    warnings.extend(attention::warnings(&header, &lines));
    let (concerns, overview) = (attention::concerns(&lines), tally.overview(suite, &lines));
    let page = pages.class(&header, &lines, &overview, &concerns, &changes)?;
    batch.write(&out.join("index.html"), page)?;

    let records = everyone.iter().map(|student| {
        let sources =
            (header.shard != Shard::WHOLE).then(|| Store::sources(out, student)).flatten();
        Ok(Record { sources, ..marking.apply(load(student)?, suite) })
    });
    marking.keep(store, &mut batch)?;
    file::write(&mut batch, out, &header, records)?;
    batch.publish()?;
    let mean = overview::mean(&lines);
    Ok(Summary { lines, mean, max, concerns, changes, extra_files, warnings })
}

fn page_of(out: &Path, folder: &str, student: &str) -> PathBuf {
    out.join(folder).join(file_name(student) + ".html")
}

/// Returns the file's name, if it is written.
fn fill_gradebook(
    gradebook: Option<Gradebook>,
    lines: &[StudentRow],
    max: f64,
    out: &Path,
    batch: &mut Batch,
    warnings: &mut Vec<String>,
) -> Result<Option<&'static str>> {
    const FILE: &str = "gradebook.csv";
    let copy = out.join(FILE);
    let Some(gradebook) = gradebook else {
        if copy.exists() {
            let copy = copy.display();
            warnings.push(format!("{copy} is from an earlier run; give --gradebook to update it"));
        }
        return Ok(None);
    };
    let comments = Vec::from_iter(lines.iter().map(StudentRow::comment_for_student));
    let entries = lines.iter().zip(&comments);
    let entries = entries.map(|(it, comment)| (&*it.student, Entry { score: it.score, comment }));
    warnings.extend(gradebook.fill(&entries.collect(), max, batch, &copy)?);
    Ok(Some(FILE))
}

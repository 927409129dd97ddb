//! Writes a class's reports from its saved results.

mod attention;
mod changes;
mod feedback;
mod lines;
mod overview;
pub(crate) mod pages;
mod returns;
mod sources;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

pub(crate) use attention::{Concern, listed};
pub(crate) use changes::Change;
pub(crate) use lines::Line;

use super::Result;
use super::files::Batch;
use super::gradebook::{Entry, Gradebook};
use super::marking::Marking;
use super::results::{Header, Record, Shard, Status, Store, file};
use super::spreadsheet::Style;
use changes::Earlier;
use feedback::{Feedback, Reader};
use overview::Tally;
use pages::{Pages, file_name};
use returns::Returns;
use sources::Sources;

/// What the marker is told at the end.
pub(crate) struct Summary {
    pub(crate) lines: Vec<Line>,
    pub(crate) mean: Option<f64>,
    pub(crate) max: f64,
    pub(crate) concerns: Vec<Concern>,
    pub(crate) changes: Vec<Change>,
    /// The files that only some runs write.
    pub(crate) extra_files: Vec<&'static str>,
    pub(crate) warnings: Vec<String>,
}

/// Writes every report on these students, whose records are in the store: all or none.
pub(crate) fn write(
    store: &Store,
    mut header: Header,
    students: &[String],
    mut marking: Marking,
) -> Result<Summary> {
    let (gradebook, mut warnings) =
        (marking.gradebook.take(), std::mem::take(&mut marking.warnings));
    // Those who are only in the gradebook belong to the first shard.
    let absentees = if header.shard.index == 1 { marking.absentees(students) } else { Vec::new() };
    let absentees = BTreeMap::from_iter(absentees.iter().map(|it| (&it.student, it)));
    let everyone = BTreeSet::from_iter(students.iter().chain(absentees.keys().copied()));
    let load = |student: &String| {
        absentees.get(student).map_or_else(|| store.load(student), |&it| Ok(it.clone()))
    };

    let (out, suite, pages, mut batch) =
        (&store.out, &header.suite, Pages::new()?, Batch::default());
    let mut earlier = Earlier::read(out, &header);
    let (sources, mut returns) =
        (Sources::open(out, &mut batch, &mut warnings)?, Returns::new(&marking.roster));
    let (mut lines, mut tally, mut isolations) = (Vec::new(), Tally::default(), BTreeSet::new());
    for student in &everyone {
        let record = marking.apply(load(student)?, suite);
        let has_source = sources.write(&mut batch, &pages, suite, &record)?;
        let feedback = Feedback::of(suite, &record, Reader::Student);
        let page = pages.render("feedback.html", &feedback)?;
        returns.add(&record, &page, || pages.render("feedback.txt", &feedback))?;
        batch.update(&page_of(out, "feedback", student), page)?;
        let evidence = Feedback::of(suite, &record, Reader::Marker { has_source });
        batch.update(
            &page_of(out, "evidence", student),
            pages.render("feedback.html", &evidence)?,
        )?;
        earlier.iter_mut().for_each(|earlier| earlier.compare(suite, &record, &mut warnings));
        tally.add(lines.len(), &record);
        isolations
            .extend((record.status != Status::NoSubmission).then(|| record.isolation.clone()));
        lines.push(Line::of(record, suite, has_source));
    }
    // A page that is left from an earlier run must not be sent out with the new ones.
    for student in
        store.others_than(students).iter().chain(earlier.iter().flat_map(Earlier::students))
    {
        if !everyone.contains(student) {
            ["feedback", "evidence"]
                .iter()
                .for_each(|folder| batch.remove(&page_of(out, folder, student)));
            sources.remove(&mut batch, student);
        }
    }
    if !isolations.is_empty() {
        header.isolation = Vec::from_iter(isolations).join(", ");
    }

    let (suite, mut extra_files) = (&header.suite, Vec::new());
    lines::grades(suite, &lines).write(&mut batch, &out.join("grades.csv"), Style::Plain)?;
    extra_files.extend(fill_gradebook(
        gradebook,
        &lines,
        suite.max,
        out,
        &mut batch,
        &mut warnings,
    )?);
    extra_files.extend(returns.write(&mut batch, out, &mut warnings)?);
    let changes =
        earlier.map(|earlier| earlier.write(&mut batch, out)).transpose()?.unwrap_or_default();
    extra_files.extend((!changes.is_empty()).then_some(changes::FILE));
    warnings.extend(attention::warnings(&header, &lines));
    let concerns = attention::concerns(&lines);
    let overview = tally.overview(suite, &lines);
    batch.write(
        &out.join("index.html"),
        pages.class(&header, &lines, &overview, &concerns, &changes)?,
    )?;

    let records = everyone.iter().map(|student| {
        let sources =
            (header.shard != Shard::WHOLE).then(|| Store::sources(out, student)).flatten();
        Ok(Record { sources, ..marking.apply(load(student)?, suite) })
    });
    marking.keep(store, &mut batch)?;
    file::write(&mut batch, out, &header, records)?;
    batch.publish()?;
    Ok(Summary {
        mean: overview::mean(&lines),
        max: suite.max,
        lines,
        concerns,
        changes,
        extra_files,
        warnings,
    })
}

fn page_of(out: &Path, folder: &str, student: &str) -> std::path::PathBuf {
    out.join(folder).join(file_name(student) + ".html")
}

/// Gives the file's name, if it is written.
fn fill_gradebook(
    gradebook: Option<Gradebook>,
    lines: &[Line],
    max: f64,
    out: &Path,
    batch: &mut Batch,
    warnings: &mut Vec<String>,
) -> Result<Option<&'static str>> {
    const FILE: &str = "gradebook.csv";
    let copy = out.join(FILE);
    let Some(gradebook) = gradebook else {
        warnings.extend(
            copy.exists().then(|| {
                format!("{} is from an earlier run; --gradebook renews it", copy.display())
            }),
        );
        return Ok(None);
    };
    let comments = Vec::from_iter(lines.iter().map(Line::comment_for_student));
    let entries = lines
        .iter()
        .zip(&comments)
        .map(|(line, comment)| (line.student.as_str(), Entry { score: line.score, comment }));
    warnings.extend(gradebook.fill(&entries.collect(), max, batch, &copy)?);
    Ok(Some(FILE))
}

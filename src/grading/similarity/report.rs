//! Writes the report: a page for the class, a page for each of the closest pairs, and the tables.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use petgraph::unionfind::UnionFind;
use serde::Serialize;

use super::base::Base;
use super::corpus::{Author, Corpus};
use super::outliers::Distribution;
use super::passages::{self, Comparison};
use super::scores::Pair;
use super::selection::Exclusion;
use super::tables::{write_left_out, write_pairs};
use super::terms::{Terms, WRITTEN};
use crate::diagnostic::wording::count;
use crate::grading::files::Batch;
use crate::grading::reports::pages::Pages;
use crate::grading::wording::student_list;
use crate::grading::{Error, Result, parallel};

const TEMPLATES: [(&str, &str); 3] = [
    ("similarity.css", include_str!("templates/similarity.css")),
    ("similarity.html", include_str!("templates/similarity.html")),
    ("pair.html", include_str!("templates/pair.html")),
];
const TITLE: &str = "Similarity";
/// How many of the best pairs get a page.
const PAGES: usize = 100;

/// What the marker is told at the end.
pub(crate) struct Summary {
    /// The pairs that stand out, the best first.
    pub(crate) outliers: Vec<([String; 2], f64)>,
    pub(crate) files_left_out: usize,
    pub(crate) warnings: Vec<String>,
}

#[derive(Serialize)]
struct Overview<'a> {
    title: &'a str,
    class: usize,
    earlier: usize,
    origins: &'a [(&'a str, String)],
    median: f64,
    threshold: f64,
    outliers: usize,
    bins: Vec<[usize; 2]>,
    clusters: Vec<Cluster<'a>>,
    pairs: &'a [Row<'a>],
    left_out: Vec<LeftOut<'a>>,
    warnings: &'a [String],
}

/// A reason, how many files it applies to, and their commonest names with how many have each.
type LeftOut<'a> = (Exclusion, usize, Vec<(&'a str, usize)>);

#[derive(Clone, Copy, Serialize)]
struct Person<'a> {
    id: &'a str,
    name: &'a str,
    is_earlier: bool,
}

#[derive(Serialize)]
struct Row<'a> {
    rank: usize,
    people: [Person<'a>; 2],
    score: String,
    percent: usize,
    stands_out: bool,
}

#[derive(Serialize)]
struct Cluster<'a> {
    people: Vec<Person<'a>>,
    /// The ranks of its pairs that have pages.
    ranks: Vec<usize>,
}

#[derive(Serialize)]
struct PairPage<'a> {
    title: &'a str,
    pair: &'a Row<'a>,
    median: f64,
    class: usize,
    comparison: Comparison<'a>,
}

pub(super) fn write(
    corpus: &Corpus,
    base: &Base,
    terms: &[Terms],
    mut pairs: Vec<Pair>,
    out: &Path,
    all: bool,
    jobs: usize,
) -> Result<Summary> {
    let authors = &corpus.authors;
    if authors.iter().all(|author| author.is_earlier || author.texts.is_empty()) {
        return Err(Error::new(
            "found no source file in any submission; name the files with --files, such as --files \
             '*.pas'",
        ));
    }
    let class = corpus.class_size();
    let person = |at: usize| Person {
        id: &authors[at].ids[0],
        name: &authors[at].name,
        is_earlier: authors[at].is_earlier,
    };
    for pair in &mut pairs {
        pair.score = (pair.score * 1e6).round() / 1e6;
        pair.authors.sort_by_key(|&at| (authors[at].is_earlier, &authors[at].ids));
    }
    let ids = |pair: &Pair| pair.authors.map(|it| &authors[it].ids);
    pairs.sort_by(|a, b| b.score.total_cmp(&a.score).then_with(|| ids(a).cmp(&ids(b))));

    let Distribution { median, threshold, bins } = Distribution::of(&pairs, class);
    let outliers = &pairs[..pairs.partition_point(|pair| pair.score >= threshold)];
    let rows =
        pairs.iter().take(PAGES).filter(|pair| pair.score > 0.0).zip(1..).map(|(pair, rank)| Row {
            rank,
            people: pair.authors.map(person),
            score: format!("{:.3}", pair.score),
            percent: (pair.score * 100.0) as usize,
            stands_out: pair.score >= threshold,
        });
    let rows = Vec::from_iter(rows);

    let (pages, mut batch) = (Pages::new()?.with(&TEMPLATES)?, Batch::default());
    let page_of = |rank: usize| out.join(format!("pairs/{rank}.html"));
    let render = |row: &Row| {
        let pair = pairs[row.rank - 1].authors;
        let texts = pair.map(|it| &authors[it].texts[..]);
        let comparison = passages::compare(texts, pair, base, terms, class);
        pages.render("pair.html", &PairPage { title: TITLE, pair: row, median, class, comparison })
    };
    parallel::map_in_order(&rows, jobs, render, |row, page| {
        batch.write(&page_of(row.rank), page?)
    })?;
    (rows.len() + 1..=PAGES).for_each(|rank| batch.remove(&page_of(rank)));
    write_pairs(authors, &pairs, all, &mut batch, &out.join("pairs.csv"))?;
    let files_left_out = write_left_out(authors, &mut batch, &out.join("left-out.csv"))?;
    let warnings = warnings(authors, terms);
    let overview = Overview {
        title: TITLE,
        class,
        earlier: authors.len() - class,
        origins: &corpus.origins,
        median,
        threshold,
        outliers: outliers.len(),
        bins,
        clusters: clusters(outliers, authors.len(), person),
        pairs: &rows,
        left_out: left_out(authors),
        warnings: &warnings,
    };
    batch.write(&out.join("index.html"), pages.render("similarity.html", &overview)?)?;
    batch.publish()?;
    let outliers =
        outliers.iter().map(|pair| (pair.authors.map(|it| authors[it].ids.join("+")), pair.score));
    Ok(Summary { outliers: outliers.collect(), files_left_out, warnings })
}

/// The connected components of the pairs that stand out, with three or more members.
fn clusters<'a>(
    outliers: &[Pair],
    authors: usize,
    person: impl Fn(usize) -> Person<'a>,
) -> Vec<Cluster<'a>> {
    let mut sets = UnionFind::<usize>::new(authors);
    outliers.iter().for_each(|pair| _ = sets.union(pair.authors[0], pair.authors[1]));
    let mut clusters = BTreeMap::<_, (BTreeSet<usize>, Vec<usize>)>::new();
    for (pair, rank) in outliers.iter().zip(1..) {
        let (members, ranks) = clusters.entry(sets.find(pair.authors[0])).or_default();
        members.extend(pair.authors);
        ranks.extend((rank <= PAGES).then_some(rank));
    }
    let clusters =
        clusters.into_values().filter(|(members, _)| members.len() > 2).map(|(members, ranks)| {
            let mut people = Vec::from_iter(members.into_iter().map(&person));
            people.sort_by_key(|it| it.id);
            Cluster { people, ranks }
        });
    let mut clusters = Vec::from_iter(clusters);
    clusters.sort_by_key(|it| (std::cmp::Reverse(it.people.len()), it.people[0].id));
    clusters
}

fn left_out(authors: &[Author]) -> Vec<LeftOut<'_>> {
    let mut reasons = BTreeMap::<_, BTreeMap<&str, usize>>::new();
    for (file, why) in authors.iter().flat_map(|author| &author.left_out) {
        *reasons.entry(*why).or_default().entry(file).or_default() += 1;
    }
    let reasons = reasons.into_iter().map(|(why, files)| {
        let (total, mut files) = (files.values().sum(), Vec::from_iter(files));
        files.sort_by_key(|&(_, students)| std::cmp::Reverse(students));
        files.truncate(30);
        (why, total, files)
    });
    reasons.collect()
}

/// Whose work was not compared, or not all of it.
fn warnings(authors: &[Author], terms: &[Terms]) -> Vec<String> {
    let (mut warnings, mut empty) = (Vec::new(), Vec::new());
    for (author, own) in authors.iter().zip(terms) {
        let id = &author.ids[0];
        let mut skipped = author.left_out.iter().filter(|(_, why)| why.is_doubtful());
        for (file, why) in skipped.by_ref().take(3) {
            warnings.push(format!("{id}: {file} was skipped, because it is {why}"));
        }
        if let more @ 1.. = skipped.count() {
            warnings.push(format!("{id}: skipped {} too", count(more, "other file")));
        }
        warnings.extend(author.fault.iter().map(|why| format!("{id} was not compared: {why}")));
        if author.fault.is_none() && own.vectors[WRITTEN].is_empty() {
            empty.push(id);
        }
    }
    warnings.sort();
    empty.sort_unstable();
    if !empty.is_empty() {
        let students = student_list(&empty);
        warnings.push(format!("these have no code of their own to compare: {students}"));
    }
    warnings
}

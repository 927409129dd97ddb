//! What the class page shows, gathered a student at a time.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::StudentRow;
use crate::grading::fingerprint::Fingerprint;
use crate::grading::judge::Verdict;
use crate::grading::results::{Outline, Record, Status};
use crate::grading::suite::rounded;

const BINS: usize = 10;

/// The cases that one student failed, by index, and how.
type Failures = Vec<(u32, Verdict)>;

/// Only submissions that ran count here: a failed build says nothing about a case.
#[derive(Default)]
pub(super) struct Tally {
    ran: usize,
    /// How often each case, by its index, got each verdict but `passed`.
    failures: BTreeMap<usize, BTreeMap<Verdict, usize>>,
    /// For each set of failed cases: its students, and the hashes of their wrong outputs.
    alike: BTreeMap<Failures, (Vec<usize>, BTreeSet<String>)>,
    mistakes: BTreeMap<String, (String, Vec<usize>)>,
}

/// Students are given by their indices among the class's lines.
#[derive(Serialize)]
pub(super) struct Overview<'a> {
    mean: Option<f64>,
    median: Option<f64>,
    full_marks: usize,
    ran: usize,
    bins: Vec<Bin>,
    cases: Vec<HardCase<'a>>,
    alike: Vec<Alike<'a>>,
    mistakes: Vec<CommonMistake>,
}

#[derive(Serialize)]
struct Bin {
    from: f64,
    to: f64,
    students: usize,
}

#[derive(Serialize)]
struct HardCase<'a> {
    name: &'a str,
    group: &'a str,
    failed: usize,
    verdicts: Vec<(Verdict, usize)>,
}

#[derive(Serialize)]
struct Alike<'a> {
    students: Vec<usize>,
    cases: Vec<&'a str>,
    /// Whether their wrong outputs are identical too.
    identical: bool,
}

#[derive(Serialize)]
struct CommonMistake {
    name: String,
    sentence: String,
    students: Vec<usize>,
}

impl Tally {
    pub(super) fn add(&mut self, student: usize, record: &Record) {
        if record.status != Status::Graded {
            return;
        }
        self.ran += 1;
        let (mut failed, mut evidence) = (Vec::new(), Vec::new());
        for (index, case) in record.cases.iter().enumerate().filter(|(_, it)| !it.finding.passed())
        {
            *self.failures.entry(index).or_default().entry(case.finding.verdict).or_default() += 1;
            failed.push((index as u32, case.finding.verdict));
            evidence.push(case.finding.render(false));
        }
        if !failed.is_empty() {
            let (students, hashes) = self.alike.entry(failed).or_default();
            students.push(student);
            hashes.insert(Fingerprint::of(evidence.iter().map(String::as_str)));
        }
        for mistake in &record.mistakes {
            let entry = self.mistakes.entry(mistake.name.clone());
            entry.or_insert_with(|| (mistake.sentence.clone(), Vec::new())).1.push(student);
        }
    }

    pub(super) fn overview<'a>(self, suite: &'a Outline, lines: &[StudentRow]) -> Overview<'a> {
        let cases = self.failures.into_iter().filter_map(|(index, verdicts)| {
            let (case, failed) = (suite.cases.get(index)?, verdicts.values().sum());
            let verdicts = verdicts.into_iter().collect();
            Some(HardCase { name: &case.name, group: &case.group, failed, verdicts })
        });
        let name_of = |&(index, _): &(u32, _)| Some(suite.cases.get(index as usize)?.name.as_str());
        let alike = self.alike.into_iter().filter(|(_, (students, _))| students.len() > 1);
        let alike = alike.map(|(failed, (students, hashes))| Alike {
            students,
            cases: failed.iter().filter_map(name_of).collect(),
            identical: hashes.len() == 1,
        });
        let mistakes = (self.mistakes.into_iter())
            .map(|(name, (sentence, students))| CommonMistake { name, sentence, students });

        let mut scores: Vec<f64> = lines.iter().filter_map(|line| line.score).collect();
        scores.sort_by(f64::total_cmp);
        let middle = |at: usize| scores.get(at / 2).copied();
        let middles = middle(scores.len().saturating_sub(1)).zip(middle(scores.len()));
        Overview {
            mean: mean(lines),
            median: middles.map(|(low, high)| rounded((low + high) / 2.0)),
            full_marks: scores.iter().filter(|&&score| score >= suite.max).count(),
            ran: self.ran,
            bins: bins(&scores, suite.max),
            cases: most_first(cases, |case| case.failed),
            alike: most_first(alike, |alike| alike.students.len()),
            mistakes: most_first(mistakes, |mistake| mistake.students.len()),
        }
    }
}

pub(super) fn mean(lines: &[StudentRow]) -> Option<f64> {
    let scores = lines.iter().filter_map(|line| line.score);
    let count = scores.clone().count();
    (count > 0).then(|| rounded(scores.sum::<f64>() / count as f64))
}

/// Tenths of the maximum. The last one includes full marks.
fn bins(scores: &[f64], max: f64) -> Vec<Bin> {
    let edge = |bin: usize| rounded(max * bin as f64 / BINS as f64);
    let bin_of = |score: f64| (0..BINS).rfind(|&bin| score >= edge(bin));
    let students = |bin| scores.iter().filter(|&&score| bin_of(score) == Some(bin)).count();
    (0..BINS)
        .map(|bin| Bin { from: edge(bin), to: edge(bin + 1), students: students(bin) })
        .collect()
}

fn most_first<T>(items: impl Iterator<Item = T>, size: impl Fn(&T) -> usize) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_by_key(|item| std::cmp::Reverse(size(item)));
    items
}

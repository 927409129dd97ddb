//! A pair's score is the mean of two cosines. A term's *holders* are the submissions that have it.
//! Its weight is TF-IDF: 1 + ln(count), times ln((N + 1) / holders).

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::terms::{Term, Terms};
use super::tiling::mix;
use crate::grading::parallel;

/// How many pairs are listed, unless all are wanted.
pub(super) const LISTED: usize = 1000;
/// Up to this many submissions, every pair is scored. Beyond it that would take too long, so the
/// pairs are estimated, and the best estimates are then scored.
const MAX_EXACT: usize = 500;
/// In an estimate, a term with more holders than this links only a sample of their pairs.
const MAX_LINKED: usize = 64;
/// The sample is about this many of its holders, chosen by a hash.
const SAMPLE: usize = 24;
/// Their weights are scaled up to make up for the others. More than this would let chance decide.
const MAX_SCALED: f64 = 4.0;
/// To save memory, the terms are processed in parts, by this many first bits of their keys.
const PART_BITS: u32 = 10;

/// What nearly the whole class has keeps only this share of its weight. It is not 0, so that
/// identical work still scores 1.
const DISCOUNT: f64 = 0.01;
/// The weight falls to that as a term's holders go from the first share of the class to the second.
const COMMON: (f64, f64) = (0.7, 0.9);
/// If fewer submissions than this have a term, they may be copies, however small the class is.
const FEWEST_COMMON: usize = 5;

/// Two submissions by their indices. The first is of this year's class.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) authors: [usize; 2],
    pub(super) score: f64,
}

struct Weights {
    by_count: Vec<f64>,
    by_holders: Vec<f64>,
}

/// One measure's products of each pair of vectors, and of each vector with itself.
struct Products {
    /// Row `a` has the pairs of `a` with each later submission.
    rows: Vec<Vec<f64>>,
    squares: Vec<f64>,
}

/// The first `class` of the submissions are this year's. The others are compared only with those.
/// Unless `all` are wanted, the pairs may be only the best, and each student's closest. This also
/// gives each term its number of holders.
pub(super) fn rank(terms: &mut [Terms], class: usize, all: bool) -> Vec<Pair> {
    let (count, weights) = (terms.len(), Weights::new(terms.len()));
    let is_exact = all || count <= MAX_EXACT;
    let products = both_measures(terms, class, is_exact, &weights);

    let score = |[a, b]: [usize; 2], dot: &dyn Fn(usize) -> f64| {
        // Work that is too short for the terms of one measure is scored by the other.
        let measures = (0..2).filter(|&it| products[it].squares[a] + products[it].squares[b] > 0.0);
        let cosine = |it: usize| {
            dot(it)
                / (products[it].squares[a] * products[it].squares[b]).sqrt().max(f64::MIN_POSITIVE)
        };
        let mean = measures.clone().map(cosine).sum::<f64>() / measures.count().max(1) as f64;
        Pair {
            authors: [a, b],
            score: (mean * terms[a].confidence.min(terms[b].confidence)).clamp(0.0, 1.0) + 0.0,
        }
    };
    let every = (0..class).flat_map(|a| (a + 1..count).map(move |b| [a, b]));
    let estimates = every.map(|[a, b]| score([a, b], &|it| products[it].rows[a][b - a - 1]));
    if is_exact {
        return estimates.collect();
    }
    let exact = |[a, b]: [usize; 2]| {
        score([a, b], &|it| weights.dot(&terms[a].vectors[it], &terms[b].vectors[it]))
    };
    candidates(estimates, count).into_iter().map(exact).collect()
}

/// The best estimates, and each submission's own best.
fn candidates(estimates: impl Iterator<Item = Pair>, count: usize) -> BTreeSet<[usize; 2]> {
    const KEPT: usize = 3 * LISTED;
    let (mut best, mut closest) = (Vec::new(), vec![None::<Pair>; count]);
    let trim = |best: &mut Vec<Pair>| {
        best.sort_by(|one, other| other.score.total_cmp(&one.score));
        best.truncate(KEPT);
        best.last().map_or(0.0, |it| it.score)
    };
    let mut least = -1.0;
    for pair in estimates {
        for own in pair.authors {
            closest[own] = closest[own].filter(|it| it.score >= pair.score).or(Some(pair));
        }
        best.extend((pair.score > least).then_some(pair));
        if best.len() == 2 * KEPT {
            least = trim(&mut best);
        }
    }
    trim(&mut best);
    best.into_iter().chain(closest.into_iter().flatten()).map(|pair| pair.authors).collect()
}

/// Each measure gets a thread.
fn both_measures(
    terms: &mut [Terms],
    class: usize,
    is_exact: bool,
    weights: &Weights,
) -> Vec<Products> {
    let (shapes, written): (Vec<_>, Vec<_>) =
        terms.iter_mut().map(|it| it.vectors.each_mut().map(Vec::as_mut_slice).into()).unzip();
    let (work, next) =
        ([shapes, written].map(|vectors| Mutex::new((vectors, None))), AtomicUsize::new(0));
    let _ = parallel::on_threads(2, || {
        while let Some(Ok(mut work)) =
            work.get(next.fetch_add(1, Ordering::Relaxed)).map(Mutex::lock)
        {
            work.1 = Some(Products::of(&mut work.0, class, is_exact, weights));
        }
        Ok(())
    });
    work.into_iter().filter_map(|work| work.into_inner().ok()?.1).collect()
}

impl Products {
    /// Goes through the terms in the order of their keys, each with all who hold it. So every sum
    /// is made in one order, whatever that of the submissions.
    fn of(
        vectors: &mut [&mut [Term]],
        class: usize,
        is_exact: bool,
        weights: &Weights,
    ) -> Products {
        let count = vectors.len();
        let mut products = Products {
            rows: (0..class).map(|a| vec![0.0; count - a - 1]).collect(),
            squares: vec![0.0; count],
        };
        let (mut next, mut gathered, mut holders) = (vec![0; count], Vec::new(), Vec::new());
        for part in 0..1 << PART_BITS {
            gathered.clear();
            for (author, (vector, next)) in vectors.iter().zip(&mut next).enumerate() {
                while let Some(term) =
                    vector.get(*next).filter(|it| it.key() >> (Term::KEY_BITS - PART_BITS) == part)
                {
                    gathered.push((term.key() << 16 | author as u64, *next as u32));
                    *next += 1;
                }
            }
            gathered.sort_unstable_by_key(|it| it.0);
            for same in gathered.chunk_by(|one, next| one.0 >> 16 == next.0 >> 16) {
                holders.clear();
                for &(packed, at) in same {
                    let author = (packed & 0xFFFF) as usize;
                    let term = &mut vectors[author][at as usize];
                    term.set_holders(same.len());
                    let weight = weights.of(*term);
                    products.squares[author] += weight * weight;
                    let is_sampled =
                        || (mix(mix(0, packed), 0) >> 32) as usize % same.len() < SAMPLE;
                    if is_exact || same.len() <= MAX_LINKED {
                        holders.push((author, weight));
                    } else if is_sampled() {
                        let scale = (same.len() as f64 / SAMPLE as f64).min(MAX_SCALED);
                        holders.push((author, weight * scale));
                    }
                }
                products.add(&holders);
            }
        }
        products
    }

    fn add(&mut self, holders: &[(usize, f64)]) {
        for (at, &(a, weight)) in holders.iter().enumerate() {
            if let Some(row) = self.rows.get_mut(a) {
                holders[at + 1..].iter().for_each(|&(b, other)| row[b - a - 1] += weight * other);
            }
        }
    }
}

impl Weights {
    fn new(submissions: usize) -> Weights {
        let by_holders = (0..=submissions).map(|holders| {
            let rarity = ((submissions + 1) as f64 / holders.max(1) as f64).ln();
            let kept = (COMMON.1 - holders as f64 / submissions as f64) / (COMMON.1 - COMMON.0);
            rarity * if holders < FEWEST_COMMON { 1.0 } else { kept.clamp(DISCOUNT, 1.0) }
        });
        Weights {
            by_count: (0..512).map(|count| 1.0 + f64::from(count.max(1)).ln()).collect(),
            by_holders: by_holders.collect(),
        }
    }

    fn of(&self, term: Term) -> f64 {
        self.by_count[term.count()]
            * self.by_holders[term.holders()]
            * if term.is_discounted() { DISCOUNT } else { 1.0 }
    }

    fn dot(&self, one: &[Term], other: &[Term]) -> f64 {
        let (mut sum, mut at, mut other_at) = (0.0, 0, 0);
        while let (Some(&a), Some(&b)) = (one.get(at), other.get(other_at)) {
            if a.key() == b.key() {
                sum += self.of(a) * self.of(b);
            }
            at += usize::from(a.key() <= b.key());
            other_at += usize::from(b.key() <= a.key());
        }
        sum
    }
}

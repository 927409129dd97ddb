//! The two vectors of a submission: the counts of its n-grams of shapes, and of tokens as written.

use super::base::{Code, File};
use super::tiling::{hash, mix};

/// The two measures, as indices.
pub(super) const SHAPES: usize = 0;
pub(super) const WRITTEN: usize = 1;
/// How many symbols a term of each has.
pub(super) const LENGTHS: [usize; 2] = [8, 3];
/// A shape counts once. Otherwise a habit that two students share would look like copying, and
/// dead code that is put in again and again would hide a copy.
const MAX_COUNTED: [usize; 2] = [1, 511];

/// If a student added fewer tokens than this to a skeleton, their scores are reduced in proportion.
const ENOUGH_TOKENS: usize = 60;

/// An n-gram in one submission. A class has millions, so it is packed: 40 bits of its hash, 9 for
/// its count, 1 for whether it is discounted, and 14 for how many submissions have it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Term(u64);

impl Term {
    pub(super) const KEY_BITS: u32 = 40;
    const DISCOUNTED: u64 = 1 << 14;

    fn new(key: u64, count: usize) -> Term {
        Term(key << 24 | (count as u64) << 15)
    }

    pub(super) fn key(self) -> u64 {
        self.0 >> 24
    }

    pub(super) fn count(self) -> usize {
        (self.0 >> 15 & 511) as usize
    }

    pub(super) fn is_discounted(self) -> bool {
        self.0 & Term::DISCOUNTED != 0
    }

    pub(super) fn holders(self) -> usize {
        (self.0 & (Term::DISCOUNTED - 1)) as usize
    }

    pub(super) fn set_holders(&mut self, holders: usize) {
        self.0 |= holders as u64;
    }
}

pub(super) struct Terms {
    /// For each measure, in order of their keys.
    pub(super) vectors: [Vec<Term>; 2],
    pub(super) files: Vec<File>,
    /// A hash of all its tokens.
    pub(super) identity: u64,
    /// From 0 to 1: whether the student wrote enough to compare.
    pub(super) confidence: f64,
}

impl Terms {
    pub(super) fn of(code: &Code) -> Terms {
        let own = code.tokens.iter().flatten().count();
        let confidence =
            if code.handed_out > own { (own as f64 / ENOUGH_TOKENS as f64).min(1.0) } else { 1.0 };
        let symbols = [code.shapes().0, code.written()];
        let vectors = [SHAPES, WRITTEN].map(|measure| {
            let mut keys =
                Vec::from_iter(symbols[measure].windows(LENGTHS[measure]).filter_map(key));
            keys.sort_unstable();
            let term = |same: &[u64]| Term::new(same[0], same.len().min(MAX_COUNTED[measure]));
            let mut terms = Vec::from_iter(keys.chunk_by(|one, next| one == next).map(term));
            terms.shrink_to_fit();
            terms
        });
        let identity = code.files.iter().fold(0, |hash, file| mix(hash, file.identity));
        Terms { vectors, files: code.files.clone(), identity, confidence }
    }

    /// Marks the terms that are among those of the `shared` files.
    pub(super) fn discount(&mut self, shared: &Terms) {
        for (own, shared) in self.vectors.iter_mut().zip(&shared.vectors) {
            let mut shared = shared.iter().peekable();
            for term in own {
                while shared.next_if(|it| it.key() < term.key()).is_some() {}
                if shared.peek().is_some_and(|it| it.key() == term.key()) {
                    term.0 |= Term::DISCOUNTED;
                }
            }
        }
    }

    pub(super) fn find(&self, measure: usize, key: u64) -> Option<Term> {
        let all = &self.vectors[measure][..];
        // Keys are spread evenly, so two guesses nearly always come close.
        let guess = |from: usize, known: u64| {
            let distance = ((key as i128 - known as i128) * all.len() as i128) >> Term::KEY_BITS;
            from.saturating_add_signed(distance as isize).min(all.len().saturating_sub(1))
        };
        let first = guess(0, 0);
        let second = guess(first, all.get(first)?.key());
        let near = &all[second.saturating_sub(32)..all.len().min(second + 32)];
        let is_near = (near[0].key()..=near[near.len() - 1].key()).contains(&key);
        let terms = if is_near { near } else { all };
        terms.binary_search_by_key(&key, |term| term.key()).ok().map(|at| terms[at])
    }
}

/// The key of an n-gram, unless it has a gap.
pub(super) fn key(run: &[Option<u32>]) -> Option<u64> {
    hash(run).map(|hash| hash >> (64 - Term::KEY_BITS))
}

//! `passlab similar`: ranks the pairs of a class by how much of their own code they share.
//!
//! No parser is used. Each submission's files become tokens, and what was handed out is masked. The
//! n-grams of the rest make two vectors, and a pair's score is the mean of two cosines.
//! `docs/markers/similarity.md` has the method.

mod base;
mod corpus;
mod languages;
#[cfg(any(test, fuzzing))]
pub(super) mod laws;
mod lexer;
mod outliers;
mod passages;
mod report;
mod scores;
mod selection;
mod tables;
mod terms;
mod tiling;

use std::path::Path;

pub(crate) use corpus::Corpus;
pub(crate) use report::Summary;
pub(crate) use selection::SourceText;

use super::{Result, parallel};
use base::Base;
use terms::Terms;

/// Is called each time that a submission has been processed.
pub(crate) type Progress<'a> = &'a (dyn Fn() + Sync);

impl Corpus {
    /// Scores the pairs, and writes the report. It has every pair if `all` are wanted.
    pub(crate) fn compare(
        mut self,
        out: &Path,
        all: bool,
        jobs: usize,
        progress: Progress,
    ) -> Result<Summary> {
        let base = Base::of(&self.base);
        let mut terms = Vec::new();
        let work = |author: &corpus::Author| Terms::of(&base.read(&author.texts));
        parallel::map_in_order(&self.authors, jobs, work, |_, own| {
            terms.push(own);
            progress();
            Ok(())
        })?;
        // The authors are sorted by their code, so that their names cannot affect a score.
        let mut both = Vec::from_iter(self.authors.drain(..).zip(terms));
        both.sort_by_key(|(author, terms)| (author.is_earlier, terms.identity));
        (self.authors, terms) = both.into_iter().unzip();

        self.leave_out_shared_files(&mut terms);
        let pairs = scores::rank(&mut terms, self.class_size(), all);
        report::write(&self, &base, &terms, pairs, out, all, jobs)
    }
}

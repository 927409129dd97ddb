//! Makes a program smaller for as long as it still shows a fault.
//!
//! Each kind of edit in `edits` offers smaller programs, and the first that still shows the fault
//! is kept. Rounds go on until one changes nothing. Running a command is what costs time, so a
//! program is not tried if it was tried before, never ends, or has a flaw that the first had not.

mod edits;
mod probes;

use rustc_hash::FxHashSet;

use super::program::{Expression, Flaws, Program};
use crate::grading::Result;

/// Decides whether programs show the fault.
pub(super) trait Judge {
    /// How many programs it can try at once.
    fn width(&self) -> usize {
        1
    }

    /// Whether it will try no more.
    fn is_out_of_time(&self) -> bool {
        false
    }

    /// The index of the first of some programs that shows the fault.
    fn first_faulty(&mut self, programs: &[Program]) -> Result<Option<usize>>;
}

impl<F: FnMut(&Program) -> bool> Judge for F {
    fn first_faulty(&mut self, programs: &[Program]) -> Result<Option<usize>> {
        Ok(programs.iter().position(self))
    }
}

/// The smallest program that can be found from one that shows the fault. `guesses` are tried
/// first. Whether a program fails at run time matters only if it `is_run`.
pub(super) fn shrink(
    program: Program,
    guesses: Vec<Program>,
    is_run: bool,
    judge: &mut impl Judge,
) -> Result<Program> {
    let mut kind = program.flaws().unwrap_or_default();
    kind.failing |= !is_run;
    let mut shrinker = Shrinker { judge, kind, tried: FxHashSet::default(), best: program };
    if shrinker.first_of(guesses, 0)?.is_none() && is_run {
        let probe = probes::isolate(&shrinker.best, kind, shrinker.judge)?;
        if let Some(probe) = probe.filter(|it| size(it) < size(&shrinker.best)) {
            shrinker.best = probe;
        }
    }
    loop {
        let before = shrinker.best.clone();
        for edit in edits::ALL {
            // The edits before the one that worked have been tried, on much the same program.
            let mut start = 0;
            while let Some(index) = shrinker.first_of(edit(&shrinker.best), start)? {
                start = index;
            }
        }
        if shrinker.best == before {
            return Ok(before);
        }
    }
}

struct Shrinker<'j, J> {
    judge: &'j mut J,
    kind: Flaws,
    /// The text and the input of each program that has not shown the fault.
    tried: FxHashSet<(String, String)>,
    best: Program,
}

impl<J: Judge> Shrinker<'_, J> {
    /// Keeps the first candidate from `start` on that shows the fault, and gives its index.
    fn first_of(&mut self, candidates: Vec<Program>, start: usize) -> Result<Option<usize>> {
        let (to_beat, key) = (size(&self.best), |it: &Program| (it.text(), it.input()));
        let mut candidates = candidates.into_iter().enumerate().skip(start);
        while !self.judge.is_out_of_time() {
            let is_worth_trying = |(_, it): &(usize, Program)| {
                !self.tried.contains(&key(it))
                    && size(it) < to_beat
                    && it.flaws().is_some_and(|flaws| flaws.is_within(self.kind))
            };
            let batch = candidates.by_ref().filter(is_worth_trying).take(self.judge.width());
            let (indices, mut batch): (Vec<usize>, Vec<Program>) = batch.unzip();
            if batch.is_empty() {
                break;
            }
            let found = self.judge.first_faulty(&batch)?;
            self.tried.extend(batch[..found.unwrap_or(batch.len())].iter().map(key));
            if let Some(found) = found {
                self.best = batch.swap_remove(found);
                return Ok(Some(indices[found]));
            }
        }
        Ok(None)
    }
}

/// Smaller means fewer tokens, then fewer flaws, then smaller numbers, then a plainer text. A word
/// of input counts as two tokens, so that `a = 1;` is smaller than `read a;`.
fn size(program: &Program) -> (usize, [bool; 2], u64, bool, usize, String) {
    let (text, input) = (program.text(), program.input());
    let mut magnitude: u64 = (input.split_whitespace())
        .map(|word| word.parse::<i64>().map_or(1, i64::unsigned_abs) + word.len() as u64)
        .sum();
    program.clone().each_expression(&mut |expression| match expression {
        Expression::Number(value) | Expression::Padded(value) => magnitude += *value as u64,
        // Any constant tells a reader more than a variable does.
        Expression::Name(_) => magnitude += 1 << 31,
        _ => {}
    });
    let tokens = program.token_count() + 2 * input.split_whitespace().count();
    (
        tokens,
        [!program.is_well_typed(), program.is_misnamed()],
        magnitude,
        program.is_minified,
        text.len(),
        text,
    )
}

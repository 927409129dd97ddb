//! Narrows down the known mistakes that could explain what a compiler did.
//!
//! A fault is one mistake, or two together. It explains a compiler only if it would pass just the
//! checks that the compiler passed, and do just what the compiler did on the others. A wrong hint
//! costs a student more than none does, so there is none if two faults fit, or if the fit could be
//! chance.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::check::Check;
use super::mistakes::{Fault, Mistake, PROMPT};
use crate::grading::hints;

/// Pairs are first tried on this many failed checks, and as many passed ones.
const SAMPLE: usize = 30;
/// A longer check is no part of that sample.
const MAX_SAMPLE_STEPS: u64 = 5000;
/// A prompt has at most this many bytes.
const LONGEST_PROMPT: usize = 80;

/// What a compiler did on a check.
pub(super) struct Observed {
    pub(super) check: Arc<Check>,
    pub(super) passed: bool,
    /// `None` if it was too long to keep.
    pub(super) stdout: Option<Vec<u8>>,
    pub(super) wrote_errors: bool,
    /// `None` after a signal or a limit.
    pub(super) exit: Option<i32>,
}

/// The faults that fit all that has been seen so far.
pub(super) struct Candidates {
    pub(super) faults: Vec<Fault>,
    seen: Vec<Observed>,
    /// Whether every single mistake has been ruled out, so that the faults are pairs.
    are_pairs: bool,
}

impl Candidates {
    /// It is quickest to give the failures first, since they rule out nearly all.
    pub(super) fn after(seen: impl IntoIterator<Item = Observed>) -> Candidates {
        let faults = Mistake::ALL.iter().map(|&it| it.into()).collect();
        let mut candidates = Candidates { faults, seen: Vec::new(), are_pairs: false };
        candidates.narrow(seen);
        candidates
    }

    pub(super) fn narrow(&mut self, seen: impl IntoIterator<Item = Observed>) {
        for seen in seen {
            self.faults.retain(|&fault| seen.fits(fault));
            self.seen.push(seen);
        }
        if self.faults.is_empty() && !std::mem::replace(&mut self.are_pairs, true) {
            self.faults = self.pairs();
        }
    }

    /// There are thousands of pairs, and few are worth running. Each of the two mistakes must pass
    /// what the compiler passed, and between them they must fail what it failed.
    fn pairs(&self) -> Vec<Fault> {
        let sample = |passed: bool| {
            let is_wanted =
                |it: &&Observed| it.passed == passed && it.check.right.steps <= MAX_SAMPLE_STEPS;
            Vec::from_iter(self.seen.iter().filter(is_wanted).take(SAMPLE))
        };
        let (passed, failed) = (sample(true), sample(false));
        let fails = |mistake: Mistake, seen: &Observed| !seen.check.predict(mistake).passes;
        let is_possible = |&mistake: &Mistake| {
            !passed.iter().any(|it| fails(mistake, it))
                && failed.iter().any(|it| fails(mistake, it))
        };
        if !self.has_several_answers() {
            return Vec::new();
        }
        let possible = Vec::from_iter(Mistake::ALL.iter().copied().filter(is_possible));
        let mut pairs = Vec::new();
        for (index, &first) in possible.iter().enumerate() {
            for &second in &possible[index + 1..] {
                let pair = Fault::pair(first, second);
                if !Fault::from(first).makes(second)
                    && !Fault::from(second).makes(first)
                    && failed.iter().all(|it| fails(first, it) || fails(second, it))
                    && self.seen.iter().all(|it| it.fits(pair))
                {
                    pairs.push(pair);
                }
            }
        }
        pairs
    }

    /// The mistakes of the one fault that is left, if the evidence for them is strong.
    pub(super) fn explanation(&self) -> Vec<hints::Mistake> {
        // Where a fault and a wider one both fit, what is said of the narrower is true of both.
        let is_narrowest = |wide: &&Fault| {
            !self.faults.iter().any(|it| it != *wide && it.mistakes().all(|it| wide.makes(it)))
        };
        let &[&fault] = &Vec::from_iter(self.faults.iter().filter(is_narrowest))[..] else {
            return Vec::new();
        };
        let was_run = self.seen.iter().any(|seen| !seen.passed && seen.check.plan.runs());
        let remark = if self.are_pairs { " (one of two mistakes)" } else { "" };
        let hint = |mistake: Mistake| hints::Mistake {
            name: mistake.name().to_owned(),
            sentence: mistake.sentence(was_run) + remark,
        };
        fault.mistakes().filter(|&it| self.is_convincing(fault, it)).map(hint).collect()
    }

    /// A compiler that does the same whatever it is given has made no known mistake.
    fn has_several_answers(&self) -> bool {
        FxHashSet::from_iter(self.seen.iter().map(|it| (&it.stdout, it.exit))).len() > 1
    }

    /// It takes two programs on which this mistake of the fault matters, or one that is telling.
    fn is_convincing(&self, fault: Fault, mistake: Mistake) -> bool {
        let matters = |seen: &&Observed| {
            let with = seen.check.predict(fault);
            !seen.passed
                && with.exit.is_some()
                && with != seen.check.predict(fault.without(mistake))
        };
        let matched = || self.seen.iter().filter(matters);
        let samples = matched().map(|it| (it.check.sample.source.text(), &it.check.sample.input));
        self.has_several_answers()
            && (FxHashSet::from_iter(samples).len() > 1
                || matched().any(|it| it.is_distinctive(fault, mistake)))
    }
}

impl Observed {
    /// Where a fault does not seem to end, any failure fits it, and none is evidence.
    pub(super) fn fits(&self, fault: Fault) -> bool {
        let predicted = self.check.predict(fault);
        let prints_it = |output: &Vec<u8>| match fault.makes(Mistake::ReadPrompts)
            && predicted.stdout.contains(PROMPT)
        {
            true => has_prompts(&predicted.stdout, &String::from_utf8_lossy(output)),
            false => self.check.comparison.equal(predicted.stdout.as_bytes(), output),
        };
        let ends_so = || match predicted.misstated_exit {
            Some(right) => self.exit.is_some_and(|it| it != right) && self.has_message(),
            None => predicted.exit == self.exit,
        };
        predicted.passes == self.passed
            && (self.passed
                || predicted.exit.is_none()
                || (ends_so() && self.stdout.as_ref().is_some_and(prints_it)))
    }

    /// Whether it has said that something is wrong. Its output is the predicted one, so with
    /// `--classic` that holds the messages.
    fn has_message(&self) -> bool {
        self.wrote_errors || self.check.plan.prints_errors()
    }

    /// Whether the mistake does something that many other faults would not do too.
    fn is_distinctive(&self, fault: Fault, mistake: Mistake) -> bool {
        let [with, without] = [fault, fault.without(mistake)].map(|it| self.check.predict(it));
        let mut usual: FxHashSet<&str> = without.stdout.lines().collect();
        usual.extend(["", "0", "1", "-1", "true", "false"]);
        with.stdout.lines().any(|line| !usual.contains(line))
    }
}

/// Whether an output is the predicted one, with the compiler's own words for each [`PROMPT`].
fn has_prompts(predicted: &str, output: &str) -> bool {
    // A prompt is at most one line, and is no number or truth value that a program could write.
    let is_prompt = |text: &str| {
        let line = text.strip_suffix('\n').unwrap_or(text);
        let is_value =
            matches!(line.trim(), "true" | "false") || line.trim().parse::<i64>().is_ok();
        !line.contains('\n') && !line.trim().is_empty() && !is_value
    };
    let output = output.replace("\r\n", "\n");
    let mut parts = predicted.split(PROMPT);
    // What may be left of the output, after the parts so far.
    let mut rests = Vec::from_iter(parts.next().and_then(|first| output.strip_prefix(first)));
    for part in parts {
        let splits = rests
            .iter()
            .flat_map(|rest| (1..=LONGEST_PROMPT).filter_map(|at| rest.split_at_checked(at)));
        rests =
            splits.filter(|it| is_prompt(it.0)).filter_map(|it| it.1.strip_prefix(part)).collect();
        rests.sort_by_key(|rest| rest.len());
        rests.dedup();
    }
    rests.iter().any(|rest| rest.trim().is_empty())
}

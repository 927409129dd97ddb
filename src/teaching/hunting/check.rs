//! A program at one stage with what it should do, on which any mistake can be tried.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::mistakes::{Fault, Mistake};
use super::program::Program;
use super::stage::{Behaviour, Plan, Sample};
use crate::grading::judge::{Comparison, Expected, judge};
use crate::grading::run::Size;
use crate::grading::suite::Case;
use crate::grading::{OrCannot, Result, files};
use crate::languages::{Language, Simple};

pub(crate) struct Check {
    pub(crate) plan: Plan,
    pub(crate) sample: Sample,
    /// What the reference does.
    pub(crate) right: Behaviour,
    pub(super) expected: Expected,
    pub(super) comparison: Comparison,
    /// A whole class asks about the same cases and the same mistakes.
    predictions: Mutex<FxHashMap<Fault, Arc<Prediction>>>,
}

/// What a compiler with some mistake would do on a check.
#[derive(PartialEq, Eq)]
pub(crate) struct Prediction {
    pub(super) passes: bool,
    pub(crate) stdout: String,
    /// `None` if it does not seem to end.
    pub(crate) exit: Option<i32>,
    /// The right exit code, if the mistake is to give any other.
    pub(super) misstated_exit: Option<i32>,
}

/// How large a case may be, given that it is run again for each mistake.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub(super) program: Size,
    pub(super) output: Size,
    pub(super) steps: u64,
}

/// Whether a case's program is in SIMPLE.
pub(crate) fn is_simple(case: &Case) -> bool {
    case.program.extension().is_some_and(|it| it.eq_ignore_ascii_case(Simple.extension()))
}

impl Check {
    /// A program that should do whatever the reference does.
    pub(crate) fn of_program(plan: &Plan, program: &Program) -> Check {
        let sample = Sample::of(program);
        let right = plan.reference(&sample);
        Check::new(plan.clone(), sample, right.as_expected(), right)
    }

    /// A case of a suite, or else the reason that no mistake can be tried on it.
    pub(super) fn of_case(case: &Case, most: Budget) -> Result<Result<Check, String>> {
        let length = case.program.metadata().or_cannot("read", &case.program)?.len();
        let (expected, comparison) = (case.expected()?, case.rules.comparison);
        let is_too_long = |output: &[u8]| output.len() as u64 > most.output.0;
        let too_long = format!("it prints more than the limit of {}", most.output);
        if length > most.program.0 {
            return Ok(Err(format!("its program is over the limit of {}", most.program)));
        } else if expected.stdout.as_deref().is_some_and(is_too_long) {
            return Ok(Err(too_long));
        }
        let source = match files::read_text(&case.program) {
            Ok(source) => source,
            Err(why) => return Ok(Err(why.to_string())),
        };
        let sample = Sample { source, input: case.input()?.bytes };
        let plan = match Plan::new(&case.stage) {
            Ok(plan) => plan,
            Err(why) => return Ok(Err(why)),
        };
        // A course's own tool prints the classic lines unasked, and may have written the goldens.
        for plan in [Some(plan.clone()), plan.classic()].into_iter().flatten() {
            let right = plan.reference_within(most.steps, &sample);
            if right.exit.is_none() {
                return Ok(Err(format!("it needs more than the limit of {} steps", most.steps)));
            } else if is_too_long(right.stdout.as_bytes()) {
                return Ok(Err(too_long));
            }
            if judge(&expected, comparison, &plan.outcome(&right, &right, &sample)).passed() {
                return Ok(Ok(Check::new(plan, sample, expected, right).compared_by(comparison)));
            }
        }
        Ok(Err("passlab itself does not pass it".to_owned()))
    }

    fn new(plan: Plan, sample: Sample, expected: Expected, right: Behaviour) -> Check {
        let (comparison, predictions) = Default::default();
        Check { plan, sample, right, expected, comparison, predictions }
    }

    /// The same check, with what another compiler did as the right answer.
    pub(super) fn answered_by(self, stdout: &[u8], exit: i32) -> Check {
        let stdout = String::from_utf8_lossy(stdout).into_owned();
        let right = Behaviour { stdout, exit: Some(exit), ..self.right };
        Check::new(self.plan, self.sample, right.as_expected(), right)
    }

    pub(super) fn compared_by(self, comparison: Comparison) -> Check {
        Check { comparison, ..self }
    }

    pub(crate) fn predict(&self, fault: impl Into<Fault>) -> Arc<Prediction> {
        let fault = fault.into();
        let mut predictions = self.predictions.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(predictions.entry(fault).or_insert_with(|| Arc::new(self.try_out(fault))))
    }

    /// Unlike a prediction this keeps no output, of which a large suite would have too much.
    pub(super) fn catches(&self, mistake: Mistake) -> bool {
        !self.try_out(mistake.into()).passes
    }

    fn try_out(&self, fault: Fault) -> Prediction {
        let behaviour = self.plan.with_fault(&fault.parts(), fault, &self.sample, &self.right);
        let outcome = self.plan.outcome(&behaviour, &self.right, &self.sample);
        Prediction {
            passes: judge(&self.expected, self.comparison, &outcome).passed(),
            stdout: behaviour.exit.map(|_| behaviour.stdout).unwrap_or_default(),
            exit: behaviour.exit,
            misstated_exit: behaviour.misstated_exit,
        }
    }
}

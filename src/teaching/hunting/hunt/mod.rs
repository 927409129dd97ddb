//! Runs programs through an outside command and the reference until they differ, and shrinks the
//! program on which they do.

mod shrinking;
mod timeouts;
mod trial;

use std::collections::BTreeSet;
use std::iter;
use std::time::{Duration, Instant};

pub(crate) use shrinking::MAX_SHRINKING;

use super::candidates::{Candidates, Observed};
use super::check::Check;
use super::generate::{self, ROUND};
use super::mistakes::Mistake;
use super::program::{Flaws, Program};
use super::stage::{Plan, Sample};
use crate::grading::Result;
use crate::grading::run::Outcome;
use shrinking::{Shrunk, shrink_difference};
use timeouts::{Clock, Timeout};
use trial::{Tester, Trial};

/// How many programs are looked at as evidence for a hint.
const EVIDENCE: usize = 100;

/// The command that is hunted.
pub(crate) trait Subject {
    /// How many programs it can run at once.
    fn width(&self) -> usize;

    /// Runs some programs at once, each with a limit on the wall clock, and times each.
    fn run(&mut self, programs: &[(&Sample, Duration)]) -> Result<Vec<(Outcome, Duration)>>;

    fn show(&mut self, progress: Progress);
}

#[derive(Clone, Copy)]
pub(crate) enum Progress {
    Searching { agreed: usize },
    Shrinking { tokens: usize },
}

pub(crate) struct Hunt {
    pub(crate) plan: Plan,
    pub(crate) seed: u64,
    /// The search ends at whichever of these two comes first.
    pub(crate) count: usize,
    pub(crate) budget: Duration,
    /// How long a run may take, if not as long as the command's other runs suggest.
    pub(crate) time_limit: Option<Duration>,
}

pub(crate) struct Difference {
    pub(crate) smallest: Trial,
    /// How many tokens the program had at first.
    pub(crate) tokens: usize,
    pub(crate) is_fully_shrunk: bool,
    pub(crate) hints: Vec<String>,
    /// How long the command takes on other programs.
    pub(crate) typical: Option<Duration>,
}

impl Hunt {
    /// How many programs agreed, and the difference that came after them, if one did. The right
    /// answers come from `reference`, or else from passlab's own passes.
    pub(crate) fn run<'a>(
        &'a self,
        subject: &'a mut dyn Subject,
        reference: Option<&'a mut dyn Subject>,
    ) -> Result<(usize, Option<Difference>)> {
        let started = Instant::now();
        let mut tester = Tester {
            plan: &self.plan,
            subject,
            reference,
            has_unusual_answers: false,
            clock: Clock::new(self.time_limit),
        };
        let (mut programs, mut agreed) = (self.programs().take(self.count), 0);
        let mut passes = Vec::new();
        while agreed <= 1 || started.elapsed() < self.budget {
            tester.subject.show(Progress::Searching { agreed });
            // The first program goes alone: the time limit of the others depends on it.
            let width = if agreed == 0 { 1 } else { tester.subject.width() };
            let batch = Vec::from_iter(programs.by_ref().take(width));
            if batch.is_empty() {
                break;
            }
            for trial in tester.try_all(&batch, Timeout::Normal)? {
                if trial.finding.passed() {
                    passes.extend((agreed < EVIDENCE).then(|| trial.seen()));
                } else if let Some(shrunk) = shrink_difference(&mut tester, trial.clone())? {
                    let Shrunk { smallest, seen, is_fully_shrunk } = shrunk;
                    let seen = [smallest.seen()].into_iter().chain(seen).chain(passes);
                    let hints = self.hints(&mut tester, seen, agreed + 1)?;
                    let (tokens, typical) = (trial.program.token_count(), tester.clock.typical());
                    let difference =
                        Difference { smallest, tokens, is_fully_shrunk, hints, typical };
                    return Ok((agreed, Some(difference)));
                }
                agreed += 1;
            }
        }
        Ok((agreed, None))
    }

    /// The programs to try, in order. First comes a trivial one, and then one for each task. Then
    /// comes one for each known mistake that those would miss. After that there are random programs
    /// without end.
    fn programs(&self) -> impl Iterator<Item = Program> {
        let allowed = self.plan.allows();
        let generated = move |index| generate::for_hunt(self.seed, index, allowed);
        let witnesses = move || {
            let round = (0..ROUND).map(|it| Check::of_program(&self.plan, &generated(it)));
            let round = Vec::from_iter(round);
            let is_missed = move |&mistake: &Mistake| {
                self.plan.tests(mistake.part())
                    && Check::of_program(&self.plan, &mistake.witness()).catches(mistake)
                    && !round.iter().any(|check| check.catches(mistake))
            };
            Mistake::ALL.iter().copied().filter(is_missed).map(Mistake::witness)
        };
        // A stage that runs nothing does not care whether a run would fail.
        let fair = Flaws { failing: true, ..allowed };
        iter::once(Program::parse("int a; a = 1;", &[""]))
            .chain((0..ROUND).map(generated))
            .chain(iter::once_with(witnesses).flatten())
            .chain((ROUND..).map(generated))
            .filter(move |it| it.flaws().is_some_and(|flaws| flaws.is_within(fair)))
    }

    /// One small program is weak evidence. So the candidates must also fit the rest of the first
    /// round, a few more programs that show them, and any that tell them apart.
    fn hints(
        &self,
        tester: &mut Tester<'_>,
        seen: impl Iterator<Item = Observed>,
        tried: usize,
    ) -> Result<Vec<String>> {
        let (mut candidates, mut wanted) = (Candidates::after(seen), 3);
        // A mistake may include another that the first round hides, by failing sooner.
        let narrower =
            candidates.faults.iter().flat_map(|it| it.mistakes()).flat_map(|it| it.includes());
        let witnesses =
            Vec::from_iter(BTreeSet::from_iter(narrower).into_iter().map(|it| it.witness()));
        narrow(&mut candidates, tester, &witnesses)?;
        let (mut batch, mut programs) = (Vec::new(), self.programs().skip(tried));
        for index in tried..tried + EVIDENCE {
            let is_settled = index > ROUND && wanted == 0 && candidates.faults.len() == 1;
            let (Some(program), false) = (programs.next(), is_settled) else { break };
            let check = Check::of_program(&self.plan, &program);
            let predictions = Vec::from_iter(candidates.faults.iter().map(|&it| check.predict(it)));
            let Some(first) = predictions.first() else { break };
            let shows = !first.passes && wanted > 0;
            let is_informative = shows || predictions.iter().any(|it| it != first);
            if (index <= ROUND || is_informative) && predictions.iter().all(|it| it.exit.is_some())
            {
                wanted -= usize::from(shows);
                batch.push(program);
            }
            if batch.len() == tester.subject.width() {
                narrow(&mut candidates, tester, &std::mem::take(&mut batch))?;
            }
        }
        narrow(&mut candidates, tester, &batch)?;
        // The known mistakes are mistakes only by passlab's own rules.
        let explanation =
            candidates.explanation().into_iter().filter(|_| !tester.has_unusual_answers);
        Ok(explanation.map(|mistake| mistake.sentence).collect())
    }
}

fn narrow(
    candidates: &mut Candidates,
    tester: &mut Tester<'_>,
    programs: &[Program],
) -> Result<()> {
    for trial in tester.try_all(programs, Timeout::Normal)? {
        candidates.narrow([tester.confirm(trial)?.seen()]);
    }
    Ok(())
}

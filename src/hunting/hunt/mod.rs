//! Runs programs through an outside command and the reference until they differ, and shrinks the
//! program on which they do.

mod patience;

use std::sync::Arc;
use std::time::{Duration, Instant};

use indexmap::IndexMap;

use super::check::Check;
use super::generate::{self, ROUND};
use super::hints::{Seen, Suspects};
use super::mistakes::Mistake;
use super::program::Program;
use super::shrink::{Judge, shrink};
use super::stage::{Plan, Sample};
use crate::grading::Result;
use crate::grading::judge::{Finding, Verdict, judge};
use crate::grading::run::{Ending, Outcome};
use patience::{Clock, Patience};

/// Shrinking stops after this long, with the smallest program so far.
pub(crate) const MOST_SHRINKING: Duration = Duration::from_secs(60);
/// How many agreeing programs of the search are kept as evidence for a hint.
const KEPT: usize = 100;

/// The command that is hunted.
pub(crate) trait Quarry {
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
    pub(crate) time: Duration,
    /// How long a run may take, if not as long as the command's other runs suggest.
    pub(crate) time_limit: Option<Duration>,
}

/// One run of the command.
#[derive(Clone)]
pub(crate) struct Trial {
    pub(crate) program: Program,
    pub(crate) check: Arc<Check>,
    pub(crate) outcome: Outcome,
    pub(crate) finding: Finding,
    pub(crate) limit: Duration,
}

pub(crate) struct Difference {
    pub(crate) smallest: Trial,
    /// How many tokens the program had at first.
    pub(crate) tokens: usize,
    pub(crate) is_fully_shrunk: bool,
    pub(crate) hint: Option<String>,
    /// Whether all that differs is that the command prints the course's own message lines.
    pub(crate) is_classic: bool,
    /// How long the command takes on other programs.
    pub(crate) typical: Option<Duration>,
}

impl Hunt {
    /// How many programs agreed, and the difference that came after them, if one did.
    pub(crate) fn run(&self, quarry: &mut dyn Quarry) -> Result<(usize, Option<Difference>)> {
        let (started, width) = (Instant::now(), quarry.width());
        let clock = Clock::new(self.time_limit);
        let mut hunter = Hunter { hunt: self, quarry, clock, seen: Vec::new() };
        let (mut programs, mut agreed) = (self.programs().take(self.count), 0);
        loop {
            hunter.quarry.show(Progress::Searching { agreed });
            // The first program goes alone: the time limit of the others depends on it.
            let batch: Vec<_> =
                programs.by_ref().take(if agreed == 0 { 1 } else { width }).collect();
            if batch.is_empty() || (agreed > 1 && started.elapsed() >= self.time) {
                return Ok((agreed, None));
            }
            for trial in hunter.try_all(&batch, Patience::Normal)? {
                if trial.finding.passed() {
                    hunter.seen.extend((agreed < KEPT).then(|| trial.seen()));
                } else if let Some(difference) = hunter.pursue(trial)? {
                    return Ok((agreed, Some(difference)));
                }
                agreed += 1;
            }
        }
    }

    /// A program that does next to nothing, a round of plain ones, one for each mistake that the
    /// stage tests, and then every sort without end.
    fn programs(&self) -> impl Iterator<Item = Program> {
        let allowed = self.plan.allows();
        let generated = move |index| generate::for_hunt(self.seed, index, allowed);
        let tested = Mistake::ALL.iter().filter(|it| self.plan.tests(it.part()));
        let witnesses = tested.map(|it| it.witness()).map(|it| ((it.text(), it.input()), it));
        [Program::parse("int a; a = 1;", &[""])]
            .into_iter()
            .chain((0..ROUND).map(generated))
            .chain(IndexMap::<_, _>::from_iter(witnesses).into_values())
            .chain((ROUND..).map(generated))
            .filter(move |it| it.flaws().is_some_and(|flaws| flaws.is_within(allowed)))
    }
}

struct Hunter<'a> {
    hunt: &'a Hunt,
    quarry: &'a mut dyn Quarry,
    clock: Clock,
    /// The evidence for a hint.
    seen: Vec<Seen>,
}

impl<'a> Hunter<'a> {
    fn try_all(&mut self, programs: &[Program], patience: Patience) -> Result<Vec<Trial>> {
        let checks =
            Vec::from_iter(programs.iter().map(|it| Check::of_program(&self.hunt.plan, it)));
        let limit = |check: &Check| self.clock.limit(patience, check.right.steps);
        let limits = Vec::from_iter(checks.iter().map(limit));
        let jobs = Vec::from_iter(checks.iter().map(|it| &it.sample).zip(limits.iter().copied()));
        let runs = self.quarry.run(&jobs)?;
        let trials = programs.iter().zip(checks).zip(limits).zip(runs);
        let judged = |(((program, check), limit), (outcome, time)): (
            ((&Program, Check), _),
            (Outcome, _),
        )| {
            if let Ending::Exited(_) = outcome.ending {
                self.clock.note(time);
            }
            let finding = judge(&check.expected, check.comparison, &outcome);
            Trial { program: program.clone(), check: Arc::new(check), outcome, finding, limit }
        };
        Ok(trials.map(judged).collect())
    }

    /// The same trial, unless it ran out of time: then another, with plenty.
    fn confirm(&mut self, trial: Trial) -> Result<Trial> {
        if !trial.hangs()
            || trial.limit >= self.clock.limit(Patience::Long, trial.check.right.steps)
        {
            return Ok(trial);
        }
        Ok(self.try_all(&[trial.program], Patience::Long)?.remove(0))
    }

    /// Shrinks a difference. It is `None` if the command was only slow for a moment.
    fn pursue(&mut self, first: Trial) -> Result<Option<Difference>> {
        let tokens = first.program.token_count();
        let mut chase = self.chase(first.clone(), Patience::Short)?;
        if chase.smallest.finding.passed() {
            let first = self.confirm(first)?;
            if first.finding.passed() {
                return Ok(None);
            }
            chase = self.chase(first, Patience::Long)?;
        }
        let Chased { smallest, seen, is_finished } = chase;
        Ok(Some(Difference {
            tokens,
            is_fully_shrunk: is_finished,
            hint: self.hint(&smallest, seen)?,
            is_classic: smallest.is_classic(),
            typical: self.clock.typical(),
            smallest,
        }))
    }

    fn chase(&mut self, first: Trial, patience: Patience) -> Result<Chased> {
        let is_run = self.hunt.plan.runs();
        // If a known mistake does just this, its own short program is likely to show it too.
        let suspects =
            if first.hangs() { Vec::new() } else { Suspects::after([first.seen()]).mistakes };
        let guesses = suspects.into_iter().map(Mistake::witness).collect();
        let until = Instant::now() + MOST_SHRINKING;
        let (program, seen) = (first.program.clone(), vec![first.seen()]);
        let mut chase = Chase { hunter: self, patience, until, smallest: first, seen };
        let smallest = shrink(program, guesses, is_run, &mut chase)?;
        let is_finished = !chase.is_tired();
        let Chase { smallest: last, seen, .. } = chase;
        let last = match last.program == smallest {
            true => last,
            false => self.try_all(&[smallest], patience)?.remove(0),
        };
        Ok(Chased { smallest: self.confirm(last)?, seen, is_finished })
    }

    /// One small program is weak evidence, so the suspects are tried on a round of larger ones.
    fn hint(&mut self, smallest: &Trial, shrinking: Vec<Seen>) -> Result<Option<String>> {
        let seen = [smallest.seen()].into_iter().chain(shrinking).chain(self.seen.drain(..));
        let mut suspects = Suspects::after(seen);
        let witnesses = Vec::from_iter(suspects.mistakes.iter().map(|it| it.witness()));
        let allowed = self.hunt.plan.allows();
        let witnesses =
            witnesses.into_iter().filter(|it| it.flaws().is_some_and(|it| it.is_within(allowed)));
        let mut further = self.hunt.programs().skip(1).take(ROUND).chain(witnesses);
        while let Some(&suspect) = suspects.mistakes.first() {
            let ends = |it: &Program| {
                Check::of_program(&self.hunt.plan, it).predict(suspect).exit.is_some()
            };
            let batch = Vec::from_iter(further.by_ref().filter(ends).take(self.quarry.width()));
            if batch.is_empty() {
                break;
            }
            for trial in self.try_all(&batch, Patience::Normal)? {
                suspects.narrow([self.confirm(trial)?.seen()]);
            }
        }
        Ok(suspects.culprit().map(|mistake| mistake.sentence))
    }
}

/// The shrinker's view of the command.
struct Chase<'h, 'a> {
    hunter: &'h mut Hunter<'a>,
    patience: Patience,
    until: Instant,
    /// The last trial that showed a difference.
    smallest: Trial,
    seen: Vec<Seen>,
}

struct Chased {
    smallest: Trial,
    seen: Vec<Seen>,
    is_finished: bool,
}

impl Judge for Chase<'_, '_> {
    fn width(&self) -> usize {
        self.hunter.quarry.width()
    }

    /// If no run has ever ended, each step would take the whole of the first limit.
    fn is_tired(&self) -> bool {
        Instant::now() >= self.until
            || (self.smallest.hangs() && self.hunter.clock.typical().is_none())
    }

    fn first_faulty(&mut self, programs: &[Program]) -> Result<Option<usize>> {
        self.hunter
            .quarry
            .show(Progress::Shrinking { tokens: self.smallest.program.token_count() });
        let mut trials = self.hunter.try_all(programs, self.patience)?;
        self.seen.extend(trials.iter().filter(|it| !it.hangs()).map(Trial::seen));
        // While the fault is no hang, a run that is cut short may be only a slow one.
        let counts = |it: &Trial| !it.finding.passed() && (!it.hangs() || self.smallest.hangs());
        let found = trials.iter().position(counts);
        if let Some(index) = found {
            self.smallest = trials.swap_remove(index);
        }
        Ok(found)
    }
}

impl Trial {
    pub(crate) fn hangs(&self) -> bool {
        self.finding.verdict == Verdict::TimeLimit
    }

    fn seen(&self) -> Seen {
        Seen {
            check: Arc::clone(&self.check),
            passed: self.finding.passed(),
            stdout: Some(self.outcome.stdout.clone()),
            exit: if let Ending::Exited(code) = self.outcome.ending { Some(code) } else { None },
        }
    }

    fn is_classic(&self) -> bool {
        self.check.plan.classic().is_some_and(|plan| {
            let check = Check::of_program(&plan, &self.program);
            judge(&check.expected, check.comparison, &self.outcome).passed()
        })
    }
}

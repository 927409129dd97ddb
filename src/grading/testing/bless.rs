//! `--bless`: writes goldens from what the command does now.

use std::path::PathBuf;

use super::Session;
use crate::grading::judge::{Finding, Verdict, difference, unmarked};
use crate::grading::run::{Ending, Outcome, Runner};
use crate::grading::suite::{Answer, Case, read_fail};
use crate::grading::{Error, Result, files, parallel};

/// What was done to which golden.
pub(super) type Change = (&'static str, PathBuf);

/// What blessing did for one case.
pub(crate) enum Blessing {
    /// It is empty if the goldens were right already.
    Recorded(Vec<Change>),
    /// The run cannot be a golden, and this is why.
    Refused(Finding),
}

impl<'a> Session<'a> {
    /// Blesses every case, and shows each to `show` in the suite's order.
    pub(crate) fn bless(&self, mut show: impl FnMut(&'a Case, Blessing) + Send) -> Result<()> {
        if self.failed_build.is_some() {
            return Err(Error::new("nothing was blessed, because the build failed"));
        }
        let work = |runner: &mut Runner, case| self.bless_case(runner, case);
        parallel::in_order(&self.suite.cases, self.jobs, work, |case, blessing| {
            let refusal = |error| Blessing::Refused(Finding::new(Verdict::GraderError, error));
            show(case, blessing.unwrap_or_else(refusal));
            Ok(())
        })
    }

    fn bless_case(&self, runner: &mut Runner, case: &Case) -> Result<Blessing> {
        let Answer::Goldens { out, fail } = &case.answer else {
            return Err(Error::new("inline expectations are written by hand, and never blessed"));
        };
        let outcome = self.run(runner, case)?;
        if outcome.ending != Ending::Exited(0)
            && let Some(complaint) = self.tools.blame(&outcome)
        {
            return Err(Error::new(complaint));
        }
        let exit = match outcome.ending {
            // passlab's own code for wrong usage: an unknown stage, or a file that is no program.
            Ending::Exited(2) if case.rules.command.is_none() && fail.is_none() => {
                return Ok(Blessing::Refused(Finding::cut_short(&outcome)));
            }
            Ending::Exited(exit) => exit,
            _ => return Ok(Blessing::Refused(Finding::cut_short(&outcome))),
        };
        Ok(Blessing::Recorded(self.record(case, out, fail, &outcome, exit)?))
    }

    /// Brings a case's two goldens up to date, both or neither.
    fn record(
        &self,
        case: &Case,
        out: &Option<PathBuf>,
        fail: &Option<PathBuf>,
        outcome: &Outcome,
        exit: i32,
    ) -> Result<Vec<Change>> {
        let (mut batch, mut changes) = (files::Batch::default(), Vec::new());
        let mut write = |old: &Option<PathBuf>, kind: &str, contents: &[u8]| {
            let new = || self.suite.listing.locate(&format!("{}.{kind}", case.name));
            let path = old.clone().unwrap_or_else(new);
            changes.push((if old.is_some() { "updated" } else { "created" }, path.clone()));
            batch.write(&path, contents)
        };

        let before = fail.as_deref().map(read_fail).transpose()?;
        let stderr = unmarked(&outcome.stderr);
        let stderr = String::from_utf8_lossy(&stderr);
        let mut texts = before.clone().unwrap_or_default().1;
        texts.retain(|text| stderr.contains(text));
        let needs_fail = exit != 0 || !texts.is_empty();

        // A case with only a `.fail` is meant to leave the output alone.
        let is_current = match out.as_deref().map(files::read).transpose()? {
            Some(golden) => difference(case.rules.comparison, &golden, &outcome.stdout).is_none(),
            None => fail.is_some() && needs_fail,
        };
        if !is_current {
            write(out, "out", &outcome.stdout)?;
        }
        if needs_fail && before != Some((exit, texts.clone())) {
            let lines = texts.iter().map(|text| format!("{text}\n"));
            write(fail, "fail", format!("{exit}\n{}", lines.collect::<String>()).as_bytes())?;
        }
        if let Some(fail) = fail.as_ref().filter(|_| !needs_fail) {
            batch.remove(fail);
            changes.push(("removed", fail.clone()));
        }
        batch.publish().map(|()| changes)
    }
}

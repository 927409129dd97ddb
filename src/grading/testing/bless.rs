//! `--bless`: writes goldens from what the command does now.

use std::path::{Path, PathBuf};

use super::Session;
use crate::grading::execution::{Worker, failed_step};
use crate::grading::files::{self, Batch};
use crate::grading::judge::{
    Comparison, ERROR_LINES, ExpectedErrors, Finding, Verdict, difference, first_lines, json,
    without_bom,
};
use crate::grading::outcome::{Ending, Outcome};
use crate::grading::suite::listing::Listing;
use crate::grading::suite::{Case, ErrorKey, ExitKey, Source, SourceKey, read_fail};
use crate::grading::{Error, Result, parallel};

/// What blessing did for one case.
pub(crate) enum Blessing {
    Recorded(Recorded),
    /// The run cannot be a golden, and this is why.
    Refused(Finding),
}

#[derive(Default)]
pub(crate) struct Recorded {
    /// What was done to which golden. It is empty if they were right already.
    pub(crate) changes: Vec<(&'static str, PathBuf)>,
    /// What the lecturer should read before trusting them.
    pub(crate) remarks: Vec<String>,
    pub(crate) warning: Option<String>,
}

/// The goldens of one case, while they are brought up to date.
struct Recorder<'a> {
    listing: &'a Listing,
    case: &'a Case,
    outcome: &'a Outcome,
    exit: i32,
    batch: Batch,
    recorded: Recorded,
    /// The expectations that differ, and that are not in a file that could be rewritten.
    unwritable: Vec<String>,
}

impl<'a> Session<'a> {
    /// Blesses every case, and shows each to `show` in the suite's order.
    pub(crate) fn bless(&self, mut show: impl FnMut(&'a Case, Blessing) + Send) -> Result<()> {
        if self.failed_build.is_some() {
            return Err(Error::new("nothing was blessed, because the build failed"));
        }
        let work = |worker: &mut Worker, case| self.bless_case(worker, case);
        let start = || self.executor.worker();
        let refusal = |error| Blessing::Refused(Finding::new(Verdict::GraderError, error));
        parallel::in_order(&self.suite.cases, self.jobs, start, work, |case, blessing| {
            show(case, blessing.unwrap_or_else(refusal));
            Ok(())
        })
    }

    fn bless_case(&self, worker: &mut Worker, case: &Case) -> Result<Blessing> {
        if case.rules.is_inline {
            return Err(Error::new("inline expectations are written by hand, and never blessed"));
        }
        let run = self.run(worker, case)?;
        let outcome = &run.outcome;
        if outcome.ending != Ending::Exited(0) {
            self.executor.check_machine(outcome)?;
        }
        if let Some(finding) = failed_step(case, &run) {
            return Ok(Blessing::Refused(finding));
        }
        // passlab itself exits with 2 for an unknown stage, or a file that is not a program.
        let is_passlab = case.rules.steps.is_empty() && case.sources.exit.is_none();
        let Some(exit) = outcome.ending.exit().filter(|&exit| !(is_passlab && exit == 2)) else {
            return Ok(Blessing::Refused(Finding::cut_short(outcome)));
        };

        let (batch, recorded, unwritable) = Default::default();
        let listing = &self.suite.listing;
        let mut recorder = Recorder { listing, case, outcome, exit, batch, recorded, unwritable };
        let needs_fail = recorder.needs_fail()?;
        recorder.output(needs_fail)?;
        recorder.errors()?;
        recorder.exit()?;
        let Recorder { batch, mut recorded, unwritable, .. } = recorder;
        if !unwritable.is_empty() {
            let reason =
                unwritable.join("; ") + "; --bless writes only files, so change that by hand";
            let finding = Finding::new(Verdict::WrongOutput, reason);
            let stderr = first_lines(&outcome.stderr, ERROR_LINES);
            return Ok(Blessing::Refused(Finding { stderr, ..finding }));
        }
        batch.publish()?;
        if !recorded.changes.is_empty() {
            recorded.warning = differs_next_time(case, outcome, &self.run(worker, case)?.outcome);
            recorded.remarks.extend(remarks_on_failure(outcome, exit));
        }
        Ok(Blessing::Recorded(recorded))
    }
}

impl Recorder<'_> {
    fn output(&mut self, needs_fail: bool) -> Result<()> {
        let Case { rules, sources, .. } = self.case;
        let (filter, has_exit_line) = (self.case.filter(), rules.exit == Some(ExitKey::LastLine));
        let output = filter.output(&self.outcome.stdout);
        // A golden that cannot be read is out of date too.
        let is_current = self.case.alternatives().unwrap_or_default().iter().any(|it| {
            it.stdout.as_ref().is_some_and(|golden| {
                difference(rules.comparison, &filter.golden(golden), &output).is_none()
            }) && (!has_exit_line || it.exit.accepts(self.exit))
        });
        let is_unchecked = match &rules.exit {
            _ if rules.checker.is_some() => !rules.needs_output(),
            _ if !sources.stdout.is_empty() || !rules.stdout.is_empty() => false,
            // A case with only a `.fail`, or only an exit code, is meant to leave the output alone.
            None => sources.exit.is_some() && needs_fail,
            Some(ExitKey::Fixed(exit)) => !exit.accepts(0),
            Some(ExitKey::From(key)) => !matches!(key, SourceKey::File(_)),
            Some(ExitKey::LastLine) => false,
        };
        if is_current || is_unchecked {
            return Ok(());
        } else if rules.comparison == Comparison::Json
            && let Err(malformed) = json::check(&output)
        {
            return Err(Error::new(format!("the output is not JSON: {}", malformed.why)));
        }
        let mut golden = filter.with_bare_name(&self.outcome.stdout);
        if has_exit_line {
            golden.extend(golden.last().is_some_and(|&byte| byte != b'\n').then_some(b'\n'));
            golden.extend(format!("{}\n", self.exit).bytes());
        }
        match (sources.stdout.first(), rules.stdout.first()) {
            (None, None) => self.write(&self.default_golden("out"), &golden),
            (source, key) => self.write_source("the output", source, key, &golden),
        }
    }

    fn errors(&mut self) -> Result<()> {
        let Some(ErrorKey::From(key)) = &self.case.rules.stderr else { return Ok(()) };
        let filter = self.case.filter();
        let source = self.case.sources.stderr.as_ref().filter(|it| !matches!(it, Source::Fail(_)));
        let stderr = &self.outcome.stderr;
        if source.is_some()
            && let Ok(expected) = self.case.expected_with(None)
            && let ExpectedErrors::Equal(golden) = expected.errors
            && difference(Comparison::Text, &filter.golden(&golden), &filter.output(stderr))
                .is_none()
        {
            return Ok(());
        }
        self.write_source("standard error", source, Some(key), &filter.with_bare_name(stderr))
    }

    fn exit(&mut self) -> Result<()> {
        let (case, exit) = (self.case, self.exit);
        match &case.rules.exit {
            None => self.fail_file(),
            Some(ExitKey::LastLine) => Ok(()),
            Some(_) if case.expected_with(None)?.exit.accepts(exit) => Ok(()),
            Some(ExitKey::From(key)) => {
                let (source, text) = (case.sources.exit.as_ref(), format!("{exit}\n"));
                self.write_source("the exit code", source, Some(key), text.as_bytes())
            }
            Some(ExitKey::Fixed(expected)) => {
                let message = format!("the exit code is {exit}, and suite.toml expects {expected}");
                self.unwritable.push(message);
                Ok(())
            }
        }
    }

    /// The case's `.fail` file, and those of its texts that standard error still has.
    fn remaining_texts(&self) -> Result<(Option<PathBuf>, Vec<String>)> {
        let Some(Source::Fail(path)) = &self.case.sources.exit else {
            return Ok((None, Vec::new()));
        };
        let filter = self.case.filter();
        let stderr = filter.output(&without_bom(&self.outcome.stderr));
        let stderr = String::from_utf8_lossy(&stderr);
        let mut texts = read_fail(path)?.1;
        texts.retain(|text| {
            stderr.contains(&*String::from_utf8_lossy(&filter.output(text.as_bytes())))
        });
        Ok((Some(path.clone()), texts))
    }

    fn needs_fail(&self) -> Result<bool> {
        Ok(self.exit != 0 || !self.remaining_texts()?.1.is_empty())
    }

    fn fail_file(&mut self) -> Result<()> {
        let (old, texts) = self.remaining_texts()?;
        let before = old.as_deref().map(read_fail).transpose()?;
        if !self.needs_fail()? {
            old.iter().for_each(|path| self.batch.remove(path));
            self.recorded.changes.extend(old.map(|path| ("removed", path)));
        } else if before != Some((self.exit, texts.clone())) {
            let lines = String::from_iter(texts.iter().map(|text| format!("{text}\n")));
            let path = old.unwrap_or_else(|| self.default_golden("fail"));
            self.write(&path, format!("{}\n{lines}", self.exit).as_bytes())?;
        }
        Ok(())
    }

    /// Writes the file that a source is, or that its key names.
    fn write_source(
        &mut self,
        what: &str,
        source: Option<&Source>,
        key: Option<&SourceKey>,
        contents: &[u8],
    ) -> Result<()> {
        let Case { path, stage, program, .. } = self.case;
        match (source, key) {
            (Some(Source::File(file) | Source::Fail(file)), _) => self.write(file, contents),
            (None, Some(SourceKey::File(pattern))) => {
                self.write(&self.listing.locate(&pattern.beside(path, stage)), contents)
            }
            _ => {
                let place = source.map_or("its source".to_owned(), |source| source.place(program));
                self.unwritable.push(format!("{what} differs from {place}"));
                Ok(())
            }
        }
    }

    fn default_golden(&self, ending: &str) -> PathBuf {
        let Case { path, stage, .. } = self.case;
        self.listing.locate(&format!("{}{}.{ending}", files::stem(path), stage.infix()))
    }

    fn write(&mut self, path: &Path, contents: &[u8]) -> Result<()> {
        let action = if path.exists() { "updated" } else { "created" };
        self.recorded.changes.push((action, path.to_owned()));
        self.batch.write(path, contents)
    }
}

/// A golden of a failure may record a mistake in the program or in the command.
fn remarks_on_failure(outcome: &Outcome, exit: i32) -> Vec<String> {
    if exit == 0 {
        return Vec::new();
    }
    let printed =
        if outcome.stderr.trim_ascii().is_empty() { &outcome.stdout } else { &outcome.stderr };
    let lines = first_lines(printed, ERROR_LINES).into_iter().map(|line| format!("  {line}"));
    let remark = format!("the command failed with exit code {exit}, which now counts as right");
    [remark].into_iter().chain(lines).collect()
}

/// A warning, if a second run would not pass the goldens of the first.
fn differs_next_time(case: &Case, first: &Outcome, second: &Outcome) -> Option<String> {
    let (filter, rules) = (case.filter(), &case.rules);
    let differ = |comparison, one: &[u8], other: &[u8]| {
        difference(comparison, &filter.output(one), &filter.output(other))
    };
    let on_stdout = differ(rules.comparison, &first.stdout, &second.stdout);
    let how = match on_stdout.filter(|_| rules.checker.is_none()) {
        _ if first.ending != second.ending => format!("the second time {}", second.ending),
        Some(diff) => diff.headline,
        None if matches!(rules.stderr, Some(ErrorKey::From(_))) => {
            let diff = differ(Comparison::Text, &first.stderr, &second.stderr)?;
            format!("on standard error, {}", diff.headline)
        }
        None => return None,
    };
    let advice = "`replace` in suite.toml can hide times and addresses";
    Some(format!("{} differs between two runs ({how}); {advice}", case.name))
}

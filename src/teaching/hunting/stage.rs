//! Runs a SIMPLE program at one stage, in this process: by the reference, or with a mistake.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::mistakes::{Fault, Mistake, Part};
use super::program::{Flaws, Program};
use crate::ast::Kind;
use crate::diagnostic::wording::nearest;
use crate::diagnostic::{Code, Diagnostic, MessageFormat};
use crate::grading::judge::{Expected, ExpectedErrors};
use crate::grading::run::{Ending, Limit, Outcome};
use crate::grading::suite::Stage;
use crate::languages::Simple;
use crate::pipeline::{self, Context, Pipeline};
use crate::runtime::observer::{self, Event};
use crate::runtime::{Console, Format, Options};
use crate::source::Source;

/// A program that needs more steps than this is too slow to run again for each mistake.
pub(super) const MAX_STEPS: u64 = 10_000_000;

/// A stage, as the passes and options that its flags stand for.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub(crate) stage: Stage,
    passes: Vec<&'static str>,
    options: Options,
}

/// A program as a case has it.
pub(crate) struct Sample {
    pub(crate) source: Source,
    pub(crate) input: Vec<u8>,
}

/// What the reference, or a mistake, did with a program.
#[derive(Clone, Debug, Default)]
pub(crate) struct Behaviour {
    pub(crate) stdout: String,
    /// `None` if it was stopped at a limit.
    pub(crate) exit: Option<i32>,
    /// The exit code that it should have had, if it has only claimed the wrong one.
    pub(super) misstated_exit: Option<i32>,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// The kinds of node that were visited. At a stage that only runs, those that were run.
    pub(super) reached: BTreeSet<Kind>,
    pub(super) steps: u64,
}

impl Plan {
    pub(crate) fn new(stage: &Stage) -> Result<Plan, String> {
        if cfg!(withholding) {
            return Err("this build of passlab withholds the reference passes".to_owned());
        }
        let pipeline = Pipeline::standard();
        let mut plan = Plan { stage: stage.clone(), passes: vec![], options: Options::default() };
        let known: Vec<_> = pipeline.passes().filter(|it| it.value_name().is_none()).collect();
        for word in stage.as_str().split('.') {
            if let Some(pass) = known.iter().find(|pass| pass.flag() == word) {
                plan.passes.push(pass.name());
            } else if plan.set_option(word).is_none() {
                let flags = known.iter().map(|pass| pass.flag()).chain(["classic"]);
                let advice = match nearest(word, flags.clone()) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => format!("there are {}", Vec::from_iter(flags).join(", ")),
                };
                return Err(format!("`{word}` cannot be part of a stage here; {advice}"));
            }
        }
        if plan.passes.is_empty() {
            plan.passes = vec!["typecheck", "interpret"];
        }
        pipeline.plan(&plan.passes, &Simple).map_err(|error| error.to_string())?;
        Ok(plan)
    }

    fn set_option(&mut self, word: &str) -> Option<()> {
        let options = &mut self.options;
        match word.split_once('=').unwrap_or((word, "")) {
            ("classic", "") => options.classic = true,
            ("keep-going", "") => options.keep_going = true,
            ("deny-warnings", "") => options.deny_warnings = true,
            ("format", format) => options.format = Format::named(format)?,
            ("message-format", "short") => options.message_format = MessageFormat::Short,
            ("message-format", "json") => options.message_format = MessageFormat::Json,
            _ => return None,
        }
        Some(())
    }

    /// The same stage, for a command that prints the course's lines without being asked.
    pub(super) fn classic(&self) -> Option<Plan> {
        let mut plan = self.clone();
        plan.options.classic = true;
        (!self.options.classic).then_some(plan)
    }

    /// Whether its errors are a part of its output.
    pub(super) fn prints_errors(&self) -> bool {
        self.options.classic && !self.runs()
    }

    pub(super) fn runs(&self) -> bool {
        self.passes.contains(&"interpret")
    }

    pub(super) fn tests(&self, part: Part) -> bool {
        self.passes.iter().any(|pass| part.is_tested_by(pass))
    }

    /// The flaws that a program may have, to be a fair test of this stage.
    pub(super) fn allows(&self) -> Flaws {
        let stops_at_errors = self.tests(Part::Typechecker) && !self.options.keep_going;
        let early = !self.runs() || stops_at_errors;
        Flaws { misnamed: early, ill_typed: early, failing: self.runs() }
    }

    pub(crate) fn reference(&self, sample: &Sample) -> Behaviour {
        self.reference_within(MAX_STEPS, sample)
    }

    pub(super) fn reference_within(&self, steps: u64, sample: &Sample) -> Behaviour {
        self.observe(&Pipeline::standard(), &self.passes, sample, steps, Fault::default())
    }

    /// What a compiler does with a fault in some parts, where the reference did `right`.
    pub(super) fn with_fault(
        &self,
        parts: &[Part],
        fault: Fault,
        sample: &Sample,
        right: &Behaviour,
    ) -> Behaviour {
        // No mistake matters to a program that does not parse, or in a pass that does not run.
        // The faulty listings have only the text form.
        let lists = |pass| self.passes.contains(&pass) && self.options.format != Format::Text;
        let matters = |&part: &Part| match part {
            Part::Parser => true,
            Part::Identification => !lists("symbols"),
            Part::Dump => self.tests(part) && !lists("dump"),
            _ => self.tests(part),
        };
        let parts = Vec::from_iter(parts.iter().copied().filter(matters));
        if right.reached.is_empty() || parts.is_empty() {
            return right.clone();
        }
        let (pipeline, steps) = (fault.pipeline(&parts), right.steps * 4 + 20_000);
        self.observe(&pipeline, &self.chosen_with(&parts), sample, steps, fault)
    }

    /// Acts as a compiler that makes a mistake, with no limit on its steps.
    pub(crate) fn act(
        &self,
        mistake: Mistake,
        source: &Source,
        console: &Console,
    ) -> Result<pipeline::Outcome, pipeline::PlanError> {
        let (fault, parts) = (Fault::from(mistake), [mistake.part()]);
        let mut cx = Context::new(&Simple, source, console, &self.options);
        let outcome = fault.pipeline(&parts).run(&self.chosen_with(&parts), &mut cx)?;
        Ok(if cx.tree().is_ok() && self.tests(mistake.part()) {
            fault.claimed(outcome)
        } else {
            outcome
        })
    }

    fn chosen_with(&self, parts: &[Part]) -> Vec<&'static str> {
        self.passes
            .iter()
            .copied()
            .chain(parts.iter().filter_map(|part| part.extra_pass()))
            .collect()
    }

    fn observe(
        &self,
        pipeline: &Pipeline,
        chosen: &[&str],
        sample: &Sample,
        steps: u64,
        fault: Fault,
    ) -> Behaviour {
        let seen = Rc::new(RefCell::new(Behaviour::default()));
        let (notes, only_runs) = (Rc::clone(&seen), self.passes == ["interpret"]);
        let note = move |event: Event<'_>| match event {
            Event::Pass("interpret") if only_runs => notes.borrow_mut().reached.clear(),
            Event::Report(diagnostic) => notes.borrow_mut().diagnostics.push(diagnostic.clone()),
            Event::Enter(node) => {
                let mut notes = notes.borrow_mut();
                notes.reached.insert(node.kind());
                notes.steps += 1;
            }
            _ => {}
        };
        let options = Options { max_steps: Some(steps), ..self.options.clone() };
        let (source, input) = (sample.source.clone(), sample.input.clone());
        let ran =
            observer::observe(note, || pipeline.capture(chosen, &Simple, source, input, options));
        let mut behaviour = seen.take();
        if let Ok(transcript) = ran {
            let was_stopped = behaviour.diagnostics.iter().any(|it| *it.code() == Code::RUN_LIMIT);
            let (outcome, claimed) = (transcript.outcome, fault.claimed(transcript.outcome));
            behaviour.exit = (!was_stopped).then_some(claimed.exit_code().into());
            behaviour.misstated_exit = (claimed != outcome).then_some(outcome.exit_code().into());
            behaviour.stdout = transcript.output;
        }
        behaviour
    }

    /// A behaviour as the grader would see it. A mistake is credited with the reference's own words
    /// for each fault that both report, so that it is never caught by its wording alone.
    pub(super) fn outcome(&self, of: &Behaviour, right: &Behaviour, sample: &Sample) -> Outcome {
        let is_on_stderr = |it: &&Diagnostic| !self.options.classic || it.classic().is_none();
        let mut rights = BTreeMap::new();
        for diagnostic in &right.diagnostics {
            for span in [diagnostic.span(), None] {
                rights.entry((diagnostic.code(), span)).or_insert(diagnostic);
            }
        }
        let worded = |own: &Diagnostic| {
            let same = rights.get(&(own.code(), own.span())).copied();
            same.unwrap_or(own).render(&sample.source, self.options.message_format)
        };
        let shown = of.diagnostics.iter().filter(is_on_stderr);
        Outcome {
            ending: of.exit.map_or(Ending::Exceeded(Limit::Budget), Ending::Exited),
            stdout: of.stdout.clone().into_bytes(),
            stderr: shown.map(worded).collect::<String>().into_bytes(),
        }
    }
}

impl Sample {
    pub(crate) fn of(program: &Program) -> Sample {
        Sample {
            source: Source::new("program.simple", program.text()),
            input: program.input().into(),
        }
    }
}

impl Behaviour {
    /// It as a golden: the output and the exit code, since students word their errors as they like.
    pub(super) fn as_expected(&self) -> Expected {
        Expected {
            stdout: Some(self.stdout.clone().into_bytes()),
            exit: self.exit.unwrap_or_default().into(),
            errors: ExpectedErrors::Contain(Vec::new()),
        }
    }
}

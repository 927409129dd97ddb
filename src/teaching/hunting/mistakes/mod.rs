//! Classic mistakes, each an override of one rule of a real pass.
//!
//! `catalogue` lists them. The other files each extend a pass, and go wrong wherever they ask
//! `makes(…)`. So the textbook passes know nothing of any of this.

mod catalogue;
mod dump;
mod grouping;
mod identify;
mod interpret;
mod typecheck;

pub(crate) use catalogue::Mistake;

use super::program::Program;
use crate::passes::{self, Dump, Typecheck};
use crate::pipeline::{Outcome, Pipeline};

/// What `read-prompts` prints. In a prediction it stands for any prompt, since no program writes
/// it.
pub(super) const PROMPT: &str = "Enter a value: ";

/// The part of a compiler that a mistake lies in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    Parser,
    Dump,
    Identification,
    Typechecker,
    Interpreter,
}

impl Part {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Part::Parser => "parser",
            Part::Dump => "dump",
            Part::Identification => "identification",
            Part::Typechecker => "typechecker",
            Part::Interpreter => "interpreter",
        }
    }

    /// A stage tests this part if it chooses one of these passes.
    pub(super) fn is_tested_by(self, pass: &str) -> bool {
        match self {
            Part::Parser => matches!(pass, "dump" | "types" | "pretty" | "interpret"),
            Part::Dump => pass == "dump",
            Part::Identification => matches!(pass, "identify" | "symbols" | "typecheck" | "types"),
            Part::Typechecker => matches!(pass, "typecheck" | "types"),
            Part::Interpreter => pass == "interpret",
        }
    }

    /// Gives a pipeline the faulty form of this part. A faulty parser is a pass of its own.
    fn with_fault(self, pipeline: Pipeline, fault: Fault) -> Pipeline {
        match self {
            Part::Parser => pipeline,
            Part::Dump => {
                pipeline.extending(Dump, move |pass, node| dump::visit(fault, pass, node))
            }
            Part::Identification => identify::add(pipeline, fault),
            Part::Typechecker => {
                pipeline.extending(Typecheck, move |pass, node| typecheck::visit(fault, pass, node))
            }
            Part::Interpreter => interpret::add(pipeline, fault),
        }
    }

    /// The pass that has to be chosen as well, since no flag or need brings it in.
    pub(super) fn extra_pass(self) -> Option<&'static str> {
        (self == Part::Parser).then_some(grouping::NAME)
    }
}

/// What the overrides are told to get wrong: up to two mistakes. With none they must act as the
/// real passes do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Fault([Option<Mistake>; 2]);

impl From<Mistake> for Fault {
    fn from(mistake: Mistake) -> Fault {
        Fault([Some(mistake), None])
    }
}

impl Fault {
    pub(super) fn pair(first: Mistake, second: Mistake) -> Fault {
        Fault([Some(first), Some(second)])
    }

    pub(super) fn mistakes(self) -> impl Iterator<Item = Mistake> + Clone {
        self.0.into_iter().flatten()
    }

    pub(super) fn without(self, mistake: Mistake) -> Fault {
        self.mistakes().find(|&it| it != mistake).map(Fault::from).unwrap_or_default()
    }

    /// Whether it has this mistake, or a wider one that includes it.
    pub(super) fn makes(self, mistake: Mistake) -> bool {
        self.mistakes().any(|it| it == mistake || it.includes().contains(&mistake))
    }

    /// Its mistake among some that exclude each other.
    fn one_of(self, choices: &[Mistake]) -> Option<Mistake> {
        self.mistakes().find(|it| choices.contains(it))
    }

    /// The parts that its mistakes lie in, each once.
    pub(super) fn parts(self) -> Vec<Part> {
        let mut parts = Vec::from_iter(self.mistakes().map(Mistake::part));
        parts.dedup();
        parts
    }

    /// The usual passes, with this fault in these parts.
    pub(super) fn pipeline(self, parts: &[Part]) -> Pipeline {
        let start = match parts.contains(&Part::Parser) {
            true => passes::register(Pipeline::new().with(grouping::pass(self))),
            false => Pipeline::standard(),
        };
        parts.iter().fold(start, |pipeline, part| part.with_fault(pipeline, self))
    }

    /// The outcome that it claims, after a program that has parsed has had this one.
    pub(super) fn claimed(self, outcome: Outcome) -> Outcome {
        match outcome {
            Outcome::Rejected if self.makes(Mistake::TypeErrorWrongExit) => Outcome::Done,
            Outcome::RuntimeError if self.makes(Mistake::RunErrorWrongExit) => Outcome::Rejected,
            _ => outcome,
        }
    }
}

impl Mistake {
    /// A short program that shows it, wherever it can be seen.
    pub(super) fn witness(self) -> Program {
        let (text, input) = self.witness_text();
        Program::parse(text, &[input])
    }

    /// What a student is told. To them, a parser's mistake that shows in a run is an interpreter's.
    pub(crate) fn sentence(self, was_run: bool) -> String {
        let subject = match self.part() {
            Part::Parser if !was_run => "a parser",
            Part::Parser | Part::Interpreter => "an interpreter",
            Part::Dump => "a dump",
            Part::Identification => "an identification pass",
            Part::Typechecker => "a typechecker",
        };
        format!("your output matches {subject} in which {}", self.description())
    }
}

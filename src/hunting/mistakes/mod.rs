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
use crate::pipeline::Pipeline;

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

    /// The usual passes, with a fault in this part.
    pub(super) fn pipeline(self, fault: Fault) -> Pipeline {
        match self {
            Part::Parser => passes::register(Pipeline::new().with(grouping::pass(fault))),
            Part::Dump => Pipeline::standard()
                .extending(Dump, move |pass, node| dump::visit(fault, pass, node)),
            Part::Identification => identify::add(Pipeline::standard(), fault),
            Part::Typechecker => Pipeline::standard()
                .extending(Typecheck, move |pass, node| typecheck::visit(fault, pass, node)),
            Part::Interpreter => interpret::add(Pipeline::standard(), fault),
        }
    }

    /// The pass that has to be chosen as well, since no flag or need brings it in.
    pub(super) fn extra_pass(self) -> Option<&'static str> {
        (self == Part::Parser).then_some(grouping::NAME)
    }
}

/// What an override is told to get wrong. With `None` it must act as the real pass does.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fault(pub(super) Option<Mistake>);

impl Fault {
    fn makes(self, mistake: Mistake) -> bool {
        self.0.is_some_and(|it| it == mistake || it.includes().contains(&mistake))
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

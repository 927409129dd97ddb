//! Tries each mistake on a suite, and finds a smallest case for each that would get full marks.

use std::collections::BTreeSet;

use super::check::{Budget, Check, is_simple};
use super::mistakes::{Mistake, Part};
use super::program::Program;
use super::shrink::shrink;
use super::stage::{MAX_STEPS, Plan};
use crate::ast::Kind;
use crate::diagnostic::Code;
use crate::grading::judge::Comparison;
use crate::grading::run::Size;
use crate::grading::suite::Suite;
use crate::grading::{Error, Result};
use crate::languages::{Language, Simple};

const BUDGET: Budget = Budget { program: Size(128 << 10), output: Size(8 << 20), steps: MAX_STEPS };

/// SIMPLE's kinds of node, but for its operators.
const KINDS: [Kind; 13] = {
    use Kind::*;
    [
        CompilationUnit,
        VarDeclaration,
        Skip,
        Read,
        Write,
        Assign,
        If,
        While,
        Block,
        Id,
        IntConst,
        True,
        False,
    ]
};

/// What can be wrong with a SIMPLE program, and the part that says so.
const DIAGNOSTICS: [(Code, Part, &str); 16] = [
    (Code::UNEXPECTED_CHARACTER, Part::Parser, "a character that starts no token"),
    (Code::UNTERMINATED, Part::Parser, "a comment that never ends"),
    (Code::BAD_LITERAL, Part::Parser, "a number that is too large"),
    (Code::UNEXPECTED_TOKEN, Part::Parser, "a token that the grammar does not allow"),
    (Code::MISSING_TOKEN, Part::Parser, "a missing semicolon or bracket"),
    (Code::EMPTY_BLOCK, Part::Parser, "an empty block"),
    (Code::LATE_DECLARATION, Part::Parser, "a declaration after a statement"),
    (Code::UNDECLARED, Part::Identification, "an undeclared name"),
    (Code::REDECLARED, Part::Identification, "a name that is declared twice"),
    (Code::OPERAND_TYPE, Part::Typechecker, "an operand of the wrong type"),
    (Code::MIXED_COMPARISON, Part::Typechecker, "a comparison of two different types"),
    (Code::ASSIGNMENT_TYPE, Part::Typechecker, "an assigned value of the wrong type"),
    (Code::CONDITION_TYPE, Part::Typechecker, "a condition that is not a bool"),
    (Code::DIVISION_BY_ZERO, Part::Interpreter, "division by zero"),
    (Code::TYPE_MISMATCH, Part::Interpreter, "a type mismatch at run time"),
    (Code::BAD_INPUT, Part::Interpreter, "input that is missing, or does not fit"),
];

#[derive(Default)]
pub(crate) struct Audit {
    /// How many cases the mistakes were tried on.
    pub(crate) cases: usize,
    pub(crate) stages: BTreeSet<String>,
    /// The SIMPLE cases that they were not tried on, each with the reason.
    pub(crate) left_out: Vec<(String, String)>,
    pub(crate) caught: Vec<Mistake>,
    /// Each with a smallest case that catches it.
    pub(crate) survivors: Vec<(Mistake, Check)>,
    /// Those in a part that the suite tests, but of which its stages show nothing.
    pub(crate) invisible: Vec<Mistake>,
    pub(crate) untested: BTreeSet<Part>,
    pub(crate) unreached_kinds: Vec<Kind>,
    pub(crate) unreached_diagnostics: Vec<(Code, &'static str)>,
}

pub(crate) fn audit(suites: &[Suite]) -> Result<Audit> {
    let mut audit = Audit::default();
    let mut checks = audit.gather(suites)?;
    // The quickest first: most mistakes never meet the slow ones.
    checks.sort_by_key(|check| check.right.steps);

    // The ways in which the suite looks at a program. A stage with fewer flags makes a plainer
    // case.
    let mut views: Vec<(&Plan, Comparison)> = Vec::new();
    for check in &checks {
        if !views.iter().any(|it| it.0.stage == check.plan.stage && it.1 == check.comparison) {
            views.push((&check.plan, check.comparison));
        }
    }
    views.sort_by_key(|(plan, _)| (plan.stage.flags().len(), &plan.stage));

    for &mistake in Mistake::ALL {
        let views = Vec::from_iter(views.iter().filter(|view| view.0.tests(mistake.part())));
        let shows = |view: &&&(&Plan, _)| view_of(view, &mistake.witness()).catches(mistake);
        if views.is_empty() {
            audit.untested.insert(mistake.part());
        } else if checks.iter().any(|check| check.catches(mistake)) {
            audit.caught.push(mistake);
        } else if let Some(view) = views.iter().find(shows) {
            audit.survivors.push((mistake, smallest_case(mistake, view)?));
        } else {
            audit.invisible.push(mistake);
        }
    }
    audit.note_unreached(&checks);
    Ok(audit)
}

fn view_of(&(plan, comparison): &(&Plan, Comparison), program: &Program) -> Check {
    Check::of_program(plan, program).compared_by(comparison)
}

/// A case that makes a faulty compiler hang would waste a marker's time, so it does not count.
fn smallest_case(mistake: Mistake, view: &(&Plan, Comparison)) -> Result<Check> {
    let mut catches = |program: &Program| {
        let predicted = view_of(view, program).predict(mistake);
        !predicted.passes && predicted.exit.is_some()
    };
    Ok(view_of(view, &shrink(mistake.witness(), Vec::new(), view.0.runs(), &mut catches)?))
}

impl Audit {
    fn gather(&mut self, suites: &[Suite]) -> Result<Vec<Check>> {
        let mut checks = Vec::new();
        for suite in suites {
            for case in suite.cases.iter().filter(|case| is_simple(case)) {
                let check = match suite.groups[case.group].points > 0.0 {
                    true => Check::of_case(case, BUDGET)?,
                    false => Err("it is worth no points".to_owned()),
                };
                match check {
                    Ok(check) => checks.push(check),
                    Err(why) => self.left_out.push((case.name.clone(), why)),
                }
            }
        }
        self.cases = checks.len();
        self.stages = checks.iter().map(|check| check.plan.stage.as_str().to_owned()).collect();
        match (checks.is_empty(), self.left_out.first()) {
            (false, _) => Ok(checks),
            (true, None) => {
                Err(Error::new("audit is for SIMPLE, and no case is a .simple program"))
            }
            (true, Some((name, why))) => {
                Err(Error::new(format!("no case can be audited; the first is {name}: {why}")))
            }
        }
    }

    fn note_unreached(&mut self, checks: &[Check]) {
        let operators = Simple.infixes().iter().map(|infix| Kind::from(infix.operator()));
        let is_reached = |kind: &Kind| checks.iter().any(|it| it.right.reached.contains(kind));
        self.unreached_kinds =
            KINDS.into_iter().chain(operators).filter(|it| !is_reached(it)).collect();

        let reported = checks.iter().flat_map(|check| &check.right.diagnostics);
        let reported: BTreeSet<&Code> = reported.map(|it| it.code()).collect();
        let unreached = DIAGNOSTICS
            .into_iter()
            .filter(|(code, part, _)| !reported.contains(code) && !self.untested.contains(part));
        self.unreached_diagnostics = unreached.map(|(code, _, meaning)| (code, meaning)).collect();
    }
}

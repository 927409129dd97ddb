//! A short cut: most faults lie in one expression, with the values that it met.
//!
//! So each expression that a program evaluates is written out with constants for its variables, and
//! printed. If those lines show the fault, halving finds the one that does in a few runs.

use indexmap::IndexSet;

use super::Judge;
use crate::ast::Type;
use crate::grading::Result;
use crate::teaching::hunting::program::{Expression, Flaws, Program, Statement};

const MAX_PROBES: usize = 512;

/// A program that prints one expression and shows the fault, if there is one.
pub(super) fn isolate(
    program: &Program,
    kind: Flaws,
    judge: &mut impl Judge,
) -> Result<Option<Program>> {
    let mut probes = IndexSet::new();
    program.watch(&mut |expression, variables| {
        if probes.len() < MAX_PROBES && variables.constant(expression).is_some() {
            let mut probe = expression.clone();
            probe.each(&mut |part| {
                if let Expression::Name(_) = part {
                    *part = variables.constant(part).unwrap_or(Expression::Number(0));
                }
            });
            probes.insert(probe);
        }
    });
    let mut probes = Vec::from_iter(probes);
    let all = printing(&probes);
    let is_fair = !probes.is_empty() && all.flaws().is_some_and(|it| it.is_within(kind));
    if !is_fair || judge.first_faulty(&[all])?.is_none() {
        return Ok(None);
    }
    while probes.len() > 1 {
        let halves: [&[Expression]; 2] = probes.split_at(probes.len() / 2).into();
        let Some(index) = judge.first_faulty(&halves.map(printing))? else { return Ok(None) };
        probes = halves[index].to_vec();
    }
    Ok(Some(printing(&probes)))
}

/// A program that prints the value of each of some expressions, which have no variables.
fn printing(expressions: &[Expression]) -> Program {
    let declarations = vec![("a".to_owned(), Type::Int), ("b".to_owned(), Type::Bool)];
    let mut program = Program { declarations, ..Program::default() };
    for expression in expressions {
        let name = if program.type_of(expression) == Type::Int { "a" } else { "b" };
        program.statements.push(Statement::Assign(name.to_owned(), expression.clone()));
        program.statements.push(Statement::Write(name.to_owned()));
    }
    program.drop_unused_declarations();
    program
}

//! The ways to make a program smaller. An edit need not keep it sound: the shrinker checks that.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::teaching::hunting::program::{Block, Each, Expression, Program, Statement};

/// The coarsest first, since each that works saves trying many finer ones.
pub(super) const ALL: &[fn(&Program) -> Vec<Program>] = &[
    write_plainly,
    |program| drop_runs(program, 64),
    |program| drop_runs(program, 16),
    |program| drop_runs(program, 8),
    |program| drop_runs(program, 4),
    |program| drop_runs(program, 2),
    open_blocks,
    |program| drop_runs(program, 1),
    drop_declarations,
    skip_ahead,
    simplify_expressions,
    simplify_statements,
    inline,
    retype,
    drop_variables,
    merge_variables,
    lower_numbers,
    rename,
];

fn changed(program: &Program, change: impl FnOnce(&mut Program)) -> Program {
    let mut program = program.clone();
    change(&mut program);
    program
}

/// The program with each part of some sort replaced by each of its alternatives.
fn vary<T: Clone>(
    program: &Program,
    each: Each<T>,
    alternatives: impl Fn(&T) -> Vec<T>,
) -> Vec<Program> {
    let mut programs = Vec::new();
    for (index, part) in program.parts(each).iter().enumerate() {
        for other in alternatives(part) {
            programs.push(changed(program, |it| it.edit(each, index, |part| *part = other)));
        }
    }
    programs
}

fn spliced<T: Clone>(items: &[T], range: Range<usize>, with: &[T]) -> Vec<T> {
    [&items[..range.start], with, &items[range.end..]].concat()
}

/// The items without each run of some length, from the end: nothing depends on what comes last.
fn without_runs<T: Clone>(items: &[T], length: usize) -> Vec<Vec<T>> {
    let ends = (1..=items.len()).rev().step_by(length).filter(|_| items.len() * 2 > length);
    ends.map(|end| spliced(items, end.saturating_sub(length)..end, &[])).collect()
}

fn write_plainly(program: &Program) -> Vec<Program> {
    let uncommented = |it: &mut Program| {
        it.each_block(&mut |block| block.retain(|it| !matches!(it, Statement::Comment(_))));
    };
    vec![changed(program, |it| it.is_minified = false), changed(program, uncommented)]
}

fn drop_runs(program: &Program, length: usize) -> Vec<Program> {
    vary(program, Program::each_block, |block| without_runs(block, length))
}

/// Puts the statements of a block in place of the `if` or `while` around it.
fn open_blocks(program: &Program) -> Vec<Program> {
    vary(program, Program::each_block, |block| {
        let opened = block.iter().enumerate().flat_map(|(at, statement)| {
            let inner: Vec<&Block> = match statement {
                Statement::If(_, then, otherwise) => vec![then, otherwise],
                Statement::While(_, body) => vec![body],
                _ => vec![],
            };
            inner.into_iter().map(move |inner| spliced(block, at..at + 1, inner))
        });
        opened.collect()
    })
}

fn drop_declarations(program: &Program) -> Vec<Program> {
    let fewer = [8, 1].into_iter().flat_map(|length| without_runs(&program.declarations, length));
    let fewer = fewer.map(|fewer| changed(program, |it| it.declarations = fewer));
    [changed(program, Program::drop_unused_declarations)].into_iter().chain(fewer).collect()
}

/// Replaces the first statements with assignments of the values that they leave for the rest.
fn skip_ahead(program: &Program) -> Vec<Program> {
    let skipping = |count| {
        let (_, variables) =
            changed(program, |it| it.statements.truncate(count)).watch(&mut |_, _| {});
        changed(program, |rest| {
            rest.statements.drain(..count);
            rest.drop_unused_declarations();
            let settings = rest.declarations.iter().filter_map(|(name, _)| {
                let value = variables.constant(&Expression::Name(name.clone()))?;
                let is_initial = matches!(value, Expression::Number(0) | Expression::Truth(false));
                (!is_initial).then(|| Statement::Assign(name.clone(), value))
            });
            rest.statements.splice(..0, settings);
        })
    };
    (1..program.statements.len()).rev().map(skipping).collect()
}

/// Replaces an expression with a value that it had, a part of itself, or the plainest constant.
fn simplify_expressions(program: &Program) -> Vec<Program> {
    let mut values = FxHashMap::<Expression, Vec<Expression>>::default();
    program.watch(&mut |whole, variables| {
        whole.clone().each(&mut |part| {
            // The first value that it had, and the last.
            let seen = values.entry(part.clone()).or_default();
            seen.truncate(1);
            seen.extend(variables.constant(part).filter(|it| seen.first() != Some(it)));
        });
    });
    vary(program, Program::each_expression, |expression| {
        let mut others = values.get(expression).cloned().unwrap_or_default();
        others.extend_from_slice(expression.children());
        others.extend(expression.children().iter().flat_map(Expression::children).cloned());
        others.extend([0, 1].map(Expression::Number));
        others.extend([true, false].map(Expression::Truth));
        others
    })
}

fn simplify_statements(program: &Program) -> Vec<Program> {
    vary(program, Program::each_statement, |statement| match statement {
        Statement::Assign(name, _) => vec![Statement::Write(name.clone()), Statement::Skip],
        Statement::Read(name, words) => {
            let value = words.first().and_then(|word| match word.parse() {
                Ok(number) => Some(Expression::int(number)),
                Err(_) => word.to_ascii_lowercase().parse().ok().map(Expression::Truth),
            });
            let fewer = [16, 4, 2, 1].into_iter().flat_map(|length| without_runs(words, length));
            let fewer = fewer.map(|words| Statement::Read(name.clone(), words));
            value.map(|it| Statement::Assign(name.clone(), it)).into_iter().chain(fewer).collect()
        }
        Statement::If(_, _, otherwise) if !otherwise.is_empty() => {
            vec![Statement::If(Expression::Truth(true), otherwise.clone(), vec![])]
        }
        Statement::While(condition, body) => {
            vec![Statement::If(condition.clone(), body.clone(), vec![])]
        }
        Statement::Write(_) => vec![Statement::Skip],
        _ => vec![],
    })
}

/// Drops an assignment, and writes its value wherever the rest of its block uses the variable.
fn inline(program: &Program) -> Vec<Program> {
    vary(program, Program::each_block, |block| {
        let inlined = block.iter().enumerate().filter_map(|(at, statement)| {
            let Statement::Assign(name, value) = statement else { return None };
            let mut rest = Program { statements: block[at + 1..].to_vec(), ..Program::default() };
            let uses = rest.parts(Program::each_expression).into_iter().enumerate();
            // From the last, so that the indices of the others stay as they are.
            for (index, _) in uses.filter(|it| it.1 == Expression::Name(name.clone())).rev() {
                rest.edit(Program::each_expression, index, |it| *it = value.clone());
            }
            Some([&block[..at], &rest.statements].concat())
        });
        inlined.collect()
    })
}

/// Assigns only an operand of a value, and gives the variable that operand's type.
fn retype(program: &Program) -> Vec<Program> {
    let mut programs = Vec::new();
    for (index, statement) in program.parts(Program::each_statement).into_iter().enumerate() {
        let Statement::Assign(name, value) = statement else { continue };
        programs.extend(value.children().iter().map(|operand| {
            changed(program, |it| {
                let assignment = Statement::Assign(name.clone(), operand.clone());
                it.edit(Program::each_statement, index, |old| *old = assignment);
                let declared = it.declarations.iter_mut().filter(|it| it.0 == name);
                declared.for_each(|it| it.1 = program.type_of(operand));
            })
        }));
    }
    programs
}

/// Drops a declaration together with each statement that sets or writes its variable.
fn drop_variables(program: &Program) -> Vec<Program> {
    let without = |name: &String| {
        changed(program, |program| {
            program.declarations.retain(|it| it.0 != *name);
            program.each_block(&mut |block| {
                block.retain(|statement| {
                    use Statement::{Assign, Read, Write};
                    !matches!(statement, Assign(it, _) | Read(it, _) | Write(it) if it == name)
                });
            });
        })
    };
    names(program).iter().map(without).collect()
}

/// Uses one of the first few variables in place of another.
fn merge_variables(program: &Program) -> Vec<Program> {
    let names = names(program);
    let pairs = names.iter().flat_map(|old| names.iter().take(3).map(move |new| (old, new)));
    let merged = |(old, new): (&String, &String)| {
        let undeclared = changed(program, |it| it.declarations.retain(|it| it.0 != *old));
        renamed(&undeclared, &[(old.clone(), new.clone())])
    };
    pairs.filter(|(old, new)| old != new).map(merged).collect()
}

fn lower_numbers(program: &Program) -> Vec<Program> {
    // Two equal numbers may matter only while they stay equal, so they are lowered together too.
    let mut programs = Vec::new();
    for expression in IndexSet::<_>::from_iter(program.parts(Program::each_expression)) {
        let Expression::Number(old) = expression else { continue };
        programs.extend(lower(old).into_iter().map(|new| {
            let lowered = &mut |it: &mut Expression| match it {
                Expression::Number(value) if *value == old => *value = new,
                _ => {}
            };
            changed(program, |it| it.each_expression(lowered))
        }));
    }
    programs.extend(vary(program, Program::each_expression, |expression| match *expression {
        Expression::Number(old) => lower(old).into_iter().map(Expression::Number).collect(),
        Expression::Padded(old) => lower(old).into_iter().map(Expression::Padded).collect(),
        _ => vec![],
    }));
    programs.extend(vary(program, Program::each_statement, |statement| {
        let Statement::Read(name, words) = statement else { return vec![] };
        let lowered = words.iter().enumerate().flat_map(|(at, word)| {
            let numbers = word.parse().map(lower).unwrap_or_default().into_iter();
            numbers.map(move |it| spliced(words, at..at + 1, &[it.to_string()]))
        });
        lowered.map(|words| Statement::Read(name.clone(), words)).collect()
    }));
    programs
}

/// A few numbers nearer to zero. Finding the very least would cost many runs and tell little.
fn lower(number: i32) -> Vec<i32> {
    let round = [0, 1, 2, 3, 10, 1000, 100_000].map(|it| it * number.signum());
    let near = [number / 10, number / 2, number - number.signum()];
    let near = near.into_iter().take(if number.unsigned_abs() <= 12 { 3 } else { 2 });
    round.into_iter().chain(near).filter(|it| it.unsigned_abs() < number.unsigned_abs()).collect()
}

/// Calls the variables `a`, `b` and so on: all at once, or else one by one.
fn rename(program: &Program) -> Vec<Program> {
    let (names, letters) = (names(program), ('a'..='z').map(String::from));
    let all: Vec<_> = names.iter().cloned().zip(letters.clone()).collect();
    let free = letters.into_iter().find(|letter| !names.contains(letter));
    let each = names.iter().filter_map(|name| Some(vec![(name.clone(), free.clone()?)]));
    [all].into_iter().chain(each).map(|pairs| renamed(program, &pairs)).collect()
}

fn renamed(program: &Program, pairs: &[(String, String)]) -> Program {
    let rename = &mut |name: &mut String| {
        if let Some((_, new)) = pairs.iter().find(|(old, _)| old == name) {
            name.clone_from(new);
        }
    };
    changed(program, |program| {
        program.each_name(rename);
        program.declarations.iter_mut().for_each(|it| rename(&mut it.0));
    })
}

/// Each name once, in order of appearance.
fn names(program: &Program) -> IndexSet<String> {
    let declared = program.declarations.iter().map(|it| it.0.clone());
    declared.chain(program.parts(Program::each_name)).collect()
}

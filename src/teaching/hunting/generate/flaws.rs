//! Adds a flaw to a correct program: a type error, a faulty name, or a run-time error.

use super::random::Random;
use super::statements::{ARITHMETIC, COMPARISONS, Generator};
use crate::ast::{BinaryOperator, Type};
use crate::languages::{Simple, StaticTyping};
use crate::teaching::hunting::program::{Expression, Program, Statement};

/// Adds a statement with exactly one type error. As `turn` counts up, it breaks each typing rule,
/// on each side of each operator and in each sort of block.
pub(super) fn type_error(program: &mut Program, turn: usize, random: &mut Random) {
    let mut generator = Generator::new(program, random);
    let operators = [&ARITHMETIC[..], &COMPARISONS, &[BinaryOperator::And, BinaryOperator::Or]];
    let operators = operators.concat();
    let (rule, round) = (turn % (operators.len() + 4), turn / (operators.len() + 4));
    let body = vec![Statement::Write(generator.variable(Type::Int))];
    let depth = generator.random.below(2);
    let faulty = match rule {
        0 => Statement::Assign(
            generator.variable(Type::Int),
            generator.expression(Type::Bool, depth),
        ),
        1 => Statement::Assign(
            generator.variable(Type::Bool),
            generator.expression(Type::Int, depth),
        ),
        2 => Statement::If(generator.expression(Type::Int, depth), body.clone(), vec![]),
        3 => Statement::While(generator.expression(Type::Int, depth), body.clone()),
        _ => misused(operators[rule - 4], rule + round, &mut generator),
    };
    let condition = generator.expression(Type::Bool, 1);
    let placed = match (rule + round) % 4 {
        0 => faulty,
        1 => Statement::If(condition, body, vec![faulty]),
        2 => Statement::If(condition, vec![faulty], vec![]),
        _ => Statement::While(condition, vec![faulty]),
    };
    let after_title = 1 + random.below(program.statements.len());
    program.statements.insert(after_title, placed);
}

/// An assignment of an operator whose left operand, right operand or both have the wrong type.
fn misused(operator: BinaryOperator, side: usize, generator: &mut Generator<'_>) -> Statement {
    let signature = Simple.signature(operator);
    let right = signature.operands.unwrap_or_else(|| generator.any_type());
    let types = match side % 3 {
        0 => [other(right), right],
        2 if signature.operands.is_some() => [other(right); 2],
        _ => [right, other(right)],
    };
    let [left, right] = types.map(|ty| {
        let depth = generator.random.below(2);
        generator.expression(ty, depth)
    });
    Statement::Assign(
        generator.variable(signature.result),
        Expression::binary(left, operator, right),
    )
}

/// Gives any one expression the other type, so that errors come to lie inside one another.
pub(super) fn nested_type_error(program: &mut Program, random: &mut Random) {
    let expressions = program.parts(Program::each_expression);
    let index = random.below(expressions.len());
    let ty = other(program.type_of(&expressions[index]));
    let stray = Generator::new(program, random).expression(ty, 1);
    program.edit(Program::each_expression, index, |it| *it = stray);
}

/// Leaves an int undeclared, declares a name twice, and uses a new name just once. None of these
/// is a type error.
pub(super) fn faulty_names(program: &mut Program, random: &mut Random) {
    let (name, ty) = random.pick(&program.declarations);
    let earlier = if random.one_in(3) { ty } else { other(ty) };
    program.declarations.insert(0, (name, earlier));

    let others = program.declarations.iter().filter(|it| it.0 != program.declarations[0].0);
    let ints = Vec::from_iter(others.filter(|it| it.1 == Type::Int).map(|it| it.0.clone()));
    if !ints.is_empty() {
        let name = random.pick(&ints);
        program.declarations.retain(|it| it.0 != name);
    }

    let name = random.pick(&["extra", "lost", "tmp"]).to_owned();
    let is_positive =
        Expression::binary(Expression::Name(name.clone()), BinaryOperator::GT, Expression::int(0));
    let write = vec![Statement::Write(name.clone())];
    let number = random.within(1..=9);
    program.statements.push(match random.below(7) {
        0 => Statement::Read(name, vec![number.to_string()]),
        1 => Statement::Write(name),
        2 => Statement::Assign(name, Expression::Number(number)),
        3 => Statement::If(is_positive, vec![Statement::Skip], vec![]),
        4 => Statement::While(is_positive, vec![Statement::Skip]),
        5 => Statement::If(Expression::Truth(false), vec![Statement::Skip], write),
        _ => Statement::While(Expression::Truth(false), write),
    });
}

/// Ends the program with a run-time error. As `turn` counts up, it is each that a well-typed
/// program can have.
pub(super) fn run_time_error(program: &mut Program, turn: usize, random: &mut Random) {
    let (text, input) = match turn % 4 {
        0 => ("x = x / (y - y); write x;", ""),
        1 => ("read x; write x;", ""),
        2 => ("read x; write x;", random.pick(&["true", "seven", "1.5", "2147483648"])),
        _ if random.one_in(2) => ("read p; write p;", random.pick(&["1", "yes", ""])),
        _ => ("p = 0 / 0 == 1 and false; write p;", ""),
    };
    program.statements.extend(Program::parse(text, &[input]).statements);
}

fn other(ty: Type) -> Type {
    if ty == Type::Int { Type::Bool } else { Type::Int }
}

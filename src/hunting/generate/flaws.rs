//! Plants flaws in a sound program: a type error, a faulty name, or a run-time error.

use super::dice::Dice;
use super::freehand::{ARITHMETIC, COMPARISONS, Freehand};
use crate::ast::{BinaryOperator, Type};
use crate::hunting::program::{Expression, Program, Statement};
use crate::languages::{Simple, StaticTyping};

/// Adds a statement with exactly one type error. As `turn` counts up, it breaks each typing rule,
/// on each side of each operator and in each sort of block.
pub(super) fn type_error(program: &mut Program, turn: usize, dice: &mut Dice) {
    let mut hand = Freehand::new(program, dice);
    let operators = [&ARITHMETIC[..], &COMPARISONS, &[BinaryOperator::And, BinaryOperator::Or]];
    let operators = operators.concat();
    let (rule, round) = (turn % (operators.len() + 4), turn / (operators.len() + 4));
    let body = vec![Statement::Write(hand.variable(Type::Int))];
    let depth = hand.dice.below(2);
    let faulty = match rule {
        0 => Statement::Assign(hand.variable(Type::Int), hand.expression(Type::Bool, depth)),
        1 => Statement::Assign(hand.variable(Type::Bool), hand.expression(Type::Int, depth)),
        2 => Statement::If(hand.expression(Type::Int, depth), body.clone(), vec![]),
        3 => Statement::While(hand.expression(Type::Int, depth), body.clone()),
        _ => misused(operators[rule - 4], rule + round, &mut hand),
    };
    let condition = hand.expression(Type::Bool, 1);
    let placed = match (rule + round) % 4 {
        0 => faulty,
        1 => Statement::If(condition, body, vec![faulty]),
        2 => Statement::If(condition, vec![faulty], vec![]),
        _ => Statement::While(condition, vec![faulty]),
    };
    let after_title = 1 + dice.below(program.statements.len());
    program.statements.insert(after_title, placed);
}

/// An assignment of an operator whose left operand, right operand or both have the wrong type.
fn misused(operator: BinaryOperator, side: usize, hand: &mut Freehand<'_>) -> Statement {
    let signature = Simple.signature(operator);
    let right = signature.operands.unwrap_or_else(|| hand.any_type());
    let types = match side % 3 {
        0 => [other(right), right],
        2 if signature.operands.is_some() => [other(right); 2],
        _ => [right, other(right)],
    };
    let [left, right] = types.map(|ty| {
        let depth = hand.dice.below(2);
        hand.expression(ty, depth)
    });
    Statement::Assign(hand.variable(signature.result), Expression::binary(left, operator, right))
}

/// Gives any one expression the other type, so that errors come to lie inside one another.
pub(super) fn stray_type_error(program: &mut Program, dice: &mut Dice) {
    let expressions = program.parts(Program::each_expression);
    let index = dice.below(expressions.len());
    let ty = other(program.type_of(&expressions[index]));
    let stray = Freehand::new(program, dice).expression(ty, 1);
    program.edit(Program::each_expression, index, |it| *it = stray);
}

/// Leaves an int undeclared, declares a name twice, and uses a new name just once. None of these
/// is a type error.
pub(super) fn faulty_names(program: &mut Program, dice: &mut Dice) {
    let (name, ty) = dice.pick(&program.declarations);
    let earlier = if dice.one_in(3) { ty } else { other(ty) };
    program.declarations.insert(0, (name, earlier));

    let others = program.declarations.iter().filter(|it| it.0 != program.declarations[0].0);
    let ints = Vec::from_iter(others.filter(|it| it.1 == Type::Int).map(|it| it.0.clone()));
    if !ints.is_empty() {
        let name = dice.pick(&ints);
        program.declarations.retain(|it| it.0 != name);
    }

    let name = dice.pick(&["extra", "lost", "tmp"]).to_owned();
    let is_positive =
        Expression::binary(Expression::Name(name.clone()), BinaryOperator::GT, Expression::int(0));
    let write = vec![Statement::Write(name.clone())];
    let number = dice.within(1..=9);
    program.statements.push(match dice.below(7) {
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
pub(super) fn run_time_error(program: &mut Program, turn: usize, dice: &mut Dice) {
    let (text, input) = match turn % 4 {
        0 => ("x = x / (y - y); write x;", ""),
        1 => ("read x; write x;", ""),
        2 => ("read x; write x;", dice.pick(&["true", "seven", "1.5", "2147483648"])),
        _ if dice.one_in(2) => ("read p; write p;", dice.pick(&["1", "yes", ""])),
        _ => ("p = 0 / 0 == 1 and false; write p;", ""),
    };
    program.statements.extend(Program::parse(text, &[input]).statements);
}

fn other(ty: Type) -> Type {
    if ty == Type::Int { Type::Bool } else { Type::Int }
}

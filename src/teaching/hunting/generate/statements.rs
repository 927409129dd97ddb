//! The second half of a generated program: well-typed statements, drawn at random.
//!
//! Every loop has a counter that its body does not change. Other problems, such as a division by
//! zero, are found by running the program. The statement is then generated again.

use super::random::Random;
use crate::ast::{BinaryOperator, BinaryOperator::*, Type};
use crate::teaching::hunting::program::{Block, Ending, Expression, Program, Statement};

const VARIABLES: [(&str, Type); 4] =
    [("x", Type::Int), ("y", Type::Int), ("p", Type::Bool), ("q", Type::Bool)];
/// A counter for each level of nesting.
const COUNTERS: [&str; 3] = ["i", "j", "k"];

pub(super) const ARITHMETIC: [BinaryOperator; 4] = [Add, Subtract, Mul, Div];
pub(super) const COMPARISONS: [BinaryOperator; 6] = [LT, GT, LE, GE, EQ, NE];

/// Adds to a program, and uses the variables that it has.
pub(super) struct Generator<'a> {
    pub random: &'a mut Random,
    pub program: &'a mut Program,
    /// The counters of the loops that are open.
    counters: Vec<String>,
}

impl<'a> Generator<'a> {
    pub fn new(program: &'a mut Program, random: &'a mut Random) -> Generator<'a> {
        for (name, ty) in VARIABLES.into_iter().chain(COUNTERS.map(|it| (it, Type::Int))) {
            if !program.declares(name) {
                program.declarations.push((name.to_owned(), ty));
            }
        }
        Generator { random, program, counters: Vec::new() }
    }

    /// Adds some steps, each of which ends well and prints what it has changed.
    pub fn extend(&mut self, steps: usize, depth: usize) {
        for name in ["x", "y"] {
            let start = self.starting_value(name);
            self.program.statements.push(start);
        }
        let mut taken = 0;
        for _ in 0..steps * 10 {
            let before = self.program.statements.len();
            let step = self.step(depth);
            self.program.statements.extend(step);
            match self.program.ending() {
                Ending::Done => taken += 1,
                _ => self.program.statements.truncate(before),
            }
            if taken == steps {
                break;
            }
        }
    }

    fn starting_value(&mut self, name: &str) -> Statement {
        let value = self.random.int();
        match self.random.one_in(2) {
            true => Statement::Read(name.to_owned(), vec![value.to_string()]),
            false => Statement::Assign(name.to_owned(), Expression::int(value)),
        }
    }

    /// A statement, and then a `write` of each variable that it assigns.
    fn step(&mut self, depth: usize) -> Block {
        let mut step = Program { statements: self.statement(depth), ..Program::default() };
        let mut written = Vec::new();
        step.each_statement(&mut |statement| {
            if let Statement::Assign(name, _) = statement
                && !written.contains(name)
            {
                written.push(name.clone());
            }
        });
        step.statements.extend(written.into_iter().map(Statement::Write));
        step.statements
    }

    fn statement(&mut self, depth: usize) -> Block {
        match self.random.below(if depth == 0 { 5 } else { 10 }) {
            0..5 => vec![self.assignment()],
            5..8 => {
                let (condition, then) = (self.expression(Type::Bool, 2), self.block(depth - 1));
                let otherwise = if self.random.one_in(3) { vec![] } else { self.block(depth - 1) };
                vec![Statement::If(condition, then, otherwise)]
            }
            _ => self.counted_loop(depth - 1),
        }
    }

    fn block(&mut self, depth: usize) -> Block {
        let mut block = Block::new();
        for _ in 0..self.random.pick(&[1, 1, 2, 2, 3]) {
            let ty = self.any_type();
            match self.random.below(12) {
                0 => block.push(Statement::Skip),
                1..4 => block.push(Statement::Write(self.variable(ty))),
                _ => block.extend(self.statement(depth)),
            }
        }
        block
    }

    fn assignment(&mut self) -> Statement {
        let (name, ty) = self.random.pick(&VARIABLES);
        let depth = self.random.pick(&[1, 2, 2, 3]);
        Statement::Assign(name.to_owned(), self.expression(ty, depth))
    }

    /// `i = first; while (i < last) { … i = i + 1; }`, up or down and with any comparison.
    fn counted_loop(&mut self, depth: usize) -> Block {
        let Some(&name) = COUNTERS.get(self.counters.len()) else { return vec![self.assignment()] };
        let counter = || Expression::Name(name.to_owned());
        let low = self.random.pick(&[0, 0, 1, -2]);
        let high = low + self.random.within(0..=5);
        let (first, test, last, step) = match self.random.one_in(3) {
            true => (high, self.random.pick(&[GT, GE, NE]), low, Subtract),
            false => (low, self.random.pick(&[LT, LE, NE]), high, Add),
        };
        let stride = if test == NE { 1 } else { self.random.pick(&[1, 1, 2]) };

        self.counters.push(name.to_owned());
        let mut condition = Expression::binary(counter(), test, Expression::int(last));
        if self.random.one_in(5) {
            condition = Expression::binary(condition, And, self.expression(Type::Bool, 1));
        }
        let mut body = self.block(depth);
        self.counters.pop();

        let next = Expression::binary(counter(), step, Expression::Number(stride));
        body.push(Statement::Assign(name.to_owned(), next));
        let start = Statement::Assign(name.to_owned(), Expression::int(first));
        vec![start, Statement::While(condition, body)]
    }

    /// An expression of some type, with at most `depth` levels of operators.
    pub fn expression(&mut self, ty: Type, depth: usize) -> Expression {
        if depth == 0 {
            return self.operand(ty);
        }
        let (operator, operands) = match (ty, self.random.below(8)) {
            (Type::Int, _) => (self.random.pick(&ARITHMETIC), Type::Int),
            (_, 0..4) => (self.random.pick(&COMPARISONS), Type::Int),
            (_, 4) => (self.random.pick(&[EQ, NE]), Type::Bool),
            _ => (self.random.pick(&[And, Or]), Type::Bool),
        };
        let left_depth = if self.random.one_in(4) { 0 } else { depth - 1 };
        let (left, right_depth) = (self.expression(operands, left_depth), self.random.below(depth));
        let right = match left_depth == 0 && self.random.one_in(10) {
            true => left.clone(),
            false => self.expression(operands, right_depth),
        };
        Expression::binary(left, operator, right)
    }

    fn operand(&mut self, ty: Type) -> Expression {
        match (ty, self.random.below(12)) {
            (_, 0..7) => Expression::Name(self.variable(ty)),
            (Type::Int, 7) => Expression::int(self.random.int()),
            (Type::Int, _) => Expression::Number(self.random.number()),
            _ => Expression::Truth(self.random.one_in(2)),
        }
    }

    pub fn variable(&mut self, ty: Type) -> String {
        let is_idle = |name: &str| COUNTERS[self.counters.len()..].contains(&name);
        let declared = self.program.declarations.iter();
        let choices: Vec<_> = declared.filter(|it| it.1 == ty && !is_idle(&it.0)).collect();
        self.random.pick(&choices).0.clone()
    }

    pub fn any_type(&mut self) -> Type {
        self.random.pick(&[Type::Int, Type::Bool])
    }
}

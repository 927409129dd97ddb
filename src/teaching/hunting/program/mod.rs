//! A SIMPLE program and its input, as a tree that can be edited in place.
//!
//! A [`Tree`](crate::ast::Tree) never changes, and forgets how it was written. The generator and
//! the shrinker change a program all the time, and a faulty lexer cares how it is written.

mod analysis;
mod text;

pub(crate) use analysis::{Ending, Flaws};

use crate::ast::{BinaryOperator, Type};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Program {
    pub(super) declarations: Vec<(String, Type)>,
    pub(super) statements: Block,
    /// Whether it is written on one line, with no space that it can do without.
    pub(super) is_minified: bool,
}

/// A block with no statement is written `{ skip; }`, and an `else` with none is left out.
pub(super) type Block = Vec<Statement>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Statement {
    Skip,
    /// With its markers.
    Comment(String),
    /// A `read` owns its line of the input, so that the two are removed together.
    Read(String, Vec<String>),
    Write(String),
    Assign(String, Expression),
    If(Expression, Block, Block),
    While(Expression, Block),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Expression {
    /// Never negative.
    Number(i32),
    /// A number that is written with a leading zero.
    Padded(i32),
    Truth(bool),
    Name(String),
    /// Parentheses that may not be needed. The needed ones are added in writing.
    Parenthesised(Box<Expression>),
    Binary(BinaryOperator, Box<[Expression; 2]>),
}

/// Shows a visitor each part of some sort, parents first, and lets it change them.
pub(super) type Each<T> = fn(&mut Program, &mut dyn FnMut(&mut T));

impl Program {
    pub(super) fn each_block(&mut self, visit: &mut dyn FnMut(&mut Block)) {
        fn descend(block: &mut Block, visit: &mut dyn FnMut(&mut Block)) {
            visit(block);
            for statement in block {
                match statement {
                    Statement::If(_, then, otherwise) => {
                        descend(then, visit);
                        descend(otherwise, visit);
                    }
                    Statement::While(_, body) => descend(body, visit),
                    _ => {}
                }
            }
        }
        descend(&mut self.statements, visit);
    }

    pub(super) fn each_statement(&mut self, visit: &mut dyn FnMut(&mut Statement)) {
        self.each_block(&mut |block| block.iter_mut().for_each(&mut *visit));
    }

    pub(super) fn each_expression(&mut self, visit: &mut dyn FnMut(&mut Expression)) {
        self.each_statement(&mut |statement| {
            if let Statement::Assign(_, it) | Statement::If(it, ..) | Statement::While(it, _) =
                statement
            {
                it.each(visit);
            }
        });
    }

    /// Each name that is used, assigned, read or written.
    pub(super) fn each_name(&mut self, visit: &mut dyn FnMut(&mut String)) {
        self.each_statement(&mut |statement| {
            if let Statement::Read(name, _) | Statement::Write(name) | Statement::Assign(name, _) =
                statement
            {
                visit(name);
            }
        });
        self.each_expression(&mut |expression| {
            if let Expression::Name(name) = expression {
                visit(name);
            }
        });
    }

    /// A copy of each part of some sort.
    pub(super) fn parts<T: Clone>(&self, each: Each<T>) -> Vec<T> {
        let mut parts = Vec::new();
        each(&mut self.clone(), &mut |part| parts.push(part.clone()));
        parts
    }

    /// Changes one part, given by its index among [`Program::parts`].
    pub(super) fn edit<T>(&mut self, each: Each<T>, index: usize, change: impl FnOnce(&mut T)) {
        let (mut change, mut seen) = (Some(change), 0);
        each(self, &mut |part| {
            if let Some(change) = change.take_if(|_| seen == index) {
                change(part);
            }
            seen += 1;
        });
    }

    /// The later of two declarations stands, and a name with none is an int.
    pub(super) fn type_of_name(&self, name: &str) -> Type {
        self.declarations.iter().rfind(|(it, _)| it == name).map_or(Type::Int, |(_, ty)| *ty)
    }

    pub(super) fn declares(&self, name: &str) -> bool {
        self.declarations.iter().any(|(it, _)| it == name)
    }

    pub(super) fn drop_unused_declarations(&mut self) {
        let used = self.parts(Program::each_name);
        self.declarations.retain(|(name, _)| used.contains(name));
    }
}

impl Expression {
    pub(super) fn binary(left: Expression, operator: BinaryOperator, right: Expression) -> Self {
        Expression::Binary(operator, Box::new([left, right]))
    }

    /// SIMPLE can write a negative int only as a subtraction.
    pub(super) fn int(value: i32) -> Expression {
        let minus = |left, by| Self::binary(left, BinaryOperator::Subtract, Self::Number(by));
        match value {
            i32::MIN => minus(Expression::int(-i32::MAX), 1),
            _ if value < 0 => minus(Expression::Number(0), -value),
            _ => Expression::Number(value),
        }
    }

    pub(super) fn children(&self) -> &[Expression] {
        match self {
            Expression::Parenthesised(inner) => std::slice::from_ref(inner),
            Expression::Binary(_, operands) => &operands[..],
            _ => &[],
        }
    }

    /// Shows a visitor this expression, and then each one inside it.
    pub(super) fn each(&mut self, visit: &mut dyn FnMut(&mut Expression)) {
        visit(self);
        match self {
            Expression::Parenthesised(inner) => inner.each(visit),
            Expression::Binary(_, operands) => operands.iter_mut().for_each(|it| it.each(visit)),
            _ => {}
        }
    }
}

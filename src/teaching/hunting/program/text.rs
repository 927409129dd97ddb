//! A program to text, and text to a program.

use std::fmt;

use super::{Block, Expression, Program, Statement};
use crate::ast::{Attribute, Binary, BinaryOperator, Kind, Node, Type};
use crate::languages::{Language, Simple};
use crate::source::Source;
use crate::syntax::Infix;

impl Program {
    /// One of the programs that this crate holds as text, with a line of input for each `read`.
    pub(in crate::teaching::hunting) fn parse(text: &str, input: &[impl AsRef<str>]) -> Program {
        let tree = Simple.parse(&Source::new("", text)).expect("a built-in program parses");
        let mut lines = input.iter().map(AsRef::as_ref);
        let mut program = Program::default();
        for item in tree.root().children() {
            match item.attribute() {
                Attribute::Declaration(name, ty) => program.declarations.push((name.into(), ty)),
                _ => program.statements.push(statement(item, &mut lines)),
            }
        }
        program
    }

    /// Its source text.
    pub(crate) fn text(&self) -> String {
        let mut text = String::new();
        for (name, ty) in &self.declarations {
            text += &format!("{} {name};\n", if *ty == Type::Bool { "boolean" } else { "int" });
        }
        write_block(&self.statements, "", &mut text);
        if self.is_minified { minified(&text) } else { text }
    }

    /// Its standard input.
    pub(crate) fn input(&self) -> String {
        fn lines(block: &Block) -> String {
            let of = |statement: &Statement| match statement {
                Statement::Read(_, words) if !words.is_empty() => words.join(" ") + "\n",
                Statement::If(_, then, otherwise) => lines(then) + &lines(otherwise),
                Statement::While(_, body) => lines(body),
                _ => String::new(),
            };
            block.iter().map(of).collect()
        }
        lines(&self.statements)
    }

    pub(crate) fn token_count(&self) -> usize {
        Simple.tokenize(&self.text()).tokens().len()
    }
}

fn statement<'a>(node: Node<'_>, input: &mut impl Iterator<Item = &'a str>) -> Statement {
    let name = |node: Node<'_>| node.name().unwrap_or_default().to_owned();
    let parts: Vec<Node<'_>> = node.children().collect();
    let mut block = |index: usize| -> Block {
        let statements = parts.get(index).into_iter().flat_map(|block| block.children());
        statements.map(|it| statement(it, input)).collect()
    };
    match node.kind() {
        Kind::If => Statement::If(expression(parts[0]), block(1), block(2)),
        Kind::While => Statement::While(expression(parts[0]), block(1)),
        Kind::Assign => Statement::Assign(name(parts[0]), expression(parts[1])),
        Kind::Write => Statement::Write(name(node)),
        Kind::Read => {
            let words = input.next().unwrap_or_default().split_whitespace();
            Statement::Read(name(node), words.map(str::to_owned).collect())
        }
        _ => Statement::Skip,
    }
}

fn expression(node: Node<'_>) -> Expression {
    match (Binary::of(node), node.attribute()) {
        (Some(it), _) => {
            Expression::binary(expression(it.left()), it.operator(), expression(it.right()))
        }
        (_, Attribute::Int(value)) => Expression::Number(value),
        (_, Attribute::Name(name)) => Expression::Name(name.to_owned()),
        _ => Expression::Truth(node.kind() == Kind::True),
    }
}

fn write_block(block: &Block, indent: &str, text: &mut String) {
    let braced = |block: &Block| {
        let (mut inner, deeper) = (String::new(), format!("{indent}    "));
        write_block(block, &deeper, &mut inner);
        if block.iter().all(|it| matches!(it, Statement::Comment(_))) {
            inner += &format!("{deeper}skip;\n");
        }
        format!("{{\n{inner}{indent}}}")
    };
    for statement in block {
        let line = match statement {
            Statement::Skip => "skip;".to_owned(),
            Statement::Comment(it) if indent.is_empty() && !text.is_empty() => format!("\n{it}"),
            Statement::Comment(it) => it.clone(),
            Statement::Read(name, _) => format!("read {name};"),
            Statement::Write(name) => format!("write {name};"),
            Statement::Assign(name, value) => format!("{name} = {value};"),
            Statement::If(condition, then, otherwise) if otherwise.is_empty() => {
                format!("if ({condition}) {}", braced(then))
            }
            Statement::If(condition, then, otherwise) => {
                format!("if ({condition}) {} else {}", braced(then), braced(otherwise))
            }
            Statement::While(condition, body) => format!("while ({condition}) {}", braced(body)),
        };
        *text += &format!("{indent}{line}\n");
    }
}

/// The same tokens, with a space only where two words would run together.
fn minified(text: &str) -> String {
    let is_in_word = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    let mut line = String::new();
    for token in Simple.tokenize(text).tokens() {
        let token = &text[token.span.range()];
        if line.ends_with(is_in_word) && token.starts_with(is_in_word) {
            line.push(' ');
        }
        line += token;
    }
    line
}

fn infix(operator: BinaryOperator) -> Infix {
    *Simple.infixes().iter().find(|it| it.operator() == operator).expect("SIMPLE has the operator")
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operand = |operand: &Expression, lowest: u8| match operand {
            Expression::Binary(it, _) if infix(*it).level() < lowest => format!("({operand})"),
            _ => operand.to_string(),
        };
        match self {
            Expression::Number(value) => write!(f, "{value}"),
            Expression::Padded(value) => write!(f, "0{value}"),
            Expression::Truth(value) => write!(f, "{value}"),
            Expression::Name(name) => f.write_str(name),
            Expression::Parenthesised(inner) => write!(f, "({inner})"),
            Expression::Binary(operator, operands) => {
                let (infix, [left, right]) = (infix(*operator), &**operands);
                let (left, right) =
                    (operand(left, infix.level()), operand(right, infix.level() + 1));
                write!(f, "{left} {} {right}", infix.symbol())
            }
        }
    }
}

//! SIMPLE's grammar, a function a rule. What to say and do about mistakes is in `slips`.

use super::slips;
use crate::ast::{Attribute, BinaryOperator::*, Kind, Type};
use crate::syntax::{Infix, Parsed, Parser, TokenKind};

pub(super) const OPERATORS: &[Infix] = &[
    Infix::left(1, "or", Or),
    Infix::left(2, "and", And),
    Infix::left(3, "==", EQ),
    Infix::left(3, "!=", NE),
    Infix::left(4, "<", LT),
    Infix::left(4, ">", GT),
    Infix::left(4, "<=", LE),
    Infix::left(4, ">=", GE),
    Infix::left(5, "+", Add),
    Infix::left(5, "-", Subtract),
    Infix::left(6, "*", Mul),
    Infix::left(6, "/", Div),
];

/// `program = { declaration } { statement }`
pub(super) fn program(p: &mut Parser<'_>) -> Parsed {
    let mut items = p.repeat(|p| !slips::at_declaration(p), declaration, slips::resume);
    items.extend(p.repeat(|_| false, statement, slips::resume));
    Ok(p.compilation_unit(items))
}

/// `declaration = ( "int" | "boolean" ) name ";"`
pub(super) fn declaration(p: &mut Parser<'_>) -> Parsed {
    let ty = match p.peek() {
        "int" => Type::Int,
        "boolean" => Type::Bool,
        _ => return Err(slips::not_a_type(p)),
    };
    let keyword = p.advance();
    let (name, span) = p.name()?;
    slips::semicolon(p, keyword)?;
    Ok(p.holding(Kind::VarDeclaration, span, Attribute::Declaration(name, ty), [])
        .covering(keyword))
}

/// `statement = skip | read | write | if | while | assignment`
pub(super) fn statement(p: &mut Parser<'_>) -> Parsed {
    match p.peek() {
        "skip" => skip(p),
        "read" => read_or_write(p, Kind::Read),
        "write" => read_or_write(p, Kind::Write),
        "if" => if_statement(p),
        "while" => while_statement(p),
        _ if p.kind() == TokenKind::Name && p.peek_ahead(1) == "=" => assignment(p),
        _ => slips::not_a_statement(p),
    }
}

/// `skip = "skip" ";"`
fn skip(p: &mut Parser<'_>) -> Parsed {
    let keyword = p.advance();
    slips::semicolon(p, keyword)?;
    Ok(p.node(Kind::Skip, keyword, []))
}

/// `read = "read" name ";"` and `write = "write" name ";"`
fn read_or_write(p: &mut Parser<'_>, kind: Kind) -> Parsed {
    let keyword = p.advance();
    slips::only_a_name(p, keyword)?;
    let (name, span) = p.name()?;
    slips::semicolon(p, keyword)?;
    Ok(p.named(kind, span, name, []).covering(keyword))
}

/// `assignment = name "=" expression ";"`
fn assignment(p: &mut Parser<'_>) -> Parsed {
    let target = p.name_as(Kind::Id)?;
    let equals = p.expect("=")?;
    let value = expression(p)?;
    slips::semicolon(p, equals)?;
    Ok(p.node(Kind::Assign, equals, [target, value]))
}

/// `if = "if" condition block [ "else" block ]`
fn if_statement(p: &mut Parser<'_>) -> Parsed {
    let keyword = p.advance();
    let (condition, then_branch) = (condition(p)?, block(p)?);
    let else_branch = if p.eat("else") { Some(block(p)?) } else { None };
    Ok(p.node(Kind::If, keyword, [condition, then_branch].into_iter().chain(else_branch)))
}

/// `while = "while" condition block`
fn while_statement(p: &mut Parser<'_>) -> Parsed {
    let keyword = p.advance();
    let (condition, body) = (condition(p)?, block(p)?);
    Ok(p.node(Kind::While, keyword, [condition, body]))
}

/// `condition = "(" expression ")"`
fn condition(p: &mut Parser<'_>) -> Parsed {
    if !p.at("(") {
        return Err(p.report(p.missing("(").with_help("a condition stands in parentheses")));
    }
    p.parenthesised(expression)
}

/// `block = "{" statement { statement } "}"`
pub(super) fn block(p: &mut Parser<'_>) -> Parsed {
    if !p.at("{") {
        return slips::no_opening_brace(p);
    }
    let opening = p.advance();
    let statements = p.repeat(slips::at_block_end, statement, slips::resume);
    slips::closing_brace(p, opening, statements.is_empty());
    Ok(p.node(Kind::Block, opening, statements))
}

/// `expression = operand { operator operand }`
fn expression(p: &mut Parser<'_>) -> Parsed {
    p.binary(OPERATORS, operand)
}

/// `operand = number | "true" | "false" | name | "(" expression ")"`
fn operand(p: &mut Parser<'_>) -> Parsed {
    match (p.kind(), p.peek()) {
        // The lexer has refused any number that does not fit.
        (TokenKind::Number, digits) => {
            Ok(p.leaf(Kind::IntConst, Attribute::Int(digits.parse().unwrap_or(0))))
        }
        (TokenKind::Name, name) => Ok(p.leaf(Kind::Id, Attribute::Name(name))),
        (_, "true") => Ok(p.leaf(Kind::True, Attribute::None)),
        (_, "false") => Ok(p.leaf(Kind::False, Attribute::None)),
        (_, "(") => p.parenthesised(expression),
        _ => Err(slips::not_an_operand(p)),
    }
}

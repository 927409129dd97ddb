//! Expr's grammar, with one function for each rule.

use crate::ast::{Attribute, BinaryOperator::*, Kind};
use crate::syntax::{Infix, Parsed, Parser, TokenKind};

pub(super) const OPERATORS: &[Infix] = &[
    Infix::left(1, "+", Add),
    Infix::left(1, "-", Subtract),
    Infix::left(2, "*", Mul),
    Infix::left(2, "/", Div),
    Infix::left(2, "%", Mod),
];

/// `program = { [ statement ] NL } [ statement ]`
pub(super) fn program(p: &mut Parser<'_>) -> Parsed {
    let statements = p.lines(|_| false, statement, Parser::skip_line);
    Ok(p.compilation_unit(statements))
}

/// `statement = case | NAME "=" sum | sum`
fn statement(p: &mut Parser<'_>) -> Parsed {
    let after_name = [1, 3, 4].map(|distance| p.peek_ahead(distance));
    match (p.kind(), after_name) {
        (TokenKind::Name, ["(", ")", "="]) => case(p),
        (TokenKind::Name, ["=", ..]) => {
            let (target, equals) = (p.name_as(Kind::Id)?, p.advance());
            let value = sum(p)?;
            Ok(p.node(Kind::Assign, equals, [target, value]))
        }
        _ => {
            let value = sum(p)?;
            Ok(p.node(Kind::Print, value.span(), [value]))
        }
    }
}

/// `case = NAME "(" ( NAME | INT ) ")" "=" sum`
fn case(p: &mut Parser<'_>) -> Parsed {
    let (name, span) = p.name()?;
    let pattern = p.parenthesised(|p| match p.kind() {
        TokenKind::Name => p.name_as(Kind::Parameter),
        TokenKind::Number => atom(p),
        _ => Err(p.unexpected("a name or an integer")),
    })?;
    p.expect("=")?;
    let body = sum(p)?;
    Ok(p.named(Kind::Function, span, name, [pattern, body]))
}

/// `sum = atom { operator atom }`
fn sum(p: &mut Parser<'_>) -> Parsed {
    p.binary(OPERATORS, atom)
}

/// `atom = INT | NAME | NAME "(" sum ")" | "(" sum ")"`
fn atom(p: &mut Parser<'_>) -> Parsed {
    match (p.kind(), p.peek()) {
        (TokenKind::Number, digits) => Ok(match digits.parse() {
            Ok(value) => p.leaf(Kind::IntConst, Attribute::Int(value)),
            Err(_) => p.leaf(Kind::BigIntConst, Attribute::Digits(digits.trim_start_matches('0'))),
        }),
        (TokenKind::Name, _) if p.peek_ahead(1) == "(" => {
            let (callee, argument) = (p.name_as(Kind::Id)?, p.parenthesised(sum)?);
            Ok(p.node(Kind::Call, callee.span(), [callee, argument]))
        }
        (TokenKind::Name, _) => p.name_as(Kind::Id),
        (_, "(") => p.parenthesised(sum),
        (_, found) => {
            let help = (found == "-").then_some("Expr has no unary minus; write `0-5` for -5");
            Err(p.report(p.expected("an expression").with_any_help(help)))
        }
    }
}

//! The grammar of expressions.

use passlab::ast::BinaryOperator::*;
use passlab::prelude::*;
use passlab::syntax::{Infix, Parsed, Parser, TokenKind};

use super::super::nodes::*;
use super::unsupported::{self, lacks, unexpected};

pub(in super::super) const OPERATORS: &[Infix] = &[
    Infix::left(1, "||", Or),
    Infix::left(2, "&&", And),
    Infix::left(3, "==", EQ),
    Infix::left(3, "!=", NE),
    Infix::left(4, "<", LT),
    Infix::left(4, "<=", LE),
    Infix::left(4, ">", GT),
    Infix::left(4, ">=", GE),
    Infix::left(5, "+", Add),
    Infix::left(5, "-", Subtract),
    Infix::left(6, "*", Mul),
    Infix::left(6, "/", Div),
    Infix::left(6, "%", Mod),
];

/// `expression = unary { operator unary }`
pub(super) fn expression(p: &mut Parser<'_>) -> Parsed {
    let expression = p.binary(OPERATORS, unary)?;
    let is_operator = p.kind() == TokenKind::Symbol || p.at("instanceof");
    if is_operator && unsupported::is_next(p) {
        Err(unexpected(p, "an operator"))
    } else {
        Ok(expression)
    }
}

/// `unary = ( "!" | "-" ) unary | primary { index | member }`
fn unary(p: &mut Parser<'_>) -> Parsed {
    match (p.peek(), p.peek_ahead(1)) {
        ("!", _) => return p.prefix(Kind::Not, unary),
        // 2147483648 does not fit an int, but -2147483648 does.
        ("-", "2147483648") => {
            let minus = p.advance();
            return Ok(p.leaf(Kind::IntConst, Attribute::Int(i32::MIN)).covering(minus));
        }
        ("-", _) => return p.prefix(Kind::Negate, unary),
        _ => {}
    }
    let mut operand = primary(p)?;
    loop {
        operand = match p.peek() {
            "[" => index(p, operand)?,
            "." => member(p, operand)?,
            _ => return Ok(operand),
        };
    }
}

/// `index = "[" expression "]"`
pub(super) fn index(p: &mut Parser<'_>, array: Subtree) -> Parsed {
    let (opening, index) = (p.advance(), expression(p)?);
    p.close("]", opening)?;
    Ok(p.node(Kind::Index, opening, [array, index]))
}

/// `member = "." "length" | "." NAME "(" [ expression { "," expression } ] ")"`
fn member(p: &mut Parser<'_>, receiver: Subtree) -> Parsed {
    let (is_this, _, (name, focus)) =
        (p.text_of(receiver.span()) == "this", p.advance(), p.name()?);
    if p.at("(") {
        let opening = p.advance();
        let arguments = p.separated(opening, ")", expression)?;
        return Ok(p.named(Kind::MethodCall, focus, name, [receiver].into_iter().chain(arguments)));
    } else if name == "length" && !is_this {
        return Ok(p.custom(ArrayLength::KIND, focus, Attribute::None, [receiver]));
    }
    let help = match is_this {
        true => "write the field's name alone, and give any variable that hides it another name",
        false => "give the class a method that returns the field, or one that sets it",
    };
    Err(p.report(lacks("`.` before a field", focus, help)))
}

/// `primary = INT | "true" | "false" | NAME | "this" | "(" expression ")" | new`
fn primary(p: &mut Parser<'_>) -> Parsed {
    match (p.peek(), p.kind()) {
        (digits, TokenKind::Number) => {
            let value = digits.parse().unwrap_or_else(|_| {
                let error =
                    Diagnostic::error(Code::BAD_LITERAL, "this number is too large for an int");
                p.record(error.at(p.span(), "the largest int is 2147483647"));
                0
            });
            Ok(p.leaf(Kind::IntConst, Attribute::Int(value)))
        }
        ("true", _) => Ok(p.leaf(Kind::True, Attribute::None)),
        ("false", _) => Ok(p.leaf(Kind::False, Attribute::None)),
        (_, TokenKind::Name) if p.peek_ahead(1) == "(" => Err(p.report(lacks(
            "calls without an object",
            p.span(),
            "write `this.` before the method's name",
        ))),
        (name, TokenKind::Name) | (name @ "this", _) => Ok(p.leaf(Kind::Id, Attribute::Name(name))),
        ("(", _) if unsupported::at_cast(p) => Err(p.report(lacks(
            "casts",
            p.span(),
            "declare the method in the superclass, and override it",
        ))),
        ("(", _) => p.parenthesised(expression),
        ("new", _) => new(p),
        ("+", _) => Err(p.report(lacks("unary `+`", p.span(), "remove it"))),
        ("{", _) => Err(p.report(unsupported::initialiser(p.span()))),
        _ => Err(unexpected(p, "an expression")),
    }
}

/// `new = "new" ( "int" | "boolean" ) "[" expression "]" | "new" NAME "(" ")"`
fn new(p: &mut Parser<'_>) -> Parsed {
    let (keyword, name, is_class) = (p.advance(), p.peek(), p.kind() == TokenKind::Name);
    if !is_class && !matches!(name, "int" | "boolean") {
        return Err(unexpected(p, "a class, `int` or `boolean`"));
    }
    let focus = p.advance();
    if is_class {
        if p.at("[") {
            unsupported::check_array_of(p, Ty::named(name))?;
        }
        let opening = p.expect("(")?;
        if !p.at(")") && !p.at(";") {
            let help = "make the object with `()`, and then call a method that sets its fields";
            return Err(p.report(lacks("constructors", p.span(), help)));
        }
        p.close(")", opening)?;
        return Ok(p.custom(NewObject::KIND, focus, Attribute::Name(name), []).covering(keyword));
    }
    let opening = p.expect("[")?;
    if p.at("]") && p.peek_ahead(1) == "{" {
        return Err(p.report(unsupported::initialiser(opening)));
    }
    let length = expression(p)?;
    p.close("]", opening)?;
    if p.at("[") {
        unsupported::check_array_of(p, Ty::array(Ty::INT))?;
    }
    Ok(p.custom(NewArray::KIND, keyword, Attribute::Name(name), [length]))
}

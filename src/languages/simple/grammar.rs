//! SIMPLE's grammar, with one function for each rule. What to say and do about mistakes is in
//! `syntax_errors`.
//!
//! A rule reaches the others through `g`, the grammar. So a rule that an extension has replaced is
//! used at every depth.

use super::{SimpleGrammar, syntax_errors};
use crate::ast::{Attribute, BinaryOperator::*, Kind, Subtree, Ty};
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
pub fn program(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Parsed {
    let resume = |p: &mut Parser<'_>| syntax_errors::resume(g, p);
    // A word that starts nothing, such as `#`, has its own error. It does not end the declarations.
    let at_statement = |p: &Parser<'_>| {
        !g.at_declaration(p) && (p.error_count() == 0 || syntax_errors::at_statement(g, p))
    };
    let item =
        |p: &mut Parser<'_>| if g.at_declaration(p) { g.declaration(p) } else { g.statement(p) };
    let mut items = p.repeat(at_statement, item, resume);
    items.extend(p.repeat(|_| false, |p| g.statement(p), resume));
    Ok(p.compilation_unit(items))
}

/// `declaration = type name ";"`
pub fn declaration(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Parsed {
    let (keyword, ty) = (p.span(), g.declared_type(p)?);
    let (name, span) = p.name()?;
    syntax_errors::semicolon(g, p, keyword)?;
    Ok(p.holding(Kind::VarDeclaration, span, Attribute::declaring(name, ty), []).covering(keyword))
}

/// `type = "int" | "boolean"`, or one of the grammar's own [`types`](SimpleGrammar::types).
pub fn declared_type(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Parsed<Ty> {
    let Some(ty) = type_named(g, p.peek()) else { return Err(syntax_errors::not_a_type(g, p)) };
    p.advance();
    Ok(ty)
}

/// Each type's keyword, and the type.
pub(super) fn types(g: &impl SimpleGrammar) -> impl Iterator<Item = (&'static str, Ty)> {
    [("int", Ty::INT), ("boolean", Ty::BOOL)].into_iter().chain(g.types().iter().copied())
}

pub(super) fn type_named(g: &impl SimpleGrammar, word: &str) -> Option<Ty> {
    types(g).find(|&(keyword, _)| keyword == word).map(|(_, ty)| ty)
}

/// `statement = skip | read | write | if | while | assignment`
pub fn statement(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Parsed {
    match p.peek() {
        "skip" => skip(g, p),
        "read" => read_or_write(g, p, Kind::Read),
        "write" => read_or_write(g, p, Kind::Write),
        "if" => g.if_statement(p),
        "while" => g.while_statement(p),
        _ if p.kind() == TokenKind::Name && p.peek_ahead(1) == "=" => g.assignment(p),
        _ => syntax_errors::not_a_statement(g, p),
    }
}

/// `skip = "skip" ";"`
fn skip(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Parsed {
    let keyword = p.advance();
    syntax_errors::semicolon(g, p, keyword)?;
    Ok(p.node(Kind::Skip, keyword, []))
}

/// `read = "read" name ";"` and `write = "write" name ";"`
fn read_or_write(g: &impl SimpleGrammar, p: &mut Parser<'_>, kind: Kind) -> Parsed {
    let keyword = p.advance();
    syntax_errors::only_a_name(g, p, keyword)?;
    let (name, span) = p.name()?;
    syntax_errors::semicolon(g, p, keyword)?;
    Ok(p.named(kind, span, name, []).covering(keyword))
}

/// `assignment = name "=" expression ";"`
pub fn assignment(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Parsed {
    let target = p.name_as(Kind::Id)?;
    let equals = p.expect("=")?;
    let value = g.expression(p)?;
    syntax_errors::semicolon(g, p, equals)?;
    Ok(p.node(Kind::Assign, equals, [target, value]))
}

/// `if = "if" condition block [ "else" block ]`
pub fn if_statement(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Parsed {
    let keyword = p.advance();
    let (condition, then_branch) = (g.condition(p)?, g.block(p)?);
    let else_branch = if p.eat("else") { Some(g.block(p)?) } else { None };
    Ok(p.node(Kind::If, keyword, [condition, then_branch].into_iter().chain(else_branch)))
}

/// `while = "while" condition block`
pub fn while_statement(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Parsed {
    let keyword = p.advance();
    let (condition, body) = (g.condition(p)?, g.block(p)?);
    Ok(p.node(Kind::While, keyword, [condition, body]))
}

/// `condition = "(" expression ")"`
pub fn condition(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Parsed {
    if !p.at("(") {
        return Err(p.report(p.missing("(").with_help("a condition stands in parentheses")));
    }
    p.parenthesised(|p| g.expression(p))
}

/// `block = "{" statement { statement } "}"`
pub fn block(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Parsed {
    if !p.at("{") {
        return syntax_errors::no_opening_brace(g, p);
    }
    let opening = p.advance();
    let statements = statements(g, p);
    syntax_errors::closing_brace(p, opening, statements.is_empty());
    Ok(p.node(Kind::Block, opening, statements))
}

/// `{ statement }`, up to the end of a block.
pub(super) fn statements(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Vec<Subtree> {
    p.repeat(syntax_errors::at_block_end, |p| g.statement(p), |p| syntax_errors::resume(g, p))
}

/// `expression = operand { operator operand }`
pub fn expression(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Parsed {
    p.binary_with(&[g.infixes(), OPERATORS], |p| g.operand(p))
}

/// `operand = number | "true" | "false" | name | "(" expression ")"`
pub fn operand(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Parsed {
    match (p.kind(), p.peek()) {
        (TokenKind::Number, digits) => match digits.parse() {
            Ok(value) => Ok(p.leaf(Kind::IntConst, Attribute::Int(value))),
            Err(_) => Err(p.unexpected("an int")),
        },
        (TokenKind::Name, name) => Ok(p.leaf(Kind::Id, Attribute::Name(name))),
        (_, "true") => Ok(p.leaf(Kind::True, Attribute::None)),
        (_, "false") => Ok(p.leaf(Kind::False, Attribute::None)),
        (_, "(") => p.parenthesised(|p| g.expression(p)),
        _ => Err(syntax_errors::not_an_operand(g, p)),
    }
}

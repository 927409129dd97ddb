//! Stoffle's grammar, with one function for each rule.

use crate::ast::{Attribute, BinaryOperator::*, Kind, Subtree};
use crate::syntax::{Infix, Parsed, Parser, TokenKind};

pub(super) const OPERATORS: &[Infix] = &[
    Infix::left(1, "or", Or),
    Infix::left(2, "and", And),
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
];

/// `program = block [ expr ]`
pub(super) fn program(p: &mut Parser<'_>) -> Parsed {
    let items = p.lines(|_| false, expr, resume);
    Ok(p.compilation_unit(items))
}

/// `NL block`, where `block = { [ expr ] NL }`
fn block(p: &mut Parser<'_>) -> Subtree {
    let before = p.previous();
    if p.at(":") {
        p.report(
            p.expected("the end of the line")
                .with_help("leave out the `:`, and end the block with `end`"),
        );
    }
    if p.end_of_line().is_err() {
        p.skip_line();
    }
    let items = p.lines(|p| p.at("end") || p.at("else"), expr, resume);
    p.bare_block(before, items)
}

/// Skips the rest of a broken line. If the line opens a block, that is parsed, for its `end`.
fn resume(p: &mut Parser<'_>) {
    let opens = |p: &Parser<'_>| matches!(p.peek(), "if" | "while" | "fn");
    let closes =
        |p: &Parser<'_>| p.at("end") && p.kind_ahead(1) != TokenKind::Name && !p.starts_line();
    p.skip_until(|p| p.kind() == TokenKind::Newline || opens(p) || closes(p));
    if opens(p) {
        let _ = primary(p);
        p.skip_line();
    }
}

/// `expr = unary { operator unary }`
fn expr(p: &mut Parser<'_>) -> Parsed {
    p.binary(OPERATORS, unary)
}

/// `unary = ( "-" | "!" ) unary | call`
fn unary(p: &mut Parser<'_>) -> Parsed {
    match p.peek() {
        "-" => p.prefix(Kind::Negate, unary),
        "!" => p.prefix(Kind::Not, unary),
        _ => call(p),
    }
}

/// `call = primary { "(" [ expr { "," expr } ] ")" }`
fn call(p: &mut Parser<'_>) -> Parsed {
    let mut callee = primary(p)?;
    while p.at("(") {
        callee = if callee.kind() == Kind::Id && p.builder.name(&callee) == Some("println") {
            let opening = p.advance();
            let arguments = p.separated(opening, ")", expr)?;
            p.named(Kind::BuiltinCall, callee.span(), "println", arguments)
        } else {
            p.call(callee, expr)?
        };
    }
    Ok(callee)
}

/// ```text
/// primary = NUMBER | STRING | "true" | "false" | "nil" | "(" expr ")"
///         | NAME "=" expr | NAME | return | if | while | fn
/// ```
fn primary(p: &mut Parser<'_>) -> Parsed {
    match (p.kind(), p.peek()) {
        (TokenKind::Number, _) => Ok(p.number()),
        (TokenKind::String, quoted) => {
            Ok(p.leaf(Kind::StringConst, Attribute::Text(&quoted[1..quoted.len() - 1])))
        }
        (TokenKind::Name, _) if p.peek_ahead(1) == "=" => {
            let (target, equals) = (p.name_as(Kind::Id)?, p.advance());
            let value = expr(p)?;
            Ok(p.node(Kind::Assign, equals, [target, value]))
        }
        (TokenKind::Name, _) => p.name_as(Kind::Id),
        (_, "true") => Ok(p.leaf(Kind::True, Attribute::None)),
        (_, "false") => Ok(p.leaf(Kind::False, Attribute::None)),
        (_, "nil") => Ok(p.leaf(Kind::Null, Attribute::None)),
        (_, "(") => p.parenthesised(expr),
        (_, "return") => return_expression(p),
        (_, "if") => branch_or_loop(p, Kind::If),
        (_, "while") => branch_or_loop(p, Kind::While),
        (_, "fn") => function(p),
        _ => Err(p.unexpected("an expression")),
    }
}

/// `return = "return" [ expr ]`
fn return_expression(p: &mut Parser<'_>) -> Parsed {
    let keyword = p.advance();
    let value = if p.kind() == TokenKind::Newline || p.at_end() { None } else { Some(expr(p)?) };
    Ok(p.node(Kind::Return, keyword, value))
}

/// `if = "if" expr NL block [ "else" NL block ] "end"` and `while = "while" expr NL block "end"`
fn branch_or_loop(p: &mut Parser<'_>, kind: Kind) -> Parsed {
    let keyword = p.advance();
    let condition = expr(p);
    let mut children = vec![p.or_resume(condition, Parser::skip_line), block(p)];
    if kind == Kind::If && p.eat("else") {
        if p.at("if") {
            let help =
                "Stoffle has no `else if`; put the `if` on a line of its own, with its own `end`";
            p.report(p.expected("the end of the line").with_help(help));
            return p.nested(primary);
        }
        children.push(block(p));
    }
    p.close("end", keyword)?;
    Ok(p.node(kind, keyword, children))
}

/// `fn = "fn" NAME [ ":" NAME { "," NAME } ] NL block "end"`
fn function(p: &mut Parser<'_>) -> Parsed {
    let keyword = p.advance();
    let (name, span) = (p.peek(), p.span());
    let mut children = Vec::new();
    let header = p.name().and_then(|_| {
        while p.eat(if children.is_empty() { ":" } else { "," }) {
            children.push(p.name_as(Kind::Parameter)?);
        }
        if p.at("(") {
            let help = "parameters follow a colon, with no parentheses, as in `fn add: a, b`";
            return Err(p.report(p.expected("`:` or the end of the line").with_help(help)));
        }
        Ok(())
    });
    if header.is_err() {
        p.skip_line();
    }
    children.push(block(p));
    p.close("end", keyword)?;
    Ok(p.named(Kind::Function, span, name, children).covering(keyword))
}

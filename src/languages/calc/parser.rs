//! Calc's grammar, with one function for each rule.
//!
//! The grammar lets a control form such as `if` stand wherever an operand can, but it works only as
//! a whole statement. So `operand` wraps each in an `Invalid` node, and `statement` unwraps it.

use super::coercions::parse_int;
use super::lexer::unquote;
use crate::ast::{Attribute, BinaryOperator::*, Kind, Subtree};
use crate::source::Span;
use crate::syntax::{Infix, Parsed, Parser, TokenKind};

pub(super) const OPERATORS: &[Infix] = &[
    Infix::left(1, "&&", And),
    Infix::left(1, "||", Or),
    Infix::left(2, "==", EQ),
    Infix::left(2, "!=", NE),
    Infix::left(2, "<", LT),
    Infix::left(2, "<=", LE),
    Infix::left(2, ">", GT),
    Infix::left(2, ">=", GE),
    Infix::left(3, "+", Add),
    Infix::left(3, "-", Subtract),
    Infix::left(4, "*", Mul),
    Infix::left(4, "/", Div),
];

/// `program = { expr }`
pub(super) fn program(p: &mut Parser<'_>) -> Parsed {
    let statements = p.repeat(|_| false, statement, resume);
    Ok(p.compilation_unit(statements))
}

fn statement(p: &mut Parser<'_>) -> Parsed {
    let expression = expr(p)?;
    if expression.kind() == Kind::Invalid && expression.has_children() {
        return Ok(p.builder.take_children(expression).remove(0));
    }
    Ok(expression)
}

/// Skips the rest of a broken statement, which is taken to end with its line or its block.
fn resume(p: &mut Parser<'_>) {
    let mut open = 0_usize;
    while !p.at_end()
        && (open > 0 || !(p.starts_line() || p.at("}")) || p.kind() == TokenKind::Invalid)
    {
        match p.peek() {
            "{" if matches!(p.text_of(p.previous()), ")" | "else") => {
                let _ = block(p);
                continue;
            }
            "{" => open += 1,
            "}" => open -= 1,
            _ => {}
        }
        p.advance();
    }
}

/// `expr = unary { operator unary } [ "=" expr ]`
fn expr(p: &mut Parser<'_>) -> Parsed {
    let target = p.binary(OPERATORS, unary)?;
    if !p.at("=") {
        return Ok(target);
    }
    let equals = p.advance();
    let value = p.nested(expr)?;
    Ok(p.node(Kind::Assign, equals, [target, value]))
}

/// `unary = operand { "(" [ expr { "," expr } ] ")" | "[" expr "]" | "." operand }`
fn unary(p: &mut Parser<'_>) -> Parsed {
    let mut left = operand(p)?;
    loop {
        left = match p.peek() {
            "(" => call(p, left)?,
            "[" => {
                let opening = p.advance();
                let index = expr(p)?;
                p.close("]", opening)?;
                p.node(Kind::Index, opening, [left, index])
            }
            "." => {
                let dot = p.advance();
                let member = operand(p)?;
                p.node(Kind::Member, dot, [left, member])
            }
            _ => return Ok(left),
        };
    }
}

/// A call of `receiver.NAME` is a method call.
fn call(p: &mut Parser<'_>, callee: Subtree) -> Parsed {
    if callee.kind() != Kind::Member || p.builder.last_child(&callee) != Some(Kind::Id) {
        return p.call(callee, expr);
    }
    let mut children = p.builder.take_children(callee);
    let name = children.remove(1).span();
    let opening = p.advance();
    children.extend(p.separated(opening, ")", expr)?);
    Ok(p.named(Kind::MethodCall, name, p.text_of(name), children))
}

/// ```text
/// operand = ( "+" | "-" | "!" ) unary | INT | STRING | NAME | "(" expr ")"
///         | array | map | function | control
/// ```
fn operand(p: &mut Parser<'_>) -> Parsed {
    match (p.kind(), p.peek()) {
        (TokenKind::Number, digits) => Ok(match parse_int(digits) {
            Some(value) => p.leaf(Kind::IntConst, Attribute::Int(value)),
            None => p.leaf(Kind::Invalid, Attribute::Reason(&format!("invalid integer {digits}"))),
        }),
        // The lexer has refused any string with a bad escape.
        (TokenKind::String, quoted) => {
            Ok(p.leaf(Kind::StringConst, Attribute::Text(&unquote(quoted).unwrap_or_default())))
        }
        (TokenKind::Name, _) => p.name_as(Kind::Id),
        (_, "+") => p.prefix(Kind::Plus, unary),
        (_, "-") => p.prefix(Kind::Negate, unary),
        (_, "!") => p.prefix(Kind::Not, unary),
        (_, "(") => p.parenthesised(expr),
        (_, "[") => array(p),
        (_, "{") => map(p),
        (_, "function") => function(p),
        (_, "if" | "while" | "break" | "return" | "var") => {
            let (keyword, control) = (p.span(), control(p)?);
            Ok(p.holding(
                Kind::Invalid,
                keyword,
                Attribute::Reason("statement used as a value"),
                [control],
            ))
        }
        _ => Err(p.unexpected("an expression")),
    }
}

/// `array = "[" { [ expr ] "," } [ expr ] "]"`
fn array(p: &mut Parser<'_>) -> Parsed {
    let opening = p.advance();
    let items = until_closed(p, opening, "]", |p| if p.at(",") { Ok(hole(p)) } else { expr(p) })?;
    Ok(p.node(Kind::ListLiteral, opening, items))
}

/// `map = "{" { expr ":" [ expr ] "," } [ expr ":" expr ] "}"`
fn map(p: &mut Parser<'_>) -> Parsed {
    let opening = p.advance();
    let entries = until_closed(p, opening, "}", entry).inspect_err(|_| {
        // The `}` is the map's, and must not be taken for that of a block around it.
        p.skip_until(|p| p.at("}") || p.at("{"));
        p.eat("}");
    })?;
    Ok(p.node(Kind::MapLiteral, opening, entries))
}

/// A key that is just a name stands for its own spelling.
fn entry(p: &mut Parser<'_>) -> Parsed {
    let mut key = expr(p)?;
    if key.kind() == Kind::Id {
        key = p.holding(Kind::StringConst, key.span(), Attribute::Text(p.text_of(key.span())), []);
    }
    let colon = p.expect(":")?;
    let value = if p.at(",") { hole(p) } else { expr(p)? };
    Ok(p.node(Kind::MapEntry, colon, [key, value]))
}

/// `{ item "," } [ item ] closing`
fn until_closed(
    p: &mut Parser<'_>,
    opening: Span,
    closing: &str,
    item: fn(&mut Parser<'_>) -> Parsed,
) -> Parsed<Vec<Subtree>> {
    let mut items = Vec::new();
    while !p.at(closing) {
        items.push(item(p)?);
        if !p.eat(",") {
            break;
        }
    }
    p.close(closing, opening)?;
    Ok(items)
}

fn hole(p: &mut Parser<'_>) -> Subtree {
    p.node(Kind::Null, p.previous().after(), [])
}

/// `function = "function" [ NAME ] "(" [ NAME { "," NAME } ] ")" block`
fn function(p: &mut Parser<'_>) -> Parsed {
    let keyword = p.advance();
    let (name, focus) = match p.at("(") {
        true => (Attribute::None, keyword),
        false => p.name().map(|(name, span)| (Attribute::Name(name), span))?,
    };
    let opening = p.expect("(")?;
    let mut children = p.separated(opening, ")", |p| p.name_as(Kind::Parameter))?;
    children.push(block(p)?);
    Ok(p.holding(Kind::Function, focus, name, children).covering(keyword))
}

/// ```text
/// control = "if" "(" expr ")" body [ "else" body ] | "while" "(" expr ")" body
///         | "break" | "return" [ expr ] | "var" binding { "," binding }
/// ```
fn control(p: &mut Parser<'_>) -> Parsed {
    let (word, keyword) = (p.peek(), p.advance());
    let (kind, mut children) = match word {
        "if" => (Kind::If, vec![p.parenthesised(expr)?, body(p)?]),
        "while" => (Kind::While, vec![p.parenthesised(expr)?, body(p)?]),
        "return" if p.at("}") || p.at("else") || p.at_end() => (Kind::Return, vec![]),
        "return" => (Kind::Return, vec![expr(p)?]),
        "var" => (Kind::Var, vec![binding(p)?]),
        _ => (Kind::Break, vec![]),
    };
    if kind == Kind::If && p.eat("else") {
        children.push(body(p)?);
    }
    while kind == Kind::Var && p.eat(",") {
        children.push(binding(p)?);
    }
    Ok(p.node(kind, keyword, children))
}

/// `binding = NAME [ "=" expr ]`
fn binding(p: &mut Parser<'_>) -> Parsed {
    let (name, span) = p.name()?;
    let value = if p.eat("=") { Some(expr(p)?) } else { None };
    Ok(p.named(Kind::VarBinding, span, name, value))
}

/// `body = block | expr`
fn body(p: &mut Parser<'_>) -> Parsed {
    if p.at("{") { block(p) } else { statement(p) }
}

/// `block = "{" { expr } "}"`
fn block(p: &mut Parser<'_>) -> Parsed {
    let opening = p.expect("{")?;
    let statements = p.repeat(|p| p.at("}"), statement, resume);
    p.close("}", opening)?;
    Ok(p.node(Kind::Block, opening, statements))
}

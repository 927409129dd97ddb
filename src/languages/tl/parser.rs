//! TL's grammar, with one function for each rule.

use super::lexer::unquote;
use crate::ast::{Attribute, BinaryOperator::*, Kind, Subtree};
use crate::syntax::{Infix, Parsed, Parser, TokenKind};

/// `? :` binds more loosely than all these, and `in` more loosely still.
pub(super) const OPERATORS: &[Infix] = &[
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
    Infix::right(7, "^", Power),
];

/// `program = block`
pub(super) fn program(p: &mut Parser<'_>) -> Parsed {
    let items = p.repeat(|_| false, statement, resume);
    Ok(p.compilation_unit(items))
}

/// `block = { stmt | def } [ return ]`
fn block(p: &mut Parser<'_>) -> Subtree {
    let before = p.previous();
    let statements = p.repeat(at_block_end, statement, resume);
    p.bare_block(before, statements)
}

fn at_block_end(p: &Parser<'_>) -> bool {
    p.at("end") || p.at("else")
}

fn statement(p: &mut Parser<'_>) -> Parsed {
    match p.peek() {
        "def" => definition(p),
        "if" => if_statement(p),
        "while" => while_statement(p),
        "for" => for_statement(p),
        "return" => return_statement(p),
        "println" | "print" | "assert" | "size" => ended(p, builtin_call),
        _ if p.kind() != TokenKind::Name => {
            let help = at_block_end(p).then(|| format!("this `{}` belongs to nothing", p.peek()));
            let reported = p.report(p.expected("a statement").with_any_help(help));
            if p.eat("end") || p.eat(";") {
                Ok(p.node(Kind::Skip, p.previous(), []))
            } else {
                Err(reported)
            }
        }
        _ if p.peek_ahead(1) == "(" => ended(p, call),
        _ => ended(p, assignment),
    }
}

/// `rule ";"`
fn ended(p: &mut Parser<'_>, rule: fn(&mut Parser<'_>) -> Parsed) -> Parsed {
    let statement = rule(p)?;
    Ok(statement.covering(p.expect(";")?))
}

/// `assignment = NAME { index } "=" expr`
fn assignment(p: &mut Parser<'_>) -> Parsed {
    let name = p.name_as(Kind::Id)?;
    let target = indexed(p, name)?;
    let equals = p.expect("=")?;
    let value = expr(p)?;
    Ok(p.node(Kind::Assign, equals, [target, value]))
}

/// `return = "return" expr ";"`, which comes last in its block.
fn return_statement(p: &mut Parser<'_>) -> Parsed {
    let keyword = p.advance();
    let value = expr(p)?;
    p.expect(";")?;
    if !p.at_end() && !at_block_end(p) {
        let error = p.expected("the end of the block").also_at(keyword, "after this `return`");
        p.report(error.with_help("`return` has to come last in its block"));
    }
    Ok(p.node(Kind::Return, keyword, [value]))
}

/// `def = "def" NAME "(" [ NAME { "," NAME } ] ")" block "end"`
fn definition(p: &mut Parser<'_>) -> Parsed {
    let keyword = p.advance();
    let (name, span) = (p.peek(), p.span());
    let parameters = p.name().and_then(|_| {
        let opening = p.expect("(")?;
        p.separated(opening, ")", |p| p.name_as(Kind::Parameter))
    });
    let mut children = parameters.unwrap_or_else(|_| {
        p.skip_until(|p| p.at(")") || p.starts_line());
        p.eat(")");
        Vec::new()
    });
    children.push(block(p));
    p.close("end", keyword)?;
    Ok(p.named(Kind::Function, span, name, children).covering(keyword))
}

/// `if = branches "end"`
fn if_statement(p: &mut Parser<'_>) -> Parsed {
    let keyword = p.span();
    let branches = branches(p)?;
    Ok(branches.covering(p.close("end", keyword)?))
}

/// `branches = "if" expr "do" block [ "else" ( branches | "do" block ) ]`
fn branches(p: &mut Parser<'_>) -> Parsed {
    let keyword = p.advance();
    let mut children = header(p, |p| Ok(vec![expr(p)?]));
    children.push(block(p));
    if p.eat("else") {
        children.push(if p.at("if") {
            p.nested(branches)?
        } else {
            let _ = p.expect("do");
            block(p)
        });
    }
    Ok(p.node(Kind::If, keyword, children))
}

/// `while = "while" expr "do" block "end"`
fn while_statement(p: &mut Parser<'_>) -> Parsed {
    loop_statement(p, Kind::While, |p| Ok(vec![expr(p)?]))
}

/// `for = "for" NAME "=" expr "to" expr "do" block "end"`
fn for_statement(p: &mut Parser<'_>) -> Parsed {
    loop_statement(p, Kind::For, |p| {
        let counter = p.name_as(Kind::Id)?;
        p.expect("=")?;
        let first = expr(p)?;
        p.expect("to")?;
        Ok(vec![counter, first, expr(p)?])
    })
}

type Header = fn(&mut Parser<'_>) -> Parsed<Vec<Subtree>>;

fn loop_statement(p: &mut Parser<'_>, kind: Kind, parts: Header) -> Parsed {
    let keyword = p.advance();
    let mut children = header(p, parts);
    children.push(block(p));
    p.close("end", keyword)?;
    Ok(p.node(kind, keyword, children))
}

/// `parts "do"`. A mistake here is skipped, so that the block and its `end` still pair up.
fn header(p: &mut Parser<'_>, parts: Header) -> Vec<Subtree> {
    let parsed = parts(p).and_then(|parts| match p.at(":") {
        true => Err(
            p.report(p.expected("`do`").with_help("a block starts with `do`, and stops at `end`"))
        ),
        false => p.expect("do").map(|_| parts),
    });
    parsed.unwrap_or_else(|_| {
        p.skip_until(|p| p.at("do") || at_block_end(p) || p.starts_line());
        p.eat("do");
        Vec::new()
    })
}

/// Skips the rest of a broken statement.
fn resume(p: &mut Parser<'_>) {
    p.skip_until(|p| {
        let opens = matches!(p.peek(), "def" | "if" | "while" | "for" | "return" | "do" | ";");
        let may_start =
            p.kind() == TokenKind::Name || matches!(p.peek(), "print" | "println" | "assert");
        opens || at_block_end(p) || (may_start && p.starts_line() && !p.follows_operator())
    });
    if p.eat("do") {
        let _ = block(p);
        p.eat("end");
    }
    p.eat(";");
}

/// `expr = choice { "in" choice }`
fn expr(p: &mut Parser<'_>) -> Parsed {
    p.binary(const { &[Infix::left(0, "in", In)] }, choice)
}

/// `choice = binary { "?" expr ":" binary }`
fn choice(p: &mut Parser<'_>) -> Parsed {
    let mut condition = p.binary(OPERATORS, unary)?;
    while p.at("?") {
        let mark = p.advance();
        let then_value = expr(p)?;
        p.expect(":")?;
        let else_value = p.binary(OPERATORS, unary)?;
        condition = p.node(Kind::Conditional, mark, [condition, then_value, else_value]);
    }
    Ok(condition)
}

/// `unary = ( "-" | "!" ) unary | primary`
fn unary(p: &mut Parser<'_>) -> Parsed {
    match p.peek() {
        "-" => p.prefix(Kind::Negate, unary),
        "!" => p.prefix(Kind::Not, unary),
        _ => primary(p),
    }
}

/// ```text
/// primary = NUMBER | "true" | "false" | "null" | "input" "(" [ STRING ] ")"
///         | ( call | NAME | STRING | "[" [ exprs ] "]" | "(" expr ")" ) { index }
/// ```
fn primary(p: &mut Parser<'_>) -> Parsed {
    let indexable = match (p.kind(), p.peek()) {
        (TokenKind::Number, _) => return Ok(p.number()),
        (_, "true") => return Ok(p.leaf(Kind::True, Attribute::None)),
        (_, "false") => return Ok(p.leaf(Kind::False, Attribute::None)),
        (_, "null") => return Ok(p.leaf(Kind::Null, Attribute::None)),
        (_, "input") => return builtin_call(p),
        (_, "println" | "print" | "assert" | "size") => builtin_call(p)?,
        (TokenKind::Name, _) if p.peek_ahead(1) == "(" => call(p)?,
        (TokenKind::Name, _) => p.name_as(Kind::Id)?,
        (TokenKind::String, _) => string(p)?,
        (_, "(") => p.parenthesised(expr)?,
        (_, "[") => {
            let opening = p.advance();
            let items = p.separated(opening, "]", expr)?;
            p.node(Kind::ListLiteral, opening, items)
        }
        _ => return Err(p.unexpected("an expression")),
    };
    indexed(p, indexable)
}

fn string(p: &mut Parser<'_>) -> Parsed {
    if p.kind() != TokenKind::String {
        return Err(p.unexpected("a string"));
    }
    Ok(p.leaf(Kind::StringConst, Attribute::Text(&unquote(p.peek()))))
}

/// `call = NAME "(" [ exprs ] ")"`
fn call(p: &mut Parser<'_>) -> Parsed {
    let callee = p.name_as(Kind::Id)?;
    p.call(callee, expr)
}

/// `"println" "(" [ expr ] ")" | "input" "(" [ STRING ] ")" | ( "print" | … ) "(" expr ")"`
fn builtin_call(p: &mut Parser<'_>) -> Parsed {
    let (name, keyword) = (p.peek(), p.advance());
    let opening = p.expect("(")?;
    let argument = match name {
        "println" | "input" if p.at(")") => None,
        "input" => Some(string(p)?),
        _ => Some(expr(p)?),
    };
    p.close(")", opening)?;
    Ok(p.named(Kind::BuiltinCall, keyword, name, argument))
}

/// `{ "[" expr "]" }`. They make one node, because all are evaluated before any is applied.
fn indexed(p: &mut Parser<'_>, collection: Subtree) -> Parsed {
    if !p.at("[") {
        return Ok(collection);
    }
    let (first, mut children) = (p.span(), vec![collection]);
    while p.at("[") {
        let opening = p.advance();
        children.push(expr(p)?);
        p.close("]", opening)?;
    }
    Ok(p.node(Kind::Index, first, children))
}

//! The grammar of statements, and recovery from an error in one.

use passlab::prelude::*;
use passlab::syntax::{Parsed, Parser, TokenKind};

use super::declared_type;
use super::expressions::{expression, index};
use super::unsupported::{self, lacks, unexpected};

/// `block = "{" { item } "}"`
pub(super) fn block(p: &mut Parser<'_>) -> Parsed {
    let opening = if p.at("{") { p.advance() } else { return Err(unexpected(p, "`{`")) };
    let items = p.repeat(ends_block, item, skip_statement);
    p.close("}", opening)?;
    Ok(p.node(Kind::Block, opening, items))
}

/// `body = "{" { item } "return" expression ";" "}"`
pub(super) fn method_body(p: &mut Parser<'_>) -> Parsed {
    let opening = if p.at("{") { p.advance() } else { return Err(unexpected(p, "`{`")) };
    let (mut has_return, errors) = (false, p.error_count());
    let item_or_return = |p: &mut Parser<'_>| {
        if !p.at("return") {
            return item(p);
        }
        has_return = true;
        let (keyword, value) = (p.advance(), expression(p)?);
        semicolon(p)?;
        if !ends_block(p) && !p.at_end() {
            p.record(unsupported::early_return(keyword));
        }
        Ok(p.node(Kind::Return, keyword, [value]))
    };
    let items = p.repeat(ends_block, item_or_return, skip_statement);
    if !has_return && p.at("}") && p.error_count() == errors {
        p.record(p.expected("`return`").with_help("every method ends with `return` and a value"));
    }
    p.close("}", opening)?;
    Ok(p.node(Kind::Block, opening, items))
}

/// A method or a class cannot start in a block, so its `}` must be missing.
fn ends_block(p: &Parser<'_>) -> bool {
    matches!(p.peek(), "}" | "public" | "class")
}

fn at_declaration(p: &Parser<'_>) -> bool {
    let follows_class = p.kind_ahead(1) == TokenKind::Name
        || (p.peek_ahead(1), p.peek_ahead(2)) == ("[", "]")
        || p.peek_ahead(1) == "<";
    matches!(p.peek(), "int" | "boolean") || (p.kind() == TokenKind::Name && follows_class)
}

/// `item = type NAME [ "=" expression ] ";" | statement`
fn item(p: &mut Parser<'_>) -> Parsed {
    unsupported::skip_modifiers(p);
    if !at_declaration(p) {
        return statement(p);
    }
    let (start, ty, (name, focus)) = (p.span(), declared_type(p)?, p.name()?);
    let value = if p.eat("=") { Some(expression(p)?) } else { None };
    semicolon(p)?;
    let kind = if value.is_some() { Kind::VarBinding } else { Kind::VarDeclaration };
    Ok(p.holding(kind, focus, Attribute::declaring(name, ty), value).covering(start))
}

/// `statement = block | if | while | println | assignment`
fn statement(p: &mut Parser<'_>) -> Parsed {
    p.nested(|p| match p.peek() {
        "{" => block(p),
        // `if = "if" "(" expression ")" statement [ "else" statement ]`
        "if" => {
            let (keyword, condition, then_branch) = (p.advance(), condition(p)?, statement(p)?);
            let else_branch = if p.eat("else") { Some(statement(p)?) } else { None };
            Ok(p.node(Kind::If, keyword, [condition, then_branch].into_iter().chain(else_branch)))
        }
        // `while = "while" "(" expression ")" statement`
        "while" => {
            let (keyword, condition, body) = (p.advance(), condition(p)?, statement(p)?);
            Ok(p.node(Kind::While, keyword, [condition, body]))
        }
        "System" if p.peek_ahead(1) == "." => println(p),
        "return" => Err(p.report(unsupported::early_return(p.span()))),
        ";" => Err(p.report(lacks("empty statement", p.span(), "remove this `;`, or write `{ }`"))),
        _ if at_declaration(p) => Err(p.report(
            p.expected("a statement").with_help("a declaration can only stand in `{` and `}`"),
        )),
        _ if p.kind() == TokenKind::Name && !matches!(p.peek_ahead(1), "." | "(") => assignment(p),
        _ if p.kind() == TokenKind::Name || matches!(p.peek(), "this" | "new") => {
            let call = expression(p)?;
            let help = "assign its value to a variable: `int result = …;`";
            Err(p.report(lacks("calls as statements", call.span(), help)))
        }
        _ => Err(unexpected(p, "a statement")),
    })
}

fn condition(p: &mut Parser<'_>) -> Parsed {
    p.parenthesised(expression)
}

/// `println = "System" "." "out" "." "println" "(" expression ")" ";"`
fn println(p: &mut Parser<'_>) -> Parsed {
    let start = p.span();
    for word in ["System", ".", "out", ".", "println"] {
        if !p.eat(word) {
            let what =
                format!("`{}`", p.text_of(start.to(p.span())).lines().next().unwrap_or_default());
            return Err(p.report(lacks(
                &what,
                start.to(p.span()),
                "the only output is `System.out.println(…);`",
            )));
        }
    }
    let (keyword, value) = (start.to(p.previous()), p.parenthesised(expression)?);
    semicolon(p)?;
    Ok(p.node(Kind::Print, keyword, [value]))
}

/// `assignment = NAME [ "[" expression "]" ] "=" expression ";"`
fn assignment(p: &mut Parser<'_>) -> Parsed {
    let mut target = p.name_as(Kind::Id)?;
    if p.at("[") {
        target = index(p, target)?;
    }
    if !p.at("=") && unsupported::is_next(p) {
        return Err(unexpected(p, "`=`"));
    }
    let (equals, value) = (p.expect("=")?, expression(p)?);
    semicolon(p)?;
    Ok(p.node(Kind::Assign, equals, [target, value]))
}

/// If the `;` is only forgotten at the end of a line, the parser goes on as if it were there.
pub(super) fn semicolon(p: &mut Parser<'_>) -> Parsed<()> {
    match p.peek() {
        ";" => _ = p.advance(),
        "," => {
            return Err(p.report(lacks(
                "lists of declarations",
                p.span(),
                "declare each variable by itself",
            )));
        }
        "[" if p.peek_ahead(1) == "]" => {
            return Err(p.report(lacks(
                "`[]` after a name",
                p.span(),
                "write it after the type: `int[] items;`",
            )));
        }
        "=" => {
            return Err(p.report(lacks(
                "assignment inside an expression",
                p.span(),
                "write two statements",
            )));
        }
        _ if p.starts_line() || p.at("}") => _ = p.report(p.missing(";")),
        _ => return Err(p.report(p.missing(";"))),
    }
    Ok(())
}

/// Skips to where the next statement may start. Brackets on the way are skipped whole.
pub(super) fn skip_statement(p: &mut Parser<'_>) {
    let (mut parentheses, mut braces) = (0, 0);
    while !p.at_end() && !matches!(p.peek(), "public" | "class") {
        let word = p.peek();
        if braces == 0
            && (word == "}" || (matches!(word, "return" | "if" | "while") && p.starts_line()))
        {
            return;
        }
        parentheses += i32::from(word == "(") - i32::from(word == ")");
        braces += i32::from(word == "{") - i32::from(word == "}");
        p.advance();
        let may_end = braces == 0 && ((word == ";" && parentheses <= 0) || word == "}");
        let goes_on = matches!(p.peek(), "else" | "catch" | "finally" | ";")
            || (word == "}" && p.at("while") && !p.starts_line());
        if may_end && !goes_on {
            return;
        }
    }
}

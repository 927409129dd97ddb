//! The mistakes that newcomers to SIMPLE make: what to say about each, and where to go on from.

use super::parser::{OPERATORS, block, declaration, statement};
use crate::ast::Kind;
use crate::diagnostic::wording::{brief, nearest};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{Parsed, Parser, Reported, TokenKind};

const STATEMENT_KEYWORDS: [&str; 5] = ["skip", "read", "write", "if", "while"];

// Slips that the lexer finds.

pub(super) fn number_too_large(span: Span) -> Diagnostic {
    Diagnostic::error(Code::BAD_LITERAL, "this number is too large for an int")
        .at(span, format!("the largest int is {}", i32::MAX))
}

pub(super) fn foreign(text: &str, span: Span) -> Diagnostic {
    let (what, help) = match text {
        "&&" | "&" => (format!("`{text}`"), "write `and`"),
        "||" | "|" => (format!("`{text}`"), "write `or`"),
        "!" => ("`!`".into(), "for the opposite of `b`, write `b == false`"),
        "%" => ("`%`".into(), "for the remainder of `a / b`, write `a - a / b * b`"),
        "," => ("`,`".into(), "each variable takes a statement of its own, as in `int a; int b;`"),
        ":=" => ("`:=`".into(), "to assign, write `=`"),
        _ if text.starts_with('#') => ("`#`".into(), "a comment starts with `//`"),
        _ if text.starts_with('"') => ("strings".into(), "its only values are ints and booleans"),
        _ => ("fractions".into(), "its only numbers are ints"),
    };
    Diagnostic::error(Code::UNEXPECTED_CHARACTER, format!("SIMPLE has no {what}"))
        .at(span, "not part of the language")
        .with_help(help)
}

// Slips in declarations and statements.

/// A declaration starts here, or something that was meant as one, such as `bool b;`.
pub(super) fn at_declaration(p: &Parser<'_>) -> bool {
    let two_names = p.kind() == TokenKind::Name && p.kind_ahead(1) == TokenKind::Name;
    p.at("int") || p.at("boolean") || (two_names && meant_keyword(p.peek()).is_none())
}

pub(super) fn not_a_type(p: &mut Parser<'_>) -> Reported {
    let meant = match p.peek().to_lowercase().as_str() {
        "bool" => Some("boolean"),
        "integer" => Some("int"),
        _ => nearest(p.peek(), ["int", "boolean"]),
    };
    let help = match meant {
        Some(meant) => format!("write `{meant}`"),
        None => "SIMPLE's only types are `int` and `boolean`".to_owned(),
    };
    let reported = p.report(p.expected("a type").with_help(help));
    p.advance();
    reported
}

pub(super) fn not_a_statement(p: &mut Parser<'_>) -> Parsed {
    if at_declaration(p) {
        let start = p.span();
        let late = declaration(p)?;
        // It is reported whatever comes next, so it goes straight to the list.
        p.record(
            Diagnostic::error(Code::LATE_DECLARATION, "a declaration cannot follow a statement")
                .at(start.to(late.span()), "expected a statement, found this declaration")
                .with_help("move it to the top of the program, with the other declarations"),
        );
        return Ok(late);
    }
    let help = match (p.kind(), p.peek(), p.peek_ahead(1)) {
        (TokenKind::Name, word, next) => match meant_keyword(word) {
            Some(keyword) if !is_operator(next) => format!("did you mean `{keyword}`?"),
            _ => return Err(not_an_assignment(p)),
        },
        (_, "else", _) => "`else` goes straight after the `}` of an `if`".to_owned(),
        (_, "}", _) => "this `}` closes nothing; remove it".to_owned(),
        (_, ";", _) => "remove this `;`".to_owned(),
        (_, "{", _) => "only `if`, `else` and `while` have blocks".to_owned(),
        _ => "a statement starts with a name, `read`, `write`, `if`, `while` or `skip`".to_owned(),
    };
    let reported = p.report(p.expected("a statement").with_help(help));
    if !p.at("{") && !p.at(";") {
        let closer = p.at("}");
        p.advance();
        if closer {
            return Ok(p.node(Kind::Skip, p.previous(), []));
        }
    }
    Err(reported)
}

fn not_an_assignment(p: &mut Parser<'_>) -> Reported {
    let name = brief(p.peek());
    p.advance();
    let longhand = match (p.peek(), p.peek_ahead(1)) {
        (sign @ ("+" | "-"), again) if again == sign => Some(format!("{name} {sign} 1")),
        (sign @ ("+" | "-" | "*" | "/"), "=") => Some(format!("{name} {sign} …")),
        _ => None,
    };
    let help = longhand.map(|value| format!("write it in full: `{name} = {value};`"));
    p.report(p.missing("=").with_any_help(help))
}

/// The keyword that a name at the start of a statement was probably meant to be.
fn meant_keyword(name: &str) -> Option<&'static str> {
    match name {
        "print" | "println" | "output" => Some("write"),
        "input" => Some("read"),
        "for" => Some("while"),
        _ => nearest(name, STATEMENT_KEYWORDS.into_iter().chain(["else"])),
    }
}

/// `read` and `write` take a name, and nothing more.
pub(super) fn only_a_name(p: &mut Parser<'_>, keyword: Span) -> Parsed<()> {
    let starts_a_value =
        p.kind() == TokenKind::Number || matches!(p.peek(), "(" | "true" | "false");
    let goes_on = p.kind() == TokenKind::Name && is_operator(p.peek_ahead(1));
    if !starts_a_value && !goes_on {
        return Ok(());
    }
    let (keyword, start) = (p.text_of(keyword), p.span());
    p.advance();
    p.skip_until(|p| p.at(";") || p.at("}") || p.starts_line());
    let found = start.to(p.previous());
    let help = match p.text_of(found).strip_prefix('(').and_then(|it| it.strip_suffix(')')) {
        Some(name)
            if name.chars().all(|it| it.is_alphanumeric() || it == '_')
                && !name.starts_with(char::is_numeric) =>
        {
            format!("leave out the parentheses: `{keyword} {};`", brief(name))
        }
        _ if keyword == "read" => "name the variable to fill, as in `read n;`".to_owned(),
        _ => format!("put it in a variable first: `t = {}; write t;`", brief(p.text_of(found))),
    };
    let message = format!("`{keyword}` takes the name of a variable, not an expression");
    Err(p.report(
        Diagnostic::error(Code::UNEXPECTED_TOKEN, message)
            .at(found, "expected a name")
            .with_help(help),
    ))
}

/// Takes the `;` that ends what began at `start`. If it is missing but the next statement plainly
/// begins, the parse goes on as if it were there.
pub(super) fn semicolon(p: &mut Parser<'_>, start: Span) -> Parsed<()> {
    if p.eat(";") {
        return Ok(());
    }
    let forgotten = at_statement(p) || p.at("}") || p.at_end();
    let help = match (p.text_of(start), p.peek()) {
        ("int" | "boolean", "=") => {
            Some("a declaration gives no value; assign one after the declarations")
        }
        ("=", "=") => Some("`=` assigns; to compare, write `==`"),
        ("=", ")") => Some("this `)` closes nothing"),
        _ => forgotten
            .then_some("every declaration and every statement without a block ends with `;`"),
    };
    let reported = p.report(p.missing(";").with_any_help(help));
    if forgotten { Ok(()) } else { Err(reported) }
}

pub(super) fn not_an_operand(p: &mut Parser<'_>) -> Reported {
    let help = match (p.text_of(p.previous()), p.peek()) {
        (_, "-") => {
            let operand = if is_operator(p.peek_ahead(1)) { "1" } else { p.peek_ahead(1) };
            let operand = if operand == "(" { "(…)".into() } else { brief(operand) };
            Some(format!("SIMPLE has no unary minus; subtract from zero: `(0 - {operand})`"))
        }
        ("=", "<" | ">") => Some(format!("for a comparison, write `{}=`", p.peek())),
        ("<", ">") => Some("for `not equal`, write `!=`".to_owned()),
        ("==", "=") => Some("to compare, write `==`".to_owned()),
        _ => None,
    };
    p.report(p.expected("an expression").with_any_help(help))
}

// Slips in blocks.

/// A block ends at its `}`, or at an `else` when the file is a `}` short.
pub(super) fn at_block_end(p: &Parser<'_>) -> bool {
    p.at("}") || (p.at("else") && p.spare_braces() < 0)
}

pub(super) fn closing_brace(p: &mut Parser<'_>, opening: Span, empty: bool) {
    match p.close("}", opening) {
        Ok(closing) if empty => p.record(
            Diagnostic::error(Code::EMPTY_BLOCK, "a block cannot be empty")
                .at(opening.to(closing), "expected at least one statement")
                .with_help("to do nothing, write `{ skip; }`"),
        ),
        Ok(_) => {}
        Err(_) => p.account_for_braces(1),
    }
}

pub(super) fn no_opening_brace(p: &mut Parser<'_>) -> Parsed {
    let (after, place) = (p.text_of(p.previous()), p.span());
    let error = match (after, p.peek()) {
        ("else", "if") => Diagnostic::error(Code::UNEXPECTED_TOKEN, "SIMPLE has no `else if`")
            .at(place, "expected `{`, found `if`")
            .with_help("put the second `if` in a block: `else { if (…) { … } }`"),
        (_, ";") => p.expected("`{`").with_help("remove this `;`"),
        _ => p
            .missing("{")
            .with_help("a body stands between `{` and `}`, even if it is one statement"),
    };
    let reported = p.report(error);
    if p.at(";") && p.peek_ahead(1) == "{" {
        p.advance();
        return block(p);
    }
    if !at_statement(p) {
        return Err(reported);
    }
    if p.spare_braces() <= 0 || (after, p.peek()) == ("else", "if") {
        return p.nested(statement);
    }
    // The file has a `}` too many, so only the `{` was forgotten.
    p.account_for_braces(-1);
    let statements = p.repeat(at_block_end, statement, resume);
    p.eat("}");
    Ok(p.node(Kind::Block, place, statements))
}

/// Skips the rest of a broken statement. Its blocks are parsed, for the sake of their own errors.
pub(super) fn resume(p: &mut Parser<'_>) {
    p.skip_until(|p| {
        matches!(p.peek(), ";" | "{" | "}") || at_keyword(p) || (p.starts_line() && at_statement(p))
    });
    if p.at("{") {
        let _ = block(p);
    } else {
        p.eat(";");
    }
    if p.at("else") && p.spare_braces() >= 0 {
        p.advance();
        let _ = block(p);
    }
}

/// A keyword that starts a statement or a declaration, and is not just misused as a name.
fn at_keyword(p: &Parser<'_>) -> bool {
    match p.peek() {
        "if" | "while" => p.peek_ahead(1) == "(" || p.starts_line(),
        "int" | "boolean" | "read" | "write" => {
            p.kind_ahead(1) == TokenKind::Name || p.starts_line()
        }
        "skip" => p.starts_line() || p.text_of(p.previous()) == ")",
        _ => false,
    }
}

fn at_statement(p: &Parser<'_>) -> bool {
    let assignment = p.kind() == TokenKind::Name && p.peek_ahead(1) == "=";
    assignment || at_keyword(p) || p.at("skip") || (p.starts_line() && at_declaration(p))
}

fn is_operator(text: &str) -> bool {
    OPERATORS.iter().any(|infix| infix.symbol() == text)
}

//! The mistakes that newcomers to SIMPLE make: what to say about each, and where to go on from.

use super::grammar::{OPERATORS, statements, type_named, types};
use super::{Simple, SimpleGrammar};
use crate::ast::Kind;
use crate::diagnostic::wording::{brief, nearest};
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::Language;
use crate::source::{Source, Span};
use crate::syntax::{Parsed, Parser, Reported, TokenKind};

const STATEMENT_KEYWORDS: [&str; 5] = ["skip", "read", "write", "if", "while"];

// Mistakes that the lexer finds.

pub(super) fn number_too_large(span: Span) -> Diagnostic {
    Diagnostic::error(Code::BAD_LITERAL, "this number is too large for an int")
        .at(span, format!("the largest int is {}", i32::MAX))
}

pub(super) fn unsupported(language: &str, text: &str, span: Span) -> Diagnostic {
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
    Diagnostic::error(Code::UNEXPECTED_CHARACTER, format!("{language} has no {what}"))
        .at(span, "not part of the language")
        .with_help(help)
}

// Mistakes in declarations and statements.

/// A declaration starts here, or something that was meant as one, such as `bool b;`.
pub fn at_declaration(g: &impl SimpleGrammar, p: &Parser<'_>) -> bool {
    let two_names = p.kind() == TokenKind::Name && p.kind_ahead(1) == TokenKind::Name;
    type_named(g, p.peek()).is_some() || (two_names && meant_keyword(g, p.peek()).is_none())
}

pub(super) fn not_a_type(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Reported {
    let meant = match p.peek().to_lowercase().as_str() {
        "bool" => Some("boolean"),
        "integer" => Some("int"),
        _ => nearest(p.peek(), types(g).map(|(keyword, _)| keyword)),
    };
    let help = match meant {
        Some(meant) => format!("write `{meant}`"),
        None => format!("{}'s only types are {}", g.name(), listed(types(g).map(|it| it.0), "and")),
    };
    let reported = p.report(p.expected("a type").with_help(help));
    p.advance();
    reported
}

pub(super) fn not_a_statement(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Parsed {
    if g.at_declaration(p) {
        let start = p.span();
        let late = g.declaration(p)?;
        // It is reported whatever comes next, so it goes straight to the list.
        p.record(
            Diagnostic::error(Code::LATE_DECLARATION, "a declaration cannot follow a statement")
                .at(start.to(late.span()), "expected a statement, found this declaration")
                .with_help("move it to the top of the program, with the other declarations"),
        );
        return Ok(late);
    }
    let help = match (p.kind(), p.peek(), p.peek_ahead(1)) {
        (TokenKind::Name, word, next) => match meant_keyword(g, word) {
            Some(keyword) if !is_operator(g, next) => format!("did you mean `{keyword}`?"),
            _ => return Err(not_an_assignment(p)),
        },
        (_, "else", _) => "`else` goes straight after the `}` of an `if`".to_owned(),
        (_, "}", _) => "this `}` closes nothing; remove it".to_owned(),
        (_, ";", _) => "remove this `;`".to_owned(),
        (_, "{", _) => match g.statement_keywords() {
            [] => "only `if`, `else` and `while` have blocks".to_owned(),
            _ => "a block cannot stand alone".to_owned(),
        },
        _ => {
            let keywords =
                ["read", "write", "if", "while", "skip"].iter().chain(g.statement_keywords());
            format!("a statement starts with a name, {}", listed(keywords.copied(), "or"))
        }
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
        (sign @ ("+" | "-" | "*" | "/"), "=") => {
            Some(format!("{name} {sign} {}", simple_operand(p, 2)))
        }
        _ => None,
    };
    let help = longhand.map(|value| format!("write it in full: `{name} = {value};`"));
    p.report(p.missing("=").with_any_help(help))
}

/// The keyword that a name at the start of a statement was probably meant to be.
fn meant_keyword(g: &impl SimpleGrammar, name: &str) -> Option<&'static str> {
    match name {
        "print" | "println" | "output" => Some("write"),
        "input" => Some("read"),
        _ => {
            let own = g.statement_keywords().iter().chain(g.keywords()).copied();
            nearest(name, STATEMENT_KEYWORDS.into_iter().chain(["else"]).chain(own))
        }
    }
}

/// `read` and `write` take a name, and nothing more.
pub(super) fn only_a_name(g: &impl SimpleGrammar, p: &mut Parser<'_>, keyword: Span) -> Parsed<()> {
    let starts_a_value =
        p.kind() == TokenKind::Number || matches!(p.peek(), "(" | "true" | "false");
    let goes_on = p.kind() == TokenKind::Name && is_operator(g, p.peek_ahead(1));
    if !starts_a_value && !goes_on {
        return Ok(());
    }
    let (keyword, start) = (p.text_of(keyword), p.span());
    p.advance();
    p.skip_until(|p| p.at(";") || p.at("}") || p.starts_line());
    let found = start.to(p.previous());
    let help = match p.text_of(found).strip_prefix('(').and_then(|it| it.strip_suffix(')')) {
        Some(name) if parses(&format!("{keyword} {name};")) => {
            format!("leave out the parentheses: `{keyword} {};`", brief(name))
        }
        _ if keyword == "read" => "name the variable to fill, as in `read n;`".to_owned(),
        _ => {
            let value = Some(p.text_of(found)).filter(|it| parses(&format!("t = {it};")));
            format!("put it in a variable first: `t = {}; write t;`", value.unwrap_or("n + 1"))
        }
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
pub fn semicolon(g: &impl SimpleGrammar, p: &mut Parser<'_>, start: Span) -> Parsed<()> {
    if p.eat(";") {
        return Ok(());
    }
    let forgotten = at_statement(g, p) || p.at("}") || p.at_end();
    let help = match (p.text_of(start), p.peek()) {
        (keyword, "=") if type_named(g, keyword).is_some() => {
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

pub(super) fn not_an_operand(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Reported {
    let help = match (p.text_of(p.previous()), p.peek()) {
        (_, "-") => {
            let operand = simple_operand(p, 1);
            Some(format!("{} has no unary minus; subtract from zero: `(0 - {operand})`", g.name()))
        }
        ("=", "<" | ">") => Some(format!("for a comparison, write `{}=`", p.peek())),
        ("<", ">") => Some("for `not equal`, write `!=`".to_owned()),
        ("==", "=") => Some("to compare, write `==`".to_owned()),
        _ => None,
    };
    p.report(p.expected("an expression").with_any_help(help))
}

/// A later token, if it is a whole operand. Otherwise a suggestion makes do with `1`.
fn simple_operand<'s>(p: &Parser<'s>, distance: usize) -> &'s str {
    let is_operand = matches!(p.kind_ahead(distance), TokenKind::Name | TokenKind::Number);
    Some(p.peek_ahead(distance)).filter(|&it| is_operand && brief(it) == it).unwrap_or("1")
}

/// Whether a suggestion is short, is one line, and is right.
fn parses(text: &str) -> bool {
    brief(text) == text && !text.contains('\n') && Simple.parse(&Source::new("", text)).is_ok()
}

// Mistakes in blocks.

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

pub(super) fn no_opening_brace(g: &impl SimpleGrammar, p: &mut Parser<'_>) -> Parsed {
    let (after, place) = (p.text_of(p.previous()), p.span());
    let error = match (after, p.peek()) {
        ("else", "if") => {
            Diagnostic::error(Code::UNEXPECTED_TOKEN, format!("{} has no `else if`", g.name()))
                .at(place, "expected `{`, found `if`")
                .with_help("put the second `if` in a block: `else { if (…) { … } }`")
        }
        (_, ";") => p.expected("`{`").with_help("remove this `;`"),
        _ => p
            .missing("{")
            .with_help("a body stands between `{` and `}`, even if it is one statement"),
    };
    let reported = p.report(error);
    if p.at(";") && p.peek_ahead(1) == "{" {
        p.advance();
        return g.block(p);
    }
    if !at_statement(g, p) {
        return Err(reported);
    }
    if p.spare_braces() <= 0 || (after, p.peek()) == ("else", "if") {
        return p.nested(|p| g.statement(p));
    }
    // The file has a `}` too many, so only the `{` was forgotten.
    p.account_for_braces(-1);
    let statements = statements(g, p);
    p.eat("}");
    Ok(p.node(Kind::Block, place, statements))
}

/// Skips the rest of a broken statement. Its blocks are parsed, for the sake of their own errors.
pub(super) fn resume(g: &impl SimpleGrammar, p: &mut Parser<'_>) {
    p.skip_until(|p| {
        matches!(p.peek(), ";" | "{" | "}")
            || at_keyword(g, p)
            || (p.starts_line() && at_statement(g, p))
    });
    if p.at("{") {
        let _ = g.block(p);
        if g.keywords().contains(&p.peek()) {
            // The statement goes on after its block, as with `until`.
            let _ = p.nested(|p| {
                resume(g, p);
                Ok(())
            });
        }
    } else {
        p.eat(";");
    }
    if p.at("else") && p.spare_braces() >= 0 {
        p.advance();
        let _ = g.block(p);
    }
}

/// A keyword that starts a statement or a declaration, and is not just misused as a name.
fn at_keyword(g: &impl SimpleGrammar, p: &Parser<'_>) -> bool {
    match p.peek() {
        "if" | "while" => p.peek_ahead(1) == "(" || p.starts_line(),
        "read" | "write" => p.kind_ahead(1) == TokenKind::Name || p.starts_line(),
        "skip" => p.starts_line() || p.text_of(p.previous()) == ")",
        word if type_named(g, word).is_some() => {
            p.kind_ahead(1) == TokenKind::Name || p.starts_line()
        }
        word => g.statement_keywords().contains(&word),
    }
}

pub(super) fn at_statement(g: &impl SimpleGrammar, p: &Parser<'_>) -> bool {
    let assignment = p.kind() == TokenKind::Name && p.peek_ahead(1) == "=";
    assignment || at_keyword(g, p) || p.at("skip") || (p.starts_line() && g.at_declaration(p))
}

fn is_operator(g: &impl SimpleGrammar, text: &str) -> bool {
    OPERATORS.iter().chain(g.infixes()).any(|infix| infix.symbol() == text)
}

/// Some words as `a`, `b` and `c`.
fn listed<'w>(words: impl Iterator<Item = &'w str>, conjunction: &str) -> String {
    let mut words = Vec::from_iter(words.map(|word| format!("`{word}`")));
    let last = words.pop().unwrap_or_default();
    format!("{} {conjunction} {last}", words.join(", "))
}

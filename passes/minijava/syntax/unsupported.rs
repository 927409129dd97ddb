//! Errors for the parts of Java that MiniJava does not have. Each error names the construct, and
//! says what to write instead.

use passlab::diagnostic::wording::brief;
use passlab::prelude::*;
use passlab::syntax::{Parsed, Parser, Reported, TokenKind};

/// The keywords and symbols that MiniJava lacks, each with what it is and what to write instead.
const WORDS: &[(&str, &str, &str)] = &[
    ("for", "`for` loops", "write `i = 0; while (i < n) { … i = i + 1; }`"),
    ("do", "`do` loops", "write a `while` loop"),
    ("switch case default", "`switch`", "write `if` and `else`"),
    ("break continue", "", "keep a boolean variable, and test it in the loop's condition"),
    ("null", "", "keep a boolean field that says whether there is an object"),
    (
        "void",
        "`void` methods",
        "give the method a result, such as `int`, and end it with `return 0;`",
    ),
    ("super", "", "give the inherited method another name, and call that"),
    ("instanceof", "", "write a method that each subclass overrides"),
    ("import package", "", "remove it: a program is one file, and uses no library"),
    ("interface implements", "interfaces", "write a class, and extend it"),
    ("enum", "", "use ints"),
    ("try catch finally throw throws", "exceptions", "return a value that stands for the failure"),
    ("byte short long char float double", "", "the only numbers are ints"),
    ("private protected", "", "write `public` before a method, and nothing before a field"),
    ("static", "static members but `main`", "remove `static`, and make an object with `new`"),
    ("final abstract native strictfp synchronized transient volatile assert", "", "remove it"),
    ("@", "annotations", "remove it"),
    ("++", "", "write `i = i + 1;`"),
    ("--", "", "write `i = i - 1;`"),
    ("+= -= *= /= %=", "", "write it in full, such as `x = x + y;`"),
    ("? :", "`? :`", "write `if` and `else`, and assign to a variable in each"),
    ("&", "", "for booleans write `&&`; for bits use `/` and `%`"),
    ("|", "", "for booleans write `||`; for bits use `/` and `%`"),
    ("^ ~ << >> >>> &= |= ^= <<= >>= >>>=", "", "for bits use `*`, `/` and `%`"),
    ("->", "lambdas", "write a class with one method"),
];

/// "MiniJava has no `for` loops"
pub(super) fn lacks(what: &str, place: Span, help: &str) -> Diagnostic {
    Diagnostic::error(Code::NOT_IN_LANGUAGE, format!("MiniJava has no {}", brief(what)))
        .at(place, "this is Java, but not MiniJava")
        .with_help(help)
}

fn next(p: &Parser<'_>) -> Option<Diagnostic> {
    let word = p.peek();
    let &(_, what, help) = WORDS.iter().find(|row| row.0.split(' ').any(|it| it == word))?;
    Some(lacks(
        &if what.is_empty() { format!("`{word}`") } else { what.to_owned() },
        p.span(),
        help,
    ))
}

/// Whether the next token is one that MiniJava lacks.
pub(super) fn is_next(p: &Parser<'_>) -> bool {
    !matches!(p.peek(), ";" | ")" | "]" | ",") && next(p).is_some()
}

/// Reports the next token: as a piece of Java if it is one, and otherwise as not what was `wanted`.
pub(super) fn unexpected(p: &mut Parser<'_>, wanted: &str) -> Reported {
    p.report(next(p).unwrap_or_else(|| p.expected(wanted)))
}

/// Reports and skips words such as `private`, and says whether there were any.
pub(super) fn skip_modifiers(p: &mut Parser<'_>) -> bool {
    let start = p.span();
    while matches!(p.peek(), "private" | "protected" | "static" | "final" | "abstract" | "@") {
        unexpected(p, "a type");
        if p.eat("@") && p.kind() != TokenKind::Name {
            break;
        }
        p.advance();
    }
    p.span() != start
}

pub(super) fn early_return(keyword: Span) -> Diagnostic {
    let help = "keep the result in a variable, and return that at the end of the method";
    lacks("early `return`", keyword, help)
}

pub(super) fn initialiser(place: Span) -> Diagnostic {
    lacks("array initialisers", place, "make the array with `new int[n]`, and assign each item")
}

/// At a `[` after a type: only ints and booleans can be the items of an array.
pub(super) fn check_array_of(p: &mut Parser<'_>, item: Ty) -> Parsed<()> {
    let (what, help) = match item {
        Ty::Array(_) => ("arrays of arrays", "use one array, and the index `row * width + column`"),
        Ty::Named(_) => {
            ("arrays of objects", "link the objects into a list, with a field for the next")
        }
        _ => return Ok(()),
    };
    Err(p.report(lacks(what, p.span(), help)))
}

/// At `(`: whether `(int) x` or `(Dog) x` follows.
pub(super) fn at_cast(p: &Parser<'_>) -> bool {
    let starts_operand =
        p.kind_ahead(3) == TokenKind::Name || matches!(p.peek_ahead(3), "this" | "new" | "(");
    let is_class = p.kind_ahead(1) == TokenKind::Name && p.peek_ahead(2) == ")" && starts_operand;
    // In `println(x) y = 1;` it is more likely that a `;` is missing.
    matches!(p.peek_ahead(1), "int" | "boolean") || (is_class && p.peek_ahead(4) != "=")
}

/// Java keeps these from being the names of types, though not of variables.
pub(super) fn refuse_class_name(p: &mut Parser<'_>, name: &str, place: Span) {
    if matches!(name, "var" | "yield" | "record" | "sealed" | "permits") {
        let error = Diagnostic::error(
            Code::UNEXPECTED_TOKEN,
            format!("`{name}` cannot be the name of a class"),
        );
        p.record(error.at(place, "Java keeps this word for itself"));
    }
}

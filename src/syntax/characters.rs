//! Errors that every lexer has to word.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// The error for a character that starts no token. `headline` gets the character, fit to print.
pub(crate) fn character_error(
    text: &str,
    span: Span,
    headline: impl FnOnce(&str) -> String,
) -> Diagnostic {
    let rest = text.get(span.start()..).unwrap_or_default();
    let character = rest.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER);
    let number = format!("U+{:04X}", u32::from(character));
    let invisible = character.is_control() || character.is_whitespace() || is_zero_width(character);
    let stands_alone = !invisible && !is_accent(character);
    let shown = if stands_alone { character.to_string() } else { number.clone() };
    let (detail, label, help) = match plain_text_of(character) {
        Some((name, meant)) => (
            format!(" ({name}, where `{meant}` was meant)"),
            format!("this is {number}, not `{meant}`"),
            Some(format!("slides and word processors swap these in; type `{meant}` here")),
        ),
        None if invisible => (
            String::new(),
            "there is an invisible character here".to_owned(),
            Some("delete it, or type the line again".to_owned()),
        ),
        None if is_accent(character) => (
            " (an accent that is stored apart from its letter)".to_owned(),
            "the accent is a character of its own".to_owned(),
            Some("text from a PDF or a file name is often so; type the word again".to_owned()),
        ),
        None => (String::new(), "no token starts with this".to_owned(), None),
    };
    Diagnostic::error(Code::UNEXPECTED_CHARACTER, headline(&shown) + &detail)
        .at(Span::new(span.start()..span.start() + character.len_utf8()), label)
        .with_any_help(help)
}

/// The error for a `/*` with no `*/`.
pub(crate) fn unterminated_comment(span: Span) -> Diagnostic {
    Diagnostic::error(Code::UNTERMINATED, "unterminated comment")
        .at(Span::new(span.start()..span.start() + 2), "the comment starts here, and never ends")
        .with_help("end it with `*/`")
}

/// The error for a string with no closing quote.
pub(crate) fn unterminated_string(text: &str, span: Span, headline: &str) -> Diagnostic {
    let quote = Span::new(span.start()..span.start() + 1);
    let error = Diagnostic::error(Code::UNTERMINATED, headline)
        .at(quote, "the string starts here, and never ends")
        .with_help(format!("end it with `{}`", &text[quote.range()]));
    let line = text[span.range()].lines().next().unwrap_or_default();
    match line.char_indices().find(|&(_, it)| is_curly_quote(it)) {
        Some((at, curly)) => {
            let start = span.start() + at;
            error.also_at(
                Span::new(start..start + curly.len_utf8()),
                "a curly quote does not end it",
            )
        }
        None => error,
    }
}

/// What a typographic character is called, and the plain text that it replaced.
fn plain_text_of(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '“' | '”' | '„' | '‟' => ("a curly quote", "\""),
        '‘' | '’' | '‚' | '‛' => ("a curly quote", "'"),
        '–' => ("a long dash, the en dash", "-"),
        '—' | '―' => ("a long dash, the em dash", "-"),
        '−' | '‐' | '‑' | '‒' => ("a typeset dash", "-"),
        '×' | '∗' => ("a multiplication sign", "*"),
        '÷' => ("a division sign", "/"),
        '≤' => ("a less-or-equal sign", "<="),
        '≥' => ("a greater-or-equal sign", ">="),
        '≠' => ("a not-equal sign", "!="),
        '；' | '\u{37E}' => ("a look-alike of the semicolon", ";"),
        _ => return None,
    })
}

pub(super) fn is_curly_quote(character: char) -> bool {
    matches!(plain_text_of(character), Some((_, "\"" | "'")))
}

fn is_zero_width(character: char) -> bool {
    matches!(character, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{FEFF}')
        || matches!(character, '\u{2060}'..='\u{206F}' | '\u{FE00}'..='\u{FE0F}')
}

/// The marks that accented Latin, Greek, Cyrillic and Japanese letters decompose into.
fn is_accent(character: char) -> bool {
    matches!(character, '\u{300}'..='\u{36F}' | '\u{3099}' | '\u{309A}')
}

//! Fills in the templates. Each page stands alone, and its template escapes every value.

use std::path::Path;

use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior, Value, context};
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::overview::Overview;
use super::{Change, Concern, StudentRow};
use crate::diagnostic::wording::printable;
use crate::grading::fingerprint::Fingerprint;
use crate::grading::results::Header;
use crate::grading::{OrCannot, Result};

const TEMPLATES: [(&str, &str); 7] = [
    ("prose.html", include_str!("templates/prose.html")),
    ("style.css", include_str!("templates/style.css")),
    ("page.html", include_str!("templates/page.html")),
    ("class.html", include_str!("templates/class.html")),
    ("feedback.html", include_str!("templates/feedback.html")),
    ("feedback.txt", include_str!("templates/feedback.txt")),
    ("source.html", include_str!("templates/source.html")),
];
/// Sorts and filters the class page's table.
const SCRIPT: &str = include_str!("templates/class.js");

pub(crate) struct Pages {
    templates: Environment<'static>,
}

impl Pages {
    pub(crate) fn new() -> Result<Pages> {
        let mut templates = Environment::new();
        templates.set_undefined_behavior(UndefinedBehavior::SemiStrict);
        templates.add_filter("mark", |mark: Option<f64>| {
            mark.map_or("–".into(), |it| (it + 0.0).to_string())
        });
        templates.add_filter("plain", |text: &str| printable(text));
        templates.add_filter("visible", visible);
        templates.add_filter("pieces", pieces);
        Pages { templates }.with(&TEMPLATES)
    }

    /// Adds templates, which may extend `page.html`.
    pub(crate) fn with(mut self, templates: &[(&'static str, &'static str)]) -> Result<Pages> {
        for (name, text) in templates {
            let added = self.templates.add_template(name, text);
            added.or_cannot("read the template", Path::new(name))?;
        }
        Ok(self)
    }

    pub(crate) fn render(&self, template: &str, values: &impl Serialize) -> Result<String> {
        self.fill(template, Serde(values).into())
    }

    pub(super) fn class(
        &self,
        header: &Header,
        lines: &[StudentRow],
        overview: &Overview,
        concerns: &[Concern],
        changes: &[Change],
    ) -> Result<String> {
        let values = context! {
            title => header.suite.title.as_str(),
            run => Serde(header),
            lines => Serde(lines),
            overview => Serde(overview),
            concerns => Serde(concerns),
            changes => Serde(changes),
            script => Value::from_safe_string(SCRIPT.to_owned()),
            // The page allows this one script, by its hash.
            script_hash => base64(&Sha256::digest(SCRIPT)),
        };
        self.fill("class.html", values)
    }

    fn fill(&self, template: &str, values: Value) -> Result<String> {
        let html = self.templates.get_template(template).and_then(|it| it.render(values));
        // The engine escapes `/` too, which is never needed, and hides paths from a search.
        Ok(html.or_cannot("fill in", Path::new(template))?.replace("&#x2f;", "/"))
    }
}

/// Lines of text in which only tabs and line ends are left as control characters.
pub(crate) fn visible(text: &str) -> String {
    let line = |line: &str| Vec::from_iter(line.split('\t').map(printable)).join("\t");
    Vec::from_iter(text.lines().map(line)).join("\n")
}

/// Splits a message at its backticks, so that every second piece is code. If the quoted code has
/// backticks of its own, the message stays in one piece, so that none of them is lost.
fn pieces(sentence: &str) -> Vec<String> {
    let sentence = printable(sentence);
    let pieces = Vec::from_iter(sentence.split('`').map(str::to_owned));
    let is_code = |pair: &[String]| match pair {
        [before, code] => {
            !code.is_empty() && code.trim() == code && (before.is_empty() || before.ends_with(' '))
        }
        _ => true,
    };
    let is_clear = pieces.len() % 2 == 1 && pieces.chunks(2).all(is_code);
    if is_clear { pieces } else { vec![sentence] }
}

/// The file name for a student's pages. If the id is not a valid file name, it is changed, and a
/// hash keeps it distinct.
pub(super) fn file_name(student: &str) -> String {
    let forbidden = if cfg!(windows) { "/\\<>:\"|?*" } else { "/\\" };
    let mut name = student.replace(|it: char| it.is_control() || forbidden.contains(it), "_");
    while name.len() > 200 {
        name.pop();
    }
    if name != student {
        name += &format!("-{}", &Fingerprint::of([student])[..8]);
    }
    name
}

fn base64(bytes: &[u8]) -> String {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut text = String::new();
    for chunk in bytes.chunks(3) {
        let bits = (0..3).fold(0, |bits, at| bits << 8 | usize::from(*chunk.get(at).unwrap_or(&0)));
        let digit = |at: usize| char::from(DIGITS[bits >> (18 - 6 * at) & 63]);
        text.extend((0..4).map(|at| if at > chunk.len() { '=' } else { digit(at) }));
    }
    text
}

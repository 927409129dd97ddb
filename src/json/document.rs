//! One program, and what is known of it, as one line of JSON.

use std::io::{self, Write};

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::{FORMAT, Place, Streamed, diagnostics, nodes, symbols, write_line};
use crate::analysis::{SymbolTable, TypeTable};
use crate::ast::{Tree, Ty};
use crate::diagnostic::Diagnostic;
use crate::languages::Language;
use crate::runtime::Options;
use crate::source::Source;
use crate::syntax::{TokenKind, Tokens};

/// A part that is `None` is left out.
pub(crate) struct Document<'a> {
    language: &'a dyn Language,
    source: &'a Source,
    /// The outside pass that this is a request to, and what the user has asked of the run.
    pub request: Option<(&'a str, &'a Options)>,
    pub tokens: Option<&'a Tokens>,
    pub tree: Option<&'a Tree>,
    pub symbols: Option<&'a SymbolTable>,
    pub types: Option<&'a TypeTable>,
    pub diagnostics: Option<&'a [Diagnostic]>,
}

#[derive(Serialize)]
struct TokenEntry<'a> {
    kind: &'a str,
    text: &'a str,
    span: Place,
}

#[derive(Serialize)]
struct TypeEntry {
    node: usize,
    #[serde(serialize_with = "super::as_text")]
    r#type: Ty,
}

/// The options that an interpreter has to know of.
#[derive(Serialize)]
struct RunOptions {
    result: bool,
    trace: bool,
    allow_read: bool,
    max_steps: Option<u64>,
    max_depth: usize,
}

impl<'a> Document<'a> {
    pub fn new(language: &'a dyn Language, source: &'a Source) -> Document<'a> {
        Document {
            language,
            source,
            request: None,
            tokens: None,
            tree: None,
            symbols: None,
            types: None,
            diagnostics: None,
        }
    }

    pub fn write(&self, output: impl Write) -> io::Result<()> {
        write_line(self, output)
    }
}

impl Serialize for Document<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (source, mut map) = (self.source, serializer.serialize_map(None)?);
        map.serialize_entry("format", &FORMAT)?;
        map.serialize_entry("language", &self.language.name().to_lowercase())?;
        map.serialize_entry("file", source.name())?;
        if let Some((pass, options)) = self.request {
            let &Options { result, trace, allow_read, max_steps, max_depth, .. } = options;
            let options = RunOptions { result, trace, allow_read, max_steps, max_depth };
            map.serialize_entry("pass", pass)?;
            map.serialize_entry("options", &options)?;
            map.serialize_entry("source", source.text())?;
        }
        if let Some(tokens) = self.tokens {
            map.serialize_entry("tokens", &Streamed::new(token_entries(tokens, source)))?;
        }
        if let Some(tree) = self.tree {
            map.serialize_entry("nodes", &Streamed::new(nodes::entries(tree, source)))?;
        }
        if let (Some(tree), Some(table)) = (self.tree, self.symbols) {
            map.serialize_entry("scopes", &Streamed::new(symbols::scopes(table)))?;
            map.serialize_entry("symbols", &Streamed::new(symbols::entries(table)))?;
            map.serialize_entry("bindings", &Streamed::new(symbols::bindings(table, tree)))?;
        }
        if let (Some(tree), Some(types)) = (self.tree, self.types) {
            map.serialize_entry("types", &Streamed::new(type_entries(types, tree)))?;
        }
        if let Some(all) = self.diagnostics {
            let entries = all.iter().map(|diagnostic| diagnostics::entry(diagnostic, source));
            map.serialize_entry("diagnostics", &Streamed::new(entries))?;
        }
        map.end()
    }
}

fn token_entries<'a>(
    tokens: &'a Tokens,
    source: &'a Source,
) -> impl Iterator<Item = TokenEntry<'a>> {
    let valid = tokens.tokens().iter().filter(|token| token.kind != TokenKind::Invalid);
    valid.map(|token| TokenEntry {
        kind: token.kind.name(),
        text: source.slice(token.span),
        span: Place::of(token.span, source),
    })
}

fn type_entries(types: &TypeTable, tree: &Tree) -> impl Iterator<Item = TypeEntry> {
    tree.nodes().filter_map(|node| {
        Some(TypeEntry { node: node.id().index(), r#type: types.full_type(node)? })
    })
}

//! The parts of the page that do not change: the source, the tree, the symbols and the diagnostics.

use indexmap::IndexSet;
use serde::Serialize;

use super::texts::{Offsets, Texts};
use crate::analysis::{Scope, Symbol, SymbolTable};
use crate::ast::{Arity, Tree};
use crate::diagnostic::wording::brief;
use crate::diagnostic::{Diagnostic, MessageFormat};
use crate::source::Source;
use crate::syntax::{TokenKind, Tokens};

/// The stretches of the source that get a style, as flat lists of starts and ends.
#[derive(Default, Serialize)]
pub(super) struct Styles {
    keyword: Vec<u32>,
    number: Vec<u32>,
    string: Vec<u32>,
    comment: Vec<u32>,
}

impl Styles {
    pub fn new(tokens: &Tokens, offsets: &Offsets) -> Styles {
        let mut styles = Styles::default();
        for token in tokens.tokens() {
            match token.kind {
                TokenKind::Keyword => styles.keyword.extend(offsets.of(token.span)),
                TokenKind::Number => styles.number.extend(offsets.of(token.span)),
                TokenKind::String => styles.string.extend(offsets.of(token.span)),
                _ => {}
            }
        }
        styles.comment = tokens.comments().iter().flat_map(|&span| offsets.of(span)).collect();
        styles
    }
}

/// Each kind's name and its visitor method.
pub(super) type Kinds = IndexSet<[&'static str; 2]>;

/// Eight numbers a node: its kind, attribute, parent and role there, its span and its focus.
pub(super) fn nodes(
    tree: &Tree,
    offsets: &Offsets,
    kinds: &mut Kinds,
    texts: &mut Texts,
) -> Vec<u32> {
    let mut places = vec![(0, 0); tree.node_count()];
    let mut numbers = Vec::with_capacity(8 * tree.node_count());
    for node in tree.nodes() {
        let id = node.id().index();
        for (role, children) in node.roles() {
            // One child of many is nothing special to its parent.
            let name = if role.arity == Arity::Many { "" } else { role.name };
            children.for_each(|child| places[child.id().index()] = (id, texts.add(name)));
        }
        let (kind, _) = kinds.insert_full([node.description().name(), node.description().method()]);
        let (attribute, (parent, role)) = (texts.add(&node.attribute().to_string()), places[id]);
        numbers.extend([kind, attribute, parent, role].map(|it| it as u32));
        numbers.extend(offsets.of(node.span()));
        numbers.extend(offsets.of(node.focus()));
    }
    numbers
}

#[derive(Default, Serialize)]
pub(super) struct SymbolEntry {
    name: String,
    scope: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    arity: Option<usize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    captured: bool,
}

/// Only the finished table knows what is captured, and a pass that fails leaves none.
pub(super) fn symbols(
    observed: &[Option<Symbol>],
    table: Option<&SymbolTable>,
) -> Vec<SymbolEntry> {
    let mut finished = table.into_iter().flat_map(SymbolTable::symbols);
    let entry = |symbol: &Option<Symbol>| {
        let captured = finished.next().is_some_and(|(_, symbol)| symbol.is_captured());
        symbol.as_ref().map_or_else(SymbolEntry::default, |symbol| SymbolEntry {
            name: brief(symbol.name()).into_owned(),
            scope: symbol.scope().index(),
            arity: symbol.arity(),
            captured,
        })
    };
    observed.iter().map(entry).collect()
}

#[derive(Default, Serialize)]
pub(super) struct ScopeEntry {
    node: usize,
    parent: usize,
}

/// The global scope is the first. No event tells of it.
pub(super) fn scopes(observed: &[Option<Scope>]) -> Vec<ScopeEntry> {
    let entry = |scope: &Option<Scope>| {
        scope.as_ref().map_or_else(ScopeEntry::default, |scope| ScopeEntry {
            node: scope.node().index(),
            parent: scope.parent().map_or(0, |parent| parent.index()),
        })
    };
    std::iter::once(ScopeEntry::default()).chain(observed.iter().skip(1).map(entry)).collect()
}

#[derive(Serialize)]
pub(super) struct Problem {
    severity: &'static str,
    code: String,
    message: String,
    span: Option<[u32; 2]>,
    /// What the labels and notes say, a line each.
    details: Vec<String>,
    /// As a terminal shows it.
    rendered: String,
}

impl Problem {
    pub fn new(diagnostic: &Diagnostic, source: &Source, offsets: &Offsets) -> Problem {
        let labels = diagnostic.labels().iter().filter(|label| !label.message.is_empty());
        let labels = labels
            .map(|label| format!("{} {}", source.position(label.span.start()), label.message));
        let help = diagnostic.help().map(|help| format!("help: {help}"));
        Problem {
            severity: diagnostic.severity().name(),
            code: diagnostic.code().to_string(),
            message: diagnostic.message().to_owned(),
            span: diagnostic.span().map(|span| offsets.of(span)),
            details: labels.chain(diagnostic.notes().iter().cloned()).chain(help).collect(),
            rendered: diagnostic.render(source, MessageFormat::Human),
        }
    }
}

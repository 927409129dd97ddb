//! What an outside pass gives back.
//!
//! Nothing in a reply is trusted. Each part is checked against the tree, so that a later pass gets
//! only tables that a pass in Rust could have built. A fault is a diagnostic whose message goes on
//! from "the pass is faulty:".

mod diagnostics;
mod symbols;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::FORMAT;
use super::symbols::Binding;
use crate::analysis::TypeTable;
use crate::ast::{Binary, Kind, Node, Tree, Ty, Type};
use crate::diagnostic::wording::{brief, nearest};
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::{Language, Typing};
use crate::source::encoding;

type Checked<T> = Result<T, Diagnostic>;

/// A key that is not known is an error, since it may be a misspelling of one that matters.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object")]
pub(crate) struct Reply {
    scopes: Vec<symbols::ScopeEntry>,
    symbols: Vec<symbols::SymbolEntry>,
    bindings: Vec<Binding>,
    types: Vec<TypeEntry>,
    diagnostics: Vec<diagnostics::Entry>,
    no_rule: Option<usize>,
    fault: Option<Fault>,
    // A pass may add its results to the request, and send all of it back.
    format: IgnoredAny,
    language: IgnoredAny,
    file: IgnoredAny,
    pass: IgnoredAny,
    options: IgnoredAny,
    source: IgnoredAny,
    tokens: IgnoredAny,
    nodes: IgnoredAny,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a node and its type")]
struct TypeEntry {
    node: usize,
    r#type: Option<String>,
}

/// The pass's own report that it has broken down.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a fault")]
struct Fault {
    message: String,
    node: Option<usize>,
    help: Option<String>,
}

/// The nodes of a tree, by ids that may be wrong.
pub(crate) struct Nodes<'t> {
    all: Vec<Node<'t>>,
    /// Whether the tree has more than SIMPLE's kinds of node, and so may need more than its types.
    is_extended: bool,
}

impl Reply {
    /// It may be in any encoding that a program may, as PowerShell writes UTF-16.
    pub fn parse(bytes: Vec<u8>) -> Checked<Reply> {
        #[derive(Deserialize)]
        struct Header {
            format: Option<serde_json::Value>,
        }
        let text = encoding::decode(bytes)
            .map_err(|why| fault(format!("its reply is not JSON: {why}")))?;
        let text = text.trim_start_matches('\u{feff}');
        match text.trim_start().lines().next().map(brief) {
            None => return Err(fault("it gave no reply")),
            Some(line) if line.starts_with('{') => {}
            Some(line) => {
                return Err(fault(format!("its reply is no JSON object, but starts `{line}`"))
                    .with_help("print anything other than the reply on standard error"));
            }
        }
        // The format is read first, since another one may have other keys.
        let header: Header = serde_json::from_str(text)
            .map_err(|error| fault(format!("its reply is not JSON: {error}")))?;
        if header.format != Some(FORMAT.into()) {
            let found = header.format.map_or("no format".to_owned(), |it| format!("format {it}"));
            return Err(fault(format!("its reply has {}", brief(&found)))
                .with_help(format!("this release reads `\"format\": {FORMAT}`")));
        }
        let mut reader = serde_json::Deserializer::from_str(text);
        serde_path_to_error::deserialize(&mut reader).map_err(|error| {
            let (path, why) = (error.path().to_string(), error.inner().to_string());
            let why = why.replace("usize", "a whole number").replace("a sequence", "a list");
            let why = why.rsplit_once(" at line ").map_or(&*why, |(why, _)| why);
            fault(format!("its reply is wrong at `{}`: {}", brief(&path), brief(why)))
        })
    }

    /// The node that the pass has no rule for, if it stopped at one.
    pub fn no_rule<'t>(&self, nodes: &Nodes<'t>) -> Checked<Option<Node<'t>>> {
        self.no_rule.map(|id| nodes.get(id, "`no_rule`")).transpose()
    }

    /// Fails if the pass says that it has.
    pub fn own_fault(&self, nodes: &Nodes<'_>) -> Checked<()> {
        let Some(Fault { message, node, help }) = &self.fault else { return Ok(()) };
        let fault = match node.map(|id| nodes.get(id, "`fault`")).transpose()? {
            Some(node) => fault_at(node, format!("made it fail: {}", brief(message))),
            None => fault(brief(message)),
        };
        Err(fault.with_any_help(help.clone()))
    }

    /// The type table. [`Context::give`](crate::pipeline::Context::give) finds any gap in it.
    pub fn types(&self, tree: &Tree, nodes: &Nodes, language: &dyn Language) -> Checked<TypeTable> {
        let mut table = TypeTable::new(tree);
        for TypeEntry { node, r#type } in &self.types {
            let node = nodes.get(*node, "`types`")?;
            let Some(name) = r#type else { return Err(fault_at(node, "has the type null")) };
            let ty = nodes.type_named(name, node, language)?;
            match table.full_type(node) {
                Some(other) if other != ty => {
                    return Err(fault_at(node, format!("has two types, {other} and {ty}")));
                }
                _ => table.set_full_type(node, ty),
            }
        }
        Ok(table)
    }
}

impl<'t> Nodes<'t> {
    pub fn of(tree: &'t Tree) -> Nodes<'t> {
        let is_new = |node: Node<'_>| node.kind() > Kind::False && Binary::of(node).is_none();
        let is_extended = tree.has_custom_parts() || tree.nodes().any(is_new);
        Nodes { all: tree.nodes().collect(), is_extended }
    }

    /// `whose` is the part of the reply that has the id.
    fn get(&self, id: usize, whose: &str) -> Checked<Node<'t>> {
        self.all.get(id).copied().ok_or_else(|| {
            fault(format!("{whose} names node {id}, but the last node is {}", self.all.len() - 1))
        })
    }

    fn type_named(&self, name: &str, node: Node<'_>, language: &dyn Language) -> Checked<Ty> {
        let types = match (language.typing(), Ty::parse(name)) {
            (Typing::Static(_), Some(ty)) if self.is_extended => return Ok(ty),
            (Typing::Static(_), _) => &[Type::Int, Type::Bool, Type::Declaration, Type::Statement],
            (Typing::Dynamic(_), _) => Type::ALL,
        };
        one_of(types, Type::name, name, node, "type").map(Ty::from)
    }
}

/// The choice that a word names. `what` is the thing that the word gives `node`.
fn one_of<T: Copy>(
    choices: &[T],
    name_of: fn(T) -> &'static str,
    word: &str,
    node: Node<'_>,
    what: &str,
) -> Checked<T> {
    choices.iter().copied().find(|&choice| name_of(choice) == word).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().copied().map(name_of));
        let help = match nearest(word, names.iter().copied()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("it must be one of {}", names.join(", ")),
        };
        fault_at(node, format!("cannot have the {what} `{}`", brief(word))).with_help(help)
    })
}

pub(crate) fn fault(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::BAD_PASS, message)
}

fn fault_at(node: Node<'_>, predicate: impl AsRef<str>) -> Diagnostic {
    fault(format!("the node `{}` {}", brief(&node.to_string()), predicate.as_ref()))
        .at(node, format!("node {}", node.id().index()))
}

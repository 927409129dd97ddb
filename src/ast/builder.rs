//! Builds a tree from the leaves up.

use super::attribute::Holds;
use super::tree::{Detail, Entry};
use super::{Attribute, Kind, Node, NodeId, NodeKind, Tree, Ty};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// Makes a [`Tree`]. Parsers use it, and so does a pass that transforms.
///
/// ```
/// use passlab::ast::{Attribute, Kind, TreeBuilder};
/// use passlab::source::Span;
///
/// let mut builder = TreeBuilder::new();
/// let one = builder.node(Kind::IntConst, Span::new(1..2), Attribute::Int(1), []);
/// let negated = builder.node(Kind::Negate, Span::new(0..1), Attribute::None, [one]);
/// let tree = builder.finish(negated).unwrap();
/// assert_eq!(tree.root().span(), Span::new(0..2));
/// ```
#[derive(Debug, Default)]
pub struct TreeBuilder {
    arena: Vec<Entry>,
    texts: String,
    details: Vec<Detail>,
    fault: Option<Diagnostic>,
}

/// A finished node that is waiting for its parent. It cannot be copied, so no node gets two.
#[derive(Debug)]
#[must_use]
pub struct Subtree {
    entry: Entry,
    /// Its span with any parentheses around it, which its parent's span has to cover.
    outer: Span,
}

impl Subtree {
    /// What sort of node it is.
    pub fn kind(&self) -> Kind {
        self.entry.kind
    }

    /// Its source text so far.
    pub fn span(&self) -> Span {
        self.entry.span
    }

    pub(crate) fn has_children(&self) -> bool {
        self.entry.child_count > 0
    }

    /// Widens its span to take in more text, such as a keyword or a closing bracket.
    pub fn covering(mut self, more: Span) -> Subtree {
        self.entry.span = self.entry.span.to(more);
        self.within(more)
    }

    /// Notes that parentheses stand around it. They leave no node, but its parent covers them.
    pub fn within(mut self, parentheses: Span) -> Subtree {
        self.outer = self.outer.to(parentheses);
        self
    }
}

impl TreeBuilder {
    /// A builder with no nodes.
    pub fn new() -> TreeBuilder {
        TreeBuilder::default()
    }

    /// Makes a node. Its span covers `focus`, which is its name, operator or keyword, and its
    /// children. If it is too deep, or wrong for its kind, [`finish`](Self::finish) says so.
    #[inline]
    pub fn node(
        &mut self,
        kind: Kind,
        focus: Span,
        attribute: Attribute<'_>,
        children: impl IntoIterator<Item = Subtree>,
    ) -> Subtree {
        self.custom(kind.description(), focus, attribute, children)
    }

    /// A copy of a node from another tree, with new children. The node may be of any kind.
    pub fn copy<'t>(
        &mut self,
        node: impl Into<Node<'t>>,
        children: impl IntoIterator<Item = Subtree>,
    ) -> Subtree {
        let node = node.into();
        self.custom(node.description(), node.focus(), node.attribute(), children)
            .covering(node.span())
    }

    /// As [`node`](Self::node), for a kind that [`nodes!`](crate::nodes) has declared.
    #[inline]
    pub fn custom(
        &mut self,
        kind: &'static NodeKind,
        focus: Span,
        attribute: Attribute<'_>,
        children: impl IntoIterator<Item = Subtree>,
    ) -> Subtree {
        let first_child = self.arena.len();
        let (mut span, mut tallest) = (focus, 0);
        for child in children {
            span = span.to(child.outer);
            tallest = tallest.max(child.entry.height);
            self.arena.push(child.entry);
        }
        let declared = match attribute {
            Attribute::Declaration(_, declared) => declared.into(),
            Attribute::CustomDeclaration(_, declared) => declared,
            _ => Ty::ANY,
        };
        let mut entry = Entry {
            kind: kind.kind,
            declared: declared.basic(),
            height: tallest.saturating_add(1),
            id: NodeId(0),
            first_child: first_child as u32,
            child_count: (self.arena.len() - first_child) as u32,
            payload: self.store(attribute),
            span,
            focus,
        };
        if entry.has_detail() {
            let payload = std::mem::replace(&mut entry.payload, self.details.len() as u64);
            self.details.push(Detail { kind, declared, payload });
        }
        self.check(kind, &entry, attribute);
        Subtree { entry, outer: span }
    }

    /// Ends the tree, and numbers its nodes.
    pub fn finish(mut self, root: Subtree) -> Result<Tree, Diagnostic> {
        if let Some(fault) = self.fault {
            return Err(fault);
        }
        let mut places = Vec::with_capacity(self.arena.len() + 1);
        let mut waiting = vec![self.arena.len()];
        self.arena.push(root.entry);
        while let Some(place) = waiting.pop() {
            let entry = &mut self.arena[place];
            entry.id = NodeId(places.len() as u32);
            places.push(place as u32);
            waiting.extend(entry.children().rev());
        }
        Ok(Tree { arena: self.arena, places, texts: self.texts, details: self.details })
    }

    /// What is wrong with the nodes so far, if anything.
    pub(crate) fn fault(&self) -> Option<&Diagnostic> {
        self.fault.as_ref()
    }

    /// The name in a node that has no parent yet.
    pub(crate) fn name(&self, node: &Subtree) -> Option<&str> {
        let has_name = node.kind().description().holds == Holds::Name;
        has_name.then(|| node.entry.text(&self.details, &self.texts))
    }

    pub(crate) fn is_too_deep(&self) -> bool {
        self.fault.as_ref().is_some_and(|fault| *fault.code() == Code::SOURCE_LIMIT)
    }

    pub(crate) fn last_child(&self, node: &Subtree) -> Option<Kind> {
        self.arena[node.entry.children()].last().map(|entry| entry.kind)
    }

    /// Gives up a node and takes back its children, for a parser that has changed its mind.
    pub(crate) fn take_children(&mut self, node: Subtree) -> Vec<Subtree> {
        let entries = &self.arena[node.entry.children()];
        entries.iter().map(|&entry| Subtree { entry, outer: entry.span }).collect()
    }

    #[inline]
    fn store(&mut self, attribute: Attribute<'_>) -> u64 {
        match attribute {
            Attribute::None => 0,
            Attribute::Int(value) => value as u64,
            Attribute::Number(value) => value.to_bits(),
            Attribute::Name(text)
            | Attribute::Declaration(text, _)
            | Attribute::CustomDeclaration(text, _)
            | Attribute::Digits(text)
            | Attribute::Text(text)
            | Attribute::Reason(text) => {
                let start = self.texts.len() as u64;
                self.texts.push_str(text);
                start << 32 | self.texts.len() as u64
            }
        }
    }

    fn check(&mut self, kind: &NodeKind, entry: &Entry, attribute: Attribute<'_>) {
        let children = entry.children().len();
        if usize::from(entry.height) > Tree::MAX_DEPTH && !self.is_too_deep() {
            self.fault = Some(Tree::too_deep(entry.focus));
        } else if entry.kind == Kind::Custom && kind == Kind::Custom.description() {
            let help = "build such a node with `TreeBuilder::custom` or `TreeBuilder::copy`";
            self.refuse(entry, format!("`Kind::Custom` does not say which kind it is; {help}"));
        } else if !kind.takes(children) || !kind.allows(attribute) {
            let name = kind.name();
            self.refuse(
                entry,
                format!("{name} cannot hold {attribute:?} with {children} children"),
            );
        }
    }

    fn refuse(&mut self, entry: &Entry, message: String) {
        self.fault.get_or_insert(Diagnostic::error(Code::BAD_PASS, message).at(entry.span, ""));
    }
}

impl Tree {
    pub(crate) fn too_deep(place: Span) -> Diagnostic {
        let message =
            format!("the program nests deeper than the limit of {} levels", Tree::MAX_DEPTH);
        Diagnostic::error(Code::SOURCE_LIMIT, message)
            .at(place, "the limit is passed here")
            .with_note("each operator in a chain such as `a + b + c` is one more level")
            .with_help("split it up, and keep the parts in variables")
    }
}

//! Builds a tree from the leaves up.

use super::attribute::Holds;
use super::tree::Entry;
use super::{Attribute, Kind, NodeId, Tree, Type};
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
        let first_child = self.arena.len();
        let (mut span, mut tallest) = (focus, 0);
        for child in children {
            span = span.to(child.outer);
            tallest = tallest.max(child.entry.height);
            self.arena.push(child.entry);
        }
        let entry = Entry {
            kind,
            declared: match attribute {
                Attribute::Declaration(_, declared) => declared,
                _ => Type::Any,
            },
            height: tallest.saturating_add(1),
            id: NodeId(0),
            first_child: first_child as u32,
            child_count: (self.arena.len() - first_child) as u32,
            payload: self.store(attribute),
            span,
            focus,
        };
        self.check(&entry, attribute);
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
        Ok(Tree { arena: self.arena, places, texts: self.texts })
    }

    /// What is wrong with the nodes so far, if anything.
    pub(crate) fn fault(&self) -> Option<&Diagnostic> {
        self.fault.as_ref()
    }

    /// The name in a node that has no parent yet.
    pub(crate) fn name(&self, node: &Subtree) -> Option<&str> {
        (node.kind().holds() == Holds::Name).then(|| node.entry.text(&self.texts))
    }

    pub(crate) fn is_too_deep(&self) -> bool {
        self.fault.as_ref().is_some_and(|fault| *fault.code() == Code::SOURCE_LIMIT)
    }

    pub(crate) fn last_child(&self, node: &Subtree) -> Option<Kind> {
        self.arena[node.entry.children()].last().map(|entry| entry.kind)
    }

    /// Gives up a node and takes back its children, for a parser that has changed its mind.
    pub(crate) fn dismantle(&mut self, node: Subtree) -> Vec<Subtree> {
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
            | Attribute::Digits(text)
            | Attribute::Text(text)
            | Attribute::Reason(text) => {
                let start = self.texts.len() as u64;
                self.texts.push_str(text);
                start << 32 | self.texts.len() as u64
            }
        }
    }

    fn check(&mut self, entry: &Entry, attribute: Attribute<'_>) {
        let (kind, children) = (entry.kind, entry.children().len());
        if usize::from(entry.height) > Tree::MAX_DEPTH && !self.is_too_deep() {
            self.fault = Some(Tree::too_deep(entry.focus));
        } else if !kind.takes(children) || !kind.holds().allows(attribute) {
            let message = format!("{kind} cannot hold {attribute:?} with {children} children");
            self.fault.get_or_insert(Diagnostic::error(Code::BAD_PASS, message).at(entry.span, ""));
        }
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

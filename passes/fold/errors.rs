//! Finds the errors that folding must not remove.
//!
//! A statically typed language reports errors even in code that never runs. Removing
//! `if (false) { n = true; }` would turn a wrong program into a correct one.
//!
//! A declaration must stay too, unless its whole scope is removed. The first use of an undeclared
//! name counts as a declaration.

use passlab::languages::Typing;
use passlab::prelude::*;

pub(super) struct Errors {
    is_checked: bool,
    /// The places that must stay, in source order. `None` means that the places are unknown, so
    /// everything must stay.
    places: Option<Vec<Span>>,
}

impl Errors {
    pub fn new(cx: &Context<'_>) -> Result<Errors, Halt> {
        if let Typing::Dynamic(_) = cx.language().typing() {
            return Ok(Errors { is_checked: false, places: Some(Vec::new()) });
        }
        let (tree, symbols) = (cx.tree()?, cx.get::<SymbolTable>()?);
        let has_scopes = cx.language().rules().block_scopes;
        let symbols = symbols.symbols().map(|(_, symbol)| symbol);
        let declarations = symbols.filter(|it| !has_scopes || it.kind() == SymbolKind::Undeclared);
        let places = cx.type_errors().map(|errors| {
            let mut places = errors.to_vec();
            places.extend(declarations.map(|it| tree.node(it.declaration()).focus()));
            places.sort_by_key(|place| place.start());
            places
        });
        Ok(Errors { is_checked: true, places })
    }

    /// Whether the language checks types before running. Its statements then have no values.
    pub fn is_checked(&self) -> bool {
        self.is_checked
    }

    /// Whether a node is known to be well typed.
    pub fn is_typed(&self, node: Node<'_>) -> bool {
        self.is_checked && !self.is_in(node)
    }

    /// Whether removing this node would lose a diagnostic. An error points at an operand or a
    /// condition. So an error that covers this whole node belongs to its parent, and does not
    /// count.
    pub fn is_in(&self, node: Node<'_>) -> bool {
        let (span, Some(places)) = (node.span(), &self.places) else { return true };
        let from_start = &places[places.partition_point(|it| it.start() < span.start())..];
        let mut inside = from_start.iter().take_while(|it| it.start() < span.end());
        inside.any(|&place| place.end() <= span.end() && place != span)
    }
}

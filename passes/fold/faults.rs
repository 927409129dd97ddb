//! Finds the code that must stay even if it cannot run.
//!
//! A statically typed language finds fault with code before it runs. To fold `if (false) { n =
//! true; }` away would turn a wrong program into a right one. A declaration must stay too, unless
//! its scope goes with it. The first use of an undeclared name is such a declaration.

use passlab::languages::Typing;
use passlab::prelude::*;

pub(super) struct Faults {
    is_checked: bool,
    /// The places that must stay, in order. `None` means that nobody knows where they are.
    places: Option<Vec<Span>>,
}

impl Faults {
    pub fn new(cx: &Context<'_>) -> Result<Faults, Halt> {
        if let Typing::Dynamic(_) = cx.language().typing() {
            return Ok(Faults { is_checked: false, places: Some(Vec::new()) });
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
        Ok(Faults { is_checked: true, places })
    }

    /// Whether the language checks types before running. Its statements then have no values.
    pub fn is_checked(&self) -> bool {
        self.is_checked
    }

    /// Whether a node is known to be well typed.
    pub fn is_typed(&self, node: Node<'_>) -> bool {
        self.is_checked && !self.is_in(node)
    }

    /// Whether a diagnostic would be lost with a node. An error points at an operand or a condition,
    /// so one that covers the whole node is its parent's.
    pub fn is_in(&self, node: Node<'_>) -> bool {
        let (span, Some(places)) = (node.span(), &self.places) else { return true };
        let from_start = &places[places.partition_point(|it| it.start() < span.start())..];
        let mut inside = from_start.iter().take_while(|it| it.start() < span.end());
        inside.any(|&place| place.end() <= span.end() && place != span)
    }
}

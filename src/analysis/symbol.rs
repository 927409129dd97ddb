//! The entries of a symbol table: symbols, and the scopes that hold them.

use std::num::NonZeroU32;
use std::sync::Arc;

use super::names::NameId;
use crate::ast::{NodeId, Ty, Type};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        // One more than the index, so that an `Option` of it takes no more room.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(NonZeroU32);

        impl $name {
            pub(crate) const fn new(index: usize) -> $name {
                $name(NonZeroU32::MIN.saturating_add(index as u32))
            }

            /// Its place in order of entry, from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0.get() as usize - 1
            }
        }
    };
}

id! {
    /// Names a [`Symbol`] within its table.
    SymbolId
}

id! {
    /// Names a [`Scope`] within its table.
    ScopeId
}

impl ScopeId {
    /// The scope of the whole program.
    pub const GLOBAL: ScopeId = ScopeId::new(0);
}

/// How a name came into the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    /// It is declared, or created by an assignment.
    Variable,
    /// It is only used.
    Undeclared,
    /// It is a function's parameter.
    Parameter,
    /// A function is defined with this name.
    Function,
    /// The language provides it.
    Builtin,
    /// It names a class, or another type that the program declares. Its type is the class that it
    /// extends, or `any`. Its members are in the scope that its declaration opens.
    Class,
    /// It is a field of a class or a record.
    Field,
    /// It is a method of a class.
    Method,
}

impl SymbolKind {
    pub(crate) const ALL: [SymbolKind; 8] = [
        SymbolKind::Variable,
        SymbolKind::Undeclared,
        SymbolKind::Parameter,
        SymbolKind::Function,
        SymbolKind::Builtin,
        SymbolKind::Class,
        SymbolKind::Field,
        SymbolKind::Method,
    ];

    /// Whether such a symbol is found through a type, and not through the scopes around a use.
    pub fn is_member(self) -> bool {
        matches!(self, SymbolKind::Class | SymbolKind::Field | SymbolKind::Method)
    }

    /// The word that `--symbols` prints.
    pub fn name(self) -> &'static str {
        match self {
            SymbolKind::Variable => "variable",
            SymbolKind::Undeclared => "undeclared",
            SymbolKind::Parameter => "parameter",
            SymbolKind::Function => "function",
            SymbolKind::Builtin => "built-in",
            SymbolKind::Class => "class",
            SymbolKind::Field => "field",
            SymbolKind::Method => "method",
        }
    }
}

/// One name in one scope.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub(super) name: Arc<str>,
    pub(super) name_id: NameId,
    pub(super) kind: SymbolKind,
    pub(super) ty: Ty,
    pub(super) declaration: NodeId,
    pub(super) scope: ScopeId,
    pub(super) level: u16,
    pub(super) slot: u32,
    /// One more than the number of parameters, so that the `Option` takes no room.
    pub(super) arity: Option<NonZeroU32>,
    pub(super) outer: Option<SymbolId>,
    pub(super) outermost: SymbolId,
    pub(super) gives_way: bool,
    pub(super) captured: bool,
    /// The symbol of this name that is hidden while this one's scope is open.
    pub(super) shadows: Option<SymbolId>,
}

impl Symbol {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How it came into the table.
    pub fn kind(&self) -> SymbolKind {
        self.kind
    }

    /// Its declared type. A dynamic language's variables have [`Type::Any`].
    pub fn ty(&self) -> Type {
        self.ty.basic()
    }

    /// Its declared type, which need not be built in.
    #[inline]
    pub fn full_type(&self) -> Ty {
        self.ty
    }

    /// The node that declared it, or first used it.
    pub fn declaration(&self) -> NodeId {
        self.declaration
    }

    /// The scope that holds it.
    pub fn scope(&self) -> ScopeId {
        self.scope
    }

    /// How many scopes lie around its own: 0 for a global.
    pub fn level(&self) -> usize {
        self.level as usize
    }

    /// Its place among the variables of its function, or of the top level.
    #[inline]
    pub fn slot(&self) -> usize {
        self.slot as usize
    }

    /// Its number of parameters, if it is a function in a language where functions are not values.
    pub fn arity(&self) -> Option<usize> {
        self.arity.map(|arity| arity.get() as usize - 1)
    }

    /// The symbol further out that its name may mean instead. Which it does mean depends on which
    /// variable exists when the name is evaluated.
    #[inline]
    pub fn outer(&self) -> Option<SymbolId> {
        self.outer
    }

    /// Whether its [`outer`](Self::outer) symbol has priority. In Stoffle a global that exists has
    /// priority over a local of the same name.
    #[inline]
    pub fn gives_way(&self) -> bool {
        self.gives_way
    }

    /// Whether a function inside its own uses it, so that it may have to outlive a call.
    pub fn is_captured(&self) -> bool {
        self.captured
    }
}

/// The program, a function or a block, as a holder of names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scope {
    pub(super) node: NodeId,
    pub(super) parent: Option<ScopeId>,
    pub(super) frame: ScopeId,
    pub(super) level: u32,
    pub(super) symbols: Vec<SymbolId>,
    pub(super) slots: u32,
}

impl Scope {
    /// The node that opens it.
    pub fn node(&self) -> NodeId {
        self.node
    }

    /// The scope around it.
    pub fn parent(&self) -> Option<ScopeId> {
        self.parent
    }

    /// The scope of the function that it belongs to, which may be itself, or the global scope.
    pub fn frame(&self) -> ScopeId {
        self.frame
    }

    /// How many scopes lie around it.
    pub fn level(&self) -> usize {
        self.level as usize
    }

    /// Its own symbols, in order of entry.
    #[inline]
    pub fn symbols(&self) -> &[SymbolId] {
        &self.symbols
    }

    /// How many variables a call needs, those of inner blocks included. It is 0 for a block.
    #[inline]
    pub fn slots(&self) -> usize {
        self.slots as usize
    }
}

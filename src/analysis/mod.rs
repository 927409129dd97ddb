//! What passes give each other.
//!
//! These tables belong to no pass, so any pass that fills one can be swapped for a student's.

mod certain;
mod changes;
mod class_table;
mod names;
mod symbol;
mod symbol_table;
mod type_table;

pub use certain::Certain;
pub(crate) use changes::{TABLE_LISTENER, TableChange};
pub use class_table::{ClassEntry, ClassTable};
pub use symbol::{Scope, ScopeId, Symbol, SymbolId, SymbolKind};
pub use symbol_table::SymbolTable;
pub use type_table::TypeTable;

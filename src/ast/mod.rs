//! The syntax tree that every language shares, and the [`Visitor`] that every pass is.
//!
//! A [`Tree`] never changes once it is built. What a pass finds out goes in a [`NodeTable`], and a
//! pass that transforms builds a new tree with a [`TreeBuilder`].
//!
//! A [`Node`] is any node. A visitor's method gets a typed view of it, such as [`While`], whose
//! children have names. A view can be used wherever a node can.

mod attribute;
mod builder;
#[macro_use]
mod declare;
mod node;
mod nodes;
mod shape;
mod table;
mod tree;
mod types;
mod visit;

pub use attribute::Attribute;
pub(crate) use attribute::Holds;
pub use builder::{Subtree, TreeBuilder};
pub use node::{Children, Node};
pub use nodes::*;
pub use shape::{Arity, Role};
pub use table::NodeTable;
pub use tree::{NodeId, Tree};
pub use types::Type;
pub use visit::walk;

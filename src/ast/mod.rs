//! The syntax tree that every language shares, and the [`Visitor`] that every pass is.
//!
//! A [`Tree`] never changes once it is built. What a pass finds out goes in a [`NodeTable`], and a
//! pass that transforms builds a new tree with a [`TreeBuilder`].
//!
//! A [`Node`] is any node. A visitor's method gets a typed view of it, such as [`While`], whose
//! children have names. A view can be used wherever a node can.
//!
//! [`nodes!`](crate::nodes) declares more kinds of node, and [`Extensions`] gives passes more
//! rules.

mod attribute;
mod builder;
mod custom;
#[macro_use]
mod declare;
mod extend;
mod node;
mod nodes;
mod shape;
mod table;
mod tree;
mod ty;
mod types;
mod visit;

pub use attribute::{Attribute, Holds};
pub use builder::{Subtree, TreeBuilder};
pub use extend::{Extensible, Extensions, Overrides};
pub use node::{Children, Node};
pub use nodes::*;
pub use shape::{Arity, NodeKind, Role};
pub use table::NodeTable;
pub use tree::{NodeId, Tree};
pub use ty::{FunctionType, Ty};
pub use types::Type;
pub use visit::walk;
pub(crate) use visit::{Visit, has_visit_listener, set_visit_listener, top_of_stack};

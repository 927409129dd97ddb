//! The tree as a list of nodes. What each holds, and what its children are called, comes from the
//! node table.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::{Place, Streamed};
use crate::ast::{Arity, Attribute, Children, Holds, Node, Tree};
use crate::source::Source;

pub(super) fn entries<'a>(
    tree: &'a Tree,
    source: &'a Source,
) -> impl Iterator<Item = impl Serialize> {
    tree.nodes().map(move |node| Entry { node, source })
}

struct Entry<'a> {
    node: Node<'a>,
    source: &'a Source,
}

/// A node's children by name.
struct Roles<'a>(Node<'a>);

impl Serialize for Entry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (node, mut map) = (self.node, serializer.serialize_map(None)?);
        map.serialize_entry("id", &node.id().index())?;
        map.serialize_entry("kind", node.description().name())?;
        match node.attribute() {
            Attribute::None if node.description().holds == Holds::OptionalName => {
                map.serialize_entry("name", &())?;
            }
            Attribute::None => {}
            Attribute::Name(name) => map.serialize_entry("name", name)?,
            Attribute::Declaration(name, _) | Attribute::CustomDeclaration(name, _) => {
                map.serialize_entry("name", name)?;
                map.serialize_entry("declared_type", &node.full_type().to_string())?;
            }
            Attribute::Int(value) => map.serialize_entry("value", &value)?,
            Attribute::Digits(digits) => map.serialize_entry("digits", digits)?,
            Attribute::Number(value) if value.is_finite() => {
                map.serialize_entry("value", &value)?
            }
            // JSON has no number for a constant that overflows.
            Attribute::Number(value) => map.serialize_entry("value", &value.to_string())?,
            Attribute::Text(text) => map.serialize_entry("value", text)?,
            Attribute::Reason(reason) => map.serialize_entry("reason", reason)?,
        }
        map.serialize_entry("children", &Streamed::new(ids(node.children())))?;
        map.serialize_entry("roles", &Roles(node))?;
        map.serialize_entry("span", &Place::of(node.span(), self.source))?;
        map.serialize_entry("focus", &Place::of(node.focus(), self.source))?;
        map.end()
    }
}

impl Serialize for Roles<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (role, children) in self.0.roles() {
            match role.arity {
                Arity::Many => map.serialize_entry(role.name, &Streamed::new(ids(children)))?,
                _ => map.serialize_entry(role.name, &ids(children).next())?,
            }
        }
        map.end()
    }
}

fn ids(children: Children<'_>) -> impl Iterator<Item = usize> {
    children.map(|child| child.id().index())
}

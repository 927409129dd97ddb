//! The expressions whose value is known before the program runs.

use std::fmt;

use crate::ast::*;
use crate::languages::Language;
use crate::runtime::{Value, View};

/// How many bytes a string may have, and how many digits an integer. A larger value is left for the
/// running program to build.
const MAX_LENGTH: usize = 256;

/// The value of each expression that depends on nothing, has no effect, cannot fail and is not
/// huge. The language's own operators work it out, so it is the value that running would give.
#[derive(Clone)]
pub struct Constants<'a> {
    language: &'a dyn Language,
    values: NodeTable<Value>,
}

impl<'a> Constants<'a> {
    /// Finds the constants of a tree.
    pub fn new(tree: &Tree, language: &'a dyn Language) -> Constants<'a> {
        let mut evaluator = Evaluator { language, values: NodeTable::new(tree) };
        // Backward, every child comes before its parent.
        for node in tree.nodes().rev() {
            if let Some(value) = node.accept(&mut evaluator).filter(is_small) {
                evaluator.values.set(node, value);
            }
        }
        Constants { language, values: evaluator.values }
    }

    /// A node's value, if it is constant.
    pub fn value<'t>(&self, node: impl Into<Node<'t>>) -> Option<&Value> {
        self.values.get(node)
    }

    /// Whether a node counts as true, if it is constant and the language lets it be a condition.
    pub fn truth<'t>(&self, node: impl Into<Node<'t>>) -> Option<bool> {
        self.language.truth(self.value(node)?, Kind::If).ok()
    }
}

impl fmt::Debug for Constants<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.values.fmt(f)
    }
}

struct Evaluator<'a> {
    language: &'a dyn Language,
    values: NodeTable<Value>,
}

impl Visitor for Evaluator<'_> {
    type Output = Option<Value>;
    const OBSERVED: bool = false;

    fn visit_node(&mut self, node: Node<'_>) -> Option<Value> {
        let is_short = |text: &str| text.len() <= MAX_LENGTH;
        Some(match (node.kind(), node.attribute()) {
            (Kind::True, _) => Value::bool(true),
            (Kind::False, _) => Value::bool(false),
            (Kind::Null, _) => Value::NULL,
            (Kind::Custom, _) => return None,
            (_, Attribute::Int(value)) => Value::int(value),
            (_, Attribute::Number(value)) => Value::number(value),
            (_, Attribute::Digits(it)) if is_short(it) => Value::big_int(it.parse().ok()?),
            (_, Attribute::Text(it)) if is_short(it) => Value::string(it),
            _ => return None,
        })
    }

    fn visit_unary(&mut self, node: Unary<'_>) -> Option<Value> {
        self.language.unary(node.operator(), self.values.get(node.operand())?).ok()
    }

    fn visit_binary(&mut self, node: Binary<'_>) -> Option<Value> {
        let (left, right) = (self.values.get(node.left())?, self.values.get(node.right())?);
        if node.kind() == Kind::Mul
            && (repeats_too_often(left, right) || repeats_too_often(right, left))
        {
            return None;
        }
        self.language.binary(node.operator(), left, right).ok()
    }

    fn visit_and(&mut self, node: Binary<'_>) -> Option<Value> {
        self.logical(node, false)
    }

    fn visit_or(&mut self, node: Binary<'_>) -> Option<Value> {
        self.logical(node, true)
    }

    fn visit_conditional(&mut self, node: Conditional<'_>) -> Option<Value> {
        let (_, holds) = self.tested(node.condition(), node.kind())?;
        self.values.get(if holds { node.then_value() } else { node.else_value() }).cloned()
    }
}

impl Evaluator<'_> {
    /// If the left operand's truth is `decisive`, the right one need not be constant.
    fn logical(&mut self, node: Binary<'_>, decisive: bool) -> Option<Value> {
        if !self.language.rules().short_circuit {
            return self.visit_binary(node);
        }
        match self.tested(node.left(), node.kind())? {
            (left, truth) if truth == decisive => Some(left),
            _ => Some(self.tested(node.right(), node.kind())?.0),
        }
    }

    fn tested(&self, node: Node<'_>, parent: Kind) -> Option<(Value, bool)> {
        let value = self.values.get(node)?;
        Some((value.clone(), self.language.truth(value, parent).ok()?))
    }
}

/// Repeating a string is the one way to make a huge value from two small ones.
fn repeats_too_often(text: &Value, times: &Value) -> bool {
    let times = times.as_number().or(times.as_int().map(f64::from));
    matches!((text.view(), times), (View::String(_), Some(n)) if n > MAX_LENGTH as f64)
}

fn is_small(value: &Value) -> bool {
    match value.view() {
        View::String(text) => text.len() <= MAX_LENGTH,
        View::BigInt(integer) => integer.to_string().len() <= MAX_LENGTH,
        View::Int(_) | View::Bool(_) | View::Number(_) | View::Null => true,
        _ => false,
    }
}

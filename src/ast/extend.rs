//! Extending a pass: rules that are asked before the pass's own.
//!
//! A pass that can be extended never calls `accept` on a child. It calls [`Overrides::visit`],
//! which asks the extensions first. So a child comes back to the extension at any depth.

use std::any::Any;
use std::fmt;
use std::rc::Rc;

use super::visit::needs_checks;
use super::{Node, Visitor};

/// A pass whose visitor can be given more rules.
pub trait Extensible: Sized + 'static {
    /// The pass's visitor, which an extension works through.
    type Visitor<'a>: Visitor<Output = Self::Output>;
    /// What a visit gives.
    type Output;

    /// Where the visitor keeps its extensions.
    fn overrides<'v>(visitor: &'v mut Self::Visitor<'_>) -> &'v mut Overrides<Self>;
}

/// Rules for any number of passes. A language gives its own from
/// [`Language::extensions`](crate::languages::Language::extensions).
#[derive(Clone, Default)]
pub struct Extensions {
    rules: Vec<Rc<dyn Any>>,
}

type RuleFn<P> =
    dyn for<'a> Fn(&mut <P as Extensible>::Visitor<'a>, Node<'_>) -> <P as Extensible>::Output;

struct Rule<P: Extensible>(Box<RuleFn<P>>);

impl Extensions {
    /// No rules.
    pub fn new() -> Extensions {
        Extensions::default()
    }

    /// Adds a rule to a pass. The rule gets the pass's visitor and every node that it visits. For a
    /// node that it has nothing to say about, it calls [`Visitor::inherit`].
    ///
    /// The rule that was added last is asked first.
    #[must_use]
    pub fn with<P: Extensible>(
        mut self,
        _pass: P,
        rule: impl for<'a> Fn(&mut P::Visitor<'a>, Node<'_>) -> P::Output + 'static,
    ) -> Extensions {
        self.rules.push(Rc::new(Rule::<P>(Box::new(rule))));
        self
    }

    /// These rules, and then some more.
    #[must_use]
    pub fn and(mut self, more: &Extensions) -> Extensions {
        self.rules.extend_from_slice(&more.rules);
        self
    }

    /// The rules for one pass, for its visitor to keep.
    pub fn of<P: Extensible>(&self) -> Overrides<P> {
        let rules = self.rules.iter().filter_map(|rule| Rc::clone(rule).downcast().ok());
        Overrides { rules: rules.collect(), unasked: 0 }
    }
}

/// The rules that extend one visitor.
pub struct Overrides<P: Extensible> {
    rules: Vec<Rc<Rule<P>>>,
    /// How many have not yet been asked about the node that is being visited.
    unasked: usize,
}

impl<P: Extensible> Overrides<P> {
    /// Visits a node: by the latest extension if there is one, and otherwise by the visitor itself.
    #[inline]
    pub fn visit(visitor: &mut P::Visitor<'_>, node: Node<'_>) -> P::Output {
        let output = match P::overrides(visitor).rules.is_empty() && !needs_checks() {
            true => node.dispatch(visitor),
            false => Self::visit_extended(visitor, node),
        };
        // As in `accept`, this keeps an endless recursion from becoming an endless loop.
        std::hint::black_box(());
        output
    }

    /// Passes a node on to the next extension, or to the visitor's own method after the last.
    pub fn inherit(visitor: &mut P::Visitor<'_>, node: Node<'_>) -> P::Output {
        let unasked = P::overrides(visitor).unasked;
        Self::ask(visitor, node, unasked)
    }

    #[inline(never)]
    fn visit_extended(visitor: &mut P::Visitor<'_>, node: Node<'_>) -> P::Output {
        match P::overrides(visitor).rules.len() {
            0 => node.accept(visitor),
            count => node.visit_extended(P::Visitor::OBSERVED, || Self::ask(visitor, node, count)),
        }
    }

    /// Asks the last of the first `count` rules.
    fn ask(visitor: &mut P::Visitor<'_>, node: Node<'_>, count: usize) -> P::Output {
        let Some(index) = count.checked_sub(1) else { return node.dispatch(visitor) };
        let overrides = P::overrides(visitor);
        let rule = Rc::clone(&overrides.rules[index]);
        let before = std::mem::replace(&mut overrides.unasked, index);
        let output = (rule.0)(visitor, node);
        P::overrides(visitor).unasked = before;
        output
    }
}

impl fmt::Debug for Extensions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Extensions({})", self.rules.len())
    }
}

impl<P: Extensible> fmt::Debug for Overrides<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Overrides({})", self.rules.len())
    }
}

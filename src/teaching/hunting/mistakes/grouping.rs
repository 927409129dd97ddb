//! A parser with a faulty table of operators. It is a pass that groups each expression again.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::{Fault, Mistake::*};
use crate::ast::BinaryOperator::*;
use crate::prelude::*;
use crate::runtime::with_large_stack;

pub(super) const NAME: &str = "regroup";

pub(super) fn pass(fault: Fault) -> impl Pass {
    PassInfo::new(NAME, "").run_with(move |cx| {
        let mut regrouper = Regrouper { fault, builder: TreeBuilder::new() };
        let root = cx.tree()?.root().accept(&mut regrouper);
        cx.replace_tree(regrouper.builder.finish(root)?);
        Ok(())
    })
}

struct Regrouper {
    fault: Fault,
    builder: TreeBuilder,
}

/// The `operator operand` pairs that follow the first operand of an expression.
type Chain<'t> = Vec<(Binary<'t>, Subtree)>;

impl Visitor for Regrouper {
    type Output = Subtree;

    fn visit_node(&mut self, node: Node<'_>) -> Subtree {
        let children: Vec<Subtree> = node.children().map(|child| child.accept(self)).collect();
        self.builder.copy(node, children)
    }

    fn visit_binary(&mut self, node: Binary<'_>) -> Subtree {
        let (first, chain) = self.flatten(node);
        self.group(first, &mut chain.into_iter().peekable(), 0).covering(node.span())
    }
}

impl Regrouper {
    fn level(&self, operator: BinaryOperator) -> u8 {
        let acts_as = match operator {
            Mul | Div if self.fault.makes(TimesLevelWithPlus) => Add,
            And if self.fault.makes(AndLevelWithOr) || self.fault.makes(OrAboveAnd) => Or,
            Or if self.fault.makes(OrAboveAnd) => And,
            EQ | NE if self.fault.makes(EqualsLevelWithLess) => LT,
            _ => operator,
        };
        Simple.infixes().iter().find(|it| it.operator() == acts_as).map_or(0, |it| it.level())
    }

    fn is_right_associative(&self, operator: BinaryOperator) -> bool {
        self.fault.makes(match operator {
            Subtract => MinusGroupsRight,
            Add => SumsGroupRight,
            Div => DivideGroupsRight,
            Mul => ProductsGroupRight,
            _ => AllGroupRight,
        })
    }

    /// An expression as it was written. Only parentheses make a parent's text reach past a child's.
    fn flatten<'t>(&mut self, node: Binary<'t>) -> (Subtree, Chain<'t>) {
        let (whole, left, right) = (node.span(), node.left().span(), node.right().span());
        let (first, mut chain) = self.operand(node.left(), whole.start()..left.start());
        let (next, rest) = self.operand(node.right(), right.end()..whole.end());
        chain.push((node, next));
        chain.extend(rest);
        (first, chain)
    }

    fn operand<'t>(
        &mut self,
        node: Node<'t>,
        parentheses: std::ops::Range<usize>,
    ) -> (Subtree, Chain<'t>) {
        let is_open = parentheses.is_empty() || self.fault.makes(ParenthesesIgnored);
        match Binary::of(node) {
            Some(inner) if is_open => self.flatten(inner),
            _ => (node.accept(self).within(Span::new(parentheses)), Vec::new()),
        }
    }

    /// Takes operators of level `lowest` and above, as the real parser does.
    fn group(
        &mut self,
        mut left: Subtree,
        chain: &mut Peekable<IntoIter<(Binary<'_>, Subtree)>>,
        lowest: u8,
    ) -> Subtree {
        while let Some((node, next)) = chain.next_if(|it| self.level(it.0.operator()) >= lowest) {
            let operator = node.operator();
            let tighter = self.level(operator) + u8::from(!self.is_right_associative(operator));
            // A wide expression can turn into one far deeper than any tree.
            let right = with_large_stack(|| self.group(next, chain, tighter));
            left = self.builder.node(node.kind(), node.focus(), Attribute::None, [left, right]);
        }
        left
    }
}

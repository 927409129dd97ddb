//! The mistakes of a typechecker.

use super::{Fault, Mistake, Mistake::*};
use crate::ast::BinaryOperator::*;
use crate::languages::StaticTyping;
use crate::passes::Checker;
use crate::prelude::*;

/// What a faulty pass gives after an error. Unlike the real `any`, nothing accepts it.
const BROKEN: Ty = Ty::Named("any");

pub(super) fn visit(fault: Fault, pass: &mut Checker<'_>, node: Node<'_>) -> Ty {
    let cx = pass.cx;
    let was_muted = cx.mute(false);
    cx.mute(was_muted);
    let ty = node.accept(&mut Faulty { pass, fault });
    if fault.makes(StopsAtFirstError) && cx.has_errors() {
        cx.mute(was_muted || node.kind() != Kind::CompilationUnit);
    }
    ty
}

struct Faulty<'p, 'a> {
    pass: &'p mut Checker<'a>,
    fault: Fault,
}

impl Visitor for Faulty<'_, '_> {
    type Output = Ty;

    fn visit_node(&mut self, node: Node<'_>) -> Ty {
        self.pass.inherit(node)
    }

    fn visit_assign(&mut self, node: Assign<'_>) -> Ty {
        let is_int =
            self.pass.symbols.symbol_of(node.target()).is_some_and(|it| it.ty() == Type::Int);
        match self.fault.makes(if is_int { IntAcceptsBool } else { BoolAcceptsInt }) {
            true => self.pass.check_all(node.children()),
            false => self.visit_node(*node),
        }
    }

    fn visit_if(&mut self, node: If<'_>) -> Ty {
        self.guarded("if", node.condition(), IfConditionUnchecked, |it| {
            it.pass.check(node.then_branch());
            node.else_branch().into_iter().for_each(|block| it.check_unless(ElseUnchecked, block));
        })
    }

    fn visit_while(&mut self, node: While<'_>) -> Ty {
        self.guarded("while", node.condition(), WhileConditionUnchecked, |it| {
            it.check_unless(LoopBodyUnchecked, node.body());
        })
    }

    /// The real pass is shown the operands' types as the faulty one sees them.
    fn visit_binary(&mut self, node: Binary<'_>) -> Ty {
        let (operator, found) =
            (node.operator(), [node.left(), node.right()].map(|it| self.pass.check(it)));
        let signature = Simple.signature(operator);
        let mut has_error = false;
        for [left, right] in self.as_seen(operator, signature.operands.map(Ty::from), found) {
            if Simple.binary_result(operator, left, right).is_none() {
                self.pass.report_operands(node, [left, right]);
                has_error = true;
            }
        }
        match operator {
            _ if has_error && self.fault.makes(ErrorsCascade) => BROKEN,
            LT | GT | LE | GE if self.fault.makes(OrderGivesInt) => Ty::INT,
            _ => signature.result.into(),
        }
    }
}

impl Faulty<'_, '_> {
    /// The later passes need a type for every node, so even an unchecked block gets its types.
    fn check_unless(&mut self, mistake: Mistake, block: Node<'_>) {
        let was_muted = self.fault.makes(mistake).then(|| self.pass.cx.mute(true));
        self.pass.check(block);
        was_muted.map(|it| self.pass.cx.mute(it));
    }

    fn guarded(
        &mut self,
        keyword: &str,
        condition: Node<'_>,
        unchecked: Mistake,
        blocks: impl FnOnce(&mut Self),
    ) -> Ty {
        self.pass.check(condition);
        if self.fault.makes(ConditionReportedFirst) {
            self.pass.require_bool(keyword, condition);
        }
        blocks(self);
        if !self.fault.makes(unchecked) && !self.fault.makes(ConditionReportedFirst) {
            self.pass.require_bool(keyword, condition);
        }
        Ty::STATEMENT
    }

    /// The pairs of types that the faulty pass tests, where the real one tests the pair it `found`.
    fn as_seen(
        &self,
        operator: BinaryOperator,
        wanted: Option<Ty>,
        found: [Ty; 2],
    ) -> Vec<[Ty; 2]> {
        let ([left, right], fault) = (found, self.fault);
        let accepts_more = match operator {
            And | Or => LogicAcceptsInts,
            LT | GT | LE | GE => OrderAcceptsBools,
            EQ => EqualsAcceptsMixed,
            NE => UnequalAcceptsMixed,
            _ => ArithmeticAcceptsBools,
        };
        match wanted {
            None if left == Ty::BOOL && fault.makes(EqualityRefusesBools) => vec![[left, Ty::INT]],
            None if fault.makes(accepts_more) => vec![],
            Some(_) if left == right && fault.makes(accepts_more) => vec![],
            Some(wanted) if fault.makes(LeftOperandUnchecked) => vec![[wanted, right]],
            Some(wanted) if fault.makes(RightOperandUnchecked) => vec![[left, wanted]],
            Some(wanted) if fault.makes(EachOperandReported) => {
                vec![[left, wanted], [wanted, right]]
            }
            _ => vec![found],
        }
    }
}

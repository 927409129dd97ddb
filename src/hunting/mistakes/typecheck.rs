//! A faulty typechecker.

use super::{Fault, Mistake, Mistake::*};
use crate::ast::BinaryOperator::*;
use crate::languages::StaticTyping;
use crate::prelude::*;

pub(super) fn pass(fault: Fault) -> impl Pass {
    PassInfo::new("typecheck", "").run_with(move |cx| {
        let (tree, symbols) = (cx.tree()?, cx.get()?);
        let mut checker = Checker { fault, symbols, types: TypeTable::new(tree), errors: vec![] };
        checker.check(tree.root());
        if fault.makes(StopsAtFirstError) {
            checker.errors.truncate(1);
        }
        checker.errors.into_iter().for_each(|error| cx.report(error));
        cx.give(checker.types)
    })
}

struct Checker<'a> {
    fault: Fault,
    symbols: &'a SymbolTable,
    types: TypeTable,
    errors: Vec<Diagnostic>,
}

impl Visitor for Checker<'_> {
    type Output = Type;

    fn visit_node(&mut self, node: Node<'_>) -> Type {
        for child in node.children() {
            self.check(child);
        }
        match node.kind() {
            Kind::VarDeclaration => Type::Declaration,
            Kind::IntConst => Type::Int,
            Kind::True | Kind::False => Type::Bool,
            Kind::Id => self.symbols.symbol_of(node).map_or(Type::Int, Symbol::ty),
            _ => Type::Statement,
        }
    }

    fn visit_assign(&mut self, node: Assign<'_>) -> Type {
        let (wanted, found) = (self.check(node.target()), self.check(node.value()));
        let excuse = if wanted == Type::Int { IntAcceptsBool } else { BoolAcceptsInt };
        if found != wanted && !self.fault.makes(excuse) {
            let line = format!("assign of non-{wanted} exp to {wanted} var.");
            self.report(Code::ASSIGNMENT_TYPE, node.value(), line);
        }
        Type::Statement
    }

    fn visit_if(&mut self, node: If<'_>) -> Type {
        self.guarded("if", node.condition(), IfConditionUnchecked, |it| {
            it.check(node.then_branch());
            node.else_branch().into_iter().for_each(|block| it.check_unless(ElseUnchecked, block));
        })
    }

    fn visit_while(&mut self, node: While<'_>) -> Type {
        self.guarded("while", node.condition(), WhileConditionUnchecked, |it| {
            it.check_unless(LoopBodyUnchecked, node.body());
        })
    }

    fn visit_binary(&mut self, node: Binary<'_>) -> Type {
        let found = [self.check(node.left()), self.check(node.right())];
        let (signature, errors_before) = (Simple.signature(node.operator()), self.errors.len());
        match signature.operands {
            Some(wanted) => self.expect_operands(node, wanted, found),
            None => self.expect_alike(node, found),
        }
        match node.operator() {
            _ if self.errors.len() > errors_before && self.fault.makes(ErrorsCascade) => Type::Any,
            LT | GT | LE | GE if self.fault.makes(OrderGivesInt) => Type::Int,
            _ => signature.result,
        }
    }
}

impl Checker<'_> {
    fn check(&mut self, node: Node<'_>) -> Type {
        let ty = node.accept(self);
        self.types.set(node, ty);
        ty
    }

    /// The later passes need a type for every node, so even an unchecked block gets its types.
    fn check_unless(&mut self, mistake: Mistake, block: Node<'_>) {
        let errors_before = self.errors.len();
        self.check(block);
        if self.fault.makes(mistake) {
            self.errors.truncate(errors_before);
        }
    }

    fn guarded(
        &mut self,
        keyword: &str,
        condition: Node<'_>,
        excuse: Mistake,
        blocks: impl FnOnce(&mut Self),
    ) -> Type {
        let (found, errors_before) = (self.check(condition), self.errors.len());
        blocks(self);
        if found != Type::Bool && !self.fault.makes(excuse) {
            let line = format!("{keyword} statement condition non-bool");
            self.report(Code::CONDITION_TYPE, condition, line);
            if self.fault.makes(ConditionReportedFirst) {
                self.errors[errors_before..].rotate_right(1);
            }
        }
        Type::Statement
    }

    fn expect_operands(&mut self, node: Binary<'_>, wanted: Type, found: [Type; 2]) {
        let wants_only_likeness = match node.operator() {
            And | Or => LogicAcceptsInts,
            LT | GT | LE | GE => OrderAcceptsBools,
            _ => ArithmeticAcceptsBools,
        };
        if found[0] == found[1] && self.fault.makes(wants_only_likeness) {
            return;
        }
        let (fault, excuses) = (self.fault, [LeftOperandUnchecked, RightOperandUnchecked]);
        let operands = node.children().zip(found).zip(excuses);
        let wrong = operands.filter(|&((_, ty), excuse)| ty != wanted && !fault.makes(excuse));
        for ((operand, _), _) in wrong.take(if fault.makes(EachOperandReported) { 2 } else { 1 }) {
            let line = format!("{} operand non-{wanted}", node.kind());
            self.report(Code::OPERAND_TYPE, operand, line);
        }
    }

    fn expect_alike(&mut self, node: Binary<'_>, [left, right]: [Type; 2]) {
        let excuse = if node.operator() == EQ { EqualsAcceptsMixed } else { UnequalAcceptsMixed };
        if (left != right && !self.fault.makes(excuse))
            || (left == Type::Bool && self.fault.makes(EqualityRefusesBools))
        {
            let line = format!("{} operands differ in type", node.kind());
            self.report(Code::MIXED_COMPARISON, node.left(), line);
        }
    }

    fn report(&mut self, code: Code, node: Node<'_>, line: String) {
        let classic = format!("TPL Typechecker: {line}");
        self.errors.push(Diagnostic::error(code, line).at(node, "").with_classic(classic));
    }
}

//! The typing rules for objects and arrays. The rules for the shared nodes are inherited.
//!
//! `A <: B` says that an `A` may stand where a `B` is needed. The checker asks this for an
//! assignment, an argument and a result. After an error a node has the type `any`, which fits
//! everywhere.

mod assigned;
mod errors;

use std::cell::OnceCell;
use std::rc::Rc;

use passlab::analysis::ClassTable;
use passlab::ast::BinaryOperator::{And, EQ, GE, GT, LE, LT, NE, Or};
use passlab::languages::{Signature, StaticTyping};
use passlab::passes::{Checker, Typecheck};
use passlab::prelude::*;

use super::MiniJava;
use super::nodes::*;

pub(super) fn rules() -> Extensions {
    let classes = OnceCell::new();
    Extensions::new().with(Typecheck, move |pass, node| {
        let classes = classes.get_or_init(|| Rc::new(ClassTable::new(pass.symbols)));
        node.accept(&mut Types { pass, classes })
    })
}

impl StaticTyping for MiniJava {
    /// `+ - * / %` take two ints and give an int. `< <= > >=` take two ints and give a boolean.
    /// `&&` and `||` take two booleans and give a boolean.
    fn signature(&self, operator: BinaryOperator) -> Signature {
        let (operands, result) = match operator {
            LT | LE | GT | GE => (Some(Type::Int), Type::Bool),
            EQ | NE => (None, Type::Bool),
            And | Or => (Some(Type::Bool), Type::Bool),
            _ => (Some(Type::Int), Type::Int),
        };
        Signature { operands, result }
    }
}

/// `A <: B` if the class `A` is `B`, or extends it at any depth.
///
/// An unknown class already has an error, and so does a class with an unknown ancestor. To avoid
/// more errors, such a class is accepted everywhere.
fn is_subtype(classes: &ClassTable, found: Ty, wanted: Ty) -> bool {
    match (classes.of_type(found), classes.of_type(wanted)) {
        (Some(found), Some(wanted)) => found.is_subclass_of(wanted) || !found.is_complete,
        _ => is_unknown(classes, found) || is_unknown(classes, wanted),
    }
}

fn is_unknown(classes: &ClassTable, ty: Ty) -> bool {
    matches!(ty, Ty::Named(_)) && classes.of_type(ty).is_none()
}

struct Types<'p, 'a> {
    pass: &'p mut Checker<'a>,
    classes: &'p Rc<ClassTable>,
}

impl Visitor for Types<'_, '_> {
    type Output = Ty;

    fn visit_node(&mut self, node: Node<'_>) -> Ty {
        self.inherit(node)
    }

    fn visit_custom(&mut self, node: Custom<'_>) -> Ty {
        self.visit_own(*node)
    }

    fn inherit(&mut self, node: Node<'_>) -> Ty {
        let ty = self.pass.inherit(node);
        self.known(ty)
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Ty {
        let classes = Rc::clone(self.classes);
        self.pass.set_subtyping(move |found, wanted| is_subtype(&classes, found, wanted));
        let ty = self.pass.check_all(node.items());
        assigned::warn(self.pass.cx, node.tree(), self.pass.symbols);
        ty
    }

    /// If `R m(P…)` overrides `S m(Q…)`, then each `P` is its `Q`, and `R <: S`.
    fn visit_function(&mut self, node: Function<'_>) -> Ty {
        let symbols = self.pass.symbols;
        let overridden = symbols.binding(node).and_then(|it| self.classes.overridden(it));
        match (
            symbols.symbol_of(node).map(Symbol::full_type),
            overridden.map(|it| (it, symbols[it].full_type())),
        ) {
            (Some(Ty::Function(own)), Some((overridden, Ty::Function(inherited)))) => {
                let agree = |(&p, &q): (&Ty, &Ty)| {
                    p == q || [p, q].map(|it| self.known(it)).contains(&Ty::ANY)
                };
                if own.parameters.len() != inherited.parameters.len()
                    || !own.parameters.iter().zip(&inherited.parameters).all(agree)
                {
                    self.report_overloading(node, overridden);
                } else if !self.pass.accepts(inherited.result, own.result) {
                    self.report_override_result(node, overridden, inherited.result);
                }
            }
            _ => self.check_against_object(node),
        }
        self.pass.inherit(*node)
    }

    /// `e.m(a…)` needs `e` to have a class with a method `R m(P…)`, and each `a <: P`. It is an
    /// `R`.
    fn visit_method_call(&mut self, node: MethodCall<'_>) -> Ty {
        let (symbols, receiver) = (self.pass.symbols, self.pass.check(node.receiver()));
        let class = self.classes.of_type(receiver);
        let method = class.and_then(|class| self.classes.method(class, node.name()));
        match class {
            Some(class) if method.is_none() && class.is_complete => {
                self.report_unknown_method(node, class)
            }
            Some(_) => {}
            None => self.report_receiver(node, receiver),
        }
        // An overloaded name already has an error, and we cannot know which method is meant.
        let method = method.filter(|&it| !self.is_overloaded(it));
        let result = self.pass.check_call(*node, method.map(|it| &symbols[it]), node.arguments());
        self.known(result)
    }

    /// `a == b` needs `a <: b` or `b <: a`. So it takes two ints, two booleans, or two references
    /// that might be one object. It is a boolean.
    fn visit_eq(&mut self, node: Binary<'_>) -> Ty {
        let (left, right) = (self.pass.check(node.left()), self.pass.check(node.right()));
        if !self.pass.accepts(left, right) && !self.pass.accepts(right, left) {
            self.pass.report_operands(node, [left, right]);
        }
        Ty::BOOL
    }

    /// `a != b` is typed as `a == b` is.
    fn visit_ne(&mut self, node: Binary<'_>) -> Ty {
        self.visit_eq(node)
    }

    /// `System.out.println(e);` needs `e` to be an int or a boolean.
    fn visit_print(&mut self, node: Print<'_>) -> Ty {
        let found = self.pass.check(node.value());
        if ![Ty::INT, Ty::BOOL].contains(&found) {
            self.pass.report_not_a(node.value(), "an int or a boolean", found);
        }
        Ty::STATEMENT
    }
}

impl MiniJavaVisitor for Types<'_, '_> {
    fn visit_main_class(&mut self, node: MainClass<'_>) -> Ty {
        self.pass.check_all(node.children());
        Ty::DECLARATION
    }

    fn visit_class_declaration(&mut self, node: ClassDeclaration<'_>) -> Ty {
        self.pass.check_all(node.members());
        Ty::DECLARATION
    }

    fn visit_main_parameter(&mut self, _: MainParameter<'_>) -> Ty {
        Ty::DECLARATION
    }

    fn visit_extends(&mut self, _: Extends<'_>) -> Ty {
        Ty::DECLARATION
    }

    fn visit_field_declaration(&mut self, _: FieldDeclaration<'_>) -> Ty {
        Ty::DECLARATION
    }

    /// `new C()` is a `C`.
    fn visit_new_object(&mut self, node: NewObject<'_>) -> Ty {
        self.known(Ty::named(node.name()))
    }

    /// `new T[e]` needs `e` to be an int. It is a `T[]`.
    fn visit_new_array(&mut self, node: NewArray<'_>) -> Ty {
        self.pass.expect(node.length(), Ty::INT);
        Ty::array(node.item_type())
    }

    /// `e.length` needs `e` to be an array. It is an int.
    fn visit_array_length(&mut self, node: ArrayLength<'_>) -> Ty {
        let found = self.pass.check(node.array());
        if !matches!(found, Ty::Array(_)) {
            self.pass.report_not_a(node.array(), "an array", found);
        }
        Ty::INT
    }
}

impl Types<'_, '_> {
    /// An unknown class already has an error, so its type becomes `any`.
    fn known(&self, ty: Ty) -> Ty {
        if is_unknown(self.classes, ty) { Ty::ANY } else { ty }
    }

    fn is_overloaded(&self, method: SymbolId) -> bool {
        let parameters = |method: SymbolId| match self.pass.symbols[method].full_type() {
            Ty::Function(signature) => &signature.parameters[..],
            _ => &[],
        };
        self.classes.is_repeated(method)
            || self
                .classes
                .overridden(method)
                .is_some_and(|it| parameters(it) != parameters(method))
    }

    /// Every Java class inherits some methods of `Object`, and may override only two of them.
    fn check_against_object(&self, method: Function<'_>) {
        let fits = match method.name().filter(|_| method.parameters().len() == 1) {
            Some("hashCode") => method.full_type() == Ty::INT,
            Some("clone") => method.full_type().basic() == Type::Custom,
            Some("toString" | "getClass" | "finalize" | "notify" | "notifyAll" | "wait") => false,
            _ => true,
        };
        if !fits {
            self.report_object_method(method);
        }
    }
}

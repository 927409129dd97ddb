//! Identification in two steps.
//!
//! A class, a field or a method may be used above its declaration. So the first step enters all of
//! them, and builds the class table. The second step goes through the bodies.
//!
//! Classes are at level 0, and their members at level 1. A method's parameters and locals are at
//! level 2, and each block inside it is one level deeper.

mod errors;

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use passlab::analysis::{ClassEntry, ClassTable};
use passlab::passes::{Identifier, Identify};
use passlab::prelude::*;

use super::nodes::*;

pub(super) fn rules() -> Extensions {
    let state = State::default();
    Extensions::new()
        .with(Identify, move |pass, node| node.accept(&mut Names { pass, state: &state }))
}

#[derive(Default)]
struct State {
    classes: RefCell<Rc<ClassTable>>,
    /// The class that is being visited.
    class: Cell<Option<NodeId>>,
    /// The unknown classes that have been reported, and the unknown variables of this method.
    unknown_classes: RefCell<HashSet<String>>,
    unknown_variables: RefCell<HashSet<String>>,
}

struct Names<'p, 'a> {
    pass: &'p mut Identifier<'a>,
    state: &'p State,
}

// The first step.
impl Names<'_, '_> {
    /// The type of a class's symbol is the class that it extends.
    fn declare_class(&mut self, class: Node<'_>) {
        let parent = ClassDeclaration::of(class).and_then(ClassDeclaration::parent);
        let parent = parent.map_or(Ty::ANY, |it| Ty::named(it.name()));
        self.pass.table.declare_typed(
            class,
            class.name().unwrap_or_default(),
            SymbolKind::Class,
            parent,
        );
        self.pass.table.open_scope(class);
        for member in class.children() {
            let (kind, ty) = match (FieldDeclaration::of(member), Function::of(member)) {
                (Some(field), _) => (SymbolKind::Field, field.full_type()),
                (_, Some(method)) => (SymbolKind::Method, signature(method)),
                _ => continue,
            };
            self.pass.table.declare_typed(member, member.name().unwrap_or_default(), kind, ty);
        }
        self.pass.table.close_scope();
    }
}

/// The signature leaves out `this`.
fn signature(method: Function<'_>) -> Ty {
    let parameters = Vec::from_iter(method.parameters().skip(1).map(Node::full_type));
    Ty::function(&parameters, method.full_type())
}

// The second step.
impl Visitor for Names<'_, '_> {
    type Output = ();

    fn visit_node(&mut self, node: Node<'_>) {
        self.pass.inherit(node);
    }

    fn visit_custom(&mut self, node: Custom<'_>) {
        self.visit_own(*node);
    }

    fn inherit(&mut self, node: Node<'_>) {
        self.pass.inherit(node);
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) {
        node.items().for_each(|class| self.declare_class(class));
        self.state.classes.replace(Rc::new(ClassTable::new(&self.pass.table)));
        self.pass.identify_all(node.items());
    }

    /// A method's scope holds `this`, its parameters, and the locals of its body.
    fn visit_function(&mut self, node: Function<'_>) {
        self.require_class(node.full_type(), *node);
        self.state.unknown_variables.take();
        self.pass.inherit(*node);
    }

    fn visit_parameter(&mut self, node: Parameter<'_>) {
        self.declare_local(*node, SymbolKind::Parameter);
    }

    fn visit_var_declaration(&mut self, node: VarDeclaration<'_>) {
        self.declare_local(*node, SymbolKind::Variable);
    }

    /// In `int n = e;` the new `n` can be seen in `e`, as in Java.
    fn visit_var_binding(&mut self, node: VarBinding<'_>) {
        self.declare_local(*node, SymbolKind::Variable);
        self.pass.identify_all(node.value());
    }

    /// A name means a local or a parameter if there is one, and otherwise a field.
    fn visit_id(&mut self, node: Id<'_>) {
        match self.variable(node.name(), node.tree()) {
            Some(symbol) => self.pass.table.bind(node, symbol),
            None => {
                self.report_unknown_variable(node);
                // Its type is `any`, so it causes no further errors.
                self.pass.table.declare(node, node.name(), SymbolKind::Undeclared, Type::Any);
            }
        }
    }

    /// A call is bound to the method of its receiver's declared class. If there is no such method,
    /// the typechecker says so.
    fn visit_method_call(&mut self, node: MethodCall<'_>) {
        self.pass.identify_all(node.children());
        let (classes, table) = (self.classes(), &mut self.pass.table);
        let receiver =
            table.symbol_of(node.receiver()).map(|it| match (it.kind(), it.full_type()) {
                (SymbolKind::Class, _) => Ty::named(it.name()),
                (_, Ty::Function(signature)) => signature.result,
                (_, declared) => declared,
            });
        let class = receiver.and_then(|ty| classes.of_type(ty));
        if let Some(method) = class.and_then(|class| classes.method(class, node.name())) {
            table.bind(node, method);
        }
    }

    fn visit_print(&mut self, node: Print<'_>) {
        let class = self.classes().named("System").map(|it| it.symbol);
        let hiding = self.variable("System", node.tree()).or(class);
        if let Some(hiding) = hiding {
            self.report_hidden_system(node, hiding);
        }
        self.pass.inherit(*node);
    }
}

impl MiniJavaVisitor for Names<'_, '_> {
    fn visit_main_class(&mut self, node: MainClass<'_>) {
        self.enter_class(*node);
    }

    fn visit_class_declaration(&mut self, node: ClassDeclaration<'_>) {
        self.enter_class(*node);
    }

    fn visit_main_parameter(&mut self, _: MainParameter<'_>) {}

    fn visit_extends(&mut self, node: Extends<'_>) {
        self.bind_to_class(*node, node.name());
        let class =
            self.state.class.get().and_then(|it| self.pass.table.binding(node.tree().node(it)));
        let classes = self.classes();
        // The class table breaks each cycle by removing the parent of its first class.
        if class.and_then(|it| classes.of_symbol(it)).is_some_and(|it| it.parent.is_none()) {
            let cycle = classes.cycles().iter().find(|cycle| cycle.first() == class.as_ref());
            if let Some(cycle) = cycle {
                self.report_cycle(node, cycle);
            }
        }
    }

    fn visit_field_declaration(&mut self, node: FieldDeclaration<'_>) {
        self.require_class(node.full_type(), *node);
    }

    fn visit_new_object(&mut self, node: NewObject<'_>) {
        self.bind_to_class(*node, node.name());
    }

    fn visit_new_array(&mut self, node: NewArray<'_>) {
        self.pass.identify(node.length());
    }
}

impl Names<'_, '_> {
    /// Two classes cannot have the same name. Nor can two fields of one class, or two of its
    /// methods.
    fn enter_class(&mut self, class: Node<'_>) {
        let (table, name) = (&self.pass.table, class.name().unwrap_or_default());
        let Some(scope) = table.scope_of(class) else { return };
        let first =
            self.classes().named(name).map(|it| class.tree().node(table[it.symbol].declaration()));
        if let Some(first) = first.filter(|it| it.id() != class.id()) {
            self.report_duplicate(class, first);
        }

        self.state.class.set(Some(class.id()));
        self.pass.table.reopen_scope(scope);
        let mut members = HashMap::new();
        for member in class.children() {
            let key = self.pass.table.symbol_of(member).map(|it| (it.kind(), member.name()));
            let first = *members.entry(key).or_insert(member);
            if key.is_some() && first.id() != member.id() {
                self.report_duplicate(member, first);
            }
            self.pass.identify(member);
        }
        self.pass.table.close_scope();
    }

    /// A local may hide a field, but not a parameter or another local.
    fn declare_local(&mut self, node: Node<'_>, kind: SymbolKind) {
        let (name, table) = (node.name().unwrap_or_default(), &self.pass.table);
        let earlier = table
            .lookup(name)
            .map(|it| &table[it])
            .filter(|it| it.kind() != SymbolKind::Undeclared);
        let earlier = earlier.map(|it| node.tree().node(it.declaration()));
        let earlier =
            earlier.or(self.main_parameter(node.tree()).filter(|it| it.name() == Some(name)));
        self.require_class(node.full_type(), node);
        if let Some(earlier) = earlier {
            self.report_duplicate(node, earlier);
        }
        self.pass.table.declare_typed(node, name, kind, node.full_type());
    }

    /// A field is found from the class that the method is written in, whatever the object's class.
    fn variable(&self, name: &str, tree: &Tree) -> Option<SymbolId> {
        let classes = self.classes();
        self.pass
            .table
            .lookup(name)
            .or_else(|| classes.field(self.current_class(&classes, tree)?, name))
    }

    fn bind_to_class(&mut self, node: Node<'_>, name: &str) {
        match self.classes().named(name) {
            Some(class) => self.pass.table.bind(node, class.symbol),
            None => self.report_unknown_class(name, node.focus(), node.tree()),
        }
    }

    /// The type that a declaration starts with must exist.
    fn require_class(&self, ty: Ty, declaration: Node<'_>) {
        if let (Ty::Named(name), None) = (ty, self.classes().of_type(ty)) {
            let start = declaration.span().start();
            self.report_unknown_class(
                name,
                Span::new(start..start + name.len()),
                declaration.tree(),
            );
        }
    }

    fn classes(&self) -> Rc<ClassTable> {
        Rc::clone(&self.state.classes.borrow())
    }

    fn current_class<'c>(&self, classes: &'c ClassTable, tree: &Tree) -> Option<&'c ClassEntry> {
        classes.of_symbol(self.pass.table.binding(tree.node(self.state.class.get()?))?)
    }

    /// The parameter of `main`, while that is being visited.
    fn main_parameter<'t>(&self, tree: &'t Tree) -> Option<Node<'t>> {
        Some(MainClass::of(tree.node(self.state.class.get()?))?.parameter())
    }
}

//! Finds the type of every node of a MiniJava program, from the leaves up.

use passlab::analysis::ClassTable;
use passlab::languages::minijava::*;
use passlab::prelude::*;

pub struct Typecheck;

impl Pass for Typecheck {
    /// This name makes it take the place, and the flag, of passlab's own pass.
    fn info(&self) -> PassInfo {
        PassInfo::new("typecheck", "Find each node's type, and report type errors")
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let (tree, symbols) = (cx.tree()?, cx.get()?);
        let (classes, types) = (ClassTable::new(symbols), TypeTable::new(tree));
        let mut checker = Checker { cx, symbols, classes, types, result: Ty::ANY };
        checker.check(tree.root());
        cx.give(checker.types)
    }
}

struct Checker<'a> {
    cx: &'a Context<'a>,
    symbols: &'a SymbolTable,
    classes: ClassTable,
    types: TypeTable,
    /// The result type of the method that is being checked.
    result: Ty,
}

impl Checker<'_> {
    /// Visits a node, and records its type. Call this for each child, and not `accept`.
    fn check(&mut self, node: Node<'_>) -> Ty {
        let ty = node.accept(self);
        self.types.set_full_type(node, ty);
        ty
    }

    /// Checks all the children of a statement or a declaration.
    fn check_children(&mut self, node: Node<'_>) -> Ty {
        for child in node.children() {
            self.check(child);
        }
        Ty::STATEMENT
    }

    /// The declared type of the variable that an `Id` names. For `this`, it is the class.
    fn type_of_variable(&self, node: Node<'_>) -> Ty {
        self.symbols.symbol_of(node).map_or(Ty::ANY, Symbol::full_type)
    }

    /// The types of a method's parameters, without `this`, and the type of its result.
    fn signature(&self, method: SymbolId) -> (&'static [Ty], Ty) {
        match self.symbols[method].full_type() {
            Ty::Function(signature) => (&signature.parameters, signature.result),
            _ => (&[], Ty::ANY),
        }
    }

    /// Reports a type error on the line where a node starts. The words are yours to choose.
    fn report(&self, node: Node<'_>, message: &str) {
        self.cx.report(Diagnostic::error("E0200", message).at(node, ""));
    }

    fn fits(&self, found: Ty, wanted: Ty) -> bool {
        match (self.classes.of_type(found), self.classes.of_type(wanted)) {
            (Some(found), Some(wanted)) => found.is_subclass_of(wanted),
            _ => found == wanted || found == Ty::ANY || wanted == Ty::ANY,
        }
    }

    fn expect(&mut self, node: Node<'_>, wanted: Ty) {
        let found = self.check(node);
        if !self.fits(found, wanted) {
            self.report(node, &format!("expected {wanted}, found {found}"));
        }
    }

    fn item_of(&mut self, array: Node<'_>) -> Ty {
        match self.check(array) {
            Ty::Array(item) => return *item,
            found if found == Ty::ANY => {}
            found => self.report(array, &format!("{found} is not an array")),
        }
        Ty::ANY
    }
}

/// The nodes that MiniJava shares with other languages.
impl Visitor for Checker<'_> {
    type Output = Ty;

    /// Every node that has no method of its own comes here.
    fn visit_node(&mut self, node: Node<'_>) -> Ty {
        self.cx.report(self.cx.no_rule(node));
        Ty::ANY
    }

    /// This sends MiniJava's own nodes to the `impl` below.
    fn visit_custom(&mut self, node: Custom<'_>) -> Ty {
        self.visit_own(*node)
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Ty {
        self.check_children(*node)
    }

    fn visit_block(&mut self, node: Block<'_>) -> Ty {
        self.check_children(*node)
    }

    fn visit_parameter(&mut self, _: Parameter<'_>) -> Ty {
        Ty::DECLARATION
    }

    fn visit_var_declaration(&mut self, _: VarDeclaration<'_>) -> Ty {
        Ty::DECLARATION
    }

    fn visit_function(&mut self, node: Function<'_>) -> Ty {
        let own = self.symbols.binding(node);
        if let Some((own, inherited)) = own.zip(own.and_then(|it| self.classes.overridden(it))) {
            let (own, inherited) = (self.signature(own), self.signature(inherited));
            if own.0 != inherited.0 || !self.fits(own.1, inherited.1) {
                self.report(*node, "this method does not fit the one that it overrides");
            }
        }
        self.result = node.full_type();
        self.check_children(*node)
    }

    fn visit_var_binding(&mut self, node: VarBinding<'_>) -> Ty {
        if let Some(value) = node.value() {
            self.expect(value, node.full_type());
        }
        Ty::DECLARATION
    }

    fn visit_assign(&mut self, node: Assign<'_>) -> Ty {
        let wanted = self.check(node.target());
        self.expect(node.value(), wanted);
        Ty::STATEMENT
    }

    fn visit_if(&mut self, node: If<'_>) -> Ty {
        self.expect(node.condition(), Ty::BOOL);
        self.check(node.then_branch());
        if let Some(branch) = node.else_branch() {
            self.check(branch);
        }
        Ty::STATEMENT
    }

    fn visit_while(&mut self, node: While<'_>) -> Ty {
        self.expect(node.condition(), Ty::BOOL);
        self.check(node.body());
        Ty::STATEMENT
    }

    fn visit_print(&mut self, node: Print<'_>) -> Ty {
        let found = self.check(node.value());
        if !self.fits(found, Ty::INT) && !self.fits(found, Ty::BOOL) {
            self.report(*node, &format!("cannot print {found}"));
        }
        Ty::STATEMENT
    }

    fn visit_return(&mut self, node: Return<'_>) -> Ty {
        if let Some(value) = node.value() {
            self.expect(value, self.result);
        }
        Ty::STATEMENT
    }

    fn visit_id(&mut self, node: Id<'_>) -> Ty {
        self.type_of_variable(*node)
    }

    fn visit_int_const(&mut self, _: IntConst<'_>) -> Ty {
        Ty::INT
    }

    fn visit_true(&mut self, _: True<'_>) -> Ty {
        Ty::BOOL
    }

    fn visit_false(&mut self, _: False<'_>) -> Ty {
        Ty::BOOL
    }

    fn visit_index(&mut self, node: Index<'_>) -> Ty {
        let item = self.item_of(node.collection());
        node.indices().for_each(|index| self.expect(index, Ty::INT));
        item
    }

    fn visit_unary(&mut self, node: Unary<'_>) -> Ty {
        let ty = if node.kind() == Kind::Not { Ty::BOOL } else { Ty::INT };
        self.expect(node.operand(), ty);
        ty
    }

    fn visit_binary(&mut self, node: Binary<'_>) -> Ty {
        let (operands, result) = match node.kind() {
            Kind::And | Kind::Or => (Ty::BOOL, Ty::BOOL),
            Kind::LT | Kind::GT | Kind::LE | Kind::GE => (Ty::INT, Ty::BOOL),
            _ => (Ty::INT, Ty::INT),
        };
        node.children().for_each(|operand| self.expect(operand, operands));
        result
    }

    fn visit_eq(&mut self, node: Binary<'_>) -> Ty {
        let (left, right) = (self.check(node.left()), self.check(node.right()));
        if !self.fits(left, right) && !self.fits(right, left) {
            self.report(*node, &format!("cannot compare {left} with {right}"));
        }
        Ty::BOOL
    }

    fn visit_ne(&mut self, node: Binary<'_>) -> Ty {
        self.visit_eq(node)
    }

    fn visit_method_call(&mut self, node: MethodCall<'_>) -> Ty {
        let receiver = self.check(node.receiver());
        let class = self.classes.of_type(receiver);
        let method = class.and_then(|class| self.classes.method(class, node.name()));
        match method.map(|it| self.signature(it)) {
            Some((parameters, result)) if parameters.len() == node.arguments().len() => {
                node.arguments().zip(parameters).for_each(|(it, &wanted)| self.expect(it, wanted));
                return result;
            }
            _ if receiver == Ty::ANY => {}
            _ => self.report(*node, &format!("{receiver} has no method that fits this call")),
        }
        node.arguments().for_each(|argument| _ = self.check(argument));
        Ty::ANY
    }
}

/// MiniJava's own nodes.
impl MiniJavaVisitor for Checker<'_> {
    fn visit_main_class(&mut self, node: MainClass<'_>) -> Ty {
        self.check_children(*node)
    }

    fn visit_main_parameter(&mut self, _: MainParameter<'_>) -> Ty {
        Ty::DECLARATION
    }

    fn visit_class_declaration(&mut self, node: ClassDeclaration<'_>) -> Ty {
        self.check_children(*node)
    }

    fn visit_extends(&mut self, _: Extends<'_>) -> Ty {
        Ty::DECLARATION
    }

    fn visit_field_declaration(&mut self, _: FieldDeclaration<'_>) -> Ty {
        Ty::DECLARATION
    }

    fn visit_new_object(&mut self, node: NewObject<'_>) -> Ty {
        Ty::named(node.name())
    }

    fn visit_new_array(&mut self, node: NewArray<'_>) -> Ty {
        self.expect(node.length(), Ty::INT);
        Ty::array(node.item_type())
    }

    fn visit_array_length(&mut self, node: ArrayLength<'_>) -> Ty {
        self.item_of(node.array());
        Ty::INT
    }
}

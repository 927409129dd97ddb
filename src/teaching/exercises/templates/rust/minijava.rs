//! Finds the type of every node of a MiniJava program, from the leaves up.

use passlab::analysis::ClassTable;
use passlab::languages::minijava::*;
use passlab::prelude::*;

pub struct Typecheck;

impl Pass for Typecheck {
    /// A pass with this name replaces passlab's own pass, and takes over its flag.
    fn info(&self) -> PassInfo {
        PassInfo::new("typecheck", "Find each node's type, and report type errors")
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let (tree, symbols) = (cx.tree()?, cx.get()?);
        let (classes, types) = (ClassTable::new(symbols), TypeTable::new(tree));
        let mut checker = Checker { cx, symbols, classes, types };
        checker.check(tree.root());
        cx.give(checker.types)
    }
}

#[allow(dead_code)] // until your methods use the class table
struct Checker<'a> {
    cx: &'a Context<'a>,
    symbols: &'a SymbolTable,
    classes: ClassTable,
    types: TypeTable,
}

#[allow(dead_code)] // until your methods use all of these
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

    // Your methods go here. `passlab test` names the next one to write.
}

/// MiniJava's own nodes.
impl MiniJavaVisitor for Checker<'_> {
    fn visit_main_class(&mut self, node: MainClass<'_>) -> Ty {
        self.check_children(*node)
    }

    fn visit_main_parameter(&mut self, _: MainParameter<'_>) -> Ty {
        Ty::DECLARATION
    }

    // Your methods for these nodes go here.
}

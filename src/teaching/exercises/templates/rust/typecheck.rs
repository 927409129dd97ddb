//! Finds the type of every node, from the leaves up.

use passlab::prelude::*;

pub struct Typecheck;

impl Pass for Typecheck {
    /// A pass with this name replaces passlab's own pass, and takes over its flag.
    fn info(&self) -> PassInfo {
        PassInfo::new("typecheck", "Find each node's type, and report type errors")
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let tree = cx.tree()?;
        let mut checker = Checker { cx, symbols: cx.get()?, types: TypeTable::new(tree) };
        checker.check(tree.root());
        cx.give(checker.types)
    }
}

struct Checker<'a> {
    cx: &'a Context<'a>,
    symbols: &'a SymbolTable,
    types: TypeTable,
}

#[allow(dead_code)] // until your methods use all of these
impl Checker<'_> {
    /// Visits a node, and records its type. Call this for each child, and not `accept`.
    fn check(&mut self, node: Node<'_>) -> Type {
        let ty = node.accept(self);
        self.types.set(node, ty);
        ty
    }

    /// The type of the variable that a node names.
    fn type_of_variable(&self, node: Node<'_>) -> Type {
        self.symbols.symbol_of(node).map_or(Type::Any, Symbol::ty)
    }

    /// Reports a type error. Give it the code and the message that README.md has.
    fn report(&self, code: &'static str, node: Node<'_>, message: &str) {
        let error = Diagnostic::error(code, message).at(node, "");
        self.cx.report(error.with_classic(format!("TPL Typechecker: {message}")));
    }
}

impl Visitor for Checker<'_> {
    type Output = Type;

    /// Every node that has no method of its own comes here.
    fn visit_node(&mut self, node: Node<'_>) -> Type {
        self.cx.report(self.cx.no_rule(node));
        Type::Any
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Type {
        for item in node.items() {
            self.check(item);
        }
        Type::Statement
    }

    fn visit_var_declaration(&mut self, _: VarDeclaration<'_>) -> Type {
        Type::Declaration
    }

    // Your methods go here. `passlab test` names the next one to write.
}

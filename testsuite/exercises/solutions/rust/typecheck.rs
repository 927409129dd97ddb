//! Finds the type of every node, from the leaves up.

use passlab::prelude::*;

pub struct Typecheck;

impl Pass for Typecheck {
    /// This name makes it take the place, and the flag, of passlab's own pass.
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

    fn conditional(&mut self, node: Node<'_>, condition: Node<'_>, keyword: &str) -> Type {
        let found: Vec<Type> = node.children().map(|child| self.check(child)).collect();
        if found[0] != Type::Bool {
            self.report("E0204", condition, &format!("{keyword} statement condition non-bool"));
        }
        Type::Statement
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

    fn visit_skip(&mut self, _: Skip<'_>) -> Type {
        Type::Statement
    }

    fn visit_read(&mut self, _: Read<'_>) -> Type {
        Type::Statement
    }

    fn visit_write(&mut self, _: Write<'_>) -> Type {
        Type::Statement
    }

    fn visit_int_const(&mut self, _: IntConst<'_>) -> Type {
        Type::Int
    }

    fn visit_true(&mut self, _: True<'_>) -> Type {
        Type::Bool
    }

    fn visit_false(&mut self, _: False<'_>) -> Type {
        Type::Bool
    }

    fn visit_id(&mut self, node: Id<'_>) -> Type {
        self.type_of_variable(*node)
    }

    fn visit_block(&mut self, node: Block<'_>) -> Type {
        for statement in node.statements() {
            self.check(statement);
        }
        Type::Statement
    }

    fn visit_assign(&mut self, node: Assign<'_>) -> Type {
        let wanted = self.check(node.target());
        if self.check(node.value()) != wanted {
            self.report("E0203", *node, &format!("assign of non-{wanted} exp to {wanted} var."));
        }
        Type::Statement
    }

    fn visit_if(&mut self, node: If<'_>) -> Type {
        self.conditional(*node, node.condition(), "if")
    }

    fn visit_while(&mut self, node: While<'_>) -> Type {
        self.conditional(*node, node.condition(), "while")
    }

    fn visit_binary(&mut self, node: Binary<'_>) -> Type {
        let (wanted, result) = match node.kind() {
            Kind::And | Kind::Or => (Type::Bool, Type::Bool),
            Kind::LT | Kind::GT | Kind::LE | Kind::GE => (Type::Int, Type::Bool),
            _ => (Type::Int, Type::Int),
        };
        if [self.check(node.left()), self.check(node.right())] != [wanted, wanted] {
            self.report("E0201", *node, &format!("{} operand non-{wanted}", node.kind()));
        }
        result
    }

    fn visit_eq(&mut self, node: Binary<'_>) -> Type {
        if self.check(node.left()) != self.check(node.right()) {
            self.report("E0202", *node, &format!("{} operands differ in type", node.kind()));
        }
        Type::Bool
    }

    fn visit_ne(&mut self, node: Binary<'_>) -> Type {
        self.visit_eq(node)
    }
}

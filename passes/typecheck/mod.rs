//! Typechecking: finds the type of every node, from the leaves up.
//!
//! Each method checks its node's children, and gives the node's own type. A node keeps that type
//! even when it has an error, so one mistake earns one message.
//!
//! This file is all that SIMPLE needs. A dynamic language has no declared types to check against,
//! so `inference` works out what it can instead.

mod constraints;
mod doomed;
mod errors;
mod inference;
mod operations;
mod plain;

use passlab::languages::{StaticTyping, Typing};
use passlab::prelude::*;

/// `--typecheck`: gives the [`TypeTable`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Typecheck;

impl Pass for Typecheck {
    fn info(&self) -> PassInfo {
        PassInfo::new("typecheck", "Find each node's type, and report type errors")
            .needs::<SymbolTable>()
            .gives::<TypeTable>()
            .shows_warnings()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let (tree, symbols) = (cx.tree()?, cx.get()?);
        cx.give(match cx.language().typing() {
            Typing::Static(typing) => {
                let mut checker =
                    Checker { cx, tree, typing, symbols, types: TypeTable::new(tree) };
                checker.check(tree.root());
                checker.types
            }
            Typing::Dynamic(typing) => inference::infer(cx, tree, symbols, typing),
        })
    }
}

struct Checker<'a> {
    cx: &'a Context<'a>,
    tree: &'a Tree,
    typing: &'a dyn StaticTyping,
    symbols: &'a SymbolTable,
    types: TypeTable,
}

impl Checker<'_> {
    /// Visits a node, and records its type.
    fn check(&mut self, node: Node<'_>) -> Type {
        let ty = node.accept(self);
        self.types.set(node, ty);
        ty
    }

    fn check_all<'t>(&mut self, statements: impl IntoIterator<Item = Node<'t>>) -> Type {
        for statement in statements {
            self.check(statement);
        }
        Type::Statement
    }
}

impl Visitor for Checker<'_> {
    type Output = Type;

    /// Every node needs a type, so a node with no rule must not pass in silence.
    fn visit_node(&mut self, node: Node<'_>) -> Type {
        self.cx.report(self.cx.no_rule(node));
        self.check_all(node.children())
    }

    // Declarations and statements.

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Type {
        self.check_all(node.items())
    }

    fn visit_block(&mut self, node: Block<'_>) -> Type {
        self.check_all(node.statements())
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

    /// `x = e;` needs `x` and `e` to have one type.
    fn visit_assign(&mut self, node: Assign<'_>) -> Type {
        let wanted = self.check(node.target());
        let found = self.check(node.value());
        if found != wanted {
            self.report_assignment(node, wanted, found);
        }
        Type::Statement
    }

    /// `if (e) …` needs `e` to be a bool. Children are reported before their parent.
    fn visit_if(&mut self, node: If<'_>) -> Type {
        let found = self.check(node.condition());
        self.check(node.then_branch());
        self.check_all(node.else_branch());
        if found != Type::Bool {
            self.report_condition("if", node.condition(), found);
        }
        Type::Statement
    }

    /// `while (e) …` needs `e` to be a bool.
    fn visit_while(&mut self, node: While<'_>) -> Type {
        let found = self.check(node.condition());
        self.check(node.body());
        if found != Type::Bool {
            self.report_condition("while", node.condition(), found);
        }
        Type::Statement
    }

    // Expressions.

    fn visit_int_const(&mut self, _: IntConst<'_>) -> Type {
        Type::Int
    }

    fn visit_true(&mut self, _: True<'_>) -> Type {
        Type::Bool
    }

    fn visit_false(&mut self, _: False<'_>) -> Type {
        Type::Bool
    }

    /// A name has the type of its symbol.
    fn visit_id(&mut self, node: Id<'_>) -> Type {
        self.symbols.symbol_of(node).map_or(Type::Any, Symbol::ty)
    }

    /// The language says what each operator takes and gives: `+` takes two ints and gives an int,
    /// `<` takes two ints and gives a bool, and `==` takes any two that are alike.
    fn visit_binary(&mut self, node: Binary<'_>) -> Type {
        let found = [self.check(node.left()), self.check(node.right())];
        let signature = self.typing.signature(node.operator());
        match signature.operands {
            Some(wanted) if found != [wanted, wanted] => self.report_operands(node, wanted, found),
            None if found[0] != found[1] => self.report_unlike(node, found),
            _ => {}
        }
        signature.result
    }
}

//! Typechecking: finds the type of every node, from the leaves up.
//!
//! Each method checks its node's children, and returns the node's own type. A node keeps that type
//! even when it has an error. For example, `1 + true` is still an int. So one mistake gives only
//! one message. If no type can be known after an error, the node has the type `any`, which is
//! accepted everywhere.
//!
//! A dynamic language has no declared types to check. For such a language, `inference` works out
//! the types that it can. You can skip that folder.

mod errors;
mod inference;

use std::fmt;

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
        let typing = match cx.language().typing() {
            Typing::Static(typing) => typing,
            Typing::Dynamic(typing) => return cx.give(inference::infer(cx, tree, symbols, typing)),
        };
        let mut checker = Checker {
            cx,
            symbols,
            types: TypeTable::new(tree),
            typing,
            is_subtype: Box::new(|_, _| false),
            function: None,
            overrides: cx.extensions().of(),
        };
        checker.check(tree.root());
        cx.give(checker.types)
    }
}

/// The visitor of [`Typecheck`], for a statically typed language.
pub struct Checker<'a> {
    /// The current run: the program, the options and the output.
    pub cx: &'a Context<'a>,
    /// What identification found.
    pub symbols: &'a SymbolTable,
    /// The types that have been found so far.
    pub types: TypeTable,
    typing: &'a dyn StaticTyping,
    is_subtype: Box<dyn Fn(Ty, Ty) -> bool>,
    /// The function that is being checked.
    function: Option<NodeId>,
    overrides: Overrides<Typecheck>,
}

impl Checker<'_> {
    /// Visits a node, and records its type. Call this for a child, and not `accept`.
    pub fn check(&mut self, node: Node<'_>) -> Ty {
        let ty = Overrides::<Typecheck>::visit(self, node);
        self.types.set_full_type(node, ty);
        ty
    }

    /// Checks the parts of a statement, and gives the type of a statement.
    pub fn check_all<'t>(&mut self, parts: impl IntoIterator<Item = Node<'t>>) -> Ty {
        for part in parts {
            self.check(part);
        }
        Ty::STATEMENT
    }

    /// Checks an expression, and reports an error if its type cannot be used as `wanted`.
    pub fn expect(&mut self, node: Node<'_>, wanted: Ty) {
        let found = self.check(node);
        if !self.accepts(wanted, found) {
            self.report_mismatch(node, wanted, found);
        }
    }

    /// Reports a condition that has been checked, if it is not a bool.
    pub fn require_bool(&self, keyword: &str, condition: Node<'_>) {
        let found = self.type_of(condition);
        if !self.accepts(Ty::BOOL, found) {
            self.report_condition(keyword, condition, found);
        }
    }

    /// Whether a value of type `found` can be used where `wanted` is needed.
    pub fn accepts(&self, wanted: Ty, found: Ty) -> bool {
        found == wanted
            || [found, wanted].contains(&Ty::ANY)
            || self.typing.converts(found, wanted)
            || (self.is_subtype)(found, wanted)
    }

    /// Says which types are subtypes of which, where that depends on the program's declarations.
    pub fn set_subtyping(&mut self, is_subtype: impl Fn(Ty, Ty) -> bool + 'static) {
        self.is_subtype = Box::new(is_subtype);
    }

    /// The type of a node that has been checked.
    pub fn type_of(&self, node: Node<'_>) -> Ty {
        self.types.full_type(node).unwrap_or(Ty::ANY)
    }

    /// Checks the arguments of a call against the parameters of a function's symbol, and gives the
    /// type of the result. With no such symbol the result is `any`.
    pub fn check_call(
        &mut self,
        call: Node<'_>,
        callee: Option<&Symbol>,
        arguments: Children<'_>,
    ) -> Ty {
        self.check_all(arguments.clone());
        let Some((callee, Ty::Function(signature))) = callee.map(|it| (it, it.full_type())) else {
            return Ty::ANY;
        };
        if arguments.len() != signature.parameters.len() {
            self.report_arity(call, callee, signature.parameters.len(), arguments.len());
            return signature.result;
        }
        for (position, (argument, &wanted)) in arguments.zip(&signature.parameters).enumerate() {
            if !self.accepts(wanted, self.type_of(argument)) {
                self.report_argument(argument, callee, position, wanted);
            }
        }
        signature.result
    }

    fn check_assignment(&mut self, target: Node<'_>, wanted: Ty, value: Node<'_>) {
        let found = self.check(value);
        if !self.accepts(wanted, found) {
            self.report_assignment(target, wanted, value, found);
        }
    }
}

impl Visitor for Checker<'_> {
    type Output = Ty;

    /// Every node needs a type, so a node with no rule is an error.
    fn visit_node(&mut self, node: Node<'_>) -> Ty {
        self.cx.report(self.cx.no_rule(node));
        self.check_all(node.children())
    }

    // SIMPLE's declarations and statements.

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Ty {
        self.check_all(node.items())
    }

    fn visit_block(&mut self, node: Block<'_>) -> Ty {
        self.check_all(node.statements())
    }

    fn visit_var_declaration(&mut self, _: VarDeclaration<'_>) -> Ty {
        Ty::DECLARATION
    }

    fn visit_skip(&mut self, _: Skip<'_>) -> Ty {
        Ty::STATEMENT
    }

    fn visit_read(&mut self, _: Read<'_>) -> Ty {
        Ty::STATEMENT
    }

    fn visit_write(&mut self, _: Write<'_>) -> Ty {
        Ty::STATEMENT
    }

    /// `x = e;` needs `e` to have the type of `x`.
    fn visit_assign(&mut self, node: Assign<'_>) -> Ty {
        let wanted = self.check(node.target());
        self.check_assignment(node.target(), wanted, node.value());
        Ty::STATEMENT
    }

    /// `if (e) …` needs `e` to be a bool. Children are reported before their parent.
    fn visit_if(&mut self, node: If<'_>) -> Ty {
        self.check_all(node.children());
        self.require_bool("if", node.condition());
        Ty::STATEMENT
    }

    /// `while (e) …` needs `e` to be a bool.
    fn visit_while(&mut self, node: While<'_>) -> Ty {
        self.check_all(node.children());
        self.require_bool("while", node.condition());
        Ty::STATEMENT
    }

    // SIMPLE's expressions.

    fn visit_int_const(&mut self, _: IntConst<'_>) -> Ty {
        Ty::INT
    }

    fn visit_true(&mut self, _: True<'_>) -> Ty {
        Ty::BOOL
    }

    fn visit_false(&mut self, _: False<'_>) -> Ty {
        Ty::BOOL
    }

    /// A name has the type of its symbol.
    fn visit_id(&mut self, node: Id<'_>) -> Ty {
        self.symbols.symbol_of(node).map_or(Ty::ANY, Symbol::full_type)
    }

    /// The language says what each operator takes and gives. In SIMPLE, `+` takes two ints and
    /// gives an int. `<` takes two ints and gives a bool. `==` takes two values of the same type.
    fn visit_binary(&mut self, node: Binary<'_>) -> Ty {
        let (left, right) = (self.check(node.left()), self.check(node.right()));
        self.typing.binary_result(node.operator(), left, right).unwrap_or_else(|| {
            self.report_operands(node, [left, right]);
            self.typing.signature(node.operator()).result.into()
        })
    }

    // Beyond SIMPLE: more expressions and statements.

    fn visit_number_const(&mut self, _: NumberConst<'_>) -> Ty {
        Type::Number.into()
    }

    fn visit_string_const(&mut self, _: StringConst<'_>) -> Ty {
        Type::String.into()
    }

    fn visit_unary(&mut self, node: Unary<'_>) -> Ty {
        let operand = self.check(node.operand());
        self.typing.unary_result(node.operator(), operand).unwrap_or_else(|| {
            self.report_operand(node, operand);
            Ty::ANY
        })
    }

    /// `a[i]` needs `a` to be an array and `i` to be an int. It has the type of an item of `a`.
    fn visit_index(&mut self, node: Index<'_>) -> Ty {
        let mut ty = self.check(node.collection());
        for index in node.indices() {
            self.expect(index, Ty::INT);
            ty = match ty {
                Ty::Array(item) => *item,
                other => self.report_not_a(node.collection(), "an array", other),
            };
        }
        ty
    }

    fn visit_var(&mut self, node: Var<'_>) -> Ty {
        self.check_all(node.bindings())
    }

    /// `T x = e` needs `e` to be a `T`.
    fn visit_var_binding(&mut self, node: VarBinding<'_>) -> Ty {
        let wanted = self.symbols.symbol_of(node).map_or(Ty::ANY, Symbol::full_type);
        if let Some(value) = node.value() {
            self.check_assignment(*node, wanted, value);
        }
        Ty::DECLARATION
    }

    fn visit_print(&mut self, node: Print<'_>) -> Ty {
        self.check_all([node.value()])
    }

    fn visit_break(&mut self, _: Break<'_>) -> Ty {
        Ty::STATEMENT
    }

    // Beyond SIMPLE: functions.

    fn visit_function(&mut self, node: Function<'_>) -> Ty {
        let outer = self.function.replace(node.id());
        self.check_all(node.children());
        self.function = outer;
        Ty::DECLARATION
    }

    fn visit_parameter(&mut self, _: Parameter<'_>) -> Ty {
        Ty::DECLARATION
    }

    /// `f(e…)` needs `f` to be a function, and an argument of the right type for each parameter. It
    /// has the type of the function's result.
    fn visit_call(&mut self, node: Call<'_>) -> Ty {
        let callee = self.check(node.callee());
        if !matches!(callee, Ty::Function(_) | Ty::Basic(Type::Function)) {
            self.report_not_a(node.callee(), "a function", callee);
        }
        self.check_call(*node, self.symbols.symbol_of(node.callee()), node.arguments())
    }

    /// `return e;` needs `e` to have the result type of the function around it. A procedure's
    /// `return;` has no value.
    fn visit_return(&mut self, node: Return<'_>) -> Ty {
        let found = node.value().map_or(Ty::VOID, |value| self.check(value));
        let function = self.function.and_then(|id| self.symbols.symbol_of(node.tree().node(id)));
        match function.map(|it| (it, it.full_type())) {
            Some((symbol, Ty::Function(signature))) if !self.accepts(signature.result, found) => {
                self.report_result(node, symbol, signature.result, found);
            }
            None if self.function.is_none() => self.report_stray_return(node),
            _ => {}
        }
        Ty::STATEMENT
    }

    // Extensions.

    fn inherit(&mut self, node: Node<'_>) -> Ty {
        Overrides::<Typecheck>::inherit(self, node)
    }
}

impl Extensible for Typecheck {
    type Visitor<'a> = Checker<'a>;
    type Output = Ty;

    fn overrides<'v>(checker: &'v mut Checker<'_>) -> &'v mut Overrides<Typecheck> {
        &mut checker.overrides
    }
}

impl fmt::Debug for Checker<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Checker").finish_non_exhaustive()
    }
}

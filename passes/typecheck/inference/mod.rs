//! Type inference for the dynamic languages.
//!
//! Each node, variable and function result has a set of the types that it may have. One visit of
//! the tree records how types flow between these sets. They flow from a value to its variable, from
//! an argument to its parameter, and from a `return` to the call.
//!
//! The solver then grows the sets until nothing changes. If a node's set has exactly one type, that
//! is the node's type. Otherwise its type is `any`.
//!
//! The order of statements is ignored, so a variable has one set for the whole program. After
//! `x = 1; x = "a";`, `x` has the type `any` everywhere.

mod always_fails;
mod constraints;
mod flows;
mod known_calls;
mod operations;

use passlab::analysis::Certain;
use passlab::languages::{Creation, DynamicTyping, Functions, Rules};
use passlab::prelude::*;

use constraints::{Constraints, TypeSet, TypeVariable};
use flows::always_returns;
use known_calls::KnownFunction;
use operations::Operations;

pub(super) fn infer(
    cx: &Context<'_>,
    tree: &Tree,
    symbols: &SymbolTable,
    typing: &dyn DynamicTyping,
) -> TypeTable {
    let (operations, rules) = (Operations::new(typing), cx.language().rules());
    let mut constraints = Constraints::new(tree);
    let mut inference = Inference {
        symbols,
        rules,
        operations,
        any: operations.any,
        unassigned: cx.language().default_value().ty(),
        known: known_calls::find(tree, symbols, rules, &mut constraints),
        constraints,
        variables: Vec::new(),
        result: None,
        assigned: Certain::default(),
    };
    inference.link_variables();
    tree.root().accept(&mut inference);
    let mut constraints = inference.constraints;
    constraints.solve(tree, |constraints, node| operations.result(constraints, node));
    always_fails::annotate(cx, tree, symbols, operations, &constraints)
}

struct Inference<'a> {
    symbols: &'a SymbolTable,
    rules: &'a Rules,
    operations: Operations<'a>,
    any: TypeSet,
    /// The type of a variable that was created by a use, and has not been assigned yet.
    unassigned: Type,
    constraints: Constraints,
    /// Two type variables for each symbol: the types that a read of its name may give, and the
    /// types that may be assigned to its name.
    variables: Vec<(TypeVariable, TypeVariable)>,
    known: Vec<Option<KnownFunction>>,
    /// The type variable for the current function's result. It is `None` unless all its calls are
    /// known.
    result: Option<TypeVariable>,
    /// The variables that have definitely been assigned at this point of the program.
    assigned: Certain,
}

impl Visitor for Inference<'_> {
    type Output = ();
    const OBSERVED: bool = false;

    /// Handles the nodes whose type depends only on their kind.
    fn visit_node(&mut self, node: Node<'_>) {
        walk(self, node);
        let ty = match node.kind() {
            Kind::IntConst | Kind::BigIntConst => Type::Int,
            Kind::NumberConst => Type::Number,
            Kind::StringConst => Type::String,
            Kind::True | Kind::False => Type::Bool,
            Kind::Null => Type::Null,
            Kind::ListLiteral => Type::List,
            Kind::MapLiteral => Type::Map,
            Kind::MapEntry | Kind::VarDeclaration => Type::Declaration,
            Kind::Member | Kind::Invalid => return,
            _ => Type::Statement,
        };
        self.is(node, ty);
    }

    /// We know nothing about a custom node. It may give any value, run any of its children, and
    /// assign anything to the names in it.
    fn visit_custom(&mut self, node: Custom<'_>) {
        for child in node.children() {
            self.conditionally(|this| child.accept(this));
        }
        for name in node.children().filter(|it| it.kind() == Kind::Id).chain([*node]) {
            self.conditionally(|this| this.assign_type(name, this.any));
        }
        self.is(*node, self.any);
    }

    // Operations.

    /// If `and` and `or` short-circuit, the result is one of the operands, and the right operand
    /// may not run.
    fn visit_binary(&mut self, node: Binary<'_>) {
        if !(self.rules.short_circuit && matches!(node.kind(), Kind::And | Kind::Or)) {
            return self.operation(*node);
        }
        self.branches(*node);
        node.children().for_each(|operand| self.flows(operand, TypeVariable::of(*node)));
    }

    fn visit_unary(&mut self, node: Unary<'_>) {
        self.operation(*node);
    }

    fn visit_index(&mut self, node: Index<'_>) {
        self.operation(*node);
    }

    fn visit_method_call(&mut self, node: MethodCall<'_>) {
        self.operation(*node);
    }

    fn visit_builtin_call(&mut self, node: BuiltinCall<'_>) {
        self.operation(*node);
        self.is(*node, self.operations.result(&self.constraints, *node));
    }

    // Variables.

    fn visit_id(&mut self, node: Id<'_>) {
        let Some(symbol) = self.symbols.binding(node) else { return };
        self.constraints.flow(self.variables[symbol.index()].0, TypeVariable::of(*node), self.any);
        if self.rules.creation == Creation::FirstUse && !self.assigned.contains(symbol) {
            self.is(*node, self.unassigned);
        }
    }

    fn visit_assign(&mut self, node: Assign<'_>) {
        let mut target = node.target();
        if target.kind() != Kind::Id {
            target.accept(self);
        }
        node.value().accept(self);
        // An assignment stands for its own target, so `(a = 1) = 2` assigns to `a`.
        while let Some(inner) = Assign::of(target) {
            target = inner.target();
        }
        self.assign(target, TypeVariable::of(node.value()), self.any.without(Type::Void));
        match self.rules.assignment_has_value {
            true => self.flows(node.value(), TypeVariable::of(*node)),
            false => self.is(*node, Type::Statement),
        }
    }

    /// If the new variable hides an outer one, a closure may read it before it is assigned.
    fn visit_var_binding(&mut self, node: VarBinding<'_>) {
        walk(self, node);
        let hides = self.symbols.symbol_of(node).is_some_and(|symbol| symbol.outer().is_some());
        if hides || node.value().is_none() {
            self.assign_type(*node, self.unassigned.into());
        }
        if let Some(value) = node.value() {
            self.assign(*node, TypeVariable::of(value), self.any);
        }
    }

    // Control flow.

    fn visit_block(&mut self, node: Block<'_>) {
        walk(self, node);
        self.gives_one_of(*node, [node.statements().next_back()]);
    }

    fn visit_if(&mut self, node: If<'_>) {
        self.branches(*node);
        self.gives_one_of(*node, [Some(node.then_branch()), node.else_branch()]);
    }

    fn visit_while(&mut self, node: While<'_>) {
        self.branches(*node);
        self.gives_one_of(*node, [None]);
    }

    fn visit_conditional(&mut self, node: Conditional<'_>) {
        self.branches(*node);
        node.children().skip(1).for_each(|value| self.flows(value, TypeVariable::of(*node)));
    }

    fn visit_for(&mut self, node: For<'_>) {
        let counter = self.operations.widen(Some(self.operations.typing.counter_type()));
        self.conditionally(|this| {
            this.assign_type(node.counter(), counter);
            node.children().skip(1).for_each(|part| part.accept(this));
        });
        self.is(*node, Type::Statement);
    }

    // Functions.

    fn visit_function(&mut self, node: Function<'_>) {
        let ty = match self.rules.functions {
            Functions::ScopedValues if node.name().is_some() => Type::Null,
            functions if functions.are_values() => Type::Function,
            _ => Type::Declaration,
        };
        self.is(*node, ty);
        if let Some(symbol) = self.symbols.binding(node) {
            self.constraints.add(self.variables[symbol.index()].1, Type::Function);
            self.assigned.insert(symbol);
        }
        let result = self.known_function(*node).map(|function| function.result);
        let caller_result = std::mem::replace(&mut self.result, result);
        self.conditionally(|this| {
            for (position, parameter) in node.parameters().enumerate() {
                this.parameter(parameter, node, position);
            }
            node.body().accept(this);
        });
        match Block::of(node.body()) {
            Some(body) if !self.rules.statements_have_values && !always_returns(*body) => {
                self.returns(None)
            }
            _ => self.returns(Some(node.body())),
        }
        self.result = caller_result;
    }

    fn visit_return(&mut self, node: Return<'_>) {
        self.visit_node(*node);
        self.returns(node.value());
    }

    fn visit_call(&mut self, node: Call<'_>) {
        walk(self, node);
        if !self.rules.functions.are_values() {
            self.is(node.callee(), Type::Function);
        }
        let (any, or_void) = (self.any, self.any | Type::Void.into());
        let Some(function) = self.known_function(node.callee()) else {
            return self.is(*node, if self.rules.void_is_usable { any } else { or_void });
        };
        for (position, argument) in node.arguments().enumerate() {
            function
                .argument(position)
                .into_iter()
                .for_each(|variable| self.flows(argument, variable));
        }
        self.constraints.flow(function.result, TypeVariable::of(*node), or_void);
    }
}

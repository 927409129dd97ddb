//! The interpreter: runs the tree on an operand stack.
//!
//! An expression leaves exactly one value on the stack. So a parent evaluates its children, pops
//! what they pushed, and pushes its own result. For `5 * n`, where `n` is 4:
//!
//! ```text
//! IntConst 5    [5]
//! Id n          [5, 4]
//! Mul           [20]
//! ```
//!
//! The language decides what each operator means. This file has all the rules that SIMPLE needs.
//! `calls` adds functions, and `collections` and `control` add the rest. `dynamic` is for languages
//! without declarations, and you can skip it.

mod calls;
mod collections;
mod control;
mod dynamic;
mod errors;

use std::ops::ControlFlow;

use passlab::languages::{Problem, Rules};
use passlab::prelude::*;

/// `--run`: runs the program.
#[derive(Clone, Copy, Debug, Default)]
pub struct Interpret;

impl Pass for Interpret {
    fn info(&self) -> PassInfo {
        PassInfo::new("interpret", "Run the program")
            .with_flag("run")
            .needs::<SymbolTable>()
            .final_stage()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let (tree, symbols, language) = (cx.tree()?, cx.get()?, cx.language());
        let mut interpreter = Interpreter {
            cx,
            symbols,
            machine: cx.machine()?,
            language,
            rules: *language.rules(),
            definitions: dynamic::Definitions::new(tree, symbols, language.rules()),
            last_break: Span::default(),
            last_printed: None,
            overrides: cx.extensions().of(),
        };
        let flow = interpreter.execute(tree.root());
        Ok(interpreter.machine.finish(flow)?)
    }
}

/// The visitor of [`Interpret`].
#[derive(Debug)]
pub struct Interpreter<'a> {
    /// The current run: the program, the options and the output.
    pub cx: &'a Context<'a>,
    /// What identification found.
    pub symbols: &'a SymbolTable,
    /// The operand stack and the variables.
    pub machine: Machine<'a>,
    language: &'a dyn Language,
    rules: Rules,
    definitions: dynamic::Definitions<'a>,
    /// The place of the latest `break`, for the error if it is outside every loop.
    last_break: Span,
    last_printed: Option<Value>,
    overrides: Overrides<Interpret>,
}

impl Interpreter<'_> {
    /// Runs a node: one step of the program. Call this for a child, and not `accept`, so that
    /// `--trace` and extensions see it.
    pub fn execute(&mut self, node: Node<'_>) -> Flow {
        self.machine.enter(node)?;
        let flow = Overrides::<Interpret>::visit(self, node);
        self.machine.leave(node, flow)
    }

    /// Runs an expression, which leaves its value on the stack.
    pub fn evaluate(&mut self, node: Node<'_>) -> Flow {
        self.execute(node)?;
        self.require_value(node)
    }

    /// Evaluates an expression, and pops its value.
    pub fn value_of(&mut self, node: Node<'_>) -> Result<Value, Stop> {
        self.evaluate(node)?;
        self.machine.pop()
    }

    /// Evaluates a condition, and says whether it is true. `parent` is the kind of node that tests
    /// it.
    pub fn holds(&mut self, condition: Node<'_>, parent: Kind) -> Result<bool, Stop> {
        let value = self.value_of(condition)?;
        self.language.truth(&value, parent).map_err(|error| errors::at(error, condition))
    }

    /// Pushes the value of the node that is running.
    pub fn push(&mut self, value: Value) -> Flow {
        self.machine.push(value);
        Ok(())
    }

    /// Stores a value in the variable that `name` names. If the value does not fit the declared
    /// type, the error points at `origin`.
    pub fn store(&mut self, name: Node<'_>, value: Value, origin: Node<'_>) -> Flow {
        let declared = self.symbols.symbol_of(name).map_or(Ty::ANY, Symbol::full_type);
        let value = self.convert(value, declared, name, origin)?;
        self.machine.assign(name, value);
        Ok(())
    }

    /// Creates the variables and functions of the scope that a node opens, if it opens one. Each
    /// variable gets the first value of its type. `machine.forget(node)` ends them.
    pub fn open_scope(&mut self, node: Node<'_>) {
        if !self.rules.has_declarations() {
            return self.definitions.enter(node, self.machine.depth());
        }
        let Some(scope) = self.symbols.scope_of(node) else { return };
        for &id in self.symbols[scope].symbols() {
            let (symbol, variable) = (&self.symbols[id], self.machine.variable(id));
            let value = match Function::of(node.tree().node(symbol.declaration())) {
                _ if variable.existed() || symbol.kind().is_member() => None,
                Some(function) => Some(self.machine.closure(function)),
                None => self.language.initial_value(symbol.full_type()),
            };
            if let Some(value) = value {
                self.machine.store(variable, value);
            }
        }
    }

    /// Runs the body of a loop once, and says whether a `break` has ended the loop.
    pub fn loop_body(&mut self, body: Node<'_>) -> Result<ControlFlow<()>, Stop> {
        let height = self.machine.operands().len();
        let next = match self.execute(body) {
            Ok(()) => ControlFlow::Continue(()),
            Err(Stop::Break) => ControlFlow::Break(()),
            Err(other) => return Err(other),
        };
        self.machine.drop_to(height);
        Ok(next)
    }

    /// Makes a value fit the type that `name` is declared with, or fails at `origin`.
    fn convert(
        &self,
        value: Value,
        declared: Ty,
        name: Node<'_>,
        origin: Node<'_>,
    ) -> Result<Value, Stop> {
        if declared.basic() == Type::Any {
            return Ok(value);
        }
        let mismatch = || Problem::mismatch(name.name().unwrap_or_default(), declared, &value);
        self.language.convert(&value, declared).ok_or_else(|| self.error(mismatch(), origin))
    }

    /// Ends a statement, which leaves the stack at the `height` where it found it. But in some
    /// languages every statement has a value. There it leaves the value of its last part, or null
    /// if it has none.
    fn end_statement(&mut self, height: usize) -> Flow {
        if !self.rules.statements_have_values {
            self.machine.drop_to(height);
        } else if self.machine.operands().len() == height {
            self.machine.push(Value::NULL);
        }
        Ok(())
    }

    /// Runs some statements. If one leaves a value, as a call does, the next one drops it.
    fn execute_all(&mut self, statements: Children<'_>) -> Flow {
        let height = self.machine.operands().len();
        for statement in statements {
            self.machine.drop_to(height);
            self.execute(statement)?;
        }
        Ok(())
    }

    /// `and` or `or`. If the truth of the left operand is `decisive`, that operand is the result,
    /// and the right one is not evaluated.
    fn short_circuit(&mut self, node: Binary<'_>, decisive: bool) -> Flow {
        if !self.rules.short_circuit {
            return self.visit_binary(node);
        }
        if self.test_in_place(node.left(), node.kind())? != decisive {
            self.machine.pop()?;
            self.test_in_place(node.right(), node.kind())?;
        }
        Ok(())
    }

    /// Evaluates an operand and gives its truth, but leaves it on the stack.
    fn test_in_place(&mut self, operand: Node<'_>, parent: Kind) -> Result<bool, Stop> {
        self.evaluate(operand)?;
        self.language.truth(self.machine.top()?, parent).map_err(|error| errors::at(error, operand))
    }
}

impl Visitor for Interpreter<'_> {
    type Output = Flow;

    fn visit_node(&mut self, node: Node<'_>) -> Flow {
        Err(self.cx.no_rule(node).into())
    }

    // SIMPLE's expressions.

    fn visit_int_const(&mut self, node: IntConst<'_>) -> Flow {
        self.push(Value::int(node.value()))
    }

    fn visit_true(&mut self, _: True<'_>) -> Flow {
        self.push(Value::bool(true))
    }

    fn visit_false(&mut self, _: False<'_>) -> Flow {
        self.push(Value::bool(false))
    }

    fn visit_id(&mut self, node: Id<'_>) -> Flow {
        match self.machine.load(node) {
            Some(value) => self.push(value),
            None => self.push_missing(*node),
        }
    }

    /// The left operand waits on the stack while the right one is evaluated.
    fn visit_binary(&mut self, node: Binary<'_>) -> Flow {
        self.evaluate(node.left())?;
        self.evaluate(node.right())?;
        let right = self.machine.pop()?;
        let left = self.machine.pop()?;
        match self.language.binary(node.operator(), &left, &right) {
            Ok(result) => self.push(result),
            Err(error) => Err(Stop::at_operator(error, *node, &[left, right])),
        }
    }

    fn visit_and(&mut self, node: Binary<'_>) -> Flow {
        self.short_circuit(node, false)
    }

    fn visit_or(&mut self, node: Binary<'_>) -> Flow {
        self.short_circuit(node, true)
    }

    // SIMPLE's statements.

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Flow {
        self.open_scope(*node);
        let flow = self.execute_all(node.items());
        self.end_program(flow)
    }

    fn visit_block(&mut self, node: Block<'_>) -> Flow {
        let height = self.machine.operands().len();
        self.open_scope(*node);
        let flow = self.execute_all(node.statements());
        self.machine.forget(node);
        flow?;
        self.end_statement(height)
    }

    /// The variable was created when its scope opened.
    fn visit_var_declaration(&mut self, _: VarDeclaration<'_>) -> Flow {
        Ok(())
    }

    fn visit_skip(&mut self, _: Skip<'_>) -> Flow {
        Ok(())
    }

    fn visit_assign(&mut self, node: Assign<'_>) -> Flow {
        if !self.rules.has_declarations() || node.target().kind() != Kind::Id {
            return self.assign_otherwise(node);
        }
        let value = self.value_of(node.value())?;
        self.store(node.target(), value, node.value())?;
        self.end_assignment(node.target())
    }

    fn visit_if(&mut self, node: If<'_>) -> Flow {
        let height = self.machine.operands().len();
        if self.holds(node.condition(), Kind::If)? {
            self.execute(node.then_branch())?;
        } else if let Some(else_branch) = node.else_branch() {
            self.execute(else_branch)?;
        }
        self.end_statement(height)
    }

    fn visit_while(&mut self, node: While<'_>) -> Flow {
        let height = self.machine.operands().len();
        while self.holds(node.condition(), Kind::While)? {
            if self.loop_body(node.body())?.is_break() {
                break;
            }
        }
        self.end_statement(height)
    }

    fn visit_read(&mut self, node: Read<'_>) -> Flow {
        let ty = self.symbols.symbol_of(node).map_or(Type::Any, Symbol::ty);
        let value = self.language.read(node.name(), ty, self.cx.console())?;
        self.store(*node, value, *node)
    }

    fn visit_write(&mut self, node: Write<'_>) -> Flow {
        let undefined = || self.error(Problem::UndefinedVariable(node.name()), node);
        let value = self.machine.load(node).ok_or_else(undefined)?;
        self.language.print_line(&value, self.cx.console())
    }

    // Beyond SIMPLE: other expressions.

    fn visit_number_const(&mut self, node: NumberConst<'_>) -> Flow {
        self.push(Value::number(node.value()))
    }

    fn visit_big_int_const(&mut self, node: BigIntConst<'_>) -> Flow {
        let value = self.machine.constant(*node);
        self.push(value)
    }

    fn visit_string_const(&mut self, node: StringConst<'_>) -> Flow {
        let value = self.machine.constant(*node);
        self.push(value)
    }

    fn visit_null(&mut self, _: Null<'_>) -> Flow {
        self.push(Value::NULL)
    }

    fn visit_unary(&mut self, node: Unary<'_>) -> Flow {
        let operand = self.value_of(node.operand())?;
        match self.language.unary(node.operator(), &operand) {
            Ok(result) => self.push(result),
            Err(error) => Err(Stop::at_operator(error, *node, &[operand])),
        }
    }

    fn visit_conditional(&mut self, node: Conditional<'_>) -> Flow {
        let holds = self.holds(node.condition(), Kind::Conditional)?;
        self.evaluate(if holds { node.then_value() } else { node.else_value() })
    }

    fn visit_invalid(&mut self, node: Invalid<'_>) -> Flow {
        Err(errors::invalid(node))
    }

    // Beyond SIMPLE: these have their rules in `control`.

    fn visit_print(&mut self, node: Print<'_>) -> Flow {
        self.print(node)
    }

    fn visit_for(&mut self, node: For<'_>) -> Flow {
        self.counted_loop(node)
    }

    fn visit_break(&mut self, node: Break<'_>) -> Flow {
        self.last_break = node.span();
        Err(Stop::Break)
    }

    fn visit_var(&mut self, node: Var<'_>) -> Flow {
        node.bindings().try_for_each(|binding| self.execute(binding))
    }

    fn visit_var_binding(&mut self, node: VarBinding<'_>) -> Flow {
        self.initialise(node)
    }

    // In `calls`.

    fn visit_function(&mut self, node: Function<'_>) -> Flow {
        self.define(node)
    }

    fn visit_parameter(&mut self, node: Parameter<'_>) -> Flow {
        self.take_argument(node)
    }

    fn visit_call(&mut self, node: Call<'_>) -> Flow {
        self.call(node)
    }

    fn visit_builtin_call(&mut self, node: BuiltinCall<'_>) -> Flow {
        self.call_builtin(node.name(), node.arguments())
    }

    fn visit_return(&mut self, node: Return<'_>) -> Flow {
        self.leave_call(node)
    }

    // In `collections`.

    fn visit_list_literal(&mut self, node: ListLiteral<'_>) -> Flow {
        self.list(node)
    }

    fn visit_map_literal(&mut self, node: MapLiteral<'_>) -> Flow {
        self.map(node)
    }

    fn visit_map_entry(&mut self, node: MapEntry<'_>) -> Flow {
        self.map_entry(node)
    }

    fn visit_index(&mut self, node: Index<'_>) -> Flow {
        self.index(node)
    }

    fn visit_method_call(&mut self, node: MethodCall<'_>) -> Flow {
        self.call_method(node)
    }

    fn visit_member(&mut self, node: Member<'_>) -> Flow {
        self.evaluate(node.receiver())?;
        Err(self.error(Problem::UncalledMember, node))
    }

    // Extensions.

    fn inherit(&mut self, node: Node<'_>) -> Flow {
        Overrides::<Interpret>::inherit(self, node)
    }
}

impl Extensible for Interpret {
    type Visitor<'a> = Interpreter<'a>;
    type Output = Flow;

    fn overrides<'v>(interpreter: &'v mut Interpreter<'_>) -> &'v mut Overrides<Interpret> {
        &mut interpreter.overrides
    }
}

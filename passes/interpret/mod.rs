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
//! What an operator means is the language's business. The first half of the visitor is all that
//! SIMPLE needs; the second half hands the other nodes to the files beside this one. When nobody
//! watches the steps, `shortcuts` speeds up the commonest cases.

// The `inline` attributes are only for speed. A debug build goes without them: it would give each
// inlined copy stack space of its own, and 100,000 nested calls would not fit.

mod collections;
mod control;
mod definitions;
mod faults;
mod functions;
mod shortcuts;
mod variables;

use passlab::languages::{self, Problem, Task};
use passlab::prelude::*;

use definitions::Definitions;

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

    /// The interpreter is compiled once to be watched, and once for each language to be fast.
    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        match cx.is_watched() {
            true => Run::<true>(cx).run(cx.language()),
            false => languages::specialise(cx.language(), Run::<false>(cx)),
        }
    }
}

struct Run<'a, const WATCHED: bool>(&'a Context<'a>);

impl<const WATCHED: bool> Task for Run<'_, WATCHED> {
    type Output = Result<(), Halt>;

    fn run<L: Language + ?Sized>(self, language: &L) -> Result<(), Halt> {
        let (cx, tree, symbols) = (self.0, self.0.tree()?, self.0.get()?);
        let mut interpreter = Interpreter::<L, WATCHED> {
            cx,
            tree,
            symbols,
            language,
            machine: cx.machine()?,
            definitions: Definitions::new(tree, symbols, language.rules().functions),
            last_break: tree.root().id(),
            last_printed: None,
        };
        let flow = interpreter.execute(tree.root());
        Ok(interpreter.machine.finish(flow)?)
    }
}

struct Interpreter<'a, L: ?Sized, const WATCHED: bool> {
    cx: &'a Context<'a>,
    tree: &'a Tree,
    symbols: &'a SymbolTable,
    language: &'a L,
    machine: Machine<'a, WATCHED>,
    definitions: Definitions<'a>,
    /// Where to point, if a `break` turns out to have no loop.
    last_break: NodeId,
    last_printed: Option<Value>,
}

impl<L: Language + ?Sized, const WATCHED: bool> Interpreter<'_, L, WATCHED> {
    /// Visits a node: one step of the program.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn execute(&mut self, node: Node<'_>) -> Flow {
        self.machine.enter(node)?;
        let flow = node.accept(self);
        self.machine.leave(node, flow)
    }

    /// Visits an expression, which leaves its value on the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn evaluate(&mut self, node: Node<'_>) -> Flow {
        if let Some(value) = self.at_hand(node) {
            return self.push(value);
        }
        self.execute(node)?;
        self.require_value(node)
    }

    /// Evaluates an expression, and pops its value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value_of(&mut self, node: Node<'_>) -> Result<Value, Stop> {
        if let Some(value) = self.at_hand(node) {
            return Ok(value);
        }
        self.execute(node)?;
        self.require_value(node)?;
        self.machine.pop()
    }

    /// Pops an operator's two operands, and pushes its result.
    #[inline(never)]
    fn apply(&mut self, operator: BinaryOperator, node: Node<'_>) -> Flow {
        let right = self.machine.pop()?;
        let left = self.machine.pop()?;
        match self.language.binary(operator, &left, &right) {
            Ok(result) => self.push(result),
            Err(error) => Err(faults::at_operator(error, node, [left, right])),
        }
    }

    /// Evaluates the condition of a node of kind `asker`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&mut self, condition: Node<'_>, asker: Kind) -> Result<bool, Stop> {
        let value = self.value_of(condition)?;
        self.language.truth(&value, asker).map_err(|error| faults::at(error, condition))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, value: Value) -> Flow {
        self.machine.push(value);
        Ok(())
    }
}

impl<L: Language + ?Sized, const WATCHED: bool> Visitor for Interpreter<'_, L, WATCHED> {
    type Output = Flow;
    const OBSERVED: bool = WATCHED;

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
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit_binary(&mut self, node: Binary<'_>) -> Flow {
        if !WATCHED {
            return self.binary_by_shortcuts(node);
        }
        self.evaluate(node.left())?;
        self.evaluate(node.right())?;
        self.apply(node.operator(), *node)
    }

    fn visit_and(&mut self, node: Binary<'_>) -> Flow {
        self.logical(node, false)
    }

    fn visit_or(&mut self, node: Binary<'_>) -> Flow {
        self.logical(node, true)
    }

    // SIMPLE's statements.

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Flow {
        self.definitions.enter_program();
        let flow = self.in_order(*node);
        self.end_program(flow)
    }

    fn visit_block(&mut self, node: Block<'_>) -> Flow {
        self.block(node)
    }

    /// The machine gave each declared variable its first value.
    fn visit_var_declaration(&mut self, _: VarDeclaration<'_>) -> Flow {
        Ok(())
    }

    fn visit_skip(&mut self, _: Skip<'_>) -> Flow {
        Ok(())
    }

    fn visit_assign(&mut self, node: Assign<'_>) -> Flow {
        let (value, target) = (node.value(), node.target());
        match self.machine.local(target) {
            Some(_) => self.assign_local(target, value),
            None => self.assignment(node),
        }
    }

    fn visit_if(&mut self, node: If<'_>) -> Flow {
        let (then_branch, condition) = (node.then_branch(), node.condition());
        if self.holds(condition, Kind::If)? {
            self.body(then_branch)
        } else if let Some(else_branch) = node.else_branch() {
            self.execute(else_branch)
        } else {
            self.no_value()
        }
    }

    fn visit_while(&mut self, node: While<'_>) -> Flow {
        let (condition, body) = (node.condition(), node.body());
        while self.holds(condition, Kind::While)? {
            if self.turn(body)?.is_break() {
                break;
            }
        }
        self.no_value()
    }

    fn visit_read(&mut self, node: Read<'_>) -> Flow {
        let ty = self.symbols.symbol_of(node).map_or(Type::Any, Symbol::ty);
        let value = self.language.read(node.name(), ty, self.cx.console());
        self.machine.assign(node, value.map_err(|stop| stop.at(node))?);
        Ok(())
    }

    fn visit_write(&mut self, node: Write<'_>) -> Flow {
        let undefined = || self.error(Problem::UndefinedVariable(node.name()), node);
        let value = self.machine.load(node).ok_or_else(undefined)?;
        self.language.print_line(&value, self.cx.console())
    }

    // Other values.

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
        let result = self.language.unary(node.operator(), &operand);
        self.push(result.map_err(|error| faults::at_operator(error, *node, [operand]))?)
    }

    fn visit_conditional(&mut self, node: Conditional<'_>) -> Flow {
        let holds = self.holds(node.condition(), Kind::Conditional)?;
        self.evaluate(if holds { node.then_value() } else { node.else_value() })
    }

    fn visit_invalid(&mut self, node: Invalid<'_>) -> Flow {
        Err(faults::invalid(node))
    }

    // Other statements: `control` and `variables`.

    fn visit_print(&mut self, node: Print<'_>) -> Flow {
        self.print(node)
    }

    fn visit_for(&mut self, node: For<'_>) -> Flow {
        self.counted_loop(node)
    }

    fn visit_break(&mut self, node: Break<'_>) -> Flow {
        self.last_break = node.id();
        Err(Stop::Break)
    }

    fn visit_var(&mut self, node: Var<'_>) -> Flow {
        node.bindings().try_for_each(|binding| self.execute(binding))
    }

    fn visit_var_binding(&mut self, node: VarBinding<'_>) -> Flow {
        self.declare(node)
    }

    // `functions`.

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
        self.call_builtin(*node, node.name(), node.arguments())
    }

    fn visit_return(&mut self, node: Return<'_>) -> Flow {
        self.leave_call(node)
    }

    // `collections`.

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
        match self.item_at_hand(node) {
            Some(item) => self.push(item),
            None => self.index(node),
        }
    }

    fn visit_method_call(&mut self, node: MethodCall<'_>) -> Flow {
        self.call_method(node)
    }

    fn visit_member(&mut self, node: Member<'_>) -> Flow {
        self.evaluate(node.receiver())?;
        Err(self.error(Problem::UncalledMember, node))
    }
}

//! The operand stack and the variables, as an interpreter uses them.

use super::calls::ActiveCall;
use super::stack_use::StackUse;
use super::trace::Trace;
use super::variables::Variables;
use super::{Console, Flow, Options, Slot, Stop, Value, collector, limits};
use crate::analysis::{SymbolId, SymbolTable};
use crate::ast::{Kind, Node, NodeTable, Tree};
use crate::diagnostic::wording::brief;
use crate::diagnostic::{Code, Diagnostic};
use crate::runtime::observer::{self, Event};
use crate::source::Source;

/// The state of a running program: its operand stack, its variables and its calls.
///
/// An interpreter is a visitor with one of these, which it gets from
/// [`Context::machine`](crate::pipeline::Context::machine). A node that has a value pushes it, and
/// its parent pops it. If every visit is put between [`enter`](Self::enter) and
/// [`leave`](Self::leave), then `--trace` and `--max-steps` work.
///
/// ```
/// use passlab::prelude::*;
///
/// /// Runs programs such as `int n; n = 1 + 2; write n;`, and no others.
/// struct Adder<'a>(Machine<'a>);
///
/// impl Visitor for Adder<'_> {
///     type Output = Flow;
///
///     fn visit_node(&mut self, node: Node<'_>) -> Flow {
///         node.children().try_for_each(|child| child.accept(self))
///     }
///
///     fn visit_int_const(&mut self, node: IntConst<'_>) -> Flow {
///         self.0.push(Value::int(node.value()));
///         Ok(())
///     }
///
///     fn visit_add(&mut self, node: Binary<'_>) -> Flow {
///         self.visit_node(*node)?;
///         let (right, left) = (self.0.pop()?.as_int(), self.0.pop()?.as_int());
///         self.0.push(Value::int(left.unwrap() + right.unwrap()));
///         Ok(())
///     }
///
///     fn visit_assign(&mut self, node: Assign<'_>) -> Flow {
///         node.value().accept(self)?;
///         let value = self.0.pop()?;
///         Ok(self.0.assign(node.target(), value))
///     }
///
///     fn visit_write(&mut self, node: Write<'_>) -> Flow {
///         Ok(self.0.console().print(&format!("{}\n", self.0.load(node).unwrap()))?)
///     }
/// }
///
/// let adder = PassInfo::new("interpret", "Add").needs::<SymbolTable>().run_with(|cx| {
///     let mut adder = Adder(cx.machine()?);
///     let flow = cx.tree()?.root().accept(&mut adder);
///     Ok(adder.0.finish(flow)?)
/// });
/// let source = Source::new("three.simple", "int n; n = 1 + 2; write n;");
/// let pipeline = Pipeline::standard().with(adder);
/// let ran = pipeline.capture(&["interpret"], &Simple, source, "", Options::default()).unwrap();
/// assert_eq!(ran.output, "3\n");
/// ```
///
/// Leave `WATCHED` as it is. If it is false, the machine does not trace, count steps or tell
/// observers.
pub struct Machine<'a, const WATCHED: bool = true> {
    pub(super) tree: &'a Tree,
    pub(super) symbols: &'a SymbolTable,
    pub(super) source: &'a Source,
    pub(super) options: &'a Options,
    console: &'a Console,
    pub(super) operands: Vec<Value>,
    pub(super) variables: Variables<'a>,
    pub(super) calls: Vec<ActiveCall>,
    /// The values of strings and big integers in the source, made when first needed.
    constants: Option<NodeTable<Value>>,
    pub(super) stack_use: Option<StackUse>,
    /// A mistake that the interpreter made in calling a method that cannot return an error. It is
    /// reported at the end of the step.
    pub(super) misuse: Option<Diagnostic>,
    steps_left: u64,
    /// Whether the end of a step must print a trace line or report a misuse.
    has_pending_work: bool,
    trace: Option<Trace>,
    _cycles: CollectOnDrop,
}

/// The last field, so that it is dropped once the variables have let go of their values.
struct CollectOnDrop;

impl Drop for CollectOnDrop {
    fn drop(&mut self) {
        collector::collect();
    }
}

impl<'a, const WATCHED: bool> Machine<'a, WATCHED> {
    pub(crate) fn new(
        source: &'a Source,
        tree: &'a Tree,
        symbols: &'a SymbolTable,
        console: &'a Console,
        options: &'a Options,
    ) -> Self {
        Machine {
            tree,
            symbols,
            source,
            options,
            console,
            operands: Vec::with_capacity(64),
            variables: Variables::new(tree, symbols),
            calls: Vec::new(),
            constants: None,
            stack_use: None,
            misuse: None,
            steps_left: options.max_steps.unwrap_or(u64::MAX),
            has_pending_work: options.trace,
            trace: options.trace.then(Trace::default),
            _cycles: CollectOnDrop,
        }
    }

    /// The program's input and output.
    pub fn console(&self) -> &'a Console {
        self.console
    }

    // Steps.

    /// Counts a visit to a node against `--max-steps`.
    #[inline]
    pub fn enter(&mut self, node: Node<'_>) -> Flow {
        match self.steps_left.checked_sub(WATCHED.into()) {
            Some(left) => self.steps_left = left,
            None => return Err(self.too_many_steps(node)),
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn too_many_steps(&self, node: Node<'_>) -> Stop {
        Stop::from(limits::too_many_steps(self.options.max_steps.unwrap_or(u64::MAX))).at(node)
    }

    /// Shows a finished node under `--trace`, and passes on how it ended.
    #[inline]
    pub fn leave(&mut self, node: Node<'_>, flow: Flow) -> Flow {
        if !matches!(flow, Err(Stop::Error(_)))
            && !self.has_pending_work
            && !observer::is_watching()
        {
            return flow;
        }
        self.end_step(node, flow)
    }

    #[cold]
    #[inline(never)]
    fn end_step(&mut self, node: Node<'_>, flow: Flow) -> Flow {
        if let Some(misuse) = self.misuse.take() {
            return Err(misuse.into());
        } else if !WATCHED {
            return flow;
        }
        // A node that a `break` or a `return` only passes through has not finished.
        if let (Ok(()), _) | (Err(Stop::Break), Kind::Break) | (Err(Stop::Return), Kind::Return) =
            (&flow, node.kind())
        {
            observer::notify(|| Event::Step(node, &self.operands));
            if let Some(trace) = &mut self.trace {
                self.console.message(&trace.line(self.source, node, &self.operands))?;
            }
        }
        flow.map_err(|stop| stop.at(node))
    }

    // The operand stack.

    /// Puts a value on the operand stack.
    #[inline(always)]
    pub fn push(&mut self, value: Value) {
        if self.operands.len() == self.operands.capacity() || (WATCHED && observer::is_watching()) {
            return self.push_slowly(value);
        }
        self.operands.push(value);
    }

    #[cold]
    #[inline(never)]
    fn push_slowly(&mut self, value: Value) {
        if WATCHED {
            observer::notify(|| Event::Push(&value));
        }
        self.operands.push(value);
    }

    /// Takes the top value off the operand stack.
    #[inline(always)]
    pub fn pop(&mut self) -> Result<Value, Stop> {
        if WATCHED && observer::is_watching() {
            self.notify_pop();
        }
        self.operands.pop().ok_or_else(|| empty_stack().into())
    }

    #[cold]
    #[inline(never)]
    fn notify_pop(&self) {
        self.operands.last().into_iter().for_each(|value| observer::notify(|| Event::Pop(value)));
    }

    /// The top value, left where it is.
    #[inline]
    pub fn top(&self) -> Result<&Value, Stop> {
        self.operands.last().ok_or_else(|| empty_stack().into())
    }

    /// The whole operand stack, from the bottom up.
    #[inline]
    pub fn operands(&self) -> &[Value] {
        &self.operands
    }

    /// Pops and drops values until `height` are left.
    #[inline]
    pub fn drop_to(&mut self, height: usize) {
        if self.operands.len() > height {
            self.drop_some(height);
        }
    }

    #[inline(never)]
    fn drop_some(&mut self, height: usize) {
        while self.operands.len() > height {
            drop(self.pop());
        }
    }

    /// Pops values until `height` are left, and gives them in the order that they were pushed.
    pub fn pop_to(&mut self, height: usize) -> Vec<Value> {
        let values = self.operands.split_off(height.min(self.operands.len()));
        if WATCHED {
            values.iter().rev().for_each(|value| observer::notify(|| Event::Pop(value)));
        }
        values
    }

    /// The value of a string or a big integer in the source. It is made only once.
    pub fn constant(&mut self, node: Node<'_>) -> Value {
        let constants = self.constants.get_or_insert_with(|| NodeTable::new(self.tree));
        constants.get(node).cloned().unwrap_or_else(|| {
            let value = Value::literal(node);
            constants.set(node, value.clone());
            value
        })
    }

    // Variables, found through the node that names them.

    /// The value of the variable that a node names, if the variable exists.
    #[inline(always)]
    pub fn load<'t>(&self, node: impl Into<Node<'t>>) -> Option<Value> {
        self.variables.load(node.into())
    }

    /// As [`load`](Self::load), but with no copy, for a variable of the current call that no
    /// closure shares. For any other it gives `None`, as it always does in a watched machine.
    #[inline]
    pub fn local<'t>(&self, node: impl Into<Node<'t>>) -> Option<&Value> {
        if WATCHED { None } else { self.variables.local(node.into()) }
    }

    /// As [`local`](Self::local), to change the value.
    #[inline]
    pub fn local_mut<'t>(&mut self, node: impl Into<Node<'t>>) -> Option<&mut Value> {
        if WATCHED { None } else { self.variables.local_mut(node.into()) }
    }

    /// Creates the variable of a node's own symbol with a value, unless it exists already.
    #[inline]
    pub fn create<'t>(&mut self, node: impl Into<Node<'t>>, value: Value) {
        let node = node.into();
        match self.locate_own(node) {
            Some(slot) if slot.existed() => {}
            Some(slot) => self.store(slot, value),
            None => self.refuse_store(node),
        }
    }

    /// Gives a value to the variable that a node names. If it names none, the run ends with an
    /// error when the current step does.
    #[inline]
    pub fn assign<'t>(&mut self, node: impl Into<Node<'t>>, value: Value) {
        let node = node.into();
        match self.locate(node) {
            Some(slot) => self.store(slot, value),
            None => self.refuse_store(node),
        }
    }

    #[cold]
    fn refuse_store(&mut self, node: Node<'_>) {
        let what = brief(&node.to_string()).into_owned();
        let message =
            format!("the interpreter stored a value in `{what}`, which names no variable");
        let help = match node.kind() {
            Kind::Assign => "give it the target of the assignment: `node.target()`",
            _ => "give it a node that identification has bound to a symbol, such as an `Id`",
        };
        let error = Diagnostic::error(Code::BAD_PASS, message).at(node, "").with_help(help);
        self.misuse.get_or_insert(error);
        self.has_pending_work = true;
    }

    /// The variable of a symbol, in the current call or in one that it can see.
    #[inline]
    pub fn variable(&self, symbol: SymbolId) -> Slot {
        self.variables.slot_of(symbol)
    }

    /// The variable that a node names just now, or else the one that an assignment would create.
    #[inline]
    pub fn locate<'t>(&self, node: impl Into<Node<'t>>) -> Option<Slot> {
        self.variables.locate(node.into())
    }

    /// The variable of a node's own symbol, even if its name means an outer one just now.
    #[inline]
    pub fn locate_own<'t>(&self, node: impl Into<Node<'t>>) -> Option<Slot> {
        Some(self.variables.slot_of(self.symbols.binding(node)?))
    }

    /// The variable of the [outer](crate::analysis::Symbol::outer) symbol of a node's own.
    #[inline]
    pub fn locate_outer<'t>(&self, node: impl Into<Node<'t>>) -> Option<Slot> {
        Some(self.variables.slot_of(self.symbols.symbol_of(node)?.outer()?))
    }

    /// Puts a value in a variable, which exists from then on.
    #[inline]
    pub fn store(&mut self, slot: Slot, value: Value) {
        if self.has_pending_work || observer::is_watching() {
            self.show_store(slot, &value.clone());
        }
        self.variables.set(slot.symbol, Some(value));
    }

    /// Puts a value in a function's variable, and marks it as one that cannot be assigned to.
    pub fn store_constant(&mut self, slot: Slot, value: Value) {
        self.show_store(slot, &value);
        self.variables.set(slot.symbol, Some(value.into_constant()));
    }

    /// Ends the variables of the scope that a block opens.
    #[inline]
    pub fn forget<'t>(&mut self, block: impl Into<Node<'t>>) {
        let block = block.into();
        if self.variables.has_variables(block) {
            self.forget_variables(block);
        }
    }

    fn forget_variables(&mut self, block: Node<'_>) {
        let Some(scope) = self.symbols.scope_of(block) else { return };
        for &symbol in self.symbols[scope].symbols() {
            if WATCHED {
                observer::notify(|| Event::Forget(symbol));
            }
            self.variables.set(symbol, None);
        }
    }

    #[cold]
    #[inline(never)]
    fn show_store(&mut self, slot: Slot, value: &Value) {
        if WATCHED {
            let symbol = slot.symbol;
            observer::notify(|| Event::Store(symbol, value));
            if let Some(trace) = &mut self.trace {
                trace.note_store(self.symbols[symbol].name(), value);
            }
        }
    }
}

#[cold]
fn empty_stack() -> Diagnostic {
    Diagnostic::error(Code::BAD_PASS, "the interpreter popped an empty operand stack")
        .with_help("every expression has to push exactly one value")
}

impl<const WATCHED: bool> std::fmt::Debug for Machine<'_, WATCHED> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Machine").field("operands", &self.operands).finish_non_exhaustive()
    }
}

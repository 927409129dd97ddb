//! The compiler: turns the tree into three-address code for a register machine.
//!
//! An expression gives an *operand*: the register or the constant that will hold its value. So a
//! parent compiles its children, and emits one instruction on their operands. For `x = 5 * n + 1`:
//!
//! ```text
//! t1 = 5 * n
//! x = t1 + 1
//! ```
//!
//! Compare each rule with the interpreter's rule for the same node. This file has those for SIMPLE.
//!
//! | File | Holds |
//! |---|---|
//! | `emit`, `state` | temporaries, labels and jumps |
//! | `variables`, `scopes`, `layout` | reading and writing variables, and where they live |
//! | `functions`, `calls`, `collections`, `control` | what SIMPLE does not have |
//! | `usage`, `facts` | what is known before the program runs, so that checks can be left out |
//! | `dynamic` | languages without declarations. You can skip it |

mod calls;
mod collections;
mod control;
mod dynamic;
mod emit;
mod facts;
mod functions;
mod layout;
mod scopes;
mod state;
mod usage;
mod variables;

use passlab::diagnostic::wording::brief;
use passlab::languages::{Primitives, Problem, Rules};
use passlab::prelude::*;
use passlab::vm::{ChunkId, Instruction, Operand, Program};

use facts::Facts;
use layout::Layout;
use state::{Frame, Visit, Wanted};
use usage::Usages;

/// `--bytecode`: compiles the program, and prints its code. A rule that you add to this pass also
/// applies to `--vm`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bytecode;

/// `--vm`: compiles the program, and runs its code.
#[derive(Clone, Copy, Debug, Default)]
pub struct RunBytecode;

impl Pass for Bytecode {
    fn info(&self) -> PassInfo {
        PassInfo::new("bytecode", "Print the program as three-address code")
            .needs::<SymbolTable>()
            .final_stage()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        compile(cx)?.print(cx)
    }
}

impl Pass for RunBytecode {
    fn info(&self) -> PassInfo {
        PassInfo::new("vm", "Compile the program to bytecode, and run that")
            .needs::<SymbolTable>()
            .final_stage()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        compile(cx)?.run(cx)
    }
}

fn compile(cx: &Context<'_>) -> Result<Program, Halt> {
    let (tree, symbols, language) = (cx.tree()?, cx.get()?, cx.language());
    let (layout, program) = Layout::new(tree, symbols);
    let mut compiler = Compiler {
        cx,
        symbols,
        program,
        tree,
        language,
        rules: *language.rules(),
        primitives: language.primitives(),
        usages: Usages::new(tree, symbols, language.primitives().map_or(&[], |it| it.pure_nodes)),
        facts: Facts::new(symbols, language),
        frame: Frame::new(None, layout.main_variables),
        layout,
        visit: Visit::start(tree.root()),
        chunks: NodeTable::new(tree),
        has_no_rule: false,
        overrides: cx.extensions().of(),
    };
    compiler.statement(tree.root());
    compiler.emit(Instruction::Halt);
    compiler.finish(ChunkId::MAIN);
    if compiler.has_no_rule { Err(Halt::Reported) } else { Ok(compiler.program) }
}

/// The visitor of [`Bytecode`]. A rule gives the operand that holds the node's value, or `None` for
/// a statement.
pub struct Compiler<'a> {
    /// The current run: the program, the options and the output.
    pub cx: &'a Context<'a>,
    /// What identification found.
    pub symbols: &'a SymbolTable,
    /// The constants, labels, classes and finished functions so far.
    pub program: Program,
    tree: &'a Tree,
    language: &'a dyn Language,
    rules: Rules,
    primitives: Option<Primitives>,
    layout: Layout,
    usages: Usages<'a>,
    facts: Facts,
    /// The function that is being compiled.
    frame: Frame<'a>,
    /// The node that is being compiled.
    visit: Visit,
    /// Indexed by function: its chunk, and whether it sees the environment of a function around it.
    chunks: NodeTable<(ChunkId, bool)>,
    has_no_rule: bool,
    overrides: Overrides<Bytecode>,
}

impl Visitor for Compiler<'_> {
    type Output = Option<Operand>;

    fn visit_node(&mut self, node: Node<'_>) -> Option<Operand> {
        self.has_no_rule = true;
        self.cx.report(self.cx.no_rule(node));
        None
    }

    // SIMPLE's expressions.

    fn visit_int_const(&mut self, node: IntConst<'_>) -> Option<Operand> {
        self.constant(Value::int(node.value()))
    }

    fn visit_true(&mut self, _: True<'_>) -> Option<Operand> {
        self.constant(Value::bool(true))
    }

    fn visit_false(&mut self, _: False<'_>) -> Option<Operand> {
        self.constant(Value::bool(false))
    }

    /// A variable in a register is its own operand, so it takes no instruction.
    fn visit_id(&mut self, node: Id<'_>) -> Option<Operand> {
        Some(self.load(*node))
    }

    fn visit_binary(&mut self, node: Binary<'_>) -> Option<Operand> {
        let left = self.value_before(node.left(), [node.right()]);
        let right = self.value(node.right());
        self.compute(|to| Instruction::Binary { to, operator: node.operator(), left, right })
    }

    fn visit_and(&mut self, node: Binary<'_>) -> Option<Operand> {
        self.short_circuit(node, false)
    }

    fn visit_or(&mut self, node: Binary<'_>) -> Option<Operand> {
        self.short_circuit(node, true)
    }

    // SIMPLE's statements.

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Option<Operand> {
        self.start_program();
        self.open_scope(*node);
        let last = self.statements(node.items(), self.cx.options().result);
        self.end_program(last)
    }

    fn visit_block(&mut self, node: Block<'_>) -> Option<Operand> {
        self.open_scope(*node);
        let last = self.statements(node.statements(), self.gives_value());
        let last = self.close_scope(*node, last);
        self.end_statement(last)
    }

    /// The variable was created when its scope opened.
    fn visit_var_declaration(&mut self, _: VarDeclaration<'_>) -> Option<Operand> {
        None
    }

    fn visit_skip(&mut self, _: Skip<'_>) -> Option<Operand> {
        None
    }

    fn visit_assign(&mut self, node: Assign<'_>) -> Option<Operand> {
        if !self.rules.has_declarations() || node.target().kind() != Kind::Id {
            return self.assign_otherwise(node);
        }
        Some(self.assign(node.target(), node.value())).filter(|_| self.rules.assignment_has_value)
    }

    /// ```text
    ///       unless condition goto L1
    ///       then_branch
    ///       goto L2
    /// L1:   else_branch
    /// L2:
    /// ```
    fn visit_if(&mut self, node: If<'_>) -> Option<Operand> {
        if self.gives_value() {
            return self.choose(node.condition(), node.then_branch(), node.else_branch());
        }
        let (otherwise, end) = (self.label(), self.label());
        self.jump_if(node.condition(), false, otherwise);
        self.keep_facts();
        self.statement(node.then_branch());
        if node.else_branch().is_some() {
            self.jump(end);
        }
        self.place(otherwise);
        if let Some(branch) = node.else_branch() {
            self.statement(branch);
        }
        self.place(end);
        None
    }

    /// The test is at the bottom, so that each iteration takes one jump and not two.
    ///
    /// ```text
    ///       goto L2
    /// L1:   body
    /// L2:   if condition goto L1
    /// ```
    fn visit_while(&mut self, node: While<'_>) -> Option<Operand> {
        let (top, test, end) = (self.label(), self.label(), self.label());
        self.jump(test);
        self.place(top);
        self.loop_body(node.body(), end);
        self.place(test);
        self.jump_if(node.condition(), true, top);
        self.place(end);
        self.end_statement(None)
    }

    fn visit_read(&mut self, node: Read<'_>) -> Option<Operand> {
        let value = self.compute(|to| Instruction::Read { to })?;
        self.store_new(*node, value, *node);
        None
    }

    fn visit_write(&mut self, node: Write<'_>) -> Option<Operand> {
        let value = self.load(*node);
        self.emit(Instruction::Print(value))
    }

    // Beyond SIMPLE: other expressions.

    fn visit_number_const(&mut self, node: NumberConst<'_>) -> Option<Operand> {
        self.constant(Value::literal(*node))
    }

    fn visit_big_int_const(&mut self, node: BigIntConst<'_>) -> Option<Operand> {
        self.constant(Value::literal(*node))
    }

    fn visit_string_const(&mut self, node: StringConst<'_>) -> Option<Operand> {
        self.constant(Value::literal(*node))
    }

    fn visit_null(&mut self, _: Null<'_>) -> Option<Operand> {
        self.constant(Value::NULL)
    }

    fn visit_unary(&mut self, node: Unary<'_>) -> Option<Operand> {
        let operand = self.value(node.operand());
        self.compute(|to| Instruction::Unary { to, operator: node.operator(), operand })
    }

    /// As a condition, `!e` just swaps the true and false targets. That leaves out the check that
    /// `e` is a bool, so it is done only in a program that has been typechecked.
    fn visit_not(&mut self, node: Unary<'_>) -> Option<Operand> {
        let is_plain = self.primitives.is_some_and(|it| it.unary.contains(&UnaryOperator::Not));
        match self.visit.wanted {
            Wanted::Jump { when, target } if is_plain && self.rules.checked_before_running => {
                self.jump_if(node.operand(), !when, target);
                None
            }
            _ => self.visit_unary(node),
        }
    }

    fn visit_invalid(&mut self, node: Invalid<'_>) -> Option<Operand> {
        self.emit(Instruction::Fail(Diagnostic::error(Code::MISPLACED, brief(node.reason()))))
    }

    // Beyond SIMPLE: these have their rules in `control`.

    fn visit_conditional(&mut self, node: Conditional<'_>) -> Option<Operand> {
        self.choose(node.condition(), node.then_value(), Some(node.else_value()))
    }

    fn visit_print(&mut self, node: Print<'_>) -> Option<Operand> {
        self.print(node)
    }

    fn visit_for(&mut self, node: For<'_>) -> Option<Operand> {
        self.counted_loop(node)
    }

    fn visit_break(&mut self, node: Break<'_>) -> Option<Operand> {
        self.leave_loop(node)
    }

    fn visit_var(&mut self, node: Var<'_>) -> Option<Operand> {
        self.statements(node.bindings(), false)
    }

    fn visit_var_binding(&mut self, node: VarBinding<'_>) -> Option<Operand> {
        match self.rules.has_declarations() {
            true => _ = self.assign(*node, node.value()?),
            false => self.create_here(node),
        }
        None
    }

    // In `functions` and `calls`.

    fn visit_function(&mut self, node: Function<'_>) -> Option<Operand> {
        self.define(node)
    }

    fn visit_parameter(&mut self, node: Parameter<'_>) -> Option<Operand> {
        self.take_argument(node)
    }

    fn visit_return(&mut self, node: Return<'_>) -> Option<Operand> {
        self.leave_call(node)
    }

    fn visit_call(&mut self, node: Call<'_>) -> Option<Operand> {
        self.call(node)
    }

    fn visit_builtin_call(&mut self, node: BuiltinCall<'_>) -> Option<Operand> {
        self.call_builtin(node)
    }

    // In `collections`.

    fn visit_list_literal(&mut self, node: ListLiteral<'_>) -> Option<Operand> {
        let items = self.push_all(node.items());
        self.compute(|to| Instruction::List { to, items })
    }

    fn visit_map_literal(&mut self, node: MapLiteral<'_>) -> Option<Operand> {
        self.map(node)
    }

    fn visit_index(&mut self, node: Index<'_>) -> Option<Operand> {
        self.index(node)
    }

    fn visit_method_call(&mut self, node: MethodCall<'_>) -> Option<Operand> {
        self.call_method(node)
    }

    fn visit_member(&mut self, node: Member<'_>) -> Option<Operand> {
        self.value(node.receiver());
        self.fail(Problem::UncalledMember, node)
    }

    // Extensions.

    fn inherit(&mut self, node: Node<'_>) -> Option<Operand> {
        Overrides::<Bytecode>::inherit(self, node)
    }
}

impl Compiler<'_> {
    /// `and` or `or`. If the truth of the left operand is `decisive`, the right one is jumped over.
    fn short_circuit(&mut self, node: Binary<'_>, decisive: bool) -> Option<Operand> {
        if !self.rules.short_circuit {
            return self.visit_binary(node);
        }
        let end = self.label();
        // As a condition it needs no value: each operand jumps straight to where the program goes
        // on.
        if let (Wanted::Jump { when, target }, Some(_)) = (self.visit.wanted, self.primitives) {
            self.jump_if(node.left(), decisive, if when == decisive { target } else { end });
            self.keep_facts();
            self.jump_if(node.right(), when, target);
            self.place(end);
            return None;
        }
        let result = self.temporary();
        for operand in [node.left(), node.right()] {
            self.value_into(operand, result);
            let (condition, parent) = (result.into(), node.kind());
            self.emit_at(
                operand,
                Instruction::JumpIf { condition, when: decisive, parent, target: end },
            );
        }
        self.place(end);
        Some(result.into())
    }

    /// Whether the current statement has a value, and its parent needs that value.
    fn gives_value(&self) -> bool {
        self.rules.statements_have_values && self.visit.wanted != Wanted::Nothing
    }

    /// In some languages every statement has a value. That is the value of its last part, or null
    /// if it has none.
    fn end_statement(&mut self, last: Option<Operand>) -> Option<Operand> {
        if self.gives_value() { last.or_else(|| self.constant(Value::NULL)) } else { None }
    }
}

impl Extensible for Bytecode {
    type Visitor<'a> = Compiler<'a>;
    type Output = Option<Operand>;

    fn overrides<'v>(compiler: &'v mut Compiler<'_>) -> &'v mut Overrides<Bytecode> {
        &mut compiler.overrides
    }
}

impl std::fmt::Debug for Compiler<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Compiler").finish_non_exhaustive()
    }
}

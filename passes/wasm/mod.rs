//! The compiler: turns SIMPLE into a WebAssembly module that runs by itself.
//!
//! WebAssembly is a stack machine, so this visitor has the same shape as the interpreter. Where the
//! interpreter pushes a value, this visitor writes an instruction that will push it. For `5 * n`,
//! where `n` is 4:
//!
//! ```text
//! i32.const 5       [5]
//! global.get $n     [5, 4]
//! i32.mul           [20]
//! ```
//!
//! An int is an `i32`. A bool is also an `i32`, 0 or 1. `module` collects the text. The code for
//! printing, reading and run-time errors is in the `.wat` files in this folder.

mod module;

use passlab::languages::Problem;
use passlab::prelude::*;

use module::Module;

/// `--wasm OUT`: writes a SIMPLE program as a WASI command.
#[derive(Clone, Copy, Debug, Default)]
pub struct CompileToWasm;

impl Pass for CompileToWasm {
    fn info(&self) -> PassInfo {
        PassInfo::new(
            "wasm",
            "Compile a SIMPLE program to a WASI module (.wasm) or its text (.wat)",
        )
        .with_value("OUT")
        .only_for("SIMPLE")
        .needs::<SymbolTable>()
        .needs::<TypeTable>()
        .final_stage()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let path = cx.flag_value().unwrap_or("-");
        let extension = std::path::Path::new(path).extension().map(|it| it.to_ascii_lowercase());
        let contents = match extension {
            _ if path == "-" => return Ok(cx.output().write_all(compile(cx)?.as_bytes())?),
            Some(it) if it == "wat" => compile(cx)?.into_bytes(),
            Some(it) if it == "wasm" => passlab::wasm::assemble(&compile(cx)?)?,
            // This is probably the name of the source file, which must not be overwritten.
            _ => {
                let why =
                    format!("`--wasm` writes a file that ends in .wasm or .wat, not `{path}`");
                return Err(Halt::Usage(why));
            }
        };
        let written = cx.console().files().and_then(|files| files.write(path, &contents));
        written.map_err(|error| {
            let reason = error.to_string();
            let reason = reason.split(" (os error").next().unwrap_or_default();
            Halt::Usage(format!("cannot write {path}: {reason}"))
        })
    }
}

fn compile(cx: &Context<'_>) -> Result<String, Halt> {
    let symbols = cx.get()?;
    let module = Module::new(cx.source(), symbols);
    let mut compiler = Compiler { cx, symbols, types: cx.get()?, module, loops: 0 };
    cx.tree()?.root().accept(&mut compiler)?;
    Ok(compiler.module.finish())
}

type Compiled = Result<(), Diagnostic>;

struct Compiler<'a> {
    cx: &'a Context<'a>,
    symbols: &'a SymbolTable,
    types: &'a TypeTable,
    module: Module<'a>,
    loops: usize,
}

impl Visitor for Compiler<'_> {
    type Output = Compiled;

    fn visit_node(&mut self, node: Node<'_>) -> Compiled {
        Err(self.cx.no_rule(node))
    }

    // Expressions. Each leaves one value on the stack.

    fn visit_int_const(&mut self, node: IntConst<'_>) -> Compiled {
        self.module.last_of(*node, &format!("i32.const {}", node.value()))
    }

    fn visit_true(&mut self, node: True<'_>) -> Compiled {
        self.module.last_of(*node, "i32.const 1")
    }

    fn visit_false(&mut self, node: False<'_>) -> Compiled {
        self.module.last_of(*node, "i32.const 0")
    }

    fn visit_id(&mut self, node: Id<'_>) -> Compiled {
        self.module.last_of(*node, &format!("global.get {}", self.module.variable(*node)))
    }

    fn visit_binary(&mut self, node: Binary<'_>) -> Compiled {
        let instruction = match node.operator() {
            BinaryOperator::Add => "i32.add",
            BinaryOperator::Subtract => "i32.sub",
            BinaryOperator::Mul => "i32.mul",
            BinaryOperator::EQ => "i32.eq",
            BinaryOperator::NE => "i32.ne",
            BinaryOperator::LT => "i32.lt_s",
            BinaryOperator::GT => "i32.gt_s",
            BinaryOperator::LE => "i32.le_s",
            BinaryOperator::GE => "i32.ge_s",
            _ => return self.visit_node(*node),
        };
        self.operands(node)?;
        self.module.last_of(*node, instruction)
    }

    /// `i32.div_s` traps (stops the module) on division by 0, and on the smallest int divided by
    /// -1. SIMPLE must report an error for the first, and wrap around for the second. So the
    /// instruction is used directly only when the divisor is a positive constant.
    fn visit_div(&mut self, node: Binary<'_>) -> Compiled {
        self.operands(node)?;
        if IntConst::of(node.right()).is_some_and(|divisor| divisor.value() > 0) {
            return self.module.last_of(*node, "i32.div_s");
        }
        let place = self.module.place(node.focus());
        self.module.last_of(*node, &format!("(call $rt.divide {place})"))
    }

    /// `a and b` is `if a then b else false`.
    fn visit_and(&mut self, node: Binary<'_>) -> Compiled {
        self.condition(node.left(), Kind::And)?;
        self.module.open("if (result i32)");
        self.condition(node.right(), Kind::And)?;
        self.module.otherwise();
        self.module.emit("i32.const 0");
        self.module.close(*node)
    }

    /// `a or b` is `if a then true else b`.
    fn visit_or(&mut self, node: Binary<'_>) -> Compiled {
        self.condition(node.left(), Kind::Or)?;
        self.module.open("if (result i32)");
        self.module.emit("i32.const 1");
        self.module.otherwise();
        self.condition(node.right(), Kind::Or)?;
        self.module.close(*node)
    }

    // Statements. Each leaves the stack empty.

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Compiled {
        self.in_order(node.items())
    }

    fn visit_block(&mut self, node: Block<'_>) -> Compiled {
        self.in_order(node.statements())
    }

    /// The module has a global for each symbol, which starts at 0.
    fn visit_var_declaration(&mut self, node: VarDeclaration<'_>) -> Compiled {
        let is_global = self.symbols.symbol_of(node).is_some_and(|symbol| symbol.level() == 0);
        match node.declared_type() {
            Type::Int | Type::Bool if is_global => Ok(()),
            _ => Err(self.cx.no_rule(node).with_note("it compiles only global ints and bools")),
        }
    }

    fn visit_skip(&mut self, node: Skip<'_>) -> Compiled {
        self.module.last_of(*node, "nop")
    }

    fn visit_assign(&mut self, node: Assign<'_>) -> Compiled {
        let (target, value) = (node.target(), node.value());
        value.accept(self)?;
        let (holds, given) = (self.sample(target).ty(), self.sample(value).ty());
        if holds != given {
            let problem =
                Problem::WrongType { name: target.name().unwrap_or_default(), holds, given };
            self.module.fail(self.cx.language().describe(problem).at(value, ""));
        }
        self.module.last_of(*node, &format!("global.set {}", self.module.variable(target)))
    }

    fn visit_if(&mut self, node: If<'_>) -> Compiled {
        self.condition(node.condition(), Kind::If)?;
        self.module.open("if");
        node.then_branch().accept(self)?;
        if let Some(else_branch) = node.else_branch() {
            self.module.otherwise();
            else_branch.accept(self)?;
        }
        self.module.close(*node)
    }

    /// A `br` to a `loop` jumps back to its start. If no `br` runs, the loop ends.
    fn visit_while(&mut self, node: While<'_>) -> Compiled {
        self.loops += 1;
        let label = format!("$while.{}", self.loops);
        self.module.open(&format!("loop {label}"));
        self.condition(node.condition(), Kind::While)?;
        self.module.open("if");
        node.body().accept(self)?;
        self.module.emit(&format!("br {label}"));
        self.module.close(node.body())?;
        self.module.close(*node)
    }

    fn visit_read(&mut self, node: Read<'_>) -> Compiled {
        let (place, name) = (self.module.place(node.span()), self.module.name_to_read(node.name()));
        self.module.emit(&format!("(call $rt.read_{} {place} {name})", self.type_of(*node)));
        self.module.last_of(*node, &format!("global.set {}", self.module.variable(*node)))
    }

    fn visit_write(&mut self, node: Write<'_>) -> Compiled {
        self.module.emit(&format!("global.get {}", self.module.variable(*node)));
        self.module.last_of(*node, &format!("call $rt.write_{}", self.type_of(*node)))
    }
}

impl Compiler<'_> {
    fn in_order(&mut self, statements: Children<'_>) -> Compiled {
        let mut start = self.module.mark();
        for statement in statements {
            self.module.quote(statement);
            statement.accept(self)?;
            start = self.module.split_off_if_long(start);
        }
        Ok(())
    }

    fn type_of(&self, variable: Node<'_>) -> Type {
        self.symbols.symbol_of(variable).map_or(Type::Int, Symbol::ty)
    }

    // `--keep-going` compiles a program with type errors. The module must then fail at the same
    // place as the interpreter. To find that place, we try the language's operator on a sample
    // value of each operand's type.

    fn operands(&mut self, node: Binary<'_>) -> Compiled {
        node.left().accept(self)?;
        node.right().accept(self)?;
        let (left, right) = (self.sample(node.left()), self.sample(node.right()));
        if let Err(error) = self.cx.language().binary(node.operator(), &left, &right) {
            self.module.fail(error.at(node.focus(), ""));
        }
        Ok(())
    }

    fn condition(&mut self, condition: Node<'_>, parent: Kind) -> Compiled {
        condition.accept(self)?;
        if let Err(error) = self.cx.language().truth(&self.sample(condition), parent) {
            self.module.fail(error.at(condition, ""));
        }
        Ok(())
    }

    fn sample(&self, node: Node<'_>) -> Value {
        if self.types.get(node) == Some(Type::Bool) { Value::bool(true) } else { Value::int(1) }
    }
}

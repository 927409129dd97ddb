//! Runs the tree on an operand stack. An expression pushes one value, and its parent pops it.

use passlab::prelude::*;

pub struct Interpret;

impl Pass for Interpret {
    /// A pass with this name replaces passlab's own pass, and takes over its flag.
    fn info(&self) -> PassInfo {
        PassInfo::new("interpret", "Run the program")
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let mut interpreter = Interpreter { cx, machine: cx.machine()? };
        let flow = interpreter.execute(cx.tree()?.root());
        Ok(interpreter.machine.finish(flow)?)
    }
}

struct Interpreter<'a> {
    cx: &'a Context<'a>,
    machine: Machine<'a>,
}

#[allow(dead_code)] // until your methods use all of these
impl Interpreter<'_> {
    /// Runs a node. Call this for each child, and not `accept`, so that `--trace` shows it.
    fn execute(&mut self, node: Node<'_>) -> Flow {
        self.machine.enter(node)?;
        let flow = node.accept(self);
        self.machine.leave(node, flow)
    }

    /// The value of the variable that a node names.
    fn load(&self, node: Node<'_>) -> Result<Value, Stop> {
        self.machine.load(node).ok_or_else(|| error("E0304", "no such variable"))
    }

    fn pop_int(&mut self) -> Result<i32, Stop> {
        self.machine.pop()?.as_int().ok_or_else(|| error("E0302", "type mismatch: not an int"))
    }

    fn pop_bool(&mut self) -> Result<bool, Stop> {
        self.machine.pop()?.as_bool().ok_or_else(|| error("E0302", "type mismatch: not a bool"))
    }

    fn push(&mut self, value: Value) -> Flow {
        self.machine.push(value);
        Ok(())
    }
}

/// A run-time error, for `Err`. It points at the node that is running.
fn error(code: &'static str, message: &str) -> Stop {
    Diagnostic::error(code, message).into()
}

impl Visitor for Interpreter<'_> {
    type Output = Flow;

    /// Every node that has no method of its own comes here.
    fn visit_node(&mut self, node: Node<'_>) -> Flow {
        Err(self.cx.no_rule(node).into())
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Flow {
        for item in node.items() {
            self.execute(item)?;
        }
        Ok(())
    }

    /// The machine has given each variable its first value already.
    fn visit_var_declaration(&mut self, _: VarDeclaration<'_>) -> Flow {
        Ok(())
    }

    // Your methods go here. `passlab test` names the next one to write.
}

//! Runs the tree on an operand stack. An expression pushes one value, and its parent pops it.

use passlab::prelude::*;

pub struct Interpret;

impl Pass for Interpret {
    /// This name makes it take the place, and the flag, of passlab's own pass.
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

    fn holds(&mut self, condition: Node<'_>) -> Result<bool, Stop> {
        self.execute(condition)?;
        self.pop_bool()
    }

    fn are_equal(&mut self, node: Binary<'_>) -> Result<bool, Stop> {
        node.children().try_for_each(|operand| self.execute(operand))?;
        Ok(match self.machine.top()?.ty() {
            Type::Bool => self.pop_bool()? == self.pop_bool()?,
            _ => self.pop_int()? == self.pop_int()?,
        })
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

    fn visit_skip(&mut self, _: Skip<'_>) -> Flow {
        Ok(())
    }

    fn visit_block(&mut self, node: Block<'_>) -> Flow {
        node.statements().try_for_each(|statement| self.execute(statement))
    }

    fn visit_assign(&mut self, node: Assign<'_>) -> Flow {
        self.execute(node.value())?;
        let value = self.machine.pop()?;
        self.machine.assign(node.target(), value);
        Ok(())
    }

    fn visit_if(&mut self, node: If<'_>) -> Flow {
        match self.holds(node.condition())? {
            true => self.execute(node.then_branch()),
            false => node.else_branch().map_or(Ok(()), |branch| self.execute(branch)),
        }
    }

    fn visit_while(&mut self, node: While<'_>) -> Flow {
        while self.holds(node.condition())? {
            self.execute(node.body())?;
        }
        Ok(())
    }

    fn visit_write(&mut self, node: Write<'_>) -> Flow {
        Ok(self.machine.console().print(&format!("{}\n", self.load(*node)?))?)
    }

    fn visit_read(&mut self, node: Read<'_>) -> Flow {
        let Some(word) = self.machine.console().read_word("? ")? else {
            return Err(error("E0303", "end of input"));
        };
        let value = match self.load(*node)?.ty() {
            Type::Bool => {
                word.to_lowercase().parse().map(Value::bool).or(Err("expected a boolean"))
            }
            _ => word.parse().map(Value::int).or(Err("expected an int")),
        };
        self.machine.assign(node, value.map_err(|message| error("E0303", message))?);
        Ok(())
    }

    fn visit_id(&mut self, node: Id<'_>) -> Flow {
        self.push(self.load(*node)?)
    }

    fn visit_int_const(&mut self, node: IntConst<'_>) -> Flow {
        self.push(Value::int(node.value()))
    }

    fn visit_true(&mut self, _: True<'_>) -> Flow {
        self.push(Value::bool(true))
    }

    fn visit_false(&mut self, _: False<'_>) -> Flow {
        self.push(Value::bool(false))
    }

    fn visit_and(&mut self, node: Binary<'_>) -> Flow {
        let truth = self.holds(node.left())? && self.holds(node.right())?;
        self.push(Value::bool(truth))
    }

    fn visit_or(&mut self, node: Binary<'_>) -> Flow {
        let truth = self.holds(node.left())? || self.holds(node.right())?;
        self.push(Value::bool(truth))
    }

    fn visit_eq(&mut self, node: Binary<'_>) -> Flow {
        let truth = self.are_equal(node)?;
        self.push(Value::bool(truth))
    }

    fn visit_ne(&mut self, node: Binary<'_>) -> Flow {
        let truth = !self.are_equal(node)?;
        self.push(Value::bool(truth))
    }

    fn visit_binary(&mut self, node: Binary<'_>) -> Flow {
        node.children().try_for_each(|operand| self.execute(operand))?;
        let (right, left) = (self.pop_int()?, self.pop_int()?);
        self.push(match node.kind() {
            Kind::Add => Value::int(left.wrapping_add(right)),
            Kind::Subtract => Value::int(left.wrapping_sub(right)),
            Kind::Mul => Value::int(left.wrapping_mul(right)),
            Kind::Div if right == 0 => return Err(error("E0301", "division by zero")),
            Kind::Div => Value::int(left.wrapping_div(right)),
            Kind::LT => Value::bool(left < right),
            Kind::GT => Value::bool(left > right),
            Kind::LE => Value::bool(left <= right),
            Kind::GE => Value::bool(left >= right),
            _ => return self.visit_node(*node),
        })
    }
}

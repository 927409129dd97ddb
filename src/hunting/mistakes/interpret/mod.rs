//! A faulty interpreter: its statements. The operators are in `operators`.

mod operators;

use dashu_int::IBig;

use super::{Fault, Mistake::*};
use crate::prelude::*;

pub(super) fn pass(fault: Fault) -> impl Pass {
    PassInfo::new("interpret", "").run_with(move |cx| {
        let symbols: &SymbolTable = cx.get()?;
        let initial = |symbol: &Symbol| match symbol.ty() {
            Type::Bool => Datum::Bool(fault.makes(BoolsStartTrue)),
            _ => Datum::Int(IBig::ZERO),
        };
        let mut interpreter = Interpreter {
            cx,
            fault,
            symbols,
            variables: symbols.symbols().map(|(_, symbol)| initial(symbol)).collect(),
            steps_left: cx.options().max_steps.unwrap_or(u64::MAX),
            unflushed: String::new(),
        };
        interpreter.execute(cx.tree()?.root())?;
        Ok(cx.console().print(&interpreter.unflushed)?)
    })
}

/// A value. An int has any size, until an operator wraps it.
#[derive(Clone, PartialEq)]
enum Datum {
    Int(IBig),
    Bool(bool),
}

/// An expression gives a value, and a statement none.
type Visited = Result<Option<Datum>, Stop>;

struct Interpreter<'a> {
    cx: &'a Context<'a>,
    fault: Fault,
    symbols: &'a SymbolTable,
    variables: Vec<Datum>,
    steps_left: u64,
    unflushed: String,
}

impl Visitor for Interpreter<'_> {
    type Output = Visited;

    const OBSERVED: bool = false;

    fn visit_node(&mut self, node: Node<'_>) -> Visited {
        Ok(match (node.kind(), node.attribute()) {
            (_, Attribute::Int(value)) => Some(Datum::Int(value.into())),
            (Kind::True | Kind::False, _) => Some(Datum::Bool(node.kind() == Kind::True)),
            (Kind::Id, _) => Some(self.variable(node).clone()),
            _ => None,
        })
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Visited {
        node.items().try_fold(None, |_, item| self.execute(item))
    }

    fn visit_block(&mut self, node: Block<'_>) -> Visited {
        for statement in node.statements() {
            self.execute(statement)?;
            let is_cut_short = statement.kind() == Kind::Skip && self.fault.makes(SkipEndsBlock);
            if is_cut_short || self.fault.makes(BlockRunsFirstOnly) {
                break;
            }
        }
        Ok(None)
    }

    fn visit_assign(&mut self, node: Assign<'_>) -> Visited {
        let value = self.evaluate(node.value())?;
        match (self.variable(node.target()), value) {
            (Datum::Int(old), Datum::Int(new)) => *old = new,
            (Datum::Bool(old), Datum::Bool(new)) => *old = new,
            _ => return Err(mismatch()),
        }
        Ok(None)
    }

    fn visit_if(&mut self, node: If<'_>) -> Visited {
        let holds = self.holds(node.condition())?;
        if holds {
            self.execute(node.then_branch())?;
        }
        let is_due = (!holds || self.fault.makes(ElseAlwaysRuns)) && !self.fault.makes(ElseIgnored);
        node.else_branch().filter(|_| is_due).map_or(Ok(None), |branch| self.execute(branch))
    }

    fn visit_while(&mut self, node: While<'_>) -> Visited {
        if self.fault.makes(WhileTestsLast) {
            self.execute(node.body())?;
        }
        while self.holds(node.condition())? {
            self.execute(node.body())?;
            if self.fault.makes(WhileRunsOnce) {
                break;
            }
        }
        Ok(None)
    }

    fn visit_write(&mut self, node: Write<'_>) -> Visited {
        let text = match (self.fault.0, self.variable(*node)) {
            (_, Datum::Int(value)) => value.to_string(),
            (Some(BoolsPrintAsDigits), Datum::Bool(value)) => u8::from(*value).to_string(),
            (Some(BoolsPrintCapitalised), Datum::Bool(true)) => "True".to_owned(),
            (Some(BoolsPrintCapitalised), Datum::Bool(false)) => "False".to_owned(),
            (_, Datum::Bool(value)) => value.to_string(),
        };
        let line = text + if self.fault.makes(WriteOmitsNewline) { "" } else { "\n" };
        match self.fault.makes(OutputLostOnError) {
            true => self.unflushed += &line,
            false => self.cx.console().print(&line)?,
        }
        Ok(None)
    }

    fn visit_read(&mut self, node: Read<'_>) -> Visited {
        let word = match self.fault.makes(ReadTakesLine) {
            true => self.cx.console().read_line()?,
            false => self.cx.console().read_word("")?,
        };
        let (excuse, complaint) = match word {
            Some(_) => (BadInputIgnored, "the input does not fit"),
            None => (EndOfInputIgnored, "end of input"),
        };
        let (fault, word) = (self.fault, word.unwrap_or_default());
        let word = if fault.makes(ReadMindsCase) { word } else { word.to_ascii_lowercase() };
        let variable = self.variable(*node);
        let (value, nothing) = match variable {
            Datum::Bool(_) => (word.trim().parse().ok().map(Datum::Bool), Datum::Bool(false)),
            Datum::Int(_) => {
                let signed =
                    |it: i32| if fault.makes(ReadDropsSign) { it.wrapping_abs() } else { it };
                let number = word.trim().parse().ok().map(signed);
                (number.map(|it| Datum::Int(it.into())), Datum::Int(IBig::ZERO))
            }
        };
        *variable = (value.or(fault.makes(excuse).then_some(nothing)))
            .ok_or_else(|| Diagnostic::error(Code::BAD_INPUT, complaint))?;
        Ok(None)
    }

    fn visit_and(&mut self, node: Binary<'_>) -> Visited {
        self.logical(node, false, self.fault.makes(AndIsEager))
    }

    fn visit_or(&mut self, node: Binary<'_>) -> Visited {
        self.logical(node, true, self.fault.makes(OrIsEager))
    }

    fn visit_binary(&mut self, node: Binary<'_>) -> Visited {
        let (left, right) = (self.evaluate(node.left())?, self.evaluate(node.right())?);
        operators::apply(self.fault, node.operator(), left, right).map(Some)
    }
}

impl Interpreter<'_> {
    fn execute(&mut self, node: Node<'_>) -> Visited {
        self.steps_left = self.steps_left.checked_sub(1).ok_or_else(|| beyond("its steps"))?;
        node.accept(self)
    }

    fn evaluate(&mut self, node: Node<'_>) -> Result<Datum, Stop> {
        self.execute(node)?.ok_or_else(mismatch)
    }

    fn holds(&mut self, condition: Node<'_>) -> Result<bool, Stop> {
        match self.evaluate(condition)? {
            Datum::Bool(holds) => Ok(holds),
            Datum::Int(_) => Err(mismatch()),
        }
    }

    fn logical(&mut self, node: Binary<'_>, decisive: bool, is_eager: bool) -> Visited {
        let left = self.holds(node.left())?;
        let right = if left != decisive || is_eager { self.holds(node.right())? } else { left };
        Ok(Some(Datum::Bool(if left == decisive { left } else { right })))
    }

    /// The pipeline has checked that every name is bound.
    fn variable(&mut self, node: Node<'_>) -> &mut Datum {
        &mut self.variables[self.symbols.binding(node).map_or(0, SymbolId::index)]
    }
}

fn mismatch() -> Stop {
    Diagnostic::error(Code::TYPE_MISMATCH, "type mismatch").into()
}

fn beyond(what: &str) -> Stop {
    Diagnostic::error(Code::RUN_LIMIT, format!("the program passed the limit of {what}")).into()
}

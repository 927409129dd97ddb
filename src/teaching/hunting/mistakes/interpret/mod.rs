//! The mistakes of an interpreter. Those of its operators are in `operators`.

mod operators;

use std::cell::RefCell;

use super::{Fault, Mistake::*, PROMPT};
use crate::languages::Operators;
use crate::passes::{Interpret, Interpreter};
use crate::prelude::*;

pub(super) fn add(pipeline: Pipeline, fault: Fault) -> Pipeline {
    let unflushed = RefCell::default();
    pipeline.extending(Interpret, move |pass, node| {
        node.accept(&mut Faulty { pass, fault, unflushed: &unflushed })
    })
}

struct Faulty<'p, 'a> {
    pass: &'p mut Interpreter<'a>,
    fault: Fault,
    unflushed: &'p RefCell<String>,
}

impl Visitor for Faulty<'_, '_> {
    type Output = Flow;

    fn visit_node(&mut self, node: Node<'_>) -> Flow {
        self.pass.inherit(node)
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Flow {
        let bools = self.pass.symbols.symbols().filter(|(_, symbol)| symbol.ty() == Type::Bool);
        for (symbol, _) in bools.filter(|_| self.fault.makes(BoolsStartTrue)) {
            self.pass.machine.store(self.pass.machine.variable(symbol), Value::bool(true));
        }
        self.visit_node(*node)?;
        Ok(self.pass.cx.console().print(&self.unflushed.take())?)
    }

    fn visit_block(&mut self, node: Block<'_>) -> Flow {
        let count = match self.fault.one_of(&[SkipEndsBlock, BlockRunsFirstOnly]) {
            Some(SkipEndsBlock) => {
                node.statements().take_while(|it| it.kind() != Kind::Skip).count()
            }
            Some(BlockRunsFirstOnly) => 1,
            _ => return self.visit_node(*node),
        };
        node.statements().take(count).try_for_each(|statement| self.pass.execute(statement))
    }

    fn visit_if(&mut self, node: If<'_>) -> Flow {
        if !self.fault.makes(ElseAlwaysRuns) && !self.fault.makes(ElseIgnored) {
            return self.visit_node(*node);
        }
        if self.pass.holds(node.condition(), Kind::If)? {
            self.pass.execute(node.then_branch())?;
        }
        let else_branch = node.else_branch().filter(|_| self.fault.makes(ElseAlwaysRuns));
        else_branch.map_or(Ok(()), |branch| self.pass.execute(branch))
    }

    fn visit_while(&mut self, node: While<'_>) -> Flow {
        match self.fault.one_of(&[WhileTestsLast, WhileRunsOnce]) {
            Some(WhileTestsLast) => {
                self.pass.execute(node.body()).and_then(|()| self.visit_node(*node))
            }
            Some(WhileRunsOnce) => match self.pass.holds(node.condition(), Kind::While)? {
                true => self.pass.execute(node.body()),
                false => Ok(()),
            },
            _ => self.visit_node(*node),
        }
    }

    fn visit_write(&mut self, node: Write<'_>) -> Flow {
        let value = self.pass.machine.load(node).unwrap_or(Value::NULL);
        let style = self.fault.one_of(&[BoolsPrintAsDigits, BoolsPrintCapitalised]);
        let mut text = match (style, value.view()) {
            (Some(BoolsPrintAsDigits), View::Bool(truth)) => u8::from(truth).to_string(),
            (Some(_), View::Bool(truth)) => if truth { "True" } else { "False" }.to_owned(),
            (_, View::BigInt(unwrapped)) => unwrapped.to_string(),
            _ => value.to_string(),
        };
        text.extend((!self.fault.makes(WriteOmitsNewline)).then_some('\n'));
        if self.fault.makes(OutputLostOnError) {
            *self.unflushed.borrow_mut() += &text;
            return Ok(());
        }
        Ok(self.pass.cx.console().print(&text)?)
    }

    fn visit_read(&mut self, node: Read<'_>) -> Flow {
        let (console, ty) =
            (self.pass.cx.console(), self.pass.symbols.symbol_of(node).map(Symbol::ty));
        let ty = ty.unwrap_or(Type::Int);
        if self.fault.makes(ReadPrompts) {
            console.print(PROMPT)?;
        }
        let value = match self.fault.one_of(&[ReadTakesLine, ReadMindsCase]) {
            Some(ReadTakesLine) => {
                parse(ty, console.read_line()?.map(|it| it.to_ascii_lowercase()))?
            }
            Some(ReadMindsCase) => parse(ty, console.read_word("")?)?,
            _ => match Simple.read(node.name(), ty, console) {
                Err(Stop::Error(error)) if self.ignores(&error) => {
                    Value::initial(ty).ok_or(error)?
                }
                read => read?,
            },
        };
        let unsigned = value.as_int().filter(|_| self.fault.makes(ReadDropsSign));
        let value = unsigned.map_or(value, |int| Value::int(int.wrapping_abs()));
        self.pass.store(*node, value, *node)
    }

    fn visit_and(&mut self, node: Binary<'_>) -> Flow {
        if self.fault.makes(AndIsEager) {
            self.pass.visit_binary(node)
        } else {
            self.visit_node(*node)
        }
    }

    fn visit_or(&mut self, node: Binary<'_>) -> Flow {
        if self.fault.makes(OrIsEager) {
            self.pass.visit_binary(node)
        } else {
            self.visit_node(*node)
        }
    }

    fn visit_binary(&mut self, node: Binary<'_>) -> Flow {
        let operands = [self.pass.value_of(node.left())?, self.pass.value_of(node.right())?];
        let result = operators::apply(self.fault, node.operator(), &operands);
        self.pass.push(result.map_err(|error| Stop::at_operator(error, *node, &operands))?)
    }
}

impl Faulty<'_, '_> {
    fn ignores(&self, bad_read: &Diagnostic) -> bool {
        let has_ended = bad_read.message().starts_with("end of input");
        self.fault.makes(if has_ended { EndOfInputIgnored } else { BadInputIgnored })
    }
}

fn parse(ty: Type, text: Option<String>) -> Result<Value, Diagnostic> {
    let failure = |message| Diagnostic::error(Code::BAD_INPUT, message);
    let text = text.ok_or_else(|| failure("end of input"))?;
    let value = match ty {
        Type::Bool => text.trim().parse().ok().map(Value::bool),
        _ => text.trim().parse().ok().map(Value::int),
    };
    value.ok_or_else(|| failure("the input does not fit"))
}

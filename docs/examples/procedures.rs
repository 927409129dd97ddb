//! SIMPLE with arrays, functions and block scopes. `docs/students/extend-a-language.md` walks
//! through it.
//!
//! The passes have rules for all of these already. So this file is a grammar, and one new node.

use passlab::analysis::flow::{BuildFlowGraphs, FlowBuilder};
use passlab::languages::simple::{self, SimpleGrammar};
use passlab::languages::{Operators, Primitives, Rules};
use passlab::passes::{Bytecode, Checker, Compiler, Interpret, Interpreter, Typecheck};
use passlab::prelude::*;
use passlab::runtime::Console;
use passlab::syntax::{Parsed, Parser, TokenKind, Tokens};
use passlab::vm::{Instruction, Native, Operand};

passlab::nodes! {
    trait ArrayVisitor;

    /// `new int[length]`
    NewArray "NewArray" visit_new_array { length }
}

const RULES: Rules = {
    let mut rules = Rules::DEFAULT;
    rules.block_scopes = true;
    rules
};

struct WithProcedures;

impl Language for WithProcedures {
    fn name(&self) -> &'static str {
        "SIMPLE"
    }

    fn extension(&self) -> &'static str {
        "simple"
    }

    fn base(&self) -> Option<&'static dyn Language> {
        Some(&Simple)
    }

    fn tokenize(&self, text: &str) -> Tokens {
        simple::tokenize(self, text)
    }

    fn program(&self, p: &mut Parser<'_>) -> Parsed {
        simple::program(self, p)
    }

    fn rules(&self) -> &Rules {
        &RULES
    }

    fn extensions(&self) -> Extensions {
        Extensions::new()
            .with(Typecheck, |checker, node| checker.visit_own(node))
            .with(Interpret, |interpreter, node| interpreter.visit_own(node))
            .with(Bytecode, |compiler, node| compiler.visit_own(node))
            .with(BuildFlowGraphs, |builder, node| builder.visit_own(node))
    }
}

impl SimpleGrammar for WithProcedures {
    fn statement_keywords(&self) -> &[&'static str] {
        &["return"]
    }

    fn keywords(&self) -> &[&'static str] {
        &["new"]
    }

    fn symbols(&self) -> &[&'static str] {
        &["[", "]", ","]
    }

    fn types(&self) -> &[(&'static str, Ty)] {
        &[("void", Ty::VOID)]
    }

    /// `type = ( "int" | "boolean" | "void" ) [ "[" "]" ]`
    fn declared_type(&self, p: &mut Parser<'_>) -> Parsed<Ty> {
        let ty = simple::declared_type(self, p)?;
        if !p.eat("[") {
            return Ok(ty);
        }
        p.expect("]")?;
        Ok(Ty::array(ty))
    }

    /// `declaration = type name "(" [ parameter { "," parameter } ] ")" block | …`
    fn declaration(&self, p: &mut Parser<'_>) -> Parsed {
        let type_length = if p.peek_ahead(1) == "[" { 3 } else { 1 };
        if !p.at("void") && p.peek_ahead(type_length + 1) != "(" {
            return simple::declaration(self, p);
        }
        let (start, result, (name, span)) = (p.span(), self.declared_type(p)?, p.name()?);
        let opening = p.expect("(")?;
        let mut parts = p.separated(opening, ")", |p| self.parameter(p))?;
        parts.push(self.block(p)?);
        Ok(p.holding(Kind::Function, span, Attribute::declaring(name, result), parts)
            .covering(start))
    }

    /// `statement = declaration | "return" [ expression ] ";" | call ";" | item "=" expression ";" | …`
    fn statement(&self, p: &mut Parser<'_>) -> Parsed {
        let start = p.span();
        let statement = match (p.kind(), p.peek(), p.peek_ahead(1)) {
            _ if self.at_declaration(p) => return self.declaration(p),
            (_, "return", next) => {
                p.advance();
                let value = if next == ";" { None } else { Some(self.expression(p)?) };
                p.node(Kind::Return, start, value)
            }
            (TokenKind::Name, _, "(") => self.operand(p)?,
            (TokenKind::Name, _, "[") => {
                let (item, equals, value) = (self.operand(p)?, p.expect("=")?, self.expression(p)?);
                p.node(Kind::Assign, equals, [item, value])
            }
            _ => return simple::statement(self, p),
        };
        simple::semicolon(self, p, start)?;
        Ok(statement)
    }

    /// `operand = "new" "int" index | name index | name "(" arguments ")" | …`
    fn operand(&self, p: &mut Parser<'_>) -> Parsed {
        if p.at("new") {
            let (keyword, _, length) = (p.advance(), p.expect("int")?, self.index(p)?);
            return Ok(p.custom(NewArray::KIND, keyword, Attribute::None, [length]));
        }
        let operand = simple::operand(self, p)?;
        match (operand.kind(), p.peek()) {
            (Kind::Id, "(") => p.call(operand, |p| self.expression(p)),
            (Kind::Id, "[") => {
                let (bracket, index) = (p.span(), self.index(p)?);
                Ok(p.node(Kind::Index, bracket, [operand, index]))
            }
            _ => Ok(operand),
        }
    }
}

impl WithProcedures {
    /// `parameter = type name`
    fn parameter(&self, p: &mut Parser<'_>) -> Parsed {
        if p.at("void") {
            return Err(p.unexpected("the type of a value"));
        }
        let (start, ty, (name, span)) = (p.span(), self.declared_type(p)?, p.name()?);
        Ok(p.holding(Kind::Parameter, span, Attribute::declaring(name, ty), []).covering(start))
    }

    /// `index = "[" expression "]"`
    fn index(&self, p: &mut Parser<'_>) -> Parsed {
        let (opening, index) = (p.expect("[")?, self.expression(p)?);
        p.close("]", opening)?;
        Ok(index)
    }
}

impl Operators for WithProcedures {
    fn binary(&self, op: BinaryOperator, a: &Value, b: &Value) -> Result<Value, Diagnostic> {
        Simple.binary(op, a, b)
    }

    fn read(&self, name: &str, ty: Type, console: &Console) -> Result<Value, Stop> {
        Simple.read(name, ty, console)
    }

    /// SIMPLE's arithmetic is unchanged, so the VM may do it by itself.
    fn primitives(&self) -> Option<Primitives> {
        Simple.primitives()
    }

    fn index(&self, array: &Value, index: &Value) -> Result<Value, Diagnostic> {
        self.update(array, index, None)
    }

    fn update(&self, array: &Value, at: &Value, new: Option<Value>) -> Result<Value, Diagnostic> {
        let position = at.as_int().and_then(|it| usize::try_from(it).ok());
        let item = array.as_list().zip(position).and_then(|(list, position)| match new {
            Some(new) => list.replace(position, new),
            None => list.get(position),
        });
        item.ok_or_else(|| Diagnostic::error(Code::OUT_OF_RANGE, format!("there is no item {at}")))
    }
}

/// An array of zeros.
fn new_array(length: &Value) -> Result<Value, Diagnostic> {
    match length.as_int().map(usize::try_from) {
        Some(Ok(length)) => Value::filled_list(Value::int(0), length),
        _ => Err(Diagnostic::error(Code::OUT_OF_RANGE, format!("{length} is not a length"))),
    }
}

impl ArrayVisitor for Checker<'_> {
    /// `new int[e]` needs `e` to be an int. It is an `int[]`.
    fn visit_new_array(&mut self, node: NewArray<'_>) -> Ty {
        self.expect(node.length(), Ty::INT);
        Ty::array(Ty::INT)
    }
}

impl ArrayVisitor for Interpreter<'_> {
    fn visit_new_array(&mut self, node: NewArray<'_>) -> Flow {
        let length = self.value_of(node.length())?;
        self.push(new_array(&length)?)
    }
}

impl ArrayVisitor for Compiler<'_> {
    fn visit_new_array(&mut self, node: NewArray<'_>) -> Option<Operand> {
        let arguments = self.push_all([node.length()]);
        let function = Native::new("new_array", |length, _| Ok(new_array(&length[0])?));
        self.compute(|to| Instruction::Native { to, function, arguments })
    }
}

impl ArrayVisitor for FlowBuilder<'_> {
    fn visit_new_array(&mut self, node: NewArray<'_>) {
        self.show_as(*node, "new int[{}]");
        self.straight_line(*node, |this| this.operands([node.length()]));
    }
}

fn main() -> std::process::ExitCode {
    passlab::cli::run_with_languages(Pipeline::standard(), &[&WithProcedures])
}

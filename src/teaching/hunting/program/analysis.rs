//! What is wrong with a program, and what values it meets: enough to steer the generator and the
//! shrinker. The real passes find it out, on a tree that is built straight from the program.

use std::cell::RefCell;
use std::io::{self, Cursor};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Block, Expression, Program, Statement};
use crate::flow::Constants;
use crate::languages::StaticTyping;
use crate::passes::{Identify, Interpret, Interpreter, Typecheck};
use crate::pipeline::Outcome;
use crate::prelude::*;
use crate::runtime::Console;

/// A program that needs more statements and tests than this counts as endless.
const MAX_STEPS: usize = 5_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Done,
    /// With a run-time error.
    Failed,
    Endless,
}

/// The kind of a program: what is wrong with it, if anything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Flaws {
    /// A name is undeclared, or declared again.
    pub(crate) misnamed: bool,
    pub(crate) ill_typed: bool,
    /// It ends in a run-time error.
    pub(crate) failing: bool,
}

impl Flaws {
    /// Whether it has no flaw that `other` has not.
    pub(crate) fn is_within(self, other: Flaws) -> bool {
        self.misnamed <= other.misnamed
            && self.ill_typed <= other.ill_typed
            && self.failing <= other.failing
    }
}

impl Program {
    /// `None` if it is endless.
    pub(crate) fn flaws(&self) -> Option<Flaws> {
        let ending = self.ending();
        (ending != Ending::Endless).then(|| Flaws {
            misnamed: self.is_misnamed(),
            ill_typed: !self.is_well_typed(),
            failing: ending == Ending::Failed,
        })
    }

    pub(in crate::teaching::hunting) fn ending(&self) -> Ending {
        self.interpret(false).0
    }

    /// Runs it, and gives the variables as they were left. The watcher is shown each whole
    /// expression that was evaluated, with the variables as they were then.
    pub(in crate::teaching::hunting) fn watch(
        &self,
        watcher: &mut dyn FnMut(&Expression, &Variables),
    ) -> (Ending, Variables) {
        let (ending, run) = self.interpret(true);
        let mut lowering = Lowering::default();
        drop(lowering.program(self));
        run.seen.iter().for_each(|(index, variables)| watcher(lowering.wholes[*index], variables));
        (ending, run.left)
    }

    pub(in crate::teaching::hunting) fn type_of(&self, expression: &Expression) -> Type {
        match expression {
            Expression::Number(_) | Expression::Padded(_) => Type::Int,
            Expression::Truth(_) => Type::Bool,
            Expression::Name(name) => self.type_of_name(name),
            Expression::Parenthesised(inner) => self.type_of(inner),
            Expression::Binary(operator, _) => Simple.signature(*operator).result,
        }
    }

    pub(in crate::teaching::hunting) fn is_misnamed(&self) -> bool {
        let options = Options { deny_warnings: true, ..Options::default() };
        self.run(Pipeline::new(), "identify", &options) != Outcome::Done
    }

    pub(in crate::teaching::hunting) fn is_well_typed(&self) -> bool {
        self.run(Pipeline::new().with(Typecheck), "typecheck", &Options::default()) == Outcome::Done
    }

    fn interpret(&self, watches: bool) -> (Ending, Run) {
        let run = Rc::new(RefCell::new(Run::default()));
        let shared = Rc::clone(&run);
        let pipeline = Pipeline::new().with(Interpret);
        let pipeline =
            pipeline.extending(Interpret, move |pass, node| step(&shared, watches, pass, node));
        let outcome = self.run(pipeline, "interpret", &Options::default());
        let ending = match outcome {
            Outcome::Done => Ending::Done,
            _ if run.borrow().is_endless => Ending::Endless,
            _ => Ending::Failed,
        };
        (ending, run.take())
    }

    fn run(&self, pipeline: Pipeline, pass: &str, options: &Options) -> Outcome {
        let Some(tree) = Lowering::default().program(self) else { return Outcome::Rejected };
        let source = Source::new("", "");
        let console = Console::new(Cursor::new(self.input()), io::sink(), io::sink());
        let mut cx = Context::new(&Simple, &source, &console, options).with_tree(tree);
        pipeline.with(Identify).run(&[pass], &mut cx).unwrap_or(Outcome::Refused)
    }
}

#[derive(Default)]
struct Run {
    steps: usize,
    is_endless: bool,
    /// Each whole expression that was evaluated, by its number.
    seen: Vec<(usize, Variables)>,
    left: Variables,
}

/// Counts statements and tests, and notes the variables.
fn step(run: &RefCell<Run>, watches: bool, pass: &mut Interpreter<'_>, node: Node<'_>) -> Flow {
    let mut state = run.borrow_mut();
    match (node.kind(), Place::of(node)) {
        (Kind::CompilationUnit, _) => {
            drop(state);
            let flow = pass.inherit(node);
            run.borrow_mut().left = Variables::of(pass, node.tree());
            return flow;
        }
        (_, Place::Statement) => state.steps += 1,
        (_, Place::Whole { number, is_test }) => {
            state.steps += usize::from(is_test);
            state.is_endless = is_test && state.steps > MAX_STEPS;
            if state.is_endless {
                return Err(Diagnostic::error(Code::RUN_LIMIT, "endless").into());
            }
            state.seen.extend(watches.then(|| (number, Variables::of(pass, node.tree()))));
        }
        (_, Place::Other) => {}
    }
    drop(state);
    pass.inherit(node)
}

/// What a node stands for. The tree has no source text, so a node's focus is free to say this.
#[derive(Clone, Copy)]
enum Place {
    Other,
    Statement,
    Whole { number: usize, is_test: bool },
}

impl Place {
    fn of(node: Node<'_>) -> Place {
        match node.focus().end() {
            0 => Place::Other,
            1 => Place::Statement,
            code => Place::Whole { number: code / 2 - 1, is_test: code % 2 == 1 },
        }
    }

    fn focus(self) -> Span {
        Span::new(
            0..match self {
                Place::Other => 0,
                Place::Statement => 1,
                Place::Whole { number, is_test } => 2 * (number + 1) + usize::from(is_test),
            },
        )
    }
}

#[derive(Default)]
struct Lowering<'p> {
    builder: TreeBuilder,
    wholes: Vec<&'p Expression>,
    /// If this is set, each name becomes its value.
    values: Option<&'p Variables>,
}

impl<'p> Lowering<'p> {
    fn program(&mut self, program: &'p Program) -> Option<Tree> {
        let mut items = Vec::new();
        for (name, ty) in &program.declarations {
            items.push(self.node(
                Kind::VarDeclaration,
                Place::Other,
                Attribute::Declaration(name, *ty),
                [],
            ));
        }
        items.extend(program.statements.iter().map(|it| self.statement(it)));
        let root = self.node(Kind::CompilationUnit, Place::Other, Attribute::None, items);
        std::mem::take(&mut self.builder).finish(root).ok()
    }

    fn statement(&mut self, statement: &'p Statement) -> Subtree {
        let none = Attribute::None;
        let (kind, attribute, children) = match statement {
            Statement::Skip | Statement::Comment(_) => (Kind::Skip, none, vec![]),
            Statement::Read(name, _) => (Kind::Read, Attribute::Name(name), vec![]),
            Statement::Write(name) => (Kind::Write, Attribute::Name(name), vec![]),
            Statement::Assign(name, value) => {
                let target = self.node(Kind::Id, Place::Other, Attribute::Name(name), []);
                (Kind::Assign, none, vec![target, self.whole(value, false)])
            }
            Statement::If(test, yes, no) => {
                (Kind::If, none, vec![self.whole(test, true), self.block(yes), self.block(no)])
            }
            Statement::While(test, body) => {
                (Kind::While, none, vec![self.whole(test, true), self.block(body)])
            }
        };
        self.node(kind, Place::Statement, attribute, children)
    }

    fn block(&mut self, block: &'p Block) -> Subtree {
        let statements = Vec::from_iter(block.iter().map(|it| self.statement(it)));
        self.node(Kind::Block, Place::Other, Attribute::None, statements)
    }

    fn whole(&mut self, expression: &'p Expression, is_test: bool) -> Subtree {
        self.wholes.push(expression);
        self.expression(expression, Place::Whole { number: self.wholes.len() - 1, is_test })
    }

    fn expression(&mut self, expression: &Expression, place: Place) -> Subtree {
        match expression {
            Expression::Number(value) | Expression::Padded(value) => {
                self.literal(&Value::int(*value), place)
            }
            Expression::Truth(value) => self.literal(&Value::bool(*value), place),
            Expression::Name(name) => match self.values {
                Some(values) => self.literal(values.0.get(name).unwrap_or(&Value::int(0)), place),
                None => self.node(Kind::Id, place, Attribute::Name(name), []),
            },
            Expression::Parenthesised(inner) => self.expression(inner, place),
            Expression::Binary(operator, operands) => {
                let operands = operands.each_ref().map(|it| self.expression(it, Place::Other));
                self.node((*operator).into(), place, Attribute::None, operands)
            }
        }
    }

    fn literal(&mut self, value: &Value, place: Place) -> Subtree {
        match value.view() {
            View::Int(value) => self.node(Kind::IntConst, place, Attribute::Int(value), []),
            View::Bool(true) => self.node(Kind::True, place, Attribute::None, []),
            _ => self.node(Kind::False, place, Attribute::None, []),
        }
    }

    fn node(
        &mut self,
        kind: Kind,
        place: Place,
        attribute: Attribute<'_>,
        children: impl IntoIterator<Item = Subtree>,
    ) -> Subtree {
        self.builder.node(kind, place.focus(), attribute, children)
    }
}

/// The values of a running program's variables.
#[derive(Default)]
pub(crate) struct Variables(FxHashMap<String, Value>);

impl Variables {
    fn of(pass: &Interpreter<'_>, tree: &Tree) -> Variables {
        let value = |symbol: &Symbol| pass.machine.load(tree.node(symbol.declaration()));
        let symbols = pass.symbols.symbols().map(|(_, symbol)| symbol);
        Variables(symbols.filter_map(|it| Some((it.name().to_owned(), value(it)?))).collect())
    }

    /// An expression's value, as a constant. `None` if it would fail.
    pub(in crate::teaching::hunting) fn constant(
        &self,
        expression: &Expression,
    ) -> Option<Expression> {
        let mut lowering = Lowering { values: Some(self), ..Lowering::default() };
        let root = lowering.expression(expression, Place::Other);
        let tree = lowering.builder.finish(root).ok()?;
        let value = Constants::new(&tree, &Simple).value(tree.root())?.clone();
        value.as_int().map(Expression::int).or(value.as_bool().map(Expression::Truth))
    }
}

//! SIMPLE with `for (i = 0; i < n; i = i + 1) { … }`, which a pass rewrites as a `while`.
//! `docs/students/extend-a-language.md` walks through it.

use passlab::languages::Operators;
use passlab::languages::simple::{self, SimpleGrammar};
use passlab::prelude::*;
use passlab::runtime::Console;
use passlab::syntax::{Parsed, Parser, Tokens};

passlab::nodes! {
    trait LoopVisitor;

    /// `for (start; condition; step) body`
    ForLoop "ForLoop" visit_for_loop { start, condition, step, body }
}

struct WithFor;

impl Language for WithFor {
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
}

impl SimpleGrammar for WithFor {
    fn statement_keywords(&self) -> &[&'static str] {
        &["for"]
    }

    /// `statement = "for" "(" assignment expression ";" name "=" expression ")" block | …`
    fn statement(&self, p: &mut Parser<'_>) -> Parsed {
        if !p.at("for") {
            return simple::statement(self, p);
        }
        let (keyword, opening) = (p.advance(), p.expect("(")?);
        let (start, condition) = (self.assignment(p)?, self.expression(p)?);
        p.expect(";")?;
        let (counter, equals, next) = (p.name_as(Kind::Id)?, p.expect("=")?, self.expression(p)?);
        let step = p.node(Kind::Assign, equals, [counter, next]);
        p.close(")", opening)?;
        let body = self.block(p)?;
        Ok(p.custom(ForLoop::KIND, keyword, Attribute::None, [start, condition, step, body]))
    }
}

impl Operators for WithFor {
    fn binary(&self, op: BinaryOperator, a: &Value, b: &Value) -> Result<Value, Diagnostic> {
        Simple.binary(op, a, b)
    }

    fn read(&self, name: &str, ty: Type, console: &Console) -> Result<Value, Stop> {
        Simple.read(name, ty, console)
    }
}

/// Builds a new tree. Each method gives the node that stands for its own.
struct Desugar(TreeBuilder);

impl Visitor for Desugar {
    type Output = Subtree;

    fn visit_node(&mut self, node: Node<'_>) -> Subtree {
        let children = Vec::from_iter(node.children().map(|child| child.accept(self)));
        self.0.copy(node, children)
    }

    fn visit_custom(&mut self, node: Custom<'_>) -> Subtree {
        self.visit_own(*node)
    }
}

impl LoopVisitor for Desugar {
    /// `{ start; while (condition) { body step; } }`
    fn visit_for_loop(&mut self, node: ForLoop<'_>) -> Subtree {
        let [start, condition, step, body] =
            [node.start(), node.condition(), node.step(), node.body()].map(|it| it.accept(self));
        let mut make = |kind, children| self.0.node(kind, node.focus(), Attribute::None, children);
        let turn = make(Kind::Block, [body, step]);
        let repetition = make(Kind::While, [condition, turn]);
        make(Kind::Block, [start, repetition])
    }
}

fn main() -> std::process::ExitCode {
    let desugar = PassInfo::new("desugar", "Rewrite each `for` as a `while`");
    let desugar = desugar.before_identification().run_with(|cx| {
        let mut desugar = Desugar(TreeBuilder::new());
        let root = cx.tree()?.root().accept(&mut desugar);
        cx.replace_tree(desugar.0.finish(root)?);
        Ok(())
    });
    passlab::cli::run_with_languages(Pipeline::standard().with(desugar), &[&WithFor])
}

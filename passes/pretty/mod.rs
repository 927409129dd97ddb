//! Prints a SIMPLE tree as tidy source text: the parser's work, undone.
//!
//! The tree holds no parentheses, so an operand gets them only where it would otherwise group
//! differently. Nor does it hold comments: `layout` puts them back between the lines.

mod layout;

use layout::Layout;
use passlab::prelude::*;
use passlab::syntax::Infix;

/// `--pretty`: prints a SIMPLE program as tidy source text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pretty;

impl Pass for Pretty {
    fn info(&self) -> PassInfo {
        PassInfo::new("pretty", "Print a SIMPLE program as tidy source text").only_for("SIMPLE")
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let root = cx.tree()?.root();
        let mut printer = Printer { cx, page: Layout::new(cx) };
        root.accept(&mut printer)?;
        Ok(printer.page.finish()?)
    }
}

type Printed = Result<(), Halt>;

struct Printer<'a> {
    cx: &'a Context<'a>,
    page: Layout<'a>,
}

impl Visitor for Printer<'_> {
    type Output = Printed;

    fn visit_node(&mut self, node: Node<'_>) -> Printed {
        Err(self.cx.no_rule(node).into())
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Printed {
        node.items().try_for_each(|item| item.accept(self))
    }

    fn visit_var_declaration(&mut self, node: VarDeclaration<'_>) -> Printed {
        let keyword = if node.declared_type() == Type::Bool { "boolean" } else { "int" };
        self.line(node.span(), format_args!("{keyword} {};", node.name()))
    }

    fn visit_skip(&mut self, node: Skip<'_>) -> Printed {
        self.line(node.span(), "skip;")
    }

    fn visit_read(&mut self, node: Read<'_>) -> Printed {
        self.line(node.span(), format_args!("read {};", node.name()))
    }

    fn visit_write(&mut self, node: Write<'_>) -> Printed {
        self.line(node.span(), format_args!("write {};", node.name()))
    }

    fn visit_assign(&mut self, node: Assign<'_>) -> Printed {
        self.page.start_line(node.span())?;
        node.target().accept(self)?;
        self.put(" = ")?;
        node.value().accept(self)?;
        self.put(";")
    }

    fn visit_if(&mut self, node: If<'_>) -> Printed {
        self.heading("if", *node, node.condition())?;
        self.braced(node.then_branch())?;
        node.else_branch().map_or(Ok(()), |branch| {
            self.put(" else")?;
            self.braced(branch)
        })
    }

    fn visit_while(&mut self, node: While<'_>) -> Printed {
        self.heading("while", *node, node.condition())?;
        self.braced(node.body())
    }

    /// The braces belong to the `if` or `while`: SIMPLE has no block that stands alone.
    fn visit_block(&mut self, node: Block<'_>) -> Printed {
        node.statements().try_for_each(|statement| statement.accept(self))
    }

    /// All operators group to the left, so only the right operand needs parentheses at equal levels.
    fn visit_binary(&mut self, node: Binary<'_>) -> Printed {
        let infix = self.infix(node.operator()).ok_or_else(|| self.cx.no_rule(node))?;
        self.operand(node.left(), |level| level < infix.level())?;
        self.put(format_args!(" {} ", infix.symbol()))?;
        self.operand(node.right(), |level| level <= infix.level())
    }

    fn visit_id(&mut self, node: Id<'_>) -> Printed {
        self.put(node.name())
    }

    /// Folding can make a negative constant, which SIMPLE can only write as a subtraction.
    fn visit_int_const(&mut self, node: IntConst<'_>) -> Printed {
        match node.value() {
            i32::MIN => self.put(format_args!("0 - {} - 1", i32::MAX)),
            value @ ..0 => self.put(format_args!("0 - {}", -value)),
            value => self.put(value),
        }
    }

    fn visit_true(&mut self, _: True<'_>) -> Printed {
        self.put("true")
    }

    fn visit_false(&mut self, _: False<'_>) -> Printed {
        self.put("false")
    }
}

impl Printer<'_> {
    fn put(&mut self, text: impl std::fmt::Display) -> Printed {
        Ok(write!(self.cx.output(), "{text}")?)
    }

    fn line(&mut self, source: Span, text: impl std::fmt::Display) -> Printed {
        self.page.start_line(source)?;
        self.put(text)
    }

    /// `keyword (condition)`
    fn heading(&mut self, keyword: &str, statement: Node<'_>, condition: Node<'_>) -> Printed {
        let source = Span::new(statement.span().start()..condition.span().end());
        self.line(source, format_args!("{keyword} ("))?;
        condition.accept(self)?;
        self.put(")")
    }

    /// `{ statements }`. Folding can empty a block, which the grammar does not allow.
    fn braced(&mut self, block: Node<'_>) -> Printed {
        self.page.open_brace()?;
        block.accept(self)?;
        if is_empty(block) {
            self.line(Span::default(), "skip;")?;
        }
        Ok(self.page.close_brace(block.span())?)
    }

    fn operand(&mut self, operand: Node<'_>, is_too_loose: impl Fn(u8) -> bool) -> Printed {
        let operator = match IntConst::of(operand) {
            Some(constant) if constant.value() < 0 => Some(BinaryOperator::Subtract),
            _ => Binary::of(operand).map(Binary::operator),
        };
        if !operator.and_then(|it| self.infix(it)).is_some_and(|it| is_too_loose(it.level())) {
            return operand.accept(self);
        }
        self.put("(")?;
        operand.accept(self)?;
        self.put(")")
    }

    fn infix(&self, operator: BinaryOperator) -> Option<Infix> {
        self.cx.language().infixes().iter().find(|it| it.operator() == operator).copied()
    }
}

fn is_empty(node: Node<'_>) -> bool {
    node.kind() == Kind::Block && node.children().all(is_empty)
}

//! Prints a SIMPLE tree as tidy source text. This is the reverse of parsing.
//!
//! The tree has no parentheses, so they are added only where they are needed, as in `(a + b) * c`.
//! The tree has no comments either. `layout` puts them back between the lines.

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
        let mut printer = Printer { cx, page: Layout::new(cx), overrides: cx.extensions().of() };
        printer.print(root)?;
        Ok(printer.page.finish()?)
    }
}

type Printed = Result<(), Halt>;

/// The visitor of [`Pretty`]. A statement starts a new line. An expression continues the current
/// line.
#[derive(Debug)]
pub struct Printer<'a> {
    cx: &'a Context<'a>,
    page: Layout<'a>,
    overrides: Overrides<Pretty>,
}

impl Extensible for Pretty {
    type Visitor<'a> = Printer<'a>;
    type Output = Printed;

    fn overrides<'v>(printer: &'v mut Printer<'_>) -> &'v mut Overrides<Pretty> {
        &mut printer.overrides
    }
}

impl Visitor for Printer<'_> {
    type Output = Printed;

    fn visit_node(&mut self, node: Node<'_>) -> Printed {
        Err(self.cx.no_rule(node).into())
    }

    fn inherit(&mut self, node: Node<'_>) -> Printed {
        Overrides::<Pretty>::inherit(self, node)
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Printed {
        node.items().try_for_each(|item| self.print(item))
    }

    fn visit_var_declaration(&mut self, node: VarDeclaration<'_>) -> Printed {
        match node.full_type() {
            Ty::BOOL => self.line(node.span(), format_args!("boolean {};", node.name())),
            ty => self.line(node.span(), format_args!("{ty} {};", node.name())),
        }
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
        self.print(node.target())?;
        self.put(" = ")?;
        self.print(node.value())?;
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
        node.statements().try_for_each(|statement| self.print(statement))
    }

    fn visit_binary(&mut self, node: Binary<'_>) -> Printed {
        self.operation(*node)
    }

    /// A custom node that comes from an operator is printed like any other operation.
    fn visit_custom(&mut self, node: Custom<'_>) -> Printed {
        self.operation(*node)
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
    /// Prints a node. Call this for a child, and not `accept`, so that extensions see it.
    pub fn print(&mut self, node: Node<'_>) -> Printed {
        Overrides::<Pretty>::visit(self, node)
    }

    /// Adds text to the current line.
    pub fn put(&mut self, text: impl std::fmt::Display) -> Printed {
        Ok(write!(self.cx.output(), "{text}")?)
    }

    /// Starts a line with some text. The comments in `source`, and those before it, go above.
    pub fn line(&mut self, source: Span, text: impl std::fmt::Display) -> Printed {
        self.page.start_line(source)?;
        self.put(text)
    }

    /// Starts a line with `keyword (condition)`.
    pub fn heading(&mut self, keyword: &str, statement: Node<'_>, condition: Node<'_>) -> Printed {
        let source = Span::new(statement.span().start()..condition.span().end());
        self.line(source, format_args!("{keyword} ("))?;
        self.print(condition)?;
        self.put(")")
    }

    /// Prints `{ statements }`. Folding can leave a block empty, and SIMPLE does not allow that. So
    /// an empty block gets a `skip`.
    pub fn braced(&mut self, block: Node<'_>) -> Printed {
        self.page.open_brace()?;
        self.print(block)?;
        if is_empty(block) {
            self.line(Span::default(), "skip;")?;
        }
        Ok(self.page.close_brace(block.span())?)
    }

    /// With equal precedence, associativity decides. `(a - b) - c` needs no parentheses, but
    /// `a - (b - c)` does.
    fn operation(&mut self, node: Node<'_>) -> Printed {
        let (Some(infix), Some(left), Some(right)) =
            (self.infix(node), node.child(0), node.child(1))
        else {
            return self.visit_node(node);
        };
        let (own, is_right_associative) = (infix.level(), infix.is_right_associative());
        self.operand(left, |level| level < own || (level == own && is_right_associative))?;
        self.put(format_args!(" {} ", infix.symbol()))?;
        self.operand(right, |level| level < own || (level == own && !is_right_associative))
    }

    fn operand(&mut self, operand: Node<'_>, needs_parentheses: impl Fn(u8) -> bool) -> Printed {
        let infix = match IntConst::of(operand) {
            Some(constant) if constant.value() < 0 => {
                self.cx.language().infix(BinaryOperator::Subtract)
            }
            _ => self.infix(operand),
        };
        if !infix.is_some_and(|it| needs_parentheses(it.level())) {
            return self.print(operand);
        }
        self.put("(")?;
        self.print(operand)?;
        self.put(")")
    }

    fn infix(&self, node: Node<'_>) -> Option<Infix> {
        self.cx.language().all_infixes().find(|it| it.node_kind() == node.description())
    }
}

fn is_empty(node: Node<'_>) -> bool {
    node.kind() == Kind::Block && node.children().all(is_empty)
}

//! Constant folding and dead-branch removal. This is the example to follow for a pass that
//! transforms the tree.
//!
//! A tree cannot be changed, so the visitor builds a new one. Each method returns the new node that
//! replaces the old one. `visit_node` copies every node that has no rule of its own, including
//! custom nodes.
//!
//! The values come from [`Constants`], which uses the language's own operators. An operation that
//! fails, such as `1 / 0`, has no value. It is copied with its place in the source, so it still
//! fails when the program reaches it.

mod errors;

use passlab::analysis::flow::Constants;
use passlab::languages::Rules;
use passlab::prelude::*;

use errors::Errors;

/// `--fold`: gives the later passes a tree with its constants folded.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fold;

impl Pass for Fold {
    fn info(&self) -> PassInfo {
        PassInfo::new("fold", "Fold constants and remove dead branches, for the later passes")
            .needs::<SymbolTable>()
            .needs_type_errors()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let (tree, language) = (cx.tree()?, cx.language());
        let mut folder = Folder {
            rules: language.rules(),
            constants: &Constants::new(tree, language),
            errors: Errors::new(cx)?,
            builder: TreeBuilder::new(),
        };
        let root = folder.fold(tree.root());
        cx.replace_tree(folder.builder.finish(root)?);
        Ok(())
    }
}

struct Folder<'a> {
    rules: &'a Rules,
    constants: &'a Constants<'a>,
    errors: Errors,
    builder: TreeBuilder,
}

impl Visitor for Folder<'_> {
    type Output = Subtree;

    fn visit_node(&mut self, node: Node<'_>) -> Subtree {
        let children = Vec::from_iter(node.children().map(|child| self.fold(child)));
        self.builder.copy(node, children)
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Subtree {
        self.sequence(*node)
    }

    fn visit_block(&mut self, node: Block<'_>) -> Subtree {
        self.sequence(*node)
    }

    fn visit_if(&mut self, node: If<'_>) -> Subtree {
        self.choice(*node)
    }

    fn visit_conditional(&mut self, node: Conditional<'_>) -> Subtree {
        self.choice(*node)
    }

    fn visit_while(&mut self, node: While<'_>) -> Subtree {
        self.choice(*node)
    }

    /// `true and e` becomes `e`, but only if `e` is known to be a bool. Otherwise we would lose the
    /// type check that `and` does.
    fn visit_binary(&mut self, node: Binary<'_>) -> Subtree {
        match (node.kind(), self.constants.truth(node.left())) {
            (Kind::And, Some(true)) | (Kind::Or, Some(false)) if self.errors.is_typed(*node) => {
                self.fold(node.right())
            }
            _ => self.visit_node(*node),
        }
    }
}

/// What is left of a node whose condition is constant.
enum Remains<'t> {
    Branch(Node<'t>),
    Nothing,
}

impl Folder<'_> {
    /// A constant expression becomes a literal with the same span. Any other node is visited.
    fn fold(&mut self, node: Node<'_>) -> Subtree {
        let is_compound = node.children().len() > 0 && !self.errors.is_in(node);
        let value = self.constants.value(node).filter(|_| is_compound);
        value.and_then(|it| self.literal(it, node.span())).unwrap_or_else(|| node.accept(self))
    }

    /// No language can write infinity or NaN as a literal, so they stay as they were.
    fn literal(&mut self, value: &Value, span: Span) -> Option<Subtree> {
        let digits;
        let (kind, attribute) = match value.view() {
            View::Bool(true) => (Kind::True, Attribute::None),
            View::Bool(false) => (Kind::False, Attribute::None),
            View::Null => (Kind::Null, Attribute::None),
            View::Int(it) => (Kind::IntConst, Attribute::Int(it)),
            View::Number(it) if it.is_finite() => (Kind::NumberConst, Attribute::Number(it)),
            View::String(it) => (Kind::StringConst, Attribute::Text(it)),
            View::BigInt(it) => {
                digits = it.to_string();
                (Kind::BigIntConst, Attribute::Digits(&digits))
            }
            _ => return None,
        };
        Some(self.builder.node(kind, span, attribute, []))
    }

    fn choice(&mut self, node: Node<'_>) -> Subtree {
        match self.remains(node) {
            // No error ever points at a block itself, so the block can take the span of its `if`.
            Some(Remains::Branch(it)) if it.kind() == Kind::Block => {
                self.fold(it).covering(node.span())
            }
            // An `if` statement has no value, so its branch must not become the program's result.
            Some(Remains::Branch(it))
                if node.kind() == Kind::If && !self.rules.statements_have_values =>
            {
                let branch = self.fold(it);
                self.builder.node(Kind::Block, node.span(), Attribute::None, [branch])
            }
            Some(Remains::Branch(it)) => self.fold(it).within(node.span()),
            Some(Remains::Nothing) => {
                self.builder.node(Kind::Block, node.span(), Attribute::None, [])
            }
            None => self.visit_node(node),
        }
    }

    /// The first child is the condition. The second runs if it is true. The third, if there is one,
    /// runs if it is false.
    fn remains<'t>(&self, node: Node<'t>) -> Option<Remains<'t>> {
        let condition = match node.kind() {
            Kind::If | Kind::Conditional | Kind::While => node.child(0)?,
            _ => return None,
        };
        let (kept, dropped) = match self.constants.truth(condition)? {
            true if node.kind() == Kind::While => return None,
            true => (node.child(1), node.child(2)),
            false => (node.child(2), node.child(1)),
        };
        let loses_an_error = dropped.into_iter().chain([condition]).any(|it| self.errors.is_in(it));
        (!loses_an_error).then(|| kept.map_or(Remains::Nothing, Remains::Branch))
    }

    fn sequence(&mut self, node: Node<'_>) -> Subtree {
        let (mut folded, mut statements) = (Vec::new(), node.children());
        // The last statement may give the block its value, so it is kept even if it folds to
        // nothing.
        let last = (!self.errors.is_checked()).then(|| statements.next_back()).flatten();
        statements.for_each(|statement| self.splice(statement, &mut folded));
        folded.extend(last.map(|statement| self.fold(statement)));
        self.builder.copy(node, folded)
    }

    /// If a branch always runs, its statements move into the enclosing block. They do not move if
    /// the branch has its own scope.
    fn splice(&mut self, statement: Node<'_>, folded: &mut Vec<Subtree>) {
        match self.remains(statement) {
            Some(Remains::Nothing) => {}
            Some(Remains::Branch(it)) if it.kind() == Kind::Block && !self.rules.block_scopes => {
                it.children().for_each(|inner| self.splice(inner, folded));
            }
            _ => folded.push(self.fold(statement)),
        }
    }
}

//! A basic block, and what is in one.

use std::fmt;

use crate::analysis::SymbolId;
use crate::ast::Node;

/// Names a block within its graph. Blocks count from the entry, in the order of the source, and
/// the exit is last. It prints as `B3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(pub(super) u32);

impl BlockId {
    /// The id as a number.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for BlockId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "B{}", self.0)
    }
}

/// Code that is entered only at its top, and left only at its bottom or by a run-time error.
#[derive(Clone, Debug, Default)]
pub struct BasicBlock<'a> {
    pub(super) steps: Vec<Step<'a>>,
    pub(super) accesses: Vec<Access<'a>>,
}

impl<'a> BasicBlock<'a> {
    /// Its lines.
    pub fn steps(&self) -> &[Step<'a>] {
        &self.steps
    }

    /// What it does to variables, in the order that it does it.
    pub fn accesses(&self) -> &[Access<'a>] {
        &self.accesses
    }
}

/// One line of a block: a statement, or a piece of one that branches.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    pub(super) node: Node<'a>,
    pub(super) action: Action,
}

impl<'a> Step<'a> {
    /// The statement or expression that it comes from.
    pub fn node(&self) -> Node<'a> {
        self.node
    }

    /// The expression whose truth chooses the next block, if this step tests one.
    pub fn condition(&self) -> Option<Node<'a>> {
        matches!(self.action, Action::Test | Action::TestKept(_)).then_some(self.node)
    }
}

/// The number of a value that is carried from one block to another. It prints as `%1`.
pub(super) type Temporary = u32;

/// What a step does with its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Run,
    /// Evaluates it into a temporary.
    Keep(Temporary),
    /// Evaluates it, and branches.
    Test,
    /// Branches on its value, which is in a temporary already.
    TestKept(Temporary),
    /// Tries one case of a function.
    Case,
    // The three pieces of a `for`.
    Range(Temporary),
    More(Temporary),
    Next(Temporary),
}

/// Something that a node does to variables.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Access<'a> {
    /// The name that is read, or the statement, parameter or call.
    pub node: Node<'a>,
    /// What it does.
    pub effect: Effect,
}

/// What an [`Access`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// It uses the variable's value.
    Read(Variable),
    /// It replaces the variable's value.
    Write(Variable),
    /// It writes to this variable or to another of its name. Only running the program can tell.
    MayWrite(Variable),
    /// It calls a function, which may read or write any [shared](Variable::is_shared) variable.
    Call,
}

/// A variable, as an analysis sees it. Symbols that one name may mean at run time count as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable {
    pub(super) symbol: SymbolId,
    pub(super) shared: bool,
}

impl Variable {
    /// The [outermost](crate::analysis::SymbolTable::outermost) of its symbols.
    pub fn symbol(self) -> SymbolId {
        self.symbol
    }

    /// Whether a function that does not own it can reach it: a global that a function uses, or a
    /// variable that a closure captures.
    pub fn is_shared(self) -> bool {
        self.shared
    }
}

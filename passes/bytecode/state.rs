//! What the compiler keeps about the current function and the current node.

use passlab::prelude::*;
use passlab::vm::{Instruction, Label, Register, Variable};

use super::facts::Mark;

/// A function, or the top level, while it is being compiled.
pub(super) struct Frame<'a> {
    pub function: Option<Function<'a>>,
    pub code: Vec<(Instruction, NodeId)>,
    /// How many registers hold variables, how many are in use now, and the most that ever were.
    pub variables: u32,
    pub top: u32,
    pub registers: u32,
    /// Whether register 0 leads to captured variables.
    pub has_environment: bool,
    /// The register of the parameter that is being compiled.
    pub argument: Register,
    /// For each enclosing loop: the label that `break` jumps to, and the number of blocks outside
    /// the loop.
    pub loops: Vec<(Label, usize)>,
    /// For each enclosing block: the variables that must be cleared when it is left.
    pub blocks: Vec<Vec<Variable>>,
    /// The instructions that initialise a variable. Each is removed again, unless some code may
    /// read the variable before it is assigned.
    pub prologue: Vec<(usize, SymbolId)>,
    /// Where `return` goes and leaves its value, if the call has something to undo.
    pub epilogue: Option<(Label, Register)>,
    /// The function definition whose body may be compiled later, and the bodies that are still to
    /// be compiled.
    pub may_defer: Option<NodeId>,
    pub deferred: Vec<NodeId>,
}

impl<'a> Frame<'a> {
    pub fn new(function: Option<Function<'a>>, variables: u32) -> Frame<'a> {
        Frame {
            function,
            code: Vec::new(),
            variables,
            top: variables,
            registers: variables,
            has_environment: false,
            argument: Register(0),
            loops: Vec::new(),
            blocks: Vec::new(),
            prologue: Vec::new(),
            epilogue: None,
            may_defer: None,
            deferred: Vec::new(),
        }
    }
}

/// A node, while it is being compiled.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub node: NodeId,
    pub wanted: Wanted,
    /// The first temporary that it may use.
    pub floor: u32,
    /// The facts that hold on every path through it.
    pub facts: Mark,
}

/// What the parent needs from a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Nothing,
    Value,
    /// A jump, if its truth is `when`. A rule may give a value instead.
    Jump {
        when: bool,
        target: Label,
    },
}

impl Visit {
    pub fn start(node: Node<'_>) -> Visit {
        Visit { node: node.id(), wanted: Wanted::Nothing, floor: 0, facts: Mark::default() }
    }
}

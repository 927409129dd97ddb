//! The instructions: three-address code for a register machine.

use std::fmt;
use std::rc::Rc;

use crate::analysis::{ScopeId, SymbolId};
use crate::ast::{BinaryOperator, Kind, NodeId, Ty, UnaryOperator};
use crate::diagnostic::Diagnostic;
use crate::runtime::{Console, Stop, Value};

/// One of the registers of the current call. There is no limit to their number.
///
/// Register 0 holds the function's closure or its environment. The arguments follow it, then the
/// other variables, and then the temporaries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Register(pub u32);

/// What an instruction reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operand {
    /// The value in a register.
    Register(Register),
    /// One of the program's [constants](super::Program::constant).
    Constant(ConstantId),
}

/// Consecutive registers, such as the arguments of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RegisterRange {
    /// The lowest of them.
    pub first: Register,
    /// How many there are.
    pub count: u32,
}

/// Names a constant of a [`Program`](super::Program).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConstantId(pub(super) u32);

/// Names a place in the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub(super) u32);

/// Names a chunk: the code of one function, or of the top level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChunkId(pub(super) u32);

/// Names a [class](super::Program::add_class) of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClassId(pub(super) u32);

/// Where a variable lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variable {
    /// In a register of the current call.
    Register(Register),
    /// At this distance from the bottom of the stack.
    Global(u32),
    /// At a place in the environment of the function with this scope.
    Captured(ScopeId, u32),
    /// The first of a symbol's [candidates](crate::analysis::SymbolTable::candidates) that exists
    /// when the instruction runs. If none does, it is the symbol's own variable.
    Named(SymbolId),
    /// The one that an earlier instruction has found, and has noted in this register.
    Located(Register),
}

/// One step of a program. `to` is the register that it sets.
///
/// Each instruction comes from a node of the tree. An error points at that node.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
#[rustfmt::skip]
pub enum Instruction {
    /// `to = from`
    Move { to: Register, from: Operand },
    /// `to = left operator right`
    Binary { to: Register, operator: BinaryOperator, left: Operand, right: Operand },
    /// `to = operator operand`
    Unary { to: Register, operator: UnaryOperator, operand: Operand },
    /// Converts a value to `ty`, the declared type of the node `name`, or fails.
    Convert { to: Register, from: Operand, name: NodeId, ty: Box<Ty> },
    /// Reads a value of the type of the node's variable.
    Read { to: Register },
    /// Prints a value on a line.
    Print(Operand),
    /// Prints what `--result` asks for.
    PrintResult(Option<Operand>),

    // Jumps.
    /// Marks a place to jump to. It takes no step.
    Label(Label),
    /// `goto label`
    Jump(Label),
    /// Jumps if the truth of a condition is `when`. `parent` is the kind of node that tests it.
    JumpIf { condition: Operand, when: bool, parent: Kind, target: Label },
    /// A `Binary` and a `JumpIf` in one.
    Branch { operator: BinaryOperator, left: Operand, right: Operand, when: bool, parent: Kind, target: Label },
    /// Turns a bound of a `for` into an int.
    ForBound { to: Register, from: Operand },
    /// Unless `next` is past `last`: sets the counter to `next`, adds 1 to `next`, and jumps.
    ForNext { to: Register, next: Register, last: Register, target: Label },
    /// Fails unless something holds.
    Check(Check),
    /// Fails with this error.
    Fail(Diagnostic),
    /// Ends the program.
    Halt,

    // Variables that may not exist, or are not in registers.
    /// `to = variable`. If the variable does not exist, then `to` holds nothing.
    Load { to: Register, variable: Variable },
    /// `variable = from`
    Store { variable: Variable, from: Operand },
    /// Stores a function, in a variable that cannot be assigned to afterwards.
    Define { variable: Variable, from: Operand },
    /// Stores a value, unless the variable exists.
    Create { variable: Variable, from: Operand },
    /// Ends a variable.
    Clear(Variable),
    /// Notes which variable a name means just now, for [`Variable::Located`].
    Locate { to: Register, symbol: SymbolId },
    /// Notes the existing global that has the name of a function's parameter, if there is one.
    LocateGlobal { to: Register, callee: Operand, parameter: u32 },

    // Calls. The register before the arguments becomes the callee's register 0.
    /// Calls a function that is known before the program runs.
    Call { to: Register, chunk: ChunkId, arguments: RegisterRange },
    /// Calls the function that is in the register before the arguments.
    CallValue { to: Register, arguments: RegisterRange },
    /// Calls the method at a slot of the method table. The first argument is the object.
    CallMethod { to: Register, slot: u32, arguments: RegisterRange },
    /// Ends the current call.
    Return(Operand),
    /// Makes a function value. If it `captures`, it sees the environment in register 0.
    Closure { to: Register, chunk: ChunkId, captures: bool },
    /// Puts a new environment in register 0. If it is `nested`, the one that was there is its
    /// parent.
    Environment { scope: ScopeId, size: u32, nested: bool },
    /// Jumps unless an argument is the integer constant that the node holds.
    JumpUnlessCase { argument: Register, pattern: Operand, target: Label },
    /// If no case of a function fits the arguments: says so, sets `to`, and jumps.
    JumpIfNoCase { to: Register, chunk: Option<ChunkId>, arguments: RegisterRange, target: Label },
    /// Jumps if the callee is a built-in that evaluates only `count` arguments.
    JumpIfEnoughArguments { callee: Register, count: u32, target: Label },
    /// Calls the language's built-in that the node names.
    Builtin { to: Register, arguments: RegisterRange },
    /// Calls the language's method that the node names. The first argument is the receiver.
    Method { to: Register, arguments: RegisterRange },
    /// Calls a Rust function.
    Native { to: Register, function: Native, arguments: RegisterRange },

    // Collections and objects.
    /// `to = [items]`
    List { to: Register, items: RegisterRange },
    /// `to = {entries}`, where each key is followed by its value.
    Map { to: Register, entries: RegisterRange },
    /// `to = collection[index]`
    Index { to: Register, collection: Operand, index: Operand },
    /// `Index`, for the `a[i]` in `a[i][j] = value`.
    IndexForUpdate { to: Register, collection: Operand, index: Operand },
    /// `collection[index] = from`
    SetItem { collection: Operand, index: Operand, from: Operand },
    /// The language's [length](crate::languages::Primitives::length) of a value.
    Length { to: Register, of: Operand },
    /// Makes an object of a class.
    New { to: Register, class: ClassId },
    /// `to = object.field`
    Field { to: Register, object: Operand, offset: u32 },
    /// `object.field = from`
    SetField { object: Operand, offset: u32, from: Operand },
}

/// What [`Instruction::Check`] requires.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Check {
    /// The register holds something. If the language only warns, it gets the default value.
    Exists(Register),
    /// The value is not void.
    NotVoid(Operand),
    /// The value is not void, and so can be assigned to the name that this node holds.
    Storable(Operand, NodeId),
    /// The variable does not hold a declared function.
    Assignable(Variable),
    /// The variable does not exist yet.
    Absent(Variable),
    /// The value is a function that takes the arguments of the node's call.
    Callable(Register),
    /// The same, for a function that is found by its name.
    Defined(Register),
    /// The value can be indexed.
    Indexable(Operand),
    /// The value can have the method that the node names.
    Receiver(Operand),
    /// The value can be a key of a map.
    Key(Operand),
}

/// A Rust function that the bytecode calls, with its name for the listing. A copy is cheap.
#[derive(Clone)]
pub struct Native(pub(super) Rc<(&'static str, Box<NativeFn>)>);

type NativeFn = dyn Fn(&[Value], &Console) -> Result<Value, Stop>;

impl Native {
    /// The function gets its arguments, and the program's input and output.
    pub fn new(
        name: &'static str,
        function: impl Fn(&[Value], &Console) -> Result<Value, Stop> + 'static,
    ) -> Native {
        Native(Rc::new((name, Box::new(function))))
    }
}

impl fmt::Debug for Native {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.0)
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Operand {
        Operand::Register(register)
    }
}

impl RegisterRange {
    /// Each register, from the first.
    pub fn registers(self) -> impl Iterator<Item = Register> {
        (self.first.0..self.first.0 + self.count).map(Register)
    }

    /// The register that a call gives to the callee as its register 0.
    pub(super) fn callee(self) -> Register {
        Register(self.first.0.saturating_sub(1))
    }
}

impl Instruction {
    /// The register that it sets, if it always sets one, and only after it has read its operands.
    /// A compiler may change this to another register.
    pub fn destination_mut(&mut self) -> Option<&mut Register> {
        use Instruction::*;
        match self {
            Move { to, .. } | Binary { to, .. } | Unary { to, .. } | Convert { to, .. } => Some(to),
            Read { to } | ForBound { to, .. } | Load { to, .. } | Closure { to, .. } => Some(to),
            Locate { to, .. } | LocateGlobal { to, .. } | New { to, .. } => Some(to),
            Call { to, .. } | CallValue { to, .. } | CallMethod { to, .. } => Some(to),
            Builtin { to, .. } | Method { to, .. } | Native { to, .. } => Some(to),
            List { to, .. } | Map { to, .. } | Index { to, .. } | IndexForUpdate { to, .. } => {
                Some(to)
            }
            Length { to, .. } | Field { to, .. } => Some(to),
            _ => None,
        }
    }

    /// The label that it may jump to.
    pub(super) fn target(&self) -> Option<Label> {
        use Instruction::*;
        match *self {
            Jump(target) | JumpIf { target, .. } | Branch { target, .. } => Some(target),
            ForNext { target, .. } | JumpUnlessCase { target, .. } => Some(target),
            JumpIfNoCase { target, .. } | JumpIfEnoughArguments { target, .. } => Some(target),
            _ => None,
        }
    }
}

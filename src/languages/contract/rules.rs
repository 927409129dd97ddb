//! The choices that a language makes about names, functions and control flow.

/// How a language's names, functions and control flow work.
///
/// Start from [`Rules::DEFAULT`], which is SIMPLE, and change what differs:
///
/// ```
/// use passlab::languages::{Creation, Rules};
///
/// const RULES: Rules = {
///     let mut rules = Rules::DEFAULT;
///     rules.creation = Creation::Assignment;
///     rules
/// };
/// assert!(RULES.short_circuit);
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Rules {
    /// What brings a variable into being.
    pub creation: Creation,
    /// Each run of a block has a fresh scope. Otherwise only calls do.
    pub block_scopes: bool,
    /// Which variables a function can see, besides its own.
    pub reach: Reach,
    /// A global that exists wins over a local of its name, even a parameter.
    pub globals_win: bool,

    /// How functions are defined and found. Where variables are declared this is not used: a
    /// function is then declared in its scope, as a variable is, and can see the scopes around it.
    pub functions: Functions,
    /// The functions that are in the global scope from the start.
    pub builtin_functions: &'static [&'static str],
    /// A call must have as many arguments as there are parameters. Otherwise extra ones are
    /// dropped, and missing ones are null.
    pub exact_arity: bool,
    /// It is an error to repeat a parameter's name. Otherwise the last one counts.
    pub distinct_parameters: bool,
    /// What `return` does outside every function.
    pub top_level_return: TopLevelReturn,
    /// The result of a call that returns nothing may be passed around. Otherwise it is an error
    /// to use it.
    pub void_is_usable: bool,

    /// `and` and `or` skip their right operand when the left decides.
    pub short_circuit: bool,
    /// An assignment gives the value that it stores.
    pub assignment_has_value: bool,
    /// Blocks, `if` and `while` give values too.
    pub statements_have_values: bool,
    /// An item of a list can be assigned to.
    pub mutable_lists: bool,
    /// A program is always typechecked before it is run or compiled, and one with errors never
    /// runs.
    pub checked_before_running: bool,
}

impl Rules {
    /// Declared global variables, short-circuit logic, and statements with no value.
    pub const DEFAULT: Rules = Rules {
        creation: Creation::Declaration,
        block_scopes: false,
        reach: Reach::Globals,
        globals_win: false,
        functions: Functions::Table,
        builtin_functions: &[],
        exact_arity: true,
        distinct_parameters: false,
        top_level_return: TopLevelReturn::FailsAtOnce,
        void_is_usable: true,
        short_circuit: true,
        assignment_has_value: false,
        statements_have_values: false,
        mutable_lists: false,
        checked_before_running: false,
    };

    /// Whether names are declared, so that the tree alone says what each one means.
    #[inline]
    pub fn has_declarations(&self) -> bool {
        self.creation == Creation::Declaration
    }
}

/// What brings a variable into being.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Creation {
    /// A declaration, which fixes its type for good.
    Declaration,
    /// An assignment to a name that means nothing yet.
    Assignment,
    /// Any use of a name that means nothing yet, or `var`.
    FirstUse,
}

/// Which variables a function can see, besides its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reach {
    /// None.
    Nothing,
    /// The globals.
    Globals,
    /// Those of every function around it, and the globals. So it is a closure.
    Enclosing,
}

/// How functions are defined and found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Functions {
    /// A table holds them by name and number of parameters. Entering a block enters its own, and
    /// the end of a call undoes what the call entered.
    Table,
    /// Each definition is one case of its name. A call takes the first case that fits.
    Cases,
    /// A definition gives a value, and assigns it to the global of its name. Only the name of a
    /// global can be called.
    GlobalValues,
    /// A definition without a name gives a value. One with a name puts it in the current scope,
    /// where it cannot be assigned to. Any expression can be called.
    ScopedValues,
}

impl Functions {
    /// Whether functions are values, which share their names with variables.
    #[inline]
    pub fn are_values(self) -> bool {
        matches!(self, Functions::GlobalValues | Functions::ScopedValues)
    }
}

/// What `return` does outside every function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TopLevelReturn {
    /// It prints its operand, and ends the program.
    PrintsAndEnds,
    /// It evaluates its operand, and then fails.
    FailsAfterOperand,
    /// It fails before its operand is evaluated.
    FailsAtOnce,
}

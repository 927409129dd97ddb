//! What the interpreter can find wrong by itself. Each language has its own words for these.

use crate::ast::{Ty, Type};
use crate::diagnostic::wording::{brief, count};
use crate::diagnostic::{Code, Diagnostic};
use crate::runtime::Value;

/// A run-time fault that is not an operator's. Each `&str` is the name concerned.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Problem<'a> {
    /// A variable is read, and does not exist.
    UndefinedVariable(&'a str),
    /// A variable is assigned a value of another type than its own.
    #[allow(missing_docs)]
    WrongType { name: &'a str, holds: Type, given: Type },
    /// The result of a call that returns nothing is assigned.
    VoidAssigned(&'a str),
    /// The result of a call that returns nothing is used.
    VoidUsed,
    /// The left side of `=` is not a variable.
    NotAssignable,
    /// No function has this name and takes so many arguments.
    UndefinedFunction(&'a str, usize),
    /// No case of a function fits these arguments.
    NoCaseFits(&'a str, &'a [Value]),
    /// A value of this type is called.
    NotAFunction(Type),
    /// Something other than a name is called.
    CalleeNotAName,
    /// A function is given more or fewer arguments than it takes.
    #[allow(missing_docs)]
    WrongArity { name: &'a str, takes: usize, given: usize },
    /// A function is declared where its name is taken.
    AlreadyDefined(&'a str),
    /// A function has two parameters of this name.
    DuplicateParameter(&'a str),
    /// A dot is not part of a method call.
    UncalledMember,
    /// `break` has no loop to leave.
    BreakOutsideLoop,
    /// `return` has no call to leave.
    ReturnOutsideFunction,
    /// As [`WrongType`](Self::WrongType), where the declared type is not built in.
    #[allow(missing_docs)]
    WrongCustomType { name: &'a str, holds: Ty, given: Type },
    /// A function with a result type ends, and has not returned a value.
    MissingResult(&'a str),
    /// A field or a method is asked of a value of this type, which is not an object.
    NotAnObject(Type),
}

impl<'a> Problem<'a> {
    /// The problem of a value that does not fit the declared type of `name`.
    pub fn mismatch(name: &'a str, declared: Ty, value: &Value) -> Problem<'a> {
        match (declared, value.ty()) {
            (_, Type::Void) => Problem::VoidAssigned(name),
            (Ty::Basic(holds), given) => Problem::WrongType { name, holds, given },
            (holds, given) => Problem::WrongCustomType { name, holds, given },
        }
    }
}

impl Problem<'_> {
    /// The error, for a language that has no words of its own for it.
    pub fn in_plain_words(self) -> Diagnostic {
        self.worded(self.plain_message())
    }

    /// The error with its usual code and help, under another headline.
    pub fn worded(self, message: impl Into<String>) -> Diagnostic {
        let (code, help) = match self {
            Problem::UndefinedVariable(_) => (Code::UNDEFINED_NAME, None),
            Problem::WrongType { .. }
            | Problem::WrongCustomType { .. }
            | Problem::NotAnObject(_)
            | Problem::MissingResult(_) => (Code::TYPE_MISMATCH, None),
            Problem::VoidAssigned(_) | Problem::VoidUsed => {
                (Code::TYPE_MISMATCH, Some("a function has a value only if it returns one"))
            }
            Problem::UndefinedFunction(..)
            | Problem::NoCaseFits(..)
            | Problem::NotAFunction(_)
            | Problem::CalleeNotAName
            | Problem::WrongArity { .. } => (Code::BAD_CALL, None),
            Problem::UncalledMember => {
                (Code::BAD_CALL, Some("to look up a key in a map, write `map[\"key\"]`"))
            }
            Problem::NotAssignable
            | Problem::AlreadyDefined(_)
            | Problem::DuplicateParameter(_)
            | Problem::BreakOutsideLoop
            | Problem::ReturnOutsideFunction => (Code::MISPLACED, None),
        };
        Diagnostic::error(code, message).with_any_help(help)
    }

    fn plain_message(self) -> String {
        match self {
            Problem::UndefinedVariable(name) => format!("undefined variable {}", brief(name)),
            Problem::MissingResult(name) => format!("`{}` ended without a result", brief(name)),
            Problem::WrongType { name, holds, given } => {
                Problem::WrongCustomType { name, holds: holds.into(), given }.plain_message()
            }
            Problem::WrongCustomType { name, holds, given } => format!(
                "type mismatch: `{}` is {}, and cannot hold {}",
                brief(name),
                holds.with_article(),
                given.with_article()
            ),
            Problem::VoidAssigned(name) => format!("no value to assign to `{}`", brief(name)),
            Problem::VoidUsed => "no value: this call returns nothing".to_owned(),
            Problem::NotAssignable => "cannot assign: this is not a variable".to_owned(),
            Problem::UndefinedFunction(name, given) => {
                format!("no function `{}` takes {}", brief(name), count(given, "argument"))
            }
            Problem::NoCaseFits(name, arguments) => {
                format!("no case of `{}` fits {arguments:?}", brief(name))
            }
            Problem::NotAFunction(ty) => format!("not a function: this is {}", ty.with_article()),
            Problem::NotAnObject(ty) => format!("not an object: this is {}", ty.with_article()),
            Problem::CalleeNotAName => "only a name can be called".to_owned(),
            Problem::WrongArity { name, takes, given } => {
                format!("`{}` takes {}, not {given}", brief(name), count(takes, "argument"))
            }
            Problem::AlreadyDefined(name) => {
                format!("`{}` is already defined in this scope", brief(name))
            }
            Problem::DuplicateParameter(name) => format!("duplicate parameter `{}`", brief(name)),
            Problem::UncalledMember => {
                "no such method: a dot must be followed by a name and its arguments".to_owned()
            }
            Problem::BreakOutsideLoop => "break outside a loop".to_owned(),
            Problem::ReturnOutsideFunction => "return outside a function".to_owned(),
        }
    }
}

//! The codes of passlab's own diagnostics.

use std::borrow::Cow;
use std::fmt;

/// The manual's page is also the text of `--explain`, so the two cannot disagree.
const EXPLANATIONS: &str = include_str!("../../docs/reference/diagnostics.md");

/// The short name of a kind of diagnostic, such as `E0201`. A pass of your own may use any text.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Code(Cow<'static, str>);

macro_rules! codes {
    ($($name:ident = $code:literal $meaning:literal;)*) => {
        impl Code {
            $(
                #[doc = concat!("`", $code, "`: ", $meaning, ".")]
                pub const $name: Code = Code(Cow::Borrowed($code));
            )*

            /// Every code that passlab itself reports.
            pub const ALL: &[Code] = &[$(Code::$name),*];
        }
    };
}

codes! {
    UNEXPECTED_CHARACTER = "E0001" "a character that starts no token";
    UNTERMINATED = "E0002" "a string or a comment that never ends";
    BAD_LITERAL = "E0003" "a number or an escape that the language does not have";
    UNEXPECTED_TOKEN = "E0004" "a token that the grammar does not allow here";
    MISSING_TOKEN = "E0005" "a missing semicolon, bracket or keyword";
    EMPTY_BLOCK = "E0006" "a block with no statement";
    LATE_DECLARATION = "E0007" "a declaration after a statement";
    SOURCE_LIMIT = "E0008" "a program that is too large or too deep";
    NOT_IN_LANGUAGE = "E0009" "a piece of Java that MiniJava does not have";
    UNDECLARED = "W0101" "a name with no declaration";
    REDECLARED = "W0102" "a name that is declared twice";
    NEVER_DEFINED = "W0103" "a name that nothing defines";
    NO_DEFINITION_FITS = "W0104" "a call that no definition can take";
    UNKNOWN_NAME = "E0105" "a variable, class or method that is not declared";
    DUPLICATE_NAME = "E0106" "a name that may be declared only once";
    BAD_INHERITANCE = "E0107" "cyclic inheritance, or an override that does not fit";
    OPERAND_TYPE = "E0201" "an operand of the wrong type";
    MIXED_COMPARISON = "E0202" "a comparison of two different types";
    ASSIGNMENT_TYPE = "E0203" "an assigned value of the wrong type";
    CONDITION_TYPE = "E0204" "a condition that is not a bool";
    ALWAYS_FAILS = "W0205" "an operation that fails whenever it is reached";
    WRONG_TYPE = "E0206" "an expression whose type cannot stand where it is";
    WRONG_ARGUMENTS = "E0207" "arguments that do not fit the parameters";
    DIVISION_BY_ZERO = "E0301" "division by zero";
    TYPE_MISMATCH = "E0302" "a value of the wrong type, met while running";
    BAD_INPUT = "E0303" "input that is missing, or does not fit";
    UNDEFINED_NAME = "E0304" "a variable that does not exist when it is read";
    BAD_CALL = "E0305" "a call that cannot be made";
    OUT_OF_RANGE = "E0306" "an index or a count that is out of range";
    FAILED_ASSERTION = "E0307" "an assertion that is false";
    MISPLACED = "E0308" "a construct that cannot work where it stands";
    RUN_LIMIT = "E0309" "a running program that passed a limit";
    COUNTS_AS_ZERO = "W0310" "a missing value that counts as 0";
    NULL_REFERENCE = "E0311" "null, where an object or an array is needed";
    BAD_PASS = "E0401" "a pass that did not do its job";
    TOO_MANY = "W0402" "more diagnostics than are shown";
    BAD_SUITE = "E0501" "a mistake in suite.toml";
    UNUSED = "W0601" "a variable or a function that is never used";
    UNASSIGNED = "W0602" "a variable that is read before any assignment";
    DEAD_STORE = "W0603" "an assigned value that is never read";
    UNREACHABLE = "W0604" "code that can never run";
    CONSTANT_CONDITION = "W0605" "a condition that is always true, or always false";
}

impl Code {
    /// The code as text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// What the code means, with an example, in Markdown. `None` if it is not one of passlab's.
    pub fn explanation(&self) -> Option<&'static str> {
        EXPLANATIONS
            .split("\n## ")
            .find(|section| section.split(':').next() == Some(self.as_str()))
            .map(str::trim_end)
    }
}

impl From<&'static str> for Code {
    fn from(code: &'static str) -> Code {
        Code(Cow::Borrowed(code))
    }
}

impl From<String> for Code {
    fn from(code: String) -> Code {
        Code(Cow::Owned(code))
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

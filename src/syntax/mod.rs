//! What all the parsers share: tokens, a cursor over them, error recovery and the Pratt loop.
//!
//! A language's parser is a set of plain functions, one for each rule of its grammar, that take a
//! [`Parser`]. Keywords and symbols are named by their text, so a function reads like its rule.

mod characters;
mod errors;
mod forms;
pub(crate) mod habits;
mod parser;
mod pratt;
mod recovery;
mod token;

pub(crate) use characters::{character_error, unterminated_string};
pub use errors::{Parsed, Reported};
pub use habits::Habit;
pub use parser::Parser;
pub use pratt::Infix;
pub use token::{Token, TokenKind, Tokens};

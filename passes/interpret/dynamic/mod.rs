//! How the languages without declarations find their variables and functions.
//!
//! | File | Holds |
//! |---|---|
//! | `variables` | variables that an assignment or a first use creates |
//! | `functions` | what a definition does, and what a call finds, for each value of `Functions` |
//! | `definitions` | the table of functions, where they are not values |

mod definitions;
mod functions;
mod variables;

pub(super) use definitions::Definitions;

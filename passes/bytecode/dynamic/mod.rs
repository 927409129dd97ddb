//! How the languages without declarations find their variables and functions.
//!
//! | File | Holds |
//! |---|---|
//! | `variables` | variables that an assignment or a first use creates |
//! | `functions` | what a definition does, and what a call finds, where functions are values |
//! | `definitions` | the same, where they are in a table or are cases |

mod definitions;
mod functions;
mod variables;

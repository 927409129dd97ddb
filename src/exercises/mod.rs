//! The ready assignments of `passlab new`.

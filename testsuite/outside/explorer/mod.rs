//! Checks of `passlab explore`, with outside programs.

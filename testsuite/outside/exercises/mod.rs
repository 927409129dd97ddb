//! Checks of the JSON form, outside passes and `passlab new`, with outside programs.

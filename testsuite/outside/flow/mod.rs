//! Checks of the flow passes, the pictures and the compiler, with outside programs.

//! Checks of `--pretty`, `generate`, `hunt` and `audit`, with outside programs.

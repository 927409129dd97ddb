//! Generating SIMPLE programs, shrinking them, and the catalogue of classic mistakes.

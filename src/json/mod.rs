//! The JSON form of tokens, trees, symbols, types and diagnostics.

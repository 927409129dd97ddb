//! The assembler for WebAssembly, for passes that compile to it.

/// Turns a module's text into its binary form, or says what is wrong with the text.
pub fn assemble(text: &str) -> Result<Vec<u8>, String> {
    wat::parse_str(text).map_err(|error| error.to_string())
}

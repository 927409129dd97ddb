//! The assembler for WebAssembly, for passes that compile to it.

use crate::diagnostic::{Code, Diagnostic};

/// Turns a module's text into its binary form. A mistake in the text is the fault of the pass that
/// wrote it, and the error says so.
///
/// ```
/// assert!(passlab::wasm::assemble("(module)").unwrap().starts_with(b"\0asm"));
/// let fault = passlab::wasm::assemble("(module (func i32.plus))").unwrap_err();
/// assert!(fault.notes()[0].contains("i32.plus"));
/// ```
pub fn assemble(text: &str) -> Result<Vec<u8>, Diagnostic> {
    wat::parse_str(text).map_err(|error| {
        Diagnostic::error(Code::BAD_PASS, "a pass has written WebAssembly that does not assemble")
            .with_note(error.to_string())
    })
}

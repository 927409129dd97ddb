//! The lines of `--trace`.

use super::Value;
use crate::ast::Node;
use crate::diagnostic::wording::brief;
use crate::source::Source;

/// How many values are shown from the top of the operand stack.
const SHOWN: usize = 12;

#[derive(Default)]
pub(super) struct Trace {
    /// The variables that were set since the last line.
    stores: Vec<String>,
}

impl Trace {
    pub fn note_store(&mut self, name: &str, value: &Value) {
        self.stores.push(format!("{} = {value}", brief(name)));
    }

    /// The line for a node that has just finished: its place, the node, the stack and the stores.
    pub fn line(&mut self, source: &Source, node: Node<'_>, operands: &[Value]) -> String {
        let position = source.position(node.focus().start());
        let hidden = operands.len().saturating_sub(SHOWN);
        let more = (hidden > 0).then(|| format!("… {hidden} more"));
        let stack: Vec<String> =
            more.into_iter().chain(operands[hidden..].iter().map(Value::to_string)).collect();
        let mut line =
            format!("{position:<7} {:<24} [{}]", brief(&node.to_string()), stack.join(", "));
        for store in self.stores.drain(..) {
            line += "  ";
            line += &store;
        }
        line + "\n"
    }
}

//! How much of the limit on the stack a call uses up.
//!
//! The bytes that a call really takes depend on the engine and on how it was compiled. So a call is
//! charged by where it stands in the tree. Then every engine stops a program at the same call.

use super::Value;
use crate::analysis::SymbolTable;
use crate::ast::{Kind, NodeId, Tree};

/// The charge for each node between a call and the function that it stands in.
const LEVEL_BYTES: usize = 256;

/// Indexed by node: the bytes that its function holds while a call at that node is in progress.
pub(crate) struct StackUse(Vec<u32>);

impl StackUse {
    pub fn new(tree: &Tree, symbols: &SymbolTable) -> StackUse {
        let mut bytes = vec![0_u32; tree.node_count()];
        for node in tree.nodes() {
            let above = match node.kind() {
                Kind::Function => {
                    symbols.scope_of(node).map_or(0, |it| symbols[it].slots()) * size_of::<Value>()
                }
                _ => bytes[node.id().index()] as usize,
            };
            // Earlier operands wait on the stack, but earlier statements leave nothing there.
            let is_sequence = matches!(node.kind(), Kind::CompilationUnit | Kind::Block);
            for (position, child) in node.children().enumerate() {
                let waiting = if is_sequence { 0 } else { position * size_of::<Value>() };
                let total = above + LEVEL_BYTES + waiting;
                bytes[child.id().index()] = total.try_into().unwrap_or(u32::MAX);
            }
        }
        StackUse(bytes)
    }

    pub fn at(&self, site: NodeId) -> u32 {
        self.0.get(site.index()).copied().unwrap_or(0)
    }
}

//! Finds the *known* functions: the functions for which we know every call.
//!
//! A function is known if its name is only defined and called, and never used as a value. Then it
//! cannot be called through another name, as it can after `g = f`. Inference follows types into a
//! known function and out again. Every other function takes and returns `any`.

use passlab::languages::{Functions, Rules};
use passlab::prelude::*;

use super::constraints::{Constraints, TypeVariable};

/// If one name may refer to several definitions, they share one of these.
#[derive(Clone, Copy)]
pub(super) struct KnownFunction {
    /// The fewest and the most arguments that a call gives it.
    fewest: u32,
    most: u32,
    /// The type variable of its result. The type variables of its arguments come directly after
    /// this one.
    pub result: TypeVariable,
}

impl KnownFunction {
    /// The type variable of an argument, if any call gives it.
    pub fn argument(self, position: usize) -> Option<TypeVariable> {
        (position < self.most as usize).then(|| self.result.after(1 + position))
    }

    pub fn is_ever_left_out(self, position: usize) -> bool {
        position >= self.fewest as usize
    }
}

/// Returns a list indexed by symbol. Only the [outermost](SymbolTable::outermost) symbol of a name
/// has an entry.
pub(super) fn find(
    tree: &Tree,
    symbols: &SymbolTable,
    rules: &Rules,
    constraints: &mut Constraints,
) -> Vec<Option<KnownFunction>> {
    let index_of = |node| symbols.binding(node).map(|symbol| symbols.outermost(symbol).index());
    // Indexed by symbol: the fewest and the most arguments of its calls.
    let mut called: Vec<Option<(u32, u32)>> = vec![None; symbols.symbols().len()];
    let mut is_not_a_value = NodeTable::new(tree);
    for node in tree.nodes() {
        if let Some(call) = Call::of(node)
            && let Some(index) = index_of(call.callee())
        {
            let given = call.arguments().len() as u32;
            let (fewest, most) = called[index].unwrap_or((given, given));
            called[index] = Some((fewest.min(given), most.max(given)));
            is_not_a_value.set(call.callee(), ());
        }
        // In some languages a definition is also a value. Then the function is known only if that
        // value is not used.
        if rules.functions != Functions::GlobalValues || node.kind() == Kind::CompilationUnit {
            node.children()
                .filter_map(Function::of)
                .for_each(|function| is_not_a_value.set(function, ()));
        }
    }
    for index in
        tree.nodes().skip(1).filter(|&node| is_not_a_value.get(node).is_none()).filter_map(index_of)
    {
        called[index] = None;
    }
    let mut known = |(fewest, most)| KnownFunction {
        fewest,
        most,
        result: constraints.new_variables(1 + most as usize),
    };
    called.into_iter().map(|calls| calls.map(&mut known)).collect()
}

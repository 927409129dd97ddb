//! Where each variable lives.
//!
//! A function's variables are its registers, and the globals are the top level's. A captured
//! variable has to outlive its call, so it has a place in an environment instead.

use passlab::analysis::ScopeId;
use passlab::prelude::*;
use passlab::vm::{Program, Register, Variable};

/// The VM is fastest with its first 256 registers, and the top level needs some of those for
/// temporaries. So only this many globals are registers. The others are stored below the registers.
const GLOBALS_IN_REGISTERS: usize = 160;

/// The value that was printed last, for `--result`.
pub(super) const LAST_PRINTED: Variable = Variable::Global(0);

pub(super) struct Layout {
    /// Where the top level's registers start in the stack, and how many of them hold variables.
    pub main_base: u32,
    pub main_variables: u32,
    /// By the scope of a function.
    frames: Vec<FrameSize>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct FrameSize {
    /// Register 0 and the arguments count too.
    pub variables: u32,
    pub captured: u32,
}

/// Returns a counter, and then adds 1 to it.
fn take(count: &mut u32) -> u32 {
    std::mem::replace(count, *count + 1)
}

impl Layout {
    /// The layout, and a program with no code that knows each variable's home.
    pub fn new(tree: &Tree, symbols: &SymbolTable) -> (Layout, Program) {
        let mut homes = vec![None; symbols.symbols().len()];
        let mut frames = vec![FrameSize::default(); symbols.scopes().len()];
        let frame_of = |symbol: SymbolId| symbols[symbols[symbol].scope()].frame();

        // A parameter stays in the register where its argument arrives.
        for (id, scope) in symbols.scopes().filter(|(id, scope)| scope.frame() == *id) {
            let (size, function) = (&mut frames[id.index()], Function::of(tree.node(scope.node())));
            size.variables = 1;
            for parameter in function.into_iter().flat_map(Function::parameters) {
                let home = Variable::Register(Register(take(&mut size.variables)));
                let symbol = symbols
                    .binding(parameter)
                    .filter(|&it| frame_of(it) == id && !symbols[it].is_captured());
                if let Some(symbol) = symbol {
                    homes[symbol.index()] = Some(home);
                }
            }
        }

        let is_variable = |it: &Symbol| it.arity().is_none() && !it.kind().is_member();
        let globals = || symbols.symbols().filter(|&(id, _)| frame_of(id) == ScopeId::GLOBAL);
        let near = globals().filter(|(_, it)| is_variable(it)).take(GLOBALS_IN_REGISTERS);
        let near = Vec::from_iter(near.map(|(id, _)| id));
        let (main_base, mut far) = (1 + (globals().count() - near.len()) as u32, 1);
        for (symbol, register) in near.iter().zip(1..) {
            homes[symbol.index()] = Some(Variable::Global(main_base + register));
        }

        let homes = symbols.symbols().zip(homes).map(|((id, symbol), home)| {
            let (frame, size) = (frame_of(id), &mut frames[frame_of(id).index()]);
            home.unwrap_or_else(|| match frame {
                ScopeId::GLOBAL => Variable::Global(take(&mut far)),
                _ if symbol.is_captured() => Variable::Captured(frame, take(&mut size.captured)),
                _ => Variable::Register(Register(take(&mut size.variables))),
            })
        });
        let program = Program::new(tree.root(), homes.collect(), main_base);
        (Layout { main_base, main_variables: 1 + near.len() as u32, frames }, program)
    }

    pub fn size(&self, function: Option<ScopeId>) -> FrameSize {
        function.map_or(FrameSize::default(), |scope| self.frames[scope.index()])
    }
}

//! Finds the definition that a call refers to, in languages where functions are not values.
//!
//! A function that is defined only at the top level is called directly. Any other function is found
//! through a global, which is its entry in the function table. A call that changes an entry saves
//! it first, and restores it at the end.
//!
//! The cases of a function are one chunk, which tries them in order.

use passlab::languages::Functions;
use passlab::prelude::*;
use passlab::vm::{Instruction, Operand, Register, Variable};

use super::super::Compiler;

type Saved = Vec<(Variable, Register)>;

impl<'a> Compiler<'a> {
    /// Enters a block's own functions, before its statements run.
    pub(in super::super) fn enter_functions(&mut self, block: Node<'_>) {
        if self.has_closures() || !matches!(block.kind(), Kind::CompilationUnit | Kind::Block) {
            return;
        }
        if block.id() == self.tree.root().id() {
            self.compile_all_functions();
        }
        for function in block.children().filter_map(Function::of) {
            if let Some(symbol) = self.symbols.binding(function).filter(|&it| self.has_entry(it)) {
                let (top, variable, from) =
                    (self.frame.top, self.program.home(symbol), self.closure(function));
                self.emit_at(*function, Instruction::Store { variable, from });
                self.frame.top = top;
            }
        }
    }

    /// These functions can be called at any time. So their bodies cannot assume that any other code
    /// has run.
    fn compile_all_functions(&mut self) {
        let symbols = self.symbols.symbols().filter(|(_, it)| it.arity().is_some());
        let all = Vec::from_iter(symbols.map(|(id, _)| self.usages.definitions(id).to_vec()));
        if self.rules.functions != Functions::Cases {
            all.iter().flatten().for_each(|&function| _ = self.chunk_of(function));
            return all.iter().flatten().for_each(|&function| self.compile_body(function));
        }
        for cases in all.iter().filter(|cases| !cases.is_empty()) {
            let nodes = Vec::from_iter(cases.iter().map(|case| **case));
            let chunk = self.program.declare(&nodes, cases[0].parameters().len());
            self.chunks.set(cases[0], (chunk, false));
        }
        for cases in all.iter().filter(|cases| !cases.is_empty()) {
            let chunk = self.chunk_of(cases[0]);
            self.compile_chunk(chunk, cases, |this| {
                // A case with no constant matches every argument, so the cases after it are never
                // tried.
                let tried = cases.iter().position(takes_all).map_or(cases.len(), |last| last + 1);
                for (number, &case) in cases[..tried].iter().enumerate() {
                    let next = this.label();
                    // The caller has made sure that some case fits.
                    let constants = case
                        .parameters()
                        .zip(1..)
                        .filter(|(it, _)| is_constant(*it) && number + 1 < tried);
                    for (constant, register) in constants {
                        let (argument, pattern) =
                            (Register(register), this.program.constant(Value::literal(constant)));
                        this.emit_at(
                            constant,
                            Instruction::JumpUnlessCase { argument, pattern, target: next },
                        );
                    }
                    this.body(case);
                    this.frame.top = this.frame.variables;
                    this.place(next);
                }
            });
        }
    }

    /// Whether a name may refer to different definitions at different times.
    fn has_entry(&self, symbol: SymbolId) -> bool {
        let is_table = self.rules.functions == Functions::Table && !self.has_closures();
        is_table && self.symbols[symbol].arity().is_some() && self.usages.of(symbol).is_nested
    }

    /// The definitions of the function that a call names.
    fn definitions(&self, node: Call<'_>) -> &[Function<'a>] {
        let symbol =
            self.symbols.binding(node.callee()).filter(|&it| self.symbols[it].arity().is_some());
        symbol.map_or(&[], |it| self.usages.definitions(it))
    }

    pub(super) fn call_from_table(&mut self, node: Call<'_>) -> Option<Operand> {
        if self.symbols.binding(node.callee()).is_some_and(|it| self.has_entry(it)) {
            return self.call_by_name(node);
        }
        let Some(&last) = self.definitions(node).last() else { return self.undefined(node) };
        let (chunk, arguments) = (self.chunk_of(last), self.arguments(node.arguments()));
        self.compute(|to| Instruction::Call { to, chunk, arguments })
    }

    pub(super) fn call_case(&mut self, node: Call<'_>) -> Option<Operand> {
        let cases = self.definitions(node);
        let (chunk, is_total) = (
            cases.first().and_then(|&it| Some(self.chunks.get(it)?.0)),
            cases.iter().rev().any(takes_all),
        );
        let (to, arguments, target) =
            (Register(self.frame.top), self.arguments(node.arguments()), self.label());
        if !is_total {
            self.emit(Instruction::JumpIfNoCase { to, chunk, arguments, target });
        }
        if let Some(chunk) = chunk {
            self.emit(Instruction::Call { to, chunk, arguments });
        }
        if !is_total {
            self.place(target);
        }
        Some(to.into())
    }

    /// Saves the entries that a call of this function may change. Each `return` then goes to an
    /// epilogue.
    pub(in super::super) fn save_functions(&mut self, function: Function<'_>) -> Saved {
        let defined =
            self.symbols.scope_of(function).map_or(&[][..], |it| self.usages.defined_in(it));
        let entries = Vec::from_iter(
            defined.iter().filter(|&&it| self.has_entry(it)).map(|&it| self.program.home(it)),
        );
        let saved =
            Saved::from_iter(entries.into_iter().map(|variable| (variable, self.temporary())));
        for &(variable, to) in &saved {
            self.emit(Instruction::Load { to, variable });
        }
        self.frame.epilogue = (!saved.is_empty()).then(|| (self.label(), self.temporary()));
        saved
    }

    pub(in super::super) fn restore_functions(&mut self, saved: Saved) {
        let Some((epilogue, result)) = self.frame.epilogue else { return };
        self.place(epilogue);
        for (variable, register) in saved {
            self.emit(Instruction::Store { variable, from: register.into() });
        }
        self.emit(Instruction::Return(result.into()));
    }
}

fn is_constant(parameter: Node<'_>) -> bool {
    matches!(parameter.kind(), Kind::IntConst | Kind::BigIntConst)
}

fn takes_all(case: &Function<'_>) -> bool {
    !case.parameters().any(is_constant)
}

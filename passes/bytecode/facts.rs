//! What is known to be true at the current point of the program.
//!
//! The interpreter checks everything as it runs. Each fact here lets the compiler leave a check
//! out.

use passlab::analysis::Certain;
use passlab::ast::BinaryOperator::{And, Or};
use passlab::diagnostic::Severity;
use passlab::languages::{Conversion, Numbers, Problem};
use passlab::prelude::*;

use super::Compiler;

pub(super) struct Facts {
    /// The symbols whose variables have been given a value, and those whose definition has run.
    assigned: Certain,
    defined: Certain,
    /// Indexed by symbol.
    states: Vec<State>,
    /// Whether reading a variable that does not exist ends the program.
    pub missing_is_error: bool,
}

#[derive(Clone, Copy, Default)]
struct State {
    /// Its scope gives it a first value.
    is_initialised: bool,
    /// Some code may read it, or test whether it exists, before it is assigned. This is recorded
    /// under the outermost symbol.
    is_tested: bool,
    /// The outer symbol that its name always refers to. Its own variable is then never created.
    stands_for: Option<SymbolId>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Mark(usize, usize);

impl Facts {
    pub fn new(symbols: &SymbolTable, language: &dyn Language) -> Facts {
        Facts {
            assigned: Certain::default(),
            defined: Certain::default(),
            states: vec![State::default(); symbols.symbols().len()],
            missing_is_error: language.describe(Problem::UndefinedVariable("")).severity()
                == Severity::Error,
        }
    }

    pub fn mark(&self) -> Mark {
        Mark(self.assigned.mark(), self.defined.mark())
    }

    pub fn go_back(&mut self, mark: Mark) {
        self.assigned.go_back(mark.0);
        self.defined.go_back(mark.1);
    }

    pub fn is_assigned(&self, symbol: SymbolId) -> bool {
        self.assigned.contains(symbol)
    }

    pub fn is_defined(&self, symbol: SymbolId) -> bool {
        self.defined.contains(symbol)
    }

    pub fn is_tested(&self, symbols: &SymbolTable, symbol: SymbolId) -> bool {
        self.states[symbols.outermost(symbol).index()].is_tested
    }

    pub fn note_initialised(&mut self, symbol: SymbolId) {
        self.states[symbol.index()].is_initialised = true;
    }
}

impl Compiler<'_> {
    /// Records that a variable has a value. Nothing is recorded for one that can be seen from
    /// outside its block, because it may be cleared at any time.
    pub(super) fn note_assigned(&mut self, symbol: SymbolId) {
        if !self.usages.of(symbol).outlives_block {
            self.facts.assigned.insert(symbol);
        }
    }

    pub(super) fn note_defined(&mut self, symbol: SymbolId) {
        self.note_assigned(symbol);
        if self.facts.is_assigned(symbol) {
            self.facts.defined.insert(symbol);
        }
    }

    /// Whether a variable definitely exists. Call this before emitting any instruction that reads
    /// one.
    pub(super) fn exists(&mut self, symbol: SymbolId) -> bool {
        if self.facts.is_assigned(symbol) {
            return true;
        }
        self.facts.states[self.symbols.outermost(symbol).index()].is_tested = true;
        self.facts.states[symbol.index()].is_initialised
    }

    /// The variable that a name refers to here, if there is only one possibility.
    pub(super) fn meaning(&mut self, symbol: SymbolId) -> Option<SymbolId> {
        let Some(outer) = self.symbols[symbol].outer() else { return Some(symbol) };
        let first = if self.symbols[symbol].gives_way() { outer } else { symbol };
        self.facts.states[symbol.index()].stands_for.or_else(|| self.exists(first).then_some(first))
    }

    /// At the start of a function: finds out whether one of its names always means an outer
    /// variable.
    pub(super) fn always_means_outer(&mut self, id: SymbolId) -> bool {
        let symbol = &self.symbols[id];
        let outer =
            symbol.outer().filter(|_| !symbol.gives_way() && !self.usages.of(id).is_declared);
        let outer = outer.map(|it| self.facts.states[it.index()].stands_for.unwrap_or(it));
        self.facts.states[id.index()].stands_for = outer.filter(|&it| self.facts.is_assigned(it));
        self.facts.states[id.index()].stands_for.is_some()
    }

    pub(super) fn may_be_void(&self, node: Node<'_>) -> bool {
        match node.kind() {
            Kind::IntConst | Kind::BigIntConst | Kind::NumberConst | Kind::StringConst => false,
            Kind::True | Kind::False | Kind::Null | Kind::Function => false,
            Kind::ListLiteral | Kind::MapLiteral => false,
            // Where void cannot be used, each value was checked before it was stored.
            Kind::Id | Kind::Assign | Kind::Conditional if !self.rules.void_is_usable => false,
            Kind::Id => {
                self.symbols.binding(node).is_some_and(|it| self.usages.group(it).may_be_void)
            }
            Kind::And | Kind::Or if self.rules.short_circuit => self.rules.void_is_usable,
            _ => {
                self.primitives.is_none()
                    || (Binary::of(node).is_none() && Unary::of(node).is_none())
            }
        }
    }

    /// Whether a variable of a declared type takes the value of `origin` as it is.
    pub(super) fn fits(&self, origin: Option<Node<'_>>, declared: Ty) -> bool {
        match self.primitives.map(|it| it.conversion) {
            _ if declared.basic() == Type::Any => true,
            Some(Conversion::Never) => true,
            Some(Conversion::Exact) => origin.and_then(|it| self.type_of(it)) == Some(declared),
            _ => false,
        }
    }

    /// `int` or `bool`, if an expression definitely has that type, even in a program with type
    /// errors.
    fn type_of(&self, node: Node<'_>) -> Option<Ty> {
        let primitives = self
            .primitives
            .filter(|it| it.numbers == Numbers::WrappingInts && !it.bools_are_ints)?;
        let Some(binary) = Binary::of(node) else {
            return match node.kind() {
                Kind::IntConst => Some(Ty::INT),
                Kind::True | Kind::False => Some(Ty::BOOL),
                Kind::Id if self.rules.has_declarations() => {
                    let symbol = self
                        .symbols
                        .binding(node)
                        .filter(|&it| !self.usages.group(it).is_counter)?;
                    let symbol = Some(&self.symbols[symbol]).filter(|it| it.outer().is_none())?;
                    Some(symbol.full_type()).filter(|it| [Ty::INT, Ty::BOOL].contains(it))
                }
                _ => None,
            };
        };
        let operands =
            self.type_of(binary.left()).filter(|&it| Some(it) == self.type_of(binary.right()))?;
        match binary.operator() {
            And | Or => (operands == Ty::BOOL && self.rules.short_circuit).then_some(Ty::BOOL),
            operator if operands != Ty::INT || !primitives.binary.contains(&operator) => None,
            _ if matches!(
                node.kind(),
                Kind::LT | Kind::LE | Kind::GT | Kind::GE | Kind::EQ | Kind::NE
            ) =>
            {
                Some(Ty::BOOL)
            }
            _ => Some(Ty::INT),
        }
    }
}

//! Lints: warnings about code that is legal, but is probably a mistake.
//!
//! | File | Warns of | From |
//! |---|---|---|
//! | `unused` | a variable or function that nothing uses | the tree and the call graph |
//! | `unreachable` | code that cannot run, and a constant condition | a forward analysis |
//! | `unassigned` | a read that no assignment reaches | a forward analysis |
//! | `dead_stores` | an assignment that reaches no read | a backward analysis |
//!
//! A lint warns only if the problem is there on every path. If it is not sure, it does not warn.

mod dead_stores;
mod unassigned;
mod unreachable;
mod unused;

use std::cell::RefCell;

use passlab::analysis::flow::{Constants, FlowGraphs};
use passlab::prelude::*;

use unreachable::Reach;
use unused::Uses;

/// `--lint`: warns of unused and unassigned variables, dead stores and unreachable code.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lint;

impl Pass for Lint {
    fn info(&self) -> PassInfo {
        PassInfo::new(
            "lint",
            "Warn about unused and unassigned variables, dead stores and dead code",
        )
        .needs::<SymbolTable>()
        .shows_warnings()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let (tree, symbols, language) = (cx.tree()?, cx.get()?, cx.language());
        let flows = cx.flow_graphs()?;
        let constants = Constants::new(tree, language);
        let linter = Linter {
            cx,
            tree,
            symbols,
            flows: &flows,
            constants: &constants,
            reach: Reach::new(&flows, &constants),
            uses: Uses::new(tree, symbols),
            warnings: RefCell::default(),
        };

        for lint in [unused::find, unreachable::find, unassigned::find, dead_stores::find] {
            lint(&linter);
        }
        linter.report();
        Ok(())
    }
}

/// What the lints share.
struct Linter<'a> {
    cx: &'a Context<'a>,
    tree: &'a Tree,
    symbols: &'a SymbolTable,
    flows: &'a FlowGraphs<'a>,
    constants: &'a Constants<'a>,
    reach: Reach,
    uses: Uses,
    warnings: RefCell<Vec<Diagnostic>>,
}

impl Linter<'_> {
    /// A program may have millions of warnings. Keep only the earliest in the source, plus one
    /// more, so that the report can say that there are more.
    fn warn(&self, warning: Diagnostic) {
        let mut warnings = self.warnings.borrow_mut();
        warnings.push(warning);
        if warnings.len() > 2 * Diagnostic::MAX_SHOWN {
            warnings.sort_by_key(start);
            warnings.truncate(Diagnostic::MAX_SHOWN + 1);
        }
    }

    fn report(self) {
        let mut warnings = self.warnings.into_inner();
        warnings.sort_by_key(start);
        for warning in warnings {
            self.cx.report(warning);
        }
    }
}

fn start(warning: &Diagnostic) -> Option<usize> {
    warning.span().map(Span::start)
}

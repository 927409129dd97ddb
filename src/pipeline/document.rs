//! `--format json`: one document stands in for the listings of tokens, tree, symbols and types.

use std::io;

use super::{Context, Halt, PassInfo};
use crate::json::Document;

/// The passes that the document prints for.
const LISTINGS: [&str; 4] = ["tokens", "dump", "symbols", "types"];
/// The passes that have only diagnostics to add.
const CHECKS: [&str; 3] = ["identify", "typecheck", "lint"];

/// Which listings a run's document holds, and when it is complete.
pub(super) struct Contents {
    listings: Vec<&'static str>,
    /// How many passes of the plan run before it is printed.
    pub passes: usize,
}

impl Contents {
    /// There is a document if the plan has a listing, or nothing but checks. A student's own
    /// listing prints what it likes.
    pub fn of(plan: &[&PassInfo]) -> Option<Contents> {
        let is_listing = |pass: &PassInfo| LISTINGS.contains(&pass.name()) && !pass.is_replacement;
        let is_check = |pass: &PassInfo| CHECKS.contains(&pass.name());
        let listings = Vec::from_iter(plan.iter().filter(|it| is_listing(it)).map(|it| it.name()));
        let last = plan.iter().rposition(|pass| is_listing(pass) || is_check(pass))?;
        let is_wanted =
            !listings.is_empty() || plan.iter().all(|pass| is_check(pass) || pass.is_early);
        is_wanted.then_some(Contents { listings, passes: last + 1 })
    }

    /// If the document prints for a pass, gets ready what that pass would have listed.
    pub fn stand_in(&self, pass: &PassInfo, cx: &Context<'_>) -> Option<Result<(), Halt>> {
        self.has(pass.name()).then(|| match pass.name() {
            "tokens" => Ok(()),
            _ => cx.tree().map(drop),
        })
    }

    /// Prints whatever the passes got to, and every diagnostic so far.
    pub fn print(&self, cx: &Context<'_>, ran: &Result<(), Halt>) -> io::Result<()> {
        let mut document = Document::new(cx.language(), cx.source());
        document.tokens = self.has("tokens").then(|| cx.tokens());
        if self.listings.iter().any(|&listing| listing != "tokens") {
            document.tree = cx.tree.get().and_then(Option::as_ref);
        }
        document.symbols = cx.find().filter(|_| self.has("symbols"));
        document.types = cx.find().filter(|_| self.has("types"));

        let mut diagnostics = cx.reporter.take_kept();
        diagnostics.extend_from_slice(cx.unreported_errors());
        if let Err(Halt::Error(error)) = ran {
            diagnostics.push(error.clone());
        }
        document.diagnostics = Some(&diagnostics);
        document.write(cx.output())
    }

    fn has(&self, listing: &str) -> bool {
        self.listings.contains(&listing)
    }
}

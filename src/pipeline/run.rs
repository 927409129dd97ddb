//! Runs the passes of a plan, one after another.

use std::cell::OnceCell;
use std::io::{ErrorKind, Write};

use super::{Context, Halt, Outcome, Pipeline, PlanError};
use crate::diagnostic::wording::{printable, system_reason};
use crate::languages::Typing;
use crate::observer::{self, Event};
use crate::runtime::with_room;

impl Pipeline {
    /// Runs the chosen passes, and those that they need. Afterwards the context still holds the
    /// tree and the analyses.
    pub fn run(&self, chosen: &[&str], cx: &mut Context<'_>) -> Result<Outcome, PlanError> {
        let order = self.order(chosen, cx.language())?;
        let asked = self.passes().any(|info| info.advises && chosen.contains(&info.name()));
        cx.reporter.hides_warnings = !asked && matches!(cx.language().typing(), Typing::Dynamic(_));

        let ran = with_room(|| order.into_iter().try_for_each(|index| self.run_in_turn(index, cx)));
        if let (Some(tokens), None) = (cx.tokens.get(), cx.tree.get()) {
            // No pass wanted the tree, so no parser has reported these.
            tokens.errors().iter().for_each(|error| cx.report(error.clone()));
        }
        let outcome = conclude(ran, cx);
        Ok(match cx.output().flush() {
            Err(error) if outcome == Outcome::Done => conclude(Err(error.into()), cx),
            _ => outcome,
        })
    }

    fn run_in_turn(&self, index: usize, cx: &mut Context<'_>) -> Result<(), Halt> {
        if self.info(index).is_final() && cx.reporter.has_errors() && !cx.options().keep_going {
            return Ok(());
        }
        self.run_pass(index, cx)
    }

    fn run_pass(&self, index: usize, cx: &mut Context<'_>) -> Result<(), Halt> {
        let (info, pass) = &self.passes[index];
        for &need in &info.needs {
            // The plan has run every provider, so a need is missing only after a new tree.
            if let Some(provider) = self.provider(need).filter(|_| !cx.has(need)) {
                let was_muted = std::mem::replace(&mut cx.reporter.muted, true);
                let again = self.run_pass(provider, cx);
                cx.reporter.muted = was_muted;
                again?;
            }
        }
        cx.pass = info.name();
        observer::tell(|| Event::Pass(info.name()));
        pass.run(cx)?;

        if let Some(tree) = cx.new_tree.take() {
            cx.tree = OnceCell::from(Some(tree));
            cx.analyses.clear();
        }
        cx.analyses.append(cx.new_analyses.get_mut());
        match info.gives.iter().find(|&&promised| !cx.has(promised)) {
            Some(promised) => Err(cx.blame(format!("it gave no {}", promised.name)).into()),
            None => Ok(()),
        }
    }
}

/// Reports why the passes stopped, if they did.
fn conclude(ran: Result<(), Halt>, cx: &Context<'_>) -> Outcome {
    let refuse = |why: &str| {
        let _ = cx.console().message(&format!("error: {}\n", printable(why)));
        cx.console().flush_messages();
        Outcome::Refused
    };
    match ran {
        Ok(()) if cx.reporter.has_errors() => Outcome::Rejected,
        Ok(()) => Outcome::Done,
        Err(Halt::Reported) => Outcome::Rejected,
        Err(Halt::Error(error)) => {
            cx.reporter.show(&error);
            Outcome::Rejected
        }
        Err(Halt::RuntimeError(error)) => {
            cx.reporter.show(&error);
            Outcome::RuntimeError
        }
        // The reader has seen enough, as `head` does.
        Err(Halt::Output(error)) if error.kind() == ErrorKind::BrokenPipe => conclude(Ok(()), cx),
        Err(Halt::Output(error)) => {
            refuse(&format!("cannot write the output: {}", system_reason(&error)))
        }
        Err(Halt::Usage(why)) => refuse(&why),
    }
}

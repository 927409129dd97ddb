//! Runs the passes of a plan, one after another.

use std::cell::OnceCell;
use std::io::{ErrorKind, Write};

use super::analysis::AnalysisKey;
use super::document::Contents;
use super::reporter::Collected;
use super::{Context, Halt, Outcome, PassInfo, Pipeline, PlanError};
use crate::analysis::TypeTable;
use crate::diagnostic::wording::{printable, system_reason};
use crate::languages::Typing;
use crate::runtime::observer::{self, Event};
use crate::runtime::{Format, with_large_stack};
use crate::source::Span;

impl Pipeline {
    /// Runs the chosen passes, and those that they need. Afterwards the context still holds the
    /// tree and the analyses.
    pub fn run(&self, chosen: &[&str], cx: &mut Context<'_>) -> Result<Outcome, PlanError> {
        let order = self.order(chosen, cx.language())?;
        cx.extensions = cx.language().extensions().and(&self.extensions);
        let ran = with_large_stack(|| self.run_all(&order, chosen, cx));
        cx.unreported_errors().iter().for_each(|error| cx.report(error.clone()));
        let outcome = conclude(ran, cx);
        Ok(match cx.output().flush() {
            Err(error) if outcome == Outcome::Done => conclude(Err(error.into()), cx),
            _ => outcome,
        })
    }

    fn run_all(
        &self,
        mut order: &[usize],
        chosen: &[&str],
        cx: &mut Context<'_>,
    ) -> Result<(), Halt> {
        let plan = || Vec::from_iter(order.iter().map(|&index| self.info(index)));
        if cx.options().format == Format::Json
            && let Some(contents) = Contents::of(&plan())
        {
            cx.reporter.keep();
            let ran = order[..contents.passes].iter().try_for_each(|&index| {
                contents
                    .stand_in(self.info(index), cx)
                    .unwrap_or_else(|| self.run_in_turn(index, chosen, cx))
            });
            let printed = contents.print(cx, &ran);
            ran.and(printed.map_err(Halt::Output))?;
            order = &order[contents.passes..];
        }
        order.iter().try_for_each(|&index| self.run_in_turn(index, chosen, cx))
    }

    fn run_in_turn(&self, index: usize, chosen: &[&str], cx: &mut Context<'_>) -> Result<(), Halt> {
        let info = self.info(index);
        let keeps_going = cx.options().keep_going && !cx.language().rules().checked_before_running;
        let is_left_out = info.is_final() && cx.reporter.has_errors() && !keeps_going;
        if is_left_out || cx.rewritten_by.contains(&info.name()) {
            return Ok(());
        }
        cx.rewritten_by.extend(info.is_early.then_some(info.name()));
        let is_chosen = |it: &PassInfo| chosen.contains(&it.name()) || chosen.contains(&it.flag());
        let is_asked =
            is_chosen(info) || self.passes().any(|it| it.shows_warnings && is_chosen(it));
        cx.reporter.hides_warnings =
            !is_asked && matches!(cx.language().typing(), Typing::Dynamic(_));
        self.run_pass(index, cx)
    }

    fn run_pass(&self, index: usize, cx: &mut Context<'_>) -> Result<(), Halt> {
        let (info, pass) = &self.passes[index];
        for &need in &info.needs {
            // The plan has run every provider, so a need is missing only after a new tree.
            if let Some(provider) = self.provider(need).filter(|_| !cx.has(need)) {
                let was_muted = cx.reporter.muted.replace(true);
                let again = self.run_pass(provider, cx);
                cx.reporter.muted.set(was_muted);
                again?;
            }
        }
        if info.needs_type_errors {
            cx.type_errors = self.find_type_errors(cx);
        }
        cx.pass = info.name();
        observer::notify(|| Event::Pass(info.name()));
        let guard = PanicGuard(cx);
        pass.run(guard.0)?;
        drop(guard);
        if cx.reporter.has_faults() {
            return Err(Halt::Reported);
        }

        if let Some(tree) = cx.new_tree.take() {
            cx.tree = OnceCell::from(Some(tree));
            cx.analyses.clear();
            cx.extensions = cx.language().extensions().and(&self.extensions);
        }
        cx.analyses.append(cx.new_analyses.get_mut());
        match info.gives.iter().find(|&&promised| !cx.has(promised)) {
            Some(promised) => Err((cx.fault(format!("it gave no {}", promised.name)))
                .with_help("end its `run` with `cx.give(table)`")
                .into()),
            None => Ok(()),
        }
    }

    /// Runs the typechecker in silence, and keeps only the places of its errors.
    fn find_type_errors(&self, cx: &mut Context<'_>) -> Option<Vec<Span>> {
        let is_static = matches!(cx.language().typing(), Typing::Static(_));
        let typechecker = self.provider(AnalysisKey::of::<TypeTable>()).filter(|_| is_static)?;
        let given = cx.analyses.len();
        cx.reporter.collected.replace(Some(Collected::default()));
        let ran = self.run_pass(typechecker, cx);
        let Collected { mut errors, has_faults } = cx.reporter.collected.take()?;
        cx.analyses.truncate(given);
        errors.sort_by_key(|span| span.start());
        (ran.is_ok() && !has_faults).then_some(errors)
    }
}

/// Reports which pass has panicked, after the output so far. It does not stop the panic.
struct PanicGuard<'a>(&'a Context<'a>);

impl Drop for PanicGuard<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            let fault = self.0.fault("it panicked, at the line that is named above".to_owned());
            self.0.reporter.show(&fault);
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
    let outcome = match ran {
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
    };
    // A pass that breaks down has not rejected the program, and must earn no marks for doing so.
    if cx.reporter.has_faults() { Outcome::Refused } else { outcome }
}

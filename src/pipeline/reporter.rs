//! Decides what becomes of a diagnostic, and counts them.

use std::cell::{Cell, RefCell};
use std::io::Write;

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::runtime::observer::{self, Event};
use crate::runtime::{Console, Options};
use crate::source::{Source, Span};
use crate::syntax::{Habit, habits};

/// What a pass would have reported.
#[derive(Default)]
pub(super) struct Collected {
    pub errors: Vec<Span>,
    pub has_faults: bool,
}

pub(super) struct Reporter<'a> {
    source: &'a Source,
    console: &'a Console,
    options: &'a Options,
    habits: &'a [Habit],
    errors: Cell<usize>,
    warnings: Cell<usize>,
    /// The messages about faulty passes that have been shown.
    faults: RefCell<Vec<String>>,
    /// What has been shown, while a JSON document is waiting for it.
    kept: RefCell<Option<Vec<Diagnostic>>>,
    /// Nobody has asked for a dynamic language's warnings.
    pub hides_warnings: bool,
    /// A pass is running again on a transformed tree, and would only repeat itself.
    pub muted: Cell<bool>,
    /// While this is set, the place of each error goes here, and nothing is shown.
    pub collected: RefCell<Option<Collected>>,
}

impl<'a> Reporter<'a> {
    pub fn new(
        source: &'a Source,
        console: &'a Console,
        options: &'a Options,
        habits: &'a [Habit],
    ) -> Reporter<'a> {
        Reporter {
            source,
            console,
            options,
            habits,
            errors: Cell::new(0),
            warnings: Cell::new(0),
            faults: RefCell::default(),
            kept: RefCell::default(),
            hides_warnings: false,
            muted: Cell::new(false),
            collected: RefCell::default(),
        }
    }

    /// Whether a pass has been found faulty, so that the run is no verdict on the program.
    pub fn has_faults(&self) -> bool {
        !self.faults.borrow().is_empty()
    }

    /// Keeps a copy of each diagnostic, and keeps the classic lines off the output.
    pub fn keep(&self) {
        self.kept.replace(Some(Vec::new()));
    }

    /// Ends what [`keep`](Self::keep) began.
    pub fn take_kept(&self) -> Vec<Diagnostic> {
        self.kept.take().unwrap_or_default()
    }

    pub fn has_errors(&self) -> bool {
        self.errors.get() > 0
    }

    /// Whether one more diagnostic of some severity would be shown, or would bring the note that
    /// there are more.
    pub fn would_show(&self, severity: Severity) -> bool {
        if self.collected.borrow().is_some() {
            return severity == Severity::Error;
        }
        let count = self.counter(self.effective(severity)).get();
        !self.ignores(severity) && count <= Diagnostic::MAX_SHOWN
    }

    pub fn report(&self, diagnostic: Diagnostic) {
        if let Some(collected) = &mut *self.collected.borrow_mut() {
            collected.has_faults |= *diagnostic.code() == Code::BAD_PASS;
            return collected
                .errors
                .extend(diagnostic.span().filter(|_| diagnostic.severity() == Severity::Error));
        } else if *diagnostic.code() == Code::BAD_PASS {
            return self.report_fault(&diagnostic);
        } else if self.ignores(diagnostic.severity()) {
            return;
        }
        let diagnostic = self.denied(diagnostic);
        let counter = self.counter(diagnostic.severity());
        let earlier = counter.replace(counter.get() + 1);
        // The classic lines are graded, so they are never cut short.
        let is_classic = self.options.classic && self.kept.borrow().is_none();
        if let Some(line) = diagnostic.classic().filter(|_| is_classic) {
            observer::notify(|| Event::Report(&diagnostic));
            // A failure to write shows again when the output is flushed.
            let mut output = self.console;
            let _ = writeln!(output, "{line}");
        } else if earlier < Diagnostic::MAX_SHOWN {
            self.show(&diagnostic);
        } else if earlier == Diagnostic::MAX_SHOWN {
            let (limit, what) = (Diagnostic::MAX_SHOWN, diagnostic.severity().name());
            let message = format!("there are more {what}s; the limit is {limit} in one run");
            self.show(&Diagnostic::warning(Code::TOO_MANY, message));
        }
    }

    /// A half-written pass meets the same gap at many nodes, and once is enough.
    fn report_fault(&self, fault: &Diagnostic) {
        let is_new = |shown: &[String]| {
            shown.len() < Diagnostic::MAX_SHOWN && !shown.iter().any(|it| it == fault.message())
        };
        if is_new(&self.faults.borrow()) {
            self.show(fault);
        }
    }

    /// Writes a diagnostic out, whatever has gone before.
    pub fn show(&self, diagnostic: &Diagnostic) {
        let helped = self.with_habit(diagnostic);
        let diagnostic = helped.as_ref().unwrap_or(diagnostic);
        if *diagnostic.code() == Code::BAD_PASS {
            self.faults.borrow_mut().push(diagnostic.message().to_owned());
        }
        if let Some(kept) = &mut *self.kept.borrow_mut() {
            kept.push(diagnostic.clone());
        }
        observer::notify(|| Event::Report(diagnostic));
        let _ = self.console.message(&diagnostic.render(self.source, self.options.message_format));
        self.console.flush_messages();
    }

    /// `print(x)` may parse, and yet mean nothing in this language.
    fn with_habit(&self, diagnostic: &Diagnostic) -> Option<Diagnostic> {
        let about_names = [
            Code::UNDECLARED,
            Code::NEVER_DEFINED,
            Code::NO_DEFINITION_FITS,
            Code::UNDEFINED_NAME,
            Code::BAD_CALL,
            Code::COUNTS_AS_ZERO,
        ];
        let place = diagnostic.span().filter(|_| about_names.contains(diagnostic.code()))?;
        let text = self.source.slice(place);
        // A method's error points at its name, but the habit is the whole of `console.log`.
        let before = &self.source.text()[..self.source.boundary(place.start())];
        let start = before.trim_end_matches(|it: char| it.is_alphanumeric() || it == '.').len();
        let whole = self.source.slice(Span::new(start..place.start() + text.len()));
        Some(diagnostic.clone().with_help(habits::help_for_name(self.habits, whole)?))
    }

    /// Under `--deny-warnings` a warning is an error.
    pub fn denied(&self, diagnostic: Diagnostic) -> Diagnostic {
        match self.effective(diagnostic.severity()) {
            same if same == diagnostic.severity() => diagnostic,
            raised => {
                diagnostic.with_severity(raised).with_note("`--deny-warnings` makes this an error")
            }
        }
    }

    fn effective(&self, severity: Severity) -> Severity {
        if self.options.deny_warnings { Severity::Error } else { severity }
    }

    /// What a faulty pass goes on to say of the program cannot be trusted.
    fn ignores(&self, severity: Severity) -> bool {
        self.muted.get()
            || self.has_faults()
            || (self.hides_warnings && severity == Severity::Warning)
    }

    fn counter(&self, severity: Severity) -> &Cell<usize> {
        match severity {
            Severity::Warning => &self.warnings,
            Severity::Error => &self.errors,
        }
    }
}

//! Records the passes at work, for the page of `passlab explore`.
//!
//! The real passes run under an [observer](crate::observer). The `recorder` turns its events into
//! a `track` of `change`s for each pass, and the scripts in `page/` replay those. They know what a
//! stack and a scope are, and nothing of any language.

mod change;
mod comparison;
mod flow;
mod frames;
mod html;
mod program;
mod recorder;
mod streams;
mod texts;
mod track;
mod values;

use std::any::Any;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use serde::Serialize;

use crate::analysis::SymbolTable;
use crate::diagnostic::Code;
use crate::pipeline::{Context, Outcome, Pipeline, PlanError};
use crate::runtime::observer::observe;
use crate::runtime::with_large_stack;
pub(crate) use comparison::{Comparison, compare};
use program::{Kinds, Problem, ScopeEntry, Styles, SymbolEntry};
use recorder::{Limit, Recorder};
use streams::Streams;
use texts::Offsets;

/// How many nodes the interpreter may visit, unless the user says otherwise.
pub(crate) const DEFAULT_STEPS: u64 = 100_000;
/// The size of the largest program, and of the largest input.
pub(crate) const MAX_TEXT_BYTES: usize = 4 << 20;
/// The size of the largest tree.
const MAX_NODES: usize = 250_000;

/// The passes that are recorded, in the order that they run.
const PASSES: [&str; 3] = ["identify", "typecheck", "interpret"];

/// A finished page.
pub(crate) struct Page {
    pub html: String,
    /// Why the recording ends before the passes did, if it does.
    pub cut: Option<String>,
    /// Whether the program stopped for want of input, or for bad input.
    pub lacked_input: bool,
}

/// Why there is no page.
pub(crate) enum Refusal {
    TooLarge(String),
    Plan(PlanError),
}

/// All that the page's scripts are given. `page/recording.js` has its type.
#[derive(Serialize)]
struct Recording<'a> {
    name: &'a str,
    language: &'a str,
    source: &'a str,
    styles: Styles,
    kinds: Vec<[&'static str; 2]>,
    nodes: Vec<u32>,
    symbols: Vec<SymbolEntry>,
    scopes: Vec<ScopeEntry>,
    problems: Vec<Problem>,
    streams: Streams,
    tracks: BTreeMap<String, Vec<u32>>,
    flow: Option<flow::Flow>,
    texts: Vec<String>,
    cut: Option<Cut>,
    comparisons: &'a [Comparison],
}

#[derive(Serialize)]
struct Cut {
    pass: String,
    why: String,
    /// The machine's own error at the limit of steps, which is no fault of the program's.
    problem: Option<usize>,
}

/// Runs the passes on the context's program, and makes its page. `input` is what the context's
/// console reads.
pub(crate) fn explore(
    pipeline: &Pipeline,
    cx: &mut Context<'_>,
    input: &str,
    comparisons: &[Comparison],
) -> Result<Page, Refusal> {
    let source = cx.source();
    if source.text().len() > MAX_TEXT_BYTES {
        let limit = MAX_TEXT_BYTES >> 20;
        return Err(Refusal::TooLarge(format!("it is over the limit of {limit} MiB for a page")));
    }
    let max_steps = cx.options().max_steps.unwrap_or(DEFAULT_STEPS);
    let recorder = Rc::new(RefCell::new(Recorder::new(input, max_steps)));
    let offsets = Offsets::new(source.text());

    // The page shows the tree that identification gets.
    let (early, mut kinds) = (pipeline.early_passes(cx.language()), Kinds::default());
    let rewritten = watch(&recorder, || pipeline.run(&early, cx));
    let nodes = match watch(&recorder, || with_large_stack(|| cx.tree())) {
        Ok(Ok(tree)) if tree.node_count() > MAX_NODES => {
            return Err(Refusal::TooLarge(format!(
                "its tree has {} nodes, over the limit of {MAX_NODES} for a page",
                tree.node_count()
            )));
        }
        Ok(Ok(tree)) => {
            recorder.borrow_mut().set_node_count(tree.node_count());
            program::nodes(tree, &offsets, &mut kinds, &mut recorder.borrow_mut().texts)
        }
        _ => Vec::new(),
    };
    let chosen: Vec<&str> =
        pipeline.passes().map(|pass| pass.name()).filter(|name| PASSES.contains(name)).collect();
    let ran = match rewritten {
        Ok(Ok(Outcome::Done)) => watch(&recorder, || pipeline.run(&chosen, cx)),
        stopped => stopped,
    };
    let ran = match ran {
        Ok(planned) => Ok(planned.map_err(Refusal::Plan)?),
        Err(panic) => Err(panic),
    };

    let mut recorder = recorder.replace(Recorder::new("", 0));
    let last_code = recorder.diagnostics.last().map(|(_, it)| it.code());
    let lacked_input = last_code == Some(&Code::BAD_INPUT);
    let mut problem = None;
    if last_code == Some(&Code::RUN_LIMIT) && recorder.is_out_of_steps() {
        problem = Some(recorder.diagnostics.len() - 1);
        recorder.limit_reached = Some(Limit::Steps(max_steps));
    }
    let pass = recorder.tracks.last().map_or(PASSES[0], |(pass, _)| pass).to_owned();
    let cut = why_cut(&pass, recorder.limit_reached, &ran);
    let table = cx.find::<SymbolTable>();
    let problems = recorder.diagnostics.values().map(|it| Problem::new(it, source, &offsets));
    let recording = Recording {
        name: source.name(),
        language: cx.language().name(),
        source: source.text(),
        styles: Styles::new(cx.tokens(), &offsets),
        kinds: kinds.into_iter().collect(),
        nodes,
        symbols: program::symbols(&recorder.symbols, table),
        scopes: program::scopes(&recorder.scopes),
        problems: problems.collect(),
        streams: recorder.streams,
        tracks: recorder.tracks.into_iter().map(|(pass, track)| (pass, track.end())).collect(),
        flow: table.and_then(|table| Some(flow::Flow::new(cx.tree().ok()?, table, cx))),
        texts: recorder.texts.into_vec(),
        cut: cut.clone().map(|why| Cut { pass, why, problem }),
        comparisons,
    };
    Ok(Page { html: html::page(&recording), cut, lacked_input })
}

type Panic = Box<dyn Any + Send>;

/// Records some work. A student's pass may panic, and has a page all the same. It may also never
/// end, so at a limit the observer unwinds out of it.
fn watch<R>(recorder: &Rc<RefCell<Recorder>>, work: impl FnOnce() -> R) -> Result<R, Panic> {
    let recorder = Rc::clone(recorder);
    let observer = move |event: crate::runtime::observer::Event<'_>| {
        let mut recorder = recorder.borrow_mut();
        recorder.record(event);
        if recorder.limit_reached.is_some() && cfg!(panic = "unwind") && !std::thread::panicking() {
            resume_unwind(Box::new(()));
        }
    };
    catch_unwind(AssertUnwindSafe(|| observe(observer, work)))
}

fn why_cut(
    pass: &str,
    limit_reached: Option<Limit>,
    ran: &Result<Outcome, Panic>,
) -> Option<String> {
    Some(match (limit_reached, ran) {
        (Some(Limit::Steps(limit)), _) => format!(
            "the program was still running at the limit of {limit} steps, counted in visited \
             nodes; `--max-steps` raises it"
        ),
        (Some(Limit::Bytes(limit)), _) => format!(
            "the pass `{pass}` filled the limit of {} MB for one recording; `--max-steps` raises it",
            limit / 1_000_000
        ),
        (None, Err(panic)) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            format!("the pass `{pass}` panicked: {text}")
        }
        (None, Ok(Outcome::Refused)) => format!("the pass `{pass}` could not do its work"),
        (None, Ok(_)) => return None,
    })
}

#[cfg(test)]
mod tests;

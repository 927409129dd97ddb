//! `explore --pass`: what a student's pass gave, beside what passlab's own gave.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use serde::Serialize;

use crate::analysis::{SymbolTable, TypeTable};
use crate::ast::Node;
use crate::diagnostic::wording::brief;
use crate::diagnostic::{Code, MessageFormat};
use crate::languages::Language;
use crate::pipeline::{Context, Pass, Pipeline};
use crate::runtime::observer::{Event, observe};
use crate::runtime::{Console, Options};
use crate::source::Source;

/// How many rows a page gets. Those that differ come first.
const MAX_ROWS: usize = 500;

#[derive(Serialize)]
pub(crate) struct Comparison {
    pass: &'static str,
    /// Why the student's pass gave nothing, if it did not.
    pub fault: Option<String>,
    /// How many nodes either pass says something about, and for how many the two differ.
    count: usize,
    pub differences: usize,
    /// A node, what the student's pass says of it, and what the reference says.
    rows: Vec<(usize, String, String)>,
}

/// Runs both. `None` for a pass that gives no table.
pub(crate) fn compare(
    pipeline: &mut Pipeline,
    pass: impl Pass + 'static,
    language: &dyn Language,
    source: &Source,
) -> Option<Comparison> {
    let name = ["identify", "typecheck"].into_iter().find(|&it| it == pass.info().name())?;
    let (reference, _) = findings(pipeline, name, language, source);
    let (theirs, fault) = pipeline.replacing(pass, |it| findings(it, name, language, source))?;
    let theirs = theirs.into_iter().chain(std::iter::repeat(String::new()));
    let rows = theirs.zip(reference).enumerate().map(|(node, (theirs, ours))| (node, theirs, ours));
    let mut rows =
        Vec::from_iter(rows.filter(|(_, theirs, ours)| !(theirs.is_empty() && ours.is_empty())));
    rows.sort_by_key(|(_, theirs, ours)| theirs == ours);
    let (count, differences) =
        (rows.len(), rows.partition_point(|(_, theirs, ours)| theirs != ours));
    rows.truncate(MAX_ROWS);
    Some(Comparison { pass: name, fault, count, differences, rows })
}

/// Indexed by node: what a pass has found. With it comes the message that blames the pass, if there
/// is one.
fn findings(
    pipeline: &Pipeline,
    pass: &str,
    language: &dyn Language,
    source: &Source,
) -> (Vec<String>, Option<String>) {
    let (console, options) =
        (Console::new(io::empty(), io::sink(), io::sink()), Options::default());
    let (mut cx, fault) =
        (Context::new(language, source, &console, &options), Rc::new(RefCell::new(None)));
    let noted = Rc::clone(&fault);
    let observer = move |event: Event<'_>| match event {
        Event::Report(it) if *it.code() == Code::BAD_PASS => {
            _ = noted.borrow_mut().get_or_insert(it.clone())
        }
        _ => {}
    };
    let ran = observe(observer, || pipeline.run(&[pass], &mut cx));
    let finding = |node: Node<'_>| match pass {
        "typecheck" => Some(cx.find::<TypeTable>()?.full_type(node)?.to_string()),
        _ => {
            let symbol = cx.find::<SymbolTable>()?.symbol_of(node)?;
            let place = source.position(node.tree().node(symbol.declaration()).focus().start());
            Some(format!(
                "{} {} at {place}, level {}",
                symbol.kind().name(),
                symbol.full_type(),
                symbol.level()
            ))
        }
    };
    let nodes = ran.ok().and_then(|_| cx.tree().ok()).into_iter().flat_map(|tree| tree.nodes());
    let findings =
        nodes.map(|node| brief(&finding(node).unwrap_or_default()).into_owned()).collect();
    (findings, fault.take().map(|it| it.render(source, MessageFormat::Human)))
}

//! The observer, which turns events into changes.

use indexmap::IndexMap;

use super::change::{Change, FrameId};
use super::frames::Frames;
use super::streams::Streams;
use super::texts::{Texts, size_on_page};
use super::track::Track;
use super::values::Values;
use super::{DEFAULT_STEPS, PASSES};
use crate::analysis::{Scope, ScopeId, Symbol, SymbolId};
use crate::ast::Node;
use crate::diagnostic::{Diagnostic, Severity};
use crate::runtime::Value;
use crate::runtime::observer::Event;
use crate::source::Span;

/// How much of the page one pass may fill, for each `DEFAULT_STEPS` that the run may take.
const PASS_BYTES: usize = 12_000_000;
/// What a diagnostic takes besides its message: labels, notes and an excerpt of the source.
const DIAGNOSTIC_BYTES: usize = 1000;

pub(super) struct Recorder {
    /// The passes that have begun. The last is the one at work.
    pub tracks: IndexMap<String, Track>,
    pub texts: Texts,
    pub streams: Streams,
    /// A warning in a loop is kept once.
    pub diagnostics: IndexMap<(String, Option<Span>), Diagnostic>,
    /// As the events observed of them, since a pass that fails gives no table.
    pub symbols: Vec<Option<Symbol>>,
    pub scopes: Vec<Option<Scope>>,
    /// The limit that the pass at work has met. Nothing is recorded after it.
    pub limit_reached: Option<Limit>,
    values: Values,
    frames: Frames,
    /// The call whose variables the next call has captured.
    next_outer: FrameId,
    /// A pass that has no tab is at work.
    is_paused: bool,
    node_count: usize,
    max_steps: u64,
    /// The bytes of diagnostics, and those that earlier passes added to the texts.
    diagnostic_bytes: usize,
    earlier_bytes: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Limit {
    Steps(u64),
    Bytes(usize),
}

impl Recorder {
    pub fn new(input: &str, max_steps: u64) -> Recorder {
        let mut recorder = Recorder {
            tracks: IndexMap::new(),
            texts: Texts::new(),
            streams: Streams::new(input),
            diagnostics: IndexMap::new(),
            symbols: Vec::new(),
            scopes: Vec::new(),
            limit_reached: None,
            values: Values::default(),
            frames: Frames::new(),
            next_outer: 0,
            is_paused: false,
            node_count: 0,
            max_steps,
            diagnostic_bytes: 0,
            earlier_bytes: 0,
        };
        // Syntax errors are found before any pass, and are shown on the first one's tab.
        recorder.begin(PASSES[0]);
        recorder
    }

    /// Until this is known, no event about a node is recorded.
    pub fn set_node_count(&mut self, count: usize) {
        self.node_count = count;
    }

    pub fn record(&mut self, event: Event<'_>) {
        match event {
            _ if self.limit_reached.is_some() => return,
            Event::Pass(name) => self.begin(name),
            Event::Report(diagnostic) => self.report(diagnostic),
            _ if self.is_paused || self.is_of_another_tree(event) => return,
            _ => self.change(event),
        }
        self.limit_reached = self.find_limit();
    }

    /// Whether the run has used all its steps.
    pub fn is_out_of_steps(&self) -> bool {
        self.tracks.get("interpret").is_some_and(|track| track.visited() >= self.max_steps)
    }

    fn begin(&mut self, pass: &str) {
        self.is_paused = !PASSES.contains(&pass);
        if self.is_paused || self.tracks.contains_key(pass) {
            return;
        }
        let mut track = Track::default();
        // A declared variable has its first value before the interpreter starts.
        for (index, symbol) in self.symbols.iter().enumerate().filter(|_| pass == "interpret") {
            let global = symbol.as_ref().filter(|it| it.scope() == ScopeId::GLOBAL);
            if let Some(value) = global.and_then(|it| Value::initial(it.ty())) {
                let value = self.values.show(&value, &mut self.texts, &mut track);
                track.change(Change::Store { frame: 0, symbol: index, value });
            }
        }
        track.begin();
        self.tracks.insert(pass.to_owned(), track);
        self.earlier_bytes = self.texts.bytes() + self.diagnostic_bytes;
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        let entry = self.diagnostics.entry((diagnostic.to_string(), diagnostic.span()));
        let index = entry.index();
        entry.or_insert_with(|| {
            self.diagnostic_bytes += 2 * size_on_page(diagnostic.message()) + DIAGNOSTIC_BYTES;
            diagnostic.clone()
        });
        match self.tracks.last_mut() {
            Some((pass, track))
                if pass == "interpret" && diagnostic.severity() == Severity::Error =>
            {
                track.fail(index)
            }
            Some((_, track)) => track.report(index),
            None => {}
        }
    }

    fn change(&mut self, event: Event<'_>) {
        let frame = match event {
            Event::Store(symbol, _) | Event::Forget(symbol) => self.frame_of(symbol),
            _ => 0,
        };
        let Some((_, track)) = self.tracks.last_mut() else { return };
        let (texts, values) = (&mut self.texts, &mut self.values);
        let index = |node: Node<'_>| node.id().index();
        if matches!(event, Event::Enter(_) | Event::Leave(_) | Event::Step(..)) {
            values.record_changes(texts, track);
        }
        match event {
            Event::Enter(node) => track.enter(index(node)),
            Event::Leave(_) => track.leave(),
            Event::Step(node, _) => track.trace(index(node)),

            Event::OpenScope(id, scope) => {
                put(&mut self.scopes, id.index(), scope.clone());
                track.change(Change::OpenScope { scope: id.index() });
            }
            Event::CloseScope(id) => track.change(Change::CloseScope { scope: id.index() }),
            Event::Declare(id, symbol) => {
                put(&mut self.symbols, id.index(), symbol.clone());
                let (kind, ty) =
                    (texts.add(symbol.kind().name()), texts.add(&symbol.full_type().to_string()));
                let node = symbol.declaration().index();
                track.annotate(node, Change::Declare { symbol: id.index(), node, kind, ty });
            }
            Event::Bind(node, symbol) => {
                let (node, symbol) = (index(node), symbol.index());
                track.annotate(node, Change::Bind { node, symbol });
            }
            Event::Typed(node, ty) => {
                let (node, ty) = (index(node), texts.add(ty.name()));
                track.annotate(node, Change::Typed { node, ty });
            }
            Event::CustomTyped(node, ty) => {
                let (node, ty) = (index(node), texts.add(&ty.to_string()));
                track.annotate(node, Change::Typed { node, ty });
            }

            Event::Push(value) => {
                let value = values.show(value, texts, track);
                track.change(Change::Push { value });
            }
            Event::Pop(value) => {
                values.note_pop(value);
                track.change(Change::Pop);
            }
            Event::Store(symbol, value) => {
                let value = values.show(value, texts, track);
                track.change(Change::Store { frame, symbol: symbol.index(), value });
            }
            Event::Forget(symbol) => track.change(Change::Forget { frame, symbol: symbol.index() }),
            Event::Capture(closure) => values.capture(closure, self.frames.current()),
            Event::Invoke(closure) => self.next_outer = values.home_of(closure),
            Event::Call(site, function) => {
                let (function, outer) = (index(function), std::mem::take(&mut self.next_outer));
                self.frames.call(function, outer);
                track.change(Change::Call { site: index(site), function, outer });
            }
            Event::Return => {
                self.frames.end_call();
                track.change(Change::Return);
            }
            Event::Input(text) => track.change(self.streams.take(text)),
            Event::Output(text) => track.change(self.streams.write(text)),
            Event::Pass(_) | Event::Report(_) => {}
        }
    }

    /// A student's pass may build a tree of its own, and visit that.
    fn is_of_another_tree(&self, event: Event<'_>) -> bool {
        let node = match event {
            Event::Enter(node) | Event::Leave(node) | Event::Step(node, _) => node.id(),
            Event::Bind(node, _) | Event::Typed(node, _) | Event::Call(node, _) => node.id(),
            Event::CustomTyped(node, _) => node.id(),
            Event::Declare(_, symbol) => symbol.declaration(),
            Event::OpenScope(_, scope) => scope.node(),
            _ => return false,
        };
        node.index() >= self.node_count
    }

    fn find_limit(&self) -> Option<Limit> {
        let (pass, track) = self.tracks.last()?;
        let bytes = track.bytes() + self.texts.bytes() + self.diagnostic_bytes - self.earlier_bytes;
        let room = PASS_BYTES * self.max_steps.div_ceil(DEFAULT_STEPS).max(1) as usize;
        // The machine stops at the limit by itself, if the interpreter tells it of each visit.
        if track.visited() > self.max_steps && pass == "interpret" {
            return Some(Limit::Steps(self.max_steps));
        }
        (bytes > room).then_some(Limit::Bytes(room))
    }

    fn frame_of(&self, symbol: SymbolId) -> FrameId {
        let symbol = self.symbols.get(symbol.index()).and_then(Option::as_ref);
        self.frames.of(symbol.map_or(0, |symbol| self.function_of(symbol.scope())))
    }

    /// The node of the function that a scope belongs to, or the root.
    fn function_of(&self, scope: ScopeId) -> usize {
        let get = |scope: ScopeId| self.scopes.get(scope.index())?.as_ref();
        get(scope).and_then(|scope| get(scope.frame())).map_or(0, |frame| frame.node().index())
    }
}

fn put<T>(table: &mut Vec<Option<T>>, index: usize, entry: T) {
    if table.len() <= index {
        table.resize_with(index + 1, || None);
    }
    table[index] = Some(entry);
}

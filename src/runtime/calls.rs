//! The calls in progress, and the chain of them that a run-time error shows.

use super::machine::push;
use super::variables::Frame;
use super::{Closure, Flow, Machine, Stop, Value, limits};
use crate::ast::{Function, Node, NodeId};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::{brief, count};
use crate::observer::{self, Event};

/// How many calls are shown at each end of a long chain.
const SHOWN: usize = 4;

pub(super) struct ActiveCall {
    site: NodeId,
    function: NodeId,
    caller: Frame,
}

impl<const WATCHED: bool> Machine<'_, WATCHED> {
    /// A function as a value, with the variables that it can see from here.
    pub fn closure(&self, function: Function<'_>) -> Value {
        let name = function.name().unwrap_or_default();
        let value = Value::function(name, Some(function.id()), self.variables.environment.clone());
        if WATCHED && let Some(closure) = value.as_function() {
            observer::tell(|| Event::Capture(closure));
        }
        value
    }

    /// Starts a call with fresh variables, unless calls would then nest too deeply. Give the
    /// `closure` where the function is a value. Run the body inside [`deeper`](super::deeper).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin_call(
        &mut self,
        site: Node<'_>,
        function: Function<'_>,
        closure: Option<&Closure>,
    ) -> Flow {
        let held = self.variables.count() + self.operands.len();
        if self.calls.len() >= self.options.max_depth || held > limits::STACK_VALUES {
            return Err(self.overflow(site));
        }
        if WATCHED {
            if let Some(closure) = closure {
                observer::tell(|| Event::Invoke(closure));
            }
            observer::tell(|| Event::Call(site, *function));
        }
        let environment = closure.and_then(|closure| closure.environment.as_ref());
        let caller = self.variables.push_frame(self.symbols.scope_of(function), environment);
        push(&mut self.calls, ActiveCall { site: site.id(), function: function.id(), caller });
        Ok(())
    }

    /// Ends the innermost call. After an error, leave the calls as they are: they are its chain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_call(&mut self) {
        if let Some(call) = self.calls.pop() {
            if WATCHED {
                observer::tell(|| Event::Return);
            }
            self.variables.pop_frame(call.caller);
        }
    }

    /// How many calls are in progress.
    #[inline]
    pub fn depth(&self) -> usize {
        self.calls.len()
    }

    /// Ends the program. A run-time error gets the chain of calls that led to it.
    pub fn finish(self, flow: Flow) -> Flow {
        match (flow, self.calls.last()) {
            (Err(Stop::Error(error)), Some(innermost)) => {
                let error = Stop::Error(self.with_chain(error));
                Err(error.at(self.tree.node(innermost.site)))
            }
            (flow, _) => flow,
        }
    }

    #[cold]
    fn overflow(&self, site: Node<'_>) -> Stop {
        let error = match self.options.max_depth {
            limit if self.calls.len() >= limit => limits::too_many_calls(limit),
            _ => limits::stack_used_up(),
        };
        Stop::from(error).at(site)
    }

    fn with_chain(&self, mut error: Diagnostic) -> Diagnostic {
        let depth = self.calls.len();
        let hidden = if depth > 2 * SHOWN + 1 { SHOWN..depth - SHOWN } else { 0..0 };
        for (index, call) in self.calls.iter().rev().enumerate() {
            if !hidden.contains(&index) {
                error = error.with_note(self.describe(call));
            } else if index == hidden.start {
                error = error.with_note(format!("… {} …", count(hidden.len(), "more call")));
            }
        }
        error
    }

    fn describe(&self, call: &ActiveCall) -> String {
        let name = self.tree.node(call.function).name();
        let name = name.map_or("an unnamed function".to_owned(), |it| format!("`{}`", brief(it)));
        let position = self.source.position(self.tree.node(call.site).span().start());
        format!("in {name}, called at {}:{position}", self.source.name())
    }
}

//! The calls in progress.

use super::stack_use::StackUse;
use super::variables::Frame;
use super::{Closure, Flow, Machine, Stop, Value, backtrace, limits};
use crate::ast::{Function, Node, NodeId};
use crate::runtime::observer::{self, Event};

pub(super) struct ActiveCall {
    site: NodeId,
    function: NodeId,
    /// How much of the stack this call and all before it are charged for.
    stack_bytes: usize,
    caller: Frame,
}

impl<'a, const WATCHED: bool> Machine<'a, WATCHED> {
    /// A function as a value, with the variables that it can see from here.
    pub fn closure(&self, function: Function<'_>) -> Value {
        let (name, environment) = (function.name(), self.variables.environment.clone());
        let value =
            Value::function(name.unwrap_or_default().into(), Some(function.id()), environment);
        if WATCHED && let Some(closure) = value.as_function() {
            observer::notify(|| Event::Capture(closure));
        }
        value
    }

    /// Starts a call with fresh variables, unless calls would then nest too deeply. Give the
    /// `closure` where the function is a value. Run the body inside [`deeper`](super::deeper).
    #[inline]
    pub fn begin_call(
        &mut self,
        site: Node<'_>,
        function: Function<'_>,
        closure: Option<&Closure>,
    ) -> Flow {
        let stack_use =
            self.stack_use.get_or_insert_with(|| StackUse::new(self.tree, self.symbols));
        let before = self.calls.last().map_or(0, |call| call.stack_bytes);
        let stack_bytes = before + stack_use.at(site.id()) as usize;
        limits::check_call(self.calls.len(), stack_bytes, self.options.max_depth)
            .map_err(|error| Stop::from(error).at(site))?;
        if WATCHED {
            if let Some(closure) = closure {
                observer::notify(|| Event::Invoke(closure));
            }
            observer::notify(|| Event::Call(site, *function));
        }
        let environment = closure.and_then(|closure| closure.environment.as_ref());
        let caller = self.variables.push_frame(self.symbols.scope_of(function), environment);
        self.calls.push(ActiveCall {
            site: site.id(),
            function: function.id(),
            stack_bytes,
            caller,
        });
        Ok(())
    }

    /// Ends the innermost call. Do not call this after an error: the calls in progress are the
    /// backtrace.
    #[inline]
    pub fn end_call(&mut self) {
        if let Some(call) = self.calls.pop() {
            if WATCHED {
                observer::notify(|| Event::Return);
            }
            self.variables.pop_frame(call.caller);
        }
    }

    /// How many calls are in progress.
    #[inline]
    pub fn depth(&self) -> usize {
        self.calls.len()
    }

    /// The function of the innermost call.
    pub fn current_function(&self) -> Option<Function<'a>> {
        Function::of(self.tree.node(self.calls.last()?.function))
    }

    /// Ends the program. A run-time error gets the chain of calls that led to it.
    pub fn finish(mut self, flow: Flow) -> Flow {
        let call = |index: usize| {
            let ActiveCall { site, function, .. } = self.calls[index];
            (self.tree.node(site), self.tree.node(function))
        };
        match self.misuse.take().map_or(flow, |misuse| Err(misuse.into())) {
            Err(Stop::Error(error)) => {
                Err(backtrace::add(error, self.source, self.calls.len(), call))
            }
            flow => flow,
        }
    }
}

//! The public solver: the manual's example works, and the work done is linear.

use std::cell::Cell;

use passlab::analysis::flow::{BasicBlock, Dataflow, Direction, Effect, FlowGraphs, VariableSet};
use passlab::prelude::*;

#[test]
fn the_example_finds_what_it_says() {
    crate::analysis::main().unwrap();
}

/// The variables that are written before a point, or after it. It counts the blocks it is shown.
struct Written<const FORWARD: bool>(Cell<usize>);

impl<const FORWARD: bool> Dataflow for Written<FORWARD> {
    type Fact = VariableSet;
    const DIRECTION: Direction = if FORWARD { Direction::Forward } else { Direction::Backward };

    fn boundary(&self) -> VariableSet {
        VariableSet::new()
    }

    fn bottom(&self) -> VariableSet {
        VariableSet::new()
    }

    fn join(&self, fact: &mut VariableSet, other: &VariableSet) {
        fact.union_with(other);
    }

    fn transfer(&self, block: &BasicBlock<'_>, fact: &mut VariableSet) {
        self.0.set(self.0.get() + 1);
        for access in block.accesses() {
            if let Effect::Write(variable) = access.effect {
                fact.insert(variable);
            }
        }
    }
}

#[test]
fn each_block_is_looked_at_only_a_few_times() {
    let counter = PassInfo::new("count", "").needs::<SymbolTable>().run_with(|cx| {
        let flows = FlowGraphs::new(cx.tree()?, cx.get()?, cx.language());
        let (graph, ahead, back) =
            (&flows.graphs()[0], Written::<true>(0.into()), Written::<false>(0.into()));
        assert_eq!(graph.solve(&ahead).before(graph.exit()).len(), 600);
        assert_eq!(graph.solve(&back).after(graph.entry()).len(), 600);
        Ok(write!(cx.output(), "{}", ahead.0.get().max(back.0.get()) / graph.blocks().len())?)
    });
    let pipeline = Pipeline::standard().with(counter);
    for [first, repeated, last] in [
        ["", "while (n) { while (n) { v# = 1 } }", ""],
        ["while (n) {", "if (n) { v# = 1 } if (n) break ", "}"],
        ["while (n) {", "if (n) { v# = 1 } else ", "{ } }"],
    ] {
        let middle: String = (0..600).map(|it| repeated.replace('#', &it.to_string())).collect();
        let source = Source::new("a.calc", format!("{first}{middle}{last}"));
        let ran =
            pipeline.capture(&["count"], &passlab::languages::Calc, source, "", Options::default());
        assert!(ran.unwrap().output.parse::<usize>().unwrap() < 5, "{repeated}");
    }
}

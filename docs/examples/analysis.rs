//! A dataflow analysis of your own: which variables are assigned on *every* path, as Java demands.
//!
//! `cargo run --example analysis` runs it on the program at the bottom.

use std::collections::BTreeSet;

use passlab::analysis::flow::{BasicBlock, Dataflow, Direction, Effect, FlowGraphs, Variable};
use passlab::prelude::*;

struct SurelyAssigned;

impl Dataflow for SurelyAssigned {
    /// `None` stands for every variable: where no path has arrived, none has missed one.
    type Fact = Option<BTreeSet<Variable>>;
    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self) -> Self::Fact {
        Some(BTreeSet::new())
    }

    fn bottom(&self) -> Self::Fact {
        None
    }

    fn join(&self, fact: &mut Self::Fact, other: &Self::Fact) {
        *fact = match (fact.take(), other) {
            (Some(ours), Some(theirs)) => Some(&ours & theirs),
            (ours, theirs) => ours.or(theirs.clone()),
        };
    }

    fn transfer(&self, block: &BasicBlock<'_>, fact: &mut Self::Fact) {
        for access in block.accesses() {
            if let (Some(assigned), Effect::Write(variable)) = (&mut *fact, access.effect) {
                assigned.insert(variable);
            }
        }
    }
}

fn list(cx: &Context<'_>) -> Result<(), Halt> {
    let flows = FlowGraphs::new(cx.tree()?, cx.get()?, cx.language());
    let program = &flows.graphs()[0];
    let solution = program.solve(&SurelyAssigned);
    for &variable in solution.before(program.exit()).iter().flatten() {
        writeln!(cx.output(), "{} is always assigned", flows.name(variable))?;
    }
    Ok(())
}

const PROGRAM: &str = "
int n; int sign; int half;
read n;
if (n < 0) { sign = 0 - 1; } else { sign = 1; half = n / 2; }";

pub(crate) fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pass = PassInfo::new("assigned", "List what is always assigned").needs::<SymbolTable>();
    let pipeline = Pipeline::standard().with(pass.run_with(list));
    let source = Source::new("sign.simple", PROGRAM);
    let ran = pipeline.capture(&["assigned"], &Simple, source, "", Options::default())?;
    assert_eq!(ran.output, "n is always assigned\nsign is always assigned\n");
    Ok(std::io::stdout().write_all(ran.output.as_bytes())?)
}

//! What the fuzzers in `testsuite/fuzz` need of private code. No other build has this module.

pub use crate::grading::fuzzing::TARGETS as GRADER_TARGETS;
use crate::json::reply::{Nodes, Reply};
use crate::pipeline::{Pass, PassInfo};

/// Stands in for `identify` or `typecheck`, as an outside program that gave this reply would.
pub fn replying(pass: &'static str, bytes: Vec<u8>) -> impl Pass {
    PassInfo::new(pass, "").run_with(move |cx| {
        let (tree, mut reply) = (cx.tree()?, Reply::parse(bytes.clone())?);
        let nodes = Nodes::of(tree);
        reply.own_fault(&nodes)?;
        reply.no_rule(&nodes)?;
        reply.diagnostics(&nodes, cx.source())?.into_iter().for_each(|it| cx.report(it));
        match pass {
            "identify" => cx.give(reply.symbols(tree, &nodes, cx.language())?),
            _ => cx.give(reply.types(tree, &nodes, cx.language())?),
        }
    })
}

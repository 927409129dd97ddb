//! What the analyses say of a program is true of it when it runs.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use passlab::analysis::flow::{BlockId, CallGraph, FlowGraph, FlowGraphs, Loops};
use passlab::observer::{Event, observe};
use passlab::prelude::*;
use passlab::runtime::Console;

use crate::programs::{Program, capture, with_steps};
use crate::random::with_the_suite;

const STEPS: u64 = 2000;

enum Seen {
    Enter(NodeId),
    /// With the value on top of the stack.
    Step(NodeId, Option<Value>),
    Call(NodeId),
    Return,
}

/// Lints and runs a program, and hands over its tree, the lints' warnings and what the run did.
fn watch(program: &Program, check: impl FnOnce(&Context<'_>, &[Diagnostic], &[Seen])) {
    let log = Rc::new(RefCell::new((String::new(), Vec::new(), Vec::new())));
    let shared = Rc::clone(&log);
    let observer = move |event: Event<'_>| {
        let (pass, warnings, seen) = &mut *shared.borrow_mut();
        match event {
            Event::Pass(name) => *pass = name.to_owned(),
            Event::Report(warning) if pass == "lint" => warnings.push(warning.clone()),
            _ if pass != "interpret" => {}
            Event::Enter(node) => seen.push(Seen::Enter(node.id())),
            Event::Step(node, stack) => seen.push(Seen::Step(node.id(), stack.last().cloned())),
            Event::Call(_, function) => seen.push(Seen::Call(function.id())),
            Event::Return => seen.push(Seen::Return),
            _ => {}
        }
    };
    let (source, options) = (Source::new(&program.name, &program.text), with_steps(STEPS));
    let input = std::io::Cursor::new(program.input.clone());
    let console = Console::new(input, std::io::sink(), std::io::sink());
    let mut cx = Context::new(program.language, &source, &console, &options);
    observe(observer, || Pipeline::standard().run(&["lint", "interpret"], &mut cx)).unwrap();
    let (_, warnings, seen) = &*log.borrow();
    check(&cx, warnings, seen);
}

/// Whether an edge joins two blocks, or a path through blocks in which no node begins.
fn leads(
    graph: &FlowGraph<'_>,
    from: BlockId,
    to: BlockId,
    silent: &dyn Fn(BlockId) -> bool,
) -> bool {
    let (mut waiting, mut passed) = (vec![from], HashSet::new());
    while let Some(block) = waiting.pop() {
        for edge in graph.edges_from(block) {
            if edge.to == to {
                return true;
            } else if silent(edge.to) && passed.insert(edge.to) {
                waiting.push(edge.to);
            }
        }
    }
    false
}

#[test]
fn a_run_follows_the_edges_of_the_flow_graphs() {
    let mut jumps = 0;
    for program in with_the_suite() {
        watch(&program, |cx, _, seen| {
            let tree = cx.tree().unwrap();
            let flows = FlowGraphs::new(tree, cx.get().unwrap(), cx.language());
            // Of these kinds, some do nothing and so have no block of their own.
            let acts = |node: &Node<'_>| {
                use Kind::*;
                !matches!(
                    node.kind(),
                    CompilationUnit | Block | Function | VarDeclaration | Parameter
                )
            };
            let counters: Vec<_> =
                tree.nodes().filter_map(For::of).map(|it| it.counter().id()).collect();
            let mut patterns = counters;
            patterns.extend(
                tree.nodes()
                    .filter_map(Function::of)
                    .flat_map(|it| it.parameters())
                    .map(|it| it.id()),
            );
            patterns.extend(tree.nodes().filter_map(Assign::of).map(|it| it.target().id()));
            let starts = tree.nodes().filter(acts).filter(|it| !patterns.contains(&it.id()));
            let starts: HashSet<_> =
                starts.filter_map(|it| flows.place_of(it)).map(|it| (it.graph, it.block)).collect();

            let mut calls = vec![flows.graphs()[0].entry()];
            for event in seen {
                match *event {
                    Seen::Call(_) => calls.push(flows.graphs()[0].entry()),
                    Seen::Return => _ = calls.pop(),
                    Seen::Enter(node) if acts(&tree.node(node)) => {
                        let place = flows.place_of(tree.node(node)).expect(&program.text);
                        let at = std::mem::replace(calls.last_mut().unwrap(), place.block);
                        let silent = |block| !starts.contains(&(place.graph, block));
                        let graph = &flows.graphs()[place.graph];
                        let is_right = at == place.block || leads(graph, at, place.block, &silent);
                        assert!(is_right, "{at} to {place:?} in\n{}", program.text);
                        jumps += usize::from(at != place.block);
                    }
                    _ => {}
                }
            }
        });
    }
    assert!(jumps > 2000, "{jumps}");
}

/// The loops are found by a shortcut, so here they are found again from the definitions.
#[test]
fn loops_are_the_natural_loops() {
    let mut found = 0;
    for program in with_the_suite() {
        watch(&program, |cx, _, _| {
            let flows = FlowGraphs::new(cx.tree().unwrap(), cx.get().unwrap(), cx.language());
            for graph in flows.graphs() {
                let (loops, entry) = (Loops::new(graph), graph.entry());
                let avoiding = |from, to, avoided| {
                    from != avoided && (from == to || leads(graph, from, to, &|it| it != avoided))
                };
                let reachable = |block| avoiding(entry, block, graph.exit());
                let mut latches = HashMap::<_, Vec<_>>::new();
                for edge in graph.blocks().flat_map(|block| graph.edges_from(block)) {
                    let dominates = edge.to == edge.from || !avoiding(entry, edge.from, edge.to);
                    if reachable(edge.from) {
                        assert_eq!(loops.is_back_edge(edge), dominates, "{}", program.text);
                        latches.entry(edge.to).or_default().extend(dominates.then_some(edge.from));
                    }
                }
                for block in graph.blocks().filter(|&block| reachable(block)) {
                    let around = latches.iter().filter(|&(&header, latches)| {
                        let reaches = |&it| it != header && avoiding(block, it, header);
                        latches.iter().any(|latch| block == header || reaches(latch))
                    });
                    let headers: Vec<_> = around.map(|(&header, _)| header).collect();
                    assert_eq!(loops.depth(block), headers.len(), "{block} in {}", program.text);
                    assert_eq!(loops.header_of(block), headers.iter().copied().max());
                    found += headers.len();
                }
            }
        });
    }
    assert!(found > 500, "{found}");
}

#[test]
fn every_call_that_happens_is_in_the_call_graph() {
    let mut checked = 0;
    for program in with_the_suite() {
        watch(&program, |cx, _, seen| {
            let (tree, symbols) = (cx.tree().unwrap(), cx.get().unwrap());
            let graph = CallGraph::new(tree, symbols, cx.language(), cx.source());
            let (routines, mut callers) = (graph.routines(), vec![0]);
            for event in seen {
                match *event {
                    Seen::Return => _ = callers.pop(),
                    Seen::Call(function) => {
                        let defines = |it: &Function<'_>| it.id() == function;
                        let callee =
                            routines.iter().position(|it| it.definitions().iter().any(defines));
                        let (callee, last) = (callee.unwrap(), routines.len() - 1);
                        let calls = |from: usize, to| routines[from].callees().contains(&to);
                        let caller = *callers.last().unwrap();
                        let by_value = routines[last].name() == "<value>" && calls(caller, last);
                        let is_there = calls(caller, callee) || (by_value && calls(last, callee));
                        assert!(is_there && routines[callee].is_used(), "{}", program.text);
                        callers.push(callee);
                        checked += 1;
                    }
                    _ => {}
                }
            }
        });
    }
    assert!(checked > 1000, "{checked}");
}

#[test]
fn no_lint_is_a_false_alarm() {
    let mut checked = HashMap::<Code, usize>::new();
    for program in with_the_suite() {
        watch(&program, |cx, warnings, seen| {
            for warning in warnings.iter().filter(|it| *it.code() != Code::TOO_MANY) {
                if let Some(is_true) = holds(warning, &program, cx, seen) {
                    assert!(
                        is_true,
                        "{}\n{}",
                        warning.render(cx.source(), Default::default()),
                        program.text
                    );
                    *checked.entry(warning.code().clone()).or_default() += 1;
                }
            }
        });
    }
    assert!(checked.len() == 5 && checked.values().all(|&count| count > 20), "{checked:?}");
}

/// Whether a run bears a warning out. `None` if there is no way to try it.
fn holds(warning: &Diagnostic, program: &Program, cx: &Context<'_>, seen: &[Seen]) -> Option<bool> {
    let (tree, span, code) = (cx.tree().unwrap(), warning.span().unwrap(), warning.code());
    let is_meant = |node: &Node<'_>| match code.as_str() {
        "W0601" | "W0602" => node.focus() == span && node.name().is_some(),
        _ => node.span() == span && !matches!(node.kind(), Kind::Block | Kind::CompilationUnit),
    };
    let node = tree.nodes().rfind(is_meant).unwrap();
    let is_entered = |id| seen.iter().any(|it| matches!(it, Seen::Enter(it) if *it == id));
    let mut values = seen.iter().filter_map(|it| match it {
        Seen::Step(id, top) if *id == node.id() => top.as_ref(),
        _ => None,
    });
    match (code.as_str(), Function::of(node)) {
        ("W0601" | "W0604", Some(function)) => Some(!is_entered(function.body().id())),
        ("W0604", _) => Some(!is_entered(node.id())),
        ("W0602", _) => Some(values.all(|it| matches!(&*it.to_string(), "0" | "false"))),
        ("W0605", _) => {
            let truth = warning.message().ends_with("true");
            Some(values.all(|it| cx.language().truth(it, Kind::If).unwrap_or(truth) == truth))
        }
        // A value that is never read can be changed, and the program does the same.
        _ => {
            let store = tree.nodes().filter_map(Assign::of).find(|it| {
                it.id() == node.id() || (*code == Code::UNUSED && it.target().id() == node.id())
            })?;
            let (before, value) = (&program.text[..store.span().start()], store.value());
            let stands_alone = before.trim_end_matches(' ').ends_with(['\n', '{']);
            let is_result = program.name.ends_with("sfe")
                && program.text[store.span().end()..].trim_start().starts_with("e");
            if !stands_alone
                || is_result
                || !matches!(value.kind(), Kind::IntConst | Kind::NumberConst)
            {
                return None;
            }
            let mut changed = program.text.clone();
            changed.replace_range(value.span().range(), "777");
            let run =
                |text| capture(&["run"], &program.name, text, &program.input, with_steps(STEPS));
            Some(run(&changed).output == run(&program.text).output)
        }
    }
}

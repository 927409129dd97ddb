//! Dead stores: assignments whose value is never read. In `n = 1; n = 2;` the first one is dead,
//! because `n` is not live after it.

use std::collections::{HashMap, HashSet};

use passlab::analysis::flow::{Effect, Liveness, Variable};
use passlab::diagnostic::wording::brief;
use passlab::prelude::*;

use super::Linter;

pub(super) fn find(linter: &Linter<'_>) {
    let creations = creations(linter);
    for (index, graph) in linter.flows.graphs().iter().enumerate() {
        let liveness = Liveness::new(linter.flows, graph);
        let solution = graph.solve(&liveness);
        // The blocks are visited backward. For each variable, this holds the next write in the
        // source, and the block of that write.
        let mut next_writes = HashMap::new();
        for block in graph.blocks().rev().filter(|&block| linter.reach.reaches(index, block)) {
            let mut live = solution.after(block).clone();
            for access in graph[block].accesses().iter().rev() {
                if let Effect::Write(variable) = access.effect {
                    let next = next_writes.insert(variable, (access.node, block));
                    let overwrite = next.filter(|it| it.1 == block).map(|(node, _)| node);
                    let creates = next.is_some() && creations.contains(&access.node.id());
                    if liveness.covers(variable)
                        && !live.contains(variable)
                        && (overwrite.is_some() || !creates)
                        && is_avoidable(linter, access.node, variable)
                    {
                        linter.warn(warning(linter, access.node, variable, overwrite));
                    }
                }
                liveness.step_back(access, &mut live);
            }
        }
    }
}

/// Whether the programmer could remove this store. `read`, `for` and a parameter must store their
/// value somewhere. A variable that is never read at all already has its own warning.
fn is_avoidable(linter: &Linter<'_>, store: Node<'_>, variable: Variable) -> bool {
    let (symbol, uses) = (variable.symbol(), &linter.uses);
    matches!(store.kind(), Kind::Assign | Kind::VarBinding)
        && (uses.read.contains(&symbol) || uses.required.contains(&symbol))
        && !linter.flows.name(variable).starts_with('_')
        && !may_change_a_list(linter, store)
}

/// `items = items + 1` appends to the list itself, and other variables may refer to that list.
fn may_change_a_list(linter: &Linter<'_>, store: Node<'_>) -> bool {
    let sum = Assign::of(store).and_then(|assign| Binary::of(assign.value()));
    linter.cx.language().rules().mutable_lists
        && sum.is_some_and(|sum| {
            matches!(sum.kind(), Kind::Add | Kind::Subtract)
                && linter.constants.value(sum.left()).is_none()
        })
}

/// Finds the stores that may create a variable: the first store to each variable in its own scope.
/// In a language with block scopes, `x = 0;` may exist only so that inner blocks can assign `x`.
fn creations(linter: &Linter<'_>) -> HashSet<NodeId> {
    let Linter { cx, tree, symbols, .. } = linter;
    let mut first = HashMap::new();
    for (id, scope) in symbols.scopes().filter(|_| cx.language().rules().block_scopes) {
        let opener = tree.node(scope.node());
        let body = Function::of(opener).map_or(opener, Function::body);
        for store in body.children().filter_map(Assign::of) {
            let own = symbols.binding(store.target()).filter(|&it| {
                symbols[it].scope() == id && symbols[it].kind() != SymbolKind::Parameter
            });
            if let Some(symbol) = own {
                first.entry(symbol).or_insert(store.id());
            }
        }
    }
    first.into_values().collect()
}

fn warning(
    linter: &Linter<'_>,
    store: Node<'_>,
    variable: Variable,
    overwrite: Option<Node<'_>>,
) -> Diagnostic {
    let name = brief(linter.flows.name(variable));
    let message = format!("the value assigned to `{name}` is never read");
    let warning = Diagnostic::warning(Code::DEAD_STORE, message);
    match overwrite {
        Some(later) => {
            warning.at(store, "this value is lost").also_at(later, "it is replaced here")
        }
        None => warning.at(store, "no path from here reads it"),
    }
}

//! The tree, the visitor and `walk`.

use std::collections::BTreeSet;

use passlab::prelude::*;

use crate::programs::{programs_in, suite};

struct Visits(Vec<NodeId>);

impl Visitor for Visits {
    type Output = ();

    fn visit_node(&mut self, node: Node<'_>) {
        self.0.push(node.id());
        walk(self, node);
    }
}

fn trees() -> Vec<Tree> {
    suite()
        .iter()
        .chain(&programs_in("testsuite/core/diagnostics"))
        .filter_map(|it| it.tree())
        .collect()
}

#[test]
fn walk_reaches_each_node_once_in_order_of_id() {
    for tree in trees() {
        let mut visits = Visits(Vec::new());
        tree.root().accept(&mut visits);
        let indices: Vec<usize> = visits.0.iter().map(|id| id.index()).collect();
        assert_eq!(indices, (0..tree.node_count()).collect::<Vec<_>>());
        assert_eq!(tree.root().kind(), Kind::CompilationUnit);
    }
}

#[test]
fn the_test_programs_have_every_kind_of_node() {
    let seen: BTreeSet<Kind> =
        trees().iter().flat_map(|tree| tree.nodes().map(Node::kind).collect::<Vec<_>>()).collect();
    assert_eq!(seen, Kind::ALL.iter().copied().chain([Kind::Custom]).collect());
}

#[test]
fn a_method_that_is_not_written_falls_back() {
    struct Which;

    impl Visitor for Which {
        type Output = &'static str;

        fn visit_node(&mut self, _: Node<'_>) -> &'static str {
            "node"
        }

        fn visit_binary(&mut self, _: Binary<'_>) -> &'static str {
            "binary"
        }

        fn visit_add(&mut self, _: Binary<'_>) -> &'static str {
            "add"
        }
    }

    let tree = Simple.parse(&Source::new("a.simple", "n = 1 + 2 * 3;")).unwrap();
    let methods: Vec<_> = tree.nodes().skip(3).map(|node| node.accept(&mut Which)).collect();
    assert_eq!(methods, ["add", "node", "binary", "node", "node"]);
}

#[test]
fn a_span_takes_in_the_parentheses_of_its_children() {
    let source = Source::new("a.simple", "n = (1 + 2) * (3);");
    let tree = Simple.parse(&source).unwrap();
    let texts: Vec<_> = tree.nodes().skip(1).map(|node| source.slice(node.span())).collect();
    assert_eq!(texts, ["n = (1 + 2) * (3);", "n", "(1 + 2) * (3)", "1 + 2", "1", "2", "3"]);
}

#[test]
fn the_builder_refuses_a_node_of_the_wrong_shape() {
    for (kind, attribute) in [(Kind::While, Attribute::None), (Kind::Id, Attribute::Int(1))] {
        let mut builder = TreeBuilder::new();
        let node = builder.node(kind, Span::default(), attribute, []);
        assert_eq!(*builder.finish(node).unwrap_err().code(), Code::BAD_PASS);
    }
}

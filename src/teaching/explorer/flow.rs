//! The pictures of the flow graphs, and the block that each node runs in.

use serde::Serialize;

use super::texts::size_on_page;
use crate::analysis::SymbolTable;
use crate::ast::{For, Function, Kind, Node, Tree};
use crate::flow::FlowGraphs;
use crate::pictures::Picture;
use crate::pipeline::Context;

/// How much of the page the pictures may take.
const PICTURE_BYTES: usize = 3 << 20;

#[derive(Serialize)]
pub(super) struct Flow {
    graphs: Vec<Graph>,
    /// Four numbers a node: the graph of its body if it is a function, and the blocks that control
    /// is in as it arrives, turns and finishes. A block is one more than its id, and 0 leaves
    /// control where it is.
    places: Vec<usize>,
}

#[derive(Serialize)]
struct Graph {
    title: String,
    #[serde(flatten)]
    picture: Drawn,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
enum Drawn {
    Svg(String),
    WhyNot(String),
}

impl Flow {
    pub fn new(tree: &Tree, symbols: &SymbolTable, cx: &Context<'_>) -> Flow {
        let flows = FlowGraphs::extended(tree, symbols, cx.language(), cx.extensions());
        let mut places: Vec<[usize; 4]> = tree.nodes().map(|node| place(&flows, node)).collect();
        // The end of a whole body is the exit.
        let bodies = tree.nodes().filter_map(Function::of).map(Function::body);
        for body in bodies.filter(|body| body.kind() == Kind::Block).chain([tree.root()]) {
            if let Some(place) = flows.place_of(body) {
                places[body.id().index()][3] = flows.graphs()[place.graph].exit().index() + 1;
            }
        }
        let mut used = 0;
        let graphs = flows.graphs().iter().enumerate().map(|(index, graph)| Graph {
            title: flows.title(graph),
            picture: draw(&flows, index, &mut used),
        });
        Flow { graphs: graphs.collect(), places: places.concat() }
    }
}

fn place(flows: &FlowGraphs<'_>, node: Node<'_>) -> [usize; 4] {
    let start = |node: Node<'_>| flows.place_of(node).map_or(0, |it| it.block.index() + 1);
    let body = Function::of(node).and_then(|function| flows.place_of(function.body()));
    let turn = For::of(node).map_or(0, |it| start(it.counter()));
    let finish = match node.kind() {
        // These end wherever their last child did.
        Kind::If | Kind::While | Kind::Block | Kind::Var => 0,
        Kind::Custom if node.children().len() > 0 => 0,
        Kind::Conditional | Kind::And | Kind::Or => 0,
        // It ends when its test fails, in the block before that of a turn.
        Kind::For => turn.saturating_sub(1),
        _ => flows.place_of(node).map_or(0, |it| it.last_block.index() + 1),
    };
    [body.map_or(0, |it| it.graph), start(node), turn, finish]
}

fn draw(flows: &FlowGraphs<'_>, index: usize, used: &mut usize) -> Drawn {
    if let Some(node) = flows.unknown_node() {
        return Drawn::WhyNot(format!(
            "flow graphs have no rule for {}",
            node.description().name()
        ));
    } else if *used <= PICTURE_BYTES {
        let svg = match Picture::of_flow_graph(flows, index).svg() {
            Ok(svg) => svg,
            Err(error) => return Drawn::WhyNot(error.message().to_owned()),
        };
        *used += size_on_page(&svg);
        if *used <= PICTURE_BYTES {
            return Drawn::Svg(svg);
        }
    }
    Drawn::WhyNot(format!("the pictures are over the limit of {} MiB", PICTURE_BYTES >> 20))
}

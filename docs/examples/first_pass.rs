//! A first pass: `--usage` counts how often each variable is set and used.

use passlab::prelude::*;

struct Counter<'a> {
    symbols: &'a SymbolTable,
    set: Vec<SymbolId>,
    used: Vec<SymbolId>,
}

impl Visitor for Counter<'_> {
    type Output = ();

    fn visit_node(&mut self, node: Node<'_>) {
        walk(self, node);
    }

    fn visit_id(&mut self, node: Id<'_>) {
        self.used.extend(self.symbols.binding(node));
    }

    fn visit_write(&mut self, node: Write<'_>) {
        self.used.extend(self.symbols.binding(node));
    }

    fn visit_read(&mut self, node: Read<'_>) {
        self.set.extend(self.symbols.binding(node));
    }

    fn visit_assign(&mut self, node: Assign<'_>) {
        self.set.extend(self.symbols.binding(node.target()));
        node.value().accept(self);
    }
}

struct Usage;

impl Pass for Usage {
    fn info(&self) -> PassInfo {
        PassInfo::new("usage", "Count how often each variable is set and used")
            .needs::<SymbolTable>()
            .only_for("SIMPLE")
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let (tree, symbols) = (cx.tree()?, cx.get::<SymbolTable>()?);
        let mut counter = Counter { symbols, set: Vec::new(), used: Vec::new() };
        tree.root().accept(&mut counter);

        for (id, symbol) in symbols.symbols() {
            let count = |list: &[SymbolId]| list.iter().filter(|&&it| it == id).count();
            let (name, set, used) = (symbol.name(), count(&counter.set), count(&counter.used));
            writeln!(cx.output(), "{name}: set {set}, used {used}")?;
            if set == 0 {
                cx.report(
                    Diagnostic::warning("W9001", format!("`{name}` is never set"))
                        .at(tree.node(symbol.declaration()), "it keeps its first value"),
                );
            }
        }
        Ok(())
    }
}

fn main() -> std::process::ExitCode {
    passlab::cli::run(Pipeline::standard().with(Usage))
}

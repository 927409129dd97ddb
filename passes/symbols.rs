//! Lists the symbol table, in order of entry.

use passlab::prelude::*;

/// `--symbols`: prints a line a symbol.
#[derive(Clone, Copy, Debug, Default)]
pub struct ListSymbols;

impl Pass for ListSymbols {
    fn info(&self) -> PassInfo {
        PassInfo::new("symbols", "Print the symbol table").needs::<SymbolTable>().shows_warnings()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let (tree, table) = (cx.tree()?, cx.get::<SymbolTable>()?);
        for (_, symbol) in table.symbols() {
            // Such a symbol only stands by, in case a name is read before an outer one exists.
            if symbol.kind() == SymbolKind::Undeclared && symbol.outer().is_some() {
                continue;
            }
            writeln!(
                cx.output(),
                "{}: {} ({})",
                symbol.name(),
                what(symbol, cx.language()),
                place(symbol, table, tree)
            )?;
        }
        Ok(())
    }
}

/// `int = 0` for a declared variable, and otherwise `parameter`, `function/2` and so on.
fn what(symbol: &Symbol, language: &dyn Language) -> String {
    let (kind, ty) = (symbol.kind(), symbol.full_type());
    match (kind, language.initial_value(ty), symbol.arity()) {
        (.., Some(arity)) => format!("function/{arity}"),
        (SymbolKind::Variable | SymbolKind::Undeclared, Some(value), _) => {
            format!("{ty} = {value}")
        }
        _ if matches!(ty.basic(), Type::Any | Type::Function) => kind.name().to_owned(),
        _ => format!("{} {ty}", kind.name()),
    }
}

/// `level 0`, or `level 1, in counter, captured`.
fn place(symbol: &Symbol, table: &SymbolTable, tree: &Tree) -> String {
    let frame = &table[table[symbol.scope()].frame()];
    let function = Function::of(tree.node(frame.node()));
    let owner = function.map(|it| format!(", in {}", it.name().unwrap_or("<function>")));
    let captured = if symbol.is_captured() { ", captured" } else { "" };
    format!("level {}{}{captured}", symbol.level(), owner.unwrap_or_default())
}

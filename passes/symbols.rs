//! Lists the symbol table, in order of entry.

use passlab::prelude::*;

/// `--symbols`: prints one line for each symbol.
#[derive(Clone, Copy, Debug, Default)]
pub struct ListSymbols;

impl Pass for ListSymbols {
    fn info(&self) -> PassInfo {
        PassInfo::new("symbols", "Print the symbol table").needs::<SymbolTable>().shows_warnings()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let (tree, table) = (cx.tree()?, cx.get::<SymbolTable>()?);
        for (id, symbol) in table.symbols() {
            // This symbol is only a fallback, for a name that is read before the outer variable
            // exists.
            if symbol.kind() == SymbolKind::Undeclared && symbol.outer().is_some() {
                continue;
            }
            writeln!(
                cx.output(),
                "{}: {} ({})",
                symbol.name(),
                what(symbol, cx.language()),
                place(id, table, tree)
            )?;
        }
        Ok(())
    }
}

/// `int = 0` for a declared variable, and otherwise `parameter`, `function/2` and so on.
fn what(symbol: &Symbol, language: &dyn Language) -> String {
    let (kind, ty) = (symbol.kind(), symbol.full_type());
    match (kind, language.initial_value(ty), symbol.arity()) {
        (SymbolKind::Class, ..) if ty != Ty::ANY => format!("class extends {ty}"),
        (.., Some(arity)) => format!("function/{arity}"),
        (SymbolKind::Variable | SymbolKind::Undeclared, Some(value), _) => {
            format!("{ty} = {value}")
        }
        _ if matches!(ty.basic(), Type::Any | Type::Function) => kind.name().to_owned(),
        _ => format!("{} {ty}", kind.name()),
    }
}

/// `level 0`, or `level 1, in counter, captured`. A member is in its class.
fn place(id: SymbolId, table: &SymbolTable, tree: &Tree) -> String {
    let symbol = &table[id];
    let function = Function::of(tree.node(table[table[symbol.scope()].frame()].node()));
    let owner = match (table.class_of(id).or(function.and_then(|it| table.binding(it))), function) {
        (Some(owner), _) => format!(", in {}", table.full_name(owner)),
        (None, Some(function)) => format!(", in {}", function.name().unwrap_or("<function>")),
        (None, None) => String::new(),
    };
    let captured = if symbol.is_captured() { ", captured" } else { "" };
    format!("level {}{owner}{captured}", symbol.level())
}

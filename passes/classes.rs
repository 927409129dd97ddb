//! Lists the class hierarchy: each class below its parent, with the members that it declares.

use std::io;

use passlab::analysis::ClassTable;
use passlab::pictures::Picture;
use passlab::prelude::*;
use passlab::runtime::Format;

/// Classes deeper than this are indented no further, or a long chain would fill the screen.
const MAX_INDENT: usize = 16;

/// `--classes`: prints the class hierarchy.
#[derive(Clone, Copy, Debug, Default)]
pub struct ListClasses;

impl Pass for ListClasses {
    fn info(&self) -> PassInfo {
        PassInfo::new("classes", "Print the class hierarchy").needs::<SymbolTable>()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let symbols = cx.get()?;
        let classes = ClassTable::new(symbols);
        match cx.options().format {
            Format::Dot | Format::Svg => Picture::of_classes(&classes, symbols).print(cx),
            _ => Ok(list(&classes, symbols, cx.output())?),
        }
    }
}

fn list(table: &ClassTable, symbols: &SymbolTable, mut out: impl io::Write) -> io::Result<()> {
    let mut depths = Vec::new();
    for class in table.classes() {
        depths.push(class.parent.map_or(0, |parent| depths[parent] + 1));
        let (indent, symbol) =
            ("    ".repeat(MAX_INDENT.min(depths[class.number])), &symbols[class.symbol]);
        match symbol.full_type() {
            Ty::ANY => writeln!(out, "{indent}class {}", symbol.name())?,
            parent => writeln!(out, "{indent}class {} extends {parent}", symbol.name())?,
        }
        for &member in class.fields.iter().chain(&class.methods) {
            let overridden =
                table.overridden(member).map(|it| format!(", overrides {}", symbols.full_name(it)));
            let (name, ty) = (symbols[member].name(), symbols[member].full_type());
            writeln!(out, "{indent}  {name}: {ty}{}", overridden.unwrap_or_default())?;
        }
    }
    Ok(())
}

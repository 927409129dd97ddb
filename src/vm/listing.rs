//! `--bytecode`: the program as text, or as JSON.

use std::io::{self, Write};

use serde::Serialize;

use super::notation::Notation;
use super::program::ClassEntry;
use super::{ChunkId, Program, Register, RegisterRange};
use crate::ast::Tree;
use crate::diagnostic::wording::{brief, printable};
use crate::json::{self, Streamed};
use crate::pipeline::{Context, Halt};
use crate::runtime::Format;
use crate::source::Source;

/// A class shows what it inherits from so many classes above it. Otherwise a long chain of classes
/// would have a listing of quadratic size.
const ANCESTORS: usize = 16;
/// How much of a line of the source is shown.
const SOURCE_WIDTH: usize = 72;

struct Listing<'a> {
    program: &'a Program,
    notation: Notation<'a>,
    tree: &'a Tree,
    source: &'a Source,
}

#[derive(Serialize)]
struct Document<Classes, Functions> {
    format: u32,
    classes: Classes,
    functions: Functions,
}

#[derive(Serialize)]
struct Class<'a> {
    name: &'a str,
    parent: Option<&'a str>,
    /// The nearest class whose members are not repeated here.
    more_in: Option<&'a str>,
    fields: Vec<Member>,
    methods: Vec<Member>,
}

/// A field with its offset, or a method with its slot.
#[derive(Serialize)]
struct Member {
    index: usize,
    name: String,
}

#[derive(Serialize)]
struct Function<'a, Lines> {
    name: &'a str,
    nodes: Vec<usize>,
    parameters: u32,
    registers: u32,
    instructions: Lines,
}

#[derive(Serialize)]
struct Line {
    label: Option<String>,
    text: String,
    node: usize,
    /// An instruction that stands for a whole program or a whole function has none.
    line: Option<usize>,
}

impl Program {
    /// Prints it, as `--bytecode` does. The pass must need the symbol table.
    pub fn print(&self, cx: &Context<'_>) -> Result<(), Halt> {
        self.verify(cx)?;
        let (tree, source) = (cx.tree()?, cx.source());
        let notation = Notation::new(self, cx, tree, cx.get()?);
        let listing = Listing { program: self, notation, tree, source };
        Ok(match cx.options().format {
            Format::Json => listing.write_json(cx.output()),
            _ => listing.write_text(cx.output()),
        }?)
    }
}

impl Listing<'_> {
    fn write_json(&self, out: impl Write) -> io::Result<()> {
        let functions = self.program.in_source_order().into_iter().map(|id| {
            let chunk = self.program.chunk(id);
            Function {
                name: self.notation.title(id),
                nodes: chunk.definitions.iter().map(|it| it.index()).collect(),
                parameters: chunk.parameters,
                registers: chunk.registers,
                instructions: Streamed::new(self.instructions(id)),
            }
        });
        let classes = Streamed::new(self.program.classes.iter().map(|it| self.class(it)));
        json::write_line(
            &Document { format: json::FORMAT, classes, functions: Streamed::new(functions) },
            out,
        )
    }

    fn write_text(&self, mut out: impl Write) -> io::Result<()> {
        for class in self.program.classes.iter().map(|it| self.class(it)) {
            let parent = class.parent.map(|it| format!(" extends {}", brief(it)));
            writeln!(out, "class {}{}", brief(class.name), parent.unwrap_or_default())?;
            if let Some(ancestor) = class.more_in {
                writeln!(out, "      … and the members of {}", brief(ancestor))?;
            }
            for (kind, members) in [("field", class.fields), ("method", class.methods)] {
                members
                    .iter()
                    .try_for_each(|it| writeln!(out, "      {kind} {}: {}", it.index, it.name))?;
            }
            writeln!(out)?;
        }
        self.program.in_source_order().into_iter().try_for_each(|id| self.write_chunk(id, &mut out))
    }

    fn write_chunk(&self, id: ChunkId, out: &mut impl Write) -> io::Result<()> {
        let (chunk, title) = (self.program.chunk(id), self.notation.title(id));
        let parameters = RegisterRange { first: Register(1), count: chunk.parameters };
        match id {
            ChunkId::MAIN => writeln!(out, "{title}")?,
            _ => writeln!(
                out,
                "\nfunction {title}({})",
                self.notation.list(chunk.code.start as usize, parameters)
            )?,
        }
        let mut shown = None;
        for Line { label, text, line, .. } in self.instructions(id) {
            let text = format!("{:<5} {text}", label.map(|it| it + ":").unwrap_or_default());
            match line.filter(|&line| shown.replace(line) != Some(line)) {
                Some(line) => writeln!(out, "{text:<37} {line:>3} | {}", self.source_line(line))?,
                None => writeln!(out, "{text}")?,
            }
        }
        Ok(())
    }

    fn instructions(&self, id: ChunkId) -> impl Iterator<Item = Line> {
        let chunk = self.program.chunk(id);
        chunk.code.clone().map(move |position| {
            let node = self.tree.node(self.program.origins[position as usize]);
            let has_line =
                !chunk.definitions[..chunk.definitions.len().min(1)].contains(&node.id());
            Line {
                label: self.notation.label_at(position),
                text: self.notation.instruction(position as usize),
                node: node.id().index(),
                line: has_line.then(|| self.source.position(node.focus().start()).line),
            }
        })
    }

    fn source_line(&self, number: usize) -> String {
        let mut characters = self.source.slice(self.source.line_span(number)).trim_start().chars();
        let start = String::from_iter(characters.by_ref().take(SOURCE_WIDTH)).replace('\t', " ");
        format!(
            "{}{}",
            printable(start.trim_end()),
            if characters.next().is_some() { "…" } else { "" }
        )
    }

    fn class<'c>(&'c self, entry: &'c ClassEntry) -> Class<'c> {
        let (mut fields, mut methods) = (Vec::new(), Vec::new());
        let mut ancestors = self.program.ancestors(entry);
        for ClassEntry { class, methods: own, .. } in ancestors.by_ref().take(1 + ANCESTORS) {
            let names = (0..class.size()).rev().zip(class.own_field_names().rev());
            fields.extend(names.map(|(index, it)| Member {
                index,
                name: format!("{}.{}", brief(class.name()), brief(it)),
            }));
            methods.extend(own.iter().map(|&(slot, id)| Member {
                index: slot as usize,
                name: self.notation.title(id).to_owned(),
            }));
        }
        // The sort is stable, so an overriding method stays before the one that it hides.
        methods.sort_by_key(|it| it.index);
        methods.dedup_by_key(|it| it.index);
        fields.reverse();
        let name = |it: &'c ClassEntry| it.class.name();
        let parent = self.program.ancestors(entry).nth(1).map(name);
        Class { name: name(entry), parent, more_in: ancestors.next().map(name), fields, methods }
    }
}

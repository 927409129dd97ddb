//! The text of a module: its variables, code and data, and the run-time support after them.

use std::collections::HashMap;

use passlab::diagnostic::MessageFormat;
use passlab::diagnostic::wording::brief;
use passlab::prelude::*;

/// Engines refuse a function of several megabytes. So a list of statements with this many lines is
/// moved into its own function. That is safe, because every variable is global and nothing jumps
/// out of a block.
const LINES_IN_A_PART: usize = 20_000;
/// The limit for one function. It is needed because a single expression cannot be split.
const MAX_LINES: usize = 1_000_000;
/// Engines accept a million globals, and the run-time support needs a few of them.
const MAX_VARIABLES: usize = 999_000;

/// The run-time support uses the first page of memory. Names and messages are stored after it.
const PAGE: usize = 1 << 16;
const COMMENT_COLUMN: usize = 40;
const MAX_INDENT: usize = 24;

pub(super) struct Module<'a> {
    source: &'a Source,
    symbols: &'a SymbolTable,
    /// The lines of `$main`, and the functions that have been split off it.
    code: Vec<String>,
    parts: Vec<String>,
    depth: usize,
    quoted_line: usize,
    data: Vec<u8>,
    addresses: HashMap<String, usize>,
    reads: bool,
}

impl<'a> Module<'a> {
    pub fn new(source: &'a Source, symbols: &'a SymbolTable) -> Module<'a> {
        Module {
            source,
            symbols,
            code: Vec::new(),
            parts: Vec::new(),
            depth: 0,
            quoted_line: 0,
            data: Vec::new(),
            addresses: HashMap::new(),
            reads: false,
        }
    }

    // Instructions.

    pub fn emit(&mut self, instruction: &str) {
        let indent = 2 * self.depth.min(MAX_INDENT);
        self.code.push(format!("    {:indent$}{instruction}", ""));
    }

    /// Writes the last instruction of a node. Its comment is the start of the node's line in
    /// `--trace`.
    pub fn last_of(&mut self, node: Node<'_>, instruction: &str) -> Result<(), Diagnostic> {
        let (place, label) = (self.source.position(node.focus().start()), node.to_string());
        let width = COMMENT_COLUMN.saturating_sub(2 * self.depth);
        self.emit(&format!("{instruction:width$} ;; {place:<7} {}", one_line(&label)));
        let (count, limit, what) = match self.symbols.symbols().len() {
            variables if variables > MAX_VARIABLES => (variables, MAX_VARIABLES, "variables"),
            _ => (self.code.len(), MAX_LINES, "instructions in one function"),
        };
        if count > limit {
            let message = format!("the module would be over the limit of {limit} {what}");
            return Err(Diagnostic::error(Code::SOURCE_LIMIT, message).at(node.focus(), ""));
        }
        Ok(())
    }

    pub fn open(&mut self, instruction: &str) {
        self.emit(instruction);
        self.depth += 1;
    }

    pub fn otherwise(&mut self) {
        self.depth -= 1;
        self.open("else");
    }

    pub fn close(&mut self, node: Node<'_>) -> Result<(), Diagnostic> {
        self.depth -= 1;
        self.last_of(node, "end")
    }

    /// Stops the running program with an error.
    pub fn fail(&mut self, error: Diagnostic) {
        let message = self.text(&error.render(self.source, MessageFormat::Short));
        self.emit(&format!("(call $rt.fail {message})"));
    }

    /// Copies the source line on which a statement starts into a comment. Each line is copied once.
    pub fn quote(&mut self, statement: Node<'_>) {
        let line = self.source.position(statement.span().start()).line;
        if statement.kind() != Kind::VarDeclaration && line != self.quoted_line {
            let rest = self.source.slice(Span::new(statement.span().start()..usize::MAX));
            self.emit(&format!(";; {}", one_line(rest)));
            self.quoted_line = line;
        }
    }

    pub fn mark(&self) -> usize {
        self.code.len()
    }

    /// If there are many lines after `mark`, moves them into a new function. Returns the next mark.
    pub fn split_off_if_long(&mut self, mark: usize) -> usize {
        if self.code.len() - mark < LINES_IN_A_PART {
            return mark;
        }
        let name = format!("$main.{}", self.parts.len() + 1);
        self.parts.push(format!("  (func {name}\n{}\n  )\n", self.code.split_off(mark).join("\n")));
        self.emit(&format!("call {name}"));
        self.mark()
    }

    // Operands.

    /// The global that a node's name refers to.
    pub fn variable(&self, name: Node<'_>) -> String {
        self.symbols.binding(name).map(|symbol| self.global(symbol)).unwrap_or_default()
    }

    /// A line and a column, for a message.
    pub fn place(&self, span: Span) -> String {
        let position = self.source.position(span.start());
        format!("(i32.const {}) (i32.const {})", position.line, position.column)
    }

    /// A variable's name, for the prompt and the messages of `read`.
    pub fn name_to_read(&mut self, name: &str) -> String {
        self.reads = true;
        self.text(&brief(name))
    }

    /// The address and the length of some text in memory.
    fn text(&mut self, text: &str) -> String {
        let address = self.addresses.entry(text.to_owned()).or_insert_with(|| {
            self.data.extend(text.bytes());
            PAGE + self.data.len() - text.len()
        });
        format!("(i32.const {address}) (i32.const {})", text.len())
    }

    /// Every other name in the module contains a dot, so it cannot clash with a variable's name.
    fn global(&self, symbol: SymbolId) -> String {
        let name = self.symbols[symbol].name();
        let is_plain = name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_');
        match name.len() {
            1..=1000 if is_plain => format!("${name}"),
            _ => format!("$variable.{}", symbol.index()),
        }
    }

    pub fn finish(mut self) -> String {
        let name: String = self.source.name().chars().filter(|it| !it.is_control()).collect();
        let file = self.text(&name);
        let mut text =
            format!(";; {}, compiled by passlab.\n(module\n{IMPORTS}\n", one_line(&name));
        for (id, symbol) in self.symbols.symbols() {
            let (global, ty) = (self.global(id), symbol.ty());
            text += &format!("  (global {global} (mut i32) (i32.const 0)) ;; {ty}\n");
        }
        text += &format!("\n  (func $main\n{}\n  )\n", self.code.join("\n"));
        text.extend(self.parts);

        let (free, data) = (PAGE + self.data.len(), self.data.iter().map(escaped));
        text += "\n  ;; The program ends here. The rest is its data, and run-time support.\n\n";
        text += &format!("  (memory (export \"memory\") {})\n", free / PAGE + 1);
        text += &format!("  (data (i32.const {PAGE}) \"{}\")\n", data.collect::<String>());
        text += &format!("  (global $rt.free i32 (i32.const {free}))\n");
        text += &format!("  (func $rt.put_file_name (call $rt.put_bytes {file}))\n\n");
        text += include_str!("output.wat");
        if self.reads {
            text += concat!("\n", include_str!("input.wat"), "\n", include_str!("decoding.wat"));
        }
        text + ")\n"
    }
}

const IMPORTS: &str = r#"  (import "wasi_snapshot_preview1" "fd_read" (func $wasi.fd_read (param i32 i32 i32 i32) (result i32)))
  (import "wasi_snapshot_preview1" "fd_write" (func $wasi.fd_write (param i32 i32 i32 i32) (result i32)))
  (import "wasi_snapshot_preview1" "fd_fdstat_get" (func $wasi.fd_fdstat_get (param i32 i32) (result i32)))
  (import "wasi_snapshot_preview1" "proc_exit" (func $wasi.proc_exit (param i32)))
"#;

/// The start of some text, made safe for a comment. The assembler refuses some characters even in
/// comments.
fn one_line(text: &str) -> String {
    let line = text.chars().take_while(|&it| it != '\n').take(80);
    let safe = |it: char| match it {
        _ if it.is_whitespace() => ' ',
        _ if it.is_ascii_graphic() || it.is_alphanumeric() => it,
        _ => '?',
    };
    line.map(safe).collect::<String>().trim_end().to_owned()
}

fn escaped(&byte: &u8) -> String {
    match byte {
        b' '..=b'~' if byte != b'"' && byte != b'\\' => char::from(byte).to_string(),
        _ => format!("\\{byte:02x}"),
    }
}

//! A compiled program: its code, its constants, and where its variables live.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::{ChunkId, ClassId, ConstantId, Instruction, Label, Operand, Variable};
use crate::analysis::SymbolId;
use crate::ast::{Node, NodeId};
use crate::diagnostic::{Code, Diagnostic};
use crate::pipeline::{Context, Halt};
use crate::runtime::{Class, Value};

/// What the compiler gives, and the VM runs.
#[derive(Debug)]
pub struct Program {
    /// The instructions of all the chunks, and the node that each comes from.
    pub(super) code: Vec<Instruction>,
    pub(super) origins: Vec<NodeId>,
    pub(super) constants: Vec<Value>,
    /// Indexed by label: its position in the code.
    pub(super) labels: Vec<u32>,
    pub(super) chunks: Vec<Chunk>,
    /// The chunks that have their code, in the order that it lies in.
    defined: Vec<ChunkId>,
    pub(super) classes: Vec<ClassEntry>,
    /// Indexed by symbol: where its own variable lives.
    pub(super) homes: Vec<Variable>,
    /// Where the registers of the main chunk start. The other globals lie below them.
    pub(super) main_base: u32,
}

/// The code of one function, or of the top level.
#[derive(Debug)]
pub(super) struct Chunk {
    pub(super) name: Rc<str>,
    /// The node that defines it. A function with several cases has several.
    pub(super) definitions: Vec<NodeId>,
    pub(super) parameters: u32,
    pub(super) registers: u32,
    /// The registers below this one are not temporaries.
    pub(super) variables: u32,
    pub(super) code: Range<u32>,
}

#[derive(Debug)]
pub(super) struct ClassEntry {
    pub class: Class,
    pub parent: Option<ClassId>,
    /// The methods that it declares itself, each with its slot.
    pub methods: Vec<(u32, ChunkId)>,
    /// All its methods, by slot. It is made on first use, because a long chain of subclasses makes
    /// these tables large.
    pub table: OnceCell<Box<[ChunkId]>>,
}

impl ChunkId {
    /// The top level of the program.
    pub const MAIN: ChunkId = ChunkId(0);
}

impl Program {
    /// A program with no code yet. `homes` says by symbol where each variable lives. The main
    /// chunk's registers start at `main_base`, so [`Variable::Global`] can name them too.
    pub fn new(root: Node<'_>, homes: Vec<Variable>, main_base: u32) -> Program {
        let mut program = Program {
            code: Vec::new(),
            origins: Vec::new(),
            constants: Vec::new(),
            labels: Vec::new(),
            chunks: Vec::new(),
            defined: Vec::new(),
            classes: Vec::new(),
            homes,
            main_base,
        };
        program.declare(&[root], 0);
        program
    }

    /// Where a symbol's own variable lives.
    pub fn home(&self, symbol: SymbolId) -> Variable {
        self.homes[symbol.index()]
    }

    /// Adds a constant.
    pub fn constant(&mut self, value: Value) -> Operand {
        self.constants.push(value);
        Operand::Constant(ConstantId(self.constants.len() as u32 - 1))
    }

    /// Adds a constant: the language's built-in function of this name.
    pub fn builtin(&mut self, name: &str) -> Operand {
        self.constant(Value::builtin(name))
    }

    /// A new label, which [`Instruction::Label`] gives its place.
    pub fn label(&mut self) -> Label {
        self.labels.push(u32::MAX);
        Label(self.labels.len() as u32 - 1)
    }

    /// Adds a function, so that calls of it can be compiled before it has its code.
    pub fn declare(&mut self, definitions: &[Node<'_>], parameters: usize) -> ChunkId {
        self.chunks.push(Chunk {
            name: definitions.first().and_then(|it| it.name()).unwrap_or_default().into(),
            definitions: definitions.iter().map(|it| it.id()).collect(),
            parameters: parameters as u32,
            registers: 0,
            variables: 0,
            code: 0..0,
        });
        ChunkId(self.chunks.len() as u32 - 1)
    }

    /// Gives a chunk its code. It uses so many `registers`, of which the first hold `variables`.
    pub fn define(
        &mut self,
        id: ChunkId,
        variables: u32,
        registers: u32,
        code: impl IntoIterator<Item = (Instruction, NodeId)>,
    ) {
        let start = self.code.len() as u32;
        for (instruction, origin) in code {
            if let Instruction::Label(label) = instruction {
                self.labels[label.0 as usize] = self.code.len() as u32;
            } else {
                self.code.push(instruction);
                self.origins.push(origin);
            }
        }
        let chunk = &mut self.chunks[id.0 as usize];
        (chunk.variables, chunk.registers) = (variables, registers);
        chunk.code = start..self.code.len() as u32;
        self.defined.push(id);
    }

    /// Adds a class, with its own methods and their slots. It inherits its parent's other methods.
    /// The class's [number](Class::number) must be the number of classes that were added before it.
    pub fn add_class(
        &mut self,
        class: Class,
        parent: Option<ClassId>,
        methods: Vec<(u32, ChunkId)>,
    ) -> ClassId {
        self.classes.push(ClassEntry { class, parent, methods, table: OnceCell::new() });
        ClassId(self.classes.len() as u32 - 1)
    }

    pub(super) fn chunk(&self, id: ChunkId) -> &Chunk {
        &self.chunks[id.0 as usize]
    }

    /// The top level, and then each function in the order of the source.
    pub(super) fn in_source_order(&self) -> Vec<ChunkId> {
        let mut ids = Vec::from_iter((0..self.chunks.len() as u32).map(ChunkId));
        ids.sort_by_key(|&id| self.chunk(id).definitions.first().map(|it| it.index()));
        ids
    }

    /// The chunk that an instruction is part of.
    pub(super) fn chunk_at(&self, position: usize) -> ChunkId {
        self.defined
            [self.defined.partition_point(|&it| self.chunk(it).code.end as usize <= position)]
    }

    pub(super) fn position(&self, label: Label) -> u32 {
        self.labels[label.0 as usize]
    }

    /// The class, its parent, the parent of that, and so on.
    pub(super) fn ancestors<'p>(
        &'p self,
        class: &'p ClassEntry,
    ) -> impl Iterator<Item = &'p ClassEntry> {
        std::iter::successors(Some(class), |it| Some(&self.classes[it.parent?.0 as usize]))
    }

    /// The method that an object has at a slot.
    #[inline]
    pub(super) fn method(&self, object: &Value, slot: u32) -> Option<ChunkId> {
        let class = self.classes.get(object.as_instance()?.class().number())?;
        class.table.get_or_init(|| self.method_table(class)).get(slot as usize).copied()
    }

    fn method_table(&self, class: &ClassEntry) -> Box<[ChunkId]> {
        let mut table = Vec::new();
        for &(slot, method) in self.ancestors(class).flat_map(|it| &it.methods) {
            table.resize(table.len().max(slot as usize + 1), None);
            table[slot as usize].get_or_insert(method);
        }
        table.into_iter().map_while(|method| method).collect()
    }

    /// Checks for two mistakes that a compile rule can make: a chunk with no code, and a jump out
    /// of its chunk.
    pub(super) fn verify(&self, cx: &Context<'_>) -> Result<(), Halt> {
        for chunk in &self.chunks {
            let is_outside = |label| !chunk.code.contains(&self.position(label));
            let mut positions = chunk.code.start as usize..chunk.code.end as usize;
            let fault = match positions.find(|&it| self.code[it].target().is_some_and(is_outside)) {
                Some(jump) => (self.origins.get(jump), "it jumps to a label that has no place"),
                None if chunk.code.is_empty() => {
                    (chunk.definitions.first(), "a function has no code")
                }
                None => continue,
            };
            let (tree, error) = (cx.tree()?, Diagnostic::error(Code::BAD_PASS, fault.1));
            let node = fault.0.map_or(tree.root(), |&it| tree.node(it));
            return Err(cx.blame(error.at(node, "")).into());
        }
        Ok(())
    }
}

//! The text of an instruction, with variables by name.

use rustc_hash::FxHashMap;

use super::{
    Check, ChunkId, Instruction, Label, Operand, Program, Register, RegisterRange, Variable,
};
use crate::analysis::{ScopeId, SymbolTable};
use crate::ast::{BinaryOperator, Kind, Node, Tree, UnaryOperator};
use crate::diagnostic::wording::brief;
use crate::languages::Language;
use crate::pipeline::Context;

/// How many registers of a long row are named at each end.
const SHOWN: u32 = 4;

pub(super) struct Notation<'a> {
    program: &'a Program,
    language: &'a dyn Language,
    tree: &'a Tree,
    symbols: &'a SymbolTable,
    /// Indexed by chunk and register, and by place in the stack or in an environment.
    registers: FxHashMap<(u32, u32), String>,
    globals: FxHashMap<u32, String>,
    captured: FxHashMap<(ScopeId, u32), String>,
    /// Indexed by position: the number of its label, counting from 1 in each chunk.
    labels: FxHashMap<u32, usize>,
    /// Indexed by chunk.
    titles: Vec<String>,
}

/// Makes names distinct: the second `x` is `x'`, and the third is `x'2`.
#[derive(Default)]
struct Distinct(FxHashMap<(u32, String), usize>);

impl Distinct {
    fn name(&mut self, group: u32, name: &str) -> String {
        let name = brief(name).into_owned();
        let is_temporary = name.strip_prefix('t').is_some_and(|it| it.parse::<u32>().is_ok());
        let earlier = self.0.entry((group, name.clone())).or_insert(is_temporary.into());
        match std::mem::replace(earlier, *earlier + 1) {
            0 => name,
            1 => format!("{name}'"),
            more => format!("{name}'{more}"),
        }
    }
}

impl<'a> Notation<'a> {
    pub fn new(
        program: &'a Program,
        cx: &Context<'a>,
        tree: &'a Tree,
        symbols: &'a SymbolTable,
    ) -> Self {
        let mut notation = Notation {
            program,
            language: cx.language(),
            tree,
            symbols,
            registers: FxHashMap::default(),
            globals: FxHashMap::default(),
            captured: FxHashMap::default(),
            labels: FxHashMap::default(),
            titles: vec![String::new(); program.chunks.len()],
        };
        notation.name_variables();
        notation.name_chunks();
        for chunk in &program.chunks {
            let code = &program.code[chunk.code.start as usize..chunk.code.end as usize];
            let mut targets = Vec::from_iter(
                code.iter().filter_map(Instruction::target).map(|it| program.position(it)),
            );
            targets.sort_unstable();
            targets.dedup();
            notation.labels.extend(targets.into_iter().zip(1..));
        }
        notation
    }

    fn name_variables(&mut self) {
        let chunks = self.program.chunks.iter().zip(0..);
        let definitions =
            chunks.flat_map(|(chunk, id)| chunk.definitions.iter().map(move |&it| (it, id)));
        let (chunk_of, mut distinct) = (FxHashMap::from_iter(definitions), Distinct::default());
        for (id, symbol) in self.symbols.symbols() {
            let frame = self.symbols[symbol.scope()].frame();
            let chunk = chunk_of.get(&self.symbols[frame].node()).copied().unwrap_or(u32::MAX);
            let mut name = || distinct.name(chunk, symbol.name());
            match self.program.home(id) {
                Variable::Register(it) => {
                    self.registers.entry((chunk, it.0)).or_insert_with(name);
                }
                Variable::Captured(scope, index) => {
                    drop(self.captured.insert((scope, index), name()))
                }
                Variable::Global(index) => {
                    let name = self.globals.entry(index).or_insert_with(name).clone();
                    let register = index.checked_sub(self.program.main_base);
                    self.registers.extend(register.map(|it| ((chunk, it), name)));
                }
                _ => {}
            }
        }
    }

    fn name_chunks(&mut self) {
        let classes = self.program.classes.iter();
        let owners =
            classes.flat_map(|it| it.methods.iter().map(|(_, id)| (id.0, it.class.name())));
        let (owners, mut distinct) = (FxHashMap::from_iter(owners), Distinct::default());
        for id in self.program.in_source_order() {
            let title = match (&*self.program.chunk(id).name, owners.get(&id.0)) {
                _ if id == ChunkId::MAIN => "main".to_owned(),
                (name, Some(class)) => format!("{}.{name}", brief(class)),
                ("", None) => "anonymous".to_owned(),
                (name, None) => name.to_owned(),
            };
            self.titles[id.0 as usize] = distinct.name(0, &title);
        }
    }

    pub fn title(&self, chunk: ChunkId) -> &str {
        &self.titles[chunk.0 as usize]
    }

    /// The label that stands at a position.
    pub fn label_at(&self, position: u32) -> Option<String> {
        self.labels.get(&position).map(|number| format!("L{number}"))
    }

    /// The name of a register, in the chunk that has this position.
    pub fn register(&self, position: usize, register: Register) -> String {
        let id = self.program.chunk_at(position);
        let chunk = self.program.chunk(id);
        match (self.registers.get(&(id.0, register.0)), register.0.checked_sub(chunk.variables)) {
            (Some(name), _) => name.clone(),
            (None, Some(temporary)) => format!("t{}", temporary + 1),
            (None, None) if register.0 == 0 => "<environment>".to_owned(),
            (None, None) if register.0 <= chunk.parameters => {
                let parameter = chunk
                    .definitions
                    .first()
                    .and_then(|&it| self.tree.node(it).child(register.0 as usize - 1));
                format!("<{}>", brief(parameter.and_then(Node::name).unwrap_or("argument")))
            }
            (None, None) => format!("<register {}>", register.0),
        }
    }

    pub fn variable(&self, position: usize, variable: Variable) -> String {
        let name = |known: Option<&String>| known.map_or("<result>".to_owned(), String::clone);
        match variable {
            Variable::Register(register) => self.register(position, register),
            Variable::Global(index) => format!("global {}", name(self.globals.get(&index))),
            Variable::Captured(scope, index) => {
                format!("captured {}", name(self.captured.get(&(scope, index))))
            }
            Variable::Named(symbol) => format!("name {}", brief(self.symbols[symbol].name())),
            Variable::Located(register) => format!("*{}", self.register(position, register)),
        }
    }

    pub fn instruction(&self, position: usize) -> String {
        use Instruction::*;
        let node = self.tree.node(self.program.origins[position]);
        let name = brief(node.name().unwrap_or_default());
        let (r, x) = (|it| self.register(position, it), |it| self.operand(position, it));
        let (v, list) = (|it| self.variable(position, it), |it| self.list(position, it));
        let goto = |label| format!("goto {}", self.label(label));
        let not = |when| if when { "if" } else { "unless" };
        let text = match self.program.code[position] {
            Move { from, .. } => x(from),
            Binary { operator, left, right, .. } => {
                format!("{} {} {}", x(left), self.symbol(operator), x(right))
            }
            Unary { operator: UnaryOperator::Not, operand, .. } => format!("!{}", x(operand)),
            Unary { operator: UnaryOperator::Plus, operand, .. } => format!("+{}", x(operand)),
            Unary { operand, .. } => format!("-{}", x(operand)),
            Convert { from, ref ty, .. } => format!("{} as {ty}", x(from)),
            Read { .. } => "read".to_owned(),
            Print(value) => format!("print {}", x(value)),
            PrintResult(value) => format!("result {}", value.map_or("nothing".to_owned(), x)),

            Label(label) => format!("{}:", self.label(label)),
            Jump(target) => goto(target),
            JumpIf { condition, when, target, .. } => {
                format!("{} {} {}", not(when), x(condition), goto(target))
            }
            Branch { operator, left, right, when, target, .. } => {
                format!(
                    "{} {} {} {} {}",
                    not(when),
                    x(left),
                    self.symbol(operator),
                    x(right),
                    goto(target)
                )
            }
            ForBound { from, .. } => format!("bound {}", x(from)),
            ForNext { to, next, last, target } => {
                format!("count {} from {} to {} {}", r(to), r(next), r(last), goto(target))
            }
            Check(check) => format!("check {}", self.check(position, check)),
            Fail(ref error) => format!("fail {}", serde_json::Value::from(error.message())),
            Halt => "halt".to_owned(),

            Load { variable, .. } => v(variable),
            Store { variable, from } => format!("{} = {}", v(variable), x(from)),
            Define { variable, from } => format!("define {} = {}", v(variable), x(from)),
            Create { variable, from } => format!("create {} = {}", v(variable), x(from)),
            Clear(variable) => format!("clear {}", v(variable)),
            Locate { symbol, .. } => format!("locate {}", brief(self.symbols[symbol].name())),
            LocateGlobal { callee, parameter, .. } => {
                format!("locate parameter {} of {}", parameter + 1, x(callee))
            }

            Call { chunk, arguments, .. } => {
                format!("call {}({})", self.title(chunk), list(arguments))
            }
            CallValue { arguments, .. } => {
                format!("call {}({})", r(arguments.callee()), list(arguments))
            }
            CallMethod { slot, arguments, .. } => {
                format!("call method {slot} {name}({})", list(arguments))
            }
            Return(value) => format!("return {}", x(value)),
            Closure { chunk, .. } => format!("closure {}", self.title(chunk)),
            Environment { size, .. } => format!("environment of {size}"),
            JumpUnlessCase { argument, pattern, target } => {
                format!("unless {} is {} {}", r(argument), x(pattern), goto(target))
            }
            JumpIfNoCase { chunk, arguments, target, .. } => format!(
                "unless {} fits ({}) {}",
                chunk.map_or("a case", |it| self.title(it)),
                list(arguments),
                goto(target)
            ),
            JumpIfEnoughArguments { callee, count, target } => {
                format!("if {} takes {count} {}", r(callee), goto(target))
            }
            Builtin { arguments, .. } => format!("builtin {name}({})", list(arguments)),
            Method { arguments, .. } => format!("method {name}({})", list(arguments)),
            Native { ref function, arguments, .. } => {
                format!("native {function:?}({})", list(arguments))
            }

            List { items, .. } => format!("[{}]", list(items)),
            Map { entries, .. } => format!("map({})", list(entries)),
            Index { collection, index, .. } | IndexForUpdate { collection, index, .. } => {
                format!("{}[{}]", x(collection), x(index))
            }
            SetItem { collection, index, from } => {
                format!("{}[{}] = {}", x(collection), x(index), x(from))
            }
            Length { of, .. } => format!("length {}", x(of)),
            New { class, .. } => {
                format!("new {}", brief(self.program.classes[class.0 as usize].class.name()))
            }
            Field { object, offset, .. } => format!("{}.{}", x(object), field(node, offset)),
            SetField { object, offset, from } => {
                format!("{}.{} = {}", x(object), field(node, offset), x(from))
            }
        };
        match self.program.code[position].clone().destination_mut() {
            Some(to) => format!("{} = {text}", r(*to)),
            None => text,
        }
    }

    fn check(&self, position: usize, check: Check) -> String {
        let (x, v) = (|it| self.operand(position, it), |it| self.variable(position, it));
        match check {
            Check::Exists(register) => format!("{} exists", x(register.into())),
            Check::NotVoid(value) | Check::Storable(value, _) => {
                format!("{} is not void", x(value))
            }
            Check::Assignable(variable) => format!("{} is assignable", v(variable)),
            Check::Absent(variable) => format!("{} is new", v(variable)),
            Check::Callable(it) | Check::Defined(it) => format!("{} is callable", x(it.into())),
            Check::Indexable(value) => format!("{} is indexable", x(value)),
            Check::Receiver(value) => format!("{} has methods", x(value)),
            Check::Key(value) => format!("{} is a key", x(value)),
        }
    }

    fn operand(&self, position: usize, operand: Operand) -> String {
        match operand {
            Operand::Register(register) => self.register(position, register),
            Operand::Constant(constant) => self.program.constants[constant.0 as usize].to_string(),
        }
    }

    pub fn list(&self, position: usize, row: RegisterRange) -> String {
        let names = |first, count| {
            let row = RegisterRange { first: Register(row.first.0 + first), count };
            Vec::from_iter(row.registers().map(|it| self.register(position, it))).join(", ")
        };
        match row.count > 2 * SHOWN {
            true => format!("{}, …, {}", names(0, SHOWN), names(row.count - SHOWN, SHOWN)),
            false => names(0, row.count),
        }
    }

    fn label(&self, label: Label) -> String {
        self.label_at(self.program.position(label)).unwrap_or_default()
    }

    fn symbol(&self, operator: BinaryOperator) -> String {
        let name = || Kind::from(operator).to_string().to_lowercase();
        self.language.infix(operator).map_or_else(name, |it| it.symbol().to_owned())
    }
}

/// `count@2`: a field by its name and its offset.
fn field(node: Node<'_>, offset: u32) -> String {
    format!("{}@{offset}", brief(node.name().unwrap_or_default()))
}

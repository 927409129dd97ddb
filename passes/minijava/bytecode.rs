//! Compiling objects. A field is found by its offset, and a method by its slot in a method table.

use std::cell::{Cell, OnceCell};

use passlab::passes::{Bytecode, Compiler};
use passlab::prelude::*;
use passlab::vm::{ClassId, Instruction, Native, Operand};

use super::interpret::{Classes, unknown_class};
use super::nodes::*;
use super::operators::new_array;

pub(super) fn rules() -> Extensions {
    let (classes, state) = (OnceCell::new(), State::default());
    Extensions::new().with(Bytecode, move |pass, node| {
        let classes = classes.get_or_init(|| Classes::new(pass.symbols));
        node.accept(&mut Objects { pass, classes, state: &state })
    })
}

#[derive(Default)]
struct State {
    /// Indexed by number: what the program calls each class.
    ids: OnceCell<Vec<ClassId>>,
    /// The first parameter of the method that is being compiled.
    this: Cell<Option<NodeId>>,
}

struct Objects<'p, 'a> {
    pass: &'p mut Compiler<'a>,
    classes: &'p Classes,
    state: &'p State,
}

impl Visitor for Objects<'_, '_> {
    type Output = Option<Operand>;

    fn visit_node(&mut self, node: Node<'_>) -> Option<Operand> {
        self.pass.inherit(node)
    }

    fn visit_custom(&mut self, node: Custom<'_>) -> Option<Operand> {
        self.visit_own(*node)
    }

    fn inherit(&mut self, node: Node<'_>) -> Option<Operand> {
        self.pass.inherit(node)
    }

    /// Each class gets its method table, before any method has its code.
    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Option<Operand> {
        let (table, symbols, mut ids) = (&self.classes.table, self.pass.symbols, Vec::new());
        for (class, layout) in table.classes().iter().zip(&self.classes.layouts) {
            let methods = class.methods.iter().filter_map(|&method| {
                let function = Function::of(node.tree().node(symbols[method].declaration()))?;
                Some((table.position(method)? as u32, self.pass.chunk_of(function)))
            });
            let (methods, parent) = (methods.collect(), class.parent.map(|it| ids[it]));
            ids.push(self.pass.program.add_class(layout.clone(), parent, methods));
        }
        self.state.ids.get_or_init(|| ids);
        self.inherit(*node)
    }

    fn visit_id(&mut self, node: Id<'_>) -> Option<Operand> {
        let Some((object, offset)) = self.field(*node) else { return self.inherit(*node) };
        self.pass.compute(|to| Instruction::Field { to, object, offset })
    }

    fn visit_assign(&mut self, node: Assign<'_>) -> Option<Operand> {
        let Some((object, offset)) = self.field(node.target()) else { return self.inherit(*node) };
        let from = self.pass.value(node.value());
        self.pass.emit_at(node.target(), Instruction::SetField { object, offset, from });
        None
    }

    /// An overriding method has the same slot as the method that it overrides. So the receiver's
    /// declared class is enough to find the slot.
    fn visit_method_call(&mut self, node: MethodCall<'_>) -> Option<Operand> {
        let slot = self.pass.symbols.binding(node).and_then(|it| self.classes.table.position(it));
        let (slot, arguments) =
            (slot.map_or(u32::MAX, |it| it as u32), self.pass.arguments(node.children()));
        self.pass.compute(|to| Instruction::CallMethod { to, slot, arguments })
    }
}

impl MiniJavaVisitor for Objects<'_, '_> {
    fn visit_main_class(&mut self, node: MainClass<'_>) -> Option<Operand> {
        self.pass.statement(node.body());
        None
    }

    fn visit_class_declaration(&mut self, node: ClassDeclaration<'_>) -> Option<Operand> {
        for method in node.methods() {
            self.state.this.set(method.parameters().next().map(Node::id));
            self.pass.compile_body(method);
        }
        self.state.this.set(None);
        None
    }

    fn visit_new_object(&mut self, node: NewObject<'_>) -> Option<Operand> {
        match self.classes.table.named(node.name()).zip(self.state.ids.get()) {
            Some((class, ids)) => {
                self.pass.compute(|to| Instruction::New { to, class: ids[class.number] })
            }
            None => self.pass.emit(Instruction::Fail(unknown_class(node))),
        }
    }

    fn visit_new_array(&mut self, node: NewArray<'_>) -> Option<Operand> {
        let (item, arguments) = (node.item_type(), self.pass.push_all([node.length()]));
        let name = if item == Ty::INT { "new_ints" } else { "new_booleans" };
        let function = Native::new(name, move |length, _| Ok(new_array(item, &length[0])?));
        self.pass.compute(|to| Instruction::Native { to, function, arguments })
    }

    fn visit_array_length(&mut self, node: ArrayLength<'_>) -> Option<Operand> {
        let of = self.pass.value(node.array());
        self.pass.compute(|to| Instruction::Length { to, of })
    }
}

impl Objects<'_, '_> {
    /// `this`, and the offset of the field that a node names.
    fn field(&mut self, name: Node<'_>) -> Option<(Operand, u32)> {
        let offset = self.classes.offset(self.pass.symbols, name)?;
        Some((self.pass.load(name.tree().node(self.state.this.get()?)), offset as u32))
    }
}

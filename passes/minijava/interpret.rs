//! Running objects: `new`, fields and dynamic dispatch. The rules for the shared nodes are
//! inherited.

use std::cell::OnceCell;

use passlab::analysis::ClassTable;
use passlab::languages::{Operators, Problem};
use passlab::passes::{Interpret, Interpreter};
use passlab::prelude::*;
use passlab::runtime::Class;

use super::MiniJava;
use super::nodes::*;
use super::operators::new_array;

pub(super) fn rules() -> Extensions {
    let classes = OnceCell::new();
    Extensions::new().with(Interpret, move |pass, node| {
        let classes = classes.get_or_init(|| Classes::new(pass.symbols));
        node.accept(&mut Objects { pass, classes })
    })
}

/// The class table, and what `new` needs of each class.
pub(super) struct Classes {
    pub table: ClassTable,
    /// Indexed by number.
    pub layouts: Vec<Class>,
}

impl Classes {
    pub fn new(symbols: &SymbolTable) -> Classes {
        let (table, mut layouts) = (ClassTable::new(symbols), Vec::new());
        for class in table.classes() {
            let first_value =
                |field: &Symbol| MiniJava.initial_value(field.full_type()).unwrap_or(Value::NULL);
            let fields =
                class.fields.iter().map(|&it| (symbols[it].name(), first_value(&symbols[it])));
            let parent = class.parent.map(|it| &layouts[it]);
            layouts.push(Class::new(symbols[class.symbol].name(), class.number, parent, fields));
        }
        Classes { table, layouts }
    }

    /// The offset of the field that a node names, if it names one.
    pub fn offset(&self, symbols: &SymbolTable, name: Node<'_>) -> Option<usize> {
        self.table
            .position(symbols.binding(name).filter(|&it| symbols[it].kind() == SymbolKind::Field)?)
    }
}

struct Objects<'p, 'a> {
    pass: &'p mut Interpreter<'a>,
    classes: &'p Classes,
}

impl Visitor for Objects<'_, '_> {
    type Output = Flow;

    fn visit_node(&mut self, node: Node<'_>) -> Flow {
        self.pass.inherit(node)
    }

    fn visit_custom(&mut self, node: Custom<'_>) -> Flow {
        self.visit_own(*node)
    }

    fn inherit(&mut self, node: Node<'_>) -> Flow {
        self.pass.inherit(node)
    }

    /// The name of a field means that field of `this`.
    fn visit_id(&mut self, node: Id<'_>) -> Flow {
        let Some(offset) = self.classes.offset(self.pass.symbols, *node) else {
            return self.inherit(*node);
        };
        let this = self.this();
        let value = this.as_instance().and_then(|it| it.get(offset));
        self.pass.push(value.ok_or_else(|| not_an_object(&this))?)
    }

    fn visit_assign(&mut self, node: Assign<'_>) -> Flow {
        let Some(offset) = self.classes.offset(self.pass.symbols, node.target()) else {
            return self.inherit(*node);
        };
        self.pass.machine.push(self.this());
        let (value, this) = (self.pass.value_of(node.value())?, self.pass.machine.pop()?);
        this.as_instance()
            .and_then(|it| it.set(offset, value))
            .ok_or_else(|| not_an_object(&this))?;
        Ok(())
    }

    /// The receiver and the arguments are evaluated first. Then the class of the object chooses the
    /// method.
    fn visit_method_call(&mut self, node: MethodCall<'_>) -> Flow {
        let height = self.pass.evaluate_all(node.children())?;
        let (table, receiver) = (&self.classes.table, &self.pass.machine.operands()[height]);
        let class = receiver.as_instance().and_then(|it| table.classes().get(it.class().number()));
        let method = class.and_then(|class| table.method(class, node.name()));
        let method = method
            .and_then(|it| Function::of(node.tree().node(self.pass.symbols[it].declaration())));
        let method = method.filter(|it| it.parameters().len() == node.children().len());
        let method = method.ok_or_else(|| not_an_object(receiver).at(node.focus()))?;
        self.pass.run_function(*node, method, None, height)
    }
}

impl MiniJavaVisitor for Objects<'_, '_> {
    fn visit_main_class(&mut self, node: MainClass<'_>) -> Flow {
        self.pass.execute(node.body())
    }

    fn visit_class_declaration(&mut self, _: ClassDeclaration<'_>) -> Flow {
        Ok(())
    }

    fn visit_new_object(&mut self, node: NewObject<'_>) -> Flow {
        let class = self.classes.table.named(node.name()).ok_or_else(|| unknown_class(node))?;
        self.pass.push(Value::instance(&self.classes.layouts[class.number]))
    }

    fn visit_new_array(&mut self, node: NewArray<'_>) -> Flow {
        let length = self.pass.value_of(node.length())?;
        self.pass.push(new_array(node.item_type(), &length)?)
    }

    fn visit_array_length(&mut self, node: ArrayLength<'_>) -> Flow {
        let array = self.pass.value_of(node.array())?;
        let length = MiniJava.method(&array, "length", &[]);
        self.pass.push(length.map_err(|error| Stop::from(error).at(node.focus()))?)
    }
}

impl Objects<'_, '_> {
    /// The first parameter of the method that is running.
    fn this(&self) -> Value {
        let parameter = self.pass.machine.current_function().and_then(|it| it.parameters().next());
        parameter.and_then(|it| self.pass.machine.load(it)).unwrap_or(Value::NULL)
    }
}

fn not_an_object(value: &Value) -> Stop {
    MiniJava.describe(Problem::NotAnObject(value.ty())).into()
}

/// Only a faulty identification lets a program get here.
pub(super) fn unknown_class(node: NewObject<'_>) -> Diagnostic {
    Diagnostic::error(Code::BAD_PASS, "the symbol table has no such class").at(node.focus(), "")
}

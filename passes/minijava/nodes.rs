//! The kinds of node that MiniJava adds.
//!
//! The rest are shared. A method is a `Function` whose first `Parameter` is `this`. The expression
//! `this` is an `Id`, and so is the name of a field. `println` is a `Print`.

use passlab::prelude::*;

passlab::nodes! {
    /// A visitor with a method for each of MiniJava's own kinds of node.
    pub trait MiniJavaVisitor;

    /// `class name { public static void main(String[] parameter) body }`
    MainClass "MainClass" visit_main_class (Name) { parameter, body }
    /// The parameter of `main`, which nothing may use.
    MainParameter "MainParameter" visit_main_parameter (Name) {}
    /// `class name { members }`. If it has a parent, the first member is an [`Extends`].
    ClassDeclaration "ClassDeclaration" visit_class_declaration (Name) { members: Many }
    /// `extends name`
    Extends "Extends" visit_extends (Name) {}
    /// `type name;` in a class.
    FieldDeclaration "FieldDeclaration" visit_field_declaration (Declaration) {}
    /// `new name()`
    NewObject "NewObject" visit_new_object (Name) {}
    /// `new name[length]`, where the name is `int` or `boolean`.
    NewArray "NewArray" visit_new_array (Name) { length }
    /// `array.length`
    ArrayLength "ArrayLength" visit_array_length { array }
}

impl<'t> ClassDeclaration<'t> {
    /// Its `extends`, if it has one.
    pub fn parent(self) -> Option<Extends<'t>> {
        self.members().next().and_then(Extends::of)
    }

    /// Its methods.
    pub fn methods(self) -> impl Iterator<Item = Function<'t>> {
        self.members().filter_map(Function::of)
    }
}

impl NewArray<'_> {
    /// The type of its items.
    pub fn item_type(self) -> Ty {
        if self.name() == "boolean" { Ty::BOOL } else { Ty::INT }
    }
}

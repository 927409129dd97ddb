//! Every kind of node, declared once.
//!
//! A row gives the kind, its name in a dump, its visitor method, what it holds, and its children.
//! [`Kind`], the typed views and the [`Visitor`] trait all follow from this table.

use super::attribute::Holds;
use super::{Children, Node, NodeKind, Role};

declare_nodes! {
    // SIMPLE needs only this first group, and twelve of the binary operators.

    /// A whole program: the root of every tree.
    CompilationUnit "CompilationUnit" visit_compilation_unit (Nothing) { items: Rest(0) }
    /// `int n;`
    VarDeclaration "VarDeclaration" visit_var_declaration (Declaration) {}
    /// `skip;`
    Skip "SkipStatement" visit_skip (Nothing) {}
    /// `read n;`
    Read "ReadStatement" visit_read (Name) {}
    /// `write n;`
    Write "WriteStatement" visit_write (Name) {}
    /// `target = value`. In SIMPLE the target is always an [`Id`].
    Assign "AssignStatement" visit_assign (Nothing) { target: One(0), value: One(1) }
    /// `if (condition) then_branch else else_branch`
    If "IfStatement" visit_if (Nothing) {
        condition: One(0), then_branch: One(1), else_branch: Optional(2)
    }
    /// `while (condition) body`
    While "WhileStatement" visit_while (Nothing) { condition: One(0), body: One(1) }
    /// `{ statements }`
    Block "StatementBlock" visit_block (Nothing) { statements: Rest(0) }
    /// A name.
    Id "Id" visit_id (Name) {}
    /// An integer that fits 32 bits.
    IntConst "IntConst" visit_int_const (Int) {}
    /// `true`
    True "True" visit_true (Nothing) {}
    /// `false`
    False "False" visit_false (Nothing) {}

    // Other values.

    /// An integer that does not fit 32 bits.
    BigIntConst "BigIntConst" visit_big_int_const (Digits) {}
    /// A floating-point number.
    NumberConst "NumberConst" visit_number_const (Number) {}
    /// A string.
    StringConst "StringConst" visit_string_const (Text) {}
    /// `null` or `nil`, or a hole in a list or a map.
    Null "Null" visit_null (Nothing) {}
    /// `[items]`
    ListLiteral "ListLiteral" visit_list_literal (Nothing) { items: Rest(0) }
    /// `{entries}`, each a [`MapEntry`].
    MapLiteral "MapLiteral" visit_map_literal (Nothing) { entries: Rest(0) }
    /// `key: value`
    MapEntry "MapEntry" visit_map_entry (Nothing) { key: One(0), value: One(1) }
    /// `collection[index]`, with one index or several in a row.
    Index "Index" visit_index (Nothing) { collection: One(0), indices: Rest(1) }
    /// `condition ? then_value : else_value`
    Conditional "Conditional" visit_conditional (Nothing) {
        condition: One(0), then_value: One(1), else_value: One(2)
    }

    // Other statements.

    /// An expression that stands alone, so that its value is printed.
    Print "PrintStatement" visit_print (Nothing) { value: One(0) }
    /// `for counter = first to last do body end`
    For "ForStatement" visit_for (Nothing) {
        counter: One(0), first: One(1), last: One(2), body: One(3)
    }
    /// `break`
    Break "BreakStatement" visit_break (Nothing) {}
    /// `var bindings`, each a [`VarBinding`].
    Var "VarStatement" visit_var (Nothing) { bindings: Rest(0) }
    /// `name = value` after `var`, or `type name = value` in a typed language.
    VarBinding "VarBinding" visit_var_binding (Name) { value: Optional(0) }

    // Functions.

    /// A function, or one case of one. A parameter is a [`Parameter`], or a constant to match.
    /// In a typed language it also holds the type of its result.
    Function "Function" visit_function (OptionalName) { parameters: AllButLast(0), body: Last(0) }
    /// The name of a parameter, with its type in a typed language.
    Parameter "Parameter" visit_parameter (Name) {}
    /// `return value`
    Return "ReturnStatement" visit_return (Nothing) { value: Optional(0) }
    /// `callee(arguments)`
    Call "Call" visit_call (Nothing) { callee: One(0), arguments: Rest(1) }
    /// A call of something that the grammar itself knows, such as TL's `println`.
    BuiltinCall "BuiltinCall" visit_builtin_call (Name) { arguments: Rest(0) }
    /// `receiver.name(arguments)`
    MethodCall "MethodCall" visit_method_call (Name) { receiver: One(0), arguments: Rest(1) }
    /// `receiver.member`, when it is no method call. The member is never evaluated.
    Member "Member" visit_member (Nothing) { receiver: One(0), member: One(1) }

    /// A form that the grammar accepts, but that fails if it is reached. Its parts never run.
    Invalid "Invalid" visit_invalid (Reason) { parts: Rest(0) }

    @binary
    /// `or`, `||`
    Or visit_or
    /// `and`, `&&`
    And visit_and
    /// `==`
    EQ visit_eq
    /// `!=`
    NE visit_ne
    /// `<`
    LT visit_lt
    /// `>`
    GT visit_gt
    /// `<=`
    LE visit_le
    /// `>=`
    GE visit_ge
    /// `+`
    Add visit_add
    /// `-`
    Subtract visit_subtract
    /// `*`
    Mul visit_mul
    /// `/`
    Div visit_div
    /// `%`
    Mod visit_mod
    /// `^`
    Power visit_power
    /// `in`
    In visit_in

    @unary
    /// `-`
    Negate visit_negate
    /// `+`
    Plus visit_plus
    /// `!`
    Not visit_not
}

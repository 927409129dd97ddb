"""Finds the type of every node, from the leaves up."""

import passlab
import visitor as tree
from visitor import Type


class Checker(tree.Visitor[Type]):
    def __init__(self, cx: passlab.Context) -> None:
        self.cx = cx

    def check(self, node: tree.Node) -> Type:
        """Visits a node, and records its type. Call this for each child, and not `accept`."""
        self.cx.types[node] = node.accept(self)
        return self.cx.types[node]

    def report(self, code: str, node: tree.Node, message: str) -> None:
        """Reports a type error. Give it the code and the message that README.md has."""
        self.cx.error(code, message, node, classic=f"TPL Typechecker: {message}")

    def visit_compilation_unit(self, node: tree.CompilationUnit) -> Type:
        for item in node.items:
            self.check(item)
        return Type.STATEMENT

    def visit_var_declaration(self, node: tree.VarDeclaration) -> Type:
        return Type.DECLARATION

    def visit_skip(self, node: tree.Skip) -> Type:
        return Type.STATEMENT

    def visit_read(self, node: tree.Read) -> Type:
        return Type.STATEMENT

    def visit_write(self, node: tree.Write) -> Type:
        return Type.STATEMENT

    def visit_int_const(self, node: tree.IntConst) -> Type:
        return Type.INT

    def visit_true(self, node: tree.Node) -> Type:
        return Type.BOOL

    def visit_false(self, node: tree.Node) -> Type:
        return Type.BOOL

    def visit_id(self, node: tree.Id) -> Type:
        return self.cx.symbols.symbol_of(node).type

    def visit_block(self, node: tree.Block) -> Type:
        for statement in node.statements:
            self.check(statement)
        return Type.STATEMENT

    def visit_assign(self, node: tree.Assign) -> Type:
        wanted = self.check(node.target)
        if self.check(node.value) != wanted:
            self.report("E0203", node, f"assign of non-{wanted} exp to {wanted} var.")
        return Type.STATEMENT

    def visit_if(self, node: tree.If) -> Type:
        return self.conditional(node, "if")

    def visit_while(self, node: tree.While) -> Type:
        return self.conditional(node, "while")

    def conditional(self, node: tree.Node, keyword: str) -> Type:
        found = [self.check(child) for child in node.children]
        if found[0] != Type.BOOL:
            self.report("E0204", node.children[0], f"{keyword} statement condition non-bool")
        return Type.STATEMENT

    def visit_binary(self, node: tree.Binary) -> Type:
        return self.operator(node, Type.INT, Type.INT)

    def visit_lt(self, node: tree.Binary) -> Type:
        return self.operator(node, Type.INT, Type.BOOL)

    def visit_gt(self, node: tree.Binary) -> Type:
        return self.operator(node, Type.INT, Type.BOOL)

    def visit_le(self, node: tree.Binary) -> Type:
        return self.operator(node, Type.INT, Type.BOOL)

    def visit_ge(self, node: tree.Binary) -> Type:
        return self.operator(node, Type.INT, Type.BOOL)

    def visit_and(self, node: tree.Binary) -> Type:
        return self.operator(node, Type.BOOL, Type.BOOL)

    def visit_or(self, node: tree.Binary) -> Type:
        return self.operator(node, Type.BOOL, Type.BOOL)

    def operator(self, node: tree.Binary, wanted: Type, result: Type) -> Type:
        if [self.check(node.left), self.check(node.right)] != [wanted, wanted]:
            self.report("E0201", node, f"{node.kind} operand non-{wanted}")
        return result

    def visit_eq(self, node: tree.Binary) -> Type:
        if self.check(node.left) != self.check(node.right):
            self.report("E0202", node, f"{node.kind} operands differ in type")
        return Type.BOOL

    def visit_ne(self, node: tree.Binary) -> Type:
        return self.visit_eq(node)


def typecheck(cx: passlab.Context) -> None:
    Checker(cx).check(cx.root)


if __name__ == "__main__":
    passlab.run("typecheck", typecheck)

"""Enters each name in the symbol table, and binds each use to its symbol."""

import passlab
import visitor as tree


class Identifier(tree.Visitor[None]):
    def __init__(self, cx: passlab.Context) -> None:
        self.cx = cx
        self.table = cx.symbols

    def visit_node(self, node: tree.Node) -> None:
        self.walk(node)

    def visit_var_declaration(self, node: tree.VarDeclaration) -> None:
        if self.table.lookup(node.name):
            self.cx.warning("W0102", f"`{node.name}` is declared again", node)
        self.table.declare(node, node.name, node.declared_type)

    def visit_id(self, node: tree.Id) -> None:
        self.refer(node, node.name)

    def visit_read(self, node: tree.Read) -> None:
        self.refer(node, node.name)

    def visit_write(self, node: tree.Write) -> None:
        self.refer(node, node.name)

    def refer(self, node: tree.Node, name: str) -> None:
        if symbol := self.table.lookup(name):
            self.table.bind(node, symbol)
        else:
            classic = f"TPL Identification: {name} not declared."
            self.cx.warning("W0101", f"`{name}` is not declared", node, classic)
            self.table.declare(node, name, tree.Type.INT, "undeclared")


def identify(cx: passlab.Context) -> None:
    cx.root.accept(Identifier(cx))


if __name__ == "__main__":
    passlab.run("identify", identify)

"""Enters each name in the symbol table, and binds each use to its symbol."""

import passlab
import visitor as tree


class Identifier(tree.Visitor[None]):
    def __init__(self, cx: passlab.Context) -> None:
        self.cx = cx
        self.table = cx.symbols

    def visit_compilation_unit(self, node: tree.CompilationUnit) -> None:
        self.walk(node)

    def visit_var_declaration(self, node: tree.VarDeclaration) -> None:
        """This does not yet warn about a name that is declared again."""
        self.table.declare(node, node.name, node.declared_type)

    # Your methods go here. `passlab test` names the next one to write.


def identify(cx: passlab.Context) -> None:
    cx.root.accept(Identifier(cx))


if __name__ == "__main__":
    passlab.run("identify", identify)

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

    # Your methods go here. `passlab test` names the next one to write.


def typecheck(cx: passlab.Context) -> None:
    Checker(cx).check(cx.root)


if __name__ == "__main__":
    passlab.run("typecheck", typecheck)

"""Runs the tree on an operand stack. An expression pushes one value, and its parent pops it."""

import passlab
import visitor as tree


class Interpreter(tree.Visitor[None]):
    def __init__(self, cx: passlab.Context) -> None:
        self.symbols = cx.symbols
        self.machine = passlab.Machine(cx.symbols)

    def value_of(self, expression: tree.Node) -> int:
        """Runs an expression, and pops the value that it has pushed."""
        expression.accept(self)
        return self.machine.pop()

    def visit_compilation_unit(self, node: tree.CompilationUnit) -> None:
        self.walk(node)

    def visit_var_declaration(self, node: tree.VarDeclaration) -> None:
        """The machine has given each variable its first value already."""

    # Your methods go here. `passlab test` names the next one to write.


def interpret(cx: passlab.Context) -> None:
    cx.root.accept(Interpreter(cx))


if __name__ == "__main__":
    passlab.run("interpret", interpret)

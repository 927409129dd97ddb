"""Prints the tree: one line for each node, indented by one space for each level."""

import passlab
import visitor as tree


class Dumper(tree.Visitor[None]):
    def __init__(self) -> None:
        self.indent = ""

    def show(self, node: tree.Node, line: str) -> None:
        """Prints a node's line, and then its children, one level further in."""
        print(self.indent + line)
        self.indent += " "
        self.walk(node)
        self.indent = self.indent[:-1]

    def visit_compilation_unit(self, node: tree.CompilationUnit) -> None:
        self.show(node, "CompilationUnit")

    def visit_var_declaration(self, node: tree.VarDeclaration) -> None:
        self.show(node, f"VarDeclaration {node.name} {str(node.declared_type).upper()}")

    # Your methods go here. `passlab test` names the next one to write.


def dump(cx: passlab.Context) -> None:
    cx.root.accept(Dumper())


if __name__ == "__main__":
    passlab.run("dump", dump)

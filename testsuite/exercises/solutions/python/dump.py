"""Prints the tree: a line a node, and a space of indent a level."""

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

    def visit_node(self, node: tree.Node) -> None:
        self.show(node, node.kind)

    def visit_var_declaration(self, node: tree.VarDeclaration) -> None:
        self.show(node, f"VarDeclaration {node.name} {str(node.declared_type).upper()}")

    def visit_read(self, node: tree.Read) -> None:
        self.show(node, f"ReadStatement {node.name}")

    def visit_write(self, node: tree.Write) -> None:
        self.show(node, f"WriteStatement {node.name}")

    def visit_id(self, node: tree.Id) -> None:
        self.show(node, f"Id {node.name}")

    def visit_int_const(self, node: tree.IntConst) -> None:
        self.show(node, f"IntConst {node.value}")


def dump(cx: passlab.Context) -> None:
    cx.root.accept(Dumper())


if __name__ == "__main__":
    passlab.run("dump", dump)

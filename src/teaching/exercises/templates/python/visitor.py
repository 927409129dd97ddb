"""SIMPLE's tree, and a visitor with a method for each kind of node. Read it, but do not edit it."""

from __future__ import annotations

from enum import Enum
from typing import Any, Generic, TypeVar

Output = TypeVar("Output")


class Type(Enum):
    """The type of a node or a variable. It prints as `--types` shows it."""

    INT = "int"
    BOOL = "bool"
    DECLARATION = "dec"
    STATEMENT = "stm"

    def __str__(self) -> str:
        return self.value


class Node:
    """Any node. Each class below adds what its kind holds, and names for its children."""

    id: int  # its line in a dump, from 0
    kind: str  # its name in a dump, such as "WhileStatement"
    line: int
    children: list[Node]
    method: str

    def accept(self, visitor: Visitor[Output]) -> Output:
        """Calls the visitor's method for this kind of node, as JJTree's `jjtAccept` does."""
        output: Output = getattr(visitor, self.method)(self)
        return output

    def __repr__(self) -> str:
        return f"<{self.kind}, node {self.id} on line {self.line}>"


class CompilationUnit(Node):
    items: list[Node]


class VarDeclaration(Node):
    name: str
    declared_type: Type


class Skip(Node):
    pass


class Read(Node):
    name: str


class Write(Node):
    name: str


class Assign(Node):
    target: Id
    value: Node


class If(Node):
    condition: Node
    then_branch: Block
    else_branch: Block | None


class While(Node):
    condition: Node
    body: Block


class Block(Node):
    statements: list[Node]


class Id(Node):
    name: str


class IntConst(Node):
    value: int


class Binary(Node):
    left: Node
    right: Node


class NoRule(Exception):
    """The visitor has reached a node that it has no method for."""


class Visitor(Generic[Output]):
    """An operation on a tree. Each visit returns an `Output`.

    If you do not write an operator's method, `visit_binary` is called. If you do not write any
    other method, `visit_node` is called. Children are visited only if your method visits them.
    """

    def visit_node(self, node: Node) -> Output:
        raise NoRule

    def visit_binary(self, node: Binary) -> Output:
        return self.visit_node(node)

    def walk(self, node: Node) -> None:
        """Visits each child from left to right, as JJTree's `childrenAccept` does."""
        for child in node.children:
            child.accept(self)

    def visit_compilation_unit(self, node: CompilationUnit) -> Output:
        return self.visit_node(node)

    def visit_var_declaration(self, node: VarDeclaration) -> Output:
        return self.visit_node(node)

    def visit_skip(self, node: Skip) -> Output:
        return self.visit_node(node)

    def visit_read(self, node: Read) -> Output:
        return self.visit_node(node)

    def visit_write(self, node: Write) -> Output:
        return self.visit_node(node)

    def visit_assign(self, node: Assign) -> Output:
        return self.visit_node(node)

    def visit_if(self, node: If) -> Output:
        return self.visit_node(node)

    def visit_while(self, node: While) -> Output:
        return self.visit_node(node)

    def visit_block(self, node: Block) -> Output:
        return self.visit_node(node)

    def visit_id(self, node: Id) -> Output:
        return self.visit_node(node)

    def visit_int_const(self, node: IntConst) -> Output:
        return self.visit_node(node)

    def visit_true(self, node: Node) -> Output:
        return self.visit_node(node)

    def visit_false(self, node: Node) -> Output:
        return self.visit_node(node)

    def visit_or(self, node: Binary) -> Output:
        return self.visit_binary(node)

    def visit_and(self, node: Binary) -> Output:
        return self.visit_binary(node)

    def visit_eq(self, node: Binary) -> Output:
        return self.visit_binary(node)

    def visit_ne(self, node: Binary) -> Output:
        return self.visit_binary(node)

    def visit_lt(self, node: Binary) -> Output:
        return self.visit_binary(node)

    def visit_gt(self, node: Binary) -> Output:
        return self.visit_binary(node)

    def visit_le(self, node: Binary) -> Output:
        return self.visit_binary(node)

    def visit_ge(self, node: Binary) -> Output:
        return self.visit_binary(node)

    def visit_add(self, node: Binary) -> Output:
        return self.visit_binary(node)

    def visit_subtract(self, node: Binary) -> Output:
        return self.visit_binary(node)

    def visit_mul(self, node: Binary) -> Output:
        return self.visit_binary(node)

    def visit_div(self, node: Binary) -> Output:
        return self.visit_binary(node)


KINDS: dict[str, tuple[type[Node], str]] = {
    "CompilationUnit": (CompilationUnit, "visit_compilation_unit"),
    "VarDeclaration": (VarDeclaration, "visit_var_declaration"),
    "SkipStatement": (Skip, "visit_skip"),
    "ReadStatement": (Read, "visit_read"),
    "WriteStatement": (Write, "visit_write"),
    "AssignStatement": (Assign, "visit_assign"),
    "IfStatement": (If, "visit_if"),
    "WhileStatement": (While, "visit_while"),
    "StatementBlock": (Block, "visit_block"),
    "Id": (Id, "visit_id"),
    "IntConst": (IntConst, "visit_int_const"),
    "True": (Node, "visit_true"),
    "False": (Node, "visit_false"),
    "Or": (Binary, "visit_or"),
    "And": (Binary, "visit_and"),
    "EQ": (Binary, "visit_eq"),
    "NE": (Binary, "visit_ne"),
    "LT": (Binary, "visit_lt"),
    "GT": (Binary, "visit_gt"),
    "LE": (Binary, "visit_le"),
    "GE": (Binary, "visit_ge"),
    "Add": (Binary, "visit_add"),
    "Subtract": (Binary, "visit_subtract"),
    "Mul": (Binary, "visit_mul"),
    "Div": (Binary, "visit_div"),
}


def build_tree(entries: list[dict[str, Any]]) -> list[Node]:
    """The nodes of the JSON form, by id. The first is the root."""
    nodes = [KINDS[entry["kind"]][0]() for entry in entries]
    for node, entry in zip(nodes, entries):
        node.id, node.kind, node.line = entry["id"], entry["kind"], entry["span"]["line"]
        node.method = KINDS[node.kind][1]
        node.children = [nodes[child] for child in entry["children"]]
        for role, child in entry["roles"].items():
            if isinstance(child, list):
                setattr(node, role, [nodes[each] for each in child])
            else:
                setattr(node, role, None if child is None else nodes[child])
        for key in entry.keys() & {"name", "value"}:
            setattr(node, key, entry[key])
        if isinstance(node, VarDeclaration):
            node.declared_type = Type(entry["declared_type"])
    return nodes

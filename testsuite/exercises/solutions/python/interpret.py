"""Runs the tree on an operand stack. An expression pushes one value, and its parent pops it."""

import operator
import re

import passlab
import visitor as tree

ARITHMETIC = {"Add": operator.add, "Subtract": operator.sub, "Mul": operator.mul}


def wrap(value: int) -> int:
    return (value + 2**31) % 2**32 - 2**31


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

    def visit_skip(self, node: tree.Skip) -> None:
        pass

    def visit_block(self, node: tree.Block) -> None:
        self.walk(node)

    def visit_assign(self, node: tree.Assign) -> None:
        self.machine.assign(node.target, self.value_of(node.value))

    def visit_if(self, node: tree.If) -> None:
        if self.value_of(node.condition):
            node.then_branch.accept(self)
        elif node.else_branch:
            node.else_branch.accept(self)

    def visit_while(self, node: tree.While) -> None:
        while self.value_of(node.condition):
            node.body.accept(self)

    def visit_write(self, node: tree.Write) -> None:
        print(str(self.machine.load(node)).lower())

    def visit_read(self, node: tree.Read) -> None:
        word = self.machine.read_word()
        if word is None:
            raise passlab.RunError("E0303", "end of input", node)
        if self.symbols.symbol_of(node).type is tree.Type.BOOL:
            if word.lower() not in ("true", "false"):
                raise passlab.RunError("E0303", "expected a boolean", node)
            self.machine.assign(node, word.lower() == "true")
        elif re.fullmatch("[+-]?[0-9]+", word) and wrap(int(word)) == int(word):
            self.machine.assign(node, int(word))
        else:
            raise passlab.RunError("E0303", "expected an int", node)

    def visit_id(self, node: tree.Id) -> None:
        self.machine.push(self.machine.load(node))

    def visit_int_const(self, node: tree.IntConst) -> None:
        self.machine.push(node.value)

    def visit_true(self, node: tree.Node) -> None:
        self.machine.push(True)

    def visit_false(self, node: tree.Node) -> None:
        self.machine.push(False)

    def visit_and(self, node: tree.Binary) -> None:
        self.machine.push(self.value_of(node.left) and self.value_of(node.right))

    def visit_or(self, node: tree.Binary) -> None:
        self.machine.push(self.value_of(node.left) or self.value_of(node.right))

    def visit_div(self, node: tree.Binary) -> None:
        left, right = self.value_of(node.left), self.value_of(node.right)
        if right == 0:
            raise passlab.RunError("E0301", "division by zero", node)
        quotient = abs(left) // abs(right)
        self.machine.push(wrap(quotient if (left < 0) == (right < 0) else -quotient))

    def visit_binary(self, node: tree.Binary) -> None:
        self.walk(node)
        right, left = self.machine.pop(), self.machine.pop()
        if node.kind in ARITHMETIC:
            self.machine.push(wrap(ARITHMETIC[node.kind](left, right)))
        else:
            self.machine.push(getattr(operator, node.kind.lower())(left, right))


def interpret(cx: passlab.Context) -> None:
    cx.root.accept(Interpreter(cx))


if __name__ == "__main__":
    passlab.run("interpret", interpret)

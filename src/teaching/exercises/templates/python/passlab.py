"""What a pass can see and do, and how it talks to passlab. Read it, but do not edit it."""

from __future__ import annotations

import codecs
import json
import linecache
import os
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from typing import Any

from visitor import Node, NoRule, Type, build_tree

Json = dict[str, Any]


class Symbol:
    """A variable. `node` is the one that declared it."""

    def __init__(self, id: int, name: str, type: Type, kind: str, node: Node) -> None:
        self.id, self.name, self.type, self.kind, self.node = id, name, type, kind, node


class SymbolTable:
    """Every symbol, and which one each name in the tree means."""

    def __init__(self) -> None:
        self.by_name: dict[str, Symbol] = {}
        self.bindings: dict[int, Symbol] = {}

    def declare(self, node: Node, name: str, type: Type, kind: str = "variable") -> None:
        """Adds a name, and binds the node to it. It replaces any symbol with that name."""
        earlier = self.lookup(name)
        place = earlier.id if earlier else len(self.by_name)
        self.by_name[name] = Symbol(place, name, type, kind, node)
        self.bind(node, self.by_name[name])

    def lookup(self, name: str) -> Symbol | None:
        return self.by_name.get(name)

    def bind(self, node: Node, symbol: Symbol) -> None:
        """Records that a node's name means a symbol."""
        self.bindings[node.id] = symbol

    def symbol_of(self, node: Node) -> Symbol:
        """The symbol that a node is bound to."""
        return self.bindings[node.id]


class Machine:
    """The operand stack, the variables and the input of a running program."""

    def __init__(self, symbols: SymbolTable) -> None:
        self.symbols = symbols
        self.operands: list[int] = []
        self.variables = [False if it.type is Type.BOOL else 0 for it in symbols.by_name.values()]
        self.words = input_words()

    def push(self, value: int) -> None:
        """Puts a value on the operand stack. To Python, a bool is an int too."""
        self.operands.append(value)

    def pop(self) -> int:
        if not self.operands:
            raise IndexError("the operand stack is empty; every expression has to push one value")
        return self.operands.pop()

    def load(self, node: Node) -> int:
        """The value of the variable that a node names."""
        return self.variables[self.symbols.symbol_of(node).id]

    def assign(self, node: Node, value: int) -> None:
        self.variables[self.symbols.symbol_of(node).id] = value

    def read_word(self) -> str | None:
        """The next whitespace-separated word of the input, or None at its end."""
        return next(self.words, None)


class RunError(Exception):
    """Raise it to stop the running program with a run-time error."""

    def __init__(self, code: str, message: str, node: Node) -> None:
        self.code, self.message, self.node = code, message, node


class Context:
    """One run of a pass on one program."""

    def __init__(self, request: Json) -> None:
        nodes = build_tree(request["nodes"])
        self.root = nodes[0]
        self.symbols = SymbolTable()
        self.types: dict[Node, Type] = {}
        self.diagnostics: list[Json] = []
        for it in request.get("symbols", []):
            self.symbols.declare(nodes[it["node"]], it["name"], Type(it["type"]), it["kind"])
        symbols = list(self.symbols.by_name.values())
        for it in request.get("bindings", []):
            self.symbols.bind(nodes[it["node"]], symbols[it["symbol"]])

    def error(self, code: str, message: str, node: Node, classic: str | None = None) -> None:
        """Reports an error at a node, and goes on. `--classic` prints `classic` in its place."""
        fields = {"code": code, "message": message, "node": node.id, "classic": classic}
        self.diagnostics.append({"severity": "error", **fields})

    def warning(self, code: str, message: str, node: Node, classic: str | None = None) -> None:
        self.error(code, message, node, classic)
        self.diagnostics[-1]["severity"] = "warning"


def run(name: str, work: Callable[[Context], None]) -> None:
    """Does the pass `name` for passlab, which has started this program through `--pass`."""
    if "PASSLAB_REQUEST" not in os.environ:
        sys.exit(f"passlab has to start this: passlab --pass '{name}=python3 {name}.py' FILE")
    with open(os.environ["PASSLAB_REQUEST"], encoding="utf-8") as file:
        request = json.load(file)
    if (request["pass"], request["language"]) != (name, "simple"):
        sys.exit(f"this is the pass `{name}`, and only for SIMPLE programs")
    if name in ("identify", "typecheck"):
        # Standard output is for the reply, so what you print goes to standard error.
        sys.stdout = sys.stderr
        destination = open(1, "w", encoding="utf-8", closefd=False)
    else:
        destination = open(os.environ["PASSLAB_REPLY"], "w", encoding="utf-8")

    # A tree may be 10,000 levels deep, so the visitor gets a thread with a large stack.
    reply: Json = {"format": 1}
    sys.setrecursionlimit(100_000)
    threading.stack_size(255 << 20)
    thread = threading.Thread(target=lambda: reply.update(attempt(name, work, Context(request))))
    thread.daemon = True
    thread.start()
    thread.join()
    with destination:
        json.dump(reply, destination)


def attempt(name: str, work: Callable[[Context], None], cx: Context) -> Json:
    """The reply, whether the pass ends well or not."""
    try:
        work(cx)
    except RunError as error:
        cx.error(error.code, error.message, error.node)
    except BaseException as error:
        return describe_fault(error)
    reply: Json = {"diagnostics": cx.diagnostics}
    if name == "typecheck":
        reply["types"] = [{"node": node.id, "type": str(type)} for node, type in cx.types.items()]
    elif name == "identify":
        reply["symbols"] = [
            {"name": it.name, "type": str(it.type), "kind": it.kind, "node": it.node.id}
            for it in cx.symbols.by_name.values()
        ]
        bindings = cx.symbols.bindings.items()
        reply["bindings"] = [{"node": node, "symbol": it.id} for node, it in bindings if it]
    return reply


def describe_fault(error: BaseException) -> Json:
    """Names the node that was being visited, and the last line of the pass's own code."""
    node, place = None, None
    for frame, line in traceback.walk_tb(error.__traceback__):
        path = frame.f_code.co_filename
        if frame.f_code is Node.accept.__code__:
            node = frame.f_locals["self"].id
        elif is_own_code(path):
            place = f"see line {line} of {os.path.basename(path)}, in `{frame.f_code.co_name}`"
            place += f": {linecache.getline(path, line).strip()}"
    if isinstance(error, NoRule) and node is not None:
        return {"no_rule": node}
    return {"fault": {"message": f"{type(error).__name__}: {error}", "node": node, "help": place}}


def is_own_code(path: str) -> bool:
    """Whether a file is the student's, and not part of passlab or of Python's library."""
    path, library = os.path.abspath(path), os.path.dirname(os.path.abspath(os.__file__))
    is_support = os.path.basename(path) in ("guard.py", "passlab.py", "visitor.py")
    return os.path.isfile(path) and not is_support and not path.startswith(library + os.sep)


def input_words() -> Iterator[str]:
    """The words of standard input as they arrive. It may be UTF-8 or UTF-16, as for passlab."""
    decoder, rest = None, ""
    while True:
        sys.stdout.flush()
        chunk = os.read(0, 1 << 16)
        if decoder is None:
            is_wide = chunk.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
            code, errors = ("utf-16", "replace") if is_wide else ("utf-8-sig", "surrogateescape")
            decoder = codecs.getincrementaldecoder(code)(errors)
        # A byte that is not UTF-8 is Windows-1252, in which only a no-break space matters here.
        text = rest + decoder.decode(chunk, not chunk).replace("\udca0", " ")
        words = text.split()
        rest = words.pop() if chunk and words and not text[-1].isspace() else ""
        yield from (word.encode(errors="replace").decode() for word in words)
        if not chunk:
            return

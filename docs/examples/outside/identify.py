"""Identification for SIMPLE, in which every name must be declared."""

import json
import sys

symbols: list[object] = []
bindings, diagnostics = [], []
places: dict[str, int] = {}
for node in json.load(sys.stdin)["nodes"]:
    if name := node.get("name"):
        if name not in places:
            places[name] = len(symbols)
            declared = node.get("declared_type")
            symbols.append({"name": name, "type": declared or "int", "node": node["id"]})
            if not declared:
                error = {"severity": "error", "code": "E9001", "message": f"what is `{name}`?"}
                diagnostics.append({**error, "node": node["id"]})
        bindings.append({"node": node["id"], "symbol": places[name]})
reply = {"format": 1, "symbols": symbols, "bindings": bindings, "diagnostics": diagnostics}
json.dump(reply, sys.stdout)

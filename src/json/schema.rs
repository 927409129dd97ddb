//! The JSON Schema of the form. Its nodes follow from the node table, so the two cannot disagree.

use serde_json::{Map, Value, json};

use super::FORMAT;
use crate::analysis::SymbolKind;
use crate::ast::{Arity, Holds, Kind, Type};

/// The JSON Schema (draft 2020-12) of what `--format json` prints and `--pass` sends. That of an
/// outside pass's reply is under `#/$defs/reply`.
///
/// ```
/// assert!(passlab::json::schema().contains(r#""const": "WhileStatement""#));
/// ```
pub fn schema() -> String {
    let mut definitions = Map::from_iter(Kind::ALL.iter().map(|&it| (it.to_string(), node(it))));
    let parts = tables().into_iter().chain(diagnostics()).chain(reply());
    definitions.extend(parts.map(|(name, part)| (name.to_owned(), part)));
    let mut document = object(
        json!({
            "format": { "const": FORMAT },
            "language": text(),
            "file": text(),
        }),
        json!({
            "pass": text(),
            "options": reference("options"),
            "source": text(),
            "tokens": list(reference("token")),
            "nodes": list(reference("node")),
            "scopes": list(reference("scope")),
            "symbols": list(reference("symbol")),
            "bindings": list(reference("binding")),
            "types": list(reference("node_type")),
            "diagnostics": list(reference("diagnostic")),
        }),
    );
    document["$schema"] = "https://json-schema.org/draft/2020-12/schema".into();
    document["title"] = "A program, and what passlab knows of it".into();
    document["$defs"] = definitions.into();
    format!("{document:#}\n")
}

fn node(kind: Kind) -> Value {
    let mut fields = match kind.description().holds {
        Holds::Nothing => json!({}),
        Holds::Name => json!({ "name": text() }),
        Holds::OptionalName => json!({ "name": or_null(text()) }),
        Holds::Declaration => json!({ "name": text(), "declared_type": reference("type") }),
        Holds::Int => {
            json!({ "value": { "type": "integer", "minimum": i32::MIN, "maximum": i32::MAX } })
        }
        Holds::Digits => json!({ "digits": text() }),
        Holds::Number => {
            json!({ "value": { "anyOf": [{ "type": "number" }, { "enum": ["inf", "-inf", "NaN"] }] } })
        }
        Holds::Text => json!({ "value": text() }),
        Holds::Reason => json!({ "reason": text() }),
    };
    let roles = kind.roles().iter().map(|role| match role.arity {
        Arity::One => (role.name, natural()),
        Arity::Optional => (role.name, or_null(natural())),
        Arity::Many => (role.name, list(natural())),
    });
    fields["kind"] = json!({ "const": kind.name() });
    fields["roles"] = object(roles.collect(), json!({}));
    match kind.may_declare_a_type() {
        true => object(fields, json!({ "declared_type": reference("type") })),
        false => all_required(fields),
    }
}

/// A node of a kind that a language has declared for itself.
fn custom_node() -> Value {
    let built_in = Vec::from_iter(Kind::ALL.iter().map(|kind| kind.name()));
    let role = json!({ "anyOf": [or_null(natural()), list(natural())] });
    all_required(json!({
        "kind": { "type": "string", "not": { "enum": built_in } },
        "roles": { "type": "object", "additionalProperties": role },
    }))
}

fn tables() -> Vec<(&'static str, Value)> {
    let place =
        json!({ "start": natural(), "end": natural(), "line": natural(), "column": natural() });
    let token_kinds = ["keyword", "name", "number", "string", "symbol", "newline"];
    let token =
        json!({ "kind": { "enum": token_kinds }, "text": text(), "span": reference("place") });
    let mut any_node = all_required(json!({
        "id": natural(), "children": list(natural()), "span": reference("place"), "focus": reference("place"),
    }));
    any_node["anyOf"] =
        Kind::ALL.iter().map(|kind| kind.name()).chain(["custom_node"]).map(reference).collect();
    let built_in_types = Vec::from_iter(Type::ALL.iter().map(|it| it.name()));
    let scope = json!({ "id": natural(), "node": natural(), "parent": or_null(natural()), "level": natural() });
    let symbol = json!({
        "id": natural(), "name": text(), "kind": reference("symbol_kind"), "type": reference("type"),
        "node": natural(), "scope": natural(), "level": natural(), "slot": natural(),
        "arity": or_null(natural()), "outer": or_null(natural()),
        "gives_way": boolean(), "captured": boolean(),
    });
    let options = json!({
        "result": boolean(), "trace": boolean(), "allow_read": boolean(),
        "max_steps": or_null(natural()), "max_depth": natural(),
    });
    vec![
        ("place", all_required(place)),
        ("token", all_required(token)),
        ("node", any_node),
        ("custom_node", custom_node()),
        ("type", json!({ "type": "string", "minLength": 1, "examples": built_in_types })),
        ("symbol_kind", json!({ "enum": SymbolKind::ALL.map(SymbolKind::name) })),
        ("scope", all_required(scope)),
        ("symbol", all_required(symbol)),
        ("binding", all_required(json!({ "node": natural(), "symbol": natural() }))),
        ("node_type", all_required(json!({ "node": natural(), "type": reference("type") }))),
        ("options", all_required(options)),
    ]
}

fn diagnostics() -> Vec<(&'static str, Value)> {
    let label = json!({
        "primary": boolean(), "message": text(),
        "start": natural(), "end": natural(), "line": natural(), "column": natural(),
    });
    let diagnostic = json!({
        "format": natural(), "severity": reference("severity"), "code": text(), "message": text(),
        "file": text(), "line": or_null(natural()), "column": or_null(natural()),
        "labels": list(all_required(label)), "notes": list(text()),
        "help": or_null(text()), "classic": or_null(text()),
    });
    vec![
        ("severity", json!({ "enum": ["error", "warning"] })),
        ("diagnostic", all_required(diagnostic)),
    ]
}

/// A reply may leave out whatever passlab can work out.
fn reply() -> Vec<(&'static str, Value)> {
    let symbol = object(
        json!({ "name": text(), "type": reference("type"), "node": natural() }),
        json!({
            "id": natural(), "kind": reference("symbol_kind"), "scope": natural(),
            "arity": or_null(natural()), "outer": or_null(natural()), "gives_way": boolean(),
        }),
    );
    let label = object(
        json!({}),
        json!({
            "node": natural(), "start": natural(), "end": natural(),
            "message": text(), "primary": boolean(),
        }),
    );
    let diagnostic = object(
        json!({ "severity": reference("severity"), "code": text(), "message": text() }),
        json!({
            "node": or_null(natural()), "labels": list(label), "notes": list(text()),
            "help": or_null(text()), "classic": or_null(text()),
        }),
    );
    let fault = json!({ "node": or_null(natural()), "help": or_null(text()) });
    let reply = object(
        json!({ "format": { "const": FORMAT } }),
        json!({
            "scopes": list(object(json!({ "node": natural() }), json!({ "id": natural() }))),
            "symbols": list(symbol),
            "bindings": list(reference("binding")),
            "types": list(reference("node_type")),
            "diagnostics": list(diagnostic),
            "no_rule": natural(),
            "fault": object(json!({ "message": text() }), fault),
        }),
    );
    vec![("reply", reply)]
}

/// Other keys are allowed, since a later release may add some.
fn object(required: Value, optional: Value) -> Value {
    let fields = |value: Value| value.as_object().cloned().unwrap_or_default();
    let mut properties = fields(required);
    let required = Vec::from_iter(properties.keys().cloned());
    properties.extend(fields(optional));
    json!({ "type": "object", "required": required, "properties": properties })
}

/// An object that has every one of its fields.
fn all_required(fields: Value) -> Value {
    object(fields, json!({}))
}

fn reference(definition: &str) -> Value {
    json!({ "$ref": format!("#/$defs/{definition}") })
}

fn list(items: Value) -> Value {
    json!({ "type": "array", "items": items })
}

fn or_null(mut simple: Value) -> Value {
    simple["type"] = json!([simple["type"], "null"]);
    simple
}

fn natural() -> Value {
    json!({ "type": "integer", "minimum": 0 })
}

fn text() -> Value {
    json!({ "type": "string" })
}

fn boolean() -> Value {
    json!({ "type": "boolean" })
}

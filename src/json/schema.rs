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
            "options": see("options"),
            "source": text(),
            "tokens": list(see("token")),
            "nodes": list(see("node")),
            "scopes": list(see("scope")),
            "symbols": list(see("symbol")),
            "bindings": list(see("binding")),
            "types": list(see("node_type")),
            "diagnostics": list(see("diagnostic")),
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
        Holds::Declaration => json!({ "name": text(), "declared_type": see("type") }),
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
        Arity::One => (role.name, whole()),
        Arity::Optional => (role.name, or_null(whole())),
        Arity::Many => (role.name, list(whole())),
    });
    fields["kind"] = json!({ "const": kind.name() });
    fields["roles"] = object(roles.collect(), json!({}));
    match kind.may_declare_a_type() {
        true => object(fields, json!({ "declared_type": see("type") })),
        false => every(fields),
    }
}

/// A node of a kind that a language has declared for itself.
fn custom_node() -> Value {
    let built_in = Vec::from_iter(Kind::ALL.iter().map(|kind| kind.name()));
    let role = json!({ "anyOf": [or_null(whole()), list(whole())] });
    every(json!({
        "kind": { "type": "string", "not": { "enum": built_in } },
        "roles": { "type": "object", "additionalProperties": role },
    }))
}

fn tables() -> Vec<(&'static str, Value)> {
    let place = json!({ "start": whole(), "end": whole(), "line": whole(), "column": whole() });
    let token_kinds = ["keyword", "name", "number", "string", "symbol", "newline"];
    let token = json!({ "kind": { "enum": token_kinds }, "text": text(), "span": see("place") });
    let mut any_node = every(json!({
        "id": whole(), "children": list(whole()), "span": see("place"), "focus": see("place"),
    }));
    any_node["anyOf"] =
        Kind::ALL.iter().map(|kind| kind.name()).chain(["custom_node"]).map(see).collect();
    let built_in_types = Vec::from_iter(Type::ALL.iter().map(|it| it.name()));
    let scope =
        json!({ "id": whole(), "node": whole(), "parent": or_null(whole()), "level": whole() });
    let symbol = json!({
        "id": whole(), "name": text(), "kind": see("symbol_kind"), "type": see("type"),
        "node": whole(), "scope": whole(), "level": whole(), "slot": whole(),
        "arity": or_null(whole()), "outer": or_null(whole()),
        "gives_way": truth(), "captured": truth(),
    });
    let options = json!({
        "result": truth(), "trace": truth(), "allow_read": truth(),
        "max_steps": or_null(whole()), "max_depth": whole(),
    });
    vec![
        ("place", every(place)),
        ("token", every(token)),
        ("node", any_node),
        ("custom_node", custom_node()),
        ("type", json!({ "type": "string", "minLength": 1, "examples": built_in_types })),
        ("symbol_kind", json!({ "enum": SymbolKind::ALL.map(SymbolKind::name) })),
        ("scope", every(scope)),
        ("symbol", every(symbol)),
        ("binding", every(json!({ "node": whole(), "symbol": whole() }))),
        ("node_type", every(json!({ "node": whole(), "type": see("type") }))),
        ("options", every(options)),
    ]
}

fn diagnostics() -> Vec<(&'static str, Value)> {
    let label = json!({
        "primary": truth(), "message": text(),
        "start": whole(), "end": whole(), "line": whole(), "column": whole(),
    });
    let diagnostic = json!({
        "format": whole(), "severity": see("severity"), "code": text(), "message": text(),
        "file": text(), "line": or_null(whole()), "column": or_null(whole()),
        "labels": list(every(label)), "notes": list(text()),
        "help": or_null(text()), "classic": or_null(text()),
    });
    vec![("severity", json!({ "enum": ["error", "warning"] })), ("diagnostic", every(diagnostic))]
}

/// A reply may leave out whatever passlab can work out.
fn reply() -> Vec<(&'static str, Value)> {
    let symbol = object(
        json!({ "name": text(), "type": see("type"), "node": whole() }),
        json!({
            "id": whole(), "kind": see("symbol_kind"), "scope": whole(),
            "arity": or_null(whole()), "outer": or_null(whole()), "gives_way": truth(),
        }),
    );
    let label = object(
        json!({}),
        json!({
            "node": whole(), "start": whole(), "end": whole(),
            "message": text(), "primary": truth(),
        }),
    );
    let diagnostic = object(
        json!({ "severity": see("severity"), "code": text(), "message": text() }),
        json!({
            "node": or_null(whole()), "labels": list(label), "notes": list(text()),
            "help": or_null(text()), "classic": or_null(text()),
        }),
    );
    let fault = json!({ "node": or_null(whole()), "help": or_null(text()) });
    let reply = object(
        json!({ "format": { "const": FORMAT } }),
        json!({
            "scopes": list(object(json!({ "node": whole() }), json!({ "id": whole() }))),
            "symbols": list(symbol),
            "bindings": list(see("binding")),
            "types": list(see("node_type")),
            "diagnostics": list(diagnostic),
            "no_rule": whole(),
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
fn every(fields: Value) -> Value {
    object(fields, json!({}))
}

fn see(definition: &str) -> Value {
    json!({ "$ref": format!("#/$defs/{definition}") })
}

fn list(items: Value) -> Value {
    json!({ "type": "array", "items": items })
}

fn or_null(mut simple: Value) -> Value {
    simple["type"] = json!([simple["type"], "null"]);
    simple
}

fn whole() -> Value {
    json!({ "type": "integer", "minimum": 0 })
}

fn text() -> Value {
    json!({ "type": "string" })
}

fn truth() -> Value {
    json!({ "type": "boolean" })
}

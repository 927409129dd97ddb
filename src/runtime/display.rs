//! The short text of a value, as `--trace` and error messages show it.

use std::fmt;

use super::{Value, View};
use crate::diagnostic::wording::brief;

impl Value {
    /// Writes at most a few items of a list, and at most `levels` lists deep.
    fn fmt_brief(&self, f: &mut fmt::Formatter<'_>, levels: usize) -> fmt::Result {
        match self.view() {
            View::Int(value) => write!(f, "{value}"),
            View::Bool(value) => write!(f, "{value}"),
            View::BigInt(value) => value.fmt_brief(f),
            View::Number(value) if self.is_count() => write!(f, "{value}"),
            View::Number(value) => f.write_str(ryu::Buffer::new().format(value)),
            View::String(text) => write!(f, "{}", serde_json::Value::from(brief(text))),
            View::List(list) => fmt_items(f, "[]", levels, list.iter().map(|item| (None, item))),
            View::Map(map) => {
                let quoted = |key| serde_json::Value::from(brief(key)).to_string();
                let entries = map.iter().map(|(key, item)| (Some(quoted(key)), item.clone()));
                fmt_items(f, "{}", levels, entries)
            }
            View::Instance(object) => {
                f.write_str(&brief(object.class().name()))?;
                let names = object.class().field_names().into_iter().map(|it| brief(it).into());
                let fields = names.map(Some).zip((0..).map_while(|offset| object.get(offset)));
                fmt_items(f, "{}", levels, fields)
            }
            View::Function(function) if function.name().is_empty() => f.write_str("<function>"),
            View::Function(function) => write!(f, "<function {}>", brief(function.name())),
            View::Null => f.write_str("null"),
            View::Void => f.write_str("void"),
        }
    }
}

fn fmt_items(
    f: &mut fmt::Formatter<'_>,
    brackets: &str,
    levels: usize,
    items: impl Iterator<Item = (Option<String>, Value)>,
) -> fmt::Result {
    const ITEMS: usize = 8;
    f.write_str(&brackets[..1])?;
    for (index, (key, item)) in items.enumerate() {
        f.write_str(if index == 0 { "" } else { ", " })?;
        if index == ITEMS || levels == 0 {
            f.write_str("…")?;
            break;
        }
        if let Some(key) = key {
            write!(f, "{key}: ")?;
        }
        item.fmt_brief(f, levels - 1)?;
    }
    f.write_str(&brackets[1..])
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fmt_brief(f, 2)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

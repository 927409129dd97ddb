//! Calc's method table.

use super::Calc;
use crate::diagnostic::wording::brief;
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::Operators;
use crate::runtime::{Text, Value, View};

pub(super) fn call(receiver: &Value, name: &str, arguments: &[Value]) -> Result<Value, Diagnostic> {
    let integers: Option<Vec<i32>> = arguments.iter().map(Value::as_int).collect();
    match (receiver.view(), name, integers.as_deref()) {
        (View::Int(_) | View::String(_) | View::List(_) | View::Map(_), "toString", Some([])) => {
            Calc.text(receiver).map(Value::string)
        }
        (View::List(array), "size", Some([])) => Ok(Value::int(array.len() as i32)),
        (View::Map(map), "size", Some([])) => Ok(Value::int(map.iter().len() as i32)),
        (View::String(string), "substring", Some(&[from])) => {
            substring(string, from, string.characters() as i32)
        }
        (View::String(string), "substring", Some(&[from, to])) => substring(string, from, to),
        _ => {
            let types: Vec<_> = arguments.iter().take(8).map(|it| it.ty().name()).collect();
            Err(no_such_method(receiver, &format!("{name}({})", types.join(", "))))
        }
    }
}

fn substring(string: &Text, from: i32, to: i32) -> Result<Value, Diagnostic> {
    let range = usize::try_from(from).ok().zip(usize::try_from(to).ok());
    range.and_then(|(from, to)| string.substring(from..to)).map(Value::string).ok_or_else(|| {
        let length = string.characters();
        let message =
            format!("out of range: substring from {from} to {to}, and the length is {length}");
        Diagnostic::error(Code::OUT_OF_RANGE, message)
    })
}

pub(super) fn no_such_method(receiver: &Value, method: &str) -> Diagnostic {
    let message =
        format!("no such method: {} has no `{}`", receiver.ty().with_article(), brief(method));
    Diagnostic::error(Code::BAD_CALL, message).with_help(
        "the methods are `toString()`, `size()` of an array or a map, and `substring(from, to)`",
    )
}

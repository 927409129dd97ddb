//! TL's built-ins: `print`, `println`, `assert`, `size` and `input`.

use std::io::{self, Read};

use super::Tl;
use super::operators::illegal;
use crate::diagnostic::wording::{brief, system_reason};
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::{Operators, lacks};
use crate::runtime::{Console, Options, Stop, Value, View, limits};

pub(super) fn call(
    name: &str,
    argument: Option<&Value>,
    console: &Console,
    options: &Options,
) -> Result<Value, Stop> {
    match (name, argument) {
        ("size", Some(value)) => return Ok(size(value)?),
        ("input", None) => return next_line(console),
        ("input", Some(path)) => return Ok(whole_file(&Tl.text(path)?, console, options)?),
        ("assert", Some(value)) => assert(value)?,
        ("print", Some(value)) => console.print(&Tl.text(value)?)?,
        ("println", Some(value)) => Tl.print_line(value, console)?,
        ("println", None) => console.print("\n")?,
        (_, Some(_)) => return Err(lacks("TL", format_args!("built-in `{name}`")).into()),
        (_, None) => return Err(lacks("TL", format_args!("built-in `{name}()`")).into()),
    }
    Ok(Value::VOID)
}

fn size(value: &Value) -> Result<Value, Diagnostic> {
    match value.view() {
        View::String(string) => Ok(Value::count(string.characters() as i32)),
        View::List(list) => Ok(Value::count(list.len() as i32)),
        _ => Err(illegal("`size` needs a string or a list", value)),
    }
}

fn assert(value: &Value) -> Result<(), Diagnostic> {
    match value.as_bool() {
        Some(true) => Ok(()),
        Some(false) => Err(Diagnostic::error(Code::FAILED_ASSERTION, "Failed Assertion")),
        None => Err(illegal("`assert` needs a boolean", value)),
    }
}

fn next_line(console: &Console) -> Result<Value, Stop> {
    let ended =
        || Diagnostic::error(Code::BAD_INPUT, "end of input: no line is left to read").into();
    console.read_line()?.map(Value::string).ok_or_else(ended)
}

fn whole_file(path: &str, console: &Console, options: &Options) -> Result<Value, Diagnostic> {
    if !options.allow_read {
        let message = format!("reading the file {} needs --allow-read", brief(path));
        return Err(Diagnostic::error(Code::BAD_INPUT, message));
    }
    let cannot_read = |why: String| {
        Diagnostic::error(Code::BAD_INPUT, format!("cannot read {}: {why}", brief(path)))
    };
    let bytes = read(path, console).map_err(|error| cannot_read(system_reason(&error)))?;
    if bytes.len() > limits::VALUE_BYTES {
        return Err(limits::too_large("string"));
    }
    String::from_utf8(bytes).map(Value::string).map_err(|_| cannot_read("it is not UTF-8".into()))
}

/// Reads at most a byte more than a string may hold: the path may name an endless device.
fn read(path: &str, console: &Console) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    console.files()?.open(path)?.take(limits::VALUE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

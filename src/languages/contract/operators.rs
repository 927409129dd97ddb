//! What a language's values and operators mean.

use super::{Primitives, Problem};
use crate::ast::{BinaryOperator, Kind, Ty, Type, UnaryOperator};
use crate::diagnostic::{Code, Diagnostic};
use crate::runtime::{Console, Flow, Options, Stop, TextBuffer, Value};

/// What a language's values and operators mean.
///
/// Only [`binary`](Self::binary) has to be written; write the others that the grammar can reach.
/// An error needs no place in the source: the interpreter adds it.
#[allow(unused_variables)]
pub trait Operators {
    /// `left operator right`
    fn binary(
        &self,
        operator: BinaryOperator,
        left: &Value,
        right: &Value,
    ) -> Result<Value, Diagnostic>;

    /// The commonest cases of [`binary`](Self::binary), such as the sum of two numbers, for a
    /// caller that wants to try them first. It must change nothing, and agree with `binary`.
    #[inline]
    fn arithmetic(&self, operator: BinaryOperator, left: &Value, right: &Value) -> Option<Value> {
        None
    }

    /// The operations that `--vm` may do by itself. With none, it asks about everything, and is
    /// slower.
    fn primitives(&self) -> Option<Primitives> {
        None
    }

    /// `operator operand`
    fn unary(&self, operator: UnaryOperator, operand: &Value) -> Result<Value, Diagnostic> {
        Err(lacks("unary operators"))
    }

    /// Whether a value counts as true. `parent` is the kind of node that tests it, such as `If` or
    /// `And`.
    #[inline]
    fn truth(&self, value: &Value, parent: Kind) -> Result<bool, Diagnostic> {
        value.as_bool().ok_or_else(|| not_a_bool(value.ty(), parent))
    }

    /// What a variable holds when its first use creates it, and what stands in for a value when a
    /// [`Problem`] is only a warning.
    fn default_value(&self) -> Value {
        Value::int(0)
    }

    /// What a declared variable holds until it is assigned. With `None` it does not exist until
    /// then.
    fn initial_value(&self, declared: Ty) -> Option<Value> {
        match declared.basic() {
            Type::Number => Some(Value::number(0.0)),
            Type::String => Some(Value::string("")),
            Type::Custom => Some(Value::NULL),
            basic => Value::initial(basic),
        }
    }

    /// What a declared variable, a parameter or a result holds when it is given a value. `None`
    /// means that the value does not fit. This is the place to turn an int into a float.
    ///
    /// By default a built-in type takes only its own values, and a custom type takes any.
    #[inline]
    fn convert(&self, value: &Value, declared: Ty) -> Option<Value> {
        let fits =
            matches!(declared.basic(), Type::Any | Type::Custom) || value.ty() == declared.basic();
        fits.then(|| value.clone())
    }

    /// The language's own words for a problem. A warning lets the program go on.
    fn describe(&self, problem: Problem<'_>) -> Diagnostic {
        problem.in_plain_words()
    }

    // Input and output.

    /// Adds a value's text to a string.
    fn write(&self, value: &Value, text: &mut TextBuffer) -> Result<(), Diagnostic> {
        text.show(value)
    }

    /// A value's text.
    fn text(&self, value: &Value) -> Result<String, Diagnostic> {
        let mut text = TextBuffer::new();
        self.write(value, &mut text)?;
        Ok(text.finish())
    }

    /// Prints a value on a line.
    fn print_line(&self, value: &Value, console: &Console) -> Flow {
        Ok(console.print(&(self.text(value)? + "\n"))?)
    }

    /// What `--result` prints, given the value of the last statement, if it had one.
    fn print_result(&self, value: Option<&Value>, console: &Console) -> Flow {
        value.filter(|value| !value.is_void()).map_or(Ok(()), |it| self.print_line(it, console))
    }

    /// Reads a value of some type, for the variable `name`.
    fn read(&self, name: &str, ty: Type, console: &Console) -> Result<Value, Stop> {
        Err(lacks("`read`").into())
    }

    // Built-ins.

    /// Calls a built-in.
    fn builtin(
        &self,
        name: &str,
        arguments: &[Value],
        console: &Console,
        options: &Options,
    ) -> Result<Value, Stop> {
        Err(lacks("built-ins").into())
    }

    /// How many of a built-in's arguments are evaluated, at most.
    fn evaluated_arguments(&self, builtin: &str) -> usize {
        usize::MAX
    }

    /// Checks a receiver, before the arguments of its method are evaluated.
    fn check_receiver(&self, receiver: &Value, name: &str) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// `receiver.name(arguments)`
    fn method(
        &self,
        receiver: &Value,
        name: &str,
        arguments: &[Value],
    ) -> Result<Value, Diagnostic> {
        Err(lacks("methods"))
    }

    // Collections and counting.

    /// Checks a collection, before its index is evaluated.
    fn check_indexable(&self, collection: &Value) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// `collection[index]`
    fn index(&self, collection: &Value, index: &Value) -> Result<Value, Diagnostic> {
        Err(lacks("indexing"))
    }

    /// One step of `collection[index] = item`. It gives the item that was there, and replaces it
    /// if this is the last step.
    fn update(
        &self,
        collection: &Value,
        index: &Value,
        item: Option<Value>,
    ) -> Result<Value, Diagnostic> {
        Err(lacks("assignment to an item"))
    }

    /// The key that a value stands for in a map.
    fn key(&self, value: &Value) -> Result<String, Diagnostic> {
        self.text(value)
    }

    /// A bound of a `for`.
    fn bound(&self, value: &Value) -> Result<i32, Diagnostic> {
        Err(lacks("`for`"))
    }

    /// The value of the counter of a `for`.
    fn counter(&self, count: i32) -> Value {
        Value::int(count)
    }
}

#[cold]
fn not_a_bool(found: Type, parent: Kind) -> Diagnostic {
    let what = match parent {
        Kind::And => "an operand of `and`",
        Kind::Or => "an operand of `or`",
        _ => "a condition",
    };
    let message = format!("type mismatch: {what} must be a bool, not {}", found.with_article());
    Diagnostic::error(Code::TYPE_MISMATCH, message)
}

fn lacks(what: &str) -> Diagnostic {
    Diagnostic::error(Code::MISPLACED, format!("this language has no {what}"))
}

//! The types that a declaration can name and a node can have.

/// The type of a node, a variable or a value. SIMPLE uses the first four.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Type {
    /// `int`
    Int,
    /// `bool`
    Bool,
    /// `dec`: a declaration.
    Declaration,
    /// `stm`: a statement, a block or the program.
    Statement,
    /// `number`: a floating-point number.
    Number,
    /// `string`
    String,
    /// `list`
    List,
    /// `map`
    Map,
    /// `function`
    Function,
    /// `null`
    Null,
    /// `void`: what a call gives when it returns nothing.
    Void,
    /// `any`: not known before the program runs.
    Any,
    /// `custom`: none of the others. A [`Ty`](super::Ty) says which it is.
    Custom,
}

impl Type {
    /// Every built-in type, in the order above.
    pub const ALL: &[Type] = &[
        Type::Int,
        Type::Bool,
        Type::Declaration,
        Type::Statement,
        Type::Number,
        Type::String,
        Type::List,
        Type::Map,
        Type::Function,
        Type::Null,
        Type::Void,
        Type::Any,
    ];

    /// The name that `--types` prints.
    pub fn name(self) -> &'static str {
        match self {
            Type::Int => "int",
            Type::Bool => "bool",
            Type::Declaration => "dec",
            Type::Statement => "stm",
            Type::Number => "number",
            Type::String => "string",
            Type::List => "list",
            Type::Map => "map",
            Type::Function => "function",
            Type::Null => "null",
            Type::Void => "void",
            Type::Any => "any",
            Type::Custom => "custom",
        }
    }

    /// The name as a sentence needs it: `an int`, `a bool`, `null`.
    pub fn with_article(self) -> String {
        match self {
            Type::Int => format!("an {self}"),
            Type::Null | Type::Void => self.to_string(),
            Type::Any => "any value".to_owned(),
            Type::Custom => "an object".to_owned(),
            Type::Declaration => "a declaration".to_owned(),
            Type::Statement => "a statement".to_owned(),
            _ => format!("a {self}"),
        }
    }
}

impl std::fmt::Display for Type {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}

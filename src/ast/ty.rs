//! Types with a structure or a name of their own.

use std::collections::HashSet;
use std::fmt;
use std::hash::Hash;
use std::sync::{LazyLock, Mutex, PoisonError};

use super::Type;

/// A type in full: a built-in [`Type`], an array, a function's signature, or a named type.
///
/// Two types are equal when they have the same structure. A type that a language always has can be
/// a constant. A type that comes from a program is made by a function, such as [`Ty::named`].
///
/// ```
/// use passlab::ast::{Ty, Type};
///
/// const FLOAT: Ty = Ty::Named("float");
/// let mean = Ty::function(&[Ty::array(Ty::INT)], Ty::named("float"));
/// assert_eq!(mean.to_string(), "(int[]) -> float");
/// assert!(matches!(mean, Ty::Function(signature) if signature.result == FLOAT));
/// assert_eq!((Ty::INT.basic(), FLOAT.basic()), (Type::Int, Type::Custom));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ty {
    /// A built-in type, such as `int`.
    Basic(Type),
    /// A type that is known by its name, such as `float` or a class.
    Named(&'static str),
    /// An array, with the type of its items.
    Array(&'static Ty),
    /// The signature of a function.
    Function(&'static FunctionType),
}

/// What a function takes and gives.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct FunctionType {
    /// The type of each parameter.
    pub parameters: Vec<Ty>,
    /// The type of the result. It is [`Ty::VOID`] for a procedure.
    pub result: Ty,
}

impl Ty {
    /// `int`
    pub const INT: Ty = Ty::Basic(Type::Int);
    /// `bool`
    pub const BOOL: Ty = Ty::Basic(Type::Bool);
    /// `dec`: the type of a declaration.
    pub const DECLARATION: Ty = Ty::Basic(Type::Declaration);
    /// `stm`: the type of a statement.
    pub const STATEMENT: Ty = Ty::Basic(Type::Statement);
    /// `void`: the result of a procedure.
    pub const VOID: Ty = Ty::Basic(Type::Void);
    /// `any`: not known. The typechecker gives it to a node after an error, and accepts it
    /// anywhere.
    pub const ANY: Ty = Ty::Basic(Type::Any);

    /// How deeply [`parse`](Self::parse) lets types nest.
    const MAX_DEPTH: usize = 255;

    /// The type with this name.
    pub fn named(name: &str) -> Ty {
        static NAMES: Interner<String> = LazyLock::new(Mutex::default);
        Ty::Named(intern::<String>(&NAMES, name.to_owned()))
    }

    /// An array of items of one type.
    pub fn array(item: Ty) -> Ty {
        static ITEMS: Interner<Ty> = LazyLock::new(Mutex::default);
        Ty::Array(intern(&ITEMS, item))
    }

    /// The signature of a function.
    pub fn function(parameters: &[Ty], result: Ty) -> Ty {
        static SIGNATURES: Interner<FunctionType> = LazyLock::new(Mutex::default);
        Ty::Function(intern(&SIGNATURES, FunctionType { parameters: parameters.to_vec(), result }))
    }

    /// The built-in type that it is, or else [`Type::Custom`].
    #[inline]
    pub fn basic(self) -> Type {
        if let Ty::Basic(basic) = self { basic } else { Type::Custom }
    }

    /// The name as a sentence needs it: `an int`, `a float`, `an int[]`.
    pub fn with_article(self) -> String {
        let name = self.to_string();
        match self {
            Ty::Basic(basic) => basic.with_article(),
            Ty::Function(_) => format!("a function {name}"),
            _ if name.starts_with(|first| "aeioAEIO".contains(first)) => format!("an {name}"),
            _ => format!("a {name}"),
        }
    }

    /// Reads a type as it is printed.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(crate) fn parse(mut text: &str) -> Option<Ty> {
        Ty::take(&mut text, 0).filter(|_| text.is_empty())
    }

    /// `type = "(" [ type { ", " type } ] ") -> " type | NAME { "[]" }`
    fn take(text: &mut &str, mut depth: usize) -> Option<Ty> {
        let eat =
            |text: &mut &str, word| text.strip_prefix(word).map(|rest| *text = rest).is_some();
        if depth < Ty::MAX_DEPTH && eat(text, "(") {
            let mut parameters = Vec::new();
            while !eat(text, ") -> ") {
                (parameters.is_empty() || eat(text, ", ")).then_some(())?;
                parameters.push(Ty::take(text, depth + 1)?);
            }
            return Some(Ty::function(&parameters, Ty::take(text, depth + 1)?));
        }
        let (name, rest) =
            text.split_at(text.find(|it| "()[], ".contains(it)).unwrap_or(text.len()));
        *text = Some(rest).filter(|_| !name.is_empty())?;
        let basic = Type::ALL.iter().find(|basic| basic.name() == name);
        let mut ty = basic.map_or_else(|| Ty::named(name), |&basic| basic.into());
        while depth < Ty::MAX_DEPTH && eat(text, "[]") {
            (ty, depth) = (Ty::array(ty), depth + 1);
        }
        Some(ty)
    }
}

/// Keeps one copy of each part of a type until the process ends. That is why a `Ty` can be `Copy`.
type Interner<T> = LazyLock<Mutex<HashSet<&'static T>>>;

fn intern<T: Eq + Hash>(interner: &Interner<T>, part: T) -> &'static T {
    let mut known = interner.lock().unwrap_or_else(PoisonError::into_inner);
    known.get(&part).copied().unwrap_or_else(|| {
        let part: &'static T = Box::leak(Box::new(part));
        known.insert(part);
        part
    })
}

impl From<Type> for Ty {
    fn from(basic: Type) -> Ty {
        Ty::Basic(basic)
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ty::Basic(basic) => basic.fmt(f),
            Ty::Named(name) => f.pad(name),
            Ty::Array(item) => write!(f, "{item}[]"),
            Ty::Function(signature) => {
                let parameters = Vec::from_iter(signature.parameters.iter().map(Ty::to_string));
                write!(f, "({}) -> {}", parameters.join(", "), signature.result)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_printed_type_reads_back() {
        let table = Ty::array(Ty::array(Ty::named("Cell")));
        let callback = Ty::function(&[], Ty::VOID);
        for ty in [Ty::INT, table, callback, Ty::function(&[table, callback], Ty::BOOL)] {
            assert_eq!(Ty::parse(&ty.to_string()), Some(ty));
        }
        for text in ["", "int[", "(int", "(int,bool) -> int", "a b", &"(".repeat(100_000)] {
            assert_eq!(Ty::parse(text), None);
        }
    }
}

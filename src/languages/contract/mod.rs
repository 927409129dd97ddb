//! What a language has to tell the passes.

mod operators;
mod primitives;
mod problem;
mod rules;
mod typing;

use std::any::Any;

pub use operators::Operators;
pub use primitives::{Conversion, Numbers, Primitives};
pub use problem::Problem;
pub use rules::{Creation, Functions, Reach, Rules, TopLevelReturn};
pub use typing::{DynamicTyping, Signature, StaticTyping, Typing};

use crate::ast::{BinaryOperator, Extensions, Tree};
use crate::diagnostic::Diagnostic;
use crate::runtime::with_large_stack;
use crate::source::Source;
use crate::syntax::{Habit, Infix, Parsed, Parser, Tokens};

/// A language that the passes can work on.
///
/// ```
/// use passlab::prelude::*;
///
/// let tree = Simple.parse(&Source::new("one.simple", "int n; n = 1;")).unwrap();
/// assert_eq!(tree.root().child(1).unwrap().kind(), Kind::Assign);
/// ```
pub trait Language: Operators + Any + Sync {
    /// Its name. `--lang` takes this in any letter case.
    fn name(&self) -> &'static str;

    /// The extension of its files, without the dot.
    fn extension(&self) -> &'static str;

    /// Further extensions that its files may have.
    fn other_extensions(&self) -> &[&'static str] {
        &[]
    }

    /// Splits a program into tokens.
    fn tokenize(&self, text: &str) -> Tokens;

    /// The first rule of its grammar.
    fn program(&self, parser: &mut Parser<'_>) -> Parsed;

    /// The language that it extends, if any. It then has that one's operators, rules and typing,
    /// unless it gives its own. A pass that is only for that language takes this one too.
    fn base(&self) -> Option<&'static dyn Language> {
        None
    }

    /// The rules that it adds to the passes. This is called once for each tree, so the rules may
    /// share what they find out.
    fn extensions(&self) -> Extensions {
        self.base().map_or_else(Extensions::new, Language::extensions)
    }

    /// How its binary operators are written, and how tightly they bind. Those of its
    /// [`base`](Self::base) are not repeated here.
    fn infixes(&self) -> &[Infix] {
        &[]
    }

    /// What people write here out of habit from other languages, each with what to write instead.
    /// Those of its [`base`](Self::base) do not count, since an extension may have made them right.
    fn habits(&self) -> &[Habit] {
        &[]
    }

    /// How its names, functions and control flow work.
    fn rules(&self) -> &Rules {
        self.base().map_or(&Rules::DEFAULT, Language::rules)
    }

    /// Its typing rules.
    fn typing(&self) -> Typing<'_> {
        self.base().map_or(Typing::UNKNOWN, Language::typing)
    }

    /// A program's tree, or else all its syntax errors.
    fn parse(&self, source: &Source) -> Result<Tree, Vec<Diagnostic>> {
        with_large_stack(|| {
            let tokens = self.tokenize(source.text());
            Parser::run(source, tokens, self.habits(), |parser| self.program(parser))
        })
    }
}

impl dyn Language {
    /// Its own binary operators, and then those of its [`base`](Language::base).
    pub fn all_infixes(&self) -> impl Iterator<Item = Infix> {
        self.ancestors().flat_map(Language::infixes).copied()
    }

    /// Every extension that its files may have.
    pub fn file_extensions(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.extension()).chain(self.other_extensions().iter().copied())
    }

    /// How it writes an operator, if it has that operator.
    pub fn infix(&self, operator: BinaryOperator) -> Option<Infix> {
        self.all_infixes().find(|infix| infix.operator() == operator)
    }

    /// Itself, its base, the base of that, and so on.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = &dyn Language> {
        std::iter::successors(Some(self), |language| language.base())
    }
}

impl std::fmt::Debug for dyn Language {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

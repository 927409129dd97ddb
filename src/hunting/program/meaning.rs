//! What is wrong with a program, and what values it meets: enough to steer the generator and the
//! shrinker. No golden comes from here; those are the real passes' to give.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Block, Expression, Program, Statement};
use crate::ast::{BinaryOperator, Type};
use crate::languages::{Operators, Simple, StaticTyping};
use crate::runtime::Value;

/// A program that needs more statements and tests than this counts as endless.
const MOST_STEPS: usize = 5_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Done,
    /// With a run-time error.
    Failed,
    Endless,
}

/// The kind of a program: what is wrong with it, if anything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Flaws {
    /// A name is undeclared, or declared again.
    pub(crate) misnamed: bool,
    pub(crate) ill_typed: bool,
    /// It ends in a run-time error.
    pub(crate) failing: bool,
}

impl Flaws {
    /// Whether it has no flaw that `other` has not.
    pub(crate) fn is_within(self, other: Flaws) -> bool {
        self.misnamed <= other.misnamed
            && self.ill_typed <= other.ill_typed
            && self.failing <= other.failing
    }
}

/// Is shown each whole expression as it is about to be evaluated.
type Watcher<'w> = &'w mut dyn FnMut(&Expression, &Variables);

impl Program {
    /// `None` if it is endless.
    pub(crate) fn flaws(&self) -> Option<Flaws> {
        let ending = self.ending();
        (ending != Ending::Endless).then(|| Flaws {
            misnamed: self.is_misnamed(),
            ill_typed: !self.is_well_typed(),
            failing: ending == Ending::Failed,
        })
    }

    pub(in crate::hunting) fn ending(&self) -> Ending {
        self.watch(&mut |_, _| {}).0
    }

    /// Runs it, and gives the variables as they were left.
    pub(in crate::hunting) fn watch(&self, watcher: Watcher<'_>) -> (Ending, Variables) {
        let initial = |ty| Value::initial(ty).unwrap_or(Value::int(0));
        let values = self.declarations.iter().map(|(name, ty)| (name.clone(), initial(*ty)));
        let input = self.input();
        let mut run = Run {
            variables: Variables(values.collect()),
            input: input.split_whitespace(),
            steps: 0,
            watcher,
        };
        (run.block(&self.statements).err().unwrap_or(Ending::Done), run.variables)
    }

    pub(in crate::hunting) fn type_of(&self, expression: &Expression) -> Type {
        match expression {
            Expression::Number(_) | Expression::Padded(_) => Type::Int,
            Expression::Truth(_) => Type::Bool,
            Expression::Name(name) => self.type_of_name(name),
            Expression::Parenthesised(inner) => self.type_of(inner),
            Expression::Binary(operator, _) => Simple.signature(*operator).result,
        }
    }

    pub(in crate::hunting) fn is_misnamed(&self) -> bool {
        let declared: FxHashSet<&String> = self.declarations.iter().map(|it| &it.0).collect();
        declared.len() < self.declarations.len()
            || self.parts(Program::each_name).iter().any(|name| !declared.contains(name))
    }

    pub(in crate::hunting) fn is_well_typed(&self) -> bool {
        self.are_well_typed(&self.statements)
    }

    fn are_well_typed(&self, block: &Block) -> bool {
        block.iter().all(|statement| match statement {
            Statement::Assign(name, value) => self.fits(value, self.type_of_name(name)),
            Statement::If(condition, then, otherwise) => {
                self.fits(condition, Type::Bool)
                    && self.are_well_typed(then)
                    && self.are_well_typed(otherwise)
            }
            Statement::While(condition, body) => {
                self.fits(condition, Type::Bool) && self.are_well_typed(body)
            }
            _ => true,
        })
    }

    fn fits(&self, expression: &Expression, wanted: Type) -> bool {
        let below = match expression {
            Expression::Binary(operator, operands) => {
                Simple.signature(*operator).operands.unwrap_or_else(|| self.type_of(&operands[0]))
            }
            _ => wanted,
        };
        self.type_of(expression) == wanted
            && expression.children().iter().all(|child| self.fits(child, below))
    }
}

/// The values of a running program's variables.
pub(crate) struct Variables(FxHashMap<String, Value>);

impl Variables {
    /// An expression's value, as a constant. `None` if it would fail.
    pub(in crate::hunting) fn constant(&self, expression: &Expression) -> Option<Expression> {
        let value = self.evaluate(expression)?;
        value.as_int().map(Expression::int).or(value.as_bool().map(Expression::Truth))
    }

    fn get(&self, name: &str) -> Value {
        self.0.get(name).cloned().unwrap_or(Value::int(0))
    }

    fn evaluate(&self, expression: &Expression) -> Option<Value> {
        match expression {
            Expression::Number(value) | Expression::Padded(value) => Some(Value::int(*value)),
            Expression::Truth(value) => Some(Value::bool(*value)),
            Expression::Name(name) => Some(self.get(name)),
            Expression::Parenthesised(inner) => self.evaluate(inner),
            Expression::Binary(operator, operands) => {
                let left = self.evaluate(&operands[0])?;
                match (operator, left.as_bool()) {
                    (BinaryOperator::And, Some(false)) | (BinaryOperator::Or, Some(true)) => {
                        Some(left)
                    }
                    _ => Simple.binary(*operator, &left, &self.evaluate(&operands[1])?).ok(),
                }
            }
        }
    }
}

struct Run<'a> {
    variables: Variables,
    input: std::str::SplitWhitespace<'a>,
    steps: usize,
    watcher: Watcher<'a>,
}

impl Run<'_> {
    fn block(&mut self, block: &Block) -> Result<(), Ending> {
        for statement in block {
            self.steps += 1;
            match statement {
                Statement::Skip | Statement::Comment(_) | Statement::Write(_) => {}
                Statement::Read(name, _) => {
                    let word = self.input.next().unwrap_or_default().to_ascii_lowercase();
                    let value = word.parse().map(Value::int).or(word.parse().map(Value::bool));
                    self.store(name, value.ok())?;
                }
                Statement::Assign(name, value) => {
                    let value = self.evaluate(value);
                    self.store(name, value)?;
                }
                Statement::If(condition, then, otherwise) => {
                    let branch = if self.test(condition)? { then } else { otherwise };
                    self.block(branch)?;
                }
                Statement::While(condition, body) => {
                    while self.test(condition)? {
                        self.block(body)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn evaluate(&mut self, expression: &Expression) -> Option<Value> {
        (self.watcher)(expression, &self.variables);
        self.variables.evaluate(expression)
    }

    fn test(&mut self, condition: &Expression) -> Result<bool, Ending> {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return Err(Ending::Endless);
        }
        self.evaluate(condition).and_then(|value| value.as_bool()).ok_or(Ending::Failed)
    }

    fn store(&mut self, name: &str, value: Option<Value>) -> Result<(), Ending> {
        let value = value.filter(|it| it.ty() == self.variables.get(name).ty());
        self.variables.0.insert(name.to_owned(), value.ok_or(Ending::Failed)?);
        Ok(())
    }
}

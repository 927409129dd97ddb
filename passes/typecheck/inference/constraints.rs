//! Sets of types, and a solver that grows them until every constraint holds.
//!
//! A set can grow only a few times, because there are only a few types. When it grows, only the
//! constraints that read it are applied again. So the time is proportional to the size of the
//! program.

use std::ops::{BitAnd, BitOr};

use passlab::prelude::*;

/// The types that something may have. The empty set means that it never has a value.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct TypeSet(u16);

impl TypeSet {
    pub const NONE: TypeSet = TypeSet(0);

    pub fn iter(self) -> impl Iterator<Item = Type> {
        let without_lowest = |bits: &u16| Some(bits & bits.wrapping_sub(1));
        let remainders =
            std::iter::successors(Some(self.0), without_lowest).take_while(|&bits| bits != 0);
        remainders
            .map(|bits| *Type::ALL.get(bits.trailing_zeros() as usize).unwrap_or(&Type::Custom))
    }

    pub fn has(self, ty: Type) -> bool {
        self & ty.into() != TypeSet::NONE
    }

    pub fn without(self, ty: Type) -> TypeSet {
        TypeSet(self.0 & !TypeSet::from(ty).0)
    }

    /// The one type in the set, or else `any`.
    pub fn summary(self) -> Type {
        self.iter().next().filter(|_| self.0.is_power_of_two()).unwrap_or(Type::Any)
    }
}

impl From<Type> for TypeSet {
    fn from(ty: Type) -> TypeSet {
        TypeSet(1 << ty as u16)
    }
}

impl BitOr for TypeSet {
    type Output = TypeSet;

    fn bitor(self, other: TypeSet) -> TypeSet {
        TypeSet(self.0 | other.0)
    }
}

impl BitAnd for TypeSet {
    type Output = TypeSet;

    fn bitand(self, other: TypeSet) -> TypeSet {
        TypeSet(self.0 & other.0)
    }
}

impl FromIterator<TypeSet> for TypeSet {
    fn from_iter<I: IntoIterator<Item = TypeSet>>(sets: I) -> TypeSet {
        sets.into_iter().fold(TypeSet::NONE, BitOr::bitor)
    }
}

/// Stands for a set of types that the solver must find: that of a node, a variable or a function's
/// result.
#[derive(Clone, Copy)]
pub(super) struct TypeVariable(u32);

impl TypeVariable {
    pub fn of(node: Node<'_>) -> TypeVariable {
        TypeVariable(node.id().index() as u32)
    }

    pub fn after(self, distance: usize) -> TypeVariable {
        TypeVariable(self.0 + distance as u32)
    }
}

/// What has to happen when a type variable grows.
#[derive(Clone, Copy)]
enum Constraint {
    /// The type variable's types are copied to another type variable, but only those that are in
    /// the given set.
    Flow(TypeVariable, TypeSet),
    /// An operation's types are worked out again from those of its operands.
    Recompute(NodeId),
}

/// Ends a list of constraints.
const END: u32 = u32::MAX;

pub(super) struct Constraints {
    sets: Vec<TypeSet>,
    /// Indexed by type variable: the position in `constraints` of its latest constraint. Each
    /// constraint holds the position of the one before it, so they form a linked list.
    latest: Vec<u32>,
    constraints: Vec<(Constraint, u32)>,
}

impl Constraints {
    /// Every node starts with an empty type variable.
    pub fn new(tree: &Tree) -> Constraints {
        let count = tree.node_count();
        Constraints {
            sets: vec![TypeSet::NONE; count],
            latest: vec![END; count],
            constraints: Vec::new(),
        }
    }

    pub fn new_variable(&mut self) -> TypeVariable {
        self.new_variables(1)
    }

    /// Makes `count` consecutive type variables, and returns the first.
    pub fn new_variables(&mut self, count: usize) -> TypeVariable {
        let first = self.sets.len();
        self.sets.resize(first + count, TypeSet::NONE);
        self.latest.resize(first + count, END);
        TypeVariable(first as u32)
    }

    pub fn get(&self, variable: TypeVariable) -> TypeSet {
        self.sets[variable.0 as usize]
    }

    /// Adds types to a type variable, and says whether it grew.
    pub fn add(&mut self, variable: TypeVariable, types: impl Into<TypeSet>) -> bool {
        let set = &mut self.sets[variable.0 as usize];
        let grown = *set | types.into();
        std::mem::replace(set, grown) != grown
    }

    /// Adds a constraint: if `from` has one of the `allowed` types, then `to` has it too.
    pub fn flow(&mut self, from: TypeVariable, to: TypeVariable, allowed: TypeSet) {
        self.add_constraint(from, Constraint::Flow(to, allowed));
    }

    /// The types of `operation` depend on those of `operand`.
    pub fn depend(&mut self, operation: Node<'_>, operand: Node<'_>) {
        self.add_constraint(TypeVariable::of(operand), Constraint::Recompute(operation.id()));
    }

    fn add_constraint(&mut self, variable: TypeVariable, constraint: Constraint) {
        let earlier =
            std::mem::replace(&mut self.latest[variable.0 as usize], self.constraints.len() as u32);
        self.constraints.push((constraint, earlier));
    }

    pub fn solve(&mut self, tree: &Tree, compute: impl Fn(&Constraints, Node<'_>) -> TypeSet) {
        let (mut unseen, mut grown) = (0..self.sets.len(), Vec::new());
        while let Some(variable) =
            grown.pop().or_else(|| unseen.find(|&it| self.sets[it] != TypeSet::NONE))
        {
            let mut next = self.latest[variable];
            while let Some(&(constraint, earlier)) = self.constraints.get(next as usize) {
                next = earlier;
                let (target, types) = match constraint {
                    Constraint::Flow(to, allowed) => (to, self.sets[variable] & allowed),
                    Constraint::Recompute(id) => {
                        (TypeVariable::of(tree.node(id)), compute(self, tree.node(id)))
                    }
                };
                // An unseen type variable will be processed later anyway.
                if self.add(target, types) && !unseen.contains(&(target.0 as usize)) {
                    grown.push(target.0 as usize);
                }
            }
        }
    }
}

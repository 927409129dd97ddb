//! Sets of types, and a solver that grows them until every constraint holds.
//!
//! A set can grow only a few times, and only the constraints that read it are tried again. So the
//! work is in proportion to the size of the program.

use std::collections::VecDeque;
use std::ops::{BitAnd, BitOr};

use passlab::prelude::*;

/// The types that something may have. The empty set means that it never has a value.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Types(u16);

impl Types {
    pub const NONE: Types = Types(0);

    pub fn iter(self) -> impl Iterator<Item = Type> {
        Type::ALL.iter().copied().filter(move |&ty| self.has(ty))
    }

    pub fn has(self, ty: Type) -> bool {
        self & ty.into() != Types::NONE
    }

    pub fn without(self, ty: Type) -> Types {
        Types(self.0 & !Types::from(ty).0)
    }

    /// The one type in the set, or else `any`.
    pub fn summary(self) -> Type {
        self.iter().next().filter(|_| self.0.is_power_of_two()).unwrap_or(Type::Any)
    }
}

impl From<Type> for Types {
    fn from(ty: Type) -> Types {
        Types(1 << ty as u16)
    }
}

impl BitOr for Types {
    type Output = Types;

    fn bitor(self, other: Types) -> Types {
        Types(self.0 | other.0)
    }
}

impl BitAnd for Types {
    type Output = Types;

    fn bitand(self, other: Types) -> Types {
        Types(self.0 & other.0)
    }
}

impl FromIterator<Types> for Types {
    fn from_iter<I: IntoIterator<Item = Types>>(sets: I) -> Types {
        sets.into_iter().fold(Types::NONE, BitOr::bitor)
    }
}

/// Names one set: a node's, a variable's or a function's result's.
#[derive(Clone, Copy)]
pub(super) struct Cell(u32);

impl Cell {
    pub fn of(node: Node<'_>) -> Cell {
        Cell(node.id().index() as u32)
    }
}

/// What has to happen when a cell grows.
#[derive(Clone, Copy)]
enum Reaction {
    /// These of its types, if it has them, go to another cell.
    Flow(Cell, Types),
    /// An operation's types are worked out again from those of its operands.
    Recompute(NodeId),
}

pub(super) struct Constraints {
    sets: Vec<Types>,
    reactions: Vec<(Cell, Reaction)>,
}

impl Constraints {
    /// Every node starts with an empty cell.
    pub fn new(tree: &Tree) -> Constraints {
        Constraints { sets: vec![Types::NONE; tree.node_count()], reactions: Vec::new() }
    }

    pub fn new_cell(&mut self) -> Cell {
        self.sets.push(Types::NONE);
        Cell(self.sets.len() as u32 - 1)
    }

    pub fn get(&self, cell: Cell) -> Types {
        self.sets[cell.0 as usize]
    }

    /// Adds types to a cell, and says whether it grew.
    pub fn add(&mut self, cell: Cell, types: impl Into<Types>) -> bool {
        let set = &mut self.sets[cell.0 as usize];
        let grown = *set | types.into();
        std::mem::replace(set, grown) != grown
    }

    /// Whichever of the `allowed` types `from` has, `to` has too.
    pub fn flow(&mut self, from: Cell, to: Cell, allowed: Types) {
        self.reactions.push((from, Reaction::Flow(to, allowed)));
    }

    /// The types of `operation` depend on those of `operand`.
    pub fn depend(&mut self, operation: Node<'_>, operand: Node<'_>) {
        self.reactions.push((Cell::of(operand), Reaction::Recompute(operation.id())));
    }

    pub fn solve(&mut self, tree: &Tree, compute: impl Fn(&Constraints, Node<'_>) -> Types) {
        let mut reactions = std::mem::take(&mut self.reactions);
        reactions.sort_by_key(|(cell, _)| cell.0);
        let mut starts = vec![0_u32; self.sets.len() + 1];
        reactions.iter().for_each(|(cell, _)| starts[cell.0 as usize + 1] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);

        let mut grown: VecDeque<usize> =
            (0..self.sets.len()).filter(|&it| self.sets[it] != Types::NONE).collect();
        while let Some(cell) = grown.pop_front() {
            for &(_, reaction) in &reactions[starts[cell] as usize..starts[cell + 1] as usize] {
                let (target, types) = match reaction {
                    Reaction::Flow(to, allowed) => (to, self.sets[cell] & allowed),
                    Reaction::Recompute(id) => {
                        (Cell::of(tree.node(id)), compute(self, tree.node(id)))
                    }
                };
                if self.add(target, types) {
                    grown.push_back(target.0 as usize);
                }
            }
        }
    }
}

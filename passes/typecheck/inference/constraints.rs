//! Sets of types, and a solver that grows them until every constraint holds.
//!
//! A set can grow only a few times, because there are only a few types. When it grows, only the
//! constraints that read it are applied again. So the time is proportional to the size of the
//! program.

use std::ops::{BitAnd, BitOr};

use passlab::prelude::*;

/// The types that something may have. The empty set means that it never has a value.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Types(u16);

impl Types {
    pub const NONE: Types = Types(0);

    pub fn iter(self) -> impl Iterator<Item = Type> {
        let without_lowest = |bits: &u16| Some(bits & bits.wrapping_sub(1));
        let remainders =
            std::iter::successors(Some(self.0), without_lowest).take_while(|&bits| bits != 0);
        remainders
            .map(|bits| *Type::ALL.get(bits.trailing_zeros() as usize).unwrap_or(&Type::Custom))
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

/// Identifies one set of types. The set belongs to a node, a variable or a function's result.
#[derive(Clone, Copy)]
pub(super) struct Cell(u32);

impl Cell {
    pub fn of(node: Node<'_>) -> Cell {
        Cell(node.id().index() as u32)
    }

    pub fn after(self, distance: usize) -> Cell {
        Cell(self.0 + distance as u32)
    }
}

/// What has to happen when a cell grows.
#[derive(Clone, Copy)]
enum Reaction {
    /// The cell's types are copied to another cell, but only those that are in the given set.
    Flow(Cell, Types),
    /// An operation's types are worked out again from those of its operands.
    Recompute(NodeId),
}

/// Ends a list of reactions.
const END: u32 = u32::MAX;

pub(super) struct Constraints {
    sets: Vec<Types>,
    /// Each cell's reactions form a linked list in `reactions`. This holds the index of the cell's
    /// latest reaction. Each reaction holds the index of the one before it.
    latest: Vec<u32>,
    reactions: Vec<(Reaction, u32)>,
}

impl Constraints {
    /// Every node starts with an empty cell.
    pub fn new(tree: &Tree) -> Constraints {
        let cells = tree.node_count();
        Constraints {
            sets: vec![Types::NONE; cells],
            latest: vec![END; cells],
            reactions: Vec::new(),
        }
    }

    pub fn new_cell(&mut self) -> Cell {
        self.new_cells(1)
    }

    /// Makes `count` consecutive cells, and returns the first.
    pub fn new_cells(&mut self, count: usize) -> Cell {
        let first = self.sets.len();
        self.sets.resize(first + count, Types::NONE);
        self.latest.resize(first + count, END);
        Cell(first as u32)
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

    /// Adds a constraint: if `from` has one of the `allowed` types, then `to` has it too.
    pub fn flow(&mut self, from: Cell, to: Cell, allowed: Types) {
        self.react(from, Reaction::Flow(to, allowed));
    }

    /// The types of `operation` depend on those of `operand`.
    pub fn depend(&mut self, operation: Node<'_>, operand: Node<'_>) {
        self.react(Cell::of(operand), Reaction::Recompute(operation.id()));
    }

    fn react(&mut self, cell: Cell, reaction: Reaction) {
        let earlier =
            std::mem::replace(&mut self.latest[cell.0 as usize], self.reactions.len() as u32);
        self.reactions.push((reaction, earlier));
    }

    pub fn solve(&mut self, tree: &Tree, compute: impl Fn(&Constraints, Node<'_>) -> Types) {
        let (mut unseen, mut grown) = (0..self.sets.len(), Vec::new());
        while let Some(cell) =
            grown.pop().or_else(|| unseen.find(|&it| self.sets[it] != Types::NONE))
        {
            let mut next = self.latest[cell];
            while let Some(&(reaction, earlier)) = self.reactions.get(next as usize) {
                next = earlier;
                let (target, types) = match reaction {
                    Reaction::Flow(to, allowed) => (to, self.sets[cell] & allowed),
                    Reaction::Recompute(id) => {
                        (Cell::of(tree.node(id)), compute(self, tree.node(id)))
                    }
                };
                // An unseen cell will be processed later anyway.
                if self.add(target, types) && !unseen.contains(&(target.0 as usize)) {
                    grown.push(target.0 as usize);
                }
            }
        }
    }
}

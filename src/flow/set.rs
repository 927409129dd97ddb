//! Sets of variables that share their memory.
//!
//! An analysis keeps two sets for each block. As rows of bits they would take blocks × variables of
//! room and time. But neighbouring sets are nearly alike, so here the bits are the leaves of a
//! tree, a copy shares that tree, and an operation skips every branch that both sides share.

use std::fmt;
use std::rc::Rc;

use super::Variable;
use crate::analysis::SymbolId;

/// A set of variables. A copy costs nothing, and a union or a comparison costs only as much as the
/// two sets differ.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct VariableSet {
    /// The shared variables are apart from the others, because a call adds them all at once.
    halves: [Bits; 2],
}

impl VariableSet {
    /// The empty set.
    pub fn new() -> VariableSet {
        VariableSet::default()
    }

    /// How many variables it has.
    pub fn len(&self) -> usize {
        self.halves.iter().map(|half| half.root.len()).sum()
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether it has a variable.
    pub fn contains(&self, variable: Variable) -> bool {
        let index = variable.symbol.index();
        self.halves[usize::from(variable.shared)].first_from(index) == Some(index)
    }

    /// Adds a variable.
    pub fn insert(&mut self, variable: Variable) {
        self.set(variable, true);
    }

    /// Takes a variable out.
    pub fn remove(&mut self, variable: Variable) {
        self.set(variable, false);
    }

    /// Adds all the variables of another set.
    pub fn union_with(&mut self, other: &VariableSet) {
        for (half, other) in self.halves.iter_mut().zip(&other.halves) {
            *half = half.union(other);
        }
    }

    /// Its variables in the order of the symbol table, but with the shared ones last.
    pub fn iter(&self) -> impl Iterator<Item = Variable> {
        self.halves.iter().zip([false, true]).flat_map(|(half, shared)| {
            std::iter::successors(half.first_from(0), |index| half.first_from(index + 1))
                .map(move |index| Variable { symbol: SymbolId::new(index), shared })
        })
    }

    fn set(&mut self, variable: Variable, present: bool) {
        if self.contains(variable) != present {
            self.halves[usize::from(variable.shared)].flip(variable.symbol.index());
        }
    }
}

impl FromIterator<Variable> for VariableSet {
    fn from_iter<I: IntoIterator<Item = Variable>>(variables: I) -> VariableSet {
        let mut set = VariableSet::new();
        variables.into_iter().for_each(|variable| set.insert(variable));
        set
    }
}

impl fmt::Debug for VariableSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

const FAN_OUT: usize = 8;

/// How many numbers fit in a tree with so many levels of branches.
fn capacity(height: u32) -> usize {
    u64::BITS as usize * FAN_OUT.pow(height)
}

/// A set of numbers.
#[derive(Clone, Default)]
struct Bits {
    root: Part,
    height: u32,
}

#[derive(Clone)]
enum Part {
    /// Above the lowest level, the only leaf is the empty one.
    Leaf(u64),
    /// With the count of the numbers below it.
    Branch(u32, Rc<[Part; FAN_OUT]>),
}

impl Bits {
    fn first_from(&self, start: usize) -> Option<usize> {
        (start < capacity(self.height)).then(|| self.root.first_from(start, self.height))?
    }

    fn flip(&mut self, index: usize) {
        while index >= capacity(self.height) {
            (self.root, self.height) = (self.raised_to(self.height + 1), self.height + 1);
        }
        self.root.flip(index, self.height);
    }

    fn union(&self, other: &Bits) -> Bits {
        let height = self.height.max(other.height);
        Bits { root: self.raised_to(height).union(&other.raised_to(height)), height }
    }

    fn raised_to(&self, height: u32) -> Part {
        let mut root = if self.root.len() > 0 { self.root.clone() } else { Part::default() };
        for _ in (self.height..height).filter(|_| self.root.len() > 0) {
            let mut parts = <[Part; FAN_OUT]>::default();
            parts[0] = root;
            root = Part::branch(parts);
        }
        root
    }
}

impl PartialEq for Bits {
    fn eq(&self, other: &Bits) -> bool {
        self.root.len() == other.root.len() && self.union(other).root.len() == self.root.len()
    }
}

impl Eq for Bits {}

impl Default for Part {
    fn default() -> Part {
        Part::Leaf(0)
    }
}

impl Part {
    fn branch(parts: [Part; FAN_OUT]) -> Part {
        Part::Branch(parts.iter().map(Part::len).sum::<usize>() as u32, Rc::new(parts))
    }

    fn len(&self) -> usize {
        match self {
            Part::Leaf(bits) => bits.count_ones() as usize,
            Part::Branch(count, _) => *count as usize,
        }
    }

    fn first_from(&self, start: usize, height: u32) -> Option<usize> {
        match self {
            Part::Leaf(0) | Part::Branch(0, _) => None,
            Part::Leaf(bits) => {
                (bits >> start != 0).then(|| start + (bits >> start).trailing_zeros() as usize)
            }
            Part::Branch(_, parts) => {
                let each = capacity(height - 1);
                (start / each..FAN_OUT).find_map(|at| {
                    let within = start.saturating_sub(at * each);
                    Some(at * each + parts[at].first_from(within, height - 1)?)
                })
            }
        }
    }

    /// Copies only the branches on the way to the bit, and only if they are shared.
    fn flip(&mut self, index: usize, height: u32) {
        match self {
            Part::Leaf(bits) if height == 0 => *bits ^= 1 << index,
            Part::Leaf(_) => {
                *self = Part::branch(Default::default());
                self.flip(index, height);
            }
            Part::Branch(count, parts) => {
                let (each, parts) = (capacity(height - 1), Rc::make_mut(parts));
                parts[index / each].flip(index % each, height - 1);
                *count = parts.iter().map(Part::len).sum::<usize>() as u32;
            }
        }
    }

    /// If one side holds all of the other, the result is that side itself, so sharing goes on.
    fn union(&self, other: &Part) -> Part {
        match (self, other) {
            (Part::Leaf(a), Part::Leaf(b)) => Part::Leaf(a | b),
            (Part::Leaf(_), _) => other.clone(),
            (Part::Branch(_, a), Part::Branch(_, b)) if !Rc::ptr_eq(a, b) => {
                let parts: [Part; FAN_OUT] = std::array::from_fn(|at| a[at].union(&b[at]));
                let count: usize = parts.iter().map(Part::len).sum();
                let whole = [other, self].into_iter().find(|side| side.len() == count);
                whole.map_or_else(|| Part::branch(parts), Part::clone)
            }
            _ => self.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn it_agrees_with_an_ordinary_set() {
        let mut seed = 1_usize;
        let mut below = |limit: usize| {
            seed = seed * 48_271 % 2_147_483_647;
            seed % limit
        };
        let mut pairs = vec![(VariableSet::new(), BTreeSet::new()); 6];
        for _ in 0..3000 {
            let limit = [10, 100, 600, 50_000][below(4)];
            let variable = Variable { symbol: SymbolId::new(below(limit)), shared: below(2) == 0 };
            let (other, other_model) = pairs[below(6)].clone();
            let (set, model) = &mut pairs[below(6)];
            match below(12) {
                0 => (*set, *model) = Default::default(),
                1 => (*set, *model) = (other.clone(), other_model.clone()),
                2 | 3 => _ = (set.union_with(&other), model.extend(&other_model)),
                4..8 => _ = (set.remove(variable), model.remove(&variable)),
                _ => _ = (set.insert(variable), model.insert(variable)),
            }
            assert_eq!(set.iter().collect::<BTreeSet<_>>(), *model);
            assert_eq!(set.len(), model.len());
            assert_eq!(*set == other, *model == other_model);
        }
    }
}

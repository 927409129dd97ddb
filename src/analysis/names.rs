//! What each name means, in the scopes that are open.

use std::sync::Arc;

use indexmap::IndexMap;
use indexmap::map::RawEntryApiV1;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::SymbolId;

/// Each name is stored once, and its symbols share the text.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    meanings: IndexMap<Arc<str>, Meanings, FxBuildHasher>,
    /// The functions of a name after its first, by number of parameters.
    overloads: FxHashMap<(NameId, u32), SymbolId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct NameId(u32);

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Meanings {
    pub innermost: Option<SymbolId>,
    pub global: Option<SymbolId>,
    /// Its first function that is no value, with the number of parameters.
    function: Option<(SymbolId, u32)>,
}

impl Names {
    pub fn find(&self, name: &str) -> Option<NameId> {
        Some(NameId(self.meanings.get_index_of(name)? as u32))
    }

    /// Finds a name, or else adds it with no meaning yet.
    pub fn intern(&mut self, name: &str) -> NameId {
        let entry = self.meanings.raw_entry_mut_v1().from_key(name);
        let id = NameId(entry.index() as u32);
        entry.or_insert_with(|| (name.into(), Meanings::default()));
        id
    }

    pub fn text(&self, name: NameId) -> Arc<str> {
        Arc::clone(&self.meanings.keys()[name.0 as usize])
    }

    pub fn meanings(&self, name: NameId) -> Meanings {
        self.meanings[name.0 as usize]
    }

    pub fn meanings_mut(&mut self, name: NameId) -> &mut Meanings {
        &mut self.meanings[name.0 as usize]
    }

    pub fn function(&self, name: NameId, arity: u32) -> Option<SymbolId> {
        match self.meanings(name).function? {
            (first, takes) if takes == arity => Some(first),
            _ => self.overloads.get(&(name, arity)).copied(),
        }
    }

    pub fn add_function(&mut self, name: NameId, arity: u32, symbol: SymbolId) {
        match &mut self.meanings_mut(name).function {
            first @ None => *first = Some((symbol, arity)),
            Some(_) => drop(self.overloads.insert((name, arity), symbol)),
        }
    }
}

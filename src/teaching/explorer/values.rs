//! Follows lists, objects and closures, whose text alone would not stay true.
//!
//! A list can change through any alias, and so can every list that holds it. Each therefore has a
//! number, and a change to it is recorded once, under that number. An object is followed as a list
//! of its fields.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};

use rustc_hash::FxHashMap;

use super::change::{Change, FrameId, Shown};
use super::texts::Texts;
use super::track::Track;
use crate::runtime::{Closure, List, Value, View, WeakValue};

/// How many items of a list a value's text shows.
const ITEMS_SHOWN: usize = 8;

#[derive(Default)]
pub(super) struct Values {
    /// How many lists and closures have a number.
    numbered: usize,
    /// By address.
    lists: FxHashMap<usize, KnownList>,
    /// By a list's address: the numbers and addresses of the lists whose text has shown it.
    holders: FxHashMap<usize, BTreeMap<usize, usize>>,
    /// The lists that have been popped in this step. An operation changes only its operands.
    popped: Vec<usize>,
    /// By address: a closure's number, and the call that made it.
    closures: FxHashMap<usize, (usize, FrameId)>,
    hasher: RandomState,
}

struct KnownList {
    list: WeakValue,
    number: usize,
    /// The hash of its text and length, as they were last recorded.
    recorded: Option<u64>,
}

impl Values {
    pub fn show(&mut self, value: &Value, texts: &mut Texts, track: &mut Track) -> Shown {
        match (WeakValue::new(value), value.view()) {
            (Some(list), _) => {
                let address = list.address();
                let known = self.lists.entry(address).or_insert_with(|| {
                    self.numbered += 1;
                    KnownList { list, number: self.numbered, recorded: None }
                });
                let number = known.number;
                self.update(address, texts, track);
                Shown::Shared(number)
            }
            (_, View::Function(closure)) => match self.closures.get(&address_of(closure)) {
                Some(&(number, _)) if closure.definition().is_some() => {
                    let home = self.home_of(closure);
                    let text = texts.add(&value.to_string());
                    track.change(Change::Closure { number, text, home });
                    Shown::Shared(number)
                }
                _ => Shown::Plain(texts.add(&value.to_string())),
            },
            _ => Shown::Plain(texts.add(&value.to_string())),
        }
    }

    /// Notes a new closure. It may lie where an old one did.
    pub fn capture(&mut self, closure: &Closure, home: FrameId) {
        if home == 0 {
            self.closures.remove(&address_of(closure));
        } else {
            self.numbered += 1;
            self.closures.insert(address_of(closure), (self.numbered, home));
        }
    }

    /// The call that made a closure.
    pub fn home_of(&self, closure: &Closure) -> FrameId {
        self.closures.get(&address_of(closure)).map_or(0, |&(_, home)| home)
    }

    pub fn note_pop(&mut self, value: &Value) {
        self.popped.extend(WeakValue::new(value).map(|it| it.address()));
    }

    /// Records what has become of the lists that were popped.
    pub fn record_changes(&mut self, texts: &mut Texts, track: &mut Track) {
        while let Some(address) = self.popped.pop() {
            self.update(address, texts, track);
        }
    }

    /// Records a list if it has changed, and then the lists that hold it. A text shows only two
    /// levels, so a change soon makes no more difference.
    fn update(&mut self, address: usize, texts: &mut Texts, track: &mut Track) {
        let Some(known) = self.lists.get_mut(&address) else { return };
        let Some(value) = known.list.upgrade() else { return };
        let (number, text, length) =
            (known.number, value.to_string(), value.as_list().map(List::len));
        let item =
            |at| value.as_list().map_or_else(|| value.as_instance()?.get(at), |it| it.get(at));
        let hash = self.hasher.hash_one((&text, length));
        let changed = known.recorded.replace(hash) != Some(hash);
        for inner in (0..ITEMS_SHOWN).map_while(item).filter_map(|it| WeakValue::new(&it)) {
            self.holders.entry(inner.address()).or_default().insert(number, address);
        }
        if changed {
            let text = texts.add(&text);
            track.change(length.map_or(Change::Object { number, text }, |length| Change::List {
                number,
                text,
                length,
            }));
            // Those that still hold it are noted again as they are updated.
            for holder in self.holders.remove(&address).unwrap_or_default().into_values() {
                self.update(holder, texts, track);
            }
        }
    }
}

fn address_of(closure: &Closure) -> usize {
    std::ptr::from_ref(closure).addr()
}

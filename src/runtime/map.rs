//! Maps from strings to values. A map never changes after it is made.

use rustc_hash::FxHashMap;

use super::heap::Object;
use super::{Value, collector};

/// A map from strings to values, in order of insertion.
#[derive(Debug)]
pub struct Map {
    pub(super) entries: Vec<(String, Value)>,
    /// The position of each key. A small map has none, because a linear search is faster.
    index: Option<Box<FxHashMap<String, usize>>>,
}

impl Value {
    /// A map. A repeated key keeps its first position and its last value.
    pub fn map(entries: impl IntoIterator<Item = (String, Value)>) -> Value {
        let entries = Vec::from_iter(entries);
        entries.iter().for_each(|(_, value)| collector::note_held(value));
        Value::of(Object::Map(Map::new(entries)))
    }
}

impl Map {
    const SMALL: usize = 8;

    fn new(entries: Vec<(String, Value)>) -> Map {
        let is_repeated = |at: usize| entries[..at].iter().any(|it| it.0 == entries[at].0);
        if entries.len() <= Map::SMALL && !(1..entries.len()).any(is_repeated) {
            return Map { entries, index: None };
        }
        let (mut distinct, mut index) = (Vec::new(), FxHashMap::default());
        for (key, value) in entries {
            let position = *index.entry(key.clone()).or_insert(distinct.len());
            match distinct.get_mut(position) {
                Some((_, earlier)) => *earlier = value,
                None => distinct.push((key, value)),
            }
        }
        Map { entries: distinct, index: Some(Box::new(index)) }
    }

    /// The value under a key.
    pub fn get(&self, key: &str) -> Option<&Value> {
        let at = match &self.index {
            Some(index) => *index.get(key)?,
            None => self.entries.iter().position(|it| it.0 == key)?,
        };
        Some(&self.entries[at].1)
    }

    /// The keys with their values.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> {
        self.entries.iter().map(|(key, value)| (key.as_str(), value))
    }
}

#[cfg(test)]
mod tests {
    use crate::runtime::{Value, View};

    #[test]
    fn a_map_of_any_size_keeps_the_first_place_and_the_last_value_of_a_key() {
        for (size, repeats) in [(0, 0), (3, 0), (3, 2), (8, 0), (9, 0), (20, 5)] {
            let keys = (0..size).chain(0..repeats).map(|key: i32| key.to_string());
            let value = Value::map(keys.zip((0..).map(Value::int)));
            let View::Map(map) = value.view() else { panic!("not a map") };
            assert_eq!(map.iter().len(), size as usize);
            for (place, (key, _)) in (0..).zip(map.iter()) {
                assert_eq!(key, place.to_string());
                let last = if place < repeats { size + place } else { place };
                assert_eq!(map.get(key).unwrap().as_int(), Some(last));
            }
            assert!(map.get("none").is_none());
        }
    }
}

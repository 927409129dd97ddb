//! Printing and comparing values that hold other values, however deep or circular they are.

use rustc_hash::{FxHashMap, FxHashSet};

use super::heap::Object;
use super::{List, TextBuffer, Value, View, limits};
use crate::diagnostic::Diagnostic;

/// Writes lists as `[a, b]` and maps as `{key=a}`. `plain` writes every other value.
pub(crate) fn write(
    value: &Value,
    text: &mut TextBuffer,
    plain: fn(&Value, &mut TextBuffer) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    Writer { text, plain, open: FxHashSet::default() }.value(value)
}

/// Whether two values are equal. Lists are if they are one list, or have equal items, tried from
/// the front. `plain` compares every other pair.
pub(crate) fn equal(
    left: &Value,
    right: &Value,
    plain: fn(&Value, &Value) -> Result<bool, Diagnostic>,
) -> Result<bool, Diagnostic> {
    Comparer { plain, pairs: FxHashMap::default(), depth: 0 }.values(left, right)
}

struct Writer<'a> {
    text: &'a mut TextBuffer,
    plain: fn(&Value, &mut TextBuffer) -> Result<(), Diagnostic>,
    /// The lists and maps that are being written, one inside the other.
    open: FxHashSet<*const Object>,
}

impl Writer<'_> {
    fn value(&mut self, value: &Value) -> Result<(), Diagnostic> {
        let address = value.object().map_or(std::ptr::null(), std::rc::Rc::as_ptr);
        match value.view() {
            View::List(list) => self.items(address, "[]", list.iter().map(|item| (None, item))),
            View::Map(map) => {
                self.items(address, "{}", map.iter().map(|(key, item)| (Some(key), item.clone())))
            }
            _ => (self.plain)(value, self.text),
        }
    }

    fn items<'v>(
        &mut self,
        address: *const Object,
        brackets: &str,
        items: impl Iterator<Item = (Option<&'v str>, Value)>,
    ) -> Result<(), Diagnostic> {
        if !self.open.insert(address) {
            return Err(limits::contains_itself());
        }
        self.text.push(&brackets[..1])?;
        descend(self.open.len(), || {
            for (index, (key, item)) in items.enumerate() {
                self.text.push(if index == 0 { "" } else { ", " })?;
                if let Some(key) = key {
                    self.text.push(key)?;
                    self.text.push("=")?;
                }
                self.value(&item)?;
            }
            Ok(())
        })?;
        self.open.remove(&address);
        self.text.push(&brackets[1..])
    }
}

struct Comparer {
    plain: fn(&Value, &Value) -> Result<bool, Diagnostic>,
    /// The pairs of lists met so far, and whether each is finished. A finished pair was equal, or
    /// the comparison would be over. Remembering them keeps heavily shared lists quick.
    pairs: FxHashMap<(*const Object, *const Object), bool>,
    depth: usize,
}

impl Comparer {
    fn values(&mut self, left: &Value, right: &Value) -> Result<bool, Diagnostic> {
        match (left.view(), right.view()) {
            (View::List(left), View::List(right)) => self.lists(left, right),
            _ => (self.plain)(left, right),
        }
    }

    fn lists(&mut self, left: List<'_>, right: List<'_>) -> Result<bool, Diagnostic> {
        let pair = (left.address(), right.address());
        if pair.0 == pair.1 || left.len() != right.len() {
            return Ok(pair.0 == pair.1);
        }
        match self.pairs.get(&pair) {
            Some(true) => return Ok(true),
            Some(false) => return Err(limits::contains_itself()),
            None => self.pairs.insert(pair, false),
        };
        self.depth += 1;
        let equal = descend(self.depth, || {
            for (left, right) in left.iter().zip(right.iter()) {
                if !self.values(&left, &right)? {
                    return Ok(false);
                }
            }
            Ok(true)
        })?;
        self.depth -= 1;
        self.pairs.insert(pair, true);
        Ok(equal)
    }
}

fn descend<T>(depth: usize, work: impl FnOnce() -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
    if depth > limits::NESTING {
        return Err(limits::nested_too_deeply());
    }
    stacker::maybe_grow(256 << 10, 32 << 20, work)
}

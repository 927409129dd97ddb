//! The cycle collector. Reference counting alone never frees values that refer to each other.
//!
//! Only a store into a list, a field or a captured variable can create a cycle. The object that is
//! stored into becomes a *candidate*. From time to time, the collector finds everything that the
//! candidates reach, and counts the references between those objects. An object with more
//! references than that is used from outside. It is live, and so is everything that it reaches. The
//! rest is garbage. Emptying the garbage breaks its cycles, and reference counting then frees it.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::Value;
use super::heap::{Mutable, Object};

/// The fewest new candidates that are worth a collection.
const BATCH: usize = 64;
/// How many values are worth looking through, to spare an object from becoming a candidate.
const SMALL: usize = 8;

#[derive(Default)]
struct Candidates {
    objects: Vec<Weak<Object>>,
    /// How many survived the last collection, plus a share of the work that they cost. Waiting for
    /// so many keeps the total work in proportion to the program's own.
    allowance: usize,
}

thread_local! {
    static CANDIDATES: RefCell<Candidates> = RefCell::default();
}

/// Call this before `value` is stored into the `contents` of `holder`.
#[inline(always)]
pub(super) fn before_storing<T>(holder: &Rc<Object>, contents: &Mutable<T>, value: &Value) {
    if value.is_object() {
        before_storing_object(holder, contents, value);
    }
}

#[inline(never)]
fn before_storing_object<T>(holder: &Rc<Object>, contents: &Mutable<T>, value: &Value) {
    let Some(stored) = value.object().filter(|object| object.is_container()) else { return };
    note_held(value);
    if contents.is_held.get() && !contents.is_candidate.get() && may_lead_to(stored, holder) {
        contents.is_candidate.set(true);
        add_candidate(holder);
    }
}

/// Call this when `value` is put inside an object that is being made.
#[inline]
pub(super) fn note_held(value: &Value) {
    if let Some(Object::List(contents) | Object::Instance(_, contents)) =
        value.object().map(|it| &**it)
    {
        contents.is_held.set(true);
    }
}

/// A small object that holds no container leads nowhere. Most new objects are such.
fn may_lead_to(stored: &Rc<Object>, holder: &Rc<Object>) -> bool {
    let mut may = Rc::ptr_eq(stored, holder) || stored.size() > SMALL;
    if !may {
        stored.for_each_part(|part| may |= part.is_container());
    }
    may
}

#[cold]
fn add_candidate(holder: &Rc<Object>) {
    CANDIDATES.with_borrow_mut(|candidates| {
        candidates.objects.push(Rc::downgrade(holder));
        if candidates.objects.len() >= candidates.allowance + BATCH {
            candidates.collect();
        }
    });
}

/// Reclaims every cycle now. A machine does so when its program has ended.
pub(crate) fn collect() {
    CANDIDATES.with_borrow_mut(Candidates::collect);
}

impl Candidates {
    fn collect(&mut self) {
        let mut graph = Graph::reached_from(&self.objects);
        let work = graph.mark_live();
        graph.empty_garbage();
        self.objects.retain(|candidate| candidate.strong_count() > 0);
        self.allowance = 2 * self.objects.len() + work / 16;
    }
}

#[derive(Default)]
struct Graph {
    found: Vec<Found>,
    index_of: FxHashMap<*const Object, usize>,
}

struct Found {
    object: Rc<Object>,
    /// How many references to it lie in the graph, the one above included.
    references: usize,
    is_live: bool,
}

impl Graph {
    fn reached_from(candidates: &[Weak<Object>]) -> Graph {
        let mut graph = Graph::default();
        for candidate in candidates.iter().filter_map(Weak::upgrade) {
            graph.add(&candidate);
        }
        let mut next = 0;
        while let Some(object) = graph.found.get(next).map(|found| Rc::clone(&found.object)) {
            object.for_each_part(|part| {
                if part.is_container() {
                    graph.add(part).references += 1;
                }
            });
            next += 1;
        }
        graph
    }

    fn add(&mut self, object: &Rc<Object>) -> &mut Found {
        let index = *self.index_of.entry(Rc::as_ptr(object)).or_insert_with(|| {
            self.found.push(Found { object: Rc::clone(object), references: 1, is_live: false });
            self.found.len() - 1
        });
        &mut self.found[index]
    }

    /// Gives the number of values that it had to look at.
    fn mark_live(&mut self) -> usize {
        let from_outside = |found: &Found| Rc::strong_count(&found.object) > found.references;
        let mut waiting: Vec<usize> =
            (0..self.found.len()).filter(|&index| from_outside(&self.found[index])).collect();
        let mut work = 0;
        while let Some(index) = waiting.pop() {
            if !std::mem::replace(&mut self.found[index].is_live, true) {
                work += self.found[index].object.size();
                self.found[index].object.for_each_part(|part| {
                    waiting.extend(self.index_of.get(&Rc::as_ptr(part)));
                });
            }
        }
        work
    }

    fn empty_garbage(self) {
        for garbage in self.found.iter().filter(|found| !found.is_live) {
            match &*garbage.object {
                Object::List(list) | Object::Instance(_, list) => drop(list.items.take()),
                Object::Environment(environment) => drop(environment.variables.items.take()),
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::{Class, View};

    fn push(list: &Value, item: &Value) {
        let View::List(list) = list.view() else { panic!("not a list") };
        list.push(item.clone()).unwrap();
    }

    fn ring_of_two() -> Value {
        let (first, second) = (Value::list(vec![]).unwrap(), Value::list(vec![]).unwrap());
        push(&first, &second);
        push(&second, &first);
        first
    }

    #[test]
    fn dropped_cycles_do_not_pile_up() {
        let made: Vec<_> =
            (0..10_000).map(|_| Rc::downgrade(ring_of_two().object().unwrap())).collect();
        assert!(made.iter().filter(|ring| ring.strong_count() > 0).count() <= BATCH);
    }

    #[test]
    fn a_cycle_is_found_however_it_was_closed() {
        let class = Class::new("Cell", 0, None, [("next", Value::NULL)]);
        let (alone, inner) = (Value::list(vec![]).unwrap(), Value::list(vec![]).unwrap());
        let (first, second) = (Value::instance(&class), Value::instance(&class));
        push(&alone, &alone);
        push(&inner, &Value::map([(String::new(), Value::list(vec![inner.clone()]).unwrap())]));
        first.as_instance().unwrap().set(0, second.clone());
        second.as_instance().unwrap().set(0, first.clone());
        let made = [alone, inner, first, second].map(|it| Rc::downgrade(it.object().unwrap()));
        collect();
        assert_eq!(made.map(|it| it.strong_count()), [0; 4]);
    }

    #[test]
    fn a_cycle_that_is_held_is_left_whole() {
        let holder = Value::list(vec![ring_of_two()]).unwrap();
        collect();
        let View::List(holder) = holder.view() else { panic!("not a list") };
        assert_eq!(holder.get(0).unwrap().to_string(), "[[[…]]]");
    }
}

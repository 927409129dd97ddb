//! Reclaims values that refer to themselves, which counting references never does.
//!
//! A cycle can only be closed by storing into a list, a field or a captured variable, so those
//! become suspects. Now and then the collector looks at everything that the suspects reach. An object
//! with more references than were found on the way is held from outside, and keeps what it reaches.
//! The rest is garbage, and emptying its suspects lets the counts do the freeing.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::Value;
use super::heap::{Mutable, Object};

/// The fewest new suspects that are worth a collection.
const BATCH: usize = 64;
/// How many values are worth looking through, to spare an object from becoming a suspect.
const SMALL: usize = 8;

#[derive(Default)]
struct Suspects {
    objects: Vec<Weak<Object>>,
    /// How many survived the last collection, plus a share of the work that they cost. Waiting for
    /// so many keeps the total work in proportion to the program's own.
    allowance: usize,
}

thread_local! {
    static SUSPECTS: RefCell<Suspects> = RefCell::default();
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
    if contents.is_held.get() && !contents.suspected.get() && may_lead_to(stored, holder) {
        contents.suspected.set(true);
        suspect(holder);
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
fn suspect(holder: &Rc<Object>) {
    SUSPECTS.with_borrow_mut(|suspects| {
        suspects.objects.push(Rc::downgrade(holder));
        if suspects.objects.len() >= suspects.allowance + BATCH {
            suspects.collect();
        }
    });
}

/// Reclaims every cycle now. A machine does so when its program has ended.
pub(crate) fn collect() {
    SUSPECTS.with_borrow_mut(Suspects::collect);
}

impl Suspects {
    fn collect(&mut self) {
        let mut graph = Graph::reached_from(&self.objects);
        let work = graph.mark_what_is_held();
        graph.empty_garbage();
        self.objects.retain(|suspect| suspect.strong_count() > 0);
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
    held: bool,
}

impl Graph {
    fn reached_from(suspects: &[Weak<Object>]) -> Graph {
        let mut graph = Graph::default();
        for suspect in suspects.iter().filter_map(Weak::upgrade) {
            graph.add(&suspect);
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
            self.found.push(Found { object: Rc::clone(object), references: 1, held: false });
            self.found.len() - 1
        });
        &mut self.found[index]
    }

    /// Gives the number of values that it had to look at.
    fn mark_what_is_held(&mut self) -> usize {
        let from_outside = |found: &Found| Rc::strong_count(&found.object) > found.references;
        let mut waiting: Vec<usize> =
            (0..self.found.len()).filter(|&index| from_outside(&self.found[index])).collect();
        let mut work = 0;
        while let Some(index) = waiting.pop() {
            if !std::mem::replace(&mut self.found[index].held, true) {
                work += self.found[index].object.size();
                self.found[index].object.for_each_part(|part| {
                    waiting.extend(self.index_of.get(&Rc::as_ptr(part)));
                });
            }
        }
        work
    }

    fn empty_garbage(self) {
        for garbage in self.found.iter().filter(|found| !found.held) {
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

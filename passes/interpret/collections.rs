//! Lists, maps, indexing and methods.

use passlab::languages::Problem;
use passlab::prelude::*;

use super::{Interpreter, faults};

impl<L: Language + ?Sized, const WATCHED: bool> Interpreter<'_, L, WATCHED> {
    pub(super) fn list(&mut self, node: ListLiteral<'_>) -> Flow {
        let height = self.push_all(node.items())?;
        let list = Value::list(self.machine.pop_to(height));
        self.push(list.map_err(|error| faults::at(error, node))?)
    }

    pub(super) fn map(&mut self, node: MapLiteral<'_>) -> Flow {
        let height = self.push_all(node.entries())?;
        let mut pushed = self.machine.pop_to(height).into_iter();
        let mut entries = Vec::new();
        while let (Some(key), Some(value)) = (pushed.next(), pushed.next()) {
            entries.push((self.language.key(&key)?, value));
        }
        self.push(Value::map(entries))
    }

    /// Pushes a key and then its value. A bad key fails before the value is evaluated.
    pub(super) fn map_entry(&mut self, node: MapEntry<'_>) -> Flow {
        self.evaluate(node.key())?;
        self.language.key(self.machine.top()?).map_err(|error| faults::at(error, node.key()))?;
        self.evaluate(node.value())
    }

    /// All the indices are evaluated before any is applied.
    pub(super) fn index(&mut self, node: Index<'_>) -> Flow {
        let height = self.machine.operands().len();
        self.evaluate(node.collection())?;
        let mut item = self.machine.top()?.clone();
        self.language
            .check_indexable(&item)
            .map_err(|error| faults::at(error, node.collection()))?;
        self.push_all(node.indices())?;
        for (place, index) in node.indices().zip(self.machine.operands().iter().skip(height + 1)) {
            item = self.language.index(&item, index).map_err(|error| faults::at(error, place))?;
        }
        self.machine.drop_to(height);
        self.push(item)
    }

    /// `list[i][j] = value` evaluates the value first, and then applies each index as it comes.
    pub(super) fn assign_item(&mut self, target: Index<'_>, value: Node<'_>) -> Flow {
        self.evaluate(value)?;
        if self.machine.top()?.is_void() {
            let name = target.collection().name().unwrap_or_default();
            return Err(self.error(Problem::VoidAssigned(name), value));
        }
        self.evaluate(target.collection())?;
        let mut places = target.indices();
        while let Some(place) = places.next() {
            let index = self.value_of(place)?;
            let list = self.machine.pop()?;
            let is_last = places.len() == 0;
            let item = if is_last { Some(self.machine.pop()?) } else { None };
            let old = self
                .language
                .update(&list, &index, item)
                .map_err(|error| faults::at(error, place))?;
            if !is_last {
                self.machine.push(old);
            }
        }
        Ok(())
    }

    pub(super) fn call_method(&mut self, node: MethodCall<'_>) -> Flow {
        let at_name = |error| faults::at(error, node.focus());
        self.evaluate(node.receiver())?;
        self.language.check_receiver(self.machine.top()?, node.name()).map_err(at_name)?;
        let height = self.push_all(node.arguments())?;
        let arguments = self.machine.pop_to(height);
        let receiver = self.machine.pop()?;
        self.push(self.language.method(&receiver, node.name(), &arguments).map_err(at_name)?)
    }
}

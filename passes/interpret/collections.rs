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
    #[inline(never)]
    pub(super) fn index(&mut self, node: Index<'_>) -> Flow {
        let height = self.machine.operands().len();
        self.evaluate(node.collection())?;
        let mut item = self.machine.top()?.clone();
        self.language
            .check_indexable(&item)
            .map_err(|error| faults::at(error, node.collection()))?;
        self.push_all(node.indices())?;
        for (place, index) in node.indices().zip(&self.machine.operands()[height + 1..]) {
            item = self.language.index(&item, index).map_err(|error| faults::at(error, place))?;
        }
        self.machine.drop_to(height);
        self.push(item)
    }

    /// `list[i][j] = value` evaluates the value first.
    #[inline(never)]
    pub(super) fn assign_item(&mut self, target: Index<'_>, value: Node<'_>) -> Flow {
        self.evaluate(value)?;
        match self.update_at_hand(target) {
            Some(_) => self.machine.pop().map(drop),
            None => self.update(target, value),
        }
    }

    /// Moves the top value into an item. Each index is applied as soon as it is evaluated.
    #[inline(never)]
    fn update(&mut self, target: Index<'_>, value: Node<'_>) -> Flow {
        let (mut places, collection) = (target.indices(), target.collection());
        if self.machine.top()?.is_void() {
            let name = collection.name().unwrap_or_default();
            return Err(self.error(Problem::VoidAssigned(name), value));
        }
        self.evaluate(collection)?;
        let Some(last) = places.next_back() else { return self.visit_node(*target) };
        for place in places {
            let index = self.value_of(place)?;
            let inner = self.language.update(&self.machine.pop()?, &index, None);
            self.machine.push(inner.map_err(|error| faults::at(error, place))?);
        }
        let index = self.value_of(last)?;
        let (list, item) = (self.machine.pop()?, self.machine.pop()?);
        self.language.update(&list, &index, Some(item)).map_err(|error| faults::at(error, last))?;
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

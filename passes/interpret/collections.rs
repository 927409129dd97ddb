//! Lists, maps, indexing and methods.

use passlab::languages::Problem;
use passlab::prelude::*;

use super::{Interpreter, errors};

impl Interpreter<'_> {
    pub(super) fn list(&mut self, node: ListLiteral<'_>) -> Flow {
        let height = self.evaluate_all(node.items())?;
        let list = Value::list(self.machine.pop_to(height))?;
        self.push(list)
    }

    pub(super) fn map(&mut self, node: MapLiteral<'_>) -> Flow {
        let height = self.evaluate_all(node.entries())?;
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
        self.language.key(self.machine.top()?).map_err(|error| errors::at(error, node.key()))?;
        self.evaluate(node.value())
    }

    /// All the indices are evaluated before any is applied.
    pub(super) fn index(&mut self, node: Index<'_>) -> Flow {
        let height = self.machine.operands().len();
        self.evaluate(node.collection())?;
        let mut item = self.machine.top()?.clone();
        self.language
            .check_indexable(&item)
            .map_err(|error| errors::at(error, node.collection()))?;
        self.evaluate_all(node.indices())?;
        for (place, index) in node.indices().zip(&self.machine.operands()[height + 1..]) {
            item = self.language.index(&item, index).map_err(|error| errors::at(error, place))?;
        }
        self.machine.drop_to(height);
        self.push(item)
    }

    /// `array[i] = value` in a typed language evaluates the array, the index and the value, in that
    /// order. Only then does it check that the index is in range.
    pub(super) fn assign_to_array(&mut self, target: Index<'_>, origin: Node<'_>) -> Flow {
        let height = self.evaluate_all(target.children())?;
        let (name, declared) = self.symbols.item_type(target);
        let value = self.value_of(origin)?;
        let mut value = Some(self.convert(value, declared, name, origin)?);
        let mut operands = self.machine.pop_to(height).into_iter();
        let mut array = operands.next().unwrap_or(Value::NULL);
        for place in target.indices() {
            let index = operands.next().unwrap_or(Value::NULL);
            let item = value.take_if(|_| operands.len() == 0);
            array =
                self.language.update(&array, &index, item).map_err(|it| errors::at(it, place))?;
        }
        Ok(())
    }

    /// `list[i][j] = value` in a dynamic language evaluates the value first. Each index is applied
    /// as soon as it is evaluated.
    pub(super) fn assign_to_list(&mut self, target: Index<'_>, value: Node<'_>) -> Flow {
        self.evaluate(value)?;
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
            self.machine.push(inner.map_err(|error| errors::at(error, place))?);
        }
        let index = self.value_of(last)?;
        let (list, item) = (self.machine.pop()?, self.machine.pop()?);
        self.language.update(&list, &index, Some(item)).map_err(|error| errors::at(error, last))?;
        Ok(())
    }

    pub(super) fn call_method(&mut self, node: MethodCall<'_>) -> Flow {
        let at_name = |error| errors::at(error, node.focus());
        self.evaluate(node.receiver())?;
        self.language.check_receiver(self.machine.top()?, node.name()).map_err(at_name)?;
        let height = self.evaluate_all(node.arguments())?;
        let arguments = self.machine.pop_to(height);
        let receiver = self.machine.pop()?;
        self.push(self.language.method(&receiver, node.name(), &arguments).map_err(at_name)?)
    }
}

//! Lists, maps, indexing and methods.

use passlab::prelude::*;
use passlab::vm::{Check, Instruction, Operand, Register};

use super::Compiler;

impl Compiler<'_> {
    /// A bad key fails before its value is evaluated.
    pub(super) fn map(&mut self, node: MapLiteral<'_>) -> Option<Operand> {
        let first = Register(self.frame.top);
        for entry in node.entries() {
            let Some(entry) = MapEntry::of(entry) else { return self.visit_node(entry) };
            let key = self.push(entry.key());
            self.emit_at(entry.key(), Instruction::Check(Check::Key(key.into())));
            self.push(entry.value());
        }
        let entries = self.range_from(first);
        self.compute(|to| Instruction::Map { to, entries })
    }

    /// All the indices are evaluated before any is applied.
    pub(super) fn index(&mut self, node: Index<'_>) -> Option<Operand> {
        let mut collection = self.value_before(node.collection(), node.indices());
        if self.primitives.is_none_or(|it| it.checks_collections) {
            self.emit_at(node.collection(), Instruction::Check(Check::Indexable(collection)));
        }
        let places = Vec::from_iter(node.indices());
        let (top, indices) = (self.frame.top, self.values(&places));
        let are_waiting = self.frame.top > top;
        for (number, index) in indices.into_iter().enumerate() {
            if !are_waiting || number + 1 == places.len() {
                self.frame.top = self.visit.floor;
            }
            let to = self.temporary();
            self.emit_at(places[number], Instruction::Index { to, collection, index });
            collection = to.into();
        }
        Some(collection)
    }

    /// `array[i] = value` in a typed language evaluates the array, the index and the value, in that
    /// order. Only then does it check that the index is in range.
    pub(super) fn assign_to_array(
        &mut self,
        target: Index<'_>,
        origin: Node<'_>,
    ) -> Option<Operand> {
        let nodes = Vec::from_iter(target.children().chain([origin]));
        let operands = self.values(&nodes);
        let (name, declared) = self.symbols.item_type(target);
        let (mut array, last) = (operands[0], nodes.len() - 1);
        let value = self.convert(operands[last], declared, name, origin);
        for step in 1..last {
            array = self.update(
                nodes[step],
                array,
                operands[step],
                (step + 1 == last).then_some(value),
            );
        }
        None
    }

    /// `list[i][j] = value` in a dynamic language evaluates the value first. Each index is applied
    /// as soon as it is evaluated.
    pub(super) fn assign_to_list(
        &mut self,
        target: Index<'_>,
        origin: Node<'_>,
    ) -> Option<Operand> {
        let value = self.value(origin);
        self.refuse_void(value, target.collection(), origin);
        let value = self.protect(origin, value, self.usages.effects(*target));
        let (mut list, mut places) =
            (self.value_before(target.collection(), target.indices()), target.indices());
        while let Some(place) = places.next() {
            let index = self.value(place);
            list = self.update(place, list, index, (places.len() == 0).then_some(value));
        }
        None
    }

    /// One index of `a[i][j] = item`. The last index stores the `item`. An earlier one fetches the
    /// inner collection.
    fn update(
        &mut self,
        place: Node<'_>,
        collection: Operand,
        index: Operand,
        item: Option<Operand>,
    ) -> Operand {
        if let Some(from) = item {
            self.emit_at(place, Instruction::SetItem { collection, index, from });
            return collection;
        }
        let to = self.temporary();
        self.emit_at(place, Instruction::IndexForUpdate { to, collection, index });
        to.into()
    }

    pub(super) fn call_method(&mut self, node: MethodCall<'_>) -> Option<Operand> {
        if node.arguments().len() == 0 && self.is_length(node.name()) {
            let of = self.value(node.receiver());
            return self.compute(|to| Instruction::Length { to, of });
        }
        let receiver = self.push(node.receiver());
        self.emit(Instruction::Check(Check::Receiver(receiver.into())));
        self.push_all(node.arguments());
        let arguments = self.range_from(receiver);
        self.compute(|to| Instruction::Method { to, arguments })
    }

    pub(super) fn is_length(&self, name: &str) -> bool {
        self.primitives.is_some_and(|it| it.length == Some(name))
    }
}

//! The class table: which class extends which, and what each inherits.
//!
//! One walk goes down the hierarchy, and numbers the classes in the order that it meets them. The
//! subclasses of a class then have the numbers just after its own. So a question about inheritance
//! compares numbers, and never climbs a chain of parents.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{SymbolId, SymbolKind, SymbolTable};
use crate::ast::Ty;

/// The classes of a program, with their fields and methods.
///
/// It is made from the [`Class`](SymbolKind::Class), [`Field`](SymbolKind::Field) and
/// [`Method`](SymbolKind::Method) symbols of a table. If two have the same name, the first is used.
#[derive(Clone, Debug, Default)]
pub struct ClassTable {
    /// Indexed by number, so each parent comes before its subclasses.
    classes: Vec<ClassEntry>,
    numbers: FxHashMap<SymbolId, usize>,
    by_name: FxHashMap<String, usize>,
    fields: FxHashMap<String, History>,
    methods: FxHashMap<String, History>,
    /// Indexed by member.
    positions: FxHashMap<SymbolId, usize>,
    overridden: FxHashMap<SymbolId, SymbolId>,
    overrides: FxHashMap<SymbolId, Vec<SymbolId>>,
    repeated: FxHashSet<SymbolId>,
    cycles: Vec<Vec<SymbolId>>,
}

/// One class.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClassEntry {
    /// Its symbol.
    pub symbol: SymbolId,
    /// Its place in [`ClassTable::classes`].
    pub number: usize,
    /// The number of the class that it extends.
    pub parent: Option<usize>,
    /// Its own fields, in the order of the source.
    pub fields: Vec<SymbolId>,
    /// Its own methods.
    pub methods: Vec<SymbolId>,
    /// Whether all its ancestors are known. If one is unknown or cyclic, it might inherit anything.
    pub is_complete: bool,
    /// Its own number, and those of its subclasses.
    subclasses: Range<usize>,
    /// How many fields and how many methods it has, the inherited ones too.
    sizes: [usize; 2],
}

/// What one name means, from each class number onwards.
type History = Vec<(usize, Option<SymbolId>)>;

fn meaning(history: Option<&History>, class: usize) -> Option<SymbolId> {
    let history = history?;
    history[..history.partition_point(|&(from, _)| from <= class)].last()?.1
}

impl ClassTable {
    /// Builds the table, in time proportional to the number of symbols.
    pub fn new(symbols: &SymbolTable) -> ClassTable {
        let mut table = ClassTable::default();
        let declared = symbols.symbols().filter(|(_, it)| it.kind() == SymbolKind::Class);
        let declared = Vec::from_iter(declared.map(|(id, _)| id));
        let named = declared.iter().enumerate().rev();
        let named = FxHashMap::from_iter(named.map(|(index, &id)| (symbols[id].name(), index)));
        let parent_of = |&class: &SymbolId| match symbols[class].full_type() {
            Ty::Named(name) => named.get(name).copied(),
            _ => None,
        };
        let mut parents = Vec::from_iter(declared.iter().map(parent_of));
        table.break_cycles(&declared, &mut parents);

        let mut members = FxHashMap::<SymbolId, Vec<SymbolId>>::default();
        for (class, member) in
            symbols.symbols().filter_map(|(id, _)| Some((symbols.class_of(id)?, id)))
        {
            members.entry(class).or_default().push(member);
        }
        // The last list has the classes with no parent.
        let mut children = vec![Vec::new(); declared.len() + 1];
        for (class, parent) in parents.iter().enumerate().rev() {
            children[parent.unwrap_or(declared.len())].push(class);
        }
        let mut path: Vec<(usize, usize)> = Vec::new();
        loop {
            if let Some(class) = children[path.last().map_or(declared.len(), |it| it.0)].pop() {
                let (symbol, parent) = (declared[class], path.last().map(|it| it.1));
                path.push((class, table.classes.len()));
                table.enter(symbols, symbol, parent, members.remove(&symbol).unwrap_or_default());
            } else if let Some((_, number)) = path.pop() {
                table.leave(symbols, number);
            } else {
                break;
            }
        }
        let numbered =
            |(name, index): (&str, usize)| (name.to_owned(), table.numbers[&declared[index]]);
        table.by_name = named.into_iter().map(numbered).collect();
        table
    }

    /// Follows the parents from each class. A class that is met twice on one walk is in a cycle.
    fn break_cycles(&mut self, declared: &[SymbolId], parents: &mut [Option<usize>]) {
        let mut met_from = vec![None; declared.len()];
        for start in 0..declared.len() {
            let mut next = Some(start);
            while let Some(class) = next.filter(|&it| met_from[it].is_none()) {
                (met_from[class], next) = (Some(start), parents[class]);
            }
            let Some(first) = next.filter(|&it| met_from[it] == Some(start)) else { continue };
            let cycle =
                std::iter::successors(Some(first), |&it| parents[it].filter(|&it| it != first));
            self.cycles.push(cycle.map(|it| declared[it]).collect());
            parents[first] = None;
        }
    }

    /// A new field takes the next offset. A new method takes the next slot, unless it overrides
    /// one.
    fn enter(
        &mut self,
        symbols: &SymbolTable,
        symbol: SymbolId,
        parent: Option<usize>,
        members: Vec<SymbolId>,
    ) {
        let (number, above) = (self.classes.len(), parent.map(|it| &self.classes[it]));
        let mut class = ClassEntry {
            symbol,
            number,
            parent,
            fields: Vec::new(),
            methods: Vec::new(),
            is_complete: above.map_or(symbols[symbol].full_type() == Ty::ANY, |it| it.is_complete),
            subclasses: number..number,
            sizes: above.map_or([0; 2], |it| it.sizes),
        };
        for member in members {
            let is_method = symbols[member].kind() == SymbolKind::Method;
            let names = if is_method { &mut self.methods } else { &mut self.fields };
            let history = names.entry(symbols[member].name().to_owned()).or_default();
            let earlier = meaning(Some(history), number);
            if earlier.is_some_and(|it| symbols.class_of(it) == Some(symbol)) {
                self.repeated.extend(earlier);
                continue;
            }
            history.push((number, Some(member)));
            let size = &mut class.sizes[usize::from(is_method)];
            let position = match earlier.filter(|_| is_method) {
                Some(overridden) => {
                    self.overridden.insert(member, overridden);
                    self.overrides.entry(overridden).or_default().push(member);
                    self.positions[&overridden]
                }
                None => std::mem::replace(size, *size + 1),
            };
            self.positions.insert(member, position);
            if is_method { &mut class.methods } else { &mut class.fields }.push(member);
        }
        self.numbers.insert(symbol, number);
        self.classes.push(class);
    }

    /// After a class and its subclasses, each of its names means what it does in the parent.
    fn leave(&mut self, symbols: &SymbolTable, number: usize) {
        let end = self.classes.len();
        let class = &mut self.classes[number];
        class.subclasses.end = end;
        for (names, members) in
            [(&mut self.fields, &class.fields), (&mut self.methods, &class.methods)]
        {
            for &member in members {
                let history = names.entry(symbols[member].name().to_owned()).or_default();
                history.push((end, class.parent.and_then(|parent| meaning(Some(history), parent))));
            }
        }
    }

    /// Every class. Each comes after its parent, and is followed by its subclasses.
    pub fn classes(&self) -> &[ClassEntry] {
        &self.classes
    }

    /// The class with a name.
    pub fn named(&self, name: &str) -> Option<&ClassEntry> {
        Some(&self.classes[*self.by_name.get(name)?])
    }

    /// The class that a type names.
    pub fn of_type(&self, ty: Ty) -> Option<&ClassEntry> {
        if let Ty::Named(name) = ty { self.named(name) } else { None }
    }

    /// The class that a symbol declares.
    pub fn of_symbol(&self, symbol: SymbolId) -> Option<&ClassEntry> {
        Some(&self.classes[*self.numbers.get(&symbol)?])
    }

    /// A class, its parent, the parent of that, and so on.
    pub fn ancestors<'c>(&'c self, class: &'c ClassEntry) -> impl Iterator<Item = &'c ClassEntry> {
        std::iter::successors(Some(class), |it| Some(&self.classes[it.parent?]))
    }

    /// The field that a name means in a class: its own, or else that of the nearest ancestor.
    pub fn field(&self, class: &ClassEntry, name: &str) -> Option<SymbolId> {
        meaning(self.fields.get(name), class.number)
    }

    /// The method that a name means in a class: its own, or else that of the nearest ancestor.
    pub fn method(&self, class: &ClassEntry, name: &str) -> Option<SymbolId> {
        meaning(self.methods.get(name), class.number)
    }

    /// A field's offset in its objects, or a method's slot in its method table.
    pub fn position(&self, member: SymbolId) -> Option<usize> {
        self.positions.get(&member).copied()
    }

    /// Whether a member's class declares its name again.
    pub fn is_repeated(&self, member: SymbolId) -> bool {
        self.repeated.contains(&member)
    }

    /// The inherited method that a method overrides.
    pub fn overridden(&self, method: SymbolId) -> Option<SymbolId> {
        self.overridden.get(&method).copied()
    }

    /// A method, and all that override it at any depth. A call of it may reach any of them.
    pub fn with_overrides(&self, method: SymbolId) -> impl Iterator<Item = SymbolId> {
        let mut waiting = vec![method];
        std::iter::from_fn(move || {
            waiting.pop().inspect(|it| waiting.extend(self.overrides.get(it).into_iter().flatten()))
        })
    }

    /// The classes of each cycle of inheritance. The table takes the first of them to have no
    /// parent.
    pub fn cycles(&self) -> &[Vec<SymbolId>] {
        &self.cycles
    }
}

impl ClassEntry {
    /// Whether it is that class, or extends it at any depth.
    pub fn is_subclass_of(&self, ancestor: &ClassEntry) -> bool {
        ancestor.subclasses.contains(&self.number)
    }
}

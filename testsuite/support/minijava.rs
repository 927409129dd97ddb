//! Random MiniJava programs: well typed, and then with one small change each.
//!
//! Few names go round, so that fields hide fields and locals hide fields. A method calls only
//! methods with lower numbers, and each loop counts down. So a program that has not been changed
//! always ends.

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Boolean,
    Ints,
    Booleans,
    Class(usize),
}

use Type::*;

#[derive(Clone)]
struct Method {
    number: usize,
    parameters: Vec<Type>,
    result: Type,
}

#[derive(Default)]
struct Class {
    parent: Option<usize>,
    fields: Vec<(String, Type)>,
    methods: Vec<Method>,
}

struct Generator {
    state: u64,
    classes: Vec<Class>,
    /// The class and the number of the method that is being written.
    this: Option<usize>,
    method: usize,
    locals: Vec<(String, Type)>,
}

const NAMES: [&str; 8] = ["a", "b", "c", "d", "length", "main", "out", "C0"];
const WORDS: &str = "a b c d i1 args this true 0 7 2147483648 int boolean C0 C1 C2 Main m0 m1 m2 length new \
    + - < == && ! = . , ; ( ) [ ] { } else return extends";

/// A well-typed program, and the same with one small change. Words have spaces between them.
pub fn programs(seed: u64) -> [String; 2] {
    let state = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1;
    let mut generator =
        Generator { state, classes: Vec::new(), this: None, method: 0, locals: Vec::new() };
    let program = generator.program();
    [program.clone(), generator.changed(&program)]
}

fn written(ty: Type) -> String {
    match ty {
        Int => "int".into(),
        Boolean => "boolean".into(),
        Ints => "int [ ]".into(),
        Booleans => "boolean [ ]".into(),
        Class(number) => format!("C{number}"),
    }
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.state ^= self.state << 13;
        self.state ^= self.state >> 7;
        self.state ^= self.state << 17;
        (self.state >> 20) as usize % bound
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        (!items.is_empty()).then(|| items[self.below(items.len())].clone())
    }

    fn word(&mut self, words: &'static str) -> &'static str {
        self.pick(&Vec::from_iter(words.split_whitespace())).unwrap()
    }

    fn any_type(&mut self) -> Type {
        let class = Class(self.below(self.classes.len()));
        self.pick(&[Int, Int, Int, Boolean, Boolean, Ints, Booleans, class, class]).unwrap()
    }

    fn lineage(&self, class: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(class), |&it| self.classes[it].parent)
    }

    fn fits(&self, found: Type, wanted: Type) -> bool {
        found == wanted
            || matches!((found, wanted), (Class(a), Class(b)) if self.lineage(a).any(|it| it == b))
    }

    fn subtype(&mut self, ty: Type) -> Type {
        let subclasses = (0..self.classes.len()).map(Class).filter(|&it| self.fits(it, ty));
        self.pick(&Vec::from_iter(subclasses)).unwrap_or(ty)
    }

    fn method_of(&self, class: usize, number: usize) -> Option<Method> {
        self.lineage(class)
            .flat_map(|it| &self.classes[it].methods)
            .find(|it| it.number == number)
            .cloned()
    }

    fn program(&mut self) -> String {
        for number in 0..2 + self.below(4) {
            let parent = (number > 0 && self.below(4) > 0).then(|| self.below(number));
            self.classes.push(Class { parent, ..Class::default() });
        }
        (0..self.classes.len()).for_each(|class| self.declare_members(class));
        let mut classes = Vec::from_iter((0..self.classes.len()).map(|class| self.class(class)));
        let turn = self.below(classes.len());
        classes.rotate_left(turn);
        (self.this, self.method) = (None, 4);
        self.locals.clear();
        let body = self.items(7, 2);
        format!(
            "class Main {{ public static void main ( String [ ] args ) {{\n{body}}} }}\n{}",
            classes.concat()
        )
    }

    fn declare_members(&mut self, class: usize) {
        for name in NAMES {
            if self.below(4) == 0 {
                let field = (name.to_owned(), self.any_type());
                self.classes[class].fields.push(field);
            }
        }
        for number in 0..4 {
            let method = match self.method_of(class, number) {
                _ if self.below(3) == 0 => continue,
                Some(inherited) => Method { result: self.subtype(inherited.result), ..inherited },
                None => {
                    let parameters = (0..self.below(4)).map(|_| self.any_type()).collect();
                    Method { number, parameters, result: self.any_type() }
                }
            };
            self.classes[class].methods.push(method);
        }
    }

    fn class(&mut self, class: usize) -> String {
        let parent = self.classes[class].parent.map(|it| format!("extends C{it} "));
        let mut text = format!("class C{class} {}{{\n", parent.unwrap_or_default());
        for (name, ty) in &self.classes[class].fields {
            text += &format!("{} {name} ;\n", written(*ty));
        }
        for Method { number, parameters, result } in self.classes[class].methods.clone() {
            (self.this, self.method) = (Some(class), number);
            self.locals = NAMES.map(String::from).into_iter().zip(parameters).collect();
            let heading = Vec::from_iter(
                self.locals.iter().map(|(name, ty)| format!("{} {name}", written(*ty))),
            );
            let (body, value) = (self.items(3, 2), self.expression(result, 2));
            text += &format!(
                "public {} m{number} ( {} ) {{\n{body}return {value} ; }}\n",
                written(result),
                heading.join(" , ")
            );
        }
        text + "}\n"
    }

    /// The variables that can be seen and have a type, the nearest of each name.
    fn variables(&self, fits: impl Fn(Type) -> bool) -> Vec<(String, Type)> {
        let fields = self
            .this
            .into_iter()
            .flat_map(|it| self.lineage(it))
            .flat_map(|it| &self.classes[it].fields);
        let all = Vec::from_iter(self.locals.iter().chain(fields));
        let visible =
            all.iter().enumerate().filter(|(at, it)| all[..*at].iter().all(|near| near.0 != it.0));
        visible.map(|(_, &it)| it.clone()).filter(|it| fits(it.1)).collect()
    }

    fn items(&mut self, count: usize, depth: usize) -> String {
        (0..1 + self.below(count)).map(|_| self.item(depth)).collect()
    }

    fn block(&mut self, depth: usize) -> String {
        let (outer, items) = (self.locals.len(), self.items(2, depth));
        self.locals.truncate(outer);
        format!("{{\n{items}}}\n")
    }

    fn item(&mut self, depth: usize) -> String {
        let (name, ty) = (self.pick(&NAMES).unwrap(), self.any_type());
        if self.below(3) > 0 || self.locals.iter().any(|it| it.0 == name) {
            return self.statement(depth);
        }
        // In its own value the name means the new local, which has no value yet.
        self.locals.push((name.to_owned(), Class(usize::MAX)));
        let value = self.expression(ty, 2);
        self.locals.last_mut().unwrap().1 = ty;
        match self.below(2) {
            0 => format!("{} {name} = {value} ;\n", written(ty)),
            _ => format!("{} {name} ; {name} = {value} ;\n", written(ty)),
        }
    }

    fn statement(&mut self, depth: usize) -> String {
        let variables = self.variables(|_| true);
        let variable = self.pick(&variables);
        match (self.below(if depth == 0 { 5 } else { 8 }), variable) {
            (0, Some((name, array @ (Ints | Booleans)))) => {
                let item = if array == Ints { Int } else { Boolean };
                format!("{name} [ {} ] = {} ;\n", self.index(), self.expression(item, 2))
            }
            (0..=2, Some((name, ty))) => format!("{name} = {} ;\n", self.expression(ty, 3)),
            (5, _) => format!("if ( {} ) {}", self.expression(Boolean, 2), self.block(depth - 1)),
            (6, _) => format!(
                "if ( {} ) {}else {}",
                self.expression(Boolean, 2),
                self.statement(0),
                self.block(depth - 1)
            ),
            (7, _) => {
                let (i, body) = (format!("i{depth}"), self.block(depth - 1));
                format!(
                    "{{ int {i} = {} ; while ( 0 < {i} ) {{ {i} = {i} - 1 ; {body}}} }}\n",
                    self.below(4)
                )
            }
            _ => {
                let ty = self.pick(&[Int, Int, Boolean]).unwrap();
                format!("System . out . println ( {} ) ;\n", self.expression(ty, 3))
            }
        }
    }

    fn index(&mut self) -> String {
        if self.below(12) == 0 { self.expression(Int, 1) } else { self.below(3).to_string() }
    }

    fn expression(&mut self, ty: Type, depth: usize) -> String {
        let found = match self.below(if depth == 0 { 2 } else { 6 }) {
            0 => None,
            1 => {
                let is_ready = |it| it != Class(usize::MAX) && self.fits(it, ty);
                let mut names = Vec::from_iter(self.variables(is_ready).into_iter().map(|it| it.0));
                // A field that holds a reference is often null, so a local is preferred.
                let takes_fields = matches!(ty, Int | Boolean) || self.below(6) == 0;
                names.retain(|name| takes_fields || self.locals.iter().any(|it| it.0 == *name));
                names.extend(
                    self.this.filter(|&it| self.fits(Class(it), ty)).map(|_| "this".to_owned()),
                );
                self.pick(&names)
            }
            2 | 3 => self.call(ty, depth - 1),
            _ => self.operation(ty, depth - 1),
        };
        found.unwrap_or_else(|| match ty {
            Int => self.word("0 1 2 3 5 7 13 100 46341 2147483647 -2147483648").to_owned(),
            Boolean => self.word("true false").to_owned(),
            Ints | Booleans => format!(
                "( new {} [ {} + 3 ] )",
                if ty == Ints { "int" } else { "boolean" },
                self.below(3)
            ),
            Class(_) => format!("new {} ( )", written(self.subtype(ty))),
        })
    }

    /// The receiver may have a subclass of the chosen class. Its method has the same parameters.
    fn call(&mut self, ty: Type, depth: usize) -> Option<String> {
        let pairs =
            (0..self.classes.len()).flat_map(|class| (0..self.method).map(move |it| (class, it)));
        let methods =
            pairs.filter_map(|(class, number)| Some((class, self.method_of(class, number)?)));
        let (class, method) =
            self.pick(&Vec::from_iter(methods.filter(|it| self.fits(it.1.result, ty))))?;
        let receiver = self.expression(Class(class), depth);
        let arguments =
            Vec::from_iter(method.parameters.iter().map(|&it| self.expression(it, depth)));
        Some(format!("{receiver} . m{} ( {} )", method.number, arguments.join(" , ")))
    }

    fn operation(&mut self, ty: Type, depth: usize) -> Option<String> {
        let (operand, operators) = match (ty, self.below(8)) {
            (Int, 0) => return Some(format!("- ( {} )", self.expression(Int, depth))),
            (Int, 1) => return Some(format!("{} . length", self.expression(Booleans, depth))),
            (Int, 2) => {
                return Some(format!("{} [ {} ]", self.expression(Ints, depth), self.index()));
            }
            // With no parentheses, precedence decides.
            (Int, 3) => {
                return Some(format!(
                    "{} {} {}",
                    self.expression(Int, depth),
                    self.word("+ - *"),
                    self.expression(Int, depth)
                ));
            }
            (Int, _) => (Int, "+ - * + - * / %"),
            (Boolean, 0) => return Some(format!("! ( {} )", self.expression(Boolean, depth))),
            (Boolean, 1) => {
                return Some(format!("{} [ {} ]", self.expression(Booleans, depth), self.index()));
            }
            (Boolean, 2 | 3) => (Boolean, "&& || == !="),
            (Boolean, 4) => (Ints, "== !="),
            (Boolean, 5) => {
                let names = self.variables(|it| matches!(it, Class(0..usize::MAX)));
                let (name, class) = self.pick(&names)?;
                return Some(format!(
                    "( {name} {} {} )",
                    self.word("== !="),
                    self.expression(class, depth)
                ));
            }
            (Boolean, _) => (Int, "< <= > >= == !="),
            _ => return None,
        };
        Some(format!(
            "( {} {} {} )",
            self.expression(operand, depth),
            self.word(operators),
            self.expression(operand, depth)
        ))
    }

    /// Most changes put a word in the place of a similar one, so that the program still parses.
    fn changed(&mut self, program: &str) -> String {
        const SIMILAR: [&str; 7] = [
            "a b c d length main out i1 args this 0 1 2 true false",
            "C0 C1 C2 C3 C4 Main int boolean",
            "C0 C1 C2 C3",
            "m0 m1 m2 m3",
            "+ - * / < == != && ||",
            "a b c d",
            WORDS,
        ];
        let (heading, rest) = program.split_once('\n').unwrap();
        let mut lines = Vec::from_iter(rest.lines().map(|it| Vec::from_iter(it.split(' '))));
        let (kind, line) = (self.below(SIMILAR.len() + 2), self.below(lines.len()));
        match SIMILAR.get(kind) {
            Some(group) => {
                let words = lines
                    .iter_mut()
                    .flatten()
                    .filter(|it| group.split_whitespace().any(|word| word == **it));
                let mut words = Vec::from_iter(words);
                let at = self.below(words.len().max(1));
                words.get_mut(at).into_iter().for_each(|it| **it = self.word(group));
            }
            None if kind == SIMILAR.len() => lines.insert(line, lines[line].clone()),
            None => drop(lines.remove(line)),
        }
        format!("{heading}\n{}\n", Vec::from_iter(lines.iter().map(|it| it.join(" "))).join("\n"))
    }
}

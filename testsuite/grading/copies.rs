//! Makes a class of Java submissions in which it is known who copied whom.
//!
//! Everybody solves the same tasks in much the same steps, as in real coursework. Each chooses
//! their own names, and their own way to write each step.

// The benchmark uses its own part of this module.
#![allow(dead_code)]

use std::collections::BTreeSet;

use super::scratch::Scratch;

const WORDS: [&str; 24] = [
    "node", "left", "right", "value", "type", "scope", "symbol", "token", "index", "count",
    "result", "table", "name", "label", "frame", "offset", "stack", "child", "kind", "size",
    "next", "temp", "code", "line",
];
const FILES: usize = 6;

/// A way to hide a copy. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Disguise {
    Renamed,
    Reordered,
    DeadCode,
    Moved,
}

pub const DISGUISES: [Disguise; 4] =
    [Disguise::Renamed, Disguise::Reordered, Disguise::DeadCode, Disguise::Moved];

struct Random(u64);

/// The lines of a method. `$3` stands for its fourth name.
#[derive(Clone)]
struct Method {
    file: usize,
    steps: Vec<String>,
    names: u64,
}

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        ((mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB) >> 33) as usize % bound
    }

    fn expression(&mut self, depth: usize) -> String {
        let name = format!("${}", self.below(8));
        match self.below(if depth == 0 { 3 } else { 9 }) {
            0 | 1 => name,
            2 => self.below(5).to_string(),
            3 => format!("{name}.${}({})", self.below(8), self.expression(depth - 1)),
            4 => format!("{name}[{}]", self.expression(depth - 1)),
            5 => format!("{name}({}, {})", self.expression(depth - 1), self.expression(0)),
            _ => format!(
                "{} {} {}",
                self.expression(depth - 1),
                ["+", "-", "*", "==", "<", "&&", "!="][self.below(7)],
                self.expression(depth - 1)
            ),
        }
    }

    fn step(&mut self) -> String {
        let (name, one, other) = (self.below(8), self.expression(2), self.expression(1));
        match self.below(7) {
            0 => format!("if ({one}) {{ return {other}; }}"),
            1 => format!("while ({other}) {{ ${name} = {one}; }}"),
            2 => format!("int ${name} = {one};"),
            3 => format!("${name}.add({one});"),
            4 => format!("for (Node ${name} : {other}) {{ visit({one}); }}"),
            _ => format!("${name} = {one};"),
        }
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|at| items.swap(at, self.below(at + 1)));
    }
}

/// Methods of ten lines. Most steps are one of three usual ways to do that step of that task.
fn solution(author: u64, tasks: std::ops::Range<usize>) -> Vec<Method> {
    let mut own = Random(author << 32);
    let methods = tasks.map(|task| {
        let steps = (0..8).map(|step| match own.below(5) {
            way @ 0..3 => Random((task * 1000 + step * 10 + way) as u64).step(),
            _ => own.step(),
        });
        // A third of the names are the obvious ones.
        Method {
            file: task % FILES,
            steps: steps.collect(),
            names: if own.below(3) == 0 { 0 } else { author },
        }
    });
    methods.collect()
}

fn disguised(mut methods: Vec<Method>, how: Disguise, author: u64) -> Vec<Method> {
    let mut random = Random(author << 33);
    for method in &mut methods {
        method.names = author;
        if how >= Disguise::Reordered {
            let at = random.below(method.steps.len() - 1);
            method.steps.swap(at, at + 1);
        }
        for _ in (0..3).filter(|_| how >= Disguise::DeadCode) {
            let (at, dead) = (random.below(method.steps.len()), random.step());
            method.steps.insert(at, format!("if (false) {{ {dead} }}"));
        }
        if how >= Disguise::Moved {
            method.file = random.below(FILES);
        }
    }
    if how >= Disguise::Reordered {
        random.shuffle(&mut methods);
    }
    methods
}

fn write(scratch: &Scratch, folder: &str, methods: &[Method]) {
    for file in 0..FILES {
        let mut text = format!("import java.util.*;\npublic class Part{file} {{\n");
        for method in methods.iter().filter(|method| method.file == file) {
            let mut random = Random((method.names << 34) | (method.steps[0].len() as u64 % 4));
            let mut body =
                format!("  int $7(Node $0) {{\n    {}\n  }}\n", method.steps.join("\n    "));
            for number in 0..8 {
                let name =
                    [WORDS[random.below(24)], ["", "", "s", "Of", "At", "2"][random.below(6)]]
                        .concat();
                body = body.replace(&format!("${number}"), &name);
            }
            text += &body;
        }
        scratch.write(&format!("{folder}/Part{file}.java"), text + "}\n");
    }
}

/// Writes `class` and `skeleton`. Every tenth student copies the one before. Gives those pairs.
pub fn class(
    scratch: &Scratch,
    students: usize,
    lines: usize,
    own_lines: usize,
) -> Vec<([String; 2], Disguise)> {
    let (own, all) = (own_lines / 10, lines / 10);
    let (skeleton, mut copies) = (solution(1 << 20, own..all), Vec::new());
    write(scratch, "skeleton", &skeleton);
    for student in 1..=students {
        let mut methods = solution(student as u64, 0..own);
        if student % 10 == 0 {
            let how = DISGUISES[student / 10 % 4];
            methods = disguised(solution(student as u64 - 1, 0..own), how, student as u64);
            copies.push(([student - 1, student].map(|it| format!("s{it:04}")), how));
        }
        // The student's own methods lie among the skeleton's.
        let (before, after) = skeleton.split_at(skeleton.len() / 2);
        write(scratch, &format!("class/s{student:04}"), &[before, &methods, after].concat());
    }
    copies
}

/// The rows of `pairs.csv`.
pub fn pairs(scratch: &Scratch, out: &str) -> Vec<([String; 2], f64)> {
    let row = |row: &str| {
        let cells = Vec::from_iter(row.split(','));
        ([cells[0].to_owned(), cells[1].to_owned()], cells[2].parse().unwrap())
    };
    scratch.read(&format!("{out}/pairs.csv")).lines().skip(1).map(row).collect()
}

/// It is 1 if every copy ranks above every other pair.
pub fn average_precision(ranked: &[([String; 2], f64)], copies: &[([String; 2], Disguise)]) -> f64 {
    let copies = BTreeSet::from_iter(copies.iter().map(|(pair, _)| pair));
    let ranks =
        ranked.iter().zip(1..).filter(|((pair, _), _)| copies.contains(pair)).map(|(_, rank)| rank);
    ranks.zip(1..).map(|(rank, found): (u32, u32)| f64::from(found) / f64::from(rank)).sum::<f64>()
        / copies.len() as f64
}

//! The JavaCC and JJTree project of an exercise in Java.
//!
//! It has only the stages that its exercise needs, since each is the answer to another exercise.

use super::template::{fill, select};
use super::{Exercise, Project};

/// The name and the text of each of these files in a folder of `templates/java`.
macro_rules! sources {
    ($folder:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!("templates/java/", $folder, "/", $name)))),*]
    };
}

type Sources = &'static [(&'static str, &'static str)];

const COMMON: Sources = sources!(".": "AstNode.java" "Reporter.java" "Unfinished.java");
const SIMPLE: Sources = sources!("simple": "Parser.jjt" "Type.java");
const MINIJAVA: Sources = sources!("minijava": "Parser.jjt" "Type.java" "ClassSymbol.java"
    "MethodSymbol.java" "SymbolTable.java" "DeclareClasses.java" "Identify.java");

// What a pass works with.
const SYMBOLS: Sources = sources!("simple": "Symbol.java" "SymbolTable.java");
const TYPES: Sources = sources!("simple": "TypeTable.java" "DumpTypes.java");
const MACHINE: Sources = sources!("simple": "Machine.java" "RunError.java");

// The finished passes. In its own exercise, each of the last two keeps only its first methods.
const DUMP: Sources = sources!("simple": "Dump.java");
const IDENTIFY: Sources = sources!("simple": "Identify.java");
const TYPECHECK: Sources = sources!("simple": "Typecheck.java");
const INTERPRET: Sources = sources!("simple": "Interpret.java");

const BUILD: &str = include_str!("templates/java/build.sh");

pub(super) fn main_class(exercise: Exercise) -> String {
    select(include_str!("templates/java/Main.java"), exercise.key())
}

pub(super) fn project(exercise: Exercise) -> Project {
    let parts: &[Sources] = match exercise {
        Exercise::Dump => &[SIMPLE, sources!("starters": "Dump.java")],
        Exercise::Identify => &[SIMPLE, SYMBOLS, sources!("starters": "Identify.java")],
        Exercise::Typecheck => &[SIMPLE, DUMP, SYMBOLS, IDENTIFY, TYPES, TYPECHECK],
        Exercise::Interpret => &[SIMPLE, SYMBOLS, IDENTIFY, MACHINE, INTERPRET],
        Exercise::Extend => {
            &[SIMPLE, DUMP, SYMBOLS, IDENTIFY, TYPES, TYPECHECK, MACHINE, INTERPRET]
        }
        Exercise::MiniJava => &[MINIJAVA, sources!("starters/minijava": "Typecheck.java")],
    };
    let sources = COMMON.iter().chain(parts.iter().copied().flatten()).map(|&(name, text)| {
        let head = if name == "Parser.jjt" { include_str!("templates/java/head.jjt") } else { "" };
        (format!("src/{name}"), head.to_owned() + &select(text, exercise.key()))
    });
    let steps = Vec::from_iter(BUILD.lines().skip_while(|line| *line != "set -e").skip(1));
    let commands = include_str!("templates/java/suite-head.toml");
    Project {
        files: sources
            .chain([
                ("src/Main.java".to_owned(), main_class(exercise)),
                ("build.sh".to_owned(), BUILD.to_owned()),
            ])
            .collect(),
        commands: fill(commands, &[("build", &steps.join(" &&\n"))]),
    }
}

//! What people write in Calc out of habit from Java, C and Python.

use crate::syntax::Habit;

pub(super) const HABITS: &[Habit] = &[
    Habit::new("// /* #", "Calc has no comments; remove this"),
    Habit::new(";", "Calc has no `;`; just start the next statement"),
    Habit::new("and &", "write `&&`"),
    Habit::new("or |", "write `||`"),
    Habit::new("not", "write `!`"),
    Habit::new(
        "System.out console.log printf puts cout print",
        "to print a line, write: `println(x)`",
    ),
    Habit::new("%", "for the remainder of `a / b`, write: `a - a / b * b`"),
    Habit::new("def fn func", "a function starts with `function`: `function f(a) { return a }`"),
    Habit::new("for", "Calc's only loop is `while`: `while (i < n) { i = i + 1 }`"),
    Habit::new("elif", "write `else if`"),
    Habit::new("++ -- += -= *= /=", "write it in full: `x = x + 1`"),
    Habit::new("'", "a string stands between double quotes"),
    Habit::new("len .length", "for the length of an array, write: `items.size()`"),
];

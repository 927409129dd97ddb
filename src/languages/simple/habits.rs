//! What people write in SIMPLE out of habit from Java, C and Python.

use crate::syntax::Habit;

pub(super) const HABITS: &[Habit] = &[
    Habit::new(
        "System.out console.log printf puts cout print( println(",
        "to print a variable, write: `write n;`",
    ),
    Habit::new("scanf cin input( Scanner", "to read a variable, write: `read n;`"),
    Habit::new("not", "for the opposite of a bool, compare it: `b == false`"),
    Habit::new("for", "SIMPLE's only loop is `while`: `i = 0; while (i < n) { i = i + 1; }`"),
    Habit::new("repeat do", "SIMPLE's only loop is `while`: `while (n > 0) { n = n - 1; }`")
        .closed_by("until while"),
    Habit::new("elif", "put the second `if` in the block of an `else`"),
    Habit::new("def function fn void return", "SIMPLE has no functions"),
    Habit::new("break continue", "keep a boolean variable, and test it in the loop's condition"),
    Habit::new(
        "import class public package",
        "a SIMPLE program is only declarations, and then statements",
    )
    .closed_by("}"),
    Habit::new("True False", "write `true` and `false` in small letters"),
    Habit::new("[", "SIMPLE has no arrays; use a variable for each item"),
];

//! What people write in Stoffle out of habit from Java, C and Python.

use crate::syntax::Habit;

pub(super) const HABITS: &[Habit] = &[
    Habit::new("// /*", "a comment starts with `#`"),
    Habit::new(";", "Stoffle has no `;`; put each statement on a line of its own"),
    Habit::new("&& &", "write `and`"),
    Habit::new("|| |", "write `or`"),
    Habit::new("not", "write `!`"),
    Habit::new(
        "System.out console.log printf puts cout print",
        "to print a line, write: `println(x)`",
    ),
    Habit::new("%", "Stoffle has no remainder; subtract in a loop"),
    Habit::new("{", "a block starts on the next line, and stops at `end`").closed_by("}"),
    Habit::new("then do", "leave this word out; the block starts on the next line"),
    Habit::new("def function func", "a function starts with `fn`, as in `fn add: a, b`")
        .closed_by("end }"),
    Habit::new("for", "Stoffle's only loop is `while`").closed_by("end }"),
    Habit::new("elif elsif", "write `else`, and put an `if` with its own `end` on the next line"),
    Habit::new("var let int const", "a variable needs no declaration; assign to it: `x = 1`"),
    Habit::new("++ += -= *= /=", "write it in full: `x = x + 1`"),
    Habit::new("True False", "write `true` and `false` in small letters"),
    Habit::new("null None", "write `nil`"),
    Habit::new("'", "a string stands between double quotes"),
    Habit::new("[", "Stoffle has no lists"),
];

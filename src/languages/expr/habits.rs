//! What people write in Expr out of habit from Java, C and Python.

use crate::syntax::Habit;

pub(super) const HABITS: &[Habit] = &[
    Habit::new("// /* #", "Expr has no comments; remove this"),
    Habit::new(";", "Expr has no `;`; put each statement on a line of its own"),
    Habit::new(
        "System.out console.log printf puts cout print println",
        "a line that is only an expression prints its value",
    ),
    Habit::new("** ^", "Expr has no powers; multiply, or define a function"),
    Habit::new("def function fn return", "define a function in one line: `double(n) = n + n`"),
    Habit::new("if else while for", "Expr chooses by cases, and repeats by recursion: `f(0) = 1`"),
    Habit::new(",", "a function has exactly one parameter"),
    Habit::new("var let int const", "a variable needs no declaration; assign to it: `x = 1`"),
    Habit::new("++ += -= *= /=", "write it in full: `x = x + 1`"),
    Habit::new(".", "Expr's only numbers are integers"),
];

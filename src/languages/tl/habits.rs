//! What people write in TL out of habit from Java, C and Python.

use crate::syntax::Habit;

pub(super) const HABITS: &[Habit] = &[
    Habit::new("#", "a comment starts with `//`"),
    Habit::new("and &", "write `&&`"),
    Habit::new("or |", "write `||`"),
    Habit::new("not", "write `!`"),
    Habit::new("System.out console.log printf puts cout", "to print a line, write: `println(x);`"),
    Habit::new("{", "a block starts with `do` and stops at `end`: `while x < 3 do x = x + 1; end`")
        .closed_by("}"),
    Habit::new("then", "write `do`"),
    Habit::new("elif elseif elsif", "write `else if`"),
    Habit::new("function fn func void", "a function starts with `def`: `def f(a) return a; end`")
        .closed_by("end }"),
    Habit::new(
        "var let int double boolean const",
        "a variable needs no declaration; assign to it: `x = 1;`",
    ),
    Habit::new("++ -- += -= *= /=", "write it in full: `x = x + 1;`"),
    Habit::new("**", "for a power, write `^`"),
    Habit::new("range", "count from one number to another: `for i = 1 to 10 do println(i); end`"),
    Habit::new("True False", "write `true` and `false` in small letters"),
    Habit::new("None nil", "write `null`"),
    Habit::new("len .length .size", "for a length, write: `size(x)`"),
    Habit::new(".append .add .push", "to add an item to a list, write: `items = items + x;`"),
    Habit::new("break continue", "keep a boolean variable, and test it in the loop's condition"),
];

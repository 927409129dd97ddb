//! The first half of a generated program: a small task with fresh numbers.
//!
//! Chance alone seldom divides the smallest int by -1, or guards a division with `and`. Each task
//! makes sure of a few such things, and gives a reader something to recognise.

use super::random::Random;
use crate::teaching::hunting::program::Program;

pub(super) struct Task {
    pub name: &'static str,
    pub title: &'static str,
    pub write: fn(&mut Random) -> Program,
}

macro_rules! tasks {
    ($($write:ident $title:literal)*) => {
        &[$(Task { name: stringify!($write), title: $title, write: $write }),*]
    };
}

pub(super) const TASKS: &[Task] = tasks! {
    grouping "How operators group"
    comparisons "Each comparison, on a smaller, an equal and a larger number"
    signs "Division, with each pair of signs"
    logic "A truth table"
    guards "A division that is guarded by the left operand"
    extremes "The ends of the range of ints"
    defaults "Variables that were never set, and blocks that never run"
    total "The total of some numbers, and the largest"
    grades "A grade for each mark"
    votes "A count of votes"
    table "Each operator, on pairs from the input"
    factorial "A factorial that is too large for an int"
    primes "Primes, by trial division"
    names "Names that are nearly alike"
    gcd "The greatest common divisor"
    digits "The digits of a number, backwards"
    collatz "The steps of the Collatz sequence"
    triangle "Loops inside loops"
    root "A square root, by halving"
    fibonacci "Fibonacci numbers"
};

const NO_INPUT: &[&str] = &[];

/// `target = expression; write target;` for each of some expressions, parted by commas.
fn shown(target: &str, expressions: &str) -> String {
    expressions.split(',').map(|it| format!("{target} = {it}; write {target};")).collect()
}

fn grouping(random: &mut Random) -> Program {
    let (b, c) = (random.within(5..=9), random.within(2..=4));
    let a = b * random.within(11..=40) + 1;
    let results = shown(
        "result",
        "a - b - c, a - b + c, a + b - c, a - (b - c), a / b / c, a / b * c, a * b / c,
         a + b * c, (a + b) * c, a - b / c",
    );
    let text = format!("int a; int b; int c; int result; a = {a}; b = {b}; c = {c}; {results}");
    Program::parse(&text, NO_INPUT)
}

fn comparisons(random: &mut Random) -> Program {
    let pivot = random.within(200..=5000);
    let results =
        shown("holds", "n < pivot, n <= pivot, n > pivot, n >= pivot, n == pivot, n != pivot");
    let text = format!(
        "int pivot; int n; int left; boolean holds; read pivot; n = pivot - 1; left = 3;
         while (left > 0) {{ {results} n = n + 1; left = left - 1; }}"
    );
    Program::parse(&text, &[pivot.to_string()])
}

fn signs(random: &mut Random) -> Program {
    let b = random.within(2..=9);
    let a = b * random.within(1..=12) + random.within((b + 1) / 2..=b - 1);
    let results = shown("quotient", "a / b, (0 - a) / b, a / (0 - b), (0 - a) / (0 - b), b / a");
    let text = format!("int a; int b; int quotient; read a; read b; {results}");
    Program::parse(&text, &[(-a).to_string(), b.to_string()])
}

fn logic(random: &mut Random) -> Program {
    let limit = random.within(1..=2);
    let results = shown(
        "holds",
        &format!(
            "p and q, p or q, p == q, p != q, p or q and false, p and q or true, p == row < {limit}"
        ),
    );
    let text = format!(
        "int row; boolean p; boolean q; boolean holds;
         while (row < 4) {{ p = row >= 2; q = row == 1 or row == 3; {results} row = row + 1; }}"
    );
    Program::parse(&text, NO_INPUT)
}

fn guards(random: &mut Random) -> Program {
    let (total, least) = (random.within(20..=99), random.within(2..=30));
    let text = format!(
        "int total; int people; boolean enough; total = {total}; read people;
         while (people >= 0) {{
             enough = people != 0 and total / people >= {least}; write enough;
             if (people == 0 or total / people < {least}) {{ write people; }}
             people = people - 1;
         }}"
    );
    Program::parse(&text, &[random.within(1..=4).to_string()])
}

fn extremes(random: &mut Random) -> Program {
    let (step, factor) = (random.within(1..=9), random.within(46_341..=99_999));
    let ints = shown(
        "result",
        &format!(
            "largest + {step}, smallest - {step}, {factor} * {factor}, smallest / (0 - 1),
             (largest + {step}) / 2, largest * largest * {factor}"
        ),
    );
    let truths = shown("holds", "smallest < largest, largest + 1 > largest");
    let text = format!(
        "int largest; int smallest; int result; boolean holds;
         largest = 2147483647; smallest = 0 - largest - 1; write smallest; {ints} {truths}"
    );
    Program::parse(&text, NO_INPUT)
}

fn defaults(random: &mut Random) -> Program {
    let (first, second) = (random.within(1..=50), random.within(51..=99));
    let text = format!(
        "int count; boolean seen; write count; write seen;
         while (seen) {{ count = count + 100; seen = false; }}
         if (count > 0) {{ write count; }}
         if (count == 0) {{ skip; count = count + {first}; }} else {{ count = {second}; }}
         write count;"
    );
    Program::parse(&text, NO_INPUT)
}

fn total(random: &mut Random) -> Program {
    let count = random.within(3..=6);
    let text = "int count; int n; int total; int largest; read count;
        while (count > 0) {
            read n; total = total + n; if (n > largest) { largest = n; } count = count - 1;
        }
        write total; write largest;";
    let (negative, signed) = (random.within(-99..=-1), random.within(1..=99));
    let rest = random.words(count - 2, |random| random.within(-50..=500));
    Program::parse(text, &[count.to_string(), format!("{negative} +{signed} {rest}")])
}

fn grades(random: &mut Random) -> Program {
    let (pass, merit) = (random.within(35..=50), random.within(60..=75));
    let text = format!(
        "int mark; int grade; read mark;
         while (mark >= 0) {{
             if (mark >= {merit}) {{ grade = 1; }}
             else {{ if (mark < {pass}) {{ grade = 3; }} else {{ grade = 2; }} }}
             write grade; read mark;
         }}"
    );
    let others = random.words(2, |random| random.within(0..=100));
    Program::parse(&text, &[pass.to_string(), format!("{merit} {} {others} -1", pass - 1)])
}

fn votes(random: &mut Random) -> Program {
    let voters = random.within(4..=7);
    let text = format!(
        "int asked; int ayes; boolean vote; boolean carried;
         while (asked < {voters}) {{
             read vote; write vote; if (vote) {{ ayes = ayes + 1; }} asked = asked + 1;
         }}
         carried = ayes * 2 > asked; write ayes; write carried;"
    );
    let rest = random.words(voters - 2, |random| random.pick(&["true", "false", "True", "FALSE"]));
    Program::parse(&text, &[format!("TRUE false {rest}")])
}

fn table(random: &mut Random) -> Program {
    table_of(&Vec::from_iter((0..random.within(3..=5)).map(|_| random.pair())))
}

pub(super) fn table_of(pairs: &[[i32; 2]]) -> Program {
    let rows = pairs.len();
    let (ints, quotient) = (shown("result", "a + b, a - b, a * b"), shown("result", "a / b"));
    let truths = shown("holds", "a < b, a <= b, a > b, a >= b, a == b, a != b");
    let text = format!(
        "int row; int a; int b; int result; boolean holds;
         while (row < {rows}) {{
             read a; read b; {ints} if (b != 0) {{ {quotient} }} {truths} row = row + 1;
         }}"
    );
    let words = Vec::from_iter(pairs.as_flattened().iter().map(i32::to_string));
    Program::parse(&text, &[words.join(" ")])
}

fn factorial(random: &mut Random) -> Program {
    let text = "int n; int factor; int product; read n; factor = 1; product = 1;
        while (factor <= n) { product = product * factor; factor = factor + 1; }
        write product;";
    Program::parse(text, &[random.within(13..=25).to_string()])
}

fn primes(random: &mut Random) -> Program {
    let text = "int n; int last; int divisor; boolean prime; read n; read last;
        while (n <= last) {
            prime = true; divisor = 2;
            while (prime and divisor * divisor <= n) {
                prime = n / divisor * divisor != n; divisor = divisor + 1;
            }
            if (prime) { write n; }
            n = n + 1;
        }";
    let first = random.within(2..=60);
    Program::parse(text, &[first.to_string(), (first + random.within(10..=20)).to_string()])
}

fn names(random: &mut Random) -> Program {
    let alike = [["sum", "Sum"], ["n1", "n_1"], ["running_total_1", "running_total_2"]];
    let wordy = ["order", "iffy", "integer", "android", "reader", "skipped", "truer", "_", "If"];
    let first = random.below(wordy.len() - 1);
    let names = [alike.as_flattened(), &wordy[first..first + 2]].concat();
    let declared: String = names.iter().map(|name| format!("int {name};")).collect();
    let set: String =
        names.iter().map(|it| format!("{it} = {};", random.within(1..=999))).collect();
    let written: String = names.iter().map(|name| format!("write {name};")).collect();
    Program::parse(&(declared + &set + &written), NO_INPUT)
}

fn gcd(random: &mut Random) -> Program {
    let text = "int a; int b; int rest; read a; read b;
        while (b != 0) { rest = a - a / b * b; a = b; b = rest; }
        write a;";
    let common = random.within(2..=30);
    Program::parse(text, &[(); 2].map(|()| (common * random.within(2..=99)).to_string()))
}

fn digits(random: &mut Random) -> Program {
    let text = "int n; int digit; int backwards; read n;
        while (n != 0) { digit = n - n / 10 * 10; backwards = backwards * 10 + digit; n = n / 10; }
        write backwards;";
    Program::parse(text, &[(random.within(100..=999_999) * random.pick(&[1, -1])).to_string()])
}

fn collatz(random: &mut Random) -> Program {
    let text = "int n; int steps; read n;
        while (n > 1) {
            if (n / 2 * 2 == n) { n = n / 2; } else { n = 3 * n + 1; }
            steps = steps + 1;
        }
        write steps;";
    Program::parse(text, &[random.within(3..=60).to_string()])
}

fn triangle(random: &mut Random) -> Program {
    let (rows, weight) = (random.within(3..=6), random.within(2..=9));
    let text = format!(
        "int row; int column; int sum;
         while (row < {rows}) {{
             column = 0;
             while (column < row) {{ sum = sum + row * {weight} - column; column = column + 1; }}
             write sum; row = row + 1;
         }}"
    );
    Program::parse(&text, NO_INPUT)
}

fn root(random: &mut Random) -> Program {
    let text = "int n; int low; int high; int middle; boolean done; read n; high = 1000;
        while (done == false) {
            middle = (low + high) / 2;
            if (middle * middle <= n) { low = middle; } else { high = middle; }
            done = high - low <= 1;
        }
        write low;";
    Program::parse(text, &[random.within(10..=999_999).to_string()])
}

fn fibonacci(random: &mut Random) -> Program {
    let text = "int n; int current; int next; read n; next = 1;
        while (0 < n) { next = current + next; current = next - current; n = n - 1; }
        write current;";
    Program::parse(text, &[random.within(5..=60).to_string()])
}

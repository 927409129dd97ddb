//! Programs that only a hunt uses, because nobody would want them in a suite: long, deep, crowded
//! or oddly written. They find fixed-size stacks and tables, and faults in a lexer.

use super::random::Random;
use super::tasks;
use crate::teaching::hunting::program::{Expression, Program, Statement};

/// How many ways there are to be large.
pub(super) const WAYS: usize = 8;

/// A program that is large in one way. `turn` chooses the way.
pub(super) fn large(turn: usize, random: &mut Random) -> Program {
    let text = match turn % WAYS {
        0 | 4 => return tasks::table_of(&sweep(turn / WAYS * 2 + turn % WAYS / 4, random)),
        1 => return tasks::table_of(&Vec::from_iter((0..40).map(|_| random.pair()))),
        2 => long_loop(random),
        3 => deep_blocks(random),
        5 => deep_expression(random),
        6 => many_variables(random),
        _ => long_chain(random),
    };
    Program::parse(&text, &[""])
}

/// Each of sixteen numbers in a row as the left operand, as the right one, and as both.
fn sweep(turn: usize, random: &mut Random) -> Vec<[i32; 2]> {
    let first = [1, -15, 17, 33, 49, 65, 81, 97][turn % 8];
    let pairs = |n| [[n, random.within(1..=9)], [random.within(100..=999), n], [n, n]];
    (first..first + 16).flat_map(pairs).collect()
}

fn long_loop(random: &mut Random) -> String {
    let rounds = random.within(1030..=1200);
    let body = if random.one_in(3) { "write n;" } else { "sum = sum + n;" };
    format!("int n; int sum; while (n < {rounds}) {{ {body} n = n + 1; }} write n; write sum;")
}

fn deep_blocks(random: &mut Random) -> String {
    let (mut declared, mut inner) = (String::new(), "n = n + 1; write n;".to_owned());
    for level in 0..random.within(9..=20) {
        inner = match random.below(3) {
            0 => format!("if (n >= 0) {{ {inner} }}"),
            1 => format!("if (n < 0) {{ skip; }} else {{ {inner} }}"),
            _ => {
                declared += &format!("int i{level};");
                let rounds = if level < 4 { 2 } else { 1 };
                format!(
                    "i{level} = 0; while (i{level} < {rounds}) {{ {inner} i{level} = i{level} + 1; }}"
                )
            }
        };
    }
    format!("int n; {declared} {inner} write n;")
}

fn deep_expression(random: &mut Random) -> String {
    let mut value = "1".to_owned();
    for _ in 0..random.within(17..=36) {
        value =
            format!("{} {} ({value})", random.within(1..=9), random.pick(&["+", "-", "-", "*"]));
    }
    format!("int n; n = {value}; write n;")
}

fn many_variables(random: &mut Random) -> String {
    let all = 1..=random.pick(&[34, 70]);
    let declared: String = all.clone().map(|it| format!("int v{it};")).collect();
    let set: String = all.clone().map(|it| format!("v{it} = {it};")).collect();
    declared + &set + &all.map(|it| format!("write v{it};")).collect::<String>()
}

fn long_chain(random: &mut Random) -> String {
    let length = random.within(5..=40);
    let rest = random.words(length, |random| {
        format!("{} {}", random.pick(&["+", "-", "*", "/"]), random.within(1..=20))
    });
    let name = "a_name_that_is_longer_than_thirty_two_letters";
    format!("int {name}; {name} = {} {rest}; write {name};", random.number())
}

const COMMENTS: &[&str] = &[
    "// write x;",
    "/* write x; */",
    "/* a * b / c\n   **/",
    "/**/",
    "// an /* that opens nothing",
    "/* a // that hides nothing */",
];

/// Writes the same program in another way: with comments, needless parentheses, leading zeros, or
/// no spaces. `turn` chooses the way.
pub(super) fn restyle(program: &mut Program, turn: usize, random: &mut Random) {
    match turn % 4 {
        0 => program.is_minified = true,
        1 => program.each_block(&mut |block| {
            for _ in 0..block.len().min(2) {
                let place = random.below(block.len() + 1);
                block.insert(place, Statement::Comment(random.pick(COMMENTS).to_owned()));
            }
        }),
        2 => program.each_expression(&mut |expression| {
            if random.one_in(6) {
                *expression = Expression::Parenthesised(Box::new(expression.clone()));
            }
        }),
        _ => program.each_expression(&mut |expression| {
            if let Expression::Number(value) = *expression
                && random.one_in(2)
            {
                *expression = Expression::Padded(value);
            }
        }),
    }
}

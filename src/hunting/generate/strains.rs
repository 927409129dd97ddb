//! Programs that only a hunt uses, because nobody would want them in a suite: long, deep, crowded
//! or oddly written. They find fixed-size stacks and tables, and faults in a lexer.

use super::dice::Dice;
use super::themes;
use crate::hunting::program::{Expression, Program, Statement};

/// A program that is large in one way. `turn` chooses the way.
pub(super) fn large(turn: usize, dice: &mut Dice) -> Program {
    let text = match turn % 6 {
        0 => return themes::table_of(40, dice),
        1 => long_loop(dice),
        2 => deep_blocks(dice),
        3 => deep_expression(dice),
        4 => many_variables(dice),
        _ => long_chain(dice),
    };
    Program::parse(&text, &[""])
}

fn long_loop(dice: &mut Dice) -> String {
    let rounds = dice.pick(&[1100, 1100, 300, 130]);
    let body = if dice.one_in(3) { "write n;" } else { "sum = sum + n;" };
    format!("int n; int sum; while (n < {rounds}) {{ {body} n = n + 1; }} write n; write sum;")
}

fn deep_blocks(dice: &mut Dice) -> String {
    let (mut declared, mut inner) = (String::new(), "n = n + 1; write n;".to_owned());
    for level in 0..dice.within(5..=20) {
        inner = match dice.below(3) {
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

fn deep_expression(dice: &mut Dice) -> String {
    let mut value = "1".to_owned();
    for _ in 0..dice.within(6..=36) {
        value = format!("{} {} ({value})", dice.within(1..=9), dice.pick(&["+", "-", "-", "*"]));
    }
    format!("int n; n = {value}; write n;")
}

fn many_variables(dice: &mut Dice) -> String {
    let all = 1..=dice.pick(&[12, 34, 70]);
    let declared: String = all.clone().map(|it| format!("int v{it};")).collect();
    let set: String = all.clone().map(|it| format!("v{it} = {it};")).collect();
    declared + &set + &all.map(|it| format!("write v{it};")).collect::<String>()
}

fn long_chain(dice: &mut Dice) -> String {
    let length = dice.within(5..=40);
    let rest = dice.words(length, |dice| {
        format!("{} {}", dice.pick(&["+", "-", "*", "/"]), dice.within(1..=20))
    });
    let name = "a_name_that_is_longer_than_thirty_two_letters";
    format!("int {name}; {name} = {} {rest}; write {name};", dice.number())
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
/// no spaces.
pub(super) fn disguise(program: &mut Program, dice: &mut Dice) {
    match dice.below(4) {
        0 => program.is_cramped = true,
        1 => program.each_block(&mut |block| {
            for _ in 0..block.len().min(2) {
                let place = dice.below(block.len() + 1);
                block.insert(place, Statement::Comment(dice.pick(COMMENTS).to_owned()));
            }
        }),
        2 => program.each_expression(&mut |expression| {
            if dice.one_in(6) {
                *expression = Expression::Parenthesised(Box::new(expression.clone()));
            }
        }),
        _ => program.each_expression(&mut |expression| {
            if let Expression::Number(value) = *expression
                && dice.one_in(3)
            {
                *expression = Expression::Padded(value);
            }
        }),
    }
}

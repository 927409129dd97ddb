//! Makes SIMPLE programs from a seed.
//!
//! A program is a small task from `themes`, and then random statements from `freehand`. It depends
//! only on the seed and its own number, so a longer suite begins with the shorter one.

mod dice;
mod flaws;
mod freehand;
mod stress;
mod themes;

use super::program::{Flaws, Program, Statement};
use dice::Dice;
use freehand::Freehand;
use themes::THEMES;

/// How many programs it takes to meet each theme.
pub(crate) const ROUND: usize = THEMES.len();

/// A program for a suite, and a name for its files. It has the flaws that are asked for, but only
/// one program in five fails at run time.
pub(crate) fn for_suite(seed: u64, index: usize, wanted: Flaws) -> (String, Program) {
    let (theme, dice) = (&THEMES[index % ROUND], &mut Dice::new(seed, index as u64));
    let mut name = format!("s{seed}-{:03}-{}", index + 1, theme.name);
    let mut program = (theme.write)(dice);
    program.statements.insert(0, Statement::Comment(format!("// {}.", theme.title)));
    program.statements.push(Statement::Comment("// Statements drawn at random.".to_owned()));
    Freehand::new(&mut program, dice).extend(2 + index / ROUND % 3, 2);
    if wanted.ill_typed {
        flaws::type_error(&mut program, index, dice);
        name += "-ill-typed";
    }
    if wanted.failing && index % 5 == 4 {
        program.statements.push(Statement::Comment("// A run-time error.".to_owned()));
        flaws::run_time_error(&mut program, index / 5, dice);
        name += "-failing";
    }
    program.drop_unused_declarations();
    if wanted.misnamed {
        flaws::faulty_names(&mut program, dice);
        name += "-misnamed";
    }
    (name, program)
}

/// A program for a hunt, which may have any of the flaws that are allowed. The first round is
/// plain, so that a plain fault is the one that is found.
pub(crate) fn for_hunt(seed: u64, index: usize, allowed: Flaws) -> Program {
    let dice = &mut Dice::new(seed, index as u64);
    let is_plain = index < ROUND;
    let mut program = match index.checked_sub(ROUND) {
        None => (THEMES[index].write)(dice),
        Some(later) if later < stress::WAYS => stress::large(later, dice),
        Some(later) => match later % 3 {
            0 => (THEMES[dice.below(ROUND)].write)(dice),
            1 => Program::default(),
            _ => stress::large(stress::WAYS + later / 3, dice),
        },
    };
    let (steps, depth) = if program.statements.is_empty() { (8, 3) } else { (2, 2) };
    Freehand::new(&mut program, dice).extend(steps, depth);
    if allowed.ill_typed && !index.is_multiple_of(4) {
        flaws::type_error(&mut program, index - index / 4, dice);
        for _ in 0..dice.pick(&[0, 0, 1, 4]) {
            flaws::stray_type_error(&mut program, dice);
        }
    }
    if allowed.failing && !is_plain && index.is_multiple_of(5) {
        flaws::run_time_error(&mut program, index / 5, dice);
    }
    if dice.below(4) > 0 {
        program.drop_unused_declarations();
    }
    if allowed.misnamed && index > 0 && dice.one_in(2) {
        flaws::faulty_names(&mut program, dice);
    }
    if index >= ROUND + stress::WAYS && index.is_multiple_of(2) {
        stress::disguise(&mut program, index / 2, dice);
    }
    program
}

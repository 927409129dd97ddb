//! Makes SIMPLE programs from a seed.
//!
//! A program is a small task from `tasks`, and then random statements from `statements`. It depends
//! only on the seed and its own number, so a longer suite begins with the shorter one.

mod flaws;
mod random;
mod statements;
mod stress;
mod tasks;

use super::program::{Flaws, Program, Statement};
use random::Random;
use statements::Generator;
use tasks::TASKS;

/// How many programs it takes to meet each task.
pub(crate) const ROUND: usize = TASKS.len();

/// A program for a suite, and a name for its files. It has the flaws that are asked for, but only
/// one program in five fails at run time.
pub(crate) fn for_suite(seed: u64, index: usize, wanted: Flaws) -> (String, Program) {
    let (task, random) = (&TASKS[index % ROUND], &mut Random::new(seed, index as u64));
    let mut name = format!("s{seed}-{:03}-{}", index + 1, task.name);
    let mut program = (task.write)(random);
    program.statements.insert(0, Statement::Comment(format!("// {}.", task.title)));
    program.statements.push(Statement::Comment("// Statements drawn at random.".to_owned()));
    Generator::new(&mut program, random).extend(2 + index / ROUND % 3, 2);
    if wanted.ill_typed {
        flaws::type_error(&mut program, index, random);
        name += "-ill-typed";
    }
    if wanted.failing && index % 5 == 4 {
        program.statements.push(Statement::Comment("// A run-time error.".to_owned()));
        flaws::run_time_error(&mut program, index / 5, random);
        name += "-failing";
    }
    program.drop_unused_declarations();
    if wanted.misnamed {
        flaws::faulty_names(&mut program, random);
        name += "-misnamed";
    }
    (name, program)
}

/// A program for a hunt, which may have any of the flaws that are allowed. The first round is
/// plain, so that a plain fault is the one that is found.
pub(crate) fn for_hunt(seed: u64, index: usize, allowed: Flaws) -> Program {
    let random = &mut Random::new(seed, index as u64);
    let is_plain = index < ROUND;
    let mut program = match index.checked_sub(ROUND) {
        None => (TASKS[index].write)(random),
        Some(later) if later < stress::WAYS => stress::large(later, random),
        Some(later) => match later % 3 {
            0 => (TASKS[random.below(ROUND)].write)(random),
            1 => Program::default(),
            _ => stress::large(stress::WAYS + later / 3, random),
        },
    };
    let (steps, depth) = if program.statements.is_empty() { (8, 3) } else { (2, 2) };
    Generator::new(&mut program, random).extend(steps, depth);
    if allowed.ill_typed && !index.is_multiple_of(4) {
        flaws::type_error(&mut program, index - index / 4, random);
        for _ in 0..random.pick(&[0, 0, 1, 4]) {
            flaws::nested_type_error(&mut program, random);
        }
    }
    if allowed.failing && !is_plain && index.is_multiple_of(5) {
        flaws::run_time_error(&mut program, index / 5, random);
    }
    if random.below(4) > 0 {
        program.drop_unused_declarations();
    }
    if allowed.misnamed && index > 0 && random.one_in(2) {
        flaws::faulty_names(&mut program, random);
    }
    if index >= ROUND + stress::WAYS && index.is_multiple_of(2) {
        stress::restyle(&mut program, index / 2, random);
    }
    program
}

//! Checks that need outside programs. Each fails, and names the program, if it is missing.

mod exercises;
mod explorer;
mod flow;
mod grading;
mod hunting;
mod jjtree;
mod minijava;
#[path = "../support/pages.rs"]
mod pages;
mod release;
#[path = "../support/mod.rs"]
mod support;

#[test]
fn commands_give_what_the_docs_show() {
    pages::run_all(true);
}

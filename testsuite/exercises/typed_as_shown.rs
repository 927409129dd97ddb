//! The code in the tables of the Rust handouts, as a student would type it. It has to compile.

#![allow(dead_code)]

use passlab::prelude::*;

struct Interpreter<'a> {
    machine: Machine<'a>,
}

impl Interpreter<'_> {
    fn visit_assign(&mut self, node: Assign<'_>) -> Flow {
        let value = self.machine.pop()?;
        self.machine.console().print(&format!("{value}\n"))?;
        self.machine.assign(node.target(), value);
        Ok(())
    }

    fn visit_read(&mut self, node: Read<'_>, value: Value) -> Flow {
        if value.ty() == Type::Int {
            self.machine.console().read_word("? ")?;
        }
        self.machine.assign(*node, value);
        Ok(())
    }
}

#[test]
fn each_use_of_the_machine_in_the_handout_is_above() {
    let folder = crate::folder_with(&[]);
    crate::passlab_in(&folder, &["new", ".", "--exercise", "interpret", "--in", "rust"]);
    let handout = std::fs::read_to_string(folder.path().join("README.md")).unwrap();
    let uses = Vec::from_iter(handout.split('`').filter(|it| it.contains("self.machine")));
    assert!(uses.len() >= 5);
    for code in uses {
        assert!(include_str!("typed_as_shown.rs").contains(code), "{code}");
    }
}

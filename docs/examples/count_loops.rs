//! A visitor that counts `while` loops.

use passlab::prelude::*;

struct CountLoops(usize);

impl Visitor for CountLoops {
    type Output = ();

    fn visit_node(&mut self, node: Node<'_>) {
        walk(self, node);
    }

    fn visit_while(&mut self, node: While<'_>) {
        self.0 += 1;
        walk(self, node);
    }
}

fn main() {
    let source = Source::new("loops.simple", "while (true) { while (false) { skip; } }");
    let tree = Simple.parse(&source).expect("the program is well formed");
    let mut loops = CountLoops(0);
    tree.root().accept(&mut loops);
    println!("{} loops", loops.0);
}

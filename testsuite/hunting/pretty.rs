//! `--pretty`, on examples. Its laws are in `laws`.

use passlab::prelude::*;

use crate::scratch::{Scratch, listing, passes};

fn pretty(text: &str) -> String {
    listing(&["pretty"], text)
}

#[test]
fn only_the_needed_parentheses_are_kept() {
    for (written, tidy) in [
        ("((1))+(2*3)", "1 + 2 * 3"),
        ("(1+2)*3", "(1 + 2) * 3"),
        ("(1-2)-(3-4)", "1 - 2 - (3 - 4)"),
        ("1+(2+3)", "1 + (2 + 3)"),
        ("(a or b) and (c and (d<007))", "(a or b) and (c and d < 7)"),
        ("(1<2)==(a==b)", "1 < 2 == (a == b)"),
    ] {
        assert_eq!(pretty(&format!("x={written};")), format!("x = {tidy};\n"));
    }
}

#[test]
fn comments_and_single_empty_lines_stay_where_they_were() {
    let untidy = "\n\n// head  \n\n\nint a; /* one */ boolean b; // two\n\n\n\
        a = 1 + /* inside */ 2 // and\n;\nif (b) // brace below\n{\n\n skip;\n/* two\n   lines */\n\
        } else {while(b){read a;}\n\n// last in the block\n} // after\n// the end";
    insta::assert_snapshot!(pretty(untidy));
}

#[test]
fn a_program_without_statements_prints_only_its_comments() {
    assert_eq!(pretty(" \n"), "");
    assert_eq!(pretty("/* a */ // b"), "/* a */ // b\n");
}

#[test]
fn another_language_and_a_syntax_error_are_refused() {
    let scratch = Scratch::new();
    scratch.write("one.calc", "1").write("open.simple", "if (true) {");
    assert!(scratch.passlab("--pretty one.calc").stderr.contains("SIMPLE"));
    assert_eq!(scratch.expect(2, "--pretty one.calc"), "");
    assert_eq!(scratch.expect(1, "--pretty open.simple"), "");
}

#[test]
fn the_deepest_trees_are_printed() {
    let chain = format!("a = 1{};\n", " - 1".repeat(9_990));
    let nest = format!("a = {}1 - 1{};\n", "1 - (".repeat(4_000), ")".repeat(4_000));
    assert!(pretty(&chain) == chain && pretty(&nest) == nest);
}

/// Makes what folding can: it gives each constant `n` the value `-n - 1`, and drops each `write
/// b;`.
struct Folder(TreeBuilder);

impl Visitor for Folder {
    type Output = Subtree;

    fn visit_node(&mut self, node: Node<'_>) -> Subtree {
        let kept = node.children().filter(|it| it.to_string() != "WriteStatement b");
        let children = Vec::from_iter(kept.map(|child| child.accept(self)));
        let attribute = match node.attribute() {
            Attribute::Int(value) => Attribute::Int(!value),
            other => other,
        };
        self.0.node(node.kind(), node.focus(), attribute, children).covering(node.span())
    }
}

#[test]
fn negative_constants_and_empty_blocks_become_valid_simple() {
    let fold = PassInfo::new("types", "").run_with(|cx| {
        let mut folder = Folder(TreeBuilder::new());
        let root = cx.tree()?.root().accept(&mut folder);
        cx.replace_tree(folder.0.finish(root)?);
        Ok(())
    });
    let pipeline = Pipeline::new().with(fold).with(passlab::passes::Pretty);
    let text = "int a; a = 2 - 2147483647 / 1; write a; if (a < 0) { write b; // gone\n}";
    let source = Source::new("folded.simple", text);
    let ran = pipeline.capture(&["types", "pretty"], &Simple, source, "", Options::default());
    let tidy = ran.unwrap().output;
    assert_eq!(
        tidy,
        "int a;\na = 0 - 3 - (0 - 2147483647 - 1) / (0 - 2);\nwrite a;\n\
         if (a < 0 - 1) {\n    skip; // gone\n}\n"
    );
    assert_eq!(passes(&["interpret"], &tidy, "").output, "-1073741827\n");
}

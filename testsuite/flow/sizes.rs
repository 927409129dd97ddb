//! Programs at the limits of depth and size.

use passlab::pipeline::Outcome;
use passlab::runtime::Format;

use crate::{formatted, listing};

#[test]
fn the_deepest_trees_go_through_every_pass() {
    let chain =
        |operator| format!("boolean b; read b; b = {}; write b;", ["b"; 9990].join(operator));
    for (name, text) in [
        ("a.simple", chain(" and ")),
        ("a.simple", format!("int n; n = {};", ["1"; 9990].join(" + "))),
        (
            "a.simple",
            format!("int n; {} n = 1; {}", "while (n < 1) {".repeat(4990), "}".repeat(4990)),
        ),
        ("a.calc", format!("{}{}", "f = function() {".repeat(3000), "}".repeat(3000))),
    ] {
        for format in [Format::Text, Format::Dot] {
            assert!(
                listing(&["lint", "fold", "cfg", "calls"], format, name, &text).contains("exit")
            );
        }
        assert!(listing(&["dump"], Format::Svg, name, &text).ends_with("</svg>\n"));
    }
}

#[test]
fn a_picture_over_its_limit_is_refused() {
    for (pass, text, limit) in [
        ("dump", "skip;".repeat(100_000), "100001 nodes, over the limit of 100000"),
        ("cfg", "if (true) { skip; }".repeat(1667), "5002 arrows, over the limit of 5000"),
    ] {
        let ran = formatted(&[pass], Format::Svg, "a.simple", &text);
        assert_eq!((ran.outcome, &*ran.output), (Outcome::Rejected, ""));
        assert!(ran.messages.contains(limit), "{}", ran.messages);
    }
}

//! The listings of `--cfg` and `--calls`, which goldens depend on.

use passlab::runtime::Format;

use crate::listing;

pub const SAMPLES: [(&str, &str); 5] = [
    (
        "a.simple",
        "int n; int s; boolean b; read n;
         while (n > 0 and (s < 9 or b)) { b = n == 2 or b; s = s + (n - 1) * 2; n = n - 1; }
         write s;",
    ),
    (
        "a.tl",
        "def f(n) return n < 1 ? 0 : f(n - 1, n); end
         def f(a, b) for i = a to b do while i > 3 do end if i in [1] do return f(i); end end end
         println(f(2) + 'a\"b');",
    ),
    ("a.expr", "fact(0) = one\nfact(n) = n * fact(n - 1)\none = 1\nfact(5)"),
    (
        "a.sfe",
        "fn f: n\n  m = if n\n    1\n  else\n    return\n    2\n  end\n  m and g(m)\nend\ng = f\nf(1)",
    ),
    (
        "a.calc",
        "function apply(f, x) { return f(x) }
         twice = function(n) { var i = 0 while (1) { if (i > n) break i = i + 1 } return i }
         println(apply(function(k) { return apply(twice, {a: k}[\"a\"]) }, \"<&>\".size()))",
    ),
];

#[test]
fn the_graphs_of_each_language() {
    for (name, text) in SAMPLES {
        let graphs = listing(&["cfg"], Format::Text, name, text);
        let calls = listing(&["calls"], Format::Text, name, text);
        insta::assert_snapshot!(&name[2..], format!("{text}\n\n{graphs}\n{calls}"));
    }
}

/// These are also the samples of format 1.
#[test]
fn json_and_dot() {
    let (name, text) = SAMPLES[2];
    for (snapshot, format) in [("json", Format::Json), ("dot", Format::Dot)] {
        insta::assert_snapshot!(snapshot, listing(&["cfg", "calls"], format, name, text));
    }
}

#[test]
fn a_long_list_of_live_variables_is_cut_and_counted() {
    let text: String = (0..25).map(|index| format!("write v{index};")).collect();
    let graph = listing(&["cfg"], Format::Text, "a.simple", &text);
    assert!(graph.contains("  live in: v0, v1, v2,") && graph.contains(" v19 and 5 more\n"));
}

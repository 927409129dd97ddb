//! Where the property tests get their programs.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::programs::{language_of, suite};

/// A program of the suite, with a few tokens removed, doubled or replaced by others of it.
pub fn damaged() -> impl Strategy<Value = (String, String)> {
    let programs: Vec<_> =
        suite().into_iter().map(|it| (it.name, it.text.replace('\r', ""))).collect();
    let edits = prop::collection::vec((any::<Index>(), any::<Index>(), 0..4), 1..4);
    (select(programs), edits).prop_map(|((name, mut text), edits)| {
        for (place, other, how) in edits {
            let tokens = language_of(&name).unwrap().tokenize(&text);
            if tokens.tokens().is_empty() {
                break;
            }
            let place = place.get(tokens.tokens()).span.range();
            let other = text[other.get(tokens.tokens()).span.range()].to_owned();
            match how {
                0 => text.replace_range(place, ""),
                1 => text.insert_str(place.start, &(other + " ")),
                2 => text.truncate(place.end),
                _ => text.replace_range(place, &other),
            }
        }
        (name, text)
    })
}

/// Programs made from forms, in which `E` is an expression, `B` a few statements, `V` a variable
/// and `F` a function. There are few names, so that scopes collide often.
fn well_formed(
    name: &'static str,
    start: &'static str,
    statements: &'static [&str],
    expressions: &'static [&str],
) -> impl Strategy<Value = (&'static str, String)> {
    fn expand(
        form: &str,
        depth: usize,
        forms: [&[&str]; 2],
        dice: &mut dyn FnMut(usize) -> usize,
    ) -> String {
        let mut text = String::new();
        for character in form.chars() {
            let (choices, times) = match character {
                'V' => (&["a", "b", "c"][..], 1),
                'F' => (&["f", "g"][..], 1),
                'B' => (forms[0], 1 + dice(3)),
                'E' => (forms[1], 1),
                _ => {
                    text.push(character);
                    continue;
                }
            };
            for _ in 0..times {
                // The first two forms of each list lead to no others of their own sort.
                let choice = choices[dice(if depth == 0 { 2 } else { choices.len() })];
                text += &expand(choice, depth.saturating_sub(1), forms, dice);
            }
        }
        text
    }
    prop::collection::vec(any::<u8>(), 400).prop_map(move |rolls| {
        let mut rolls = rolls.into_iter();
        let mut dice = |sides| usize::from(rolls.next().unwrap_or(0)) % sides;
        (name, expand(start, 3, [statements, expressions], &mut dice))
    })
}

pub fn dynamic_programs() -> impl Strategy<Value = (&'static str, String)> {
    prop_oneof![
        well_formed(
            "a.tl",
            "a = 1; def f(a) b = 2; c = 3; B end def g(b) return b; end b = 2; c = 3; B B",
            &[
                "V = E;\n",
                "println(E);\n",
                "if V == V do B else do B end\n",
                "for V = 1 to 2 do B end\n",
                "for V = 1 to 0 do B end\n",
                "def F(V) B return E; end\n",
                "F(E);\n"
            ],
            &[
                "V",
                "1",
                "'s'",
                "[E]",
                "(E + E)",
                "F(E)",
                "(E == E)",
                "(V != 1 ? E : E)",
                "[E, E][1]",
                "size('' + E)"
            ],
        ),
        well_formed(
            "a.sfe",
            "fn f: a\nb = 1\nc = 2\nB\nend\nfn g: b\nb\nend\nf(1)\na = 1\nb = 2\nc = 3\nB B",
            &[
                "V = E\n",
                "println(E)\n",
                "if E\nB else\nB end\n",
                "fn F: V\nB end\n",
                "F(E)\n",
                "fn F: V\nreturn E\nend\n",
                "F = F\n"
            ],
            &[
                "V",
                "1",
                "\"s\"",
                "nil",
                "(E or E)",
                "(E and E)",
                "F(E)",
                "(E == E)",
                "(V = E)",
                "(if E\nB end)",
                "F"
            ],
        ),
        well_formed(
            "a.calc",
            "f = function(a) { B return E } function g(b, c) { return V } B B",
            &[
                "V = E\n",
                "println(E)\n",
                "var V = E\n",
                "var V\n",
                "if (E) { B } else { B }\n",
                "f = function(V) { B return E }\n",
                "F(E)\n",
                "while (E) { B break }\n",
                "c = function() { function F(V) { B return E } return F(E) }()\n"
            ],
            &[
                "V",
                "1",
                "\"2\"",
                "0",
                "[E]",
                "F(E)",
                "F()",
                "1 && E",
                "\"\" || E",
                "function() { B return E }()",
                "F",
                "{k: E}"
            ],
        ),
    ]
}

/// Short runs of the words that earn suggestions, in any order.
pub fn typing_mistakes() -> impl Strategy<Value = (String, String)> {
    let names =
        select(&["a.simple", "a.simple", "a.simple", "a.tl", "a.expr", "a.sfe", "a.calc"][..]);
    let start =
        select(&["n = -", "n +=", "write", "write (", "read (", "if (n", "while (n +", ""][..]);
    let word = "(n|1|if|[-+();={}%#]|// c\n|/\\* c \\*/|\\) \\{ skip; \\}|for|not|and|print|def|var|len|repeat|\\+\\+)";
    let words = prop::collection::vec(word, 0..5);
    (names, start, words)
        .prop_map(|(name, start, words)| (name.to_owned(), format!("{start} {}", words.join(" "))))
}

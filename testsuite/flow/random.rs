//! Seeded programs in all five languages. They share a few names between all their scopes, and are
//! full of constants, so that the passes meet their hard cases.

use crate::programs::{Program, language_of, suite};

/// A grammar is rows of a symbol and its choices. The first two choices of each row end soonest.
/// `§` is a statement, `€` an expression, `¿` a condition, `¤` a variable, `ƒ` a function and `£` a
/// number.
type Grammar = &'static [(char, &'static [&'static str])];

const COMMON: Grammar = &[
    ('¤', &["a", "b", "c", "d"]),
    ('ƒ', &["f", "g"]),
    ('£', &["0", "1", "2", "3", "7"]),
    ('±', &["+", "-", "*", "/", "+"]),
    ('≤', &["<", "==", ">=", "!="]),
];

#[rustfmt::skip]
const GRAMMARS: &[(&str, &str, Grammar)] = &[
    ("simple", "int a; int b; int c; boolean p;\n§§§§§§", &[
        ('§', &["¤ = £;\n", "write ¤;\n", "¤ = €;\n", "p = ¿; write p;\n", "if (¿) {§§}\n",
            "if (¿) {§} else {§}\n", "while (¿ and c < 5) {§c = c + 1;}\n", "while (¿ and false) {§}\n"]),
        ('€', &["£", "¤", "(€ ± €)", "(£ ± £)", "(€ ± €)", "2147483647", "(0 - €)", "£", "¤", "(true or €)"]),
        ('¿', &["true", "false", "€ ≤ €", "£ ≤ £", "(¿ and ¿)", "(¿ or ¿)", "p", "¤ ≤ £", "(true and ¿)"]),
    ]),
    ("tl", "a = 1; b = 2;\n§§§§§def f(a) c = 1; §§return €; end def g(b) a = 0; §end", &[
        ('§', &["¤ = £;\n", "println(¤);\n", "¤ = €;\n", "if ¿ do §§end\n", "if ¿ do §else do §end\n",
            "if ¿ do §else if ¿ do §return €; end\n", "for ¤ = £ to £ do §§end\n", "ƒ(€);\n",
            "while ¿ && a < 5 do §a = a + 1; end\n", "def ƒ(c) §return £; end\n", "println(€);\n"]),
        ('€', &["£", "a", "(€ ± €)", "(£ ± £)", "(¿ ? € : €)", "-€", "f(€)", "¤", "size('ab' * £)"]),
        ('¿', &["true", "false", "€ ≤ €", "£ ≤ £", "(¿ && ¿)", "!(¿)"]),
    ]),
    ("expr", "§§§§§§§§", &[
        ('§', &["¤ = £\n", "€\n", "¤ = €\n", "ƒ(£) = €\n", "ƒ(¤) = €\n"]),
        ('€', &["£", "¤", "(€ ± €)", "(£ + £)", "ƒ(£)", "(99999999999 * €)", "(€ % 7)"]),
    ]),
    ("sfe", "a = 1\nfn f: b\n§§€\nend\nb = 2\nfn g: c\n§end\n§§§§§", &[
        ('§', &["¤ = £\n", "println(¤)\n", "¤ = €\n", "if ¿\n§§end\n", "if ¿\n§else\n§end\n", "ƒ(€)\n",
            "while ¿ and a < 5\n§a = a + 1\nend\n", "fn ƒ: ¤\n§return €\n§end\n", "println(¿)\n",
            "if ¿\nreturn €\nend\n", "c = £\n", "d = f\nd(£)\n"]),
        ('€', &["£", "a", "(€ ± €)", "(£ ± £)", "(¤ = €)", "ƒ(€)", "¤", "(¿ and € or €)",
            "(if ¿\n§€\nelse\n€\nend)"]),
        ('¿', &["true", "nil", "€ ≤ €", "£ ≤ £", "(¿ and ¿)", "(¿ or ¿)", "!(¿)"]),
    ]),
    ("calc", "§function f(a) {§§return €}\nfunction g(b) {§return function() {§return €}}\n§§§§§", &[
        ('§', &["¤ = £\n", "println(¤)\n", "¤ = €\n", "if (€) {§§}\n", "if (£) {§} else {§}\n", "ƒ(€)\n",
            "while (c < 5) {c = c + 1 §if (€) break §}\n", "var ¤\n", "var ¤ = €\n", "h = g(£)\nh()\n",
            "if (£) println(€)\n", "h = function(¤) {§return € §}\nh(£)\n", "h = f\nh(£)\n"]),
        ('€', &["£", "¤", "(€ ± €)", "(£ ≤ £)", "(¤ = €)", "f(€)", "(€ && €)", "!€", "((¤ = £) = €)"]),
    ]),
];

/// So many programs of each language.
pub fn programs(count: u64) -> Vec<Program> {
    let mut programs = Vec::new();
    for (extension, start, grammar) in GRAMMARS {
        for seed in 0..count {
            let (name, mut text) = (format!("seed-{seed}.{extension}"), String::new());
            expand(start, grammar, 0, &mut (seed + 1), &mut text);
            let (path, language) = (name.clone().into(), language_of(&name).unwrap());
            let program = Program { path, name, language, text, input: String::new() };
            assert!(program.tree().is_some(), "{}", program.text);
            programs.push(program);
        }
    }
    programs
}

/// The suite's programs that parse, and random ones. `PROGRAMS` sets how many, for a longer search.
pub fn with_the_suite() -> Vec<Program> {
    let mut all = programs(std::env::var("PROGRAMS").map_or(80, |it| it.parse().unwrap()));
    all.extend(suite().into_iter().filter(|program| program.tree().is_some()));
    all
}

fn expand(form: &str, grammar: Grammar, depth: usize, state: &mut u64, text: &mut String) {
    for character in form.chars() {
        let Some((_, choices)) = grammar.iter().chain(COMMON).find(|row| row.0 == character) else {
            text.push(character);
            continue;
        };
        *state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let among = if depth > 2 && "§€¿".contains(character) { 2 } else { choices.len() };
        expand(choices[(*state >> 33) as usize % among], grammar, depth + 1, state, text);
    }
}

//! The SVG of trees and graphs: nothing overlaps, and a user's text stays text.

use passlab::runtime::Format;

use crate::listing;
use crate::random::with_the_suite;

/// Left, top, right and bottom.
type Area = [f64; 4];

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

fn boxes(panel: &str) -> Vec<Area> {
    let area = |element| {
        let [x, y, width, height] =
            ["x", "y", "width", "height"].map(|name| attribute(element, name).parse().unwrap());
        [x, y, x + width, y + height]
    };
    panel.split("<g class=\"box").skip(1).map(area).collect()
}

/// The area that each piece of each arrow lies in.
fn strokes(panel: &str) -> Vec<Area> {
    let mut strokes = Vec::new();
    for path in panel.split("<path").skip(1).map(|element| attribute(element, "d")) {
        let (mut x, mut y) = (0.0_f64, 0.0_f64);
        for (command, numbers) in
            path.matches(char::is_uppercase).zip(path[1..].split(char::is_uppercase))
        {
            let numbers: Vec<f64> = numbers.split(' ').map(|it| it.parse().unwrap()).collect();
            let (to_x, to_y) = match (command, &numbers[..]) {
                ("H", &[to]) => (to, y),
                ("V", &[to]) => (x, to),
                (_, &[.., to_x, to_y]) => (to_x, to_y),
                _ => panic!("{path}"),
            };
            if command != "M" {
                strokes.push([x.min(to_x), y.min(to_y), x.max(to_x), y.max(to_y)]);
            }
            (x, y) = (to_x, to_y);
        }
    }
    strokes
}

fn overlap(a: &Area, b: &Area) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

#[test]
fn no_box_touches_another_or_lies_under_an_arrow() {
    let mut checked = 0;
    for program in with_the_suite().iter().step_by(3) {
        // A MiniJava program with an undeclared name has a tree, but no graphs.
        let is_refused = program.name.starts_with("refused-") && program.name.ends_with(".java");
        let passes: &[&str] = if is_refused { &["dump"] } else { &["dump", "cfg", "calls"] };
        let svg = listing(passes, Format::Svg, &program.name, &program.text);
        for panel in svg.split("<g class=\"panel").skip(1) {
            let (boxes, strokes) = (boxes(panel), strokes(panel));
            for (index, area) in boxes.iter().enumerate() {
                let mut others = boxes[..index].iter().chain(&strokes);
                let clash = others.find(|other| overlap(area, other));
                assert!(area[0] >= 0.0 && clash.is_none(), "{area:?} {clash:?}\n{}", program.text);
            }
            checked += boxes.len();
        }
    }
    assert!(checked > 10_000, "{checked}");
}

#[test]
fn a_tree_with_its_types() {
    for (snapshot, format) in [("tree.svg", Format::Svg), ("tree.dot", Format::Dot)] {
        insta::assert_snapshot!(snapshot, listing(&["types"], format, "a.simple", "int n; n = 1;"));
    }
}

#[test]
fn strings_stay_text() {
    let text = "println(\"</text><script>&lt;\\\"\\\\l\u{1}\u{ffff}\")";
    for pass in ["dump", "cfg"] {
        let svg = listing(&[pass], Format::Svg, "a.calc", text);
        assert!(svg.contains("&lt;/text&gt;&lt;script&gt;&amp;lt;"), "{svg}");
        assert!(!svg.contains(['\u{1}', '\u{ffff}']));
        let dot = listing(&[pass], Format::Dot, "a.calc", text);
        assert!(dot.contains(r#"\"</text><script>&amp;lt;\\\"\\\\l\\u0001"#), "{dot}");
    }
}

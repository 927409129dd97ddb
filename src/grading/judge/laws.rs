//! What must hold of comparisons and `replace` rules. Property tests and the fuzzer check it.

use super::Comparison::{Exact, Json, Lines, Text, Unordered, Words};
use super::{Diff, Filter, Replacement};

/// The bytes are a pattern, its replacement, a golden and an output, with `~` between them.
pub(crate) fn check_outputs(bytes: &[u8]) {
    let mut parts = bytes.splitn(4, |&byte| byte == b'~');
    let [pattern, with, golden, output] = [(); 4].map(|()| parts.next().unwrap_or_default());
    check_comparisons(golden, output);
    let pair = [pattern, with].map(|it| String::from_utf8_lossy(it).into_owned());
    let Ok(rule) = Replacement::try_from(Vec::from(pair)) else { return };
    golden.split(|&byte| byte == b'\n').for_each(|line| rule.check_against_plain_search(line));
    let filter = Filter { program: ["a b/c.x", "c.x"], replacements: &[rule], comparison: Text };
    filter.golden(output);
}

/// There is a diff exactly when two outputs differ, and it is safe to print.
pub(super) fn check_comparisons(one: &[u8], other: &[u8]) {
    let words = [None, Some(0.5)].map(|tolerance| Words { tolerance });
    for comparison in [Text, Exact, Unordered, Lines, Json].into_iter().chain(words) {
        let diff = Diff::between(comparison, one, other);
        assert_eq!(diff.is_none(), comparison.equal(one, other), "{comparison:?}");
        assert_eq!(diff.is_none(), comparison.equal(other, one), "{comparison:?}");
        let Some(diff) = diff else { continue };
        let text = diff.render(false);
        let has_change = text.lines().any(|line| line.starts_with(['-', '+']));
        assert!(has_change || diff.headline.contains("is not JSON"), "{comparison:?}: {text}");
        assert!(!(text.replace('\n', "") + &diff.headline).contains(char::is_control));
    }
}

//! A rule of `replace`: a regular expression, and the text that takes the place of each match.

use std::collections::HashSet;
use std::fmt;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::meta::Regex;
use regex_automata::util::{interpolate, syntax};
use regex_automata::{Input, PatternID};
use serde::Deserialize;

/// A line up to this long is searched in the plain way.
const SHORT_LINE: usize = 256;
/// A search remembers its state at every so many bytes.
const STRIDE: usize = 32;

#[derive(Clone, Deserialize)]
#[serde(try_from = "Vec<String>")]
pub(crate) struct Replacement {
    pattern: String,
    with: String,
    regex: Regex,
    automaton: DFA,
}

impl Replacement {
    /// Applies it to each line. Only a pattern that ends in `\n` sees the line's end.
    pub(super) fn apply(&self, text: &[u8]) -> Vec<u8> {
        let sees_end = self.pattern.ends_with("\\n") || self.pattern.ends_with('\n');
        let mut replaced = Vec::with_capacity(text.len());
        for whole in text.split_inclusive(|&byte| byte == b'\n') {
            let line = whole.strip_suffix(b"\n").unwrap_or(whole);
            let line = line.strip_suffix(b"\r").unwrap_or(line);
            if sees_end {
                self.apply_to_line(&[line, b"\n"].concat(), &mut replaced);
            } else {
                self.apply_to_line(line, &mut replaced);
                replaced.extend(&whole[line.len()..]);
            }
        }
        replaced
    }

    fn apply_to_line(&self, line: &[u8], replaced: &mut Vec<u8>) {
        let mut ends = (line.len() > SHORT_LINE).then(|| MatchEnds::new(&self.automaton));
        let mut captures = self.regex.create_captures();
        let (mut copied, mut from, mut last_end) = (0, 0, None);
        while from <= line.len() {
            let end = ends.as_mut().and_then(|it| it.next(line, from)).unwrap_or(line.len());
            self.regex.search_captures(&Input::new(line).range(from..end), &mut captures);
            let Some(found) = captures.get_match() else {
                if end == line.len() {
                    break;
                }
                // The automaton found an empty match inside a character, which does not count.
                from = end + 1;
                continue;
            };
            // As in sed, an empty match right after another match does not count.
            if last_end != Some(found.end()) {
                replaced.extend(&line[copied..found.start()]);
                captures.interpolate_bytes_into(line, self.with.as_bytes(), replaced);
                (copied, last_end) = (found.end(), Some(found.end()));
            }
            from = found.end() + usize::from(found.is_empty());
        }
        replaced.extend(&line[copied..]);
    }
}

#[cfg(any(test, fuzzing))]
impl Replacement {
    /// Panics unless the linear search replaces the same matches as the plain one.
    pub(super) fn check_against_plain_search(&self, line: &[u8]) {
        let (mut plain, mut copied, mut linear) = (Vec::new(), 0, Vec::new());
        for captures in self.regex.captures_iter(line) {
            let found = captures.get_match().unwrap();
            plain.extend(&line[copied..found.start()]);
            captures.interpolate_bytes_into(line, self.with.as_bytes(), &mut plain);
            copied = found.end();
        }
        plain.extend(&line[copied..]);
        self.apply_to_line(line, &mut linear);
        assert_eq!(linear, plain, "{self:?}");
    }
}

/// Finds where each match ends, in time linear in the line.
///
/// A search may read far past its match before it knows that there is no longer one, and the next
/// search would read all that again. So the states that led nowhere are remembered, as in Reps's
/// "maximal munch" tokeniser.
struct MatchEnds<'a> {
    automaton: &'a DFA,
    cache: Cache,
    /// From this state at this offset, no match ends.
    dead_ends: HashSet<(usize, LazyStateID)>,
    /// The ids of states last only until the cache is cleared.
    clearings: usize,
}

impl<'a> MatchEnds<'a> {
    fn new(automaton: &'a DFA) -> MatchEnds<'a> {
        let cache = automaton.create_cache();
        MatchEnds { automaton, cache, dead_ends: HashSet::new(), clearings: 0 }
    }

    /// The end of the first match at or after `from`. It is `None` if the automaton finds none.
    fn next(&mut self, line: &[u8], from: usize) -> Option<usize> {
        let MatchEnds { automaton, cache, dead_ends, clearings } = self;
        let mut state =
            automaton.start_state_forward(cache, &Input::new(line).range(from..)).ok()?;
        let (mut end, mut since_match) = (None, Vec::new());
        for at in from..=line.len() {
            state = match line.get(at) {
                Some(&byte) => automaton.next_state(cache, state, byte).ok()?,
                None => automaton.next_eoi_state(cache, state).ok()?,
            };
            if std::mem::replace(clearings, cache.clear_count()) != cache.clear_count() {
                dead_ends.clear();
                since_match.clear();
            }
            // The automaton reports a match one byte late.
            if state.is_match() {
                end = Some(at);
                since_match.clear();
            } else if state.is_quit() {
                return None;
            }
            if state.is_dead() || (at % STRIDE == 0 && dead_ends.contains(&(at, state))) {
                break;
            }
            since_match.extend((at % STRIDE == 0).then_some((at, state)));
        }
        dead_ends.extend(since_match);
        end
    }
}

impl TryFrom<Vec<String>> for Replacement {
    type Error = String;

    fn try_from(pair: Vec<String>) -> Result<Replacement, String> {
        let Ok([pattern, with]) = <[String; 2]>::try_from(pair) else {
            return Err("expected a pattern and its replacement: ['0x[0-9a-f]+', 'ADDRESS']".into());
        };
        let faulty = |error: &dyn fmt::Display| {
            // The last line of the parser's message has the cause.
            let message = error.to_string();
            let cause = message.lines().last().unwrap_or_default().trim_start_matches("error: ");
            format!("`{pattern}` is not a regular expression that passlab can use: {cause}")
        };
        syntax::parse(&pattern).map_err(|error| faulty(&error))?;
        let regex = Regex::new(&pattern).map_err(|error| faulty(&error))?;
        let config = DFA::config().unicode_word_boundary(true).skip_cache_capacity_check(true);
        let automaton = DFA::builder().configure(config).build(&pattern);
        let automaton = automaton.map_err(|error| faulty(&error))?;

        let (groups, mut highest) = (regex.group_info(), 0);
        let index_of = |name: &str| groups.to_index(PatternID::ZERO, name).or(Some(usize::MAX));
        interpolate::string(&with, |it, _| highest = highest.max(it), index_of, &mut String::new());
        if highest >= groups.group_len(PatternID::ZERO) {
            return Err(format!(
                "`{with}` names a group that the pattern does not have; write `${{1}}` for the \
                 first, and `$$` for a dollar sign"
            ));
        }
        Ok(Replacement { pattern, with, regex, automaton })
    }
}

impl fmt::Debug for Replacement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", [&self.pattern, &self.with])
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn rule(pattern: &str, with: &str) -> Replacement {
        Replacement::try_from(vec![pattern.to_owned(), with.to_owned()]).unwrap()
    }

    #[test]
    fn it_works_on_each_line_and_can_remove_one() {
        assert_eq!(rule("^(.):.*$", "${1}!").apply(b"a:1\r\nb:2\nc"), b"a!\r\nb!\nc");
        assert_eq!(rule(r"^GC.*\n", "").apply(b"GC 1\r\nkept\nGC 2"), b"kept\n");
    }

    /// Searching again from each match would take hours here.
    #[test]
    fn a_pattern_that_reads_to_the_end_for_each_match_finishes() {
        let replaced = rule(".*[^A-Z]|[A-Z]", "x").apply(&[b'A'; 200_000]);
        assert_eq!(replaced, [b'x'; 200_000]);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 60,
            rng_seed: RngSeed::Fixed(4),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn long_lines_get_the_matches_of_a_plain_search(line in "[aab é]{260,400}") {
            for pattern in ["a*", "a.*c|b", r"\bb+\b", "^a|b$", "(aa)*b|a", "a|ab", "", "[^b]{3}"] {
                rule(pattern, "<$0>").check_against_plain_search(line.as_bytes());
            }
        }
    }
}

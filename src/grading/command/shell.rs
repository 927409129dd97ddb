//! Shell lines: running the suite's `build` and `prepare`, and showing a command to be typed.

use super::Places;
use super::quoting::Quoting;

/// The arguments that run a line through the shell, with `{passlab}` and `{prepared}` filled in.
pub(crate) fn arguments(line: &str, places: &Places) -> Vec<String> {
    let prepared = places.prepared.as_deref().unwrap_or_default();
    let placeholders = [("{passlab}", places.passlab.as_str()), ("{prepared}", prepared)];
    if cfg!(windows) {
        let filled =
            placeholders.iter().fold(line.to_owned(), |line, (it, path)| line.replace(it, path));
        return vec!["cmd".to_owned(), "/C".to_owned(), filled];
    }
    // A path must stay one word, whatever quotes the line has open around it.
    let (mut filled, mut rest, mut quoting) = (String::new(), line, Quoting::default());
    while let Some(character) = rest.chars().next() {
        let placeholder =
            placeholders.iter().find(|(placeholder, _)| rest.starts_with(placeholder));
        if let Some((placeholder, path)) =
            placeholder.filter(|_| !quoting.is_escaped && !filled.ends_with('$'))
        {
            let reopen = quoting.open.map(String::from).unwrap_or_default();
            filled += &format!("{reopen}{}{reopen}", quote(path));
            rest = &rest[placeholder.len()..];
            continue;
        }
        quoting.advance(character);
        filled.push(character);
        rest = &rest[character.len_utf8()..];
    }
    vec!["/bin/sh".to_owned(), "-c".to_owned(), filled]
}

/// A word as it must be typed.
pub(crate) fn quote(word: &str) -> String {
    shlex::try_quote(word).map_or_else(|_| word.to_owned(), String::from)
}

/// A command as it must be typed.
pub(crate) fn join(arguments: &[String]) -> String {
    arguments.iter().map(|word| quote(word)).collect::<Vec<_>>().join(" ")
}

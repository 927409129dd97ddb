//! Turns a group's keys into the sources of each of its cases.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::Path;

use serde_json::{Map, Value};

use super::comments::Tag;
use super::inline::Dialect;
use super::mistakes::malformed_json;
use super::rules::Rules;
use super::source::{Source, Sources};
use super::source_keys::{ErrorKey, SourceKey};
use super::{Stage, Suite};
use crate::grading::Result;
use crate::grading::error::OrCannot;
use crate::grading::files::{self, stem};

pub(super) struct Resolver<'a> {
    suite: &'a Suite,
    dialect: Option<Dialect>,
    /// The JSON sources that have been read, by their names in `suite.toml`.
    tables: BTreeMap<String, Map<String, Value>>,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(suite: &'a Suite, dialect: Option<Dialect>) -> Resolver<'a> {
        Resolver { suite, dialect, tables: BTreeMap::new() }
    }

    /// What a key does not say comes from `.in`, `.out` and `.fail`, or from inline expectations.
    pub(super) fn sources(
        &mut self,
        rules: &Rules,
        program: &str,
        stage: &Stage,
    ) -> Result<Sources> {
        let listing = &self.suite.listing;
        let (out, fail) = match rules.is_inline {
            true => (Some(Source::Inline(self.dialect)), Some(Source::Inline(self.dialect))),
            false => (
                listing.golden(stem(program), stage, "out")?.map(Source::File),
                listing.golden(stem(program), stage, "fail")?.map(Source::Fail),
            ),
        };
        let mut found: [Vec<Source>; 5] = Default::default();
        for (sources, (_, keys)) in found.iter_mut().zip(rules.source_keys()) {
            for key in keys {
                sources.extend(self.resolve(key, rules, program, stage)?);
            }
        }
        let [mut stdin, mut args, mut stdout, mut stderr, mut exit] = found;
        // Among alternatives, an absent one counts only if all are absent.
        if stdout.iter().any(|source| !source.is_absent()) {
            stdout.retain(|source| !source.is_absent());
        }
        let input = || listing.find(&format!("{}.in", stem(program))).map(Source::File);
        Ok(Sources {
            stdin: if rules.stdin.is_some() { stdin.pop() } else { input() },
            args: args.pop(),
            stdout: if rules.stdout.is_empty() { Vec::from_iter(out) } else { stdout },
            stderr: match rules.stderr {
                Some(ErrorKey::From(_)) => stderr.pop().or(fail.clone()),
                Some(ErrorKey::Merge) => fail.clone().filter(|_| !rules.is_inline),
                None => fail.clone(),
            },
            exit: exit.pop().filter(|it| !it.is_absent() || fail.is_none()).or(fail),
        })
    }

    /// A key's source for one program. It is `None` if that is a file which is not there.
    pub(super) fn resolve(
        &mut self,
        key: &SourceKey,
        rules: &Rules,
        program: &str,
        stage: &Stage,
    ) -> Result<Option<Source>> {
        let listing = &self.suite.listing;
        Ok(match key {
            SourceKey::File(pattern) => {
                let file = listing.locate(&pattern.beside(program, stage));
                file.is_file().then_some(Source::File(file))
            }
            SourceKey::Comment(tag) => {
                let all = [rules.input_tags(), rules.secret_tags()].concat();
                let others: Vec<Tag> = all.into_iter().filter(|it| it != tag).collect();
                let bytes = files::read(&listing.locate(program))?;
                // A test of a lexer may be no text at all.
                let text =
                    files::plain_text(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes));
                Some(Source::Comment(tag.clone(), tag.read(&text, &others)))
            }
            SourceKey::Json { file: name, key } => {
                let file = listing.locate(&files::join("", name));
                let Some(table) = self.table(name, &file)? else { return Ok(None) };
                let entry = entry_of(table, program);
                let value = table.get(&entry).and_then(|it| it.get(key)).and_then(text_of);
                Some(Source::Json { file, entry, key: key.clone(), value })
            }
        })
    }

    fn table(&mut self, name: &str, file: &Path) -> Result<Option<&Map<String, Value>>> {
        Ok(match self.tables.entry(name.to_owned()) {
            Entry::Occupied(known) => Some(known.into_mut()),
            Entry::Vacant(_) if !file.is_file() => None,
            Entry::Vacant(place) => {
                let source = files::read_text(file)?;
                malformed_json(&source, source.text().as_bytes())?;
                Some(place.insert(serde_json::from_str(source.text()).or_cannot("use", file)?))
            }
        })
    }
}

/// A program's key in a JSON source. A course may leave out the folder that holds all its tests.
fn entry_of(table: &Map<String, Value>, program: &str) -> String {
    let shorter = program.split_once('/').map(|(_, rest)| rest).filter(|it| it.contains('/'));
    let spellings = [program.to_owned(), format!("./{program}"), program.replace('/', "\\")];
    let mut spellings = spellings.into_iter().chain(shorter.map(str::to_owned));
    spellings.find(|it| table.contains_key(it)).unwrap_or_else(|| program.to_owned())
}

/// A list of strings has one for each line.
fn text_of(value: &Value) -> Option<String> {
    match value {
        Value::Null => None,
        Value::String(text) => Some(text.clone()),
        Value::Array(lines) if lines.iter().all(Value::is_string) => {
            Some(lines.iter().filter_map(Value::as_str).map(|line| format!("{line}\n")).collect())
        }
        other => Some(other.to_string()),
    }
}

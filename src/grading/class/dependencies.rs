//! Hashes of all that a result depends on. A saved result is used again only if they are the same.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use crate::grading::execution::{COMMON_TOOLS, Executor, is_of_the_system, programs_in};
use crate::grading::fingerprint::Fingerprint;
use crate::grading::run::inherited_memory_limit;
use crate::grading::suite::{Case, Rules, Suite};
use crate::grading::{OrCannot, Result, files};

/// Raise this whenever passlab comes to run or judge a case in another way.
const WAY_OF_RUNNING: u32 = 2;
/// The endings of scripts and libraries.
const CODE: [&str; 10] = ["sh", "py", "rb", "pl", "js", "jar", "c", "s", "o", "a"];
/// Of a folder with more entries, only the size and the time of each count.
const MOST_READ: usize = 2000;

/// The hashes of a suite alone. They are the same on every machine, and wherever the suite lies.
pub(super) struct SuiteHashes {
    /// Shards must agree on this. It leaves out the comments of `suite.toml`.
    pub(super) whole: String,
    pub(super) cases: Vec<String>,
}

/// The hashes of a suite on this machine.
#[derive(Default)]
pub(crate) struct Dependencies {
    /// What the build and every case depend on.
    pub(super) shared: String,
    /// What each case alone depends on. Its points and its group are no part of that.
    pub(super) keys: Vec<String>,
}

impl SuiteHashes {
    pub(super) fn of(suite: &Suite) -> Result<SuiteHashes> {
        let mut cases = Vec::new();
        for group in suite.cases.chunk_by(|one, next| one.group == next.group) {
            let rules = of_rules(suite, &group[0].rules)?;
            for case in group {
                cases.push(of_case(rules.clone(), case)?);
            }
        }
        let mut whole = Fingerprint::default();
        let settings = suite.source.as_ref().and_then(|it| it.text().parse::<toml::Table>().ok());
        whole.text(settings.unwrap_or_default().to_string());
        cases.iter().for_each(|hash| whole.text(hash));
        named_files(suite, &mut whole)?;
        Ok(SuiteHashes { whole: whole.finish(), cases })
    }
}

fn of_rules(suite: &Suite, rules: &Rules) -> Result<Fingerprint> {
    let mut hash = Fingerprint::default();
    let Rules { steps, comparison, replacements, checker, limits, exit, .. } = rules;
    let merges = rules.merges_errors();
    hash.text(format!(
        "{steps:?} {comparison:?} {replacements:?} {checker:?} {limits:?} {exit:?} {merges}"
    ));
    hash.text(format!("{:?}", suite.censor(|_| true)));
    for support in suite.support.iter().filter(|it| rules.hidden || !it.is_hidden) {
        let file = suite.listing.locate(&support.path);
        hash.text(&support.path);
        hash.file(&file).or_cannot("read", &file)?;
    }
    // A checker may import the files of its own kind that lie beside it.
    let of_cases =
        BTreeSet::from_iter(suite.cases.iter().filter(|_| checker.is_some()).flat_map(Case::files));
    for checker in suite
        .checker_files(rules)
        .iter()
        .filter(|it| !is_of_the_system(it) || it.starts_with(&suite.folder))
    {
        let beside = files::list(files::folder_of(checker)).unwrap_or_default();
        let is_helper = |it: &&PathBuf| {
            it.extension().is_some()
                && it.extension() == checker.extension()
                && !of_cases.contains(it.as_path())
        };
        for file in
            [checker].into_iter().chain(beside.iter().filter(is_helper)).filter(|it| it.is_file())
        {
            hash.file(file).or_cannot("read", file)?;
        }
    }
    Ok(hash)
}

fn of_case(mut hash: Fingerprint, case: &Case) -> Result<String> {
    hash.text(format!("{} {:?} {:?}", case.path, case.stage, case.arguments()?));
    hash.file(&case.program).or_cannot("read", &case.program)?;
    hash.text(case.input()?.bytes);
    for expected in case.alternatives()? {
        hash.text(format!(
            "{} {:?} {:?}",
            expected.stdout.is_some(),
            expected.exit,
            expected.errors
        ));
        hash.text(expected.stdout.unwrap_or_default());
    }
    Ok(hash.short())
}

/// The suite's own files that `prepare` or `readable` names.
fn named_files(suite: &Suite, hash: &mut Fingerprint) -> Result<()> {
    let prepare = suite.settings.prepare.iter();
    let words = prepare.flat_map(|line| line.split(|it: char| " \t\n\"';&|<>()=".contains(it)));
    let readable = suite.settings.readable.iter().map(|path| path.get_ref().as_str());
    for word in words.chain(readable).map(|word| word.trim_start_matches("./")) {
        let path = suite.folder.join(word);
        let is_outside =
            matches!(word, "" | ".") || word.starts_with("..") || word.starts_with('/');
        if !is_outside && !word.starts_with(".passlab") && path.exists() {
            hash.tree(&path, files::is_cache).or_cannot("read", &path)?;
        }
    }
    Ok(())
}

impl Dependencies {
    pub(super) fn of(executor: &Executor, hashes: &SuiteHashes) -> Result<Dependencies> {
        let (suite, settings) = (executor.suite, &executor.suite.settings);
        let mut shared = Fingerprint::default();
        // Two builds with one version number seldom have one size.
        let size = std::env::current_exe().and_then(|it| it.metadata()).map(|it| it.len()).ok();
        shared.text(format!(
            "{} {WAY_OF_RUNNING} {size:?} {}",
            env!("CARGO_PKG_VERSION"),
            executor.isolation
        ));
        shared.text(format!(
            "{:?} {:?} {:?}",
            settings.build,
            settings.build_limits(),
            inherited_memory_limit()
        ));
        shared.text(format!(
            "{:?}",
            Vec::from_iter(settings.env.iter().map(|(name, it)| (name, it.get_ref())))
        ));
        shared.text(format!("{:?}", Vec::from_iter(executor.toolchain_variables())));
        named_files(suite, &mut shared)?;
        if let Some(prepared) = executor.places.prepared.as_deref().map(Path::new) {
            shared.tree(prepared, is_bookkeeping).or_cannot("read", prepared)?;
        }
        for path in
            executor.added_paths().filter(|it| !is_of_the_system(it) || it.components().count() > 2)
        {
            // What cannot be read here cannot be read by a submission.
            let _ = readable(path, &mut shared);
        }
        let common = COMMON_TOOLS
            .iter()
            .flat_map(|(programs, _)| programs.iter().map(|it| (*it).to_owned()));
        let lines = settings.build.iter().chain(&settings.requires).cloned().chain(common);
        installed(executor, lines, &mut shared);

        let mut keys = Vec::new();
        for group in suite.cases.chunk_by(|one, next| one.group == next.group) {
            let (rules, mut tools) = (&group[0].rules, Fingerprint::default());
            installed(
                executor,
                rules.commands().chain(&rules.checker).map(|it| it.words().join(" ")),
                &mut tools,
            );
            for hash in &hashes.cases[keys.len()..][..group.len()] {
                let mut key = tools.clone();
                key.text(hash);
                keys.push(key.short());
            }
        }
        Ok(Dependencies { shared: shared.finish(), keys })
    }
}

/// The programs that some lines start, and the code that they name by a whole path.
fn installed(executor: &Executor, lines: impl Iterator<Item = String>, hash: &mut Fingerprint) {
    for line in lines {
        let programs = programs_in(&line).into_iter().filter_map(|it| executor.tools.find(&it));
        let named = line
            .split([' ', '\'', '"', ':', '='])
            .filter(|it| it.starts_with('/'))
            .map(PathBuf::from);
        // A file that a command writes, such as a log, is nothing that a result depends on.
        let is_code = |it: &PathBuf| {
            it.is_file() && it.extension().is_some_and(|ending| CODE.iter().any(|it| ending == *it))
        };
        programs.chain(named.filter(is_code)).for_each(|path| hash.stamp(&path));
    }
}

/// A file or a folder that `readable` opens.
fn readable(top: &Path, hash: &mut Fingerprint) -> io::Result<()> {
    let paths = if top.is_dir() { files::files_below(top)? } else { Vec::new() };
    if paths.len() <= MOST_READ {
        return hash.tree(top, is_bookkeeping);
    }
    for path in paths {
        hash.text(&path);
        hash.stamp(&top.join(path));
    }
    Ok(())
}

/// Build tools write these anew on each run, though nothing that they made has changed.
fn is_bookkeeping(path: &Path) -> bool {
    [".fingerprint", ".rustc_info.json", "incremental", "__pycache__"]
        .iter()
        .any(|name| path.ends_with(name))
}

/// The hash of an unpacked submission whose project is in the folder `root`.
pub(super) fn of_submission(top: &Path, root: &str) -> io::Result<String> {
    let mut hash = Fingerprint::default();
    hash.text(root);
    hash.tree(top, |_| false)?;
    // `make` goes by which file is the newer.
    let mut paths = files::files_below(top)?;
    if paths.iter().any(|path| path.to_lowercase().ends_with("makefile")) {
        paths
            .sort_by_cached_key(|path| top.join(path).metadata().and_then(|it| it.modified()).ok());
        paths.iter().for_each(|path| hash.text(path));
    }
    Ok(hash.short())
}

//! Hashes of all that a result depends on. A saved result is used again only if they are the same.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use crate::grading::execution::{COMMON_TOOLS, Executor, is_system_path, programs_in};
use crate::grading::fingerprint::Fingerprint;
use crate::grading::judge::Expected;
use crate::grading::run::inherited_memory_limit;
use crate::grading::suite::{Case, Rules, Suite};
use crate::grading::{OrCannot, Result, files};

/// Increase this whenever passlab changes how it runs or judges a case.
const EXECUTION_VERSION: u32 = 2;
/// The endings of scripts and libraries.
const CODE: [&str; 10] = ["sh", "py", "rb", "pl", "js", "jar", "c", "s", "o", "a"];
/// In a folder with more files than this, only the size and the time of each are hashed.
const MAX_READ: usize = 2000;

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
    /// What each case alone depends on. Its points and its group are not included.
    pub(super) keys: Vec<String>,
}

impl SuiteHashes {
    pub(super) fn of(suite: &Suite) -> Result<SuiteHashes> {
        let mut cases = Vec::new();
        for group in suite.cases_by_group() {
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
    hash.text(format!("{:?}", suite.redactor(|_| true)));
    for support in suite.support.iter().filter(|it| rules.hidden || !it.is_hidden) {
        let file = suite.listing.locate(&support.path);
        hash.text(&support.path);
        hash.file(&file).or_cannot("read", &file)?;
    }
    // A checker may import the files of its own kind that lie beside it.
    let of_cases =
        BTreeSet::from_iter(suite.cases.iter().filter(|_| checker.is_some()).flat_map(Case::files));
    let is_own = |it: &PathBuf| !is_system_path(it) || it.starts_with(&suite.folder);
    for checker in suite.checker_files(rules).into_iter().filter(is_own) {
        let mut helpers = files::list(files::folder_of(&checker)).unwrap_or_default();
        helpers.retain(|it| it.extension().is_some() && it.extension() == checker.extension());
        helpers.retain(|it| it.is_file() && !of_cases.contains(it.as_path()));
        for file in [&checker].into_iter().chain(&helpers) {
            hash.file(file).or_cannot("read", file)?;
        }
    }
    Ok(hash)
}

fn of_case(mut hash: Fingerprint, case: &Case) -> Result<String> {
    hash.text(format!("{} {:?} {:?}", case.path, case.stage, case.arguments()?));
    hash.file(&case.program).or_cannot("read", &case.program)?;
    hash.text(case.input()?.bytes);
    for Expected { stdout, exit, errors } in case.alternatives()? {
        hash.text(format!("{} {exit:?} {errors:?}", stdout.is_some()));
        hash.text(stdout.unwrap_or_default());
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
        // The size tells two builds of passlab with the same version number apart.
        let size = std::env::current_exe().and_then(|it| it.metadata()).map(|it| it.len()).ok();
        let (version, isolation) = (env!("CARGO_PKG_VERSION"), executor.isolation);
        shared.text(format!("{version} {EXECUTION_VERSION} {size:?} {isolation}"));
        let limits = (settings.build_limits(), inherited_memory_limit());
        shared.text(format!("{:?} {limits:?}", settings.build));
        let own = Vec::from_iter(settings.env.iter().map(|(name, it)| (name, it.get_ref())));
        shared.text(format!("{own:?} {:?}", Vec::from_iter(executor.toolchain_variables())));
        named_files(suite, &mut shared)?;
        if let Some(prepared) = executor.places.prepared.as_deref().map(Path::new) {
            shared.tree(prepared, is_build_metadata).or_cannot("read", prepared)?;
        }
        for path in
            executor.added_paths().filter(|it| !is_system_path(it) || it.components().count() > 2)
        {
            // What cannot be read here cannot be read by a submission.
            let _ = readable(path, &mut shared);
        }
        let common = COMMON_TOOLS.iter().flat_map(|(programs, _)| programs.iter().copied());
        let lines = settings.build.iter().chain(&settings.requires).map(String::as_str);
        lines.chain(common).for_each(|line| installed(executor, line, &mut shared));

        let mut keys = Vec::new();
        for group in suite.cases_by_group() {
            let (rules, mut tools) = (&group[0].rules, Fingerprint::default());
            for command in rules.commands().chain(&rules.checker) {
                installed(executor, &command.words().join(" "), &mut tools);
            }
            for hash in &hashes.cases[keys.len()..][..group.len()] {
                let mut key = tools.clone();
                key.text(hash);
                keys.push(key.short());
            }
        }
        Ok(Dependencies { shared: shared.finish(), keys })
    }
}

/// Hashes the programs that a line starts, and the code that it names by an absolute path.
fn installed(executor: &Executor, line: &str, hash: &mut Fingerprint) {
    let programs = programs_in(line).into_iter().filter_map(|it| executor.tools.find(&it));
    let paths = line.split([' ', '\'', '"', ':', '=']).filter(|it| it.starts_with('/'));
    // A result does not depend on a file that the command writes, such as a log.
    let code = paths.filter(|it| CODE.contains(&files::extension(it))).map(PathBuf::from);
    programs.chain(code.filter(|it| it.is_file())).for_each(|path| hash.metadata(&path));
}

/// A file or a folder that `readable` opens.
fn readable(top: &Path, hash: &mut Fingerprint) -> io::Result<()> {
    let paths = if top.is_dir() { files::files_below(top)? } else { Vec::new() };
    if paths.len() <= MAX_READ {
        return hash.tree(top, is_build_metadata);
    }
    for path in paths {
        hash.text(&path);
        hash.metadata(&top.join(path));
    }
    Ok(())
}

/// Build tools rewrite these on each run, even if their output has not changed.
fn is_build_metadata(path: &Path) -> bool {
    [".fingerprint", ".rustc_info.json", "incremental", "__pycache__"]
        .iter()
        .any(|name| path.ends_with(name))
}

/// The hash of an unpacked submission whose project is in the folder `root`.
pub(super) fn of_submission(top: &Path, root: &str) -> io::Result<String> {
    let mut hash = Fingerprint::default();
    hash.text(root);
    hash.tree(top, |_| false)?;
    // What `make` does depends on which file is newer.
    let mut paths = files::files_below(top)?;
    if paths.iter().any(|path| files::is_makefile(path)) {
        let modified = |path: &String| top.join(path).metadata().and_then(|it| it.modified()).ok();
        paths.sort_by_cached_key(modified);
        paths.iter().for_each(|path| hash.text(path));
    }
    Ok(hash.short())
}

//! The files of a suite, and which goldens belong to which program.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::SUITE_FILE;
use super::Stage;
use crate::grading::error::OrCannot;
use crate::grading::files::{extension, stem, stems};
use crate::grading::{Error, Result, files};

/// Every file is known here by its path from the suite's folder, with `/` between the parts.
#[derive(Debug, Default)]
pub(crate) struct Listing {
    folder: PathBuf,
    pub(crate) files: BTreeSet<String>,
    /// `.gitignore` and `.cargo/config.toml`, which a copy of the suite needs but no case does.
    tool_settings: Vec<String>,
    /// Sub-folders that have a `suite.toml`, and so are suites of their own.
    pub(super) inner_suites: Vec<PathBuf>,
    /// The files that no case can use, each with the reason.
    unusable: BTreeMap<PathBuf, String>,
}

/// A `.out` or `.fail` file.
pub(super) struct Golden<'a> {
    pub(super) path: &'a str,
    /// The stem of its program and its stage, if it has a program.
    pub(super) owner: Option<(&'a str, Stage)>,
}

impl Listing {
    /// Lists a folder. It leaves out dot-files, system files, caches, results and the `excluded`
    /// canonical paths.
    pub(super) fn read(folder: &Path, excluded: &[PathBuf]) -> Result<Listing> {
        let mut listing = Listing { folder: folder.to_owned(), ..Listing::default() };
        listing.enter(folder, "", excluded, &mut Vec::new())?;
        Ok(listing)
    }

    fn enter(
        &mut self,
        folder: &Path,
        prefix: &str,
        excluded: &[PathBuf],
        ancestors: &mut Vec<PathBuf>,
    ) -> Result<()> {
        let real = folder.canonicalize().or_cannot("read", folder)?;
        // A link may lead back up.
        if ancestors.contains(&real) {
            return Ok(());
        }
        ancestors.push(real.clone());
        for path in files::list(folder).or_cannot("read", folder)? {
            let name = files::name_of(&path);
            if name == ".gitignore" {
                self.tool_settings.push(format!("{prefix}{name}"));
            } else if name == ".cargo" && path.join("config.toml").is_file() {
                self.tool_settings.push(format!("{prefix}{name}/config.toml"));
            }
            let is_ignored = name.starts_with('.')
                || name.ends_with('~')
                || name == "node_modules"
                || files::is_system_file(&name);
            if is_ignored || excluded.contains(&real.join(&name)) {
                continue;
            }
            match fs::metadata(&path) {
                Ok(found) if found.is_dir() && path.join(SUITE_FILE).is_file() => {
                    self.inner_suites.push(path);
                }
                Ok(found) if found.is_dir() && path.join(files::RESULTS_LOCK).is_file() => {}
                Ok(found) if found.is_dir() && !files::is_cache(&path) => {
                    self.enter(&path, &format!("{prefix}{name}/"), excluded, ancestors)?;
                }
                Ok(found) if !found.is_file() => {}
                // A broken link is listed, so that it is an error if it should be a golden.
                found => self.add(format!("{prefix}{name}"), &path, found.map_or(0, |it| it.len())),
            }
        }
        ancestors.pop();
        Ok(())
    }

    fn add(&mut self, name: String, path: &Path, length: u64) {
        if length > files::LARGEST_FILE.0 {
            self.unusable.insert(self.locate(&name), files::too_large(files::LARGEST_FILE));
        } else if name.contains(char::REPLACEMENT_CHARACTER) && path.to_str().is_none() {
            self.unusable.insert(self.locate(&name), "its name is not UTF-8; rename it".into());
        }
        self.files.insert(name);
    }

    /// Refuses a file that no case can use.
    pub(super) fn check(&self, file: &Path) -> Result<()> {
        self.unusable.get(file).map_or(Ok(()), Err).or_cannot("use", file)
    }

    /// Refuses `gcd.IN` or `gcd.out.txt` beside `gcd.simple`. Windows hides the difference, and the
    /// case would silently run without its file. Names that end in one of the `endings` are
    /// allowed.
    pub(super) fn refuse_misnamed_files(&self, endings: &[&str]) -> Result<()> {
        for path in self.files.iter().filter(|path| !endings.iter().any(|it| path.ends_with(it))) {
            let Some(meant) = meant_name(path).filter(|it| !self.files.contains(it)) else {
                continue;
            };
            let has_program = |name: &str| {
                let alike = self.files.range(format!("{name}.")..format!("{name}/"));
                alike.into_iter().any(|other| other != path && stem(other) == name)
            };
            if meant == SUITE_FILE || stems(stem(&meant)).any(has_program) {
                let (path, meant) = (self.locate(path), files::name_of(Path::new(&meant)));
                let path = path.display();
                return Err(Error::new(format!("{path} would be ignored; rename it to {meant}")));
            }
        }
        Ok(())
    }

    /// Every file that a copy of the suite may need.
    pub(crate) fn everything(&self) -> impl Iterator<Item = &str> {
        self.files.iter().chain(&self.tool_settings).map(String::as_str)
    }

    /// A file as a path from the current folder.
    pub(crate) fn locate(&self, path: &str) -> PathBuf {
        if self.folder == Path::new(".") { path.into() } else { self.folder.join(path) }
    }

    /// As [`Listing::locate`], if there is such a file.
    pub(super) fn find(&self, path: &str) -> Option<PathBuf> {
        self.files.contains(path).then(|| self.locate(path))
    }

    /// The files that could be programs, by stem. A `.in` file is one only if it stands alone.
    pub(super) fn programs(&self) -> BTreeMap<&str, Vec<&str>> {
        let mut programs = BTreeMap::<_, Vec<&str>>::new();
        for path in self.files.iter().filter(|path| !is_golden(path) && *path != SUITE_FILE) {
            programs.entry(stem(path)).or_default().push(path);
        }
        for paths in programs.values_mut().filter(|paths| paths.len() > 1) {
            paths.retain(|path| extension(path) != "in");
        }
        programs
    }

    pub(super) fn goldens(&self) -> Vec<Golden<'_>> {
        let programs = self.programs();
        // `v1.2.dump.out` belongs to the longest of `v1.2.dump`, `v1.2` and `v1` that there is.
        let owner = |path| {
            let whole = stem(path);
            let found = stems(whole).find(|name| programs.contains_key(name))?;
            let stage = whole[found.len()..].strip_prefix('.').unwrap_or("run");
            Some((found, stage.parse().ok()?))
        };
        (self.files.iter().filter(|path| is_golden(path) && !self.is_compiler_output(path)))
            .map(|path| Golden { path, owner: owner(path) })
            .collect()
    }

    /// A C compiler calls its output `a.out`, and that is not a golden.
    fn is_compiler_output(&self, path: &str) -> bool {
        Path::new(path).ends_with("a.out")
            && files::is_compiled(&self.locate(path)).unwrap_or(false)
    }

    /// A program's golden for a stage. That of `run` may be `gcd.out` or `gcd.run.out`.
    pub(super) fn golden(&self, stem: &str, stage: &Stage, kind: &str) -> Result<Option<PathBuf>> {
        let short = self.find(&format!("{stem}{}.{kind}", stage.infix()));
        match (short, self.find(&format!("{stem}.{}.{kind}", stage.as_str()))) {
            (Some(short), Some(long)) if short != long => Err(Error::new(format!(
                "{} and {} are goldens of the same case; remove one",
                short.display(),
                long.display()
            ))),
            (short, long) => Ok(short.or(long)),
        }
    }
}

/// The name that was probably meant: `gcd.in` for `gcd.IN` or `gcd.in.txt`.
fn meant_name(path: &str) -> Option<String> {
    let bare = if extension(path).eq_ignore_ascii_case("txt") { stem(path) } else { path };
    let kind = ["in", "out", "fail"].iter().find(|it| it.eq_ignore_ascii_case(extension(bare)));
    match kind {
        Some(kind) => (*kind != extension(path)).then(|| format!("{}.{kind}", stem(bare))),
        None => bare.eq_ignore_ascii_case(SUITE_FILE).then(|| SUITE_FILE.to_owned()),
    }
}

pub(crate) fn is_golden(path: &str) -> bool {
    matches!(extension(path), "out" | "fail")
}

//! What a submission may use of the machine: the system, the toolchains, and a few variables.

use std::collections::BTreeSet;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::tools::Tools;
use crate::grading::command::Places;
use crate::grading::suite::mistakes::mistake;
use crate::grading::suite::{Suite, listing};
use crate::grading::{Result, files};

const SYSTEM: &[&str] = &[
    "/bin",
    "/etc",
    "/home/linuxbrew/.linuxbrew",
    "/lib",
    "/lib32",
    "/lib64",
    "/nix/store",
    "/opt",
    "/proc",
    "/sbin",
    "/snap",
    "/sys/devices/system/cpu",
    "/sys/fs/cgroup",
    "/sys/kernel/mm",
    "/usr",
    "/var/lib/ghc",
];

/// The variable that names a toolchain's folder, and where it is in the home folder by default.
const TOOLCHAINS: &[(&str, Option<&str>)] = &[
    ("RUSTUP_HOME", Some(".rustup")),
    ("PYENV_ROOT", Some(".pyenv")),
    ("SDKMAN_DIR", Some(".sdkman")),
    ("NVM_DIR", Some(".nvm")),
    ("RBENV_ROOT", Some(".rbenv")),
    ("OPAMROOT", Some(".opam")),
    ("UV_PYTHON_INSTALL_DIR", Some(".local/share/uv/python")),
    ("JAVA_HOME", None),
    ("GOROOT", None),
    ("CONDA_PREFIX", None),
    ("VIRTUAL_ENV", None),
];

/// Variables that only choose among a toolchain's versions.
const CHOICES: &[&str] = &["RUSTUP_TOOLCHAIN", "PYENV_VERSION", "RBENV_VERSION", "SYSTEMROOT"];

#[derive(Debug)]
pub(super) struct Access {
    /// Files and folders, none of which holds anything secret.
    pub(crate) readable: Vec<PathBuf>,
    /// Those of them that the suite's `readable` adds.
    pub(crate) added: Vec<PathBuf>,
    /// The variables that choose a toolchain.
    pub(crate) environment: Vec<(String, String)>,
    /// The part of the grader's `PATH` that is readable.
    pub(crate) search_path: OsString,
}

impl Access {
    /// `private` are the canonical paths of the submissions, the results and
    /// the workspace, which stay unreadable wherever they are, like the suite.
    pub(crate) fn new(
        suite: &Suite,
        places: &Places,
        tools: &Tools,
        private: &BTreeSet<PathBuf>,
        confined: bool,
    ) -> Result<Access> {
        let home = env::home_dir().unwrap_or_default();
        let mut environment = Vec::new();
        environment.extend(CHOICES.iter().filter_map(|&it| Some((it.into(), env::var(it).ok()?))));

        // Only `bin` of Cargo's folder: beside it lie tokens, and the sources of passlab.
        let cargo = env::var_os("CARGO_HOME").map_or(home.join(".cargo"), PathBuf::from);
        let mut usual = vec![cargo.join("bin"), home.join(".ghcup"), home.join(".jdks")];
        usual.extend(SYSTEM.iter().map(PathBuf::from));
        for &(variable, default) in TOOLCHAINS {
            let folder =
                env::var_os(variable).map(PathBuf::from).or(default.map(|it| home.join(it)));
            if let Some(folder) = folder.filter(|it| it.is_dir()) {
                environment.push((variable.to_owned(), folder.to_string_lossy().into_owned()));
                usual.push(folder);
            }
        }
        let programs: Vec<PathBuf> = tools.named.iter().filter_map(|it| tools.find(it)).collect();
        usual.extend(programs.iter().cloned());
        let mut usual: Vec<PathBuf> = canonical(usual).collect();
        usual.retain(|path| !path.ancestors().any(|folder| private.contains(folder)));

        let full_path = env::var_os("PATH").unwrap_or_default();
        let folders: Vec<PathBuf> =
            env::split_paths(&full_path).filter(|it| it.is_absolute()).collect();
        let mut secrets = secrets(suite, folders.iter().chain(&usual));
        secrets.extend(private.iter().cloned());
        // A program that the suite's own command starts must be readable, even if it also checks.
        let started = BTreeSet::from_iter(canonical(programs.clone()));
        secrets.extend(checkers(suite, places).filter(|it| !started.contains(it)));
        let added = added_by(suite, &home, private, &secrets)?;

        let mut readable = BTreeSet::new();
        added.iter().for_each(|path| add_without_secrets(path, &secrets, &mut readable));
        let opened = Vec::from_iter(readable.iter().cloned());
        canonical(places.prepared.iter().map(PathBuf::from))
            .for_each(|path| add_without_secrets(&path, &secrets, &mut readable));
        secrets.extend(canonical([home]).filter(|home| home.parent().is_some()));
        usual.iter().for_each(|path| add_without_secrets(path, &secrets, &mut readable));

        let is_reachable = |folder: &&PathBuf| {
            let real = folder.canonicalize().unwrap_or_default();
            !confined
                || usual.iter().chain(&added).any(|root| real.starts_with(root))
                || programs.iter().any(|program| program.parent() == Some(folder))
        };
        let search_path = env::join_paths(folders.iter().filter(is_reachable)).unwrap_or_default();
        Ok(Access { readable: Vec::from_iter(readable), added: opened, environment, search_path })
    }
}

/// The suite, every passlab that is installed in one of `folders`, and the files in `/etc` that
/// ordinary users cannot read. If root grades, a submission has root's user id.
fn secrets<'a>(suite: &Suite, folders: impl Iterator<Item = &'a PathBuf>) -> BTreeSet<PathBuf> {
    let mut paths = vec![suite.folder.clone()];
    // A case's file may be a link to another place.
    paths.extend(suite.cases.iter().flat_map(|case| case.files().map(Path::to_owned)));
    let goldens = suite.listing.files.iter().filter(|path| listing::is_golden(path));
    paths.extend(goldens.map(|path| suite.listing.locate(path)));
    paths.extend(env::current_exe());
    let places = ["passlab", "bin/passlab", "local/bin/passlab"];
    paths.extend(folders.flat_map(|folder| places.map(|place| folder.join(place))));
    let _ = files::walk(Path::new("/etc"), |path, metadata| {
        let is_public = files::mode(metadata) & 0o004 != 0;
        paths.extend((!is_public).then(|| path.to_owned()));
        Ok(is_public)
    });
    canonical(BTreeSet::from_iter(paths)).collect()
}

/// The lecturer's own checkers, wherever they lie. What the system installed is no secret.
fn checkers(suite: &Suite, places: &Places) -> impl Iterator<Item = PathBuf> {
    let words = suite.rules().flat_map(|rules| &rules.checker).flat_map(|checker| checker.words());
    let prepared = words.filter_map(|word| {
        Some(word.replace("{prepared}", places.prepared.as_ref()?)).filter(|it| it != word)
    });
    let files = suite.rules().flat_map(|rules| suite.checker_files(rules));
    let files = files.chain(prepared.map(PathBuf::from));
    let is_installed = |path: &PathBuf| {
        ["/bin", "/usr/bin", "/usr/lib", "/nix/store"].iter().any(|it| path.starts_with(it))
    };
    canonical(Vec::from_iter(files)).filter(move |path| path.is_file() && !is_installed(path))
}

/// Whether a path is one of the folders that every submission may read, or lies in one.
pub(crate) fn is_system_path(path: &Path) -> bool {
    SYSTEM.iter().any(|folder| path.starts_with(folder))
}

/// The paths of the suite's `readable`.
fn added_by(
    suite: &Suite,
    home: &Path,
    private: &BTreeSet<PathBuf>,
    secrets: &BTreeSet<PathBuf>,
) -> Result<Vec<PathBuf>> {
    let paths = suite.settings.readable.iter().map(|written| {
        let refuse = |message, label| Err(suite.error(mistake(message, written.span(), label)));
        let path = PathBuf::from(written.get_ref().replace('\\', "/"));
        let path = path.strip_prefix("~").map_or(suite.folder.join(&path), |rest| home.join(rest));
        match path.canonicalize() {
            Err(_) => refuse("a readable path does not exist", "not found on this machine"),
            Ok(path)
                if secrets.contains(&path) || private.iter().any(|it| path.starts_with(it)) =>
            {
                refuse("this cannot be made readable", "it holds cases, answers or students' work")
            }
            Ok(path) => Ok(path),
        }
    });
    paths.collect()
}

/// Adds a path to `readable`. Landlock can only allow, never forbid. So a folder that contains a
/// secret is replaced by its entries, and so on down, until the secret can be left out.
fn add_without_secrets(path: &Path, secrets: &BTreeSet<PathBuf>, readable: &mut BTreeSet<PathBuf>) {
    match secrets.range(path.to_owned()..).next().filter(|secret| secret.starts_with(path)) {
        None => readable.extend([path.to_owned()]),
        Some(secret) if secret == path => {}
        // A link needs no rule: what it leads to is judged by where that lies.
        Some(_) => (files::list(path).unwrap_or_default().iter())
            .filter(|entry| !entry.is_symlink())
            .for_each(|entry| add_without_secrets(entry, secrets, readable)),
    }
}

/// Those of the paths that exist, with their links resolved.
fn canonical(paths: impl IntoIterator<Item = PathBuf>) -> impl Iterator<Item = PathBuf> {
    paths.into_iter().filter_map(|path| path.canonicalize().ok())
}

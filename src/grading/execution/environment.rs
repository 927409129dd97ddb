//! The environment of a build or a case: its folder, its variables and its confinement.

use std::env;
use std::path::{Path, PathBuf};

use super::executor::Executor;
use super::project::{HOME, JobFolder, PROGRAMS, SCRATCH, WORK};
use crate::grading::judge::replaced;
use crate::grading::outcome::{Ending, Outcome};
use crate::grading::run::Job;
use crate::grading::sandbox::Confinement;
use crate::grading::suite::Suite;

const LOCALE: &str = if cfg!(target_os = "macos") { "en_US.UTF-8" } else { "C.UTF-8" };

/// Variables that change what a toolchain finds or does, and that a submission does not get.
const TOOLCHAIN_SETTINGS: &str = "CLASSPATH JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS \
    PYTHONPATH PYTHONHOME NODE_PATH NODE_OPTIONS RUBYLIB GEM_PATH PERL5LIB GOPATH GOFLAGS \
    CC CXX CFLAGS CXXFLAGS CPPFLAGS LDFLAGS CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH LIBRARY_PATH \
    LD_LIBRARY_PATH PKG_CONFIG_PATH CMAKE_PREFIX_PATH RUSTFLAGS OCAMLPATH GHC_PACKAGE_PATH";

impl Executor<'_> {
    /// Sets a job's folder, variables and confinement. `has_passlab` says whether its commands use
    /// `{passlab}`.
    pub(super) fn with_environment(
        &self,
        mut job: Job,
        place: &JobFolder,
        has_passlab: bool,
    ) -> Job {
        let text = |path: &Path| path.to_string_lossy().into_owned();
        let scratch = place.root.join(SCRATCH);
        let mut variables = vec![("LANG".to_owned(), LOCALE.to_owned())];
        variables.push(("TMPDIR".to_owned(), text(&scratch)));
        variables.extend(self.places.environment());
        let own = self.suite_variables(&scratch);
        let names_passlab = own.iter().any(|(_, value)| value.contains(&self.places.passlab));

        match self.access.as_ref().zip(place.project) {
            Some((access, project)) => {
                variables.extend(access.environment.iter().cloned());
                variables.push(("HOME".to_owned(), text(&place.root.join(HOME))));
                variables.push(("CARGO_NET_OFFLINE".to_owned(), "true".to_owned()));
                let mut readable = vec![project.root.clone()];
                if has_passlab || names_passlab {
                    readable.push(self.places.passlab.clone().into());
                }
                let (writable, initial_size) = (place.root.to_owned(), place.size);
                job.folder = Some(writable.join(WORK).join(&project.start));
                job.confinement = Some(Confinement { writable, initial_size, readable });
            }
            None => {
                // Each of these would win over `LANG`.
                let names = env::vars_os().filter_map(|(name, _)| name.into_string().ok());
                let names = names.filter(|name| name.starts_with("LC_") || name == "LANGUAGE");
                job.environment.extend(names.map(|name| (name, None)));
            }
        }
        variables.extend(self.java.variables(
            job.limits.memory,
            place.root,
            place.project.is_some(),
        ));
        variables.extend(own);
        let path = self.tools.search_path().to_string_lossy().into_owned();
        let path =
            variables.iter().rfind(|(name, _)| name == "PATH").map_or(path, |it| it.1.clone());
        variables.push(("PATH".to_owned(), self.java.search_path(&path)));
        job.environment.extend(variables.into_iter().map(|(name, value)| (name, Some(value))));
        self.java.redirect(&mut job);
        job
    }

    /// The suite's `env`, with its placeholders filled in.
    pub(crate) fn suite_variables(&self, scratch: &Path) -> Vec<(String, String)> {
        let variables = self.suite.settings.env.iter().map(|(name, value)| {
            let value = (value.get_ref().replace("{tmp}", &scratch.to_string_lossy()))
                .replace("{passlab}", &self.places.passlab)
                .replace("{prepared}", self.places.prepared.as_deref().unwrap_or_default());
            (name.clone(), value)
        });
        variables.collect()
    }

    /// Shortens the workspace's paths in what a job printed, because they change from run to run.
    /// `programs` is the copy of the suite's folder, with the text to replace it with.
    pub(super) fn shorten_paths(
        &self,
        outcome: &mut Outcome,
        place: &JobFolder,
        programs: Option<(&Path, &str)>,
    ) {
        if matches!(outcome.ending, Ending::Exceeded(_)) {
            outcome.stdout.truncate(64 << 10);
            outcome.stderr.truncate(64 << 10);
        }
        let mut replacements = Vec::new();
        let mut shorten = |folder: &Path, short: &str| {
            let folder = folder.to_string_lossy();
            let folder = folder.trim_end_matches(std::path::is_separator);
            let inside = if short == "." { String::new() } else { format!("{short}/") };
            replacements.push((format!("{folder}{}", std::path::MAIN_SEPARATOR), inside));
            replacements.push((folder.to_owned(), short.to_owned()));
        };
        programs.iter().for_each(|(folder, short)| shorten(folder, short));
        for root in [place.root].into_iter().chain(place.project.map(|it| it.root.as_path())) {
            place.project.iter().for_each(|it| shorten(&root.join(WORK).join(&it.start), "."));
            for (name, short) in [(WORK, ".."), (SCRATCH, "{tmp}"), (HOME, "~"), (PROGRAMS, "..")] {
                shorten(&root.join(name), short);
            }
            shorten(root, "..");
        }
        self.places.prepared.iter().for_each(|it| shorten(Path::new(it), "{prepared}"));

        if let Ending::NotStarted { program: path, .. } | Ending::NoInput { file: path, .. } =
            &mut outcome.ending
        {
            replacements.iter().for_each(|(long, short)| *path = path.replace(long, short));
        }
        for stream in [&mut outcome.stdout, &mut outcome.stderr] {
            let text = String::from_utf8_lossy(stream);
            let found = Vec::from_iter(replacements.iter().filter(|(long, _)| text.contains(long)));
            found.iter().for_each(|(long, short)| *stream = replaced(stream, long, short));
        }
    }
}

/// A warning, if the marker's shell has variables that toolchains read and the suite does not set.
pub(crate) fn dropped_variables(suite: &Suite) -> Option<String> {
    // Cargo adds folders of its own for each program that it starts, passlab too.
    let is_cargos = |folder: PathBuf| {
        env::var_os("CARGO").is_some()
            && (folder.iter().any(|it| it == "toolchains" || it == "rustlib")
                || folder.ancestors().any(|it| it.join(".cargo-lock").is_file()))
    };
    let is_dropped = |name: &&str| {
        let value = env::var_os(name).unwrap_or_default();
        !value.is_empty()
            && !suite.settings.env.contains_key(*name)
            && !env::split_paths(&value).all(is_cargos)
    };
    let names = Vec::from_iter(TOOLCHAIN_SETTINGS.split_whitespace().filter(is_dropped));
    (!names.is_empty()).then(|| {
        let names = names.join(", ");
        format!(
            "submissions do not get your {names}; if they need it, set it with `env` in suite.toml"
        )
    })
}

//! Gives each JVM a heap that fits the memory limit, and the job's own folders.
//!
//! A JVM sizes its heap by the machine, and ignores `TMPDIR` and `HOME`. The variable
//! `JAVA_TOOL_OPTIONS` would fix that, but then the JVM prints a line about it. So `java` and
//! `javac` are replaced by wrapper scripts that add the options.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use super::project::{HOME, SCRATCH};
use super::tools::Tools;
use crate::grading::command::shell::quote;
use crate::grading::files;
use crate::grading::run::Job;
use crate::grading::units::Size;

/// The programs that get a wrapper, each with the prefix that it needs before a JVM option.
const LAUNCHERS: [(&str, &str); 2] = [("java", ""), ("javac", "-J")];
/// Build tools that find a JVM by themselves read these, and print nothing about them.
const OPTION_VARIABLES: [&str; 3] = ["JAVA_OPTS", "MAVEN_OPTS", "ANT_OPTS"];

pub(super) struct Java {
    pub(super) folder: PathBuf,
    /// Each real launcher, with its wrapper.
    scripts: Vec<(PathBuf, PathBuf)>,
    /// A copy of `JAVA_HOME`, made of links and scripts.
    home: Option<PathBuf>,
}

impl Java {
    /// Writes the scripts into `folder`, if Java is installed.
    pub(super) fn install(folder: &Path, tools: &Tools) -> io::Result<Java> {
        let mut java = Java { folder: folder.to_owned(), scripts: Vec::new(), home: None };
        files::remove(folder)?;
        if !cfg!(unix) {
            return Ok(java);
        }
        java.write_scripts(&folder.join("bin"), |name| tools.find(name))?;
        let real = env::var_os("JAVA_HOME").map(PathBuf::from);
        if let Some(real) = real.filter(|it| it.join("bin/java").is_file()) {
            let home = folder.join("home");
            java.write_scripts(&home.join("bin"), |name| {
                Some(real.join("bin").join(name)).filter(|it| it.is_file())
            })?;
            for part in ["", "bin"] {
                for entry in files::list(&real.join(part))? {
                    let link = home.join(part).join(files::name_of(&entry));
                    if !link.exists() {
                        files::link(&entry, &link)?;
                    }
                }
            }
            java.home = Some(home);
        }
        Ok(java)
    }

    fn write_scripts(
        &mut self,
        folder: &Path,
        find: impl Fn(&str) -> Option<PathBuf>,
    ) -> io::Result<()> {
        for (name, prefix) in LAUNCHERS {
            let Some(real) = find(name) else { continue };
            let options = [
                "-XX:-UsePerfData",
                "-XX:MaxRAM=${PASSLAB_JAVA_HEAP:-768m}",
                "-XX:MaxRAMPercentage=100.0",
                "-XX:MinRAMPercentage=100.0",
                "-Djava.io.tmpdir=${TMPDIR:-/tmp}",
                "-Duser.home=${HOME:-/}",
            ];
            let options = options.map(|option| format!("\"{prefix}{option}\"")).join(" ");
            let (script, program) = (folder.join(name), quote(&real.to_string_lossy()));
            fs::create_dir_all(folder)?;
            fs::write(&script, format!("#!/bin/sh\nexec {program} {options} \"$@\"\n"))?;
            for path in script.ancestors().take_while(|it| it.starts_with(&self.folder)) {
                files::set_mode(path, 0o755)?;
            }
            self.scripts.push((real, script));
        }
        Ok(())
    }

    /// The variables of a job that runs in the folder `root`.
    pub(super) fn variables(
        &self,
        memory: Size,
        root: &Path,
        is_submission: bool,
    ) -> Vec<(String, String)> {
        if self.scripts.is_empty() {
            return Vec::new();
        }
        // The JVM's code, threads and collector need the rest.
        let heap =
            memory.0.saturating_sub((memory.0 / 4).max(96 << 20)).max(memory.0 / 3).max(8 << 20);
        let mut variables = vec![("PASSLAB_JAVA_HEAP".to_owned(), heap.to_string())];
        variables.extend(
            self.home.iter().map(|it| ("JAVA_HOME".to_owned(), it.to_string_lossy().into_owned())),
        );
        // Scripts split these variables at spaces.
        if is_submission && !root.to_string_lossy().contains(char::is_whitespace) {
            let (scratch, home) = (root.join(SCRATCH), root.join(HOME));
            let options =
                format!("-Djava.io.tmpdir={} -Duser.home={}", scratch.display(), home.display());
            variables.extend(OPTION_VARIABLES.map(|name| (name.to_owned(), options.clone())));
        }
        variables
    }

    /// A `PATH` on which the scripts come first.
    pub(super) fn search_path(&self, path: &str) -> String {
        match self.scripts.is_empty() {
            true => path.to_owned(),
            false => format!("{}:{path}", self.folder.join("bin").display()),
        }
    }

    /// Makes a job start the wrapper where it names a launcher by an absolute path.
    pub(super) fn redirect(&self, job: &mut Job) {
        for program in job.steps.iter_mut().flatten().map(|process| &mut process.arguments[0]) {
            let is_same =
                |real: &Path| real.canonicalize().ok() == Path::new(program).canonicalize().ok();
            if program.starts_with('/')
                && let Some((_, script)) = self.scripts.iter().find(|(real, _)| is_same(real))
            {
                *program = script.to_string_lossy().into_owned();
            }
        }
    }
}

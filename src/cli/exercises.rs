//! `passlab new`.

use std::fs;
use std::path::{Path, PathBuf};

use super::exit::{Exit, Failure};
use super::listings::print;
use crate::diagnostic::wording::printable;
use crate::grading::files::Batch;
use crate::grading::{self, Error};
use crate::teaching::exercises::{self, Exercise, File, Origin, Starter};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Create an assignment: a handout, starter code and a test suite
    New(New),
}

#[derive(clap::Args)]
pub(super) struct New {
    /// The folder to write it in. No file is ever overwritten
    #[arg(value_name = "DIR")]
    folder: PathBuf,

    /// The pass that the student writes, or `extend` to add `repeat` and `%` to every stage
    #[arg(long, value_name = "PASS")]
    exercise: Exercise,

    /// The language that the student's compiler reads. MiniJava has only the exercise `typecheck`
    #[arg(long, value_name = "NAME", default_value = "simple", ignore_case = true)]
    lang: SourceLanguage,

    /// The language that the student writes in
    #[arg(long = "in", value_name = "LANGUAGE", ignore_case = true)]
    language: StudentLanguage,

    /// A Rust starter gets passlab from this folder [default: where it was installed from]
    #[arg(long, value_name = "DIR", conflicts_with = "passlab_git")]
    passlab_path: Option<PathBuf>,

    /// A Rust starter gets passlab from this git repository
    #[arg(long, value_name = "URL", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    passlab_git: Option<String>,

    /// The commit or tag to take from that repository
    #[arg(long, value_name = "REVISION", requires = "passlab_git")]
    passlab_rev: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum StudentLanguage {
    Rust,
    Python,
    Java,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SourceLanguage {
    Simple,
    Minijava,
}

impl Command {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let Command::New(new) = self;
        let exercise = match (new.lang, new.exercise) {
            (SourceLanguage::Simple, exercise) => exercise,
            (SourceLanguage::Minijava, Exercise::Typecheck) => Exercise::MiniJava,
            (SourceLanguage::Minijava, _) => {
                let why = "MiniJava has one exercise\nuse --exercise typecheck";
                return Err(Failure::Message(why.to_owned()));
            }
        };
        let starter = match (new.language, new.chosen_origin()?) {
            (StudentLanguage::Rust, Some(origin)) => Starter::Rust(origin),
            (StudentLanguage::Rust, None) => Starter::Rust(own_origin()?),
            (StudentLanguage::Python, None) => Starter::Python,
            (StudentLanguage::Java, None) => Starter::Java,
            (_, Some(_)) => {
                let why = "only a Rust starter needs to be told where passlab is";
                return Err(Failure::Message(why.to_owned()));
            }
        };
        let files = exercises::files(exercise, &starter).map_err(Failure::Message)?;
        write_new(&new.folder, &files).map_err(|error| Failure::Message(error.to_string()))?;
        print(&new.summary(&starter))
    }
}

impl New {
    fn chosen_origin(&self) -> Result<Option<Origin>, Failure> {
        let revision = self.passlab_rev.clone();
        match &self.passlab_path {
            Some(path) => origin_at(path).map(Some),
            None => Ok(self.passlab_git.clone().map(|url| Origin::Git { url, revision })),
        }
    }

    fn summary(&self, starter: &Starter) -> String {
        let (name, folder) = (self.exercise.name(), printable(&self.folder.to_string_lossy()));
        let mut text = format!(
            "wrote the {name} exercise in {folder}\n\
             Read README.md there, work in {}, and run `passlab test`.\n",
            self.exercise.work_file(starter)
        );
        if let Starter::Rust(Origin::Path(path)) = starter {
            text += &format!(
                "Cargo.toml finds passlab in {}. For other machines, use --passlab-git URL.\n",
                printable(path)
            );
        }
        text
    }
}

/// Writes all of the files or none, and never over anything.
fn write_new(folder: &Path, files: &[File]) -> grading::Result<()> {
    let mut batch = Batch::default();
    for (path, text) in files {
        let path = folder.join(path);
        if path.symlink_metadata().is_ok() {
            return Err(Error::new(format!(
                "{} already exists, so nothing was written\nchoose another folder",
                path.display()
            )));
        }
        batch.write(&path, text)?;
    }
    batch.publish()
}

/// Where this executable came from: Cargo's record of installing it, or else where it was built.
fn own_origin() -> Result<Origin, Failure> {
    let executable = std::env::current_exe().unwrap_or_default();
    let record = executable.ancestors().nth(2).map(|root| root.join(".crates.toml"));
    let record = record.and_then(|path| fs::read_to_string(path).ok()).unwrap_or_default();
    let built_in = env!("CARGO_MANIFEST_DIR");
    Origin::of_installation(&record).or_else(|| origin_at(Path::new(built_in)).ok()).ok_or_else(
        || {
            Failure::Message(format!(
                "a Rust starter needs passlab's source, which is no longer in {built_in}\n\
             say where it is with --passlab-path DIR or --passlab-git URL"
            ))
        },
    )
}

fn origin_at(folder: &Path) -> Result<Origin, Failure> {
    let manifest = folder.join("Cargo.toml");
    let text = fs::read_to_string(&manifest).map_err(|it| Failure::file("read", &manifest, &it))?;
    let name = |table: toml::Table| table.get("package")?.get("name").cloned();
    if text.parse().ok().and_then(name) != Some("passlab".into()) {
        return Err(Failure::Message(format!("{} is not passlab's", manifest.display())));
    }
    let whole = std::path::absolute(folder).map_err(|it| Failure::file("find", folder, &it))?;
    // Cargo takes `..` to undo the name before it, even where that is a link.
    let whole = if cfg!(unix) { whole.canonicalize().unwrap_or(whole) } else { whole };
    whole.into_os_string().into_string().map(Origin::Path).map_err(|path| {
        Failure::Message(format!("Cargo cannot use {}, which is not UTF-8", path.display()))
    })
}

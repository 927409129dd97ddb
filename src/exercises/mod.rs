//! The ready assignments of `passlab new`: a handout, a starter and a suite for each of four passes.
//!
//! `templates/` has the text of the files, and `cases/` the programs. The goldens are stored nowhere:
//! the reference passes make them, so they cannot go stale.

mod handout;
mod origin;
mod suite;

use clap::ValueEnum;

pub(crate) use origin::Origin;
use suite::Sheet;

/// The pass that the student writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Exercise {
    Dump,
    Identify,
    Typecheck,
    Interpret,
}

/// What the student writes it in.
#[derive(Clone, Debug)]
pub(crate) enum Starter {
    /// Its manifest has to say where passlab is.
    Rust(Origin),
    Python,
}

/// A file of an assignment: its path in the folder, and its text.
pub(crate) type File = (String, String);

/// Of four files that are named after the exercises, the one for this exercise.
macro_rules! text_for {
    ($exercise:expr, $folder:literal, $extension:literal) => {
        match $exercise {
            Exercise::Dump => include_str!(concat!($folder, "/dump.", $extension)),
            Exercise::Identify => include_str!(concat!($folder, "/identify.", $extension)),
            Exercise::Typecheck => include_str!(concat!($folder, "/typecheck.", $extension)),
            Exercise::Interpret => include_str!(concat!($folder, "/interpret.", $extension)),
        }
    };
}
use text_for;

impl Exercise {
    pub fn name(self) -> &'static str {
        match self {
            Exercise::Dump => "dump",
            Exercise::Identify => "identify",
            Exercise::Typecheck => "typecheck",
            Exercise::Interpret => "interpret",
        }
    }

    /// The file that the student works in.
    pub fn work_file(self, starter: &Starter) -> String {
        match starter {
            Starter::Rust(_) => format!("src/{}.rs", self.name()),
            Starter::Python => format!("{}.py", self.name()),
        }
    }

    /// Every file of the assignment.
    pub fn files(self, starter: &Starter) -> Result<Vec<File>, String> {
        let sheet = Sheet::of(self)?;
        let (mut files, commands) = match starter {
            Starter::Rust(origin) => {
                (self.rust_files(origin), include_str!("templates/rust/suite-head.toml"))
            }
            Starter::Python => (python_files(), include_str!("templates/python/suite-head.toml")),
        };
        let work = match starter {
            Starter::Rust(_) => text_for!(self, "templates/rust", "rs"),
            Starter::Python => text_for!(self, "templates/python", "py"),
        };
        files.extend([
            (self.work_file(starter), work.to_owned()),
            ("README.md".to_owned(), handout::readme(self, starter, &sheet)?),
            ("suite.toml".to_owned(), sheet.settings(&fill(commands, &[("name", self.name())]))),
        ]);
        files.extend(sheet.cases()?);
        Ok(files)
    }

    fn rust_files(self, origin: &Origin) -> Vec<File> {
        let blanks = [
            ("name", self.name()),
            ("type", &format!("{self:?}")),
            // `--types` is a dump with a little more.
            ("withheld", if self == Exercise::Dump { "dump,types" } else { self.name() }),
            ("origin", &origin.dependency()),
        ];
        let templates = [
            ("Cargo.toml", include_str!("templates/rust/manifest.toml")),
            // Cargo trims this to what the starter needs, and keeps the versions that are tested.
            ("Cargo.lock", include_str!("../../Cargo.lock")),
            (".cargo/config.toml", include_str!("templates/rust/cargo-config.toml")),
            ("src/main.rs", include_str!("templates/rust/main.rs.txt")),
        ];
        templates.map(|(path, text)| (path.to_owned(), fill(text, &blanks))).into()
    }
}

fn python_files() -> Vec<File> {
    let files = [
        ("guard.py", include_str!("templates/python/guard.py")),
        ("passlab.py", include_str!("templates/python/passlab.py")),
        ("visitor.py", include_str!("templates/python/visitor.py")),
    ];
    files.map(|(path, text)| (path.to_owned(), text.to_owned())).into()
}

/// Fills in each `{{blank}}`, in order, so a value may hold a blank that comes later in the list.
fn fill(template: &str, blanks: &[(&str, &str)]) -> String {
    let fill = |text: String, (blank, value): &(&str, &str)| {
        text.replace(&format!("{{{{{blank}}}}}"), value)
    };
    blanks.iter().fold(template.to_owned(), fill)
}

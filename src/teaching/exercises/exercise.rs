//! Which assignment it is, and what the student writes it in.

use clap::ValueEnum;

use super::Origin;

/// What the student writes. All but one are for SIMPLE.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Exercise {
    Dump,
    Identify,
    Typecheck,
    Interpret,
    Extend,
    // The typechecker of MiniJava, which `--lang` chooses.
    #[value(skip)]
    MiniJava,
}

/// What the student writes it in.
#[derive(Clone, Debug)]
pub(crate) enum Starter {
    /// Its manifest has to say where passlab is.
    Rust(Origin),
    Python,
    Java,
}

impl Exercise {
    /// The value of `--exercise`. But for `extend`, it is also the name of the pass.
    pub fn name(self) -> &'static str {
        if self == Exercise::MiniJava { "typecheck" } else { self.key() }
    }

    /// What the templates call it.
    pub fn key(self) -> &'static str {
        match self {
            Exercise::Dump => "dump",
            Exercise::Identify => "identify",
            Exercise::Typecheck => "typecheck",
            Exercise::Interpret => "interpret",
            Exercise::Extend => "extend",
            Exercise::MiniJava => "minijava",
        }
    }

    /// The name of the pass's struct or class.
    pub(super) fn type_name(self) -> String {
        let (first, rest) = self.name().split_at(1);
        first.to_uppercase() + rest
    }

    /// Whether a file of a submission shows that it is for this exercise.
    pub fn recognises(self, starter: &Starter, file_name: &str, text: &str) -> bool {
        let is_work_file = self.work_file(starter).trim_start_matches("src/") == file_name;
        match starter {
            Starter::Rust(_) => {
                let is_minijava = text.contains("MiniJavaVisitor");
                is_work_file
                    && text.contains("passlab::")
                    && is_minijava == (self == Exercise::MiniJava)
            }
            Starter::Python => {
                let exists = !matches!(self, Exercise::Extend | Exercise::MiniJava);
                exists && is_work_file && text.contains("import visitor")
            }
            // The projects share their passes, but each has a `Main` of its own.
            Starter::Java => {
                file_name == "Main.java"
                    && text.split_whitespace().eq(super::java::main_class(self).split_whitespace())
            }
        }
    }

    /// The file that the student works in, or starts in.
    pub fn work_file(self, starter: &Starter) -> String {
        match starter {
            Starter::Rust(_) => format!("src/{}.rs", self.name()),
            Starter::Python => format!("{}.py", self.name()),
            Starter::Java if self == Exercise::Extend => "src/Parser.jjt".to_owned(),
            Starter::Java => format!("src/{}.java", self.type_name()),
        }
    }
}

//! The exercises from scaffold to marks, and the JSON Schema against a real validator.

mod java;
mod python;
mod rust;
mod schema;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{PASSLAB, Ran, files_below, passlab, repository, run};

const EXERCISES: [&str; 4] = ["dump", "identify", "typecheck", "interpret"];

/// A scaffolded exercise in `suite`, beside its `class` and their `marks`.
struct Course {
    scratch: tempfile::TempDir,
    exercise: String,
    /// The file that a student works in.
    work: String,
    solution: String,
}

impl Course {
    /// The exercise `minijava` is its typechecker.
    fn new(exercise: &str, language: &str) -> Course {
        let (name, lang) =
            if exercise == "minijava" { ("typecheck", exercise) } else { (exercise, "simple") };
        let read = |path: &str| fs::read_to_string(repository(path)).unwrap();
        let solved = |extension| {
            read(&format!("testsuite/exercises/solutions/{language}/{exercise}.{extension}"))
        };
        let (work, solution) = match (language, exercise) {
            ("python", _) => (format!("{name}.py"), solved("py")),
            ("rust", "extend") => ("src/extend.rs".to_owned(), read("docs/examples/repeat.rs")),
            ("rust", _) => (format!("src/{name}.rs"), solved("rs")),
            (_, "extend") => ("src/Parser.jjt".to_owned(), String::new()),
            _ => {
                let file = format!("{}{}.java", name[..1].to_uppercase(), &name[1..]);
                (format!("src/{file}"), java::solution(exercise, &file))
            }
        };
        let scratch = tempfile::Builder::new().prefix("a course's ").tempdir().unwrap();
        let course = Course { scratch, exercise: exercise.to_owned(), work, solution };
        let new = ["new", "suite", "--exercise", name, "--lang", lang, "--in", language];
        let ran = course.passlab(".", &new);
        assert_eq!(ran.code, Some(0), "{ran:?}");
        course
    }

    fn path(&self, inner: &str) -> PathBuf {
        self.scratch.path().join(inner)
    }

    fn passlab(&self, folder: &str, arguments: &[&str]) -> Ran {
        run(&mut passlab(&self.path(folder), arguments), "")
    }

    /// A sample student hands in the starter's code, with some files changed.
    fn submit(&self, student: &str, changes: &[(&str, &str)]) {
        let write = |name: &Path, text: &[u8]| {
            let path = self.path("class").join(student).join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        };
        let has_folder = self.work.starts_with("src/");
        let starter = self.path("suite").join(&self.work);
        for file in if has_folder { files_below(&self.path("suite/src")) } else { vec![starter] } {
            write(file.strip_prefix(self.path("suite")).unwrap(), &fs::read(&file).unwrap());
        }
        changes.iter().for_each(|(name, text)| write(Path::new(name), text.as_bytes()));
    }

    /// `student,score,status` for each student.
    fn grade(&self) -> Vec<String> {
        let ran = self.passlab(".", &["grade", "suite", "class", "--out", "marks"]);
        assert_eq!(ran.code, Some(0), "{ran:?}");
        assert!(self.read("marks/results.json").contains("andlock"), "it was not confined");
        let grades = self.read("marks/grades.csv");
        let rows = grades.lines().skip(1).map(|row| row.split(',').collect::<Vec<_>>());
        rows.map(|row| [row[0], row[2], row[4]].join(",")).collect()
    }

    fn read(&self, inner: &str) -> String {
        fs::read_to_string(self.path(inner)).unwrap()
    }

    fn feedback(&self, student: &str) -> String {
        self.read(&format!("marks/feedback/{student}.html"))
    }

    /// The handout's three commands: the starter fails the suite and one program, and the
    /// reference takes that program.
    fn follow_the_handout(&self) {
        let handout = self.read("suite/README.md");
        let block = handout.split("```sh\n").nth(1).unwrap().split("```").next().unwrap();
        let folder = Path::new(PASSLAB).parent().unwrap().display();
        let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
        let ran = block.lines().map(|line| {
            let mut shell = Command::new("sh");
            shell.args(["-c", line]).current_dir(self.path("suite")).env("PATH", &path);
            run(shell.env_remove("CARGO_TARGET_DIR"), "")
        });
        let [suite, own, reference] = &ran.collect::<Vec<_>>()[..] else { panic!("{block}") };
        assert!(suite.stdout.contains("\nscore: 0 / 100\n"), "{suite:?}");
        assert_eq!([suite.code, reference.code], [1, 0].map(Some), "{suite:?}{reference:?}");
        if self.exercise == "extend" {
            return assert!(own.code == Some(1) && own.stderr.contains('%'), "{own:?}");
        }
        assert_eq!(own.code, Some(2), "{own:?}");
        assert!(suite.stdout.contains("has no rule for"), "{}", suite.stdout);
        assert!(suite.stdout.contains("\n0 passed, "), "{}", suite.stdout);
        assert!(own.stderr.contains("help: write its method `visit"), "{}", own.stderr);
    }
}

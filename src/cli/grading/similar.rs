//! `passlab similar`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::grade::progress_bar;
use super::{Jobs, print, print_lines, warn};
use crate::cli::exit::Exit;
use crate::diagnostic::wording::count;
use crate::grading::similarity::{Corpus, SourceText, Summary};
use crate::grading::submissions::Download;
use crate::grading::suite::Globs;
use crate::grading::{Error, Result, files};
use crate::teaching::exercises::{self, Exercise, Origin, Starter};

const EXAMPLES: &str = "\
Examples:
  passlab similar download.zip --out similar --base skeleton
  passlab similar download.zip --out similar --earlier 2025.zip --files '*.java'

A high score is not proof of copying. Read the matching passages before you act.";

/// Each file of a reference pass: the exercise that it answers, its path and its text.
const REFERENCE_PASSES: &[(&str, &str, &str)] =
    include!(concat!(env!("OUT_DIR"), "/reference_passes.rs"));

/// How many pairs and warnings are printed. The report has all.
const MAX_LINES: usize = 10;

#[derive(clap::Args)]
#[command(about = "Show which submissions share code", after_help = EXAMPLES)]
pub(in crate::cli) struct Similar {
    /// The class's work, in any form that `passlab grade` takes
    submissions: PathBuf,
    /// The folder for the report
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Code that you gave to the students. It does not count as shared. You can repeat this option
    #[arg(long, value_name = "PATH")]
    base: Vec<PathBuf>,
    /// Work from an earlier year. It is compared with this class, but not with itself. You can
    /// repeat this option
    #[arg(long, value_name = "PATH")]
    earlier: Vec<PathBuf>,
    /// Compare only the files that match this pattern [default: all source files]
    #[arg(long, value_name = "GLOB", value_parser = Globs::parse)]
    files: Vec<Globs>,
    /// List every pair in pairs.csv, and not only the 1,000 closest
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    jobs: Jobs,
}

impl Similar {
    pub(super) fn run(self) -> Result<Exit> {
        let class = Download::open(&self.submissions)?;
        self.refuse_unsafe_out()?;
        let is_zip =
            |path: &Path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("zip"));
        let open = |path: &PathBuf| match path.is_file() && !is_zip(path) {
            true => Ok(Download::of_one(path)),
            false => Download::open(path),
        };
        let earlier = self.earlier.iter().map(open).collect::<Result<Vec<_>>>()?;
        let (mut corpus, jobs) = (Corpus::new(self.files), self.jobs.count());
        self.base.iter().try_for_each(|path| corpus.add_base(path))?;

        // The report is wanted even if nobody is reading.
        let submissions = count(class.submissions.len(), "submission");
        let _ = print(&format!("reading {submissions} ({})\n", class.layout));
        let everyone = earlier.iter().chain([&class]).map(|it| it.submissions.len()).sum::<usize>();
        let bar = progress_bar(everyone).with_message("reading");
        corpus.add_class(&class, None, jobs, &|| bar.inc(1))?;
        for (download, path) in earlier.iter().zip(&self.earlier) {
            corpus.add_class(download, Some(path), jobs, &|| bar.inc(1))?;
        }
        bar.finish_and_clear();
        for name in add_exercises(&mut corpus)? {
            let _ = print(&format!(
                "this is the {name} exercise, so its starter is left out and passlab's own pass \
                 is compared too\n"
            ));
        }
        let _ = print("comparing them\n");
        let bar = progress_bar(everyone).with_message("comparing");
        let summary = corpus.compare(&self.out, self.all, jobs, &|| bar.inc(1));
        bar.finish_and_clear();
        tell(&summary?, &self.out)
    }

    fn refuse_unsafe_out(&self) -> Result<()> {
        let out = files::resolved(&self.out)?;
        let mut inputs =
            self.earlier.iter().chain([&self.submissions]).filter_map(|it| it.canonicalize().ok());
        if inputs.any(|input| out.starts_with(input)) {
            Err(Error::new(
                "--out is inside the submissions, which passlab never changes; choose another \
                 folder",
            ))
        } else if out.join(files::RESULTS_LOCK).exists() {
            Err(Error::new("--out holds a class's marks; give this report a folder of its own"))
        } else {
            Ok(())
        }
    }
}

/// Finds the exercises of `passlab new` that the code belongs to, and returns their names. Each
/// one's starter is added as base code, and its reference pass as earlier work.
fn add_exercises(corpus: &mut Corpus) -> Result<Vec<&'static str>> {
    let mut names = Vec::new();
    for &exercise in Exercise::value_variants().iter().chain([&Exercise::MiniJava]) {
        for starter in [Starter::Rust(Origin::Registry), Starter::Python, Starter::Java] {
            let is_its = |it: &SourceText| {
                exercise.recognises(&starter, files::base_name(&it.path), &it.text)
            };
            if !corpus.texts().any(is_its) {
                continue;
            }
            let (name, files) =
                (exercise.name(), exercises::files(exercise, &starter).map_err(Error::new)?);
            let is_code = |path: &str| path.starts_with("src/") || path.ends_with(".py");
            let code = files.into_iter().filter(|(path, _)| is_code(path));
            corpus.add_base_texts(
                &format!("the starter of the {name} exercise"),
                code.map(|(path, text)| SourceText { path, text }).collect(),
            );
            if !names.contains(&name) {
                let pass = REFERENCE_PASSES
                    .iter()
                    .filter(|(answered, ..)| [name, exercise.key()].contains(answered));
                let texts = pass.map(|&(_, path, text)| SourceText {
                    path: path.to_owned(),
                    text: text.to_owned(),
                });
                corpus.add_earlier_texts(
                    &format!("reference/{name}"),
                    &format!("passlab's own {name} pass"),
                    texts.collect(),
                );
                names.push(name);
            }
        }
    }
    Ok(names)
}

fn tell(summary: &Summary, out: &Path) -> Result<Exit> {
    let mut lines = vec![match summary.outliers.len() {
        0 => "no pair stands out".to_owned(),
        1 => "1 pair stands out, which is not proof of copying".to_owned(),
        many => format!("{many} pairs stand out, which is not proof of copying"),
    }];
    for ([one, other], score) in summary.outliers.iter().take(MAX_LINES) {
        lines.push(format!("  {score:.3}  {one} and {other}"));
    }
    let left_out = count(summary.files_left_out, "file");
    lines.push(format!(
        "wrote index.html, pairs.csv and left-out.csv ({left_out}) in {}",
        out.display()
    ));
    let printed = print_lines(&lines);
    summary.warnings.iter().take(MAX_LINES).for_each(|warning| warn(warning));
    if summary.warnings.len() > MAX_LINES {
        warn(&format!("index.html has {} more warnings", summary.warnings.len() - MAX_LINES));
    }
    printed.map(|()| Exit::Done)
}

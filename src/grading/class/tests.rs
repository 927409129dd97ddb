//! Hints come from outside the grader, so this test uses a fake.

use crate::grading::class::{Class, Plan};
use crate::grading::files;
use crate::grading::hints::{Hints, Mistake, Observation};
use crate::grading::results::Shard;
use crate::grading::suite::{Options, Suite};
use crate::grading::testing::Session;
use crate::grading::testing::console::Console;

/// Reports everything that it is shown as one mistake.
struct Echo;

impl Hints for Echo {
    fn mistakes(&self, observations: &[Observation<'_>]) -> Vec<Mistake> {
        let seen =
            observations.iter().map(|Observation { case, verdict, stdout, exit, .. }| {
                let stdout = String::from_utf8_lossy(stdout.as_deref().unwrap()).into_owned();
                format!("{} {verdict} {} {};", case.name, stdout.trim(), exit.unwrap())
            });
        vec![Mistake { name: "echo".to_owned(), sentence: seen.collect() }]
    }
}

#[test]
fn hints_see_the_open_cases_of_a_failing_submission_and_reach_every_report() {
    const SEEN: &str = "open/1 passed 1 0;open/2 wrong-output 1 0;";
    let folder = tempfile::tempdir().unwrap();
    let at = |path: &str| folder.path().join(path);
    let settings = "command = 'sh run.sh'\n\
                        [[group]]\nname = 'open'\ncases = 'open/*'\n\
                        [[group]]\nname = 'closed'\ncases = 'closed/*'\nhidden = true";
    files::write_whole(&at("suite/suite.toml"), settings).unwrap();
    for case in
        ["open/1.in", "open/1.out", "open/2.in", "open/2.out", "closed/3.in", "closed/3.out"]
    {
        let number = case.replace(|it: char| !it.is_ascii_digit(), "");
        files::write_whole(&at(&format!("suite/{case}")), number).unwrap();
    }
    for (student, script) in [("a", "echo 1"), ("b", "echo 1"), ("fails-hidden", "tr 3 4")] {
        files::write_whole(&at(&format!("class/{student}/run.sh")), script).unwrap();
    }

    let plan = Plan {
        suite: at("suite"),
        submissions: at("class"),
        out: at("out"),
        jobs: 2,
        shard: Shard::WHOLE,
        confined: false,
        resumes: false,
        solution: None,
        marker_files: Default::default(),
    };
    Class::open(&plan).unwrap().grade(&Echo, &|_, _| {}).unwrap();
    let read = |path: &str| std::fs::read_to_string(at(path)).unwrap();
    assert_eq!(read("out/results.json").matches(SEEN).count(), 2);
    assert!(read("out/feedback/a.html").contains(SEEN));
    assert!(!read("out/feedback/fails-hidden.html").contains("Where to look"));
    assert!(read("out/index.html").contains(&format!("{SEEN}</p></td><td class=\"number\">2<")));

    let options = Options { command: "echo 1".parse().ok(), ..Options::default() };
    let suite = Suite::load(&at("suite"), &options).unwrap();
    let results = Session::new(&suite, 2, true).unwrap().test(&Echo, false, |_| Ok(())).unwrap();
    assert!(Console::default().suite(&results).starts_with(&format!("hint: {SEEN}\n")));
}

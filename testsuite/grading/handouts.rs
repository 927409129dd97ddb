//! `passlab handout`.

use crate::assert_has;
use crate::class::{SUITE, doubling};

#[test]
fn nothing_of_a_hidden_group_is_handed_out() {
    let scratch = doubling();
    let more =
        "[[group]]\nname = 'later'\ncases = ['open/0.x', 'exam.x']\nstage = 'dump'\nhidden = true";
    scratch.write_all(&[
        ("suite/suite.toml", &format!("private = ['model']\n{SUITE}\n{more}")),
        ("suite/README.md", "Double it."),
        ("suite/.gitignore", "target"),
        ("suite/.git/config", ""),
        ("suite/closed/notes.txt", ""),
        ("suite/exam.x", ""),
        ("suite/exam.dump.out", ""),
        ("suite/exam.x.bak", ""),
        ("suite/model/cc.sh", ""),
        ("suite/open/0.dump.out", ""),
    ]);
    scratch.ok("grade suite class --out suite/marks");
    insta::assert_snapshot!(scratch.ok("handout suite --out given"), @r"
    wrote 3 cases to given, and withheld 4
    These files belong to no case, and were copied too. To leave a file out, add it to `private` in suite.toml.
      README.md
      .gitignore
    ");
    let open =
        ["0", "2", "3"].map(|it| format!("open/{it}.in open/{it}.out open/{it}.x")).join(" ");
    assert_eq!(scratch.names("given").join(" "), format!(".gitignore README.md {open} suite.toml"));
    for secret in ["closed", "trap", "later", "exam", "model"] {
        assert!(!scratch.read("given/suite.toml").contains(secret), "{secret}");
    }
    assert_has!(scratch.shell("cd class/right; $PASSLAB test ../../given"), "score: 10 / 10");
    assert_has!(scratch.refused("handout suite --out given"), "it is not empty");
}

#[test]
fn a_suite_that_hides_nothing_is_copied_as_it_is() {
    let scratch = doubling();
    scratch.write("suite/suite.toml", SUITE.replace("hidden = true", ""));
    scratch.ok("handout suite --out given");
    assert!(scratch.tree("given") == scratch.tree("suite"));
}

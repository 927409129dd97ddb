//! `passlab test --report`.

use crate::scratch::Scratch;

fn report(form: &str) -> String {
    let scratch = Scratch::with(&[
        ("suite.toml", "title = 'A & B'\ncommand = 'sh {file}'"),
        ("good.sh", "echo 1"),
        ("good.out", "1"),
        ("<b> # SKIP.sh", r"printf '\033[1m\000\377]]>\357\277\277'; echo '<oops>' >&2"),
        ("<b> # SKIP.out", "1"),
    ]);
    let ran = scratch.passlab(&format!("test --report {form}"));
    assert_eq!((ran.code, ran.stderr.as_str()), (Some(1), ""));
    ran.stdout
}

#[test]
fn json() {
    insta::assert_snapshot!(report("json"));
}

#[test]
fn junit() {
    let xml = report("junit");
    let mut parts = xml.split(" time=\"");
    let start = parts.next().unwrap();
    let rest: String = parts.map(|part| part.split_once('"').unwrap().1).collect();
    insta::assert_snapshot!(format!("{start}{rest}"));
}

#[test]
fn tap() {
    insta::assert_snapshot!(report("tap"));
}

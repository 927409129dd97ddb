//! The reports of a hostile run, read by the programs that they are written for.

use super::scratch::Scratch;
use crate::assert_has;
use crate::support::require;

const NAME: &str = "=1+1 <img src=x> # SKIP \"&";

/// A case and a student, both called `NAME`, and an output with every byte and some markup in it.
fn hostile() -> Scratch {
    let scratch = Scratch::with(&[
        ("suite/suite.toml", "command = 'cat {file}'"),
        ("suite/fine.x", ""),
        ("suite/fine.out", ""),
    ]);
    let bytes: Vec<u8> = (0..=255).collect();
    scratch.write(
        &format!("suite/{NAME}.x"),
        [b"]]></pre><img src=x>\xEF\xBF\xBE", &bytes[..]].concat(),
    );
    scratch.write(&format!("suite/{NAME}.out"), "<img src=y>");
    scratch.write(&format!("class/{NAME}/notes"), "</pre><img src=z>");
    scratch
}

#[test]
fn python_reads_the_xml_the_json_and_the_csv() {
    require("python3", "python3");
    let scratch = hostile();
    scratch.grade();
    let read = scratch.shell(
        r#"$PASSLAB test suite --report junit > report.xml
python3 -c '
import csv, json, xml.etree.ElementTree as tree
print(tree.parse("report.xml").find(".//testcase[failure]").get("name"))
print(json.load(open("out/results.json"))["students"][0]["student"])
print(next(csv.DictReader(open("out/grades.csv")))["student"])'"#,
    );
    assert_eq!(read, format!("{NAME}\n{NAME}\n'{NAME}\n"));
}

#[test]
fn prove_reads_the_tap() {
    require("prove", "perl");
    let told = hostile()
        .shell("$PASSLAB test suite --report tap > report.tap; prove -e cat report.tap; true");
    assert_has!(told, "Failed 1/2 subtests");
    assert!(!told.contains("Parse errors") && !told.contains("skipped"), "{told}");
}

#[test]
fn chromium_finds_only_text_where_users_wrote_markup() {
    require("chromium", "chromium");
    let scratch = hostile();
    scratch.grade();
    let open = |page: &str| {
        scratch.shell(&format!(
            "[ $(id -u) = 0 ] && root=--no-sandbox
             chromium --headless $root --disable-gpu --disable-quic --no-first-run --disable-sync \
                 --disable-background-networking --disable-component-update \
                 --user-data-dir=profile --dump-dom \"file://$PWD/out/{page}\""
        ))
    };
    let index = open("index.html");
    assert_has!(index, r#"role="status">1 of 1<"#);
    let link = index.split("href=\"feedback/").nth(1).unwrap().split('"').next().unwrap();
    let feedback = open(&format!("feedback/{link}"));
    assert_has!(index, "<svg");
    assert_has!(feedback, "&lt;img src=y&gt;");
    let others = ["evidence", "sources"].map(|folder| open(&format!("{folder}/{link}")));
    for page in [index, feedback].into_iter().chain(others) {
        assert_has!(page, "=1+1 &lt;img src=x&gt;");
        assert!(!page.contains("<img"));
    }
}

#[test]
fn unzip_gives_a_gradescope_autograder_that_runs_by_itself() {
    require("unzip", "unzip");
    let scratch = Scratch::new();
    let class = crate::support::repository("docs/examples/class");
    scratch.shell(&format!(
        "set -e; cp -r '{}'/* .; $PASSLAB gradescope suite --out autograder.zip
         mkdir autograder; cd autograder; unzip -q ../autograder.zip -d source; mkdir results
         cp -r ../submissions/*_102_* submission; cp source/run_autograder .
         source/setup.sh; ./run_autograder",
        class.display()
    ));
    assert_eq!(scratch.json("autograder/results/results.json")["score"], 8.0);
}

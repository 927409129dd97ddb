//! What must hold of any download. Property tests and the fuzzer check it.

use std::collections::BTreeSet;

use super::{Download, Entry, Origin, Part, Submission, archive, group, layouts};
use crate::grading::files;

/// Reads each line as the name of a zip's member. It panics unless every student has a row of
/// their own, and no upload is lost in silence.
pub(crate) fn check_names(lines: &[u8]) {
    let names = lines.split(|&byte| byte == b'\n').map(archive::decode_name).enumerate();
    let entries = group(names.map(|(index, name)| Part { name, origin: Origin::Member(index) }));
    let download = Download { zip: None, layout: "", submissions: Vec::new() };
    let recognised = layouts::recognise(entries.clone(), &download);
    let (layout, found) = recognised.expect("there is no file that could be unreadable");

    check_students(layout, &found);

    let kept = BTreeSet::from_iter(found.iter().flat_map(|it| &it.parts).map(|it| &it.origin));
    // An upload may be left out only with a note that is to its own student, or that it has caused.
    // Both are tried, because a name that fits two layouts has another student when it is alone.
    let recognise = |entries| layouts::recognise(entries, &download).expect("as above").1;
    let notes = |submissions: &[Submission]| {
        submissions.iter().map(|it| it.notes.len() + it.causes.len()).sum::<usize>()
    };
    let is_noted = |upload: &Entry| {
        let (this, others) = entries.iter().cloned().partition(|it| it.name == upload.name);
        let (alone, mut owners) = (recognise(this), found.clone());
        // Brightspace's id is `12` for one student alone, but may be `12-7` in a class.
        let is_own = |it: &Submission, own: &Submission| {
            it.student == own.student || it.student.starts_with(&format!("{}-", own.student))
        };
        owners.retain(|it| alone.iter().any(|own| is_own(it, own)));
        notes(&owners) > 0 || notes(&found) > notes(&recognise(others))
    };
    // Receipts and lists of submitters are read, and are nobody's work.
    for upload in entries.iter().filter(|it| {
        !it.name.ends_with(".txt") && !it.name.ends_with(".yml") && it.name != "index.html"
    }) {
        assert!(kept.contains(&upload.parts[0].origin) || is_noted(upload), "{layout}: {upload:?}");
    }
}

/// Reads the bytes as Gradescope's YAML file, and as a Blackboard receipt.
pub(crate) fn check_metadata(bytes: &[u8]) {
    let gradescope = ["submission_metadata.yml", "submission_1/a.c", "submission_2/a.c"];
    let blackboard = [".txt", "_a.c"].map(|end| format!("CW_a_attempt_2026-01-02-03-04-05{end}"));
    let other = "CW_b_attempt_2026-01-02-03-04-05_a.c";
    for names in [gradescope, [&blackboard[0], &blackboard[1], other]] {
        let folder = tempfile::tempdir().unwrap();
        names.iter().for_each(|name| files::write_whole(&folder.path().join(name), bytes).unwrap());
        if let Ok(download) = Download::open(folder.path()) {
            check_students(download.layout, &download.submissions);
            assert!(download.layout != "Blackboard" || download.submissions.len() == 2);
        }
    }
}

/// Each student has an id of their own, and they are in order.
fn check_students(layout: &str, found: &[Submission]) {
    let students = Vec::from_iter(found.iter().map(|it| &it.student));
    assert!(students.iter().all(|student| !student.is_empty()), "{layout}: {students:?}");
    assert!(students.is_sorted_by(|one, next| one < next), "{layout}: {students:?}");
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::check_names;

    fn name() -> impl Strategy<Value = String> {
        let pieces = "_ _ _ 1 22 - . / é LATE anon _assignsubmission_ file _attempt_ \
                      2026-01-02-03-04-05 .txt .zip .tar text.html -1";
        let pieces: Vec<&str> = pieces.split_whitespace().collect();
        prop::collection::vec(prop::sample::select(pieces), 1..9).prop_map(|it| it.concat())
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 3000,
            rng_seed: RngSeed::Fixed(4),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_names_give_distinct_students(names in prop::collection::vec(name(), 1..4)) {
            check_names(names.join("\n").as_bytes());
        }
    }
}

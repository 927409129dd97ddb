//! What must hold of a download, whatever its names are. A property test and a fuzzer ask for it.

use std::collections::BTreeSet;

use super::{Download, Entry, Origin, Part, archive, group, layouts};

/// Reads each line as the name of a zip's member. It panics unless every student has a row of
/// their own, and no upload is lost in silence.
pub fn check_names(lines: &[u8]) {
    let names = lines.split(|&byte| byte == b'\n').map(archive::decode_name).enumerate();
    let entries =
        group(names.map(|(index, name)| Part { name, origin: Origin::ProcessInfo(index) }));
    let download = Download { zip: None, layout: "", submissions: Vec::new() };
    let recognised = layouts::recognise(entries.clone(), &download);
    let (layout, found) = recognised.expect("there is no file that could be unreadable");

    let students = Vec::from_iter(found.iter().map(|it| &it.student));
    assert!(students.iter().all(|student| !student.is_empty()), "{layout}: {students:?}");
    assert!(students.is_sorted_by(|one, next| one < next), "{layout}: {students:?}");

    let kept = BTreeSet::from_iter(found.iter().flat_map(|it| &it.parts).map(|it| &it.origin));
    // An upload may be left out only with a note to its own student.
    let is_noted = |upload: &Entry| {
        let (_, alone) = layouts::recognise(vec![upload.clone()], &download).expect("as above");
        let mut owners =
            found.iter().filter(|it| alone.iter().any(|own| own.student == it.student));
        owners.any(|it| !it.notes.is_empty() || !it.causes.is_empty())
    };
    // Receipts and lists of submitters are read, and are nobody's work.
    for upload in entries.iter().filter(|it| {
        !it.name.ends_with(".txt") && !it.name.ends_with(".yml") && it.name != "index.html"
    }) {
        assert!(kept.contains(&upload.parts[0].origin) || is_noted(upload), "{layout}: {upload:?}");
    }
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

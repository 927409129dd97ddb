//! The grader's fuzz targets. Each takes any bytes, and panics if a law is broken.

use super::{judge, marking, similarity, submissions, suite};

type Target = (&'static str, fn(&[u8]));

/// Each target, with its name.
pub const TARGETS: [Target; 6] = [
    ("names", submissions::laws::check_names),
    ("metadata", submissions::laws::check_metadata),
    ("suite", suite::laws::check_files),
    ("outputs", judge::laws::check_outputs),
    ("sheet", marking::laws::check_sheet),
    ("tokens", similarity::laws::check_tokens),
];

#[cfg(test)]
mod tests {
    use std::path::Path;

    use crate::grading::files;

    #[test]
    fn the_laws_hold_for_each_targets_seeds() {
        let seeds = Path::new(env!("CARGO_MANIFEST_DIR")).join("testsuite/fuzz/seeds");
        for (name, check) in super::TARGETS {
            let paths = files::list(&seeds.join(name)).expect(name);
            paths.iter().for_each(|path| check(&files::read(path).unwrap()));
        }
    }
}

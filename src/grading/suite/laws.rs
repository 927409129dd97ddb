//! What must hold of a suite, whatever its files are. The fuzzer checks it. No command is run.

use super::{Options, SUITE_FILE, Suite};
use crate::grading::files;
use crate::grading::judge::without_bom;

/// The bytes are `suite.toml`, followed by other files. Each of those begins with a line `== NAME`.
pub(crate) fn check_files(bytes: &[u8]) {
    let (folder, mut contents) = (tempfile::tempdir().unwrap(), vec![(SUITE_FILE, Vec::new())]);
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_prefix(b"== ").and_then(|name| str::from_utf8(name).ok()) {
            // The name must not lead out of the folder.
            Some(name) if !name.starts_with('/') && !name.contains("..") => {
                contents.push((name.trim_end(), Vec::new()));
            }
            _ => contents.last_mut().unwrap().1.extend(line),
        }
    }
    for (name, bytes) in contents.iter().filter(|it| !it.0.is_empty()).take(12) {
        let _ = files::write_whole(&folder.path().join(name), bytes);
    }
    for blessing in [false, true] {
        match Suite::load(folder.path(), &Options { blessing, ..Options::default() }) {
            Ok(suite) if !blessing => check_cases(&suite),
            Ok(_) => {}
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
}

/// A suite that loads has no case that fails later, and redacting moves no line of a program.
fn check_cases(suite: &Suite) {
    let lines = |text: &[u8]| without_bom(text).iter().filter(|&&byte| byte == b'\n').count();
    let redactor = suite.redactor(|_| true);
    for case in &suite.cases {
        case.input().unwrap();
        for expected in case.alternatives().unwrap() {
            expected.map(|text| case.filter().golden(text));
        }
        let (whole, cut) = (files::read(&case.program), redactor.read(&case.program));
        assert_eq!(lines(&whole.unwrap()), lines(&cut.unwrap()), "{}", case.path);
    }
}

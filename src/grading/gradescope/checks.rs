//! Finds what cannot work on Gradescope, before a package is uploaded.

use std::path::{Component, Path};
use std::time::Duration;

use toml::{Table, Value};

use crate::grading::execution::is_system_path;
use crate::grading::suite::Suite;
use crate::grading::units::{Size, Time};
use crate::grading::{Error, OrCannot, Result, files};

/// ELF's number for x86-64, which stands at offset 18.
const X86_64: [u8; 2] = [62, 0];
/// The default image, Ubuntu 22.04, has glibc 2.35.
const GLIBC: u32 = 35;
const USUAL_TIME: Duration = Duration::from_secs(10 * 60);
const LONGEST_TIME: Duration = Duration::from_secs(40 * 60);
const USUAL_MEMORY: Size = Size(768 << 20);
const LARGEST_MEMORY: Size = Size(6 << 30);

/// Refuses a program that cannot start there. If it only needs a newer image, it returns a warning.
pub(super) fn binary(bytes: &[u8], path: &Path) -> Result<Option<String>> {
    let advice = "name a passlab for x86-64 Linux with --binary";
    if !bytes.starts_with(b"\x7FELF") {
        return Err(format!("it is not a Linux program; {advice}")).or_cannot("pack", path);
    } else if bytes.get(18..20).is_some_and(|machine| machine != X86_64) {
        return Err(format!("it is built for another processor than Gradescope's; {advice}"))
            .or_cannot("pack", path);
    }
    let strings = bytes.split(|&byte| byte == 0).filter(|it| it.len() < 16);
    let versions = strings
        .filter_map(|it| str::from_utf8(it.strip_prefix(b"GLIBC_2.")?).ok()?.parse::<u32>().ok());
    Ok(versions.max().filter(|&it| it > GLIBC).map(|newest| {
        format!(
            "{} needs glibc 2.{newest}, and Gradescope's default image has 2.{GLIBC}; choose a \
             newer \
             image, or pack a passlab that was built on Ubuntu 22.04 or for musl with --binary",
            path.display()
        )
    }))
}

pub(super) fn budget(budget: Time) -> Result<Option<String>> {
    if budget.0 >= LONGEST_TIME {
        return Err(Error::new(format!(
            "Gradescope ends a run after 40 minutes at most, so a budget of {budget} cannot be kept"
        )));
    }
    Ok((budget.0 >= USUAL_TIME).then(|| {
        format!("Gradescope ends a run after 10 minutes by default; set its timeout above {budget}")
    }))
}

/// A case that exceeds the container's memory kills the whole run, and the student gets no result.
pub(super) fn memory(suite: &Suite) -> Option<String> {
    let most = suite.settings.stated_memory().max()?;
    let advice = match most > LARGEST_MEMORY {
        true => format!("its largest container has about {LARGEST_MEMORY}, so lower the limit"),
        false => "choose a larger one in its settings, or lower the limit".to_owned(),
    };
    (most >= USUAL_MEMORY).then(|| {
        format!(
            "the suite allows {most} of memory, and Gradescope's \
        default container has 768 MB in all; {advice}"
        )
    })
}

/// What a package does not do, or may not find.
pub(super) fn omissions(suite: &Suite) -> Vec<String> {
    let manual = suite.groups.iter().filter(|group| group.manual).map(|group| &group.name);
    let manual =
        manual.map(|it| format!("the manual group `{it}` is not part of the autograder's score"));
    let late =
        suite.settings.late.as_ref().map(|_| "the autograder does not apply `[late]`".into());
    let mut warnings = Vec::from_iter(manual.chain(late));
    let values = suite.settings.env.values().flat_map(|value| value.get_ref().split(':'));
    for path in values.filter(|it| it.starts_with('/') && !is_system_path(Path::new(it))) {
        warnings.push(format!("`env` names {path}, which is on this machine and is not packed"));
    }
    warnings
}

/// Refuses a suite that needs something of this machine which is not packed.
pub(super) fn local_paths(suite: &Suite) -> Result<()> {
    let refuse = |what: String, advice: &str| {
        Err(Error::new(format!("{what}, which Gradescope cannot reach\n{advice}")))
    };
    for path in suite.settings.readable.iter().map(|path| path.get_ref()) {
        if is_outside("", path) && !is_system_path(Path::new(path)) {
            let advice = "Put it in the suite, and make `prepare` copy it to {prepared}.";
            return refuse(format!("`readable` names {path}"), advice);
        }
    }
    let sources = suite.cases.iter().flat_map(|case| case.files());
    let mut relative = sources.map(|it| it.strip_prefix(&suite.folder).unwrap_or(it));
    if let Some(file) = relative.find(|it| it.starts_with("..")) {
        return refuse(format!("a case needs {}", file.display()), "Move it into the suite.");
    }
    let is_manifest = |path: &&str| {
        (files::base_name(path) == "Cargo.toml" || path.ends_with(".cargo/config.toml"))
            && !suite.is_private(path)
    };
    for manifest in suite.listing.everything().filter(is_manifest) {
        let table: Table =
            files::read_text(&suite.listing.locate(manifest))?.text().parse().unwrap_or_default();
        let folder = files::folder(manifest).trim_end_matches(".cargo");
        if let Some(path) =
            paths_in(&Value::Table(table)).into_iter().find(|path| is_outside(folder, path))
        {
            let advice = "Depend on a git repository or a registry, as `passlab new --passlab-git \
                URL` does.";
            return refuse(format!("{manifest} depends on the local path {path}"), advice);
        }
    }
    Ok(())
}

/// The value of every key `path`, at any depth.
fn paths_in(value: &Value) -> Vec<String> {
    let entries = value.as_table().into_iter().flatten();
    let paths = entries.flat_map(|(key, value)| match value.as_str() {
        Some(path) if key == "path" => vec![path.to_owned()],
        _ => paths_in(value),
    });
    paths.collect()
}

fn is_outside(folder: &str, path: &str) -> bool {
    let first = Path::new(path).components().next();
    let is_absolute = matches!(first, Some(Component::RootDir | Component::Prefix(_)));
    is_absolute || path.starts_with('~') || files::join(folder, path).starts_with("..")
}

//! `passlab gradescope`: packs a suite and passlab itself as an autograder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::Metadata;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::{Settings, checks};
use crate::grading::execution::{COMMON_TOOLS, Tools, programs_in};
use crate::grading::files::LARGEST_FILE;
use crate::grading::suite::Suite;
use crate::grading::units::Time;
use crate::grading::{OrCannot, Result, files};

/// What the lecturer is told of a package.
pub(crate) struct Packed {
    /// What its `setup.sh` will install if need be.
    pub(crate) packages: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

/// Writes the zip, with the `binary` that is to run there. `asked` are further Debian packages.
pub(crate) fn write(
    suite: &Suite,
    binary: &Path,
    budget: Time,
    asked: &[String],
    out: &Path,
) -> Result<Packed> {
    let passlab = files::read(binary)?;
    let mut warnings = Vec::from_iter(checks::binary(&passlab, binary)?);
    warnings.extend(checks::budget(budget)?);
    warnings.extend(checks::memory(suite));
    warnings.extend(checks::omissions(suite));
    checks::local_paths(suite)?;

    // A package is installed only if its program is missing. One that was asked for always is.
    let mut named = Tools::of(suite).named;
    named.extend(suite.settings.prepare.iter().flat_map(|line| programs_in(line)));
    named.extend(suite.rules().flat_map(|it| &it.checker).map(|it| it.words()[0].clone()));
    let needed = COMMON_TOOLS.iter().filter_map(|&(programs, package)| {
        Some((package, *programs.iter().rfind(|program| named.contains(**program))?))
    });
    let mut packages = BTreeMap::from_iter(needed.chain(asked.iter().map(|it| (it.as_str(), ""))));
    if let Some(version) = packages.get_mut("rustup") {
        // The image's own Rust is too old, so `setup.sh` is told which one will do.
        *version = env!("CARGO_PKG_RUST_VERSION");
        packages.extend([("build-essential", "cc"), ("curl", "curl")]);
    }
    let list = String::from_iter(packages.iter().map(|(name, check)| format!("{name} {check}\n")));

    let settings = Settings { format: Settings::FORMAT, budget };
    let settings = serde_json::to_string(&settings).or_cannot("write", out)? + "\n";

    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, mode, contents: &[u8]| {
        // Compressing would save a few megabytes, and take most of the time.
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        zip.start_file(name, options.unix_permissions(mode)).or_cannot("write", out)?;
        zip.write_all(contents).or_cannot("write", out)
    };
    add("setup.sh", 0o755, include_bytes!("setup.sh"))?;
    add("run_autograder", 0o755, include_bytes!("run_autograder"))?;
    add("passlab", 0o755, &passlab)?;
    add("packages", 0o644, list.as_bytes())?;
    add(Settings::FILE, 0o644, settings.as_bytes())?;
    for (path, file, metadata) in contents(suite, out)? {
        add(&format!("suite/{path}"), files::mode(&metadata), &files::read(&file)?)?;
    }
    files::write_whole(out, zip.finish().or_cannot("write", out)?.into_inner())?;
    Ok(Packed { packages: packages.into_keys().map(str::to_owned).collect(), warnings })
}

/// The suite's files, except private ones and the zip itself.
fn contents<'a>(suite: &'a Suite, out: &Path) -> Result<Vec<(&'a str, PathBuf, Metadata)>> {
    let own = out.canonicalize().ok();
    let checkers = Vec::from_iter(suite.rules().flat_map(|rules| suite.checker_files(rules)));
    let mut in_cases: BTreeSet<&Path> = suite.cases.iter().flat_map(|case| case.files()).collect();
    in_cases.extend(checkers.iter().map(PathBuf::as_path));
    let mut contents = Vec::new();
    for path in suite.listing.everything() {
        let file = suite.listing.locate(path);
        let is_wanted = !suite.is_private(path) || in_cases.contains(file.as_path());
        if is_wanted && (own.is_none() || file.canonicalize().ok() != own) {
            let metadata = file.metadata().or_cannot("read", &file)?;
            contents.push((path, file, metadata));
        }
    }
    match contents.iter().map(|(.., metadata)| metadata.len()).sum::<u64>() <= LARGEST_FILE.0 {
        true => Ok(contents),
        false => Err(files::too_large(LARGEST_FILE)).or_cannot("pack", &suite.folder),
    }
}

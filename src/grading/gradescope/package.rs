//! `passlab gradescope`: packs a suite and passlab itself as an autograder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::Metadata;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::Settings;
use crate::grading::error::OrCannot;
use crate::grading::files::LARGEST_FILE;
use crate::grading::run::Time;
use crate::grading::run::tools::{COMMON_TOOLS, Tools};
use crate::grading::suite::Suite;
use crate::grading::{Result, files};

/// Writes the zip, with the `binary` that is to run there. Gives the Debian packages that its
/// `setup.sh` will install if need be: those `asked` for, and those of the suite's programs.
pub(crate) fn write(
    suite: &Suite,
    binary: &Path,
    budget: Time,
    asked: &[String],
    out: &Path,
) -> Result<Vec<String>> {
    let passlab = files::read(binary)?;
    if !passlab.starts_with(b"\x7FELF") {
        let why = "it is no Linux program; name a passlab for Linux with --binary";
        return Err(why).or_cannot("pack", binary);
    }
    // A package is installed only if its program is missing. One that was asked for always is.
    let named = Tools::of(suite).named;
    let needed = COMMON_TOOLS.iter().filter_map(|&(programs, package)| {
        Some((package, *programs.iter().rfind(|program| named.contains(**program))?))
    });
    let packages: BTreeMap<&str, &str> =
        needed.chain(asked.iter().map(|it| (it.as_str(), ""))).collect();
    let list: String =
        packages.iter().map(|(package, program)| format!("{package} {program}\n")).collect();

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
    Ok(packages.into_keys().map(str::to_owned).collect())
}

/// The suite's files but for private ones, and for the zip itself if it lies among them.
fn contents<'a>(suite: &'a Suite, out: &Path) -> Result<Vec<(&'a str, PathBuf, Metadata)>> {
    let own = out.canonicalize().ok();
    let in_cases: BTreeSet<&Path> = suite.cases.iter().flat_map(|case| case.files()).collect();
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

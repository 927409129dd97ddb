//! Reading a program, and the files that a run may use.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use super::exit::Failure;
use crate::diagnostic::{Code, Diagnostic, MessageFormat};
use crate::files::write_whole;
use crate::languages::Language;
use crate::runtime::Files;
use crate::source::{Source, SourceError};

/// The language that `--lang` names, or else the one that has the file's extension.
pub(super) fn language_of(
    path: &Path,
    named: Option<&str>,
    languages: &[&'static dyn Language],
) -> Result<&'static dyn Language, Failure> {
    let is_it = |language: &dyn Language| match named {
        Some(name) => name.eq_ignore_ascii_case(language.name()),
        None => path
            .extension()
            .is_some_and(|it| language.file_extensions().any(|own| it.eq_ignore_ascii_case(own))),
    };
    if let Some(&language) = languages.iter().find(|&&language| is_it(language)) {
        return Ok(language);
    }
    let list = |each: fn(&dyn Language) -> String| {
        languages.iter().map(|&it| each(it)).collect::<Vec<_>>()
    };
    let lang = format!("--lang {}", list(|it| it.name().to_lowercase()).join("|"));
    if path == Path::new("-") {
        return Err(Failure::Message(format!("a program on standard input needs {lang}")));
    }
    // A file that is not there is the more useful thing to say.
    File::open(path)
        .and_then(|mut file| file.read(&mut []))
        .map_err(|it| Failure::file("read", path, &it))?;
    Err(Failure::Message(format!(
        "cannot tell the language of {} from its extension\nuse one of {}, or give {lang}",
        path.display(),
        list(|it| format!(".{}", Vec::from_iter(it.file_extensions()).join(" ."))).join(" "),
    )))
}

/// The program in a file, or on standard input for `-`. It is `None` if it is over the limit, which
/// is an error in the program, and has been reported as one.
pub(super) fn read_source(path: &Path, format: MessageFormat) -> Result<Option<Source>, Failure> {
    let name = if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() };
    let bytes = read_past(Source::MAX_BYTES, path)?;
    match Source::decode(&name, bytes) {
        Ok(source) => Ok(Some(source)),
        Err(limit @ SourceError::TooLarge) => {
            let error =
                Diagnostic::error(Code::SOURCE_LIMIT, format!("cannot take {name}: {limit}"));
            let _ = io::stderr().write_all(error.render(&Source::new(name, ""), format).as_bytes());
            Ok(None)
        }
        Err(why) => Err(Failure::Message(format!("cannot read {name}: {why}"))),
    }
}

/// Reads a file, or standard input for `-`. It stops one byte past the limit, because the path may
/// name a device that never ends.
pub(super) fn read_past(limit: usize, path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let mut read = |reader: &mut dyn Read| reader.take(limit as u64 + 1).read_to_end(&mut bytes);
    let outcome = match path == Path::new("-") {
        true => read(&mut io::stdin()),
        false => File::open(path).and_then(|mut file| read(&mut file)),
    };
    outcome.map_err(|error| Failure::file("read", path, &error))?;
    Ok(bytes)
}

/// The real file system.
pub(super) struct FileSystem;

impl Files for FileSystem {
    fn open(&self, path: &str) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(File::open(path)?))
    }

    fn write(&self, path: &str, contents: &[u8]) -> io::Result<()> {
        write_whole(Path::new(path), contents)
    }
}

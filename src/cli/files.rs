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
    let from_input = path == Path::new("-");
    let name = if from_input { "<stdin>".to_owned() } else { path.display().to_string() };
    let mut bytes = Vec::new();
    // One byte more than the limit is enough to tell, even of a device that never ends.
    let mut read =
        |reader: &mut dyn Read| reader.take(Source::MAX_BYTES as u64 + 1).read_to_end(&mut bytes);
    let outcome = if from_input {
        read(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut it| read(&mut it))
    };
    outcome.map_err(|error| Failure::file("read", path, &error))?;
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

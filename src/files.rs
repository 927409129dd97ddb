//! Writes a file whole or not at all: beside its place first, and then by renaming.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// Writes a file so that nobody ever sees half of it.
pub(crate) fn write_whole(path: &Path, contents: &[u8]) -> io::Result<()> {
    let (draft, mut file) = Draft::begin(path)?;
    file.write_all(contents)?;
    draft.publish()
}

/// A file that is not yet in its place. It is removed unless it is published.
pub(crate) struct Draft {
    /// `None` for a device or a pipe, which must be written to and not replaced.
    temporary: Option<TempPath>,
    place: PathBuf,
}

impl Draft {
    /// A draft, and the file to fill. It has the permissions of the file that it will replace.
    pub(crate) fn begin(path: &Path) -> io::Result<(Draft, File)> {
        let old = match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            old => Some(old?),
        };
        if old.as_ref().is_some_and(|old| !old.is_file()) || is_own_stream(path) {
            let stream = File::options().append(true).open(path)?;
            return Ok((Draft { temporary: None, place: path.to_owned() }, stream));
        }
        let place = behind_links(path);
        let (file, temporary) = (tempfile::Builder::new().prefix(".passlab-"))
            .make_in(folder_of(&place), |path| File::create_new(path))?
            .into_parts();
        if let Some(old) = old {
            // Some file systems have no permissions to set.
            let _ = file.set_permissions(old.permissions());
        }
        Ok((Draft { temporary: Some(temporary), place }, file))
    }

    /// Puts it in its place, in one step.
    pub(crate) fn publish(self) -> io::Result<()> {
        self.temporary.map_or(Ok(()), |it| it.persist(&self.place).map_err(|failure| failure.error))
    }
}

/// The folder that holds a path. It is `.` for a bare name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// These lead to a plain file when the shell has opened one, as `>> log` does.
fn is_own_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|stream| path.starts_with(stream))
}

/// Where a link leads, even if nothing is there yet. The caller has ruled out a loop.
fn behind_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    while let Ok(target) = fs::read_link(&path) {
        path = folder_of(&path).join(target);
    }
    path
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_link_stays_a_link_and_a_file_keeps_its_permissions() {
        let folder = tempfile::tempdir().unwrap();
        let [link, file, circle] = ["link", "file", "circle"].map(|it| folder.path().join(it));
        symlink("file", &link).unwrap();
        write_whole(&link, b"old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o600)).unwrap();
        write_whole(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);

        symlink("circle", &circle).unwrap();
        assert!(write_whole(&circle, b"").is_err());
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
    }
}

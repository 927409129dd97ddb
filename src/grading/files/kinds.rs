//! Recognises kinds of files, such as those that no person wrote.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// Whether an operating system or an editor makes a file or folder of this name by itself.
pub(crate) fn is_system_file(name: &str) -> bool {
    let names = ["__MACOSX", ".DS_Store", "Icon\r", "Thumbs.db", "desktop.ini", "$RECYCLE.BIN"];
    names.iter().any(|it| name.eq_ignore_ascii_case(it))
        || name.starts_with("._")
        || name.starts_with("~$")
        || name.ends_with(":Zone.Identifier")
}

/// `Makefile`, `makefile` or `GNUmakefile`, in any folder.
pub(crate) fn is_makefile(path: &str) -> bool {
    path.to_lowercase().ends_with("makefile")
}

/// Whether a build tool has marked this folder as its own, as Cargo marks `target`.
pub(crate) fn is_cache(folder: &Path) -> bool {
    folder.ends_with("__pycache__") || folder.join("CACHEDIR.TAG").is_file()
}

/// Whether a file is a compiled program or library, for Linux, macOS or the JVM.
pub(crate) fn is_compiled(path: &Path) -> io::Result<bool> {
    let mut start = Vec::new();
    File::open(path)?.take(8).read_to_end(&mut start)?;
    let signatures: [&[u8]; 4] =
        [b"\x7FELF", b"\xCF\xFA\xED\xFE", b"\xCA\xFE\xBA\xBE", b"!<arch>\n"];
    Ok(signatures.iter().any(|it| start.starts_with(it)))
}

//! Recognises kinds of files, such as those that no person wrote.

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

/// Whether these are the first bytes of a compiled program, for Linux, macOS or the JVM.
pub(crate) fn is_compiled(start: &[u8]) -> bool {
    [b"\x7FELF", b"\xCF\xFA\xED\xFE", b"\xCA\xFE\xBA\xBE"]
        .iter()
        .any(|mark| start.starts_with(*mark))
}

//! Makes archives for the tests, broken and hostile ones too.

use std::io::{Cursor, Write};

use flate2::write::GzEncoder;
use tar::EntryType;
use zip::write::SimpleFileOptions;

/// A zip without run bits. Contents that begin with `-> ` make a link.
pub fn zip(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().unix_permissions(0o644);
    for (name, contents) in files {
        if let Some(target) = contents.as_ref().strip_prefix(b"-> ") {
            zip.add_symlink(name, String::from_utf8_lossy(target), options).unwrap();
        } else {
            zip.start_file(name, options).unwrap();
            zip.write_all(contents.as_ref()).unwrap();
        }
    }
    zip.finish().unwrap().into_inner()
}

/// A tar. Contents that begin with `-> ` make a link, and with `=> ` a hard link.
pub fn tar(files: &[(&str, &str)]) -> Vec<u8> {
    let mut tar = tar::Builder::new(Vec::new());
    for (name, contents) in files {
        let (kind, target, contents) = match contents.split_at_checked(3) {
            Some(("-> ", target)) => (EntryType::Symlink, target, ""),
            Some(("=> ", target)) => (EntryType::Link, target, ""),
            _ => (EntryType::Regular, "", *contents),
        };
        // The names are set by hand, since the crate would refuse the hostile ones.
        let mut header = tar::Header::new_gnu();
        header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
        header.as_old_mut().linkname[..target.len()].copy_from_slice(target.as_bytes());
        header.set_entry_type(kind);
        header.set_size(contents.len() as u64);
        header.set_mode(0o644);
        header.set_cksum();
        tar.append(&header, contents.as_bytes()).unwrap();
    }
    tar.into_inner().unwrap()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Replaces every `old` with `new`, which must be as long.
pub fn patched(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    while let Some(at) = bytes.windows(old.len()).position(|window| window == old) {
        bytes[at..at + old.len()].copy_from_slice(new);
    }
    bytes
}

/// Each member of a zip, with its text.
pub fn unzipped(path: &std::path::Path) -> Vec<(String, String)> {
    let mut zip = zip::ZipArchive::new(std::fs::File::open(path).unwrap()).unwrap();
    let members = (0..zip.len()).map(|index| {
        let member = zip.by_index(index).unwrap();
        (
            String::from_utf8_lossy(member.name_raw()).into_owned(),
            std::io::read_to_string(member).unwrap(),
        )
    });
    members.collect()
}

/// A zip whose files were each last changed on some day of January 2025.
pub fn dated_zip(files: &[(&str, &str, u8)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for &(name, contents, day) in files {
        let time = zip::DateTime::from_date_and_time(2025, 1, day, 12, 0, 0).unwrap();
        zip.start_file(name, SimpleFileOptions::default().last_modified_time(time)).unwrap();
        zip.write_all(contents.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

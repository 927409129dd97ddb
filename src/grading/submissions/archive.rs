//! Reads zip and tar archives, and the names in them.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::path::Path;
use std::time::SystemTime;

use flate2::bufread::MultiGzDecoder;
use tar::EntryType;
use unicode_normalization::UnicodeNormalization;
use zip::read::ZipFile;
use zip::result::ZipResult;
use zip::{ExtraField, ZipArchive};

use super::unpacker::{UnpackError, Unpacker};
use crate::diagnostic::wording::{brief, system_reason};
use crate::grading::calendar::Moment;
use crate::grading::files;

/// Endings of the archives that can be unpacked, then of those that cannot.
const READABLE: [&str; 4] = [".tar.gz", ".tgz", ".tar", ".zip"];
const UNSUPPORTED: [&str; 6] = [".rar", ".7z", ".tar.xz", ".tar.bz2", ".tar.zst", ".zipx"];
/// How much of a tar may lie between two files, for the long names that are kept there.
const LONGEST_HEADER: u64 = 1 << 20;

/// The upper half of code page 437, which a zip's names are in unless they are UTF-8.
const CP437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                     └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// Decodes a file name. macOS writes UTF-8 without saying so, and `é` as `e` plus an accent.
/// PowerShell writes `\` between folders.
pub(super) fn decode_name(bytes: &[u8]) -> String {
    let old = |&byte: &u8| match byte.checked_sub(128) {
        Some(index) => CP437.chars().nth(index.into()).unwrap_or('?'),
        None => byte.into(),
    };
    let name =
        str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(old).collect(), str::to_owned);
    name.replace('\\', "/").nfc().collect()
}

/// Splits an archive's name into its stem and its ending.
pub(super) fn split_name(name: &str) -> Option<(&str, &'static str)> {
    let lower = name.to_ascii_lowercase();
    let ending = READABLE.into_iter().chain(UNSUPPORTED).find(|ending| lower.ends_with(ending))?;
    Some((&name[..name.len() - ending.len()], ending))
}

pub(super) fn is_unsupported(name: &str) -> bool {
    split_name(name).is_some_and(|(_, ending)| UNSUPPORTED.contains(&ending))
}

/// Unpacks an archive. Its first bytes decide its kind, because students rename archives.
pub(super) fn extract(path: &Path, unpacker: &mut Unpacker) -> Result<(), UnpackError> {
    let name = files::name_of(path);
    let mut file = BufReader::new(File::open(path)?);
    let start = file.fill_buf()?;
    let unsupported = |kind: &str| {
        UnpackError::Unreadable(format!(
            "it is a {kind} archive, which passlab cannot unpack; a .zip or .tar.gz is needed"
        ))
    };
    let extracted = match (start, split_name(&name).map(|(_, ending)| ending)) {
        ([b'P', b'K', ..], _) => extract_zip(file, unpacker),
        ([0x1F, 0x8B, ..], _) => extract_tar(MultiGzDecoder::new(file), unpacker),
        ([b'R', b'a', b'r', b'!', ..], _) => Err(unsupported(".rar")),
        ([b'7', b'z', 0xBC, ..], _) => Err(unsupported(".7z")),
        _ if start.get(257..262) == Some(b"ustar") => extract_tar(file, unpacker),
        (_, Some(ending)) if UNSUPPORTED.contains(&ending) => Err(unsupported(ending)),
        ([], _) => Err(UnpackError::Unreadable("it is empty".to_owned())),
        (_, Some(".tar")) => extract_tar(file, unpacker),
        _ => Err(UnpackError::Unreadable("it is not an archive, or is damaged".to_owned())),
    };
    extracted.and_then(|()| unpacker.make_links()).map_err(|fault| match fault {
        UnpackError::Unreadable(why) => UnpackError::Unreadable(format!("{}: {why}", brief(&name))),
        grader => grader,
    })
}

fn incomplete(error: impl std::fmt::Display) -> UnpackError {
    UnpackError::Unreadable(format!(
        "it is incomplete or damaged ({})",
        brief(&system_reason(&error))
    ))
}

pub(super) fn names_in(zip: &ZipArchive<impl Read + Seek>) -> ZipResult<Vec<String>> {
    (0..zip.len()).map(|index| Ok(decode_name(zip.by_index_data(index)?.name_raw()))).collect()
}

fn extract_zip(file: impl Read + Seek, unpacker: &mut Unpacker) -> Result<(), UnpackError> {
    let mut zip = ZipArchive::new(file).map_err(incomplete)?;
    let mut names = names_in(&zip).map_err(incomplete)?.into_iter().enumerate();
    names.try_for_each(|(index, name)| extract_member(&mut zip, index, &name, unpacker))
}

pub(super) fn extract_member(
    zip: &mut ZipArchive<impl Read + Seek>,
    index: usize,
    name: &str,
    unpacker: &mut Unpacker,
) -> Result<(), UnpackError> {
    if name.is_empty() || name.ends_with('/') {
        return unpacker.folder(name).map(drop);
    }
    let member = zip.by_index(index).map_err(|error| UnpackError::damaged(name, &error))?;
    if member.is_symlink() {
        let target = io::read_to_string(member.take(4096));
        return unpacker.link(name, &target.map_err(|error| UnpackError::damaged(name, &error))?);
    }
    let modified = time_of(&member);
    unpacker.file(name, member, modified).map(drop)
}

/// A zip stores each time in its maker's time zone, to two seconds. It may also store the exact
/// time.
fn time_of(member: &ZipFile<'_, impl Read>) -> Option<SystemTime> {
    let exact = member.extra_data_fields().find_map(|field| match field {
        ExtraField::ExtendedTimestamp(times) => Some(Moment(times.mod_time()?.into())),
        _ => None,
    });
    let rough = member.last_modified().and_then(|it| {
        let [month, day, hour, minute, second] =
            [it.month(), it.day(), it.hour(), it.minute(), it.second()].map(i64::from);
        Moment::of([it.year().into(), month, day, hour, minute, second])
    });
    exact.or(rough).map(Moment::as_utc)
}

fn extract_tar(stream: impl Read, unpacker: &mut Unpacker) -> Result<(), UnpackError> {
    let allowance = Cell::new(LONGEST_HEADER);
    let mut tar = tar::Archive::new(LimitedReader { stream, allowance: &allowance });
    for entry in tar.entries().map_err(incomplete)? {
        let entry = entry.map_err(incomplete)?;
        let (name, size) = (decode_name(&entry.path_bytes()), entry.size());
        let target = decode_name(&entry.link_name_bytes().unwrap_or_default());
        match entry.header().entry_type() {
            EntryType::Directory => unpacker.folder(&name).map(drop)?,
            EntryType::Symlink => unpacker.link(&name, &target)?,
            EntryType::Link => unpacker.hard_link(&name, &target)?,
            EntryType::Regular | EntryType::Continuous | EntryType::GNUSparse => {
                allowance.set(u64::MAX);
                let modified = entry.header().mtime().ok().map(|it| Moment(it as i64).as_utc());
                if unpacker.file(&name, entry, modified)? < size {
                    return Err(incomplete(format!("the end of {name} is missing")));
                }
            }
            _ => {}
        }
        allowance.set(LONGEST_HEADER);
    }
    // A whole tar ends in empty blocks, and gzip's checksum comes after those.
    match io::copy(&mut tar.into_inner(), &mut io::sink()).map_err(incomplete)? {
        0 => Err(incomplete("its end is missing")),
        _ => Ok(()),
    }
}

/// A reader that fails once its allowance is spent. The tar crate keeps a header in memory,
/// however long it claims to be.
struct LimitedReader<'a, R> {
    stream: R,
    allowance: &'a Cell<u64>,
}

impl<R: Read> Read for LimitedReader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.stream.read(buffer)?;
        let left = self.allowance.get().checked_sub(read as u64);
        self.allowance
            .set(left.ok_or_else(|| io::Error::other("a header is over the limit of 1MiB"))?);
        Ok(read)
    }
}

//! Turns bytes into text, however an editor saved them.

use encoding_rs::{Encoding, WINDOWS_1252};

/// Decodes a whole file, or says why it is not text. A byte-order mark is believed; without one,
/// what is not UTF-8 is Windows-1252.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<String, String> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err("it is in UTF-32; save it as UTF-8".to_owned());
    }
    let text = match Encoding::for_bom(&bytes) {
        Some((encoding, mark)) => decode_marked(encoding, &bytes[mark..])?,
        None if looks_like_utf16(&bytes) => {
            return Err("it looks like UTF-16 without a byte-order mark; save it as UTF-8".into());
        }
        None => match stray_byte(&bytes) {
            Some(at) => {
                let line = line_of(&String::from_utf8_lossy(&bytes[..at]), at);
                return Err(format!("it is mostly UTF-8, but line {line} has a byte that is not"));
            }
            None => decode_unmarked(bytes),
        },
    };
    match text.find('\0') {
        None => Ok(text),
        Some(at) => Err(format!(
            "it is a binary file, not text: line {} holds a NUL byte",
            line_of(&text, at)
        )),
    }
}

/// Decodes bytes that came with no byte-order mark.
pub(crate) fn decode_unmarked(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| {
        WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
    })
}

/// Drops a byte-order mark, and turns CR LF and CR into LF.
pub(crate) fn normalise(mut text: String) -> String {
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

fn decode_marked(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, String> {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    if damaged {
        let line = line_of(&text, text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0));
        let name = encoding.name();
        return Err(format!(
            "its byte-order mark says {name}, but line {line} is not valid {name}"
        ));
    }
    Ok(text.into_owned())
}

/// The first invalid byte of a file that is plainly meant as UTF-8. Read as Windows-1252, all its
/// other accents would be garbled in silence. Such a file seldom holds valid UTF-8 by chance.
fn stray_byte(bytes: &[u8]) -> Option<usize> {
    let first = str::from_utf8(bytes).err()?.valid_up_to();
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|it| !it.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    (valid > invalid).then_some(first)
}

/// Programs are mostly ASCII, which in UTF-16 makes every other byte zero.
fn looks_like_utf16(bytes: &[u8]) -> bool {
    let pairs = || bytes.chunks_exact(2).take(8);
    let zero_at = |side: usize| pairs().all(|pair| pair[side] == 0 && pair[1 - side] != 0);
    bytes.len() >= 4 && (zero_at(0) || zero_at(1))
}

fn line_of(text: &str, offset: usize) -> usize {
    normalise(text[..offset].to_owned()).matches('\n').count() + 1
}

//! CSV files, as spreadsheets and learning systems save them.

pub(crate) mod ids;

use std::path::{Path, PathBuf};

use csv::{Position, QuoteStyle, StringRecord};
use encoding_rs::Encoding;

use crate::grading::files::{self, Batch};
use crate::grading::units::{Size, is_digits};
use crate::grading::{Error, OrCannot, Result};

const LARGEST_FILE: Size = Size(16 << 20);
const MAX_CELLS: usize = 2_000_000;
/// The first bytes of an Excel or LibreOffice workbook, in the new format and in the old one.
const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xD0\xCF\x11\xE0"];

#[derive(Default)]
pub(crate) struct Sheet {
    pub(crate) path: PathBuf,
    pub(crate) header: Vec<String>,
    /// Each row that is not empty, with the number of its line. None is shorter than the header.
    pub(crate) rows: Vec<(u64, Vec<String>)>,
    delimiter: u8,
    /// Whether to begin with a byte-order mark, which tells a spreadsheet that this is UTF-8.
    has_bom: bool,
    /// Whether it was read as UTF-16.
    was_utf16: bool,
}

/// How a sheet is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// In UTF-8, with the delimiter that it came with.
    Plain,
    /// The same, but with commas unless it came with semicolons.
    NoTabs,
    /// With every field in quotes, and in UTF-16 if it came so.
    Quoted,
}

impl Sheet {
    /// Writes a new CSV file, with commas.
    pub(crate) fn write_new(
        batch: &mut Batch,
        path: &Path,
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: impl Iterator<Item = Vec<String>>,
    ) -> Result<()> {
        let header = header.into_iter().map(Into::into).collect();
        let rows = (2..).zip(rows).collect();
        Sheet { header, rows, delimiter: b',', ..Sheet::default() }.write(batch, path, Style::Plain)
    }

    /// Reads a sheet. Its header is the first row that `is_header` accepts with any delimiter;
    /// `wanted` describes that row, in case there is none.
    pub(crate) fn read(
        path: &Path,
        wanted: &str,
        is_header: impl Fn(&[String]) -> bool,
        warnings: &mut Vec<String>,
    ) -> Result<Sheet> {
        let bytes = files::read_within(path, LARGEST_FILE)?;
        if WORKBOOKS.iter().any(|mark| bytes.starts_with(mark)) {
            return Err("it is a workbook; save it as CSV").or_cannot("read", path);
        }
        let text = files::plain_text(&bytes).or_cannot("read", path)?;
        let bom = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
        let is_legacy = bom.is_none() && str::from_utf8(&bytes).is_err();
        if is_legacy {
            let advice = "if its letters look wrong, save it as UTF-8";
            warnings.push(format!("{} was read as Windows-1252; {advice}", path.display()));
        }
        for delimiter in *b",;\t|" {
            let mut sheet = Sheet {
                path: path.to_owned(),
                delimiter,
                has_bom: bom.is_some() || is_legacy,
                was_utf16: bom.is_some_and(|it| it != encoding_rs::UTF_8),
                ..Sheet::default()
            };
            sheet.parse(&text, &is_header)?;
            if !sheet.header.is_empty() {
                return Ok(sheet);
            }
        }
        Err(format!("it has no header row with {wanted}")).or_cannot("read", path)
    }

    /// Leaves out what comes before the header, and the empty cells that spreadsheets pad with.
    fn parse(&mut self, text: &str, is_header: impl Fn(&[String]) -> bool) -> Result<()> {
        let mut reader = csv::ReaderBuilder::new();
        let reader = reader.has_headers(false).flexible(true).delimiter(self.delimiter);
        let (mut reader, mut record) = (reader.from_reader(text.as_bytes()), StringRecord::new());
        let (mut start, mut size) = (Position::new(), 0);
        while reader.read_record(&mut record).or_cannot("read", &self.path)? {
            let written = &text[start.byte() as usize..reader.position().byte() as usize];
            let line = start.line() + written.bytes().take_while(|&it| it == b'\n').count() as u64;
            start = reader.position().clone();
            let filled = (0..record.len()).rfind(|&it| !record[it].trim().is_empty());
            let Some(last) = filled else { continue };
            size += self.header.len().max(last + 1);
            if size > MAX_CELLS {
                return Err(self.error(line, &format!("it is over the limit of {MAX_CELLS} cells")));
            }
            let mut cells = Vec::from_iter(record.iter().take(last + 1).map(str::to_owned));
            if self.header.is_empty() {
                self.header = Some(cells).filter(|it| is_header(it)).unwrap_or_default();
            } else if cells.iter().any(|cell| has_unclosed_quote(cell, written)) {
                return Err(self.error(line, "a quote opens here, and is not closed"));
            } else {
                cells.resize(cells.len().max(self.header.len()), String::new());
                self.rows.push((line, cells));
            }
        }
        Ok(())
    }

    /// Whether a decimal comma without quotes would make two cells of one number.
    pub(crate) fn has_commas(&self) -> bool {
        self.delimiter == b','
    }

    pub(crate) fn write(&self, batch: &mut Batch, path: &Path, style: Style) -> Result<()> {
        let start = if self.has_bom { "\u{feff}".as_bytes() } else { b"" };
        let needs_commas = style == Style::NoTabs && self.delimiter != b';';
        let quotes =
            if style == Style::Quoted { QuoteStyle::Always } else { QuoteStyle::Necessary };
        let mut writer = csv::WriterBuilder::new()
            .flexible(true)
            .delimiter(if needs_commas { b',' } else { self.delimiter })
            .quote_style(quotes)
            .from_writer(start.to_vec());
        for cells in [&self.header].into_iter().chain(self.rows.iter().map(|(_, cells)| cells)) {
            writer.write_record(cells).or_cannot("write", path)?;
        }
        let mut bytes = writer.into_inner().or_cannot("write", path)?;
        if style == Style::Quoted && self.was_utf16 {
            bytes =
                String::from_utf8_lossy(&bytes).encode_utf16().flat_map(u16::to_le_bytes).collect();
        }
        batch.write(path, bytes)
    }

    pub(crate) fn error(&self, line: u64, message: &str) -> Error {
        Error::new(format!("{}:{line}: {message}", self.path.display()))
    }
}

/// After a stray quote, the CSV reader puts the rows below into one cell, and reports no error.
fn has_unclosed_quote(cell: &str, written_row: &str) -> bool {
    let quoted = || format!("\"{}\"", cell.replace('"', "\"\""));
    cell.trim_end().contains('\n') && !written_row.contains(&quoted())
}

/// The first column with one of these headings, in any letter case.
pub(crate) fn column(header: &[String], headings: &[&str]) -> Option<usize> {
    let find = |heading: &&str| {
        header.iter().position(|it| it.trim().to_lowercase() == heading.to_lowercase())
    };
    headings.iter().find_map(find)
}

/// A cell, trimmed. A short row has empty ones.
pub(crate) fn cell(cells: &[String], column: usize) -> &str {
    cells.get(column).map_or("", |cell| cell.trim())
}

/// A number with either decimal mark. If it has both, the first must separate thousands, as in
/// `1,000.5`. So `7.5,` is not a number, and is never read as 75.
pub(crate) fn number(text: &str) -> Option<f64> {
    let mut plain = text.trim().to_owned();
    if let Some((comma, point)) = plain.rfind(',').zip(plain.rfind('.')) {
        let separator = if comma < point { ',' } else { '.' };
        let mut thousands = plain[..comma.max(point)].split(separator).skip(1);
        thousands.all(|it| it.len() == 3 && is_digits(it)).then_some(())?;
        plain.retain(|it| it != separator);
    }
    plain.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// A mark as a cell. It is empty if there is none.
pub(crate) fn mark_cell(mark: Option<f64>) -> String {
    mark.map(|mark| mark.to_string()).unwrap_or_default()
}

/// Text that a spreadsheet will show, and never run as a formula.
pub(crate) fn escape_formula(text: &str) -> String {
    let is_formula =
        text.starts_with(['\t', '\r', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    format!("{}{text}", if is_formula { "'" } else { "" })
}

#[cfg(test)]
mod tests {
    use super::number;

    #[test]
    fn two_kinds_of_separator_are_only_for_thousands() {
        for (text, value) in [("7,5", 7.5), ("1,000.5", 1000.5), ("-1.000.000,25", -1_000_000.25)] {
            assert_eq!(number(text), Some(value), "{text}");
        }
        for text in ["7.5,", "7,5.", "1,5.5", "7.,5", "1.2.3,4", "1,2,3", "inf"] {
            assert_eq!(number(text), None, "{text}");
        }
    }
}

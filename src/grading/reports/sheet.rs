//! CSV files, as spreadsheets and learning systems save them.

use std::path::{Path, PathBuf};

use crate::grading::error::OrCannot;
use crate::grading::{Error, Result, files};

pub(super) struct Sheet {
    pub(super) path: PathBuf,
    pub(super) header: Vec<String>,
    /// Each row that is not empty, with the number of its line.
    pub(super) rows: Vec<(u64, Vec<String>)>,
    delimiter: u8,
    /// Whether to begin with a byte-order mark, which tells a spreadsheet that this is UTF-8.
    is_marked: bool,
}

impl Sheet {
    /// A sheet to be written, with commas.
    pub(super) fn new(header: Vec<String>, rows: impl Iterator<Item = Vec<String>>) -> Sheet {
        let rows = (2..).zip(rows).collect();
        Sheet { path: PathBuf::new(), header, rows, delimiter: b',', is_marked: false }
    }

    /// Reads a sheet. Its header is the first row that `is_header` accepts with any delimiter;
    /// `wanted` describes that row, in case there is none.
    pub(super) fn read(
        path: &Path,
        wanted: &str,
        is_header: impl Fn(&[String]) -> bool,
    ) -> Result<Sheet> {
        let bytes = files::read(path)?;
        if bytes.starts_with(b"PK\x03\x04") {
            return Err("it is a workbook; save it as CSV").or_cannot("read", path);
        }
        let is_marked = str::from_utf8(&bytes).map_or(true, |text| text.starts_with('\u{feff}'));
        let source = files::read_text(path)?;
        for delimiter in *b",;\t|" {
            let mut reader = csv::ReaderBuilder::new();
            let reader = reader.has_headers(false).flexible(true).delimiter(delimiter);
            let mut rows = Vec::new();
            for record in reader.from_reader(source.text().as_bytes()).records() {
                let record = record.or_cannot("read", path)?;
                let cells: Vec<String> = record.iter().map(str::to_owned).collect();
                if cells.iter().any(|cell| !cell.trim().is_empty()) {
                    rows.push((record.position().map_or(0, csv::Position::line), cells));
                }
            }
            let mut rows = rows.into_iter().skip_while(|(_, cells)| !is_header(cells));
            if let Some((_, header)) = rows.next() {
                let (path, rows) = (path.to_owned(), rows.collect());
                return Ok(Sheet { path, header, rows, delimiter, is_marked });
            }
        }
        Err(format!("it has no header row with {wanted}")).or_cannot("read", path)
    }

    pub(super) fn write(&self, path: &Path) -> Result<()> {
        let start = if self.is_marked { "\u{feff}".as_bytes() } else { b"" };
        let mut writer = csv::WriterBuilder::new();
        let mut writer =
            writer.flexible(true).delimiter(self.delimiter).from_writer(start.to_vec());
        for cells in [&self.header].into_iter().chain(self.rows.iter().map(|(_, cells)| cells)) {
            writer.write_record(cells).or_cannot("write", path)?;
        }
        files::write_whole(path, writer.into_inner().or_cannot("write", path)?)
    }

    pub(super) fn error(&self, line: u64, message: &str) -> Error {
        Error::new(format!("{}:{line}: {message}", self.path.display()))
    }
}

/// A warning, if a sheet does not say what its letters are and they are not UTF-8.
pub(super) fn doubt_about_encoding(path: &Path) -> Option<String> {
    let bytes = files::read(path).ok()?;
    (encoding_rs::Encoding::for_bom(&bytes).is_none() && str::from_utf8(&bytes).is_err()).then(
        || {
            format!(
                "{} was read as Windows-1252; if its letters look wrong, save it as UTF-8",
                path.display()
            )
        },
    )
}

/// The first column with one of these headings, in any letter case.
pub(super) fn column(header: &[String], headings: &[&str]) -> Option<usize> {
    let find = |heading: &&str| {
        header.iter().position(|it| it.trim().to_lowercase() == heading.to_lowercase())
    };
    headings.iter().find_map(find)
}

/// A cell, trimmed. A short row has empty ones.
pub(super) fn cell(cells: &[String], column: usize) -> &str {
    cells.get(column).map_or("", |cell| cell.trim())
}

/// A number with either decimal mark.
pub(super) fn number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// Text that a spreadsheet will show, and never run as a formula.
pub(super) fn defused(text: &str) -> String {
    let is_formula =
        text.starts_with(['\t', '\r', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    format!("{}{text}", if is_formula { "'" } else { "" })
}

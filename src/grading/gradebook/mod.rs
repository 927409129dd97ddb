//! The marker's own gradebook, as a learning system exports it and takes it back.

mod columns;
mod filling;
mod lateness;
mod names;
mod placement;

use std::path::Path;

pub(crate) use filling::Entry;
pub(crate) use names::looks_like_a_group;
pub(crate) use placement::Owner;

use super::Result;
use super::results::Record;
use super::spreadsheet::{Sheet, column};
use super::submissions::System;

pub(crate) struct Gradebook {
    sheet: Sheet,
    pub(crate) system: System,
    /// The column to fill in.
    target: usize,
    /// The owner of each row.
    pub(crate) owners: Vec<Owner>,
}

impl Gradebook {
    /// `heading` is the column that the marker chose, and `title` is the suite's.
    pub(crate) fn read(
        path: &Path,
        heading: Option<&str>,
        title: &str,
        class: &[Record],
        warnings: &mut Vec<String>,
    ) -> Result<Gradebook> {
        let is_header = |header: &[String]| columns::may_be_header(header, heading);
        let mut sheet = Sheet::read(path, columns::WANTED, is_header, warnings)?;
        let system = columns::system_of(&sheet, heading)?;
        let target = columns::target(&mut sheet, system, heading, title)?;
        let mut gradebook = Gradebook { sheet, system, target, owners: Vec::new() };
        gradebook.owners = gradebook.place(class, warnings);
        Ok(gradebook)
    }

    fn column(&self, headings: &[&str]) -> Option<usize> {
        column(&self.sheet.header, headings)
    }

    /// Whether Moodle has headed the columns in another language than English.
    fn is_translated(&self) -> bool {
        self.column(&["Identifier"]).is_none()
    }

    fn rows(&self) -> impl Iterator<Item = &[String]> + Clone {
        self.sheet.rows.iter().map(|(_, cells)| cells.as_slice())
    }
}

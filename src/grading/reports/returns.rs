//! `feedback.zip`: each student's feedback, named as their learning system wants it back.
//!
//! Feedback must never reach another student. Where a name is not certain, none is written.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};
use std::path::Path;

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::listed;
use crate::grading::files::Batch;
use crate::grading::gradebook::looks_like_a_group;
use crate::grading::marking::Roster;
use crate::grading::results::Record;
use crate::grading::submissions::System;
use crate::grading::{OrCannot, Result};

const FILE: &str = "feedback.zip";
const GROUP_WORK: &str = "Moodle's versions differ on whether the number of a group's folder is the group's or a \
    participant's, so the feedback could reach another student";

pub(super) struct Returns<'a> {
    roster: &'a Roster,
    zip: ZipWriter<Cursor<Vec<u8>>>,
    /// The system of those that are in the zip.
    system: Option<System>,
    /// Why a Moodle download may be of groups.
    doubt: Option<String>,
    /// Who is left out, by the reason.
    left_out: BTreeMap<&'static str, Vec<String>>,
}

impl<'a> Returns<'a> {
    pub(super) fn new(roster: &'a Roster) -> Returns<'a> {
        Returns {
            roster,
            zip: ZipWriter::new(Cursor::new(Vec::new())),
            system: None,
            doubt: None,
            left_out: BTreeMap::new(),
        }
    }

    /// Canvas gets plain `text`, because it gives the file the name of the student's own.
    pub(super) fn add(
        &mut self,
        record: &Record,
        page: &str,
        text: impl FnOnce() -> Result<String>,
    ) -> Result<()> {
        let is_placed = self.roster.participants.as_ref().map(|all| all.contains(&record.student));
        if record.system == Some(System::Moodle) && self.roster.has_groups {
            self.doubt = Some("this is group work".to_owned());
        } else if record.system == Some(System::Moodle)
            && is_placed.is_none()
            && (record.return_name.is_none() || looks_like_a_group(&record.name))
        {
            self.doubt.get_or_insert(format!(
                "`{}` may be a group, which --gradebook would settle",
                record.name
            ));
        }
        let why_not = match (record.system, &record.return_name) {
            (Some(System::Blackboard | System::Gradescope), _) => return Ok(()),
            (None, _) => "the download has no entry of theirs that is named by the learning system",
            (Some(System::Canvas), None) => {
                "Canvas takes feedback only for a file, and they typed their work in"
            }
            (Some(System::Moodle), _) if is_placed == Some(false) => {
                "the worksheet has no row that is certainly theirs"
            }
            (_, None) => "their entry has no id",
            (system, Some(name)) => {
                self.system = system;
                let contents =
                    if system == Some(System::Canvas) { text()? } else { page.to_owned() };
                self.zip
                    .start_file(name, SimpleFileOptions::default())
                    .or_cannot("write", Path::new(FILE))?;
                return self.zip.write_all(contents.as_bytes()).or_cannot("write", Path::new(FILE));
            }
        };
        self.left_out.entry(why_not).or_default().push(record.student.clone());
        Ok(())
    }

    /// Gives the file's name, if it is written. Otherwise that of an earlier run is removed.
    pub(super) fn write(
        self,
        batch: &mut Batch,
        out: &Path,
        warnings: &mut Vec<String>,
    ) -> Result<Option<&'static str>> {
        let path = out.join(FILE);
        if let Some(doubt) = self.doubt {
            warnings.push(format!("{FILE} is not written: {doubt}. {GROUP_WORK}"));
            batch.remove(&path);
            return Ok(None);
        }
        for (why, students) in self
            .left_out
            .iter()
            .filter(|(why, _)| self.system.is_some() || !why.starts_with("the download"))
        {
            let students = listed(&Vec::from_iter(students.iter().map(String::as_str)));
            warnings.push(format!("{FILE} has nothing for {students}: {why}"));
        }
        if self.system.is_none() {
            batch.remove(&path);
            return Ok(None);
        } else if self.system == Some(System::Moodle) && self.roster.participants.is_none() {
            warnings.push(format!(
                "upload {FILE} only if this is no group work; with --gradebook, passlab checks that"
            ));
        }
        batch.write(&path, self.zip.finish().or_cannot("write", &path)?.into_inner())?;
        Ok(Some(FILE))
    }
}

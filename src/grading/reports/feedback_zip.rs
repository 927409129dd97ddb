//! `feedback.zip`: each student's feedback, with the file name that their learning system needs.
//!
//! Feedback must never reach another student. Where a name is not certain, none is written.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};
use std::path::Path;

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::grading::files::Batch;
use crate::grading::gradebook::looks_like_a_group;
use crate::grading::marking::Worksheet;
use crate::grading::results::Record;
use crate::grading::submissions::System;
use crate::grading::wording::student_list;
use crate::grading::{OrCannot, Result};

const FILE: &str = "feedback.zip";
const GROUP_WORK: &str = "Moodle's versions differ on whether the number of a group's folder is \
    the group's or a \
    participant's, so the feedback could reach another student";
const NOT_FROM_A_SYSTEM: &str = "they did not hand in through the learning system";

pub(super) struct FeedbackZip<'a> {
    worksheet: &'a Worksheet,
    zip: ZipWriter<Cursor<Vec<u8>>>,
    /// The system of those that are in the zip.
    system: Option<System>,
    /// Why a Moodle download may be of groups.
    doubt: Option<String>,
    /// Who is left out, by the reason.
    left_out: BTreeMap<&'static str, Vec<String>>,
}

impl<'a> FeedbackZip<'a> {
    pub(super) fn new(worksheet: &'a Worksheet) -> FeedbackZip<'a> {
        FeedbackZip {
            worksheet,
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
        let is_placed =
            self.worksheet.participants.as_ref().map(|all| all.contains(&record.student));
        if record.system == Some(System::Moodle) && self.worksheet.has_groups {
            self.doubt = Some("this is group work".to_owned());
        } else if record.system == Some(System::Moodle)
            && is_placed.is_none()
            && (record.return_name.is_none() || looks_like_a_group(&record.name))
        {
            let doubt = format!("`{}` may be a group; give --gradebook to check", record.name);
            self.doubt.get_or_insert(doubt);
        }
        let why_not = match (record.system, &record.return_name) {
            (Some(System::Blackboard | System::Gradescope), _) => return Ok(()),
            (None, _) => NOT_FROM_A_SYSTEM,
            (Some(System::Canvas), None) => {
                "Canvas takes feedback only for a file, and they handed in typed text"
            }
            (Some(System::Moodle), _) if is_placed == Some(false) => {
                "the worksheet has no row that is certainly theirs"
            }
            (_, None) => "their entry has no id",
            (system, Some(name)) => {
                self.system = system;
                let contents =
                    if system == Some(System::Canvas) { text()? } else { page.to_owned() };
                let path = Path::new(FILE);
                self.zip.start_file(name, SimpleFileOptions::default()).or_cannot("write", path)?;
                return self.zip.write_all(contents.as_bytes()).or_cannot("write", path);
            }
        };
        self.left_out.entry(why_not).or_default().push(record.student.clone());
        Ok(())
    }

    /// Returns the file's name, if it is written. Otherwise that of an earlier run is removed.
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
        for (&why, students) in &self.left_out {
            // If no submission is from a learning system, nobody expects a zip.
            if self.system.is_some() || why != NOT_FROM_A_SYSTEM {
                warnings.push(format!("{FILE} has nothing for {}: {why}", student_list(students)));
            }
        }
        if self.system.is_none() {
            batch.remove(&path);
            return Ok(None);
        } else if self.system == Some(System::Moodle) && self.worksheet.participants.is_none() {
            warnings.push(format!(
                "upload {FILE} only if this is not group work; with --gradebook, passlab checks \
                 that"
            ));
        }
        batch.write(&path, self.zip.finish().or_cannot("write", &path)?.into_inner())?;
        Ok(Some(FILE))
    }
}

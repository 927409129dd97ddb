//! Combines the archives that one student uploaded. If two are versions of the same work, the later
//! one counts.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::Unpacked;
use super::arrange::{may_be_code, move_into};
use super::unpacker::UnpackError;
use crate::grading::cause::{Cause, CauseKind};
use crate::grading::files;

/// A learning system may set each file's time as it packs the download. So times that are closer
/// than this mean nothing.
const PACKING_TIME: Duration = Duration::from_secs(120);

/// An archive, unpacked into a folder of its own.
pub(super) struct Upload {
    name: String,
    folder: PathBuf,
    uploaded: SystemTime,
    /// The time of the newest file in it.
    newest: Option<SystemTime>,
    code: BTreeSet<String>,
}

impl Upload {
    pub(super) fn new(archive: &Path, folder: &Path) -> Result<Upload, UnpackError> {
        let mut code = BTreeSet::from_iter(files::files_below(folder)?);
        let newest = code.iter().filter_map(|it| modified(&folder.join(it))).max();
        code.retain(|path| may_be_code(files::base_name(path)));
        let (name, uploaded) = (files::name_of(archive), archive.metadata()?.modified()?);
        Ok(Upload { name, folder: folder.to_owned(), uploaded, newest, code })
    }

    fn compare(&self, other: &Upload, latest_first: &[&str]) -> Ordering {
        let rank = |it: &Upload| latest_first.iter().position(|name| *name == it.name);
        (rank(other).cmp(&rank(self)))
            .then(compare_times(self.uploaded, other.uploaded))
            .then(self.newest.cmp(&other.newest))
            .then(self.uploaded.cmp(&other.uploaded))
            // `hw_v2.zip` and `hw (1).zip` come after `hw.zip`.
            .then((self.name.len(), &self.name).cmp(&(other.name.len(), &other.name)))
    }
}

/// Moves the uploads into `top`, which holds the files that were uploaded singly.
pub(super) fn combine(
    mut uploads: Vec<Upload>,
    top: &Path,
    latest_first: &[&str],
    unpacked: &mut Unpacked,
) -> Result<(), UnpackError> {
    let single = BTreeSet::from_iter(files::files_below(top)?);
    let mut taken: Vec<Upload> = Vec::new();
    let mut report =
        |detail: String| unpacked.causes.push(Cause::new(CauseKind::SeveralVersions, detail));
    // The comparison is not a total order, so the latest is picked each time.
    while let Some(latest) =
        (0..uploads.len()).max_by(|&a, &b| uploads[a].compare(&uploads[b], latest_first))
    {
        let upload = uploads.remove(latest);
        let name = &upload.name;
        match taken.iter().find(|later| !later.code.is_disjoint(&upload.code)) {
            // An upload with so few files is a correction, and not a new version.
            Some(later)
                if later.code.len() * 2 < upload.code.len()
                    && later.code.is_subset(&upload.code) =>
            {
                let later = &later.name;
                report(format!("the files of `{later}` replaced those of the earlier `{name}`"));
            }
            Some(later) => {
                report(format!(
                    "`{}` was graded, because it seems later than `{name}`",
                    later.name
                ));
                files::remove(&upload.folder)?;
                continue;
            }
            None => {}
        }
        for path in upload.code.intersection(&single) {
            let (own, packed) = (top.join(path), upload.folder.join(path));
            if fs::read(&own)? == fs::read(packed)? {
                continue;
            }
            let ranks = [name, path].map(|name| latest_first.iter().position(|it| it == name));
            let order = ranks[1]
                .cmp(&ranks[0])
                .then(compare_times(upload.uploaded, own.metadata()?.modified()?));
            if order.is_gt() {
                fs::remove_file(own)?;
                report(format!(
                    "the `{path}` in `{name}` was graded, because it is later than the separate \
                     file"
                ));
            } else {
                report(format!(
                    "the separate file `{path}` was graded, and not the one in `{name}`"
                ));
            }
        }
        move_into(&upload.folder, top)?;
        taken.push(upload);
    }
    Ok(())
}

fn compare_times(one: SystemTime, other: SystemTime) -> Ordering {
    let apart = one.duration_since(other).unwrap_or_else(|earlier| earlier.duration());
    if apart > PACKING_TIME { one.cmp(&other) } else { Ordering::Equal }
}

pub(super) fn modified(path: &Path) -> Option<SystemTime> {
    fs::symlink_metadata(path).ok()?.modified().ok()
}

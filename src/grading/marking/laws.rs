//! What must hold of any overrides file and any gradebook. The fuzzer checks it.

use std::collections::BTreeMap;

use serde_json::json;

use super::{FromShards, MarkerFiles};
use crate::grading::files::{self, Batch};
use crate::grading::gradebook::{Entry, Gradebook};
use crate::grading::results::{Outline, Record, Store};
use crate::grading::submissions::System;

/// The bytes are tried as the overrides, and as the gradebook for a download from each system.
pub(crate) fn check_sheet(bytes: &[u8]) {
    let folder = tempfile::tempdir().unwrap();
    let (path, copy) = (folder.path().join("sheet.csv"), folder.path().join("copy.csv"));
    files::write_whole(&path, bytes).unwrap();
    let (suite, store) = (suite(), Store::open(folder.path()).unwrap());
    let overrides = MarkerFiles { overrides: Some(path.clone()), ..MarkerFiles::default() };
    let gradebook = MarkerFiles { gradebook: Some(path), ..MarkerFiles::default() };
    let systems = [System::Moodle, System::Canvas, System::Blackboard, System::Brightspace];
    let runs = systems.map(|it| (&gradebook, Some(it))).into_iter();
    for (given, system) in runs.chain([(&gradebook, None), (&overrides, None)]) {
        let class = [("11", "Sample A"), ("12", "Team 1"), ("b", "Sample B")].map(|(id, name)| {
            Record { student: id.into(), name: name.into(), system, ..Record::default() }
        });
        let Ok(marking) = given.read(&suite, &class, &store, FromShards::default()) else {
            continue;
        };
        for record in &class {
            let score = marking.apply(record.clone(), &suite).score;
            assert!(score.is_none_or(|it| (0.0..=2.0 * suite.highest()).contains(&it)));
        }
        let Some(book) = marking.gradebook else { continue };
        let entries =
            class.iter().map(|it| (&*it.student, Entry { score: Some(7.5), comment: "=" }));
        let (rows, mut batch) = (book.owners.len(), Batch::default());
        book.fill(&BTreeMap::from_iter(entries), suite.max, &mut batch, &copy).unwrap();
        batch.publish().unwrap();
        if let Ok(filled) = Gradebook::read(&copy, None, &suite.title, &class, &mut Vec::new()) {
            assert_eq!(filled.owners.len(), rows);
        }
    }
}

fn suite() -> Outline {
    let style = json!({
        "name": "style", "points": 20, "manual": true, "cases": 0, "all_or_nothing": false, "hidden": false
    });
    let late = json!({ "per-day": "10%", "zero-after": 5 });
    let suite = json!({ "hash": "", "title": "CW", "max": 20, "groups": [style], "late": late, "cases": [] });
    serde_json::from_value(suite).unwrap()
}

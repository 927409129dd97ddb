//! Finds the owner of each row of a gradebook. A mark goes to the right row or to none.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::Gradebook;
use super::columns::{self, FULL_NAME, GROUP, is_maxima};
use super::names::{self, as_moodle_writes};
use crate::grading::results::Record;
use crate::grading::spreadsheet::cell;
use crate::grading::spreadsheet::ids::{self, Ids};
use crate::grading::submissions::System;

/// Columns by which a student who has no id of the system's may still be found.
const OTHER_IDS: &[&str] = &[
    "SIS User ID",
    "SIS Login ID",
    "ID number",
    "Username",
    "Email address",
    "Student ID",
    "OrgDefinedId",
    "Email",
];

/// The owner of a row. A student is given by their id in the results.
#[derive(Clone, Debug)]
pub(crate) enum Owner {
    Student(String),
    /// The row is that of a member of this group.
    Group(String),
    /// Somebody with no submission, whom the overrides may name by any of these ids.
    Absent {
        ids: Vec<String>,
        name: String,
    },
    /// The row belongs to no student, like Canvas's row of maximum marks.
    Nobody,
}

/// For each row, a submission by its index.
type Matches = Vec<Option<usize>>;

impl Owner {
    pub(crate) fn student(&self) -> Option<&str> {
        match self {
            Owner::Student(id) | Owner::Group(id) => Some(id),
            Owner::Absent { ids, .. } => ids.first().map(String::as_str),
            Owner::Nobody => None,
        }
    }
}

impl Gradebook {
    pub(super) fn place(&self, class: &[Record], warnings: &mut Vec<String>) -> Vec<Owner> {
        warnings.extend(self.rounded_id());
        let (groups, teams) = self.by_group(class, warnings);
        let alone = Vec::from_iter((0..class.len()).filter(|it| !teams.contains(it)));
        let (native, others): (Vec<_>, Vec<_>) =
            alone.into_iter().partition(|&it| class[it].system == Some(self.system));
        let mut matches = match self.system {
            System::Brightspace => self.by_name(class, &native, warnings),
            _ => self.by_own_id(class, &native),
        };
        if self.system == System::Moodle {
            self.drop_wrong_names(class, &mut matches, !teams.is_empty(), warnings);
        }
        // These systems have their own numbers for students, which mean nothing in another system.
        let is_numbered = |it: &usize| {
            matches!(class[*it].system, Some(System::Moodle | System::Canvas | System::Brightspace))
        };
        let (foreign, others): (Vec<_>, Vec<_>) = others.into_iter().partition(is_numbered);
        if let Some(system) = foreign.first().and_then(|&it| class[it].system) {
            let (theirs, own) = (system.name(), self.system.name());
            warnings.push(format!(
                "the download is from {theirs} and the gradebook from {own}, so \
                their ids do not match"
            ));
        }
        let rest = self.by_any_id(class, &others, warnings);
        let matches =
            unique(matches.into_iter().zip(rest).map(|(native, other)| native.or(other)).collect());

        let submitters = BTreeSet::from_iter(class.iter().map(|it| it.student.as_str()));
        let id_column = self.own_id_column();
        let owner =
            |((cells, group), student): ((_, Option<usize>), Option<usize>)| match (group, student)
            {
                (Some(group), _) => Owner::Group(class[group].student.clone()),
                (_, Some(student)) => Owner::Student(class[student].student.clone()),
                _ => self.without_submission(cells, id_column, &submitters),
            };
        self.rows().zip(groups).zip(matches).map(owner).collect()
    }

    /// The owner of a row that no submission has matched.
    fn without_submission(
        &self,
        cells: &[String],
        id_column: usize,
        submitters: &BTreeSet<&str>,
    ) -> Owner {
        let written = cell(cells, id_column);
        let ids = [self.own_id(written), written].into_iter().chain(self.other_ids(cells));
        let ids = ids.filter(|it| !it.is_empty() && !submitters.contains(it));
        let ids = Vec::from_iter(ids.map(str::to_owned));
        match is_maxima(cells) || (written.is_empty() && ids.is_empty()) {
            true => Owner::Nobody,
            false => Owner::Absent { ids, name: self.name(cells) },
        }
    }

    /// For each row, the submission with the name of its Moodle group. It also returns all the
    /// submissions of groups, because their ids must not be taken for participants' ids.
    fn by_group(&self, class: &[Record], warnings: &mut Vec<String>) -> (Matches, BTreeSet<usize>) {
        let column = self.column(GROUP).filter(|_| self.system == System::Moodle);
        let mut spellings = BTreeMap::<_, (BTreeSet<&str>, Vec<usize>)>::new();
        let names = self.rows().filter_map(|cells| Some(cell(cells, column?)));
        for name in names.filter(|it| !it.is_empty()) {
            spellings.entry(as_moodle_writes(name)).or_default().0.insert(name);
        }
        for (index, record) in class.iter().enumerate() {
            spellings.entry(as_moodle_writes(&record.name)).and_modify(|it| it.1.push(index));
        }
        for (names, teams) in spellings.values().filter(|(_, teams)| !teams.is_empty()) {
            if names.len() > 1 || teams.len() > 1 {
                let names = Vec::from_iter(names.iter().copied()).join("` or `");
                let name = &class[teams[0]].name;
                warnings.push(format!(
                    "it is not certain which download named `{name}` is the \
                    group `{names}`, so its members have no mark"
                ));
            }
        }
        let group = |cells| match spellings.get(&as_moodle_writes(cell(cells, column?)))? {
            (names, teams) if names.len() == 1 && teams.len() == 1 => Some(teams[0]),
            _ => None,
        };
        (self.rows().map(group).collect(), spellings.values().flat_map(|it| it.1.clone()).collect())
    }

    fn by_own_id(&self, class: &[Record], among: &[usize]) -> Matches {
        let (ids, column) =
            (Ids::new(among.iter().map(|&it| class[it].student.as_str())), self.own_id_column());
        let find = |id: &str| {
            if self.system == System::Blackboard { ids.find(id) } else { ids.exactly(id) }
        };
        self.rows().map(|cells| Some(among[find(self.own_id(cell(cells, column)))?])).collect()
    }

    /// A download does not say whether a number is a participant's or a group's. So a match by
    /// number is dropped if the names disagree.
    fn drop_wrong_names(
        &self,
        class: &[Record],
        matches: &mut Matches,
        is_group_work: bool,
        warnings: &mut Vec<String>,
    ) {
        // In an unknown language, the name is still in the second column.
        let second = (self.is_translated() && self.sheet.header.len() > 4).then_some(1);
        let (names, groups) = (self.column(FULL_NAME).or(second), self.column(GROUP));
        for (cells, place) in self.rows().zip(matches) {
            let Some(Record { student, name, .. }) = place.map(|it| &class[it]) else { continue };
            let is_in_group = is_group_work && groups.is_some_and(|at| !cell(cells, at).is_empty());
            let agrees = match names.map(|at| cell(cells, at)).filter(|it| !it.is_empty()) {
                _ if columns::is_participant(name) => true,
                Some(listed) if is_in_group => names::words(listed) == names::words(name),
                Some(listed) => names::can_be(name, listed),
                None => !is_in_group,
            };
            if !agrees {
                warnings.push(format!(
                    "the download {student} is named `{name}`, which does not \
                    fit participant {student}; that may be a group's id"
                ));
                *place = None;
            }
        }
    }

    /// Brightspace's gradebook has none of the download's ids. Some sites put the user name first.
    fn by_name(&self, class: &[Record], among: &[usize], warnings: &mut Vec<String>) -> Matches {
        let mut rows = BTreeMap::<_, BTreeSet<usize>>::new();
        for (row, cells) in self.rows().enumerate() {
            let name = self.name(cells);
            for id in self.other_ids(cells).chain([""]).filter(|_| !name.is_empty()) {
                rows.entry(names::words(&format!("{id} {name}"))).or_default().insert(row);
            }
        }
        let mut claims = vec![Vec::new(); self.sheet.rows.len()];
        for &index in among {
            let Record { student, name, .. } = &class[index];
            match Vec::from_iter(rows.get(&names::words(name)).into_iter().flatten())[..] {
                [&row] => claims[row].push(index),
                [] => {}
                _ => warnings.push(format!(
                    "several rows have the name `{name}`, so {student} is placed in none"
                )),
            }
        }
        claims.iter().map(|it| it.first().copied().filter(|_| it.len() == 1)).collect()
    }

    /// Matches submissions that are named by any kind of id. One person's number in the system may
    /// be another's student number. So the whole sheet uses one kind of id: the kind that matches
    /// more.
    fn by_any_id(&self, class: &[Record], among: &[usize], warnings: &mut Vec<String>) -> Matches {
        let found = |matches: &Matches| matches.iter().flatten().count();
        let names = Vec::from_iter(among.iter().map(|&it| class[it].student.as_str()));
        // Clones may be named `hw1-LOGIN`.
        let first = names.first().copied().unwrap_or_default();
        let prefixes = first.match_indices(['-', '_']).map(|(at, _)| &first[..=at]);
        let prefixes = prefixes.filter(|prefix| names.iter().all(|it| it.starts_with(prefix)));
        let by_other_ids = [""].into_iter().chain(prefixes).map(|prefix| {
            let ids = Ids::new(names.iter().map(|it| &it[prefix.len()..]));
            let find = |cells| {
                let found =
                    BTreeSet::from_iter(self.other_ids(cells).filter_map(|id| ids.find(id)));
                found.first().filter(|_| found.len() == 1).map(|&it| among[it])
            };
            unique(self.rows().map(find).collect())
        });
        let other = by_other_ids.min_by_key(|it| Reverse(found(it))).unwrap_or_default();
        let plain = Vec::from_iter(among.iter().copied().filter(|&it| class[it].system.is_none()));
        let own = self.by_own_id(class, &plain);
        if found(&own) == found(&other) && own != other {
            warnings.push(
                "the submissions' names fit two of the gradebook's columns of ids, in \
                different rows"
                    .to_owned(),
            );
            let both = own.into_iter().zip(other);
            return both.map(|(own, other)| own.filter(|_| own == other)).collect();
        }
        if found(&other) > found(&own) { other } else { own }
    }

    /// The system's own id for a student, from the cell that holds it.
    fn own_id<'a>(&self, written: &'a str) -> &'a str {
        match self.system {
            System::Canvas => written.strip_suffix(".0").unwrap_or(written),
            // `Participant 12`, with the word translated.
            System::Moodle => written.rsplit(|it: char| !it.is_ascii_digit()).next().unwrap_or(""),
            _ => written.trim_start_matches('#'),
        }
    }

    fn own_id_column(&self) -> usize {
        let column = match self.system {
            System::Moodle => columns::identifier_column(&self.sheet, true),
            System::Canvas => self.column(&["ID"]),
            _ => self.column(&["Username", "OrgDefinedId"]),
        };
        column.unwrap_or(0)
    }

    fn other_ids<'a>(&self, cells: &'a [String]) -> impl Iterator<Item = &'a str> {
        let columns = OTHER_IDS.iter().filter_map(|heading| self.column(&[heading]));
        columns.map(|at| cell(cells, at).trim_start_matches('#')).filter(|it| !it.is_empty())
    }

    fn name(&self, cells: &[String]) -> String {
        let parts =
            [FULL_NAME, &["Student"], &["First Name", "FirstName"], &["Last Name", "LastName"]];
        let parts = parts.iter().filter_map(|it| Some(cell(cells, self.column(it)?)));
        Vec::from_iter(parts).join(" ").trim().to_owned()
    }

    /// A warning about the first id that a spreadsheet has rounded. The system may refuse the file.
    fn rounded_id(&self) -> Option<String> {
        let own = self.own_id_column();
        self.sheet.rows.iter().find_map(|(line, cells)| {
            let rounded_id =
                self.other_ids(cells).chain([cell(cells, own)]).find_map(ids::rounding_error)?;
            Some(self.sheet.error(*line, &rounded_id).to_string())
        })
    }
}

/// A submission that fits two rows is placed in neither.
fn unique(matches: Matches) -> Matches {
    let mut counts = BTreeMap::new();
    matches.iter().flatten().for_each(|&it| *counts.entry(it).or_insert(0) += 1);
    matches.into_iter().map(|place| place.filter(|it| counts[it] == 1)).collect()
}

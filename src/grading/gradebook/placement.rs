//! Decides whose each row of a gradebook is. A mark goes to the right row or to none.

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

/// Whose a row is. A student is given by their id in the results.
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
    /// It is no student's, as the row of maxima is not.
    Nobody,
}

/// For each row, a submission by its index.
type Places = Vec<Option<usize>>;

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
        warnings.extend(self.damage());
        let (groups, teams) = self.by_group(class, warnings);
        let alone = Vec::from_iter((0..class.len()).filter(|it| !teams.contains(it)));
        let (native, others): (Vec<_>, Vec<_>) =
            alone.into_iter().partition(|&it| class[it].system == Some(self.system));
        let mut places = match self.system {
            System::Brightspace => self.by_name(class, &native, warnings),
            _ => self.by_own_id(class, &native),
        };
        if self.system == System::Moodle {
            self.refuse_other_names(class, &mut places, !teams.is_empty(), warnings);
        }
        // These systems number their students for themselves, so their ids mean nothing elsewhere.
        let is_numbered = |it: &usize| {
            matches!(class[*it].system, Some(System::Moodle | System::Canvas | System::Brightspace))
        };
        let (foreign, others): (Vec<_>, Vec<_>) = others.into_iter().partition(is_numbered);
        if let Some(system) = foreign.first().and_then(|&it| class[it].system) {
            warnings.push(format!(
                "the download is from {} and the gradebook from {}, so their ids do not match",
                system.name(),
                self.system.name()
            ));
        }
        let rest = self.by_any_id(class, &others, warnings);
        let places =
            unique(places.into_iter().zip(rest).map(|(native, other)| native.or(other)).collect());

        let (taken, own_column) =
            (BTreeSet::from_iter(class.iter().map(|it| it.student.as_str())), self.own_id_column());
        let owners = self.rows().zip(groups).zip(places).map(|((cells, group), place)| {
            match (group, place) {
                (Some(group), _) => Owner::Group(class[group].student.clone()),
                (_, Some(student)) => Owner::Student(class[student].student.clone()),
                _ if is_maxima(cells) => Owner::Nobody,
                _ => {
                    let written = cell(cells, own_column);
                    let ids =
                        [self.own_id(written), written].into_iter().chain(self.other_ids(cells));
                    let ids = Vec::from_iter(
                        ids.filter(|it| !it.is_empty() && !taken.contains(it)).map(str::to_owned),
                    );
                    if written.is_empty() && ids.is_empty() {
                        Owner::Nobody
                    } else {
                        Owner::Absent { ids, name: self.name(cells) }
                    }
                }
            }
        });
        owners.collect()
    }

    /// For each row, the submission that bears the name of its Moodle group. And every submission
    /// that is a group's, for its id must not be taken for a participant's.
    fn by_group(&self, class: &[Record], warnings: &mut Vec<String>) -> (Places, BTreeSet<usize>) {
        let column = self.column(GROUP).filter(|_| self.system == System::Moodle);
        let mut spellings = BTreeMap::<_, (BTreeSet<&str>, Vec<usize>)>::new();
        for name in
            self.rows().filter_map(|cells| Some(cell(cells, column?))).filter(|it| !it.is_empty())
        {
            spellings.entry(as_moodle_writes(name)).or_default().0.insert(name);
        }
        for (index, record) in class.iter().enumerate() {
            spellings.entry(as_moodle_writes(&record.name)).and_modify(|it| it.1.push(index));
        }
        for (names, teams) in spellings
            .values()
            .filter(|(names, teams)| !teams.is_empty() && names.len() + teams.len() > 2)
        {
            let (names, name) =
                (Vec::from_iter(names.iter().copied()).join("` or `"), &class[teams[0]].name);
            warnings.push(format!("it is not certain which download named `{name}` is the group `{names}`, so its members have no mark"));
        }
        let group = |cells| match spellings.get(&as_moodle_writes(cell(cells, column?)))? {
            (names, teams) if names.len() == 1 && teams.len() == 1 => Some(teams[0]),
            _ => None,
        };
        (self.rows().map(group).collect(), spellings.values().flat_map(|it| it.1.clone()).collect())
    }

    fn by_own_id(&self, class: &[Record], among: &[usize]) -> Places {
        let (ids, column) =
            (Ids::new(among.iter().map(|&it| class[it].student.as_str())), self.own_id_column());
        let find = |id: &str| {
            if self.system == System::Blackboard { ids.find(id) } else { ids.exactly(id) }
        };
        self.rows().map(|cells| Some(among[find(self.own_id(cell(cells, column)))?])).collect()
    }

    /// A download does not say whether its number is a participant's or a group's. The name tells.
    fn refuse_other_names(
        &self,
        class: &[Record],
        places: &mut Places,
        is_group_work: bool,
        warnings: &mut Vec<String>,
    ) {
        let (names, groups) = (self.column(FULL_NAME), self.column(GROUP));
        for (cells, place) in self.rows().zip(places) {
            let Some(Record { student, name, .. }) = place.map(|it| &class[it]) else { continue };
            let is_in_group = is_group_work && groups.is_some_and(|at| !cell(cells, at).is_empty());
            let listed = names
                .or((self.column(&["Identifier"]).is_none() && self.sheet.header.len() > 4)
                    .then_some(1));
            let agrees = match listed.map(|at| cell(cells, at)).filter(|it| !it.is_empty()) {
                _ if columns::is_participant(name) => true,
                Some(listed) if is_in_group => names::words(listed) == names::words(name),
                Some(listed) => names::can_be(name, listed),
                None => !is_in_group,
            };
            if !agrees {
                warnings.push(format!("the download {student} is named `{name}`, which does not fit participant {student}; that may be a group's id"));
                *place = None;
            }
        }
    }

    /// Brightspace's gradebook has none of the download's ids. Some sites put the user name first.
    fn by_name(&self, class: &[Record], among: &[usize], warnings: &mut Vec<String>) -> Places {
        let mut rows = BTreeMap::<_, BTreeSet<usize>>::new();
        for (row, cells) in self.rows().enumerate() {
            let name = self.name(cells);
            for id in self.other_ids(cells).chain([""]).filter(|_| !name.is_empty()) {
                rows.entry(names::words(&format!("{id} {name}"))).or_default().insert(row);
            }
        }
        let mut claims = vec![Vec::new(); self.sheet.rows.len()];
        for &index in among {
            match Vec::from_iter(rows.get(&names::words(&class[index].name)).into_iter().flatten())
                [..]
            {
                [&row] => claims[row].push(index),
                [] => {}
                _ => warnings.push(format!(
                    "several rows have the name `{}`, so {} is placed in none",
                    class[index].name, class[index].student
                )),
            }
        }
        claims
            .into_iter()
            .map(|claims| if let [only] = claims[..] { Some(only) } else { None })
            .collect()
    }

    /// For submissions that are named by some id. One person's number in the system may be another's
    /// student number, so the whole sheet goes by one kind of id: the kind that finds more.
    fn by_any_id(&self, class: &[Record], among: &[usize], warnings: &mut Vec<String>) -> Places {
        let found = |places: &Places| places.iter().flatten().count();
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
        let other = by_other_ids
            .reduce(|best, next| if found(&next) > found(&best) { next } else { best })
            .unwrap_or_default();
        let plain = Vec::from_iter(among.iter().copied().filter(|&it| class[it].system.is_none()));
        let own = self.by_own_id(class, &plain);
        if found(&own) == found(&other) && own != other {
            warnings.push("the submissions' names fit two of the gradebook's columns of ids, in different rows".to_owned());
            return own
                .into_iter()
                .zip(other)
                .map(|(own, other)| own.filter(|_| own == other))
                .collect();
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
        Vec::from_iter(parts.iter().filter_map(|it| Some(cell(cells, self.column(it)?))))
            .join(" ")
            .trim()
            .to_owned()
    }

    /// The first id that a spreadsheet has ruined. The system may refuse the file for it.
    fn damage(&self) -> Option<String> {
        let own = self.own_id_column();
        self.sheet.rows.iter().find_map(|(line, cells)| {
            let damage =
                self.other_ids(cells).chain([cell(cells, own)]).find_map(ids::damage_to)?;
            Some(self.sheet.error(*line, &damage).to_string())
        })
    }
}

/// A submission that fits two rows is placed in neither.
fn unique(places: Places) -> Places {
    let mut counts = BTreeMap::new();
    places.iter().flatten().for_each(|&it| *counts.entry(it).or_insert(0) += 1);
    places.into_iter().map(|place| place.filter(|it| counts[it] == 1)).collect()
}

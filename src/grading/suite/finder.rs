//! Finds a suite's cases: by its groups, or else by the names of its goldens.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::case::{Answer, Case, Rules};
use super::listing::{Golden, extension, folder, is_golden, stem};
use super::mistakes::mistake;
use super::settings::{Expect, GroupSettings};
use super::{Group, Options, SUITE_FILE, Stage, Suite, inline};
use crate::grading::run::Limits;
use crate::grading::{Error, Result};

/// Files that are never taken for programs unless they are asked for by name.
const NOT_PROGRAMS: [&str; 4] = ["", "md", "toml", "lock"];

pub(super) struct Finder<'a> {
    suite: &'a Suite,
    options: &'a Options,
    /// The file or sub-folder that was asked for. It is empty for the whole suite.
    part: &'a str,
    groups: Vec<Group>,
    cases: Vec<Case>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(suite: &'a Suite, options: &'a Options, part: &'a str) -> Finder<'a> {
        Finder { suite, options, part, groups: Vec::new(), cases: Vec::new() }
    }

    pub(super) fn find(mut self) -> Result<(Vec<Group>, Vec<Case>)> {
        let Suite { settings, listing, .. } = self.suite;
        if let Some(globs) = &self.options.inline {
            let is_meant = |path: &&str| {
                globs.matches(path) || globs.matches(&listing.locate(path).to_string_lossy())
            };
            let programs = self.files().filter(is_meant).collect();
            self.add_inline(None, programs)?;
        } else if !settings.groups.is_empty() {
            settings.groups.iter().try_for_each(|group| self.add_group(group))?;
            let folders: BTreeSet<&str> = self.cases.iter().map(|c| folder(&c.path)).collect();
            let goldens = listing.goldens();
            self.refuse_orphans(goldens.iter().filter(|it| folders.contains(folder(it.path))))?;
        } else if settings.expect == Some(Expect::Inline) {
            let marked =
                self.files().filter(|path| inline::has_expectations(&listing.locate(path)));
            let programs = self.of_the_same_kinds(marked);
            self.add_inline(None, programs)?;
        } else {
            self.add_by_goldens()?;
        }
        self.cases.retain(|case| is_part_of(case, self.part));
        Ok((self.groups, self.cases))
    }

    fn add_by_goldens(&mut self) -> Result<()> {
        let listing = &self.suite.listing;
        let programs = listing.programs();
        let (mut found, mut goldens) = (BTreeSet::new(), listing.goldens());
        let wanted = |golden: &Golden| {
            lies_in(golden.path, self.part)
                || golden.owner.as_ref().is_some_and(|(name, _)| *name == stem(self.part))
        };
        goldens.retain(wanted);
        self.refuse_orphans(goldens.iter())?;
        for golden in &goldens {
            let Some((name, stage)) = golden.owner.clone() else { continue };
            found.insert((self.sole_program(golden, &programs[name])?, stage));
        }
        if self.options.blessing {
            let known: BTreeSet<&str> = found.iter().map(|&(program, _)| program).collect();
            for program in self.programs_to_bless(&known) {
                let first = (!known.contains(program)).then(Stage::run);
                let stages = if self.options.stages.is_empty() { first.as_slice() } else { &[] };
                let stages = stages.iter().chain(&self.options.stages);
                found.extend(stages.map(|stage| (program, stage.clone())));
            }
        }
        let rules = self.rules(None, false);
        for (program, stage) in found {
            self.add_with_goldens(&rules, program, stage)?;
        }
        self.close_group(None);
        Ok(())
    }

    fn sole_program(&self, golden: &Golden, namesakes: &[&'a str]) -> Result<&'a str> {
        let mut likely = namesakes.to_vec();
        likely.retain(|path| !NOT_PROGRAMS.contains(&extension(path)));
        match (namesakes, &likely[..]) {
            (&[only], _) | (_, &[only]) => Ok(only),
            _ if namesakes.contains(&self.part) => Ok(self.part),
            _ => Err(Error::new(format!(
                "{} could belong to {}\n\
                 Move all but one away, or choose with a group's `cases` in {SUITE_FILE}.",
                self.suite.listing.locate(golden.path).display(),
                namesakes.join(" or ")
            ))),
        }
    }

    /// A program with no golden yet is known by being named, or by its extension. In a suite with
    /// no golden at all, every file is one but documents and the command's own files.
    fn programs_to_bless(&self, known: &BTreeSet<&'a str>) -> Vec<&'a str> {
        let listing = &self.suite.listing;
        if listing.files.contains(self.part) && !is_golden(self.part) {
            return vec![self.part];
        }
        let command = self.options.command.as_ref().or(self.suite.settings.command.as_ref());
        let kinds: BTreeSet<&str> = known.iter().map(|path| extension(path)).collect();
        let is_program = |path: &&str| match kinds.is_empty() {
            true => !NOT_PROGRAMS.contains(&extension(path)),
            false => kinds.contains(extension(path)),
        };
        let is_tool = |path: &str| command.is_some_and(|it| it.names(&listing.locate(path)));
        let programs = listing.programs().into_values().flatten().filter(is_program);
        programs.filter(|path| known.contains(path) || !is_tool(path)).collect()
    }

    fn add_group(&mut self, group: &GroupSettings) -> Result<()> {
        let mut programs: Vec<&str> =
            self.files().filter(|path| group.cases.get_ref().matches(path)).collect();
        // `*` matches a program's input too, which is no second case.
        let with_program: BTreeSet<&str> =
            programs.iter().filter(|path| extension(path) != "in").map(|path| stem(path)).collect();
        programs.retain(|path| extension(path) != "in" || !with_program.contains(stem(path)));
        let before = self.cases.len();
        if group.expect.or(self.suite.settings.expect) == Some(Expect::Inline) {
            self.add_inline(Some(group), programs)?;
        } else {
            self.refuse_namesakes(group, &programs)?;
            let rules = self.rules(Some(group), false);
            let mut stages = vec![group.stage.clone().unwrap_or_else(Stage::run)];
            if self.options.blessing && !self.options.stages.is_empty() {
                stages.clone_from(&self.options.stages);
            }
            for (program, stage) in programs.iter().flat_map(|p| stages.iter().map(move |s| (p, s)))
            {
                self.add_with_goldens(&rules, program, stage.clone())?;
            }
            self.close_group(Some(group));
        }
        self.check_group(group, &self.cases[before..])
    }

    /// Two programs with one stem would share a golden, and that case would count twice.
    fn refuse_namesakes(&self, group: &GroupSettings, programs: &[&str]) -> Result<()> {
        let mut seen = BTreeMap::new();
        let twins = programs.iter().find_map(|&it| Some((seen.insert(stem(it), it)?, it)));
        let Some((first, second)) = twins else { return Ok(()) };
        let message = format!("{first} and {second} would share their goldens");
        let mistake = mistake(message, group.cases.span(), "this matches both");
        Err(self.suite.error(mistake.with_help("give the pattern the programs' extension")))
    }

    fn check_group(&self, group: &GroupSettings, cases: &[Case]) -> Result<()> {
        let lacks_golden = |case: &&Case| {
            matches!(case.answer, Answer::Goldens { out: None, fail: None })
                && !self.options.blessing
        };
        let place = group.cases.span();
        let mistake = if cases.is_empty() {
            let message = format!("the group `{}` has no case", group.name.get_ref());
            mistake(message, place, "this matches no program").with_help(
                "a pattern starts at the suite's folder; `*` stays in one folder, `**/` enters all",
            )
        } else if let Some(Case { path, name, .. }) = cases.iter().find(lacks_golden) {
            mistake(format!("{path} has no golden"), place, "it is a case of this group").with_help(
                format!(
                    "write {name}.out or {name}.fail, or record it with `passlab test --bless`"
                ),
            )
        } else {
            return Ok(());
        };
        Err(self.suite.error(mistake))
    }

    fn add_inline(&mut self, group: Option<&GroupSettings>, programs: Vec<&str>) -> Result<()> {
        let rules = self.rules(group, true);
        let stage = group.and_then(|group| group.stage.clone()).unwrap_or_else(Stage::plain);
        let dialect = self.options.dialect.or(self.suite.settings.dialect);
        for program in programs {
            if inline::is_test(program, &self.suite.listing.locate(program))? {
                self.add(&rules, program, stage.clone(), Answer::Inline(dialect));
            }
        }
        self.close_group(group);
        Ok(())
    }

    fn add_with_goldens(&mut self, rules: &Arc<Rules>, program: &str, stage: Stage) -> Result<()> {
        let golden = |kind| self.suite.listing.golden(stem(program), &stage, kind);
        let answer = Answer::Goldens { out: golden("out")?, fail: golden("fail")? };
        self.add(rules, program, stage, answer);
        Ok(())
    }

    fn add(&mut self, rules: &Arc<Rules>, program: &str, stage: Stage, answer: Answer) {
        let listing = &self.suite.listing;
        self.cases.push(Case {
            name: format!("{}{}", stem(program), stage.infix()),
            group: self.groups.len(),
            rules: Arc::clone(rules),
            stage,
            program: listing.locate(program),
            path: program.to_owned(),
            input_file: listing.find(&format!("{}.in", stem(program))),
            answer,
        });
    }

    /// Makes a group of the cases that were added since the last one.
    fn close_group(&mut self, group: Option<&GroupSettings>) {
        let cases = self.cases.iter().filter(|case| case.group == self.groups.len()).count();
        self.groups.push(Group {
            name: group.map_or("cases", |group| group.name.get_ref()).to_owned(),
            points: group.and_then(|group| group.points).map_or(cases as f64, |points| points.0),
            all_or_nothing: group.is_some_and(|group| group.all_or_nothing),
            hidden: group.is_some_and(|group| group.hidden),
            cases,
        });
    }

    fn rules(&self, group: Option<&GroupSettings>, inline: bool) -> Arc<Rules> {
        let settings = &self.suite.settings;
        let own_command = group.and_then(|group| group.command.as_ref());
        let command = self.options.command.as_ref().or(own_command).or(settings.command.as_ref());
        let limits = settings.limits.over(Limits::default());
        Arc::new(Rules {
            command: command.cloned(),
            comparison: settings.comparison(group, inline),
            limits: group.map_or(limits, |group| group.limits.over(limits)),
            hidden: group.is_some_and(|group| group.hidden),
        })
    }

    fn refuse_orphans<'g>(&self, goldens: impl Iterator<Item = &'g Golden<'g>>) -> Result<()> {
        let orphans: Vec<String> = (goldens.filter(|golden| golden.owner.is_none()).take(10))
            .map(|golden| self.suite.listing.locate(golden.path))
            .map(|path| format!("{} is a golden without a program", path.display()))
            .collect();
        if orphans.is_empty() { Ok(()) } else { Err(Error::new(orphans.join("\n"))) }
    }

    fn files(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let files = self.suite.listing.files.iter().map(String::as_str);
        files.filter(|path| !is_golden(path) && *path != SUITE_FILE)
    }

    fn of_the_same_kinds(&self, examples: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
        let kinds: BTreeSet<&str> =
            examples.map(extension).filter(|kind| !NOT_PROGRAMS.contains(kind)).collect();
        self.files().filter(|path| kinds.contains(extension(path))).collect()
    }
}

/// A case is asked for by its folder, its program, its input or one of its goldens.
fn is_part_of(case: &Case, part: &str) -> bool {
    lies_in(&case.path, part)
        || (folder(&case.path) == folder(part) && case.files().any(|file| file.ends_with(part)))
}

fn lies_in(path: &str, part: &str) -> bool {
    std::path::Path::new(path).starts_with(part)
}

//! Finds a suite's cases: by its groups, or else by their goldens or other sources.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::case::Case;
use super::listing::{Golden, is_golden};
use super::mistakes::mistake;
use super::resolver::Resolver;
use super::rules::Rules;
use super::settings::GroupSettings;
use super::source_keys::SourceKey;
use super::{Group, Options, SUITE_FILE, Stage, Suite, inline};
use crate::grading::files::{self, extension, folder, stem};
use crate::grading::{Error, Result};

/// Files that are never taken for programs unless they are asked for by name.
pub(super) const NOT_PROGRAMS: [&str; 4] = ["", "md", "toml", "lock"];

pub(super) struct Finder<'a> {
    suite: &'a Suite,
    options: &'a Options,
    /// The file or sub-folder that was asked for. It is empty for the whole suite.
    part: &'a str,
    resolver: Resolver<'a>,
    groups: Vec<Group>,
    cases: Vec<Case>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(suite: &'a Suite, options: &'a Options, part: &'a str) -> Finder<'a> {
        let resolver = Resolver::new(suite, options.dialect.or(suite.settings.dialect));
        Finder { suite, options, part, resolver, groups: Vec::new(), cases: Vec::new() }
    }

    /// Some of the cases may lie outside the part that was asked for.
    pub(super) fn find(mut self) -> Result<(Vec<Group>, Vec<Case>)> {
        let Suite { settings, listing, .. } = self.suite;
        let rules = self.rules(None);
        if let Some(globs) = &self.options.inline {
            let is_meant = |path: &&str| {
                globs.matches(path) || globs.matches(&listing.locate(path).to_string_lossy())
            };
            let programs = Vec::from_iter(self.files().filter(is_meant));
            self.add_all(None, &rules, &programs)?;
        } else if !settings.groups.is_empty() {
            settings.groups.iter().try_for_each(|group| self.add_group(group))?;
            let folders: BTreeSet<&str> = self.cases.iter().map(|c| folder(&c.path)).collect();
            let used = BTreeSet::from_iter(self.cases.iter().flat_map(Case::files));
            let mut goldens = listing.goldens();
            goldens.retain(|it| {
                folders.contains(folder(it.path)) && !used.contains(&*listing.locate(it.path))
            });
            self.refuse_orphans(&goldens)?;
        } else if rules.is_inline {
            let marked =
                self.files().filter(|path| inline::has_expectations(&listing.locate(path)));
            let programs = self.with_same_extensions(marked);
            self.add_all(None, &rules, &programs)?;
        } else if rules.stdout.is_empty()
            && (!listing.goldens().is_empty() || rules.answer_sources().next().is_none())
        {
            self.add_by_goldens(&rules)?;
        } else {
            self.add_by_sources(&rules)?;
        }
        Ok((self.groups, self.cases))
    }

    fn add_by_goldens(&mut self, rules: &Arc<Rules>) -> Result<()> {
        let listing = &self.suite.listing;
        let mut programs = listing.programs();
        let sources = self.source_files(rules, self.files());
        // A source file is not a program, unless nothing else has its stem.
        for same_stem in programs.values_mut() {
            if same_stem.iter().any(|path| !sources.contains(*path)) {
                same_stem.retain(|path| !sources.contains(*path));
            }
        }
        let (mut found, mut goldens) = (BTreeSet::new(), listing.goldens());
        let wanted = |golden: &Golden| {
            lies_in(golden.path, self.part)
                || golden.owner.as_ref().is_some_and(|(name, _)| *name == stem(self.part))
        };
        goldens.retain(wanted);
        self.refuse_orphans(&goldens)?;
        for golden in &goldens {
            let Some((name, stage)) = golden.owner.clone() else { continue };
            found.insert((self.sole_program(golden, &programs[name])?, stage));
        }
        if self.options.blessing {
            let known: BTreeSet<&str> = found.iter().map(|&(program, _)| program).collect();
            for program in self.programs_to_bless(rules, &known) {
                let first = (!known.contains(program)).then(Stage::run);
                let stages = if self.options.stages.is_empty() { first.as_slice() } else { &[] };
                let stages = stages.iter().chain(&self.options.stages);
                found.extend(stages.map(|stage| (program, stage.clone())));
            }
        }
        for (program, stage) in found {
            self.add(rules, program, stem(program), stage)?;
        }
        self.groups.push(Group::new(None, self.cases.len()));
        Ok(())
    }

    /// The programs are the files that have an expectation, and all others with their extensions.
    fn add_by_sources(&mut self, rules: &Arc<Rules>) -> Result<()> {
        let sources = self.source_files(rules, self.files());
        let mut known = BTreeSet::new();
        let is_candidate =
            |path: &&str| !sources.contains(*path) && !NOT_PROGRAMS.contains(&extension(path));
        for path in self.files().filter(is_candidate) {
            for key in rules.answer_sources() {
                let source = self.resolver.resolve(key, rules, path, &Stage::run())?;
                known.extend(source.filter(|it| !it.is_absent()).map(|_| path));
            }
        }
        let mut programs = match self.options.blessing {
            true => self.programs_to_bless(rules, &known),
            false => self.with_same_extensions(known.into_iter()),
        };
        programs.retain(|path| !sources.contains(*path));
        self.add_all(None, rules, &without_inputs(programs))
    }

    fn sole_program(&self, golden: &Golden, same_stem: &[&'a str]) -> Result<&'a str> {
        let mut likely = same_stem.to_vec();
        likely.retain(|path| {
            !NOT_PROGRAMS.contains(&extension(path)) && !self.suite.is_support(path)
        });
        match (same_stem, &likely[..]) {
            (&[only], _) | (_, &[only]) => Ok(only),
            _ if same_stem.contains(&self.part) => Ok(self.part),
            _ => Err(Error::new(format!(
                "{} could belong to {}\n\
                 Keep only one of them here, or choose one with a group's `cases` in {SUITE_FILE}.",
                self.suite.listing.locate(golden.path).display(),
                same_stem.join(" or ")
            ))),
        }
    }

    /// A file with no golden is a program if it is named, or has the extension of a known program.
    /// If the suite has no golden at all, every file is a program, except documents, sources and
    /// the command's own files.
    fn programs_to_bless(&self, rules: &Rules, known: &BTreeSet<&'a str>) -> Vec<&'a str> {
        let listing = &self.suite.listing;
        if listing.files.contains(self.part) && !is_golden(self.part) {
            return vec![self.part];
        }
        let extensions: BTreeSet<&str> = known.iter().map(|path| extension(path)).collect();
        let is_program = |path: &&str| match extensions.is_empty() {
            true => !NOT_PROGRAMS.contains(&extension(path)),
            false => extensions.contains(extension(path)),
        };
        let sources = self.source_files(rules, self.files());
        let is_helper = |path: &str| {
            rules.commands().chain(&rules.checker).any(|it| it.names(&listing.locate(path)))
                || sources.contains(path)
                || self.suite.is_support(path)
        };
        let programs = listing.programs().into_values().flatten().filter(is_program);
        programs.filter(|path| known.contains(path) || !is_helper(path)).collect()
    }

    fn add_group(&mut self, group: &GroupSettings) -> Result<()> {
        let Some(cases) = &group.cases else {
            self.groups.push(Group::new(Some(group), 0));
            return Ok(());
        };
        let rules = self.rules(Some(group));
        let mut programs =
            Vec::from_iter(self.files().filter(|path| cases.get_ref().matches(path)));
        let sources = self.source_files(&rules, programs.iter().copied());
        programs.retain(|path| !sources.contains(*path));
        let (programs, before) = (without_inputs(programs), self.cases.len());
        // Two programs with one stem would share a golden, and that case would count twice.
        if let Some((first, second)) = pairs_with_same_stem(&programs).next()
            && !rules.is_inline
            && rules.stdout.is_empty()
            && !rules.says_what_to_expect()
        {
            let message = format!("{first} and {second} would share their goldens");
            let mistake = mistake(message, cases.span(), "this matches both");
            let help = "add the programs' extension to the pattern";
            return Err(self.suite.error(mistake.with_help(help)));
        }
        self.add_all(Some(group), &rules, &programs)?;
        if self.cases.len() > before {
            return Ok(());
        }
        let message = format!("the group `{}` has no case", group.name.get_ref());
        Err(self.suite.error(mistake(message, cases.span(), "this matches no program").with_help(
            "a pattern starts at the suite's folder; `*` matches within one folder, and `**/` \
             matches any folders",
        )))
    }

    /// Adds a group with a case for each program.
    fn add_all(
        &mut self,
        group: Option<&GroupSettings>,
        rules: &Arc<Rules>,
        programs: &[&str],
    ) -> Result<()> {
        let usual = if rules.is_inline { Stage::plain() } else { Stage::run() };
        let mut stages = vec![group.and_then(|it| it.stage.clone()).unwrap_or(usual)];
        if self.options.blessing && !self.options.stages.is_empty() && !rules.is_inline {
            stages.clone_from(&self.options.stages);
        }
        let shared =
            BTreeSet::from_iter(pairs_with_same_stem(programs).map(|(first, _)| stem(first)));
        let before = self.cases.len();
        for program in programs {
            if rules.is_inline && !inline::is_test(program, &self.suite.listing.locate(program))? {
                continue;
            }
            let name = if shared.contains(stem(program)) { program } else { stem(program) };
            stages.iter().try_for_each(|stage| self.add(rules, program, name, stage.clone()))?;
        }
        self.groups.push(Group::new(group, self.cases.len() - before));
        Ok(())
    }

    fn add(&mut self, rules: &Arc<Rules>, program: &str, name: &str, stage: Stage) -> Result<()> {
        self.cases.push(Case {
            name: format!("{name}{}", stage.infix()),
            group: self.groups.len(),
            rules: Arc::clone(rules),
            sources: self.resolver.sources(rules, program, &stage)?,
            stage,
            program: self.suite.listing.locate(program),
            path: program.to_owned(),
        });
        Ok(())
    }

    fn rules(&self, group: Option<&GroupSettings>) -> Arc<Rules> {
        let Options { command, inline, .. } = self.options;
        Arc::new(Rules::new(&self.suite.settings, group, command.as_ref(), inline.is_some()))
    }

    /// The files that the keys name for any of these programs. They are not programs themselves.
    fn source_files(
        &self,
        rules: &Rules,
        programs: impl Iterator<Item = &'a str>,
    ) -> BTreeSet<String> {
        let named = programs.flat_map(|program| {
            let named = rules.all_sources().filter_map(move |key| match key {
                SourceKey::File(pattern) => Some(pattern.beside(program, &Stage::run())),
                SourceKey::Json { file, .. } => Some(files::join("", file)),
                SourceKey::Comment(_) => None,
            });
            named.filter(move |file| file != program)
        });
        named.collect()
    }

    fn refuse_orphans(&self, goldens: &[Golden]) -> Result<()> {
        let orphans: Vec<String> =
            (goldens.iter().filter(|golden| golden.owner.is_none()).take(10))
                .map(|golden| self.suite.listing.locate(golden.path))
                .map(|path| format!("{} is a golden without a program", path.display()))
                .collect();
        if orphans.is_empty() { Ok(()) } else { Err(Error::new(orphans.join("\n"))) }
    }

    fn files(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let files = self.suite.listing.files.iter().map(String::as_str);
        files.filter(|path| !is_golden(path) && *path != SUITE_FILE)
    }

    fn with_same_extensions(&self, examples: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
        let extensions: BTreeSet<&str> =
            examples.map(extension).filter(|kind| !NOT_PROGRAMS.contains(kind)).collect();
        self.files().filter(|path| extensions.contains(extension(path))).collect()
    }
}

/// `*` also matches a program's input, which must not become a second case.
fn without_inputs(mut programs: Vec<&str>) -> Vec<&str> {
    let with_program: BTreeSet<&str> =
        programs.iter().filter(|path| extension(path) != "in").map(|path| stem(path)).collect();
    programs.retain(|path| extension(path) != "in" || !with_program.contains(stem(path)));
    programs
}

fn pairs_with_same_stem<'a>(programs: &[&'a str]) -> impl Iterator<Item = (&'a str, &'a str)> {
    let mut seen = BTreeMap::new();
    programs.iter().filter_map(move |&it| Some((seen.insert(stem(it), it)?, it)))
}

/// A case is asked for by its folder, its program, its input or one of its goldens.
pub(super) fn is_part_of(case: &Case, part: &str) -> bool {
    lies_in(&case.path, part)
        || (folder(&case.path) == folder(part) && case.files().any(|file| file.ends_with(part)))
}

fn lies_in(path: &str, part: &str) -> bool {
    std::path::Path::new(path).starts_with(part)
}

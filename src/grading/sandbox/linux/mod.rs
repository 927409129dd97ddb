//! The sandbox, as a warden sets it up.
//!
//! What is the same for every job is done once, to the warden's own thread, and inherited: giving
//! up privileges, and the seccomp filter. Only Landlock's rules are applied to each new process.

mod broker;
mod filter;
pub(crate) mod system;

use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;
use std::sync::Arc;

use landlock::{
    ABI, Access, AccessFs, Ruleset, RulesetAttr, RulesetCreatedAttr, RulesetError, Scope,
    path_beneath_rules,
};
use rustix::thread::{self, CapabilitySet, CapabilitySets};

use super::Isolation;
use crate::grading::run::{Enclosure, Limits, Setup};
use broker::Broker;

/// The newest version of Landlock whose features are used.
const NEWEST: u8 = 6;
const DEVICES: [&str; 5] = ["/dev/null", "/dev/zero", "/dev/full", "/dev/random", "/dev/urandom"];

/// The kernel's version of Landlock. `PASSLAB_LANDLOCK` lowers it, to try an older kernel's ways.
pub(super) fn landlock_version() -> Result<u8, String> {
    let ceiling = std::env::var("PASSLAB_LANDLOCK").ok().and_then(|it| it.parse().ok());
    match system::landlock_version().min(ceiling.unwrap_or(NEWEST)).min(NEWEST) {
        _ if filter::ARCHITECTURE.is_none() => {
            Err("passlab has no filter for its processor".into())
        }
        0 => Err("its kernel does not offer Landlock, which came with Linux 5.13".to_owned()),
        version => Ok(version),
    }
}

pub(crate) struct Sandbox {
    isolation: Isolation,
    readable: Vec<PathBuf>,
    broker: Option<Broker>,
    /// The last job's writable folder and readable paths, with the rules made for them.
    last: Option<(PathBuf, Vec<PathBuf>, Arc<OwnedFd>)>,
}

impl Sandbox {
    /// Restricts the calling thread, and so every process that it starts, for good.
    pub(crate) fn new(setup: &Setup) -> io::Result<Sandbox> {
        let mut broker = None;
        if setup.isolation != Isolation::None {
            thread::set_no_new_privs(true)?;
            system::keep_open_files_from_children()?;
        }
        if let Isolation::Landlock(version) = setup.isolation {
            let none = CapabilitySet::empty();
            let none = CapabilitySets { effective: none, permitted: none, inheritable: none };
            thread::set_capabilities(None, none)?;
            broker = Some(Broker::start(|| system::install_filter(&filter::program(version)))?);
        }
        let readable = setup.readable.clone();
        Ok(Sandbox { isolation: setup.isolation, readable, broker, last: None })
    }

    /// Arranges for a command to be confined from its first instruction.
    pub(crate) fn confine(
        &mut self,
        command: &mut Command,
        enclosure: &Enclosure,
        limits: &Limits,
    ) -> io::Result<()> {
        let rules = match self.isolation {
            Isolation::Landlock(version) => Some(self.rules_for(enclosure, version)?),
            Isolation::None | Isolation::OtherUser => None,
        };
        if let Some(user) = self.isolation.user() {
            command.uid(user).gid(user);
        }
        if let Some(broker) = &self.broker {
            broker.allow_changes_in(&enclosure.writable);
        }
        // One byte more than the limit, so that the warden sees it passed.
        system::restrict_at_start(command, rules, limits.disk.0 + 1);
        Ok(())
    }

    /// All the cases of a submission share one set of rules.
    fn rules_for(&mut self, enclosure: &Enclosure, version: u8) -> io::Result<Arc<OwnedFd>> {
        if let Some((writable, readable, rules)) = &self.last
            && (writable, readable) == (&enclosure.writable, &enclosure.readable)
        {
            return Ok(Arc::clone(rules));
        }
        let rules = self.make_rules(enclosure, ABI::from(i32::from(version)));
        let rules = Arc::new(rules.map_err(io::Error::other)?.ok_or(io::ErrorKind::Unsupported)?);
        let Enclosure { writable, readable, .. } = enclosure.clone();
        self.last = Some((writable, readable, Arc::clone(&rules)));
        Ok(rules)
    }

    fn make_rules(&self, enclosure: &Enclosure, abi: ABI) -> Result<Option<OwnedFd>, RulesetError> {
        let everything = AccessFs::from_all(abi);
        let mut ruleset = Ruleset::default().handle_access(everything)?;
        if !Scope::from_all(abi).is_empty() {
            ruleset = ruleset.scope(Scope::from_all(abi))?;
        }
        let readable = self.readable.iter().chain(&enclosure.readable);
        let all_but_devices = everything & !(AccessFs::MakeChar | AccessFs::MakeBlock);
        let rules = (ruleset.create()?)
            .add_rules(path_beneath_rules(readable, AccessFs::from_read(abi)))?
            .add_rules(path_beneath_rules(DEVICES, AccessFs::from_file(abi)))?
            .add_rules(path_beneath_rules([&enclosure.writable], all_but_devices))?;
        Ok(rules.into())
    }
}

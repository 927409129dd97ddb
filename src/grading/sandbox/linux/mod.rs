//! The sandbox, as a supervisor sets it up.
//!
//! The supervisor's own thread gives up its privileges and installs the seccomp filter, once. Every
//! job inherits both. Only Landlock's rules are applied to each new process.

mod broker;
mod caller;
mod filter;
mod i386;
pub(crate) mod system;
mod trace;

use std::io;
use std::os::fd::OwnedFd;
use std::path::PathBuf;
use std::sync::Arc;

use landlock::{
    ABI, Access, AccessFs, Ruleset, RulesetAttr, RulesetCreatedAttr, RulesetError, Scope,
    path_beneath_rules,
};
use rustix::thread::{self, CapabilitySet, CapabilitySets};

use super::{Confinement, Isolation, Policy, Refusal};
use broker::Broker;

/// The newest version of Landlock whose features are used.
const NEWEST: u8 = 6;
const DEVICES: [&str; 5] = ["/dev/null", "/dev/zero", "/dev/full", "/dev/random", "/dev/urandom"];

/// The kernel's version of Landlock. `PASSLAB_LANDLOCK` lowers it, to test the code for older
/// kernels.
pub(super) fn landlock_version() -> Result<u8, String> {
    let ceiling = std::env::var("PASSLAB_LANDLOCK").ok().and_then(|it| it.parse().ok());
    if filter::ARCHITECTURE.is_none() {
        return Err("passlab has no seccomp filter for this processor".into());
    }
    match system::landlock_version().map(|it| it.min(ceiling.unwrap_or(NEWEST)).min(NEWEST)) {
        Ok(0) => Err(why_no_landlock(libc::ENOSYS).to_owned()),
        Ok(version) => Ok(version),
        Err(error) => Err(why_no_landlock(error.raw_os_error().unwrap_or_default()).to_owned()),
    }
}

/// What it means when the kernel will not say its version of Landlock.
fn why_no_landlock(error: i32) -> &'static str {
    match error {
        libc::EOPNOTSUPP => {
            "its kernel has Landlock, but it is switched off; add `landlock` to `lsm=` on the \
             kernel's command line, and restart"
        }
        libc::ENOSYS => {
            "its kernel does not offer Landlock, which came with Linux 5.13; a container may hide \
             it too. A kernel that has it must also list `landlock` in `lsm=`"
        }
        _ => "a container or a filter around passlab does not let it use Landlock",
    }
}

/// Linux lets a process have only one seccomp filter with a listener.
fn explain_filter_error(error: io::Error) -> io::Error {
    match error.raw_os_error() {
        Some(libc::EBUSY) => io::Error::other(
            "another program already holds the seccomp listener. WSL2 does this with mirrored \
             networking: set `networkingMode=NAT` in .wslconfig, and run `wsl --shutdown`",
        ),
        _ => error,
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
    /// Permanently restricts the calling thread, and so every process that it starts.
    pub(crate) fn new(policy: &Policy) -> io::Result<Sandbox> {
        let mut broker = None;
        if policy.isolation != Isolation::None {
            thread::set_no_new_privs(true)?;
            system::keep_open_files_from_children()?;
        }
        if let Isolation::Landlock(version) = policy.isolation {
            let none = CapabilitySet::empty();
            let none = CapabilitySets { effective: none, permitted: none, inheritable: none };
            thread::set_capabilities(None, none)?;
            let program = filter::program(version, policy.is_traced);
            let install = || system::install_filter(&program).map_err(explain_filter_error);
            broker = Some(Broker::start(policy.readable.clone(), install)?);
        }
        let readable = policy.readable.clone();
        Ok(Sandbox { isolation: policy.isolation, readable, broker, last: None })
    }

    /// Prepares the sandbox for a job. Returns the Landlock rules to apply to its processes.
    pub(crate) fn begin(&mut self, job: &Confinement) -> io::Result<Option<Arc<OwnedFd>>> {
        self.broker.iter().for_each(|broker| broker.begin(job));
        match self.isolation {
            Isolation::Landlock(version) => self.rules_for(job, version).map(Some),
            Isolation::None | Isolation::OtherUser => Ok(None),
        }
    }

    /// The user that jobs run as, if it is not this process's own.
    pub(crate) fn user(&self) -> Option<u32> {
        self.isolation.user()
    }

    /// What the last job was refused, if it was traced.
    pub(crate) fn refusals(&self) -> Vec<Refusal> {
        self.broker.as_ref().map(Broker::refusals).unwrap_or_default()
    }

    /// All the cases of a submission share one set of rules.
    fn rules_for(&mut self, confinement: &Confinement, version: u8) -> io::Result<Arc<OwnedFd>> {
        if let Some((writable, readable, rules)) = &self.last
            && (writable, readable) == (&confinement.writable, &confinement.readable)
        {
            return Ok(Arc::clone(rules));
        }
        let rules = self.make_rules(confinement, ABI::from(i32::from(version)));
        let rules = Arc::new(rules.map_err(io::Error::other)?.ok_or(io::ErrorKind::Unsupported)?);
        let Confinement { writable, readable, .. } = confinement.clone();
        self.last = Some((writable, readable, Arc::clone(&rules)));
        Ok(rules)
    }

    fn make_rules(
        &self,
        confinement: &Confinement,
        abi: ABI,
    ) -> Result<Option<OwnedFd>, RulesetError> {
        let everything = AccessFs::from_all(abi);
        let mut ruleset = Ruleset::default().handle_access(everything)?;
        if !Scope::from_all(abi).is_empty() {
            ruleset = ruleset.scope(Scope::from_all(abi))?;
        }
        let readable = self.readable.iter().chain(&confinement.readable);
        let all_but_devices = everything & !(AccessFs::MakeChar | AccessFs::MakeBlock);
        let rules = (ruleset.create()?)
            .add_rules(path_beneath_rules(readable, AccessFs::from_read(abi)))?
            .add_rules(path_beneath_rules(DEVICES, AccessFs::from_file(abi)))?
            .add_rules(path_beneath_rules([&confinement.writable], all_but_devices))?;
        Ok(rules.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_of_lacking_confinement_has_its_own_advice() {
        assert!(
            why_no_landlock(libc::EOPNOTSUPP).contains("switched off; add `landlock` to `lsm=`")
        );
        assert!(why_no_landlock(libc::ENOSYS).contains("Linux 5.13"));
        assert!(why_no_landlock(libc::EPERM).contains("container"));
        let advice = |code| explain_filter_error(io::Error::from_raw_os_error(code)).to_string();
        assert!(advice(libc::EBUSY).contains("WSL2") && !advice(libc::EINVAL).contains("WSL2"));
    }
}

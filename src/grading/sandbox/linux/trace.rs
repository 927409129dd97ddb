//! Says what a traced job is about to be refused.
//!
//! Landlock does not report what it refuses, so this repeats its checks. The result is only used in
//! a note for the marker. Paths that runtimes routinely try are left out.

use std::path::{Path, PathBuf};

use super::caller::{Target, process_of};
use super::system::Call;
use crate::grading::files;
use crate::grading::sandbox::{Confinement, Refusal};

/// Runtimes try to read these folders, and work without them.
const PROBED: [&str; 6] = ["/dev", "/etc", "/proc", "/run", "/sys", "/var"];
const SCRATCH: [&str; 2] = ["/dev/shm", "/var/tmp"];
/// Caches that runtimes write if they can.
const CACHES: [&str; 2] = ["hsperfdata_", "__pycache__"];

pub(super) fn open(
    call: &Call,
    target: Target,
    flags: i32,
    job: &Confinement,
    readable: &[PathBuf],
) -> Option<Refusal> {
    let name = target.name(call).ok()?;
    let lies_in = |folders: &[&str]| folders.iter().any(|it| name.starts_with(it));
    let text = name.to_string_lossy().into_owned();
    if (lies_in(&PROBED) && !lies_in(&SCRATCH)) || CACHES.iter().any(|it| text.contains(it)) {
        return None;
    }
    let path = target.resolve(call, &name);
    let place = path.canonicalize().or_else(|_| files::folder_of(&path).canonicalize()).ok()?;
    let is_below = |folder: &PathBuf| place.starts_with(folder);
    if is_below(&job.writable) {
        None
    } else if flags & (libc::O_CREAT | libc::O_WRONLY | libc::O_RDWR) != 0 {
        // `mkdir -p` tries every folder on the way.
        (!path.is_dir() && (path.exists() || flags & libc::O_CREAT != 0))
            .then_some(Refusal::Write(text))
    } else {
        let is_readable = readable.iter().chain(&job.readable).any(is_below);
        (path.is_file() && !is_readable).then_some(Refusal::Read(text))
    }
}

pub(super) fn socket(call: &Call) -> Option<Refusal> {
    // The JVM opens a socket to see whether the machine has IPv6, even to read a file.
    let program = std::fs::read_link(process_of(call).join("exe")).ok()?;
    let is_java = Path::new(&program).ends_with("java") || program.ends_with("javac");
    let is_network = [libc::AF_INET, libc::AF_INET6].contains(&(call.arguments[0] as i32));
    (is_network && !is_java).then_some(Refusal::Network)
}

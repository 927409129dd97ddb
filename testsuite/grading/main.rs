//! Tests of `passlab test` and `passlab grade`. Shell scripts stand in for the compilers.

#[cfg(target_os = "linux")]
mod archives;
mod blessing;
#[cfg(target_os = "linux")]
mod class;
mod comparisons;
#[cfg(target_os = "linux")]
mod confinement;
#[cfg(target_os = "linux")]
mod faults;
mod goldens;
#[cfg(target_os = "linux")]
mod gradebooks;
#[cfg(target_os = "linux")]
mod gradescope;
#[cfg(target_os = "linux")]
mod handouts;
mod inline;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(target_os = "linux")]
mod marks;
mod scratch;
#[cfg(target_os = "linux")]
mod stored;
#[cfg(target_os = "linux")]
mod submissions;
mod suite_file;
#[path = "../support/mod.rs"]
mod support;
mod test_reports;
#[cfg(target_os = "linux")]
mod whole_files;
#[cfg(target_os = "linux")]
mod windows;

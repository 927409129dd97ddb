//! Tests of `passlab test` and `passlab grade`. Shell scripts stand in for the compilers.

#[cfg(target_os = "linux")]
mod archives;
mod blessing;
#[cfg(target_os = "linux")]
mod causes;
#[cfg(target_os = "linux")]
mod class;
mod comparisons;
#[cfg(target_os = "linux")]
mod confinement;
#[cfg(target_os = "linux")]
mod copies;
#[cfg(target_os = "linux")]
mod courses;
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
mod layers;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(target_os = "linux")]
mod marks;
#[cfg(target_os = "linux")]
mod overrides;
#[cfg(target_os = "linux")]
mod reruns;
mod scratch;
#[cfg(target_os = "linux")]
mod similar;
#[cfg(target_os = "linux")]
mod stored;
#[cfg(target_os = "linux")]
mod submissions;
mod suite_file;
#[path = "../support/mod.rs"]
mod support;
#[cfg(target_os = "linux")]
mod surroundings;
mod test_reports;
#[cfg(target_os = "linux")]
mod week;
#[cfg(target_os = "linux")]
mod whole_files;
#[cfg(target_os = "linux")]
mod windows;

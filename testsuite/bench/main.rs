//! The benchmarks: `cargo bench`, or `cargo bench -- NAME` for one. Each prints ratios between
//! programs that were timed in the same run. `docs/maintainers/speed.md` has the method and the
//! figures.

mod explorer;
mod flow;
mod front_end;
mod grading;
mod hunting;
mod interpreter;
#[path = "../support/mod.rs"]
mod support;
mod timing;

const BENCHMARKS: &[(&str, fn())] = &[
    ("interpreter", interpreter::run),
    ("minijava", interpreter::minijava),
    ("start-up", interpreter::start_up),
    ("front-end", front_end::run),
    ("compiling", front_end::compiling),
    ("flow", flow::run),
    ("grading", grading::overhead),
    ("class-size", grading::class_sizes),
    ("similarity", grading::similarity),
    ("explorer", explorer::run),
    ("hunting", hunting::run),
];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    // `cargo test --all-targets` runs this too, without `--bench` and without optimisation.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return println!("the benchmarks run under `cargo bench`");
    }
    let chosen: Vec<&String> = arguments.iter().filter(|it| !it.starts_with('-')).collect();
    for name in &chosen {
        assert!(
            BENCHMARKS.iter().any(|(known, _)| known == name),
            "there is no benchmark `{name}`"
        );
    }
    for (name, run) in BENCHMARKS {
        if chosen.is_empty() || chosen.iter().any(|it| it == name) {
            println!("\n## {name}\n");
            run();
        }
    }
}

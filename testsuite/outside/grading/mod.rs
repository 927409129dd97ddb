//! Grading, with real compilers, browsers and schedulers.

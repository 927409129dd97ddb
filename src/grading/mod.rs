//! Runs commands on suites and compares their text. It knows no language.

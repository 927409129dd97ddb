//! Where a Rust starter gets passlab from.

use toml::{Table, Value};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// An absolute path.
    Path(String),
    Git {
        url: String,
        revision: Option<String>,
    },
    /// This release, from the usual registry.
    Registry,
}

impl Origin {
    /// Where `cargo install` got passlab from, by its record in `.crates.toml`. A line of that is
    /// like `"passlab 0.1.0 (git+URL?branch=main#COMMIT)" = ["passlab"]`. `None` for a path.
    pub fn of_installation(record: &str) -> Option<Origin> {
        let record: Table = record.parse().ok()?;
        let ours = concat!("passlab ", env!("CARGO_PKG_VERSION"), " (");
        let mut packages = record.get("v1")?.as_table()?.keys();
        let source = packages.find_map(|package| package.strip_prefix(ours)?.strip_suffix(')'))?;
        match source.split_once('+')? {
            ("git", address) => {
                let (url, commit) = address.rsplit_once('#')?;
                let url = url.split('?').next()?.to_owned();
                Some(Origin::Git { url, revision: Some(commit.to_owned()) })
            }
            ("registry" | "sparse", _) => Some(Origin::Registry),
            _ => None,
        }
    }

    /// The keys of a dependency in `Cargo.toml`.
    pub fn dependency(&self) -> String {
        let key = |key: &str, text: &str| format!("{key} = {}", Value::from(text));
        match self {
            Origin::Path(path) => key("path", path),
            Origin::Git { url, revision: None } => key("git", url),
            Origin::Git { url, revision: Some(it) } => key("git", url) + ", " + &key("rev", it),
            Origin::Registry => key("version", concat!("=", env!("CARGO_PKG_VERSION"))),
        }
    }
}

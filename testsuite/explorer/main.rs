//! Tests of `passlab explore`. What the page does in a browser is checked in `outside/explorer`.

mod bad_input;
mod recordings;
mod replay;
#[path = "../support/mod.rs"]
mod support;

use std::fs;

use support::{Ran, passlab, run};

/// What `passlab explore` made of a program.
struct Explored {
    ran: Ran,
    page: Option<String>,
}

/// Explores a program in a folder of its own, where `input` is a file too.
fn explore(
    name: &str,
    program: impl AsRef<[u8]>,
    input: impl AsRef<[u8]>,
    more: &[&str],
) -> Explored {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, program).unwrap();
    fs::write(folder.path().join("input"), input).unwrap();
    let ran = run(passlab(folder.path(), ["explore", name, "--out", "page.html"]).args(more), "");
    Explored { ran, page: fs::read_to_string(folder.path().join("page.html")).ok() }
}

impl Explored {
    fn recording(&self) -> serde_json::Value {
        assert_eq!(self.ran.code, Some(0), "{}", self.ran.stderr);
        let (_, rest) = self.page.as_ref().unwrap().split_once(r#"application/json">"#).unwrap();
        serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
    }
}

//! The public API, as `cargo doc` shows it. A line may be added to the snapshot, but one that a
//! release had must never change or go.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::{cargo, succeed};
use crate::support::{files_below, repository};

#[test]
fn the_public_api_is_that_of_the_snapshot() {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("api");
    let top = target.join("doc/passlab");
    // The page of an item that has gone would stay.
    let _ = fs::remove_dir_all(target.join("doc"));
    succeed(cargo(&repository(""), &target).args(["doc", "--locked", "--no-deps"]));

    let (mut api, mut seen) = (String::new(), BTreeSet::new());
    for file in files_below(&top).iter().filter(|it| it.extension().is_some_and(|it| it == "html"))
    {
        let mut lines = items(&fs::read_to_string(file).unwrap());
        // A conversion is on the pages of both its types.
        lines.retain(|line| !line.starts_with("    impl") || seen.insert(line.clone()));
        if !lines.is_empty() {
            let folder = file.parent().unwrap().strip_prefix(target.join("doc")).unwrap();
            let module = folder.to_string_lossy().replace('/', "::");
            api += &format!("// {module}\n{}\n\n", lines.join("\n"));
        }
    }
    insta::assert_snapshot!("api", api);
}

/// What a page declares: its item, that item's own methods, and the traits that it implements.
fn items(page: &str) -> Vec<String> {
    let declaration = between(page, r#"<pre class="rust item-decl">"#, "</pre>").take(1);
    let exports = between(section(page, "reexports"), "<code>", "</code>");
    let own = between(section(page, "implementations"), r#"class="code-header">"#, "</h");
    let mut lines = Vec::from_iter(declaration.chain(exports).map(text));
    lines.extend(own.map(one_line));

    let traits =
        |id| between(section(page, id), r#"<h3 class="code-header">"#, "</h").map(one_line);
    let is_promised = |it: &String| it.contains(" Send for") || it.contains(" Sync for");
    lines.extend(traits("trait-implementations").chain(traits("foreign-impls")));
    lines.extend(traits("synthetic-implementations").filter(is_promised));
    // The compiler adds this one for itself.
    lines.retain(|line| !line.contains(" StructuralPartialEq for"));
    lines
}

fn section<'a>(page: &'a str, id: &str) -> &'a str {
    let rest = page.split_once(&format!(r#"<h2 id="{id}" class="section-header">"#));
    // A heading in an item's own text has no such class.
    rest.map_or("", |(_, rest)| rest.split(r#"" class="section-header">"#).next().unwrap())
}

fn between<'a>(html: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    html.split(start).skip(1).map(move |rest| rest.split(end).next().unwrap())
}

fn one_line(html: &str) -> String {
    let line = Vec::from_iter(text(html).split_whitespace().map(str::to_owned)).join(" ");
    format!("    {}", line.replace("( ", "(").replace(", )", ")").trim_end_matches(','))
}

fn text(html: &str) -> String {
    // A long declaration is folded under a button, which is no part of it.
    let html = html.replace("</div>", "\n").replace('ⓘ', "");
    let words = html.split('<').map(|piece| match piece.split_once('>') {
        Some((tag, _)) if tag.starts_with("span") && piece.contains(">Show ") => "",
        Some((_, words)) => words,
        None => piece,
    });
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&#39;", "'"), ("&quot;", "\""), ("&amp;", "&")];
    let text = entities.iter().fold(String::from_iter(words), |text, it| text.replace(it.0, it.1));
    let lines = text.lines().map(str::trim_end).filter(|line| !line.is_empty());
    Vec::from_iter(lines).join("\n")
}

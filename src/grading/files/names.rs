//! The parts of a path that is written with `/`.

/// A path without its last extension.
pub(crate) fn stem(path: &str) -> &str {
    path.rsplit_once('.').filter(|(_, after)| !after.contains('/')).map_or(path, |(stem, _)| stem)
}

/// `a.dump.out`, then `a.dump`, then `a`.
pub(crate) fn stems(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |&name| Some(stem(name)).filter(|&rest| rest != name))
}

pub(crate) fn extension(path: &str) -> &str {
    path[stem(path).len()..].trim_start_matches('.')
}

/// The folder of a path, which is empty at the top.
pub(crate) fn folder(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

/// For `a/b/c.txt`, this is `a/b` and then `a`.
pub(crate) fn folders(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(folder(path)), |it| Some(folder(it))).take_while(|it| !it.is_empty())
}

/// A path from a folder, with each `.` and `..` resolved as far as the names allow.
pub(crate) fn join(folder: &str, path: &str) -> String {
    let mut steps = Vec::new();
    for step in folder.split('/').chain(path.split('/')).filter(|it| !matches!(*it, "" | ".")) {
        if step != ".." || steps.pop_if(|last| *last != "..").is_none() {
            steps.push(step);
        }
    }
    steps.join("/")
}

/// The last part of a path.
pub(crate) fn base_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

//! Makes the text of a file from its template.

/// Fills in each `{{placeholder}}`, in order. So a value may hold one that comes later in the list.
pub(super) fn fill(template: &str, placeholders: &[(&str, &str)]) -> String {
    let fill = |text: String, (placeholder, value): &(&str, &str)| {
        text.replace(&format!("{{{{{placeholder}}}}}"), value)
    };
    placeholders.iter().fold(template.to_owned(), fill)
}

/// Keeps the lines that are meant for one exercise. A line `//#for dump extend` says who the lines
/// below it are for, up to the next such line or `//#end`.
pub(super) fn select(template: &str, key: &str) -> String {
    let (mut text, mut is_wanted) = (String::new(), true);
    for line in template.split_inclusive('\n') {
        match line.strip_prefix("//#").map(str::trim_end) {
            Some("end") => is_wanted = true,
            Some(keys) => is_wanted = keys.split(' ').any(|it| it == key),
            None if is_wanted => text += line,
            None => {}
        }
    }
    text
}

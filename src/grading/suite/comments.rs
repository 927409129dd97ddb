//! Reads values out of a program's comments, and cuts them out of it.

use crate::grading::judge::without_bom;

/// The text in a comment that introduces a value, such as `# Output:`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tag {
    /// The rest of each line that has this text.
    After(String),
    /// The lines under the heading, while they start with the prefix.
    Below { heading: String, prefix: String },
}

/// The ends of block comments. They are kept when the text before them is cut.
const CLOSERS: [&str; 4] = ["*/", "*)", "-}", "-->"];

impl Tag {
    pub(super) fn text(&self) -> &str {
        match self {
            Tag::After(text) | Tag::Below { heading: text, .. } => text,
        }
    }

    /// The tag's value, with a line end after each line. It is `None` if the program does not have
    /// the tag. A block ends where one of the `others` begins.
    pub(super) fn read(&self, program: &str, others: &[Tag]) -> Option<String> {
        let without_first_space =
            |text: &str| format!("{}\n", text.strip_prefix(' ').unwrap_or(text));
        let (mut value, mut lines) = (None::<String>, program.lines().peekable());
        while let Some(line) = lines.next() {
            let Some((_, rest)) = line.split_once(self.text()) else { continue };
            let value = value.get_or_insert_default();
            let Tag::Below { prefix, .. } = self else {
                *value += &without_first_space(rest);
                continue;
            };
            let is_tagged = |line: &str| others.iter().any(|it| line.contains(it.text()));
            while let Some(line) = lines.peek().filter(|line| !is_tagged(line))
                && let Some(rest) =
                    line.strip_prefix(prefix).or(line.trim_start().strip_prefix(prefix))
            {
                *value += &without_first_space(rest);
                lines.next();
            }
        }
        value
    }
}

/// A program without the values of the `secret` tags. Every line stays where it was, and a
/// comment stays a comment. The lines of the `kept` tags are not touched.
pub(crate) fn cut(program: &[u8], secret: &[Tag], kept: &[Tag]) -> Vec<u8> {
    // A program in UTF-16 is decoded first. It has a zero byte in every ASCII letter.
    let plain = if program.contains(&0) { without_bom(program) } else { program.into() };
    if !secret.iter().any(|tag| find(&plain, tag.text()).is_some()) {
        return program.to_vec();
    }
    let (mut cut, mut block) = (Vec::new(), None::<&str>);
    for whole in plain.split_inclusive(|byte| b"\r\n".contains(byte)) {
        let line = whole.strip_suffix(b"\n").or(whole.strip_suffix(b"\r")).unwrap_or(whole);
        let found = secret.iter().filter_map(|it| Some((find(line, it.text())?, it)));
        let is_rest_of_line_end = whole == b"\n" && cut.ends_with(b"\r");
        if !is_rest_of_line_end {
            let is_kept = kept.iter().any(|it| find(line, it.text()).is_some());
            block = block.filter(|prefix| !is_kept && prefix_end(line, prefix).is_some());
        }
        let mut end = block.and_then(|prefix| prefix_end(line, prefix)).unwrap_or(line.len());
        for (at, tag) in found {
            let opener = tag.text().split(|it: char| it.is_alphanumeric() || it == ' ').next();
            end = end.min(at + opener.unwrap_or_default().len());
            if let Tag::Below { prefix, .. } = tag {
                block = Some(prefix);
            }
        }
        cut.extend(&line[..end]);
        let is_closed = |it: &&&str| line[end..].trim_ascii_end().ends_with(it.as_bytes());
        let is_line_comment =
            [&b"//"[..], b"#", b";"].iter().any(|it| line[..end].trim_ascii_end().ends_with(it));
        if let Some(closer) = CLOSERS.iter().find(is_closed).filter(|_| !is_line_comment) {
            cut.extend(format!(" {closer}").bytes());
        }
        cut.extend(&whole[line.len()..]);
    }
    cut
}

fn prefix_end(line: &[u8], prefix: &str) -> Option<usize> {
    let indents = [0, line.len() - line.trim_ascii_start().len()];
    let indent = indents.into_iter().find(|&at| line[at..].starts_with(prefix.as_bytes()))?;
    Some(indent + prefix.len())
}

fn find(text: &[u8], part: &str) -> Option<usize> {
    text.windows(part.len()).position(|window| window == part.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_is_cut_even_if_another_tag_is_on_its_first_line() {
        let block = Tag::Below { heading: "# Output:".into(), prefix: "#".into() };
        let cut = cut(b"# Output:\n# 9\ngo\n", &[Tag::After("# Out".into()), block], &[]);
        assert_eq!(cut, b"#\n#\ngo\n");
    }

    #[test]
    fn a_cut_keeps_lines_comments_and_the_input() {
        let below = |heading: &str| Tag::Below { heading: heading.into(), prefix: "#".into() };
        let (output, input) = (below("# Output:"), below("# Input:"));
        let program = "# Output:\r\n# 9\r\n#  x\r\n# Input:\r\n# 4\r\ngo (* is: 3 *)\r\n";
        assert_eq!(output.read(program, std::slice::from_ref(&input)).unwrap(), "9\n x\n");
        let cut = cut(program.as_bytes(), &[output, Tag::After("(* is:".into())], &[input]);
        assert_eq!(cut, b"#\r\n#\r\n#\r\n# Input:\r\n# 4\r\ngo (* *)\r\n");
    }
}

//! One tolerant lexer for all languages. It drops comments, and never fails: a quote or a comment
//! that is not closed is only a symbol, so code that does not compile still counts.

use std::hash::Hasher;

use rustc_hash::{FxHashSet, FxHasher};

use super::languages::{Language, MODIFIERS};

/// A quote that is not closed within this many bytes does not start a string.
const LONGEST_STRING: usize = 4000;
const OPERATORS: [&[u8; 2]; 16] = [
    b"==", b"!=", b"<=", b">=", b"&&", b"||", b"++", b"--", b"+=", b"-=", b"*=", b"/=", b"->",
    b"=>", b"::", b":=",
];

/// A symbol's shape is its own text.
const SYMBOL: u32 = 0;
/// The shapes that stand for any name, number or string.
const NAME: u32 = 1;
const NUMBER: u32 = 2;
const STRING: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Token {
    /// A hash of its text.
    pub(super) written: u32,
    /// The same, with names and literals collapsed. Braces, modifiers and imports have none.
    pub(super) shape: Option<u32>,
    /// From 0.
    pub(super) line: u32,
}

struct Lexer<'a> {
    language: &'a Language,
    text: &'a [u8],
    /// Whether comments still nest. After one is left open they do not, or the time would be
    /// quadratic.
    nests: bool,
    /// The closing delimiters that are not in the rest of the text, so are not searched for again.
    has_no_closer: Vec<&'a [u8]>,
}

pub(super) fn tokens(text: &str, language: &Language) -> Vec<Token> {
    let words =
        |list: &str| FxHashSet::from_iter(list.split_whitespace().map(|it| hash(it.as_bytes())));
    let (keywords, modifiers) = (words(language.keywords), words(MODIFIERS));
    let mut lexer = Lexer {
        language,
        text: text.as_bytes(),
        nests: language.comments_nest,
        has_no_closer: Vec::new(),
    };
    let (mut tokens, mut at, mut line, mut is_import) = (Vec::<Token>::new(), 0, 0, false);
    while let Some(&first) = lexer.text.get(at) {
        if first.is_ascii_whitespace() {
            (at, line) = (at + 1, line + u32::from(first == b'\n'));
            is_import &= first != b'\n';
            continue;
        }
        let rest = &lexer.text[at..];
        let begins_line = tokens.last().is_none_or(|last| last.line < line);
        let comment = lexer.comment(rest, begins_line).map(|length| (length, None));
        let (length, shape) = comment.unwrap_or_else(|| lexer.token(rest));
        if let Some(shape) = shape {
            let written = hash(&rest[..length]);
            let is_word = |word: &&str| {
                rest.starts_with(word.as_bytes())
                    && matches!(rest.get(word.len()), Some(b' ' | b'\t' | b'<' | b'"'))
            };
            is_import |= begins_line && language.imports.iter().any(is_word);
            let is_dropped =
                is_import || matches!(first, b'{' | b'}') || modifiers.contains(&written);
            let is_own_shape = shape == SYMBOL || (shape == NAME && keywords.contains(&written));
            let shape = if is_own_shape { written } else { shape };
            tokens.push(Token { written, shape: (!is_dropped).then_some(shape), line });
            is_import &= first != b';';
        }
        line += rest[..length].iter().filter(|&&byte| byte == b'\n').count() as u32;
        at += length;
    }
    tokens
}

impl<'a> Lexer<'a> {
    /// The length of the comment that `rest` begins with. Python's docstrings are comments too.
    fn comment(&mut self, rest: &'a [u8], begins_line: bool) -> Option<usize> {
        let language = self.language;
        if let Some((open, close)) =
            language.block_comments.iter().find(|it| rest.starts_with(it.0.as_bytes()))
        {
            let (open, close) = (open.as_bytes(), close.as_bytes());
            let nested = self.nests.then(|| nested_length(rest, open, close)).flatten();
            self.nests &= nested.is_some();
            return nested.or_else(|| self.until(rest, open.len(), close));
        } else if language.line_comments.iter().any(|it| rest.starts_with(it.as_bytes())) {
            return Some(rest.iter().position(|&byte| byte == b'\n').unwrap_or(rest.len()));
        }
        (begins_line && language.name == "Python").then(|| self.long_string(rest))?
    }

    /// The length of the token that `rest` begins with, and its shape.
    fn token(&mut self, rest: &'a [u8]) -> (usize, Option<u32>) {
        let is_in_word =
            |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
        let word = |is_in: &dyn Fn(&u8) -> bool| {
            rest.iter().position(|it| !is_in(it)).unwrap_or(rest.len())
        };
        let (length, shape) = match rest[0] {
            _ if let Some(length) = self.long_string(rest).or_else(|| self.string(rest)) => {
                (length, STRING)
            }
            b'0'..=b'9' => (word(&is_in_word), NUMBER),
            first if is_in_word(&first) => (word(&is_in_word), NAME),
            _ => (if OPERATORS.iter().any(|it| rest.starts_with(*it)) { 2 } else { 1 }, SYMBOL),
        };
        // A fraction is part of its number.
        let fraction = match rest[length..] {
            [b'.', b'0'..=b'9', ..] if shape == NUMBER => {
                1 + rest[length + 1..].iter().take_while(|it| is_in_word(it)).count()
            }
            _ => 0,
        };
        (length + fraction, Some(shape))
    }

    /// A string that may span lines: in three quotes, or Rust's `r#"..."#`.
    fn long_string(&mut self, rest: &'a [u8]) -> Option<usize> {
        match rest {
            [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..]
                if self.language.quotes.contains(&rest[0]) =>
            {
                self.until(rest, 3, &rest[..3])
            }
            [b'r', b'#', b'"', ..] if self.language.name == "Rust" => self.until(rest, 3, b"\"#"),
            _ => None,
        }
    }

    fn string(&self, rest: &[u8]) -> Option<usize> {
        let quote = rest[0];
        // In `'a'` the quote opens a character, and in `'a list` or `x'` it does not.
        let most = match rest {
            _ if self.language.quotes.contains(&quote) => LONGEST_STRING,
            [b'\'', b'\\', ..] => 12,
            [b'\'', next, ..] => 2 + next.leading_ones().max(1) as usize,
            _ => return None,
        };
        let mut at = 1;
        while let Some(&byte) =
            rest.get(at).filter(|&&byte| at < most && (byte != b'\n' || quote == b'`'))
        {
            if byte == quote {
                return Some(at + 1);
            }
            at += if byte == b'\\' { 2 } else { 1 };
        }
        None
    }

    /// The length up to and with the first `close` after `from`.
    fn until(&mut self, rest: &[u8], from: usize, close: &'a [u8]) -> Option<usize> {
        if self.has_no_closer.contains(&close) {
            return None;
        }
        let found = rest[from..].windows(close.len()).position(|window| window == close);
        self.has_no_closer.extend(found.is_none().then_some(close));
        found.map(|at| from + at + close.len())
    }
}

fn nested_length(text: &[u8], open: &[u8], close: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (open.len(), 1);
    while depth > 0 {
        let rest = text.get(at..).filter(|rest| !rest.is_empty())?;
        (at, depth) = match (rest.starts_with(close), rest.starts_with(open)) {
            (true, _) => (at + close.len(), depth - 1),
            (_, true) => (at + open.len(), depth + 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

fn hash(text: &[u8]) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write(text);
    (hasher.finish().wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32 | 1 << 31
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shapes(file: &str, text: &str) -> Vec<u32> {
        tokens(text, Language::of(file).unwrap()).iter().filter_map(|token| token.shape).collect()
    }

    #[test]
    fn comments_literals_names_modifiers_and_imports_leave_the_shape_alone() {
        for (file, one, other) in [
            (
                "a.java",
                "import a.b;\npublic int x = f(\"//\", 1.5e3); /* c */",
                "int y = g('\"', 2); // d",
            ),
            ("a.c", "#include <a.h>\nif (a) { b('\\''); }", "if (x) y(\"/*\");"),
            (
                "a.rs",
                "fn f<'a>(x: &'a str) { /* /* */ */ r#\"\"\"# }",
                "pub fn g<'b>(y: &'b T) { 'é' }",
            ),
            (
                "a.py",
                "def f():\n  \"\"\"doc\n  \"\"\"\n  return '#' # c",
                "def g(): return \"\"\"a\"\"\"",
            ),
            ("a.ml", "let f x' = (* (* *) *) 1", "let g y' = 2"),
            ("a.hs", "f x = {- {- -} -} 1 -- c", "import A\ng y = 2"),
            ("a.js", "let a = `x\n//`;", "var b = '\"';"),
            ("a.g4", "sum : term '+' ; // c", "add : t '//' ;"),
            ("a.sfe", "x = 1 # c", "y = 2"),
        ] {
            assert_eq!(shapes(file, one), shapes(file, other), "{file}");
        }
        assert_ne!(shapes("a.c", "if (a) b;"), shapes("a.c", "while (a) b;"));
    }

    #[test]
    fn what_is_never_closed_hides_nothing_and_takes_linear_time() {
        assert_eq!(shapes("a.c", "/* a \" b\nc").len(), 6);
        assert_eq!(shapes("a.ml", &"(* ".repeat(200_000)).len(), 400_000);
    }
}

//! What must hold of the tokens of any text. The fuzzer checks it.

use super::base::Base;
use super::terms::Terms;
use super::{SourceText, lexer, passages};

/// One extension for each different way of lexing.
const EXTENSIONS: [&str; 9] = ["c", "py", "rs", "js", "ml", "hs", "lua", "rkt", "sfe"];

/// Each token is on a line of the text, in order. Masking and tiling the tokens must not panic.
pub(crate) fn check_tokens(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes).into_owned();
    let files = EXTENSIONS.map(|it| SourceText { path: format!("a.{it}"), text: text.clone() });
    for file in &files {
        let tokens = lexer::tokens(&text, file.language());
        assert!(tokens.is_sorted_by_key(|token| token.line));
        assert!(tokens.iter().all(|token| token.line as usize <= text.matches('\n').count()));
    }
    let (base, own) = (Base::of(&files[..1]), &files[1..3]);
    let terms = [(); 2].map(|()| Terms::of(&base.read(own)));
    passages::compare([own, own], [0, 1], &base, &terms, 2);
}

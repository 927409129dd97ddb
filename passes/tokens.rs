//! Lists the tokens: `3:1 keyword while`.

use passlab::prelude::*;
use passlab::syntax::TokenKind;

/// `--tokens`: prints one line for each token, with its position and kind.
#[derive(Clone, Copy, Debug, Default)]
pub struct ListTokens;

impl Pass for ListTokens {
    fn info(&self) -> PassInfo {
        PassInfo::new("tokens", "Print one token per line, with its position")
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        for token in cx.tokens().tokens().iter().filter(|token| token.kind != TokenKind::Invalid) {
            let position = cx.source().position(token.span.start());
            // A string may span lines, and a line end may itself be a token.
            let text = cx.source().slice(token.span).replace('\n', "\\n");
            writeln!(cx.output(), "{position} {} {text}", token.kind.name())?;
        }
        Ok(())
    }
}

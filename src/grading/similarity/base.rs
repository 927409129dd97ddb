//! Reads a submission as tokens, and masks those that were handed out.

use super::lexer::{Token, tokens};
use super::selection::SourceText;
use super::tiling::{Index, mix};

/// The shortest runs of tokens as written that count as handed out. Long ones are sought first.
const WRITTEN_RUNS: [usize; 2] = [40, 8];
/// The same for shapes, which find a part whose names have been changed.
const SHAPE_RUN: usize = 16;
/// Up to this many tokens between two handed-out parts count as a light edit, and are masked too.
const LIGHT_EDIT: usize = 12;

/// A submission's tokens: each file's in turn, with a gap after it.
#[derive(Default)]
pub(super) struct Code {
    /// A token that was handed out is a gap too.
    pub(super) tokens: Vec<Option<Token>>,
    pub(super) files: Vec<File>,
    pub(super) handed_out: usize,
}

#[derive(Clone)]
pub(super) struct File {
    /// Which of the submission's texts it is.
    pub(super) index: usize,
    /// Where its tokens are.
    pub(super) range: std::ops::Range<usize>,
    /// A hash of its tokens.
    pub(super) identity: u64,
    pub(super) is_handed_out: bool,
}

/// The code that was handed out.
#[derive(Default)]
pub(super) struct Base {
    written: Vec<Index>,
    /// With the place of each shape among the tokens.
    shapes: Option<(Index, Vec<usize>)>,
    length: usize,
}

impl Code {
    /// The files are put in the order of their contents, and a second copy of one is skipped.
    fn of(texts: &[SourceText]) -> Code {
        let lexed = texts.iter().enumerate().map(|(index, text)| {
            let tokens = tokens(&text.text, text.language());
            (tokens.iter().fold(0, |hash, token| mix(hash, token.written.into())), index, tokens)
        });
        let mut lexed = Vec::from_iter(lexed.filter(|(.., tokens)| !tokens.is_empty()));
        lexed.sort_by_key(|(identity, ..)| *identity);
        lexed.dedup_by_key(|(identity, ..)| *identity);
        let mut code = Code::default();
        for (identity, index, tokens) in lexed {
            let range = code.tokens.len()..code.tokens.len() + tokens.len();
            code.files.push(File { index, range, identity, is_handed_out: false });
            code.tokens.extend(tokens.into_iter().map(Some).chain([None]));
        }
        code
    }

    pub(super) fn written(&self) -> Vec<Option<u32>> {
        self.tokens.iter().map(|token| token.map(|it| it.written)).collect()
    }

    /// The shapes and the gaps, with the place of each among the tokens.
    pub(super) fn shapes(&self) -> (Vec<Option<u32>>, Vec<usize>) {
        let tokens = self.tokens.iter().enumerate();
        let kept = tokens.filter(|(_, token)| token.is_none_or(|it| it.shape.is_some()));
        kept.map(|(at, token)| (token.and_then(|it| it.shape), at)).unzip()
    }
}

impl Base {
    pub(super) fn of(texts: &[SourceText]) -> Base {
        let code = Code::of(texts);
        let (shapes, places) = code.shapes();
        Base {
            written: WRITTEN_RUNS.map(|shortest| Index::new(code.written(), shortest)).into(),
            shapes: (!code.tokens.is_empty()).then(|| (Index::new(shapes, SHAPE_RUN), places)),
            length: code.tokens.len(),
        }
    }

    /// Each part of the base masks only one part of a submission. So a student's own code stays
    /// theirs, however much it follows the skeleton's pattern.
    pub(super) fn read(&self, texts: &[SourceText]) -> Code {
        let mut code = Code::of(texts);
        let Some((index, base_places)) = &self.shapes else { return code };
        let (mut masked, mut used) = (vec![false; code.tokens.len()], vec![false; self.length]);
        let written = code.written();
        self.written.iter().for_each(|index| _ = index.tile(&written, &mut masked, &mut used));
        // A long run is the skeleton's even the second time, as in a spare copy of a file.
        self.written[0].tile(&written, &mut masked, &mut vec![false; self.length]);

        let (shapes, places) = code.shapes();
        let [mut covered, mut used] = [(&places, &masked), (base_places, &used)]
            .map(|(places, flags)| Vec::from_iter(places.iter().map(|&at| flags[at])));
        for tile in index.tile(&shapes, &mut covered, &mut used) {
            masked[places[tile.here]..=places[tile.here + tile.length - 1]].fill(true);
        }
        for file in &mut code.files {
            let own = &mut masked[file.range.clone()];
            if own.contains(&true) {
                let edits =
                    own.chunk_by_mut(|one, next| one == next).filter(|run| run.len() <= LIGHT_EDIT);
                edits.for_each(|run| run.fill(true));
            }
            file.is_handed_out = !own.contains(&false);
        }
        for (token, _) in code.tokens.iter_mut().zip(masked).filter(|(_, is_masked)| *is_masked) {
            code.handed_out += usize::from(token.take().is_some());
        }
        code
    }
}

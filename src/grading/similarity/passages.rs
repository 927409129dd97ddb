//! The passages that two submissions share, as a report shows them.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::base::{Base, Code};
use super::selection::SourceText;
use super::terms::{LENGTHS, SHAPES, Term, Terms, WRITTEN, key};
use super::tiling::Index;

/// The minimum lengths of passages, tried in turn, so that short ones do not split long ones.
const RUNS: [usize; 3] = [100, 32, 14];
/// A run of this many tokens that most of the class has is part of a skeleton, and is not shown.
const COMMON_RUN: usize = 20;
const MAX_PASSAGES: usize = 40;
const MAX_LINES: usize = 150;

#[derive(Serialize)]
pub(super) struct Comparison<'a> {
    /// The longest first.
    passages: Vec<Passage<'a>>,
    /// How many shorter ones are not shown.
    more: usize,
    /// The percentage of each side's own code that is in some passage.
    shares: [usize; 2],
}

#[derive(Serialize)]
struct Passage<'a> {
    sides: [Excerpt<'a>; 2],
    tokens: usize,
    /// How many other submissions of the class have it too.
    others: usize,
}

#[derive(Serialize)]
struct Excerpt<'a> {
    path: &'a str,
    /// From 1.
    first: usize,
    last: usize,
    lines: Vec<&'a str>,
}

/// `authors` are the pair's indices among the `terms`, of which the first `class` are this year's.
pub(super) fn compare<'a>(
    texts: [&'a [SourceText]; 2],
    authors: [usize; 2],
    base: &Base,
    terms: &[Terms],
    class: usize,
) -> Comparison<'a> {
    let codes = [0, 1].map(|side| {
        without_common_runs(base.read(texts[side]), &terms[authors[side]], terms.len())
    });
    let [(here, here_places), (there, there_places)] = codes.each_ref().map(Code::shapes);
    let (mut covered, mut used) = (vec![false; here.len()], vec![false; there.len()]);
    let index = Index::new(there.clone(), RUNS[RUNS.len() - 1]);
    let mut tiles = Vec::from_iter(
        RUNS.into_iter().flat_map(|run| index.tile_from(run, &here, &mut covered, &mut used)),
    );
    tiles.sort_by_key(|tile| std::cmp::Reverse(tile.length));

    let passages = tiles.iter().take(MAX_PASSAGES).map(|tile| {
        let mut keys = Vec::from_iter(
            here[tile.here..][..tile.length].windows(LENGTHS[SHAPES]).filter_map(key),
        );
        keys.sort_by_cached_key(|&key| {
            terms[authors[0]].find(SHAPES, key).map(|term| term.holders())
        });
        let has_it = |other: &usize| {
            !authors.contains(other)
                && keys.iter().all(|&key| terms[*other].find(SHAPES, key).is_some())
        };
        let sides = [(0, &here_places[tile.here..]), (1, &there_places[tile.there..])];
        let sides = sides.map(|(side, places)| {
            excerpt(&codes[side], texts[side], [places[0], places[tile.length - 1]])
        });
        Passage { sides, tokens: tile.length, others: (0..class).filter(has_it).count() }
    });
    let matched: usize = tiles.iter().map(|tile| tile.length).sum();
    let shares =
        [&here, &there].map(|shapes| 100 * matched / shapes.iter().flatten().count().max(1));
    Comparison {
        passages: passages.collect(),
        more: tiles.len().saturating_sub(MAX_PASSAGES),
        shares,
    }
}

fn without_common_runs(mut code: Code, own: &Terms, submissions: usize) -> Code {
    let most_have = |term: &&Term| term.holders() > 4 && term.holders() * 2 > submissions;
    let keys =
        FxHashSet::from_iter(own.vectors[WRITTEN].iter().filter(most_have).map(|it| it.key()));
    let is_common = |run: &[Option<u32>]| key(run).is_some_and(|key| keys.contains(&key));
    let (common, mut at) =
        (Vec::from_iter(code.written().windows(LENGTHS[WRITTEN]).map(is_common)), 0);
    for run in common.chunk_by(|one, next| one == next) {
        if run[0] && run.len() >= COMMON_RUN {
            code.tokens[at..at + run.len() + LENGTHS[WRITTEN] - 1].fill(None);
        }
        at += run.len();
    }
    code
}

/// The lines from one token to another.
fn excerpt<'a>(code: &Code, texts: &'a [SourceText], ends: [usize; 2]) -> Excerpt<'a> {
    let file = &code.files[code.files.partition_point(|file| file.range.end <= ends[0])];
    let (text, [first, last]) =
        (&texts[file.index], ends.map(|at| code.tokens[at].map_or(0, |token| token.line as usize)));
    let lines = text.text.split('\n').skip(first).take((last + 1 - first).min(MAX_LINES));
    Excerpt {
        path: &text.path,
        first: first + 1,
        last: last + 1,
        lines: lines.map(|it| &it[..it.floor_char_boundary(400)]).collect(),
    }
}

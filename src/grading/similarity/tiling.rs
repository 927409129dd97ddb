//! Greedy string tiling: covers one sequence with runs of another, each used only once.

use rustc_hash::FxHashMap;

/// How many places are tried for one run. Only very repetitive code has more.
const MAX_TRIED: usize = 24;

/// A run of `length` symbols, at `here` in one sequence and at `there` in the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tile {
    pub(super) here: usize,
    pub(super) there: usize,
    pub(super) length: usize,
}

/// A sequence, with the places of all its runs of one length. No run spans a `None`.
pub(super) struct Index {
    symbols: Vec<Option<u32>>,
    shortest: usize,
    places: FxHashMap<u64, Vec<u32>>,
}

impl Index {
    pub(super) fn new(symbols: Vec<Option<u32>>, shortest: usize) -> Index {
        let mut places = FxHashMap::<_, Vec<_>>::default();
        for (at, run) in symbols.windows(shortest).enumerate() {
            hash(run).into_iter().for_each(|hash| places.entry(hash).or_default().push(at as u32));
        }
        Index { symbols, shortest, places }
    }

    pub(super) fn tile(
        &self,
        symbols: &[Option<u32>],
        covered: &mut [bool],
        used: &mut [bool],
    ) -> Vec<Tile> {
        self.tile_from(self.shortest, symbols, covered, used)
    }

    /// Finds tiles of at least `length` from left to right, each as long as it can be. They avoid
    /// what is `covered` in `symbols` and what is `used` in this sequence, and are marked in both.
    pub(super) fn tile_from(
        &self,
        length: usize,
        symbols: &[Option<u32>],
        covered: &mut [bool],
        used: &mut [bool],
    ) -> Vec<Tile> {
        let (mut tiles, mut here) = (Vec::new(), 0);
        while let Some(run) =
            symbols.get(here..here + self.shortest).filter(|_| !self.places.is_empty())
        {
            let places = (!covered[here]).then(|| self.places.get(&hash(run)?)).flatten();
            let places = places.into_iter().flatten().take(MAX_TRIED * 20);
            let free = places.map(|&at| at as usize).filter(|&at| !used[at]);
            let candidates = free.take(MAX_TRIED).map(|there| {
                let pairs = (here..symbols.len()).zip(there..self.symbols.len());
                let alike = pairs.take_while(|&(a, b)| {
                    symbols[a].is_some() && symbols[a] == self.symbols[b] && !covered[a] && !used[b]
                });
                Tile { here, there, length: alike.count() }
            });
            let longest = candidates.min_by_key(|tile| std::cmp::Reverse(tile.length));
            match longest.filter(|tile| tile.length >= length) {
                Some(tile) => {
                    covered[here..][..tile.length].fill(true);
                    used[tile.there..][..tile.length].fill(true);
                    here += tile.length;
                    tiles.push(tile);
                }
                None => here += 1,
            }
        }
        tiles
    }
}

/// `None` if the run has a gap.
pub(super) fn hash(run: &[Option<u32>]) -> Option<u64> {
    run.iter().try_fold(run.len() as u64, |hash, symbol| Some(mix(hash, (*symbol)?.into())))
}

pub(super) fn mix(hash: u64, value: u64) -> u64 {
    (hash.rotate_left(29) ^ value).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

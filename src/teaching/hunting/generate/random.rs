//! Random choices that are the same on every system.
//!
//! ChaCha's stream is fixed by its standard. All that is made from it is made here, in 64-bit
//! arithmetic, so that neither the width of `usize` nor a new version of a crate can change it.

use std::ops::RangeInclusive;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// Where a byte, a short, a float's digits, a square or an int runs out.
const EDGES: &[i32] = &[
    127,
    128,
    255,
    256,
    1000,
    32_767,
    32_768,
    46_341,
    65_535,
    65_536,
    1_000_000,
    16_777_217,
    1_000_000_000,
    1 << 30,
    i32::MAX - 1,
    i32::MAX,
];

pub(super) struct Random(ChaCha8Rng);

impl Random {
    /// Each program has a stream of its own, so it does not depend on those before it.
    pub fn new(seed: u64, stream: u64) -> Random {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        let mut generator = ChaCha8Rng::from_seed(key);
        generator.set_stream(stream);
        Random(generator)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn within(&mut self, range: RangeInclusive<i32>) -> i32 {
        let (low, high) = (i64::from(*range.start()), i64::from(*range.end()));
        (low + (self.0.next_u64() % (high - low + 1) as u64) as i64) as i32
    }

    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// A number to write in a program: mostly small, and sometimes at an edge.
    pub fn number(&mut self) -> i32 {
        match self.below(20) {
            0..12 => self.within(0..=10),
            12..16 => self.within(11..=100),
            16 => self.within(101..=9999),
            _ => self.pick(EDGES),
        }
    }

    /// Any int, of either sign.
    pub fn int(&mut self) -> i32 {
        match self.below(24) {
            0 => i32::MIN,
            1 => -1,
            2 => self.within(i32::MIN..=i32::MAX),
            3..10 => -self.number(),
            _ => self.number(),
        }
    }

    /// Two operands, which are often equal, opposite or next to each other.
    pub fn pair(&mut self) -> [i32; 2] {
        let (a, other) = (self.int(), self.int());
        let near = [a, a, a.wrapping_neg(), a.wrapping_add(1)];
        [a, if self.one_in(3) { self.pick(&near) } else { other }]
    }

    /// A line of input.
    pub fn words<T: ToString>(&mut self, count: i32, word: impl Fn(&mut Random) -> T) -> String {
        (0..count).map(|_| word(self).to_string()).collect::<Vec<_>>().join(" ")
    }
}

//! Tables as bit sets: row r is bit r % 64 of word r / 64. A table of under six variables repeats
//! to fill its word.

use smallvec::SmallVec;

/// The rows of a word in which each of the six lowest variables is true.
const TRUE_IN: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// The rows that have `values` in the bits of `mask`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cube {
    pub mask: u32,
    pub values: u32,
}

impl Cube {
    #[inline]
    pub fn covers(self, row: u32) -> bool {
        row & self.mask == self.values
    }

    /// Its rows within a word, by the six lowest variables alone.
    #[inline(always)]
    fn pattern(self) -> u64 {
        let rows = |bit: usize| {
            (TRUE_IN[bit] ^ u64::from(self.values >> bit & 1).wrapping_sub(1))
                | u64::from(self.mask >> bit & 1).wrapping_sub(1)
        };
        (0..6).map(rows).fold(u64::MAX, |all, rows| all & rows)
    }
}

#[inline]
pub fn has(table: &[u64], row: u32) -> bool {
    table[row as usize / 64] >> (row % 64) & 1 == 1
}

/// The set bits of a word, ascending.
#[inline]
pub fn ones(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || (word != 0).then(|| (word.trailing_zeros(), word &= word - 1).0))
}

/// The bits of a word that are distinct rows of a table over this many variables.
pub fn distinct(variables: usize) -> u64 {
    u64::MAX >> (64 - (1 << variables.min(6)))
}

/// Moves rows between a tier and a table over some of its variables.
pub struct Projection {
    /// Each run of kept bits, and how far down it moves.
    runs: SmallVec<[(u32, u32); 4]>,
}

impl Projection {
    pub fn onto(mut kept: u32) -> Projection {
        let (mut runs, mut placed) = (SmallVec::new(), 0);
        while kept != 0 {
            let run = kept & !kept.wrapping_add(kept & kept.wrapping_neg());
            runs.push((run, run.trailing_zeros() - placed));
            (kept, placed) = (kept ^ run, placed + run.count_ones());
        }
        Projection { runs }
    }

    #[inline(always)]
    pub fn narrow(&self, row: u32) -> u32 {
        self.runs.iter().fold(0, |narrow, (run, shift)| narrow | (row & run) >> shift)
    }

    #[inline(always)]
    pub fn widen(&self, row: u32) -> u32 {
        self.runs.iter().fold(0, |wide, (run, shift)| wide | row << shift & run)
    }
}

/// Finds a row's index among the rows of a set.
#[derive(Default)]
pub struct Ranks(Vec<(u64, u32)>);

impl Ranks {
    pub fn of(words: impl Iterator<Item = u64>) -> Ranks {
        Ranks(
            words
                .scan(0, |before, word| Some((word, std::mem::replace(before, *before + word.count_ones()))))
                .collect(),
        )
    }

    #[inline]
    pub fn index(&self, row: u32) -> usize {
        let (word, before) = self.0[row as usize / 64];
        (before + (word & !(u64::MAX << (row % 64))).count_ones()) as usize
    }

    pub fn rows(&self) -> impl Iterator<Item = u32> {
        self.0.iter().zip(0..).flat_map(|(&(word, _), index)| ones(word).map(move |bit| 64 * index + bit))
    }
}

/// A table over the tier's variables that the mask selects.
pub type Source<'a> = (&'a [u64], u32);

/// Sets in `tier` exactly the rows of the cubes and the sources.
pub fn unite(tier: &mut [u64], cubes: &[(Cube, u32)], sources: &[Source<'_>]) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2") {
        // SAFETY: the processor has both features. docs/performance.md has the gain.
        #[allow(unsafe_code)]
        return unsafe { unite_with_avx2(tier, cubes, sources) };
    }
    unite_portably(tier, cubes, sources);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi2")]
fn unite_with_avx2(tier: &mut [u64], cubes: &[(Cube, u32)], sources: &[Source<'_>]) {
    use std::arch::x86_64::{_pdep_u64, _pext_u32};
    unite_by(
        tier,
        cubes,
        sources,
        |kept| move |row| _pext_u32(row, kept),
        |places| move |bits| _pdep_u64(bits, places),
    );
}

pub fn unite_portably(tier: &mut [u64], cubes: &[(Cube, u32)], sources: &[Source<'_>]) {
    let narrow = |kept| {
        let projection = Projection::onto(kept);
        move |row| projection.narrow(row)
    };
    // The places of any four bits in a row are those of the first four, shifted.
    let spread = |places: u64| {
        let places: SmallVec<[u32; 64]> = ones(places).collect();
        let nibbles: [u64; 16] = std::array::from_fn(|nibble| {
            ones(nibble as u64).filter_map(|bit| places.get(bit as usize)).map(|place| 1 << place).sum()
        });
        move |bits: u64| {
            places
                .iter()
                .enumerate()
                .step_by(4)
                .fold(0, |word, (bit, place)| word | nibbles[(bits >> bit) as usize & 15] << place)
        }
    };
    unite_by(tier, cubes, sources, narrow, spread);
}

/// `narrow` gathers the bits of a mask, and `spread` scatters low bits to those of a mask.
#[inline(always)]
fn unite_by<N: Fn(u32) -> u32, S: Fn(u64) -> u64>(
    tier: &mut [u64],
    cubes: &[(Cube, u32)],
    sources: &[Source<'_>],
    narrow: impl Fn(u32) -> N,
    spread: impl Fn(u64) -> S,
) {
    tier.fill(0);
    for &(cube, _) in cubes {
        let (pattern, mask, values) =
            (cube.pattern(), u64::from(cube.mask >> 6), u64::from(cube.values >> 6));
        for (index, word) in tier.iter_mut().enumerate() {
            *word |= if index as u64 & mask == values { pattern } else { 0 };
        }
    }
    for &(table, kept) in sources {
        // A source's rows land where the variables that it lacks are false, and multiplying
        // copies them to where those are true.
        let (spread, copies) =
            (spread(Cube { mask: !kept, values: 0 }.pattern()), Cube { mask: kept, values: 0 }.pattern());
        let narrow = narrow(kept);
        for (index, word) in tier.iter_mut().enumerate() {
            let row = narrow((index as u32) << 6);
            *word |= spread(table[row as usize / 64] >> (row % 64)).wrapping_mul(copies);
        }
    }
}

/// Appends the table of the rows that are set with both values of the tier's top variable.
pub fn drop_top(tier: &[u64], variables: usize, out: &mut Vec<u64>) {
    if let [word] = *tier {
        return out.push(word & word.rotate_right(1 << (variables - 1)));
    }
    let (low, high) = tier.split_at(tier.len() / 2);
    out.extend(low.iter().zip(high).map(|(low, high)| low & high));
}

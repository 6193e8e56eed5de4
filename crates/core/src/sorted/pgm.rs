//! The PGM index of Ferragina and Vinciguerra (2020): lines that predict a key's rank, and lines
//! over those lines, up to a single one.
//!
//! ```text
//! segments:  | level over the keys | level over that one | ... | root level |
//! level:     | segment | ... | a closing segment, whose intercept is the count of what it covers |
//! segment:   | first digest: f64 | slope: f32 | intercept: i32 |
//! ends:      a u32 per level, where it ends in `segments`
//! ```

use super::keys::Ordered;
use super::search::{
    Group, HOT_LANES, Index, SettleDigests, map_group, narrow, settle, settle_keys,
};
pub use super::segments::Segment;
use super::segments::fit;
use super::simd::{FANOUT, Simd};
use crate::Result;

/// Keeps every prediction inside an `i32`.
pub const MAX_EPSILON: u32 = 1 << 20;

/// Each level has at most half the segments of the one below.
pub const MAX_LEVELS: usize = 32;

/// A search starts at the lowest level this short: bisecting it is quicker than the levels above.
const MAX_BISECTED: usize = 1024;

/// How far a prediction may be from the truth: among the keys, and among the segments.
#[derive(Clone, Copy, Debug)]
pub struct Epsilons {
    pub keys: u32,
    pub segments: u32,
}

#[derive(Default)]
pub struct Model {
    pub segments: Vec<Segment>,
    pub ends: Vec<u32>,
}

impl Model {
    /// Both epsilons are from 1 to `MAX_EPSILON`.
    pub fn build<K: Ordered>(keys: K, epsilons: Epsilons) -> Result<Self> {
        let mut model = Self::default();
        if keys.count() == 0 {
            return Ok(model);
        }
        let digest = keys.sorted_digester();
        let mut level = Vec::new();
        fit(keys.count(), |rank| digest(keys.key(rank)).into(), epsilons.keys, &mut level)?;
        model.push(&level, keys.count())?;
        while level.len() > 1 {
            let below = std::mem::take(&mut level);
            fit(below.len(), |index| below[index].first, epsilons.segments, &mut level)?;
            if level.len() > below.len() / 2 {
                // No line helps here, as with an infinite digest: a search bisects the level below.
                level = vec![Segment { first: below[0].first, slope: 0.0, intercept: 0 }];
            }
            model.push(&level, below.len())?;
        }
        Ok(model)
    }

    fn push(&mut self, level: &[Segment], covered: usize) -> Result<()> {
        self.segments.try_reserve(level.len() + 1)?;
        self.segments.extend(level);
        self.segments.push(Segment { first: f64::INFINITY, slope: 0.0, intercept: covered as i32 });
        self.ends.push(self.segments.len() as u32);
        Ok(())
    }
}

pub struct Pgm<'a> {
    /// From the keys up. Each has a segment or more, and its closing one.
    levels: Vec<&'a [Segment]>,
    epsilons: Epsilons,
}

impl<'a> Pgm<'a> {
    /// Levels that are damaged are left out, which costs only time.
    pub fn new(segments: &'a [Segment], ends: &[u32], epsilons: Epsilons) -> Self {
        let mut start = 0;
        let level = |&end: &u32| {
            let range = std::mem::replace(&mut start, end as usize)..end as usize;
            segments.get(range).filter(|level| level.len() > 1)
        };
        let mut levels: Vec<_> = ends.iter().map_while(level).take(MAX_LEVELS).collect();
        levels.truncate(1 + levels.iter().take_while(|level| level.len() > MAX_BISECTED).count());
        Self { levels, epsilons }
    }

    /// Where the model expects each digest among the keys.
    #[inline]
    pub fn predict(&self, digests: &Group<f64>, places: &mut Group<usize>) {
        places.fill(0);
        for (depth, level) in self.levels.iter().rev().enumerate() {
            if depth == 0 {
                for (places, part) in places.as_chunks_mut().0.iter_mut().zip(digests.as_chunks().0)
                {
                    *places = bisect_level(level, part);
                }
            } else {
                let width = widen(places, self.epsilons.segments);
                let has_begun = |lane: usize, index: usize| level[index].first <= digests[lane];
                settle(places, (width, level.len() - 1), has_begun, |_| {});
                places.iter_mut().for_each(|place| *place = place.saturating_sub(1));
            }
            for (place, &digest) in places.iter_mut().zip(digests) {
                let index = *place;
                // In the gap after its last point, a line runs on past where the next begins.
                let limit = level[index + 1].intercept.into();
                *place = level[index].predict(digest).min(limit).max(0) as usize;
            }
        }
    }
}

/// The segment of `level` that covers each digest. Inlined, it runs out of registers.
#[inline(never)]
fn bisect_level(level: &[Segment], digests: &[f64; HOT_LANES]) -> [usize; HOT_LANES] {
    let mut places = [0; HOT_LANES];
    let has_begun = |lane: usize, index: usize| level[index].first <= digests[lane];
    narrow(&mut places, (level.len() - 1, 1), has_begun, |_| {});
    places
}

/// Moves predictions to the starts of windows that hold the truth strictly inside. Gives the width.
#[inline]
fn widen(places: &mut Group<usize>, epsilon: u32) -> usize {
    let reach = epsilon as usize + 1;
    places.iter_mut().for_each(|place| *place = place.saturating_sub(reach));
    2 * reach + 1
}

impl<K: Ordered> Index<K> for Pgm<'_> {
    #[inline]
    fn lower_bounds(
        &self,
        keys: K,
        queries: &Group<K::Key>,
        digests: &Group<K::Digest>,
        ranks: &mut Group<usize>,
    ) {
        self.predict(&map_group(digests, Into::into), ranks);
        let width = widen(ranks, self.epsilons.keys);
        match keys.as_digests().filter(|keys| keys.len() >= FANOUT) {
            Some(keys) => {
                Simd::best().run(SettleDigests { keys, queries: digests, width, places: ranks });
            }
            None => settle_keys(keys, queries, width, ranks),
        }
    }
}

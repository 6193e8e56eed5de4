//! The digests as a complete binary search tree, level by level.
//!
//! ```text
//! tree:  | unused | root | its children | ... | the last level, filled from the left |
//! ```
//!
//! The children of cell `i` are `2i` and `2i + 1`. The path to the last level spells out how many
//! digests of the levels above are below the query, which gives the rank with no table.
//!
//! A batch takes four levels at a step. Each level ascends, and between two neighbours in it lie
//! `FANOUT` neighbours of the level four below, which one SIMD comparison counts. The last step is
//! in the key column, where what is left of the tree lies side by side.

use std::hint::select_unpredictable;

use bytemuck::Zeroable;

use super::keys::Ordered;
use super::search::{CountNodes, Group, Index, prefetch_node, settle_keys};
use super::simd::{FANOUT, Job, Lane, Node, Simd};

const STEP: u32 = FANOUT.ilog2();
/// A level this short stays in the cache, and needs no prefetch.
const MAX_HOT_DIGESTS: usize = 4096;

/// How many digests the tree over `count` keys has.
pub fn len(count: usize) -> usize {
    count + 1
}

/// The first cell of the last level, and how many cells that level has. `count` is not 0.
fn last_level(count: usize) -> (usize, usize) {
    let first = 1 << count.ilog2();
    (first, count + 1 - first)
}

pub fn build<K: Ordered>(keys: K, tree: &mut [K::Digest]) {
    tree[0] = Zeroable::zeroed();
    if keys.count() == 0 {
        return;
    }
    let digest = keys.sorted_digester();
    let (first, leaves) = last_level(keys.count());
    for rank in 0..keys.count() {
        // The place, from 1, that the key would have in order if the last level were full.
        let place = if rank < 2 * leaves { rank + 1 } else { 2 * (rank + 1 - leaves) };
        tree[(2 * first + place) >> (place.trailing_zeros() + 1)] = digest(keys.key(rank));
    }
}

pub struct Eytzinger<'a, T>(pub &'a [T]);

impl<K: Ordered> Index<K> for Eytzinger<'_, K::Digest> {
    #[inline]
    fn lower_bounds(
        &self,
        keys: K,
        queries: &Group<K::Key>,
        digests: &Group<K::Digest>,
        ranks: &mut Group<usize>,
    ) {
        let numbers = keys.as_digests().filter(|keys| keys.len() >= FANOUT);
        // How many levels are left to the key column. Other keys cost more to compare than digests.
        let left = if numbers.is_some() { STEP - 1 } else { 1 };
        match keys.count().ilog2().checked_sub(left) {
            Some(depth) => {
                Simd::best().run(Descend { tree: self.0, depth, digests, places: ranks })
            }
            None => ranks.fill(0),
        }
        let (_, leaves) = last_level(keys.count());
        for rank in ranks.iter_mut() {
            // How many cells of a full last level come before the last digest that was below.
            let inner = (*rank << left).saturating_sub(1 << (left - 1));
            *rank = inner + select_unpredictable(inner < leaves, inner, leaves);
            numbers.inspect(|keys| prefetch_node(keys, *rank));
        }
        match numbers {
            Some(keys) => Simd::best().run(CountNodes { keys, digests, places: ranks }),
            None => settle_keys(keys, queries, 3, ranks),
        }
    }
}

/// Finds each digest's rank in the level at `depth`, which is full.
struct Descend<'a, T> {
    tree: &'a [T],
    depth: u32,
    digests: &'a Group<T>,
    places: &'a mut Group<usize>,
}

impl<T: Lane> Job<T> for Descend<'_, T> {
    #[inline(always)]
    fn run(self, count_below: impl Fn(&Node<T>, T) -> usize) {
        let Self { tree, depth, digests, places } = self;
        let first = depth - depth.saturating_sub(1) / STEP * STEP;
        let level = |depth: u32| &tree[1 << depth..2 << depth];
        let mut top = [T::GREATEST; FANOUT];
        top[..1 << first].copy_from_slice(level(first));
        for (place, &digest) in places.iter_mut().zip(digests) {
            *place = count_below(&top, digest);
        }
        for keys in (first + STEP..=depth).step_by(STEP as usize).map(level) {
            for place in places.iter_mut() {
                *place = (*place * FANOUT).saturating_sub(FANOUT / 2);
                if keys.len() > MAX_HOT_DIGESTS {
                    prefetch_node(keys, *place);
                }
            }
            CountNodes { keys, digests, places }.run(&count_below);
        }
    }
}

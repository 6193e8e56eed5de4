//! The digests as a complete binary search tree, level by level.
//!
//! ```text
//! tree:  | unused | root | its children | ... | the last level, filled from the left |
//! ```
//!
//! The children of cell `i` are `2i` and `2i + 1`. The path to the last level spells out how many
//! digests of the levels above are below the query, which gives the rank with no table.

use bytemuck::Zeroable;

use super::keys::Ordered;
use super::search::{GROUP, Group, HOT_LANES, Index, settle_keys};
use super::simd::Lane;
use crate::memory::prefetch;

/// So many levels from the root stay in the cache, and need no prefetch.
const HOT_LEVELS: u32 = 14;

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

/// The cell that each digest reaches, `levels` below the root. Inlined, it runs out of registers.
#[inline(never)]
fn descend_hot<T: Lane>(
    node: impl Fn(usize) -> T,
    levels: u32,
    digests: &[T; HOT_LANES],
) -> [usize; HOT_LANES] {
    let mut cells = [1; HOT_LANES];
    for _ in 0..levels {
        for lane in 0..HOT_LANES {
            cells[lane] = 2 * cells[lane] + usize::from(node(cells[lane]) < digests[lane]);
        }
    }
    cells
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
        let count = keys.count();
        let tree = &self.0[..=count];
        let mut cells = [1; GROUP];
        let hot_levels = count.ilog2().min(HOT_LEVELS);
        for (cells, digests) in cells.as_chunks_mut().0.iter_mut().zip(digests.as_chunks().0) {
            *cells = match tree.first_chunk::<{ 1 << u16::BITS }>() {
                // The cast loses nothing, and spares a bounds check that is a fifth of the time.
                Some(top) => descend_hot(|cell| top[usize::from(cell as u16)], hot_levels, digests),
                None => descend_hot(|cell| tree[cell], hot_levels, digests),
            };
            cells.iter().for_each(|&cell| prefetch(tree, cell));
        }
        for _ in hot_levels..count.ilog2() {
            for (cell, &digest) in cells.iter_mut().zip(digests) {
                *cell = 2 * *cell + usize::from(tree[*cell] < digest);
                prefetch(tree, *cell);
            }
        }
        let (first, leaves) = last_level(count);
        for ((rank, cell), &digest) in ranks.iter_mut().zip(cells).zip(digests) {
            let inner = cell - first;
            *rank = inner + (inner + usize::from(tree[cell.min(count)] < digest)).min(leaves);
        }
        if keys.as_digests().is_none() {
            settle_keys(keys, queries, 1, ranks);
        }
    }
}

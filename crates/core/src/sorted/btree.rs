//! A static B+ tree whose leaves are the key column itself, in blocks of `FANOUT` keys.
//!
//! ```text
//! tree:   | root | next level | ... | the level above the leaves |
//! level:  for each node or block of the level below, the digest of its last key; the last of
//!         these, and the padding to a whole node, are the greatest digest there is
//! ```
//!
//! Child `i` of node `n` is node `n * FANOUT + i` of the next level, so there are no pointers.

use super::keys::Ordered;
use super::search::{Group, Index, settle_keys};
use super::simd::{FANOUT, Job, Lane, Node, Simd};
use crate::memory::prefetch;

/// From the root down: how many keys a digest of the level stands for, and how many nodes it has.
fn levels(count: usize) -> impl Iterator<Item = (usize, usize)> {
    let height = count.saturating_sub(1).max(1).ilog(FANOUT);
    (1..=height).rev().map(move |level| {
        let span = FANOUT.pow(level);
        (span, count.div_ceil(span).div_ceil(FANOUT))
    })
}

/// How many digests the tree over `count` keys has.
pub fn len(count: usize) -> usize {
    levels(count).map(|(_, nodes)| nodes * FANOUT).sum()
}

pub fn build<K: Ordered>(keys: K, mut tree: &mut [K::Digest]) {
    for (span, nodes) in levels(keys.count()) {
        let digest = keys.sorted_digester();
        let (level, rest) = tree.split_at_mut(nodes * FANOUT);
        level.fill(Lane::GREATEST);
        for (cell, end) in level.iter_mut().zip((span..keys.count()).step_by(span)) {
            *cell = digest(keys.key(end - 1));
        }
        tree = rest;
    }
}

pub struct BTree<'a, T> {
    levels: Vec<&'a [Node<T>]>,
    simd: Simd,
}

impl<'a, T> BTree<'a, T> {
    /// # Panics
    /// If `tree` is shorter than `len(count)`.
    pub fn new(tree: &'a [T], count: usize, simd: Simd) -> Self {
        let mut rest = tree.as_chunks().0;
        let level = |(_, nodes)| rest.split_off(..nodes).expect("the tree has every level");
        Self { levels: levels(count).map(level).collect(), simd }
    }
}

impl<K: Ordered> Index<K> for BTree<'_, K::Digest> {
    #[inline]
    fn lower_bounds(
        &self,
        keys: K,
        queries: &Group<K::Key>,
        digests: &Group<K::Digest>,
        ranks: &mut Group<usize>,
    ) {
        let leaves = keys.as_digests().filter(|leaves| leaves.len() >= FANOUT);
        self.simd.run(Descent { levels: &self.levels, leaves, digests, places: ranks });
        if leaves.is_none() {
            settle_keys(keys, queries, FANOUT, ranks);
        }
    }
}

/// Finds each digest's rank in `leaves`, or without them the start of its block.
struct Descent<'a, T> {
    levels: &'a [&'a [Node<T>]],
    leaves: Option<&'a [T]>,
    digests: &'a Group<T>,
    places: &'a mut Group<usize>,
}

impl<T: Lane> Job<T> for Descent<'_, T> {
    #[inline(always)]
    fn run(self, count_below: impl Fn(&Node<T>, T) -> usize) {
        let Self { levels, leaves, digests, places } = self;
        places.fill(0);
        for (depth, level) in levels.iter().enumerate() {
            let next = levels.get(depth + 1).map(|next| next.as_flattened()).or(leaves);
            let next = next.unwrap_or(level.as_flattened());
            for (place, &digest) in places.iter_mut().zip(digests) {
                let below = level.get(*place / FANOUT).map_or(0, |node| count_below(node, digest));
                *place = (*place + below) * FANOUT;
                // A node may straddle cache lines.
                prefetch(next, *place);
                prefetch(next, *place + FANOUT - 1);
                if size_of::<T>() > 4 {
                    prefetch(next, *place + FANOUT / 2);
                }
            }
        }
        let Some(leaves) = leaves else { return };
        for (place, &digest) in places.iter_mut().zip(digests) {
            // The last block may be short. It then borrows keys that are known to be below.
            let start = (*place).min(leaves.len() - FANOUT);
            *place = start + leaves[start..].first_chunk().map_or(0, |b| count_below(b, digest));
        }
    }
}

//! A static B+ tree whose leaves are the key column itself, in blocks of `FANOUT` keys.
//!
//! ```text
//! tree:   | root | next level | ... | the level above the leaves |
//! level:  for each node or block of the level below, the digest of its last key; the last of
//!         these, and the padding to a whole node, are the greatest digest there is
//! ```
//!
//! Child `i` of node `n` is node `n * FANOUT + i` of the next level, so there are no pointers.

use super::jumps::Buckets;
use super::keys::Ordered;
use super::search::{CountNodes, GROUP, Group, Index, prefetch_node, settle_keys};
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

/// Where each level of the tree over `count` keys starts, and then how many digests there are.
pub fn level_starts(count: usize) -> impl Iterator<Item = usize> {
    let ends = levels(count).scan(0, |end, (_, nodes)| {
        *end += nodes * FANOUT;
        Some(*end)
    });
    std::iter::once(0).chain(ends)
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
    jumps: &'a [u32],
    simd: Simd,
}

impl<'a, T> BTree<'a, T> {
    /// `jumps` is the keys' jump table, or empty.
    ///
    /// # Panics
    /// If `tree` lacks a level.
    pub fn new(tree: &'a [T], jumps: &'a [u32], count: usize, simd: Simd) -> Self {
        let mut rest = tree.as_chunks().0;
        let level = |(_, nodes)| rest.split_off(..nodes).expect("the tree has every level");
        Self { levels: levels(count).map(level).collect(), jumps, simd }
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
        self.simd.run(Search { tree: self, leaves, digests, places: ranks });
        if leaves.is_none() {
            settle_keys(keys, queries, FANOUT, ranks);
        }
    }
}

/// Finds each digest's rank in `leaves`, or without them the start of its block.
struct Search<'a, T> {
    tree: &'a BTree<'a, T>,
    leaves: Option<&'a [T]>,
    digests: &'a Group<T>,
    places: &'a mut Group<usize>,
}

impl<T: Lane> Search<'_, T> {
    /// Places the lanes whose buckets fit a node, and lists the others. Returns how many those are.
    #[inline(always)]
    fn jump(&mut self, leaves: &[T], crowded: &mut Group<usize>) -> usize {
        let (jumps, buckets) = (self.tree.jumps, Buckets::over(leaves));
        for (place, &digest) in self.places.iter_mut().zip(self.digests) {
            *place = buckets.of(digest.into());
            prefetch(jumps, *place);
        }
        let mut count = 0;
        for (lane, place) in self.places.iter_mut().enumerate() {
            let (start, end) = (jumps[*place], jumps[*place + 1]);
            *place = start as usize;
            prefetch_node(leaves, *place);
            crowded[count % GROUP] = lane;
            count += usize::from(end.wrapping_sub(start) as usize > FANOUT);
        }
        count
    }

    /// Enters the tree at its lowest level, where each lane's bucket starts, and looks a node far.
    /// Keeps the lanes for which that is not enough, and returns how many those are.
    #[inline(always)]
    fn enter(&mut self, lanes: &mut [usize], count_below: &impl Fn(&Node<T>, T) -> usize) -> usize {
        let lowest = self.tree.levels.last().map_or(&[][..], |level| level.as_flattened());
        let mut count = 0;
        for index in 0..lanes.len() {
            let lane = lanes[index] % GROUP;
            let block = self.places[lane] / FANOUT;
            let node = lowest.get(block..).and_then(<[T]>::first_chunk);
            let below = node.map_or(FANOUT, |node| count_below(node, self.digests[lane]));
            self.places[lane] = (block + below) * FANOUT;
            prefetch_node(self.leaves.unwrap_or(lowest), self.places[lane]);
            lanes[count] = lane;
            count += usize::from(below == FANOUT);
        }
        count
    }

    #[inline(always)]
    fn descend(&mut self, lanes: &[usize], count_below: &impl Fn(&Node<T>, T) -> usize) {
        let levels = &self.tree.levels;
        lanes.iter().for_each(|lane| self.places[lane % GROUP] = 0);
        for (depth, level) in levels.iter().enumerate() {
            let next = levels.get(depth + 1).map(|next| next.as_flattened()).or(self.leaves);
            let next = next.unwrap_or(level.as_flattened());
            for lane in lanes {
                let (place, digest) = (&mut self.places[lane % GROUP], self.digests[lane % GROUP]);
                let below = level.get(*place / FANOUT).map_or(0, |node| count_below(node, digest));
                *place = (*place + below) * FANOUT;
                prefetch_node(next, *place);
            }
        }
    }
}

impl<T: Lane> Job<T> for Search<'_, T> {
    #[inline(always)]
    fn run(mut self, count_below: impl Fn(&Node<T>, T) -> usize) {
        let mut lanes = std::array::from_fn(|lane| lane);
        let count = match self.leaves {
            Some(leaves) if !self.tree.jumps.is_empty() => {
                let crowded = self.jump(leaves, &mut lanes);
                self.enter(&mut lanes[..crowded], &count_below)
            }
            _ => GROUP,
        };
        if count > 0 {
            self.descend(&lanes[..count], &count_below);
        }
        if let Some(keys) = self.leaves {
            CountNodes { keys, digests: self.digests, places: self.places }.run(count_below);
        }
    }
}

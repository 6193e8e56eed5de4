//! The order of a mutable sorted map: sorted runs, under a B+ tree that counts them.
//!
//! ```text
//! digests:  RUN f64 cells per node, ascending, then NaN; the last cell is always spare
//! links:    RUN u32 cells per node: in a run, the slot of the entry; in a branch, the child
//! nodes:    | cells in use | entries beneath | its cell in the parent | slot of its least entry |
//! ```
//!
//! The digest of a child is that of its least entry. Here are the bulk operations; the facade adds
//! and removes single entries in place.

use super::search::{GROUP, Want, group_at};
use crate::Result;
use crate::hashed::ABSENT;
use crate::memory::{prefetch, try_filled};

pub const RUN: usize = 64;
/// How full `load` makes a node, which leaves room for some inserts before the first split.
const LOADED: usize = 56;

pub type Node = [u32; 4];

/// How many nodes `load` uses for `count` entries.
pub fn nodes_for(count: usize) -> usize {
    let level = count.div_ceil(LOADED).max(1);
    if level == 1 { 1 } else { level + nodes_for(level) }
}

/// Builds the tree over ascending `sorted` digests, whose slots are their ranks. The runs come
/// first and the root last. Returns the number of levels above the runs.
pub fn load(sorted: &[f64], digests: &mut [f64], links: &mut [u32], nodes: &mut [Node]) -> u32 {
    digests.fill(f64::NAN);
    for (node, run) in sorted.chunks(LOADED).enumerate() {
        let (len, first) = (run.len() as u32, (node * LOADED) as u32);
        digests[node * RUN..][..run.len()].copy_from_slice(run);
        links[node * RUN..][..run.len()].iter_mut().zip(first..).for_each(|(l, slot)| *l = slot);
        nodes[node] = [len, len, 0, first];
    }
    let (mut level, mut height) = (0..sorted.len().div_ceil(LOADED), 0);
    while level.len() > 1 {
        for (index, child) in level.clone().enumerate() {
            let parent = level.end + index / LOADED;
            let cell = parent * RUN + index % LOADED;
            (digests[cell], links[cell]) = (digests[child * RUN], child as u32);
            let [len, weight, _, least] = nodes[child];
            nodes[child] = [len, weight, cell as u32, least];
            let [len, before, _, least] =
                if index % LOADED == 0 { [0, 0, 0, least] } else { nodes[parent] };
            nodes[parent] = [len + 1, before + weight, 0, least];
        }
        level = level.end..level.end + level.len().div_ceil(LOADED);
        height += 1;
    }
    height
}

/// A tree whose digests are its keys.
pub struct Runs<'a> {
    pub digests: &'a [[f64; RUN]],
    pub links: &'a [[u32; RUN]],
    pub nodes: &'a [Node],
    pub root: usize,
    pub height: u32,
}

impl Runs<'_> {
    /// Calls `found` with each query's index, its run, how many keys of that run are below it, and
    /// whether the next is equal.
    fn locate(&self, queries: &[f64], mut found: impl FnMut(usize, usize, usize, bool)) {
        let digests = self.digests.as_flattened();
        for start in (0..queries.len()).step_by(GROUP) {
            let group = group_at(start, queries.len(), |index| queries[index]);
            let mut cells = [self.root * RUN; GROUP];
            for level in (0..=self.height).rev() {
                // Each cell moves to the last digest that is not above the query, or stays first.
                for step in (0..RUN.ilog2()).rev().map(|bit| 1 << bit) {
                    for (cell, &query) in cells.iter_mut().zip(&group) {
                        *cell += step * usize::from(digests[*cell + step] <= query);
                        prefetch(digests, *cell + step / 2);
                    }
                }
                for cell in cells.iter_mut().filter(|_| level > 0) {
                    *cell = self.links.as_flattened()[*cell] as usize * RUN;
                    prefetch(digests, *cell + RUN / 2);
                }
            }
            for ((index, cell), query) in (start..queries.len()).zip(cells).zip(group) {
                let below = cell % RUN + usize::from(digests[cell] < query);
                found(index, cell / RUN, below, digests[cell] == query);
            }
        }
    }

    /// Writes the slot of each query, or `ABSENT`.
    pub fn find_many(&self, queries: &[f64], slots: &mut [u32]) {
        self.locate(queries, |index, run, below, is_present| {
            slots[index] = if is_present { self.links[run][below] } else { ABSENT };
        });
    }

    /// Writes an answer for each of `queries`.
    pub fn search_many(&self, queries: &[f64], want: Want, answers: &mut [u32]) -> Result<()> {
        // A large batch meets most runs many times, and remembers where each begins.
        let is_large = queries.len() * RUN > self.nodes.len();
        let mut starts = try_filled(ABSENT, if is_large { self.nodes.len() } else { 0 })?;
        self.locate(queries, |index, run, below, is_present| {
            let start = match starts.get_mut(run) {
                Some(start) if *start != ABSENT => *start,
                Some(start) => {
                    *start = self.entries_before(run);
                    *start
                }
                None => self.entries_before(run),
            };
            answers[index] = want.answer(start as usize + below, is_present);
        });
        Ok(())
    }

    fn entries_before(&self, mut node: usize) -> u32 {
        let mut count = 0;
        for _ in 0..self.height {
            let [_, _, cell, _] = self.nodes[node];
            node = cell as usize / RUN;
            let siblings = &self.links[node][..cell as usize % RUN];
            count += siblings.iter().map(|&sibling| self.nodes[sibling as usize][1]).sum::<u32>();
        }
        count
    }
}

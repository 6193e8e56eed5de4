//! The order of a mutable sorted map: a B+ tree that counts the entries beneath each node.
//!
//! Leaves and branches are nodes, in a pool each.
//!
//! ```text
//! digests:   NODE_CELLS f64 cells per node, ascending, then NaN; the last cell is always spare
//! headers:   a `Header` per node
//! children:  for branches, NODE_CELLS u32 cells per node
//! ```
//!
//! The digest of a child is that of its least entry. An entry's value is in the slot of its cell.
//! Here the tree is built and searched in bulk. Only the facade edits it, since it moves the values.

use bytemuck::{Pod, Zeroable};

use super::search::{GROUP, Want, group_at};
use crate::Result;
use crate::hashed::ABSENT;
use crate::memory::{prefetch, try_filled};

pub const NODE_CELLS: usize = 32;
/// How full `load` makes a node, which leaves room for some inserts before the first split.
const LOADED: usize = 28;

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Header {
    /// How many cells are in use.
    pub length: u32,
    /// How many entries are beneath the node.
    pub weight: u32,
    /// The node's cell in its parent.
    pub parent_cell: u32,
    /// The leaf with the least entry beneath the node.
    pub first_leaf: u32,
}

pub struct Pool<Digests, Headers> {
    pub digests: Digests,
    pub headers: Headers,
}

pub type PoolRef<'a> = Pool<&'a [f64], &'a [Header]>;
pub type PoolMut<'a> = Pool<&'a mut [f64], &'a mut [Header]>;

/// How many nodes each level has after `load`, from the leaves up to the root.
pub fn loaded_levels(count: usize) -> impl Iterator<Item = usize> {
    let leaves = count.div_ceil(LOADED).max(1);
    std::iter::successors(Some(leaves), |&nodes| (nodes > 1).then(|| nodes.div_ceil(LOADED)))
}

/// Builds the tree over ascending `sorted` digests, and writes the cell of each. The root comes last.
pub fn load(
    sorted: &[f64],
    leaves: PoolMut,
    branches: PoolMut,
    children: &mut [u32],
    cells: &mut [u32],
) {
    leaves.digests.fill(f64::NAN);
    branches.digests.fill(f64::NAN);
    for (leaf, (digests, cells)) in sorted.chunks(LOADED).zip(cells.chunks_mut(LOADED)).enumerate()
    {
        leaves.digests[leaf * NODE_CELLS..][..digests.len()].copy_from_slice(digests);
        let length = digests.len() as u32;
        leaves.headers[leaf] =
            Header { length, weight: length, parent_cell: 0, first_leaf: leaf as u32 };
        cells.iter_mut().zip(leaf * NODE_CELLS..).for_each(|(cell, number)| *cell = number as u32);
    }
    let mut first_parent = 0;
    for (level, count) in loaded_levels(sorted.len()).take_while(|&count| count > 1).enumerate() {
        for index in 0..count {
            let child = if level == 0 { index } else { first_parent - count + index };
            let parent = first_parent + index / LOADED;
            let cell = parent * NODE_CELLS + index % LOADED;
            let (digest, header) = match level {
                0 => (leaves.digests[child * NODE_CELLS], &mut leaves.headers[child]),
                _ => (branches.digests[child * NODE_CELLS], &mut branches.headers[child]),
            };
            header.parent_cell = cell as u32;
            let Header { weight, first_leaf, .. } = *header;
            (branches.digests[cell], children[cell]) = (digest, child as u32);
            let header = &mut branches.headers[parent];
            if index % LOADED == 0 {
                *header = Header { first_leaf, ..Header::default() };
            }
            header.length += 1;
            header.weight += weight;
        }
        first_parent += count.div_ceil(LOADED);
    }
}

/// A tree whose digests are its keys.
pub struct Tree<'a> {
    pub leaves: PoolRef<'a>,
    pub branches: PoolRef<'a>,
    pub children: &'a [u32],
    pub root: usize,
    /// How many levels of branches there are.
    pub height: u32,
}

impl Tree<'_> {
    fn pool(&self, level: u32) -> &PoolRef<'_> {
        if level == 0 { &self.leaves } else { &self.branches }
    }

    /// Calls `found` with each query's index, the first cell of its leaf that is not below it, and
    /// whether that cell is equal.
    fn locate(&self, queries: &[f64], mut found: impl FnMut(usize, usize, bool)) {
        for start in (0..queries.len()).step_by(GROUP) {
            let group = group_at(start, queries.len(), |index| queries[index]);
            let mut cells = [self.root * NODE_CELLS; GROUP];
            for level in (0..=self.height).rev() {
                let digests = self.pool(level).digests;
                // Each cell moves to the last digest that is not above the query, or stays first.
                for step in (0..NODE_CELLS.ilog2()).rev().map(|bit| 1 << bit) {
                    for (cell, &query) in cells.iter_mut().zip(&group) {
                        *cell += step * usize::from(digests[*cell + step] <= query);
                        prefetch(digests, *cell + step / 2);
                    }
                }
                for cell in cells.iter_mut().filter(|_| level > 0) {
                    *cell = self.children[*cell] as usize * NODE_CELLS;
                    prefetch(self.pool(level - 1).digests, *cell + NODE_CELLS / 2);
                }
            }
            for ((index, cell), query) in (start..queries.len()).zip(cells).zip(group) {
                let digest = self.leaves.digests[cell];
                found(index, cell + usize::from(digest < query), digest == query);
            }
        }
    }

    /// Writes the cell of each query, or `ABSENT`.
    pub fn find_many(&self, queries: &[f64], cells: &mut [u32]) {
        self.locate(queries, |index, cell, is_present| {
            cells[index] = Want::Rank.answer(cell, is_present);
        });
    }

    /// Writes an answer for each of `queries`.
    pub fn search_many(&self, queries: &[f64], want: Want, answers: &mut [u32]) -> Result<()> {
        // A large batch meets leaves many times, and remembers where each begins.
        let count = self.leaves.headers.len();
        let mut starts =
            try_filled(ABSENT, if queries.len() * NODE_CELLS > count { count } else { 0 })?;
        self.locate(queries, |index, cell, is_present| {
            let start = match starts.get_mut(cell / NODE_CELLS) {
                Some(start) if *start != ABSENT => *start,
                Some(start) => {
                    *start = self.entries_before(cell / NODE_CELLS);
                    *start
                }
                None => self.entries_before(cell / NODE_CELLS),
            };
            answers[index] = want.answer(start as usize + cell % NODE_CELLS, is_present);
        });
        Ok(())
    }

    fn entries_before(&self, mut node: usize) -> u32 {
        let mut count = 0;
        for level in 0..self.height {
            let headers = self.pool(level).headers;
            let cell = headers[node].parent_cell;
            node = cell as usize / NODE_CELLS;
            for &sibling in &self.children[node * NODE_CELLS..cell as usize] {
                count += headers[sibling as usize].weight;
            }
        }
        count
    }
}

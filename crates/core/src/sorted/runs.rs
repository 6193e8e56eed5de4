//! The order of a mutable sorted map: sorted runs, under a B+ tree that counts them.
//!
//! Runs and branches are nodes, in a pool each.
//!
//! ```text
//! digests:   RUN f64 cells per node, ascending, then NaN; the last cell is always spare
//! headers:   | cells in use | entries beneath | its cell in its parent | its leftmost run |
//! children:  for branches, RUN u32 cells per node
//! ```
//!
//! The digest of a child is that of its least entry. An entry's value is in the slot of its cell.
//! Here the tree is built and searched; `edit` changes it.

use super::search::{GROUP, Want, group_at};
use crate::Result;
use crate::hashed::ABSENT;
use crate::memory::{prefetch, try_filled};

pub const RUN: usize = 32;
/// How full `load` makes a node, which leaves room for some inserts before the first split.
const LOADED: usize = 28;

pub type Header = [u32; 4];

pub struct Pool<Digests, Headers> {
    pub digests: Digests,
    pub headers: Headers,
}

pub type PoolRef<'a> = Pool<&'a [f64], &'a [Header]>;
pub type PoolMut<'a> = Pool<&'a mut [f64], &'a mut [Header]>;

/// How many nodes each level has after `load`, from the runs up to the root.
pub fn loaded_levels(count: usize) -> impl Iterator<Item = usize> {
    let runs = count.div_ceil(LOADED).max(1);
    std::iter::successors(Some(runs), |&nodes| (nodes > 1).then(|| nodes.div_ceil(LOADED)))
}

/// Builds the tree over ascending `sorted` digests, and writes the cell of each. The root comes last.
pub fn load(
    sorted: &[f64],
    runs: PoolMut,
    branches: PoolMut,
    children: &mut [u32],
    cells: &mut [u32],
) {
    runs.digests.fill(f64::NAN);
    branches.digests.fill(f64::NAN);
    for (run, (digests, cells)) in sorted.chunks(LOADED).zip(cells.chunks_mut(LOADED)).enumerate() {
        runs.digests[run * RUN..][..digests.len()].copy_from_slice(digests);
        runs.headers[run] = [digests.len() as u32, digests.len() as u32, 0, run as u32];
        cells.iter_mut().zip(run * RUN..).for_each(|(cell, number)| *cell = number as u32);
    }
    let mut first_parent = 0;
    for (level, count) in loaded_levels(sorted.len()).take_while(|&count| count > 1).enumerate() {
        for index in 0..count {
            let child = if level == 0 { index } else { first_parent - count + index };
            let parent = first_parent + index / LOADED;
            let cell = parent * RUN + index % LOADED;
            let (digest, header) = match level {
                0 => (runs.digests[child * RUN], &mut runs.headers[child]),
                _ => (branches.digests[child * RUN], &mut branches.headers[child]),
            };
            let [len, weight, _, leftmost] = *header;
            *header = [len, weight, cell as u32, leftmost];
            (branches.digests[cell], children[cell]) = (digest, child as u32);
            let [len, before, _, leftmost] =
                if index % LOADED == 0 { [0, 0, 0, leftmost] } else { branches.headers[parent] };
            branches.headers[parent] = [len + 1, before + weight, 0, leftmost];
        }
        first_parent += count.div_ceil(LOADED);
    }
}

/// A tree whose digests are its keys.
pub struct Runs<'a> {
    pub runs: PoolRef<'a>,
    pub branches: PoolRef<'a>,
    pub children: &'a [u32],
    pub root: usize,
    /// How many levels of branches there are.
    pub height: u32,
}

impl Runs<'_> {
    fn pool(&self, level: u32) -> &PoolRef<'_> {
        if level == 0 { &self.runs } else { &self.branches }
    }

    /// Calls `found` with each query's index, the first cell of its run that is not below it, and
    /// whether that cell is equal.
    pub(super) fn locate(&self, queries: &[f64], mut found: impl FnMut(usize, usize, bool)) {
        for start in (0..queries.len()).step_by(GROUP) {
            let group = group_at(start, queries.len(), |index| queries[index]);
            let mut cells = [self.root * RUN; GROUP];
            for level in (0..=self.height).rev() {
                let digests = self.pool(level).digests;
                // Each cell moves to the last digest that is not above the query, or stays first.
                for step in (0..RUN.ilog2()).rev().map(|bit| 1 << bit) {
                    for (cell, &query) in cells.iter_mut().zip(&group) {
                        *cell += step * usize::from(digests[*cell + step] <= query);
                        prefetch(digests, *cell + step / 2);
                    }
                }
                for cell in cells.iter_mut().filter(|_| level > 0) {
                    *cell = self.children[*cell] as usize * RUN;
                    prefetch(self.pool(level - 1).digests, *cell + RUN / 2);
                }
            }
            for ((index, cell), query) in (start..queries.len()).zip(cells).zip(group) {
                let digest = self.runs.digests[cell];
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
        // A large batch meets runs many times, and remembers where each begins.
        let count = self.runs.headers.len();
        let mut starts = try_filled(ABSENT, if queries.len() * RUN > count { count } else { 0 })?;
        self.locate(queries, |index, cell, is_present| {
            let start = match starts.get_mut(cell / RUN) {
                Some(start) if *start != ABSENT => *start,
                Some(start) => {
                    *start = self.entries_before(cell / RUN);
                    *start
                }
                None => self.entries_before(cell / RUN),
            };
            answers[index] = want.answer(start as usize + cell % RUN, is_present);
        });
        Ok(())
    }

    fn entries_before(&self, mut node: usize) -> u32 {
        let mut count = 0;
        for level in 0..self.height {
            let headers = self.pool(level).headers;
            let [_, _, cell, _] = headers[node];
            node = cell as usize / RUN;
            for &sibling in &self.children[node * RUN..cell as usize] {
                let [_, weight, ..] = headers[sibling as usize];
                count += weight;
            }
        }
        count
    }
}

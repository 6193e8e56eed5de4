//! Adds entries to the tree of `runs` and removes them, where the digests are the keys.
//!
//! The facade does the same to single entries, and the two leave the same bytes.

use bytemuck::{Pod, Zeroable};

use super::runs::{Header, Pool, PoolMut, RUN, Runs};
use super::search::GROUP;
use crate::memory::prefetch;

// The fields of a header. The place of a free node is the next free one.
const LENGTH: usize = 0;
const WEIGHT: usize = 1;
const PLACE: usize = 2;
const LEFTMOST: usize = 3;

/// A node this short looks for a neighbour to join, so long as the two fit `MAX_JOINED`.
const MIN_LENGTH: usize = RUN / 4;
const MAX_JOINED: usize = RUN - MIN_LENGTH;

/// Which nodes of a pool are taken.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Usage {
    /// The nodes from here on have never been used.
    pub end: u32,
    pub first_free: u32,
    pub free_count: u32,
}

/// All that a tree has besides its arrays.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Shape {
    pub root: u32,
    pub height: u32,
    /// Of the runs, and of the branches.
    pub usage: [Usage; 2],
}

/// A write needs a node, and has changed nothing.
#[derive(Debug, PartialEq, Eq)]
pub struct PoolIsFull;

/// A tree that has a run at least, and a value for each cell of its runs.
pub struct Editor<'a, V> {
    /// The runs, and the branches.
    pub pools: [PoolMut<'a>; 2],
    pub children: &'a mut [u32],
    pub values: &'a mut [V],
    pub shape: &'a mut Shape,
}

/// The index of the pool that holds the nodes of a level.
fn pool_of(level: u32) -> usize {
    usize::from(level > 0)
}

impl<V: Copy> Editor<'_, V> {
    pub fn as_runs(&self) -> Runs<'_> {
        let [runs, branches] = self
            .pools
            .each_ref()
            .map(|pool| Pool { digests: &*pool.digests, headers: &*pool.headers });
        let Shape { root, height, .. } = *self.shape;
        Runs { runs, branches, children: self.children, root: root as usize, height }
    }

    /// Sets each key in turn, and returns how many it set: fewer than all if a pool must grow.
    ///
    /// So that this can be undone, a key that was present gets a 1 in `replaced`, and leaves its
    /// old value in `values`.
    pub fn insert_many(&mut self, keys: &[f64], values: &mut [V], replaced: &mut [u8]) -> usize {
        for (index, &key) in keys.iter().enumerate() {
            self.read_ahead(keys, index);
            match self.insert(key, values[index]) {
                Ok(Some(old)) => (values[index], replaced[index]) = (old, 1),
                Ok(None) => replaced[index] = 0,
                Err(PoolIsFull) => return index,
            }
        }
        keys.len()
    }

    /// Removes each key, and returns how many were present.
    pub fn remove_many(&mut self, keys: &[f64]) -> usize {
        let remove = |&index: &usize| {
            self.read_ahead(keys, index);
            self.remove(keys[index]).is_some()
        };
        (0..keys.len()).filter(remove).count()
    }

    /// Sets `key`, which is not NaN, and returns its old value if it was present.
    pub fn insert(&mut self, key: f64, value: V) -> Result<Option<V>, PoolIsFull> {
        let gap = match self.seek(key) {
            Ok(cell) => return Ok(Some(std::mem::replace(&mut self.values[cell], value))),
            Err(gap) => gap,
        };
        let (run, end) = (gap / RUN, self.end_of(gap / RUN, 0));
        let fills = end % RUN == RUN - 1;
        if fills && !self.can_split() {
            return Err(PoolIsFull);
        }
        self.move_cells(gap, end, gap + 1, 0);
        // Adding 0 turns -0 into 0.
        (self.pools[0].digests[gap], self.values[gap]) = (key + 0.0, value);
        self.header(run, 0)[LENGTH] += 1;
        self.add_weight(run, 1);
        if gap.is_multiple_of(RUN) {
            self.publish_least(run, 0);
        }
        if fills {
            self.split(run, 0, gap == end && self.last_run() == run);
        }
        Ok(None)
    }

    /// Removes `key`, and returns its value if it was present.
    pub fn remove(&mut self, key: f64) -> Option<V> {
        let cell = self.seek(key).ok()?;
        let value = self.values[cell];
        self.add_weight(cell / RUN, -1);
        self.remove_cell(cell, 0);
        Some(value)
    }

    /// At the start of each group of keys, searches for them together to overlap their cache misses.
    fn read_ahead(&self, keys: &[f64], index: usize) {
        if index.is_multiple_of(GROUP) && self.shape.height > 2 {
            self.as_runs().locate(&keys[index..keys.len().min(index + GROUP)], |_, cell, _| {
                prefetch(self.values, cell);
                prefetch(self.pools[0].headers, cell / RUN);
            });
        }
    }

    /// The cell of `key`, or else the gap where it belongs.
    fn seek(&self, key: f64) -> Result<usize, usize> {
        let floor = |node: usize, level| {
            let digests = &self.pools[pool_of(level)].digests[node * RUN..][1..RUN];
            node * RUN + digests.iter().filter(|&&digest| digest <= key).count()
        };
        let descend = |node, level| self.children[floor(node, level)] as usize;
        let cell = floor((1..=self.shape.height).rev().fold(self.shape.root as usize, descend), 0);
        let digest = self.pools[0].digests[cell];
        if digest == key { Ok(cell) } else { Err(cell + usize::from(digest < key)) }
    }

    fn header(&mut self, node: usize, level: u32) -> &mut Header {
        &mut self.pools[pool_of(level)].headers[node]
    }

    fn field(&self, node: usize, level: u32, field: usize) -> usize {
        self.pools[pool_of(level)].headers[node][field] as usize
    }

    /// The gap after the last cell of a node.
    fn end_of(&self, node: usize, level: u32) -> usize {
        node * RUN + self.field(node, level, LENGTH)
    }

    fn last_run(&self) -> usize {
        let descend = |node, level| self.children[self.end_of(node, level) - 1] as usize;
        (1..=self.shape.height).rev().fold(self.shape.root as usize, descend)
    }

    /// Whether there are nodes for a split that reaches the root.
    fn can_split(&self) -> bool {
        let [runs, branches] =
            self.shape.usage.map(|usage| (usage.end - usage.free_count) as usize);
        runs < self.pools[0].headers.len()
            && branches + (self.shape.height as usize) < self.children.len() / RUN
    }

    fn create(&mut self, level: u32) -> usize {
        let Pool { digests, headers } = &mut self.pools[pool_of(level)];
        let usage = &mut self.shape.usage[pool_of(level)];
        let node = if usage.free_count > 0 { usage.first_free } else { usage.end } as usize;
        if usage.free_count > 0 {
            usage.first_free = headers[node][PLACE];
            usage.free_count -= 1;
        } else {
            usage.end += 1;
        }
        (headers[node][LENGTH], headers[node][WEIGHT]) = (0, 0);
        digests[node * RUN..][..RUN].fill(f64::NAN);
        node
    }

    fn release(&mut self, node: usize, level: u32) {
        let usage = &mut self.shape.usage[pool_of(level)];
        self.pools[pool_of(level)].headers[node][PLACE] = usage.first_free;
        usage.first_free = node as u32;
        usage.free_count += 1;
    }

    fn add_weight(&mut self, mut node: usize, change: i32) {
        for level in 0..=self.shape.height {
            let header = self.header(node, level);
            header[WEIGHT] = header[WEIGHT].wrapping_add_signed(change);
            node = header[PLACE] as usize / RUN;
        }
    }

    /// Tells the ancestors of `node` that its first cell changed.
    fn publish_least(&mut self, mut node: usize, level: u32) {
        for level in level..=self.shape.height {
            let leftmost = match level {
                0 => node,
                _ => self.field(self.children[node * RUN] as usize, level - 1, LEFTMOST),
            };
            self.header(node, level)[LEFTMOST] = leftmost as u32;
            if level == self.shape.height {
                return;
            }
            let place = self.field(node, level, PLACE);
            self.pools[1].digests[place] = self.pools[pool_of(level)].digests[node * RUN];
            if !place.is_multiple_of(RUN) {
                return;
            }
            node = place / RUN;
        }
    }

    /// Copies cells with their values, or with their children, which learn where they went.
    fn move_cells(&mut self, start: usize, end: usize, to: usize, level: u32) {
        self.pools[pool_of(level)].digests.copy_within(start..end, to);
        if level == 0 {
            return self.values.copy_within(start..end, to);
        }
        self.children.copy_within(start..end, to);
        for cell in to..to + end - start {
            self.header(self.children[cell] as usize, level - 1)[PLACE] = cell as u32;
        }
    }

    /// Moves the cells from `start` to the end of their node onto the end of `target`.
    fn hand_over(&mut self, start: usize, target: usize, level: u32) {
        let end = self.end_of(start / RUN, level);
        let weight_of = |cell: usize| match level {
            0 => 1,
            _ => self.field(self.children[cell] as usize, level - 1, WEIGHT),
        };
        let weight = (start..end).map(weight_of).sum();
        self.move_cells(start, end, self.end_of(target, level), level);
        self.pools[pool_of(level)].digests[start..end].fill(f64::NAN);
        for (field, amount) in [(LENGTH, end - start), (WEIGHT, weight)] {
            self.header(start / RUN, level)[field] -= amount as u32;
            self.header(target, level)[field] += amount as u32;
        }
    }

    /// Puts `child`, which is at `level`, in a gap of a branch. Leaves the weights alone.
    fn adopt(&mut self, gap: usize, child: usize, level: u32) {
        self.move_cells(gap, self.end_of(gap / RUN, level + 1), gap + 1, level + 1);
        self.header(gap / RUN, level + 1)[LENGTH] += 1;
        self.header(child, level)[PLACE] = gap as u32;
        self.children[gap] = child as u32;
        self.publish_least(child, level);
    }

    /// Keys that only ascend leave full nodes behind them, and any others leave halves.
    fn split(&mut self, node: usize, level: u32, is_appending: bool) {
        if level == self.shape.height {
            let root = self.create(level + 1);
            (self.shape.root, self.shape.height) = (root as u32, level + 1);
            self.header(root, level + 1)[WEIGHT] = self.header(node, level)[WEIGHT];
            self.adopt(root * RUN, node, level);
        }
        let sibling = self.create(level);
        self.hand_over(node * RUN + if is_appending { RUN - 1 } else { RUN / 2 }, sibling, level);
        let place = self.field(node, level, PLACE);
        self.adopt(place + 1, sibling, level);
        if self.field(place / RUN, level + 1, LENGTH) == RUN {
            self.split(place / RUN, level + 1, is_appending);
        }
    }

    fn remove_cell(&mut self, cell: usize, level: u32) {
        let (node, end) = (cell / RUN, self.end_of(cell / RUN, level));
        self.move_cells(cell + 1, end, cell, level);
        self.pools[pool_of(level)].digests[end - 1] = f64::NAN;
        self.header(node, level)[LENGTH] -= 1;
        let length = self.field(node, level, LENGTH);
        if length > 0 && cell.is_multiple_of(RUN) {
            self.publish_least(node, level);
        }
        if level == self.shape.height {
            self.lower_root();
        } else if length < MIN_LENGTH {
            self.dissolve(node, level);
        }
    }

    fn lower_root(&mut self) {
        while self.shape.height > 0 && self.field(self.shape.root as usize, 1, LENGTH) == 1 {
            let root = self.shape.root as usize;
            self.release(root, self.shape.height);
            self.shape.root = self.children[root * RUN];
            self.shape.height -= 1;
        }
    }

    /// Drops a short node if it is empty, or joins it with a neighbour that has room.
    fn dissolve(&mut self, node: usize, level: u32) {
        let place = self.field(node, level, PLACE);
        if self.field(node, level, LENGTH) == 0 {
            self.release(node, level);
            return self.remove_cell(place, level + 1);
        }
        let is_joined = !place.is_multiple_of(RUN) && self.join(place - 1, level);
        if !is_joined && place + 1 < self.end_of(place / RUN, level + 1) {
            self.join(place, level);
        }
    }

    /// Moves the child after `place` into the child at `place`, if they fit.
    fn join(&mut self, place: usize, level: u32) -> bool {
        let (left, right) = (self.children[place] as usize, self.children[place + 1] as usize);
        let fit = self.field(left, level, LENGTH) + self.field(right, level, LENGTH) <= MAX_JOINED;
        if fit {
            self.hand_over(right * RUN, left, level);
            self.release(right, level);
            self.remove_cell(place + 1, level + 1);
        }
        fit
    }
}

#[cfg(test)]
mod tests;

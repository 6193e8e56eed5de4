//! Changes the count of one key.

use std::mem::take;
use std::ops::Range;

use super::bucket::{self, Reader};
use super::gaps::Gaps;
use super::{BURST_BYTES, Node, ROOM_UNIT, Trie, common_prefix, split_symbol};
use crate::Result;
use crate::counting::Entries;

/// Garbage below this is never worth a copy.
const TOLERATED_GARBAGE: usize = 1024;

impl Trie {
    /// Changes the count of `key` to what `next` makes of it, and gives the old count and the new.
    /// A count of 0 is no entry.
    ///
    /// An error leaves the trie as it was, and only `next` can refuse to lower a count.
    #[inline]
    pub fn update(
        &mut self,
        key: &[u8],
        next: impl FnOnce(u64) -> Result<u64>,
    ) -> Result<(u64, u64)> {
        let mut path = take(&mut self.path);
        path.clear();
        let (id, rest) = self.descend(key, |id| path.push(id));
        self.path = path;
        let (entry, old) = self.find(id, rest);
        let new = next(old)?;
        if old == new {
            return Ok((old, new));
        }
        let (bucket, suffix) =
            if self.nodes[id].is_bucket() { (id, rest) } else { self.branch_off(id, rest)? };
        self.write(bucket, entry, suffix, new)?;
        self.len = self.len + usize::from(old == 0) - usize::from(new == 0);
        self.longest = self.longest.max(key.len());
        self.update_sums(old, new);

        if new == 0 {
            self.unlink_empty_nodes();
        } else if old == 0 && self.nodes[bucket].len as usize > BURST_BYTES {
            self.burst(bucket);
        }
        self.collect_garbage();
        Ok((old, new))
    }

    fn collect_garbage(&mut self) {
        let used = self.bytes.len() + self.nodes.len() * size_of::<Node>();
        if self.is_empty() {
            *self = Self::default();
        } else if self.garbage > TOLERATED_GARBAGE.max(used / 2)
            && let Ok(packed) = self.try_clone()
        {
            *self = packed;
        }
    }

    /// Makes a bucket for `rest`, which leaves the trie at branch `id`, and gives the suffix there.
    fn branch_off<'key>(&mut self, id: usize, rest: &'key [u8]) -> Result<(usize, &'key [u8])> {
        let node = self.nodes[id];
        // Room for the entry too: a new bucket must not stay empty.
        let width = node.width as usize;
        self.reserve(width + 3, 2 * (rest.len() + BURST_BYTES) + width)?;
        let shared = common_prefix(self.content(&node), rest);
        if shared < node.len as usize {
            self.split_label(id, shared);
        }
        let (symbol, suffix) = split_symbol(&rest[shared..]);
        let bucket = self.add_bucket(id, symbol);
        self.path.push(bucket);
        Ok((bucket, suffix))
    }

    /// Cuts the label of branch `id` to `len` bytes, and hands the rest to an only child.
    fn split_label(&mut self, id: usize, len: usize) {
        let node = self.nodes[id];
        let cut = len as u32 + 1;
        self.nodes[id] =
            Node { len: len as u32, first_child: self.nodes.len() as u32, width: 1, ..node };
        self.nodes.push(Node { start: node.start + cut, len: node.len - cut, ..node });
        // The byte at the cut becomes the child's symbol where it lies.
        self.bytes[node.start as usize + len] += 1;
    }

    /// Gives branch `id` an empty child for `symbol`, which moves its symbols and its children.
    fn add_bucket(&mut self, id: usize, symbol: u8) -> usize {
        let node = self.nodes[id];
        let index = self.symbols(&node).partition_point(|&other| other < symbol);
        let start = self.bytes.len();
        self.bytes.extend_from_within(node.extent());
        self.bytes.insert(start + node.len as usize + index, symbol);
        let (old, width) = (node.children(), node.width as usize + 1);
        let first_child = claim(&mut self.nodes, &mut self.node_gaps, &mut self.garbage, width);
        self.nodes.copy_within(old.start..old.start + index, first_child);
        self.nodes[first_child + index] = Node::default();
        self.nodes.copy_within(old.start + index..old.end, first_child + index + 1);
        self.nodes[id] = Node {
            start: start as u32,
            first_child: first_child as u32,
            width: node.width + 1,
            ..node
        };
        self.garbage += node.extent().len() + old.len() * size_of::<Node>();
        self.node_gaps.give(old);
        first_child + index
    }

    /// Writes, replaces or removes the entry of `suffix`, which is at `old` in bucket `id`.
    fn write(&mut self, id: usize, old: Range<usize>, suffix: &[u8], count: u64) -> Result<()> {
        let mut node = self.nodes[id];
        let entry_len = if count == 0 { 0 } else { bucket::entry_len(suffix, count) };
        let len = node.len as usize - old.len() + entry_len;
        let mut room = node.extent().len();
        if len > room {
            room = (len + (len / 8).min(BURST_BYTES / 8)).next_multiple_of(ROOM_UNIT);
            self.reserve(0, room)?;
            let start = claim(&mut self.bytes, &mut self.byte_gaps, &mut self.garbage, room);
            self.bytes.copy_within(node.content(), start);
            self.release(&node);
            node.start = start as u32;
        } else if count == 0 {
            // Counted as garbage, so that a trie that only shrinks is compacted in the end.
            room -= old.len();
            self.garbage += old.len();
        }
        let bytes = &mut self.bytes[node.start as usize..];
        bytes.copy_within(old.end..node.len as usize, old.start + entry_len);
        if count > 0 {
            bucket::write_entry(suffix, count, &mut bytes[old.start..][..entry_len]);
        }
        self.nodes[id] = Node { len: len as u32, width: (room - len) as u32, ..node };
        Ok(())
    }

    /// Gives up the bytes of a bucket that has moved or burst.
    fn release(&mut self, bucket: &Node) {
        self.garbage += bucket.extent().len();
        self.byte_gaps.give(bucket.extent());
    }

    fn update_sums(&mut self, old: u64, new: u64) {
        for &id in self.path.iter().rev() {
            let node = &self.nodes[id];
            let max = if new > old || old < node.max {
                node.max.max(new)
            } else if node.is_bucket() {
                Reader(self.content(node)).map(|(_, count)| count).max().unwrap_or(0)
            } else {
                self.nodes[node.children()].iter().map(|child| child.max).max().unwrap_or(0)
            };
            self.nodes[id] = Node { total: node.total - old + new, max, ..*node };
        }
    }

    fn unlink_empty_nodes(&mut self) {
        for pair in self.path.windows(2).rev() {
            let (parent, child) = (self.nodes[pair[0]], self.nodes[pair[1]]);
            if child.total > 0 {
                break;
            }
            let symbol = parent.content().end + pair[1] - parent.first_child as usize;
            self.bytes.copy_within(symbol + 1..parent.extent().end, symbol);
            self.nodes.copy_within(pair[1] + 1..parent.children().end, pair[1]);
            self.nodes[pair[0]].width -= 1;
            self.garbage += 1 + size_of::<Node>() + child.extent().len();
        }
    }

    /// Turns bucket `id` into a subtree. Without the memory for that, it stays a long bucket.
    fn burst(&mut self, id: usize) {
        let node = self.nodes[id];
        let (node_count, byte_count) = (self.nodes.len(), self.bytes.len());
        let entries = self.entries_of(&node).ok().filter(|entries| entries.len() > 1);
        if entries.is_some_and(|entries| self.grow_subtree(id, &entries).is_ok()) {
            self.release(&node);
        } else {
            self.nodes[id] = node;
            self.nodes.truncate(node_count);
            self.bytes.truncate(byte_count);
        }
    }

    fn entries_of(&self, bucket: &Node) -> Result<Entries> {
        let mut entries = Entries::with_capacity(BURST_BYTES / 4, bucket.len as usize)?;
        Reader(self.content(bucket)).try_for_each(|(suffix, count)| entries.push(suffix, count))?;
        Ok(entries)
    }
}

/// The start of room for `len` items: in a gap, or else at the end, where the caller has reserved it.
fn claim<T: Clone + Default, const UNIT: usize>(
    items: &mut Vec<T>,
    gaps: &mut Gaps<UNIT>,
    garbage: &mut usize,
    len: usize,
) -> usize {
    if let Some(start) = gaps.take(len) {
        *garbage -= len * size_of::<T>();
        return start;
    }
    items.resize(items.len() + len, T::default());
    items.len() - len
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    /// The bytes of all that the root leads to, of which no two parts may overlap.
    fn live_bytes(trie: &Trie) -> usize {
        let (mut nodes, mut bytes) = (vec![false; trie.nodes.len()], vec![false; trie.bytes.len()]);
        let (mut ids, mut total) = (vec![0], 0);
        while let Some(id) = ids.pop() {
            let node = trie.nodes[id];
            for is_used in bytes[node.extent()].iter_mut().chain([&mut nodes[id]]) {
                assert!(!std::mem::replace(is_used, true));
            }
            total += size_of::<Node>() + node.extent().len();
            ids.extend(node.children());
        }
        total
    }

    #[test]
    fn gaps_are_used_again_and_the_garbage_is_counted() {
        let (mut trie, mut model, mut reuses) = (Trie::default(), BTreeMap::new(), 0);
        for step in 0..60_000u64 {
            let bits = step.wrapping_mul(0x9e37_79b9_7f4a_7c15);
            // Skewed, as real keys are, so that the buckets do not all grow in step.
            let key = (((bits >> 48) * (bits >> 48) * (bits >> 48)) >> 31).to_string().into_bytes();
            // It grows, and then churns with counts of many lengths.
            let count = if step < 20_000 { 1 } else { (bits >> 20 & 0xffff) >> (step % 24) };
            let old = model.insert(key.clone(), count).unwrap_or(0);
            let garbage = trie.garbage;
            assert_eq!(trie.update(&key, |_| Ok(count)), Ok((old, count)));
            reuses += usize::from((1..garbage).contains(&trie.garbage));
            if step % 500 == 0 {
                let used = trie.bytes.len() + trie.nodes.len() * size_of::<Node>();
                assert_eq!(trie.garbage, used - live_bytes(&trie));
            }
        }
        assert!(reuses > 1000, "{reuses}");
        model.retain(|_, count| *count > 0);
        assert_eq!(trie.all_entries(), Ok(Entries::of(model)));
    }
}

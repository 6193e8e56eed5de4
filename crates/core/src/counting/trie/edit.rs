//! Changes the count of one key.

use super::bucket::{self, Reader};
use super::{BURST_BYTES, Node, Trie, common_prefix, split_symbol};
use crate::Result;
use crate::counting::Entries;

/// Garbage below this is never worth a copy.
const TOLERATED_GARBAGE: usize = 1024;

impl Trie {
    /// Changes the count of `key` from `old`, which `get` gave, to `new`. A count of 0 is no entry.
    ///
    /// An error leaves the trie as it was, and lowering a count never fails.
    pub fn replace(&mut self, key: &[u8], old: u64, new: u64) -> Result<()> {
        if old == new {
            return Ok(());
        }
        let (bucket, suffix) = self.make_way(key)?;
        self.write(bucket, suffix, new)?;
        self.len = self.len + usize::from(old == 0) - usize::from(new == 0);
        self.longest = self.longest.max(key.len());
        self.update_sums(old, new);

        if new == 0 {
            self.unlink_empty_nodes();
        } else if old == 0 && self.nodes[bucket].len as usize > BURST_BYTES {
            self.burst(bucket);
        }
        let used = self.bytes.len() + self.nodes.len() * size_of::<Node>();
        if self.is_empty() {
            *self = Self::default();
        } else if self.garbage > TOLERATED_GARBAGE.max(used / 2)
            && let Ok(packed) = self.try_clone()
        {
            *self = packed;
        }
        Ok(())
    }

    /// Finds or makes the bucket for `key`, records the path to it, and gives the suffix there.
    fn make_way<'key>(&mut self, key: &'key [u8]) -> Result<(usize, &'key [u8])> {
        self.path.clear();
        let (mut id, mut rest) = (0, key);
        loop {
            self.path.push(id);
            let node = self.nodes[id];
            if node.is_bucket() {
                return Ok((id, rest));
            }
            let shared = common_prefix(self.content(&node), rest);
            let (symbol, tail) = split_symbol(&rest[shared..]);
            let leaves_label = shared < node.len as usize;
            id = match self.symbols(&node).binary_search(&symbol) {
                Ok(index) if !leaves_label => node.first_child as usize + index,
                _ => {
                    // Room for the entry too: a new bucket must not stay empty.
                    let width = node.width as usize;
                    self.reserve(width + 3, 2 * (rest.len() + BURST_BYTES) + width)?;
                    if leaves_label {
                        self.split_label(id, shared);
                    }
                    self.add_bucket(id, symbol)
                }
            };
            rest = tail;
        }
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
        let (start, first_child) = (self.bytes.len(), self.nodes.len());
        self.bytes.extend_from_within(node.extent());
        self.bytes.insert(start + node.len as usize + index, symbol);
        self.nodes.extend_from_within(node.children());
        self.nodes.insert(first_child + index, Node::default());
        self.nodes[id] = Node {
            start: start as u32,
            first_child: first_child as u32,
            width: node.width + 1,
            ..node
        };
        self.garbage += node.extent().len() + node.children().len() * size_of::<Node>();
        first_child + index
    }

    /// Writes, replaces or removes the entry of `suffix` in bucket `id`.
    fn write(&mut self, id: usize, suffix: &[u8], count: u64) -> Result<()> {
        let mut node = self.nodes[id];
        let (old, _) = bucket::find(self.content(&node), suffix);
        let entry_len = if count == 0 { 0 } else { bucket::entry_len(suffix, count) };
        let len = node.len as usize - old.len() + entry_len;
        let mut room = node.extent().len();
        if len > room {
            room = len + (len / 2).clamp(bucket::MAX_OVERHEAD, BURST_BYTES / 2);
            self.reserve(0, room)?;
            let start = self.bytes.len();
            self.bytes.extend_from_within(node.content());
            self.bytes.resize(start + room, 0);
            self.garbage += node.extent().len();
            node.start = start as u32;
        } else if count == 0 {
            // Given up, so that a trie that only shrinks is copied in the end.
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
        let mut entries = Entries::default();
        let listed =
            Reader(self.content(&node)).try_for_each(|(suffix, count)| entries.push(suffix, count));
        if entries.len() > 1 && listed.and_then(|()| self.grow_subtree(id, &entries)).is_ok() {
            self.garbage += node.extent().len();
        } else {
            self.nodes[id] = node;
            self.nodes.truncate(node_count);
            self.bytes.truncate(byte_count);
        }
    }
}

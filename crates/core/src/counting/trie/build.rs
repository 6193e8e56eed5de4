//! Makes whole tries: from sorted entries, from another trie, and from stored vectors.

use std::collections::VecDeque;
use std::ops::Range;

use super::bucket::{self, Reader};
use super::{BURST_BYTES, END, Node, Trie, common_prefix, split_symbol};
use crate::Result;
use crate::counting::entries::{MAX_KEY_BYTES, too_many_key_bytes};
use crate::counting::{Entries, MAX_COUNT, damaged};
use crate::memory::{try_filled, try_grow, try_with_capacity};

/// A trie as plain integers. The nodes are in breadth-first order and nothing lies between them,
/// so every offset follows from the sizes, and no damage can make a cycle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TrieParts {
    /// Two for each node: the length of its label or entries, and how many children it has.
    pub shapes: Vec<u32>,
    pub bytes: Vec<u8>,
}

impl Trie {
    /// The keys of `entries` ascend, and the counts are above 0.
    pub fn from_sorted(entries: &Entries) -> Result<Self> {
        let longest = entries.iter().map(|(key, _)| key.len()).max().unwrap_or(0);
        let mut trie = Self::of(vec![Node::default()], Vec::new(), entries.len(), longest);
        trie.grow_subtree(0, entries)?;
        trie.nodes.shrink_to_fit();
        trie.bytes.shrink_to_fit();
        Ok(trie)
    }

    pub(super) fn reserve(&mut self, nodes: usize, bytes: usize) -> Result<()> {
        if (self.bytes.len() + bytes).max(self.nodes.len() + nodes) > MAX_KEY_BYTES {
            return Err(too_many_key_bytes());
        }
        try_grow(&mut self.nodes, nodes)?;
        try_grow(&mut self.bytes, bytes)
    }

    /// Makes node `root` the subtree of `entries`. It writes no other node that was there.
    pub(super) fn grow_subtree(&mut self, root: usize, entries: &Entries) -> Result<()> {
        let mut queue = VecDeque::from([(root, 0..entries.len(), 0)]);
        while let Some((id, range, depth)) = queue.pop_front() {
            let counts = &entries.counts()[range.clone()];
            let mut node = Node {
                start: self.bytes.len() as u32,
                total: counts.iter().sum(),
                max: counts.iter().copied().max().unwrap_or(0),
                ..Node::default()
            };
            if let Some(len) = bucket_len(entries, range.clone(), depth) {
                self.reserve(0, len)?;
                for index in range {
                    let (suffix, count) = (&entries.key(index)[depth..], entries.counts()[index]);
                    let start = self.bytes.len();
                    self.bytes.resize(start + bucket::entry_len(suffix, count), 0);
                    bucket::write_entry(suffix, count, &mut self.bytes[start..]);
                }
                node.len = len as u32;
            } else {
                let first = &entries.key(range.start)[depth..];
                let label = &first[..common_prefix(first, &entries.key(range.end - 1)[depth..])];
                self.reserve(0, label.len())?;
                self.bytes.extend_from_slice(label);
                (node.len, node.first_child) = (label.len() as u32, self.nodes.len() as u32);

                let depth = depth + label.len();
                let symbol_of = |key: &[u8]| split_symbol(&key[depth..]).0;
                let mut start = range.start;
                while start < range.end {
                    let symbol = symbol_of(entries.key(start));
                    let end =
                        entries.partition_point(start..range.end, |key| symbol_of(key) == symbol);
                    self.reserve(1, 1)?;
                    queue.try_reserve(1)?;
                    queue.push_back((
                        self.nodes.len(),
                        start..end,
                        depth + usize::from(symbol != END),
                    ));
                    self.nodes.push(Node::default());
                    self.bytes.push(symbol);
                    node.width += 1;
                    start = end;
                }
            }
            self.nodes[id] = node;
        }
        Ok(())
    }

    /// A copy without garbage or spare room, its nodes in breadth-first order.
    pub fn try_clone(&self) -> Result<Self> {
        let mut nodes = try_with_capacity(self.nodes.len())?;
        let mut bytes = try_with_capacity(self.bytes.len())?;
        nodes.push(self.nodes[0]);
        let mut id = 0;
        while let Some(&old) = nodes.get(id) {
            nodes[id].start = bytes.len() as u32;
            if old.is_bucket() {
                nodes[id].width = 0;
                bytes.extend_from_slice(self.content(&old));
            } else {
                nodes[id].first_child = nodes.len() as u32;
                nodes.extend_from_slice(&self.nodes[old.children()]);
                bytes.extend_from_slice(&self.bytes[old.extent()]);
            }
            id += 1;
        }
        nodes.shrink_to_fit();
        bytes.shrink_to_fit();
        Ok(Self::of(nodes, bytes, self.len, self.longest))
    }

    pub fn to_parts(&self) -> Result<TrieParts> {
        let mut packed = self.try_clone()?;
        let mut shapes = try_with_capacity(2 * packed.nodes.len())?;
        shapes.extend(packed.nodes.iter().flat_map(|node| [node.len, node.width]));
        Ok(TrieParts { shapes, bytes: std::mem::take(&mut packed.bytes) })
    }

    /// The inverse of `to_parts`. It checks every invariant, in one pass over the bytes.
    pub fn from_parts(TrieParts { shapes, bytes }: TrieParts) -> Result<Self> {
        let nodes = place_nodes(&shapes, bytes.len())?;
        let mut trie = Self::of(nodes, bytes, 0, 0);
        // The longest key below each node. Children come after their parent, so go backwards.
        let mut heights = try_filled(0, trie.nodes.len())?;
        for id in (0..trie.nodes.len()).rev() {
            heights[id] = trie
                .check_and_sum(id, &heights)
                .ok_or_else(|| damaged("a node of the trie is invalid"))?;
        }
        trie.longest = heights[0];
        Ok(trie)
    }

    /// Fills in the sums of node `id` and gives its height, unless it breaks an invariant.
    fn check_and_sum(&mut self, id: usize, heights: &[usize]) -> Option<usize> {
        let mut node = self.nodes[id];
        let content = &self.bytes[node.content()];
        let mut height = 0;
        if node.is_bucket() {
            let (mut reader, mut previous) = (Reader(content), None);
            // No key has this byte, but a count may.
            let is_suspect = content.contains(&u8::MAX);
            while let (head, Some((suffix, count))) = (bucket::head(reader.0), reader.next()) {
                let ascends = previous.replace((head, suffix)).is_none_or(|(last_head, last)| {
                    last_head.is_some() && last_head < head || bucket::compare(last, suffix).is_lt()
                });
                let is_key = !(is_suspect && suffix.contains(&u8::MAX));
                if !ascends || !is_key || !(1..=MAX_COUNT).contains(&count) {
                    return None;
                }
                (node.total, node.max) = (node.total.checked_add(count)?, node.max.max(count));
                height = height.max(suffix.len());
                self.len += 1;
            }
            reader.0.is_empty().then_some(())?;
        } else {
            let symbols = self.symbols(&node);
            (symbols.is_sorted_by(|a, b| a < b) && !content.contains(&u8::MAX)).then_some(())?;
            for (&symbol, id) in symbols.iter().zip(node.children()) {
                let child = self.nodes[id];
                if child.total == 0 || symbol == END && heights[id] > 0 {
                    return None;
                }
                (node.total, node.max) =
                    (node.total.checked_add(child.total)?, node.max.max(child.max));
                height = height.max(content.len() + 1 + heights[id]);
            }
        }
        self.nodes[id] = node;
        Some(height)
    }
}

/// The bytes that the entries of `range` take as a bucket, if they are to be one.
fn bucket_len(entries: &Entries, range: Range<usize>, depth: usize) -> Option<usize> {
    let limit = if range.len() > 1 { BURST_BYTES } else { usize::MAX };
    range.into_iter().try_fold(0, |len, index| {
        let len = len + bucket::entry_len(&entries.key(index)[depth..], entries.counts()[index]);
        (len <= limit).then_some(len)
    })
}

/// The nodes of `shapes` with their offsets, if they make one tree that covers `byte_count` bytes.
fn place_nodes(shapes: &[u32], byte_count: usize) -> Result<Vec<Node>> {
    let misfit = || damaged("the nodes of the trie do not fit together");
    let (shapes, odd) = shapes.as_chunks();
    let mut nodes = try_with_capacity(shapes.len())?;
    let (mut start, mut next_child) = (0u32, 1u32);
    for &[len, width] in shapes {
        if nodes.len() >= next_child as usize {
            return Err(misfit());
        }
        let first_child = if width == 0 { 0 } else { next_child };
        nodes.push(Node { start, len, first_child, width, ..Node::default() });
        start = start.checked_add(len).and_then(|end| end.checked_add(width)).ok_or_else(misfit)?;
        next_child = next_child.checked_add(width).ok_or_else(misfit)?;
    }
    let fits = odd.is_empty() && start as usize == byte_count && next_child as usize == nodes.len();
    fits.then_some(nodes).ok_or_else(misfit)
}

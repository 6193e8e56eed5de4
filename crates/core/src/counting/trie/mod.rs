//! A radix trie of counts. Every node knows the sum and the greatest of the counts below it, and a
//! small subtree is one run of bytes, so most keys cost no node.
//!
//! ```text
//! nodes:   the root first; the children of a branch are neighbours, in the order of their symbols
//! bytes:   of a branch   | label | a symbol for each child |
//!          of a bucket   | entry | entry | ... | room to grow |       (see bucket.rs)
//! symbol:  the next byte of the key + 1, or 0 where the key ends
//! ```
//!
//! Both vectors only grow. What moves leaves a gap, which the next thing of that size takes. What is
//! left over or deleted is garbage, and once that outweighs the rest, the trie is copied. Nothing
//! here recurses.

mod bucket;
mod build;
mod edit;
mod gaps;
mod query;

use std::mem::take;
use std::ops::Range;

pub use build::TrieParts;
use gaps::Gaps;
pub use query::Walk;
use wide::u8x32;

use crate::memory::{discard, prefetch};

/// The symbol of the key that ends at a branch. No byte of a key is 255, so none wraps to this.
const END: u8 = 0;
/// A bucket of several entries bursts into a branch when it has more bytes than this.
const BURST_BYTES: usize = 256;
/// A bucket that moves gets a multiple of this many bytes, so that gaps come in few sizes.
const ROOM_UNIT: usize = 16;

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    /// Where the label or the entries lie in `bytes`.
    start: u32,
    len: u32,
    /// 0 in a bucket, since the root is no child.
    first_child: u32,
    /// The children of a branch, or the spare bytes that follow a bucket.
    width: u32,
    total: u64,
    max: u64,
}

impl Node {
    fn is_bucket(&self) -> bool {
        self.first_child == 0
    }

    fn content(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }

    /// The content, and then the symbols or the spare bytes.
    fn extent(&self) -> Range<usize> {
        self.start as usize..self.content().end + self.width as usize
    }

    fn children(&self) -> Range<usize> {
        let count = if self.is_bucket() { 0 } else { self.width as usize };
        self.first_child as usize..self.first_child as usize + count
    }
}

/// Maps keys, in the encoding of `cesu`, to counts above 0 whose sum fits a `u64`.
#[derive(Debug)]
pub struct Trie {
    nodes: Vec<Node>,
    bytes: Vec<u8>,
    len: usize,
    longest: usize,
    /// The bytes of both vectors that nothing uses.
    garbage: usize,
    /// The parts of the garbage that can be used again.
    node_gaps: Gaps<1>,
    byte_gaps: Gaps<ROOM_UNIT>,
    /// The nodes from the root to the key being written, kept to spare an allocation.
    path: Vec<usize>,
}

impl Default for Trie {
    fn default() -> Self {
        Self::of(vec![Node::default()], Vec::new(), 0, 0)
    }
}

impl Drop for Trie {
    fn drop(&mut self) {
        discard(take(&mut self.nodes));
        discard(take(&mut self.bytes));
    }
}

/// The symbol that `rest` goes by, and what is left of it below that.
#[inline]
fn split_symbol(rest: &[u8]) -> (u8, &[u8]) {
    rest.split_first().map_or((END, rest), |(byte, tail)| (byte.wrapping_add(1), tail))
}

/// `strip_prefix`, without a call to `memcmp` for the many empty labels.
#[inline]
fn strip_label<'a>(rest: &'a [u8], label: &[u8]) -> Option<&'a [u8]> {
    if label.is_empty() { Some(rest) } else { rest.strip_prefix(label) }
}

fn common_prefix(one: &[u8], other: &[u8]) -> usize {
    one.iter().zip(other).take_while(|(a, b)| a == b).count()
}

impl Trie {
    fn of(nodes: Vec<Node>, bytes: Vec<u8>, len: usize, longest: usize) -> Self {
        let (node_gaps, byte_gaps, path) = Default::default();
        Self { nodes, bytes, len, longest, garbage: 0, node_gaps, byte_gaps, path }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn total(&self) -> u64 {
        self.nodes[0].total
    }

    /// No key has more bytes than this.
    pub fn longest(&self) -> usize {
        self.longest
    }

    pub fn memory_usage(&self) -> usize {
        self.nodes.capacity() * size_of::<Node>()
            + self.bytes.capacity()
            + self.node_gaps.memory_usage()
            + self.byte_gaps.memory_usage()
            + self.path.capacity() * size_of::<usize>()
    }

    #[inline]
    fn content(&self, node: &Node) -> &[u8] {
        &self.bytes[node.content()]
    }

    #[inline]
    fn symbols(&self, branch: &Node) -> &[u8] {
        &self.bytes[branch.content().end..branch.extent().end]
    }

    /// The id of the child of `branch` that goes by `symbol`.
    #[inline]
    fn child(&self, branch: &Node, symbol: u8) -> Option<usize> {
        // The children load while the symbols do.
        (0..3).for_each(|line| prefetch(&self.nodes, branch.first_child as usize + 2 * line));
        // Most branches have few enough children for one comparison to take in all their symbols.
        let index = match self.bytes[branch.content().end..].first_chunk::<32>() {
            Some(&window) if branch.width <= 32 => {
                let matches = u8x32::from_array(window).simd_eq(u8x32::splat(symbol)).to_bitmask();
                Some(matches.trailing_zeros()).filter(|&index| index < branch.width)? as usize
            }
            _ => self.symbols(branch).binary_search(&symbol).ok()?,
        };
        Some(branch.first_child as usize + index)
    }

    /// Follows `key` to its bucket, or to the branch where it leaves the trie, and gives what is
    /// left of it there. `visit` gets the id of each node on the way.
    #[inline]
    fn descend<'key>(&self, key: &'key [u8], mut visit: impl FnMut(usize)) -> (usize, &'key [u8]) {
        let (mut id, mut rest) = (0, key);
        loop {
            visit(id);
            let node = &self.nodes[id];
            if !node.is_bucket()
                && let Some(tail) = strip_label(rest, self.content(node))
                && let (symbol, tail) = split_symbol(tail)
                && let Some(child) = self.child(node, symbol)
            {
                (id, rest) = (child, tail);
            } else {
                return (id, rest);
            }
        }
    }

    /// As `bucket::find`. A branch where a key leaves the trie has no entries.
    #[inline]
    fn find(&self, id: usize, suffix: &[u8]) -> (Range<usize>, u64) {
        let node = &self.nodes[id];
        if node.is_bucket() { bucket::find(self.content(node), suffix) } else { (0..0, 0) }
    }
}

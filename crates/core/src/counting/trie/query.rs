//! Reads a trie: one key, sums and the most common keys under a prefix, and walks in key order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::bucket::Reader;
use super::{END, Node, Trie, split_symbol, strip_label};
use crate::Result;
use crate::counting::Entries;

/// The keys that start with a prefix.
struct Subtree<'a> {
    node: &'a Node,
    /// The part of the prefix that leads to `node`.
    path: &'a [u8],
    /// What a suffix must start with, if `node` is a bucket.
    filter: &'a [u8],
}

/// The greatest of the counts that were offered.
struct Leaders {
    counts: BinaryHeap<Reverse<u64>>,
    limit: usize,
    /// What a count must pass to get in.
    bar: u64,
}

impl Leaders {
    fn new(limit: usize) -> Self {
        let bar = if limit == 0 { u64::MAX } else { 0 };
        Self { counts: BinaryHeap::with_capacity(limit.min(64)), limit, bar }
    }

    /// Whether `count` got in.
    #[inline]
    fn offer(&mut self, count: u64) -> Result<bool> {
        if count <= self.bar {
            return Ok(false);
        }
        if self.counts.len() < self.limit {
            self.counts.try_reserve(1)?;
            self.counts.push(Reverse(count));
        } else if let Some(mut least) = self.counts.peek_mut() {
            *least = Reverse(count);
        }
        if self.counts.len() == self.limit {
            self.bar = self.counts.peek().map_or(0, |least| least.0);
        }
        Ok(true)
    }

    /// The least count that is kept, and how many of the counts equal it.
    fn least(&self) -> (u64, usize) {
        (self.bar, self.counts.iter().filter(|count| count.0 == self.bar).count())
    }
}

impl Trie {
    pub fn get(&self, key: &[u8]) -> u64 {
        let (id, suffix) = self.descend(key, |_| {});
        self.find(id, suffix).1
    }

    fn subtree<'a>(&'a self, prefix: &'a [u8]) -> Option<Subtree<'a>> {
        let (mut node, mut rest) = (&self.nodes[0], prefix);
        while !node.is_bucket() && !self.content(node).starts_with(rest) {
            let (symbol, tail) = split_symbol(strip_label(rest, self.content(node))?);
            (node, rest) = (&self.nodes[self.child(node, symbol)?], tail);
        }
        let filter = if node.is_bucket() { rest } else { &[] };
        Some(Subtree { node, path: &prefix[..prefix.len() - rest.len()], filter })
    }

    fn bucket_counts(&self, bucket: &Node, filter: &[u8]) -> impl Iterator<Item = u64> {
        let entries = Reader(self.content(bucket));
        entries
            .filter(move |(suffix, _)| strip_label(suffix, filter).is_some())
            .map(|(_, count)| count)
    }

    /// The sum of the counts of the keys that start with `prefix`.
    pub fn count_prefix(&self, prefix: &[u8]) -> u64 {
        match self.subtree(prefix) {
            None => 0,
            Some(Subtree { node, filter: [], .. }) => node.total,
            Some(Subtree { node, filter, .. }) => self.bucket_counts(node, filter).sum(),
        }
    }

    /// The length of the longest key that `text` starts with.
    pub fn longest_prefix_of(&self, text: &[u8]) -> Option<usize> {
        let (mut node, mut rest, mut longest) = (&self.nodes[0], text, None);
        while !node.is_bucket() {
            let Some(tail) = strip_label(rest, self.content(node)) else { return longest };
            if self.symbols(node)[0] == END {
                longest = Some(text.len() - tail.len());
            }
            let (symbol, tail) = split_symbol(tail);
            let Some(child) = self.child(node, symbol) else { return longest };
            (node, rest) = (&self.nodes[child], tail);
        }
        let found =
            Reader(self.content(node)).filter(|(suffix, _)| rest.starts_with(suffix)).last();
        found.map(|(suffix, _)| text.len() - rest.len() + suffix.len()).or(longest)
    }

    /// The first `limit` entries that start with `prefix` and sort after `after`, in key order.
    pub fn entries(&self, prefix: &[u8], after: Option<&[u8]>, limit: usize) -> Result<Entries> {
        let (mut entries, mut walk) = (Entries::default(), self.walk(prefix));
        let mut after = after;
        while entries.len() < limit
            && let Some((key, count)) = walk.next(
                |_| true,
                |path| after.is_none_or(|after| path >= &after[..path.len().min(after.len())]),
            )
        {
            if after.is_none_or(|after| key > after) {
                after = None;
                entries.push(key, count)?;
            }
        }
        Ok(entries)
    }

    pub fn all_entries(&self) -> Result<Entries> {
        self.entries(&[], None, usize::MAX)
    }

    /// The `limit` most common entries that start with `prefix`. Ties go by key.
    ///
    /// The maxima alone give the count of the last winner. A walk in key order then enters only the
    /// nodes that hold a winner, so no key is spelled out in vain.
    pub fn complete(&self, prefix: &[u8], limit: usize) -> Result<Entries> {
        let (least, mut ties) = if limit < self.len { self.cutoff(prefix, limit)? } else { (0, 0) };
        let wins = |count, ties| count > least || count == least && ties > 0;
        let expected = limit.min(self.len).min(64);
        let mut winners = Entries::with_capacity(expected, 16 * expected)?;
        let mut walk = self.walk(prefix);
        while winners.len() < limit
            && let Some((key, count)) = walk.next(|count| wins(count, ties), |_| true)
        {
            ties -= usize::from(count == least);
            winners.push(key, count)?;
        }
        winners.by_count()
    }

    /// The least of the `limit` greatest counts under `prefix`, and how many of those equal it.
    fn cutoff(&self, prefix: &[u8], limit: usize) -> Result<(u64, usize)> {
        let Some(Subtree { node, filter, .. }) = self.subtree(prefix) else { return Ok((0, 0)) };
        let mut leaders = Leaders::new(limit);
        // Nodes whose maximum is among the leaders, and whose other counts are still to be seen.
        let mut unopened = BinaryHeap::with_capacity(64);
        let (mut node, mut filter, mut counted) = (node, filter, None);
        loop {
            let mut holder = None;
            if node.is_bucket() {
                for count in self.bucket_counts(node, filter) {
                    if counted.take_if(|max| *max == count).is_none() {
                        leaders.offer(count)?;
                    }
                }
            } else {
                for id in node.children() {
                    let max = self.nodes[id].max;
                    if counted.take_if(|counted| *counted == max).is_some() {
                        holder = Some(id);
                    } else if leaders.offer(max)? {
                        unopened.try_reserve(1)?;
                        unopened.push((max, id));
                    }
                }
            }
            let next = holder.or_else(|| unopened.pop().map(|(_, id)| id));
            let Some(id) = next.filter(|&id| holder.is_some() || self.nodes[id].max > leaders.bar)
            else {
                return Ok(leaders.least());
            };
            (node, filter, counted) = (&self.nodes[id], &[], Some(self.nodes[id].max));
        }
    }

    /// Walks the keys that start with `prefix`.
    pub fn walk<'a>(&'a self, prefix: &'a [u8]) -> Walk<'a> {
        let (key, branches) = (Vec::with_capacity(64), Vec::with_capacity(8));
        let mut walk =
            Walk { trie: self, key, branches, bucket: Reader(&[]), depth: 0, filter: &[] };
        if let Some(Subtree { node, path, filter }) = self.subtree(prefix) {
            walk.filter = filter;
            walk.key.extend_from_slice(path);
            walk.enter(node);
        }
        walk
    }
}

/// A cursor over entries in key order, which can skip subtrees.
pub struct Walk<'a> {
    trie: &'a Trie,
    key: Vec<u8>,
    /// Each open branch, the index of its next child, and the length of the key down to it.
    branches: Vec<(&'a Node, usize, usize)>,
    bucket: Reader<'a>,
    /// The length of the key down to the bucket.
    depth: usize,
    filter: &'a [u8],
}

impl<'a> Walk<'a> {
    fn enter(&mut self, node: &'a Node) {
        if node.is_bucket() {
            (self.bucket, self.depth) = (Reader(self.trie.content(node)), self.key.len());
        } else {
            self.key.extend_from_slice(self.trie.content(node));
            self.branches.push((node, 0, self.key.len()));
        }
    }

    /// The next entry whose count `wants_count` accepts, which must hold for greater counts too.
    /// Skips a subtree if `wants_prefix` refuses what all its keys start with.
    pub fn next(
        &mut self,
        wants_count: impl Fn(u64) -> bool,
        mut wants_prefix: impl FnMut(&[u8]) -> bool,
    ) -> Option<(&[u8], u64)> {
        loop {
            let filter = self.filter;
            let is_wanted = |&(suffix, count): &(&[u8], u64)| {
                wants_count(count) && strip_label(suffix, filter).is_some()
            };
            if let Some((suffix, count)) = self.bucket.find(is_wanted) {
                self.key.truncate(self.depth);
                self.key.extend_from_slice(suffix);
                return Some((&self.key, count));
            }
            let (branch, next, depth) = self.branches.last_mut()?;
            let children = &self.trie.nodes[branch.children()];
            let Some(index) =
                (*next..children.len()).find(|&index| wants_count(children[index].max))
            else {
                self.branches.pop();
                continue;
            };
            *next = index + 1;
            self.key.truncate(*depth);
            self.key.extend(self.trie.symbols(branch)[index].checked_sub(1));
            if wants_prefix(&self.key) {
                self.enter(&children[index]);
            }
        }
    }
}

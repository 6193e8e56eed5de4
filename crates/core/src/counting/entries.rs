//! A list of keys and their counts, in three flat vectors. The counting modules exchange it.

use std::cmp::Reverse;
use std::mem::take;
use std::ops::Range;

use super::{cesu, damaged};
use crate::memory::{discard, prefetch, try_grow, try_to_vec, try_with_capacity};
use crate::{Error, Result};

pub const MAX_KEY_BYTES: usize = u32::MAX as usize;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entries {
    /// The keys, one after another, in the encoding of `cesu`.
    text: Vec<u8>,
    ends: Vec<u32>,
    counts: Vec<u64>,
}

impl Drop for Entries {
    fn drop(&mut self) {
        discard(take(&mut self.text));
        discard(take(&mut self.ends));
        discard(take(&mut self.counts));
    }
}

pub fn too_many_key_bytes() -> Error {
    Error::limit(format!("the limit on the bytes of all keys is {MAX_KEY_BYTES}"))
}

impl Entries {
    pub fn with_capacity(entries: usize, key_bytes: usize) -> Result<Self> {
        Ok(Self {
            text: try_with_capacity(key_bytes)?,
            ends: try_with_capacity(entries)?,
            counts: try_with_capacity(entries)?,
        })
    }

    /// Keys that were joined into `pieces`, and have these `lengths` in code units. Those past the
    /// end of `counts` count once.
    pub fn from_joined(pieces: &[&[u8]], lengths: &[u32], counts: &[f64]) -> Result<Self> {
        let bytes = pieces.iter().map(|piece| piece.len()).sum();
        if bytes > MAX_KEY_BYTES {
            return Err(too_many_key_bytes());
        }
        let mut entries = Self::with_capacity(lengths.len(), bytes)?;
        pieces.iter().for_each(|piece| entries.text.extend_from_slice(piece));
        let (is_ascii, mut end) = (entries.text.is_ascii(), 0);
        for (index, &units) in lengths.iter().enumerate() {
            let (rest, units) = (&entries.text[end..], units as usize);
            end += if is_ascii { units } else { cesu::len_of_units(rest, units) };
            entries.ends.push(end as u32);
            entries.counts.push(counts.get(index).map_or(1, |&count| count as u64));
        }
        assert_eq!(end, bytes, "the lengths are those of the keys");
        Ok(entries)
    }

    /// The inverse of `parts`, for vectors that may be damaged.
    pub fn from_parts(text: Vec<u8>, ends: Vec<u32>, counts: Vec<u64>) -> Result<Self> {
        let last = ends.last().map_or(0, |&end| end as usize);
        if ends.len() != counts.len() || !ends.is_sorted() || last != text.len() {
            return Err(damaged("the words do not fit their text"));
        }
        Ok(Self { text, ends, counts })
    }

    /// The text of the keys, where each ends in it, and their counts.
    pub fn parts(&self) -> (&[u8], &[u32], &[u64]) {
        (&self.text, &self.ends, &self.counts)
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The length of the keys before `index`.
    #[inline]
    pub fn bytes_before(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |previous| self.ends[previous] as usize)
    }

    /// Where a key lies in the text.
    #[inline]
    pub fn span(&self, index: usize) -> Range<usize> {
        self.bytes_before(index)..self.ends[index] as usize
    }

    #[inline]
    pub fn key(&self, index: usize) -> &[u8] {
        &self.text[self.span(index)]
    }

    #[inline]
    pub fn counts(&self) -> &[u64] {
        &self.counts
    }

    pub fn counts_mut(&mut self) -> &mut [u64] {
        &mut self.counts
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u8], u64)> {
        self.counts.iter().enumerate().map(|(index, &count)| (self.key(index), count))
    }

    /// Makes sure that the next `push` of `key_bytes` succeeds.
    #[inline]
    pub fn reserve_one(&mut self, key_bytes: usize) -> Result<()> {
        if self.text.len() + key_bytes > MAX_KEY_BYTES {
            return Err(too_many_key_bytes());
        }
        try_grow(&mut self.text, key_bytes)?;
        try_grow(&mut self.ends, 1)?;
        try_grow(&mut self.counts, 1)
    }

    #[inline]
    pub fn push(&mut self, key: &[u8], count: u64) -> Result<()> {
        self.reserve_one(key.len())?;
        self.text.extend_from_slice(key);
        self.ends.push(self.text.len() as u32);
        self.counts.push(count);
        Ok(())
    }

    /// Adds the key that `write` appends. After an error the list is of no use.
    #[inline]
    pub fn push_with(
        &mut self,
        count: u64,
        write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        write(&mut self.text)?;
        self.push(&[], count)
    }

    pub fn append(&mut self, other: &Self) -> Result<()> {
        other.iter().try_for_each(|(key, count)| self.push(key, count))
    }

    /// A copy of up to `len` entries from `start` on, which ends once it has `bytes` of keys.
    pub fn slice(&self, start: usize, len: usize, bytes: usize) -> Result<Self> {
        let mut slice = Self::default();
        for index in (start..self.len()).take(len) {
            if slice.text.len() >= bytes {
                break;
            }
            slice.push(self.key(index), self.counts[index])?;
        }
        Ok(slice)
    }

    /// In a list that is in key order, the first index of `range` whose key fails `is_before`.
    pub fn partition_point(
        &self,
        mut range: Range<usize>,
        is_before: impl Fn(&[u8]) -> bool,
    ) -> usize {
        while !range.is_empty() {
            let middle = range.start + range.len() / 2;
            if is_before(self.key(middle)) { range.start = middle + 1 } else { range.end = middle }
        }
        range.start
    }

    /// The same entries in key order. Equal keys keep their order.
    pub fn by_key(self) -> Result<Self> {
        if (1..self.len()).all(|index| self.key(index - 1) <= self.key(index)) {
            return Ok(self);
        }
        // Twelve bytes of the key and the index make one integer, which settles nearly every pair.
        let mut order = try_with_capacity(self.len())?;
        order.extend(self.iter().enumerate().map(|(index, (key, _))| {
            let mut head = [0; 16];
            let len = key.len().min(12);
            head[..len].copy_from_slice(&key[..len]);
            u128::from_be_bytes(head) | index as u128
        }));
        order.sort_unstable();
        let index_of = |item: &u128| *item as u32 as usize;
        for tied in order.chunk_by_mut(|one, other| one >> 32 == other >> 32) {
            tied.sort_unstable_by_key(|item| (self.key(index_of(item)), *item));
        }
        self.arranged(order, index_of)
    }

    /// The same entries, most common first. Equal counts keep their order.
    pub fn by_count(self) -> Result<Self> {
        let mut order = try_with_capacity(self.len())?;
        order.extend(self.counts.iter().map(|&count| Reverse(count)).zip(0..));
        order.sort_unstable();
        self.arranged(order, |&(_, index)| index)
    }

    fn arranged<T: Copy>(&self, order: Vec<T>, index_of: impl Fn(&T) -> usize) -> Result<Self> {
        let mut arranged = Self::with_capacity(self.len(), self.text.len())?;
        for (place, item) in order.iter().enumerate() {
            // A key is two cache misses away, so it is fetched in two steps.
            if let (Some(near), Some(far)) = (order.get(place + 8), order.get(place + 16)) {
                prefetch(&self.ends, index_of(far));
                prefetch(&self.counts, index_of(far));
                prefetch(&self.text, self.bytes_before(index_of(near)));
            }
            arranged.push(self.key(index_of(item)), self.counts[index_of(item)])?;
        }
        discard(order);
        Ok(arranged)
    }

    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            text: try_to_vec(&self.text)?,
            ends: try_to_vec(&self.ends)?,
            counts: try_to_vec(&self.counts)?,
        })
    }

    pub fn shrink_to_fit(&mut self) {
        self.text.shrink_to_fit();
        self.ends.shrink_to_fit();
        self.counts.shrink_to_fit();
    }

    pub fn memory_usage(&self) -> usize {
        self.text.capacity() + 4 * self.ends.capacity() + 8 * self.counts.capacity()
    }
}

#[cfg(test)]
impl Entries {
    pub fn of<K: AsRef<[u8]>>(pairs: impl IntoIterator<Item = (K, u64)>) -> Self {
        let mut entries = Self::default();
        pairs.into_iter().for_each(|(key, count)| entries.push(key.as_ref(), count).unwrap());
        entries
    }
}

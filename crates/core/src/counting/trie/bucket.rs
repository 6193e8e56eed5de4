//! The entries of a bucket, in key order.
//!
//! ```text
//! entry:   | length of the suffix: varint | suffix | count: varint |
//! varint:  seven bits to a byte, the low ones first; the high bit says that more follow
//! ```

use std::cmp::Ordering;
use std::num::NonZero;
use std::ops::Range;

use crate::memory::prefetch;

/// The bytes of a suffix that share a word with its length.
const HEAD_BYTES: usize = 7;

/// Yields `(suffix, count)`, and stops before bytes that are no entry.
pub struct Reader<'a>(pub &'a [u8]);

#[inline(always)]
fn read_varint(bytes: &[u8]) -> Option<(u64, &[u8])> {
    if let [small @ 0..0x80, rest @ ..] = bytes {
        return Some(((*small).into(), rest));
    }
    // Frequencies have lengths that no branch predicts, so they are read as one word.
    if let Some(&word) = bytes.first_chunk() {
        let word = u64::from_le_bytes(word);
        let last_bytes = NonZero::new(!word & 0x8080_8080_8080_8080)?.get();
        let digits = word & (last_bytes ^ (last_bytes - 1));
        let value = (0..8).fold(0, |value, index| value | digits >> index & 0x7f << (7 * index));
        return Some((value, &bytes[last_bytes.trailing_zeros() as usize / 8 + 1..]));
    }
    let mut value = 0;
    for (index, &byte) in bytes.iter().enumerate() {
        value |= u64::from(byte & 0x7f) << (7 * index);
        if byte < 0x80 {
            return Some((value, &bytes[index + 1..]));
        }
    }
    None
}

impl<'a> Iterator for Reader<'a> {
    type Item = (&'a [u8], u64);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let (len, rest) = read_varint(self.0)?;
        let (suffix, rest) = rest.split_at_checked(usize::try_from(len).ok()?)?;
        let (count, rest) = read_varint(rest)?;
        self.0 = rest;
        Some((suffix, count))
    }
}

fn varint_len(value: u64) -> usize {
    (value | 1).ilog2() as usize / 7 + 1
}

fn write_varint(mut value: u64, out: &mut [u8]) -> &mut [u8] {
    let (digits, rest) = out.split_at_mut(varint_len(value));
    for digit in digits {
        *digit = value as u8 & 0x7f | if value >= 0x80 { 0x80 } else { 0 };
        value >>= 7;
    }
    rest
}

pub fn entry_len(suffix: &[u8], count: u64) -> usize {
    varint_len(suffix.len() as u64) + suffix.len() + varint_len(count)
}

/// `out` is `entry_len` bytes long.
pub fn write_entry(suffix: &[u8], count: u64, out: &mut [u8]) {
    let (text, rest) = write_varint(suffix.len() as u64, out).split_at_mut(suffix.len());
    text.copy_from_slice(suffix);
    write_varint(count, rest);
}

/// Suffixes are short and differ early, so a call to `memcmp` would cost more than it saves.
#[inline]
pub fn compare(one: &[u8], other: &[u8]) -> Ordering {
    let differing = one.iter().zip(other).find(|(a, b)| a != b);
    differing.map_or_else(|| one.len().cmp(&other.len()), |(a, b)| a.cmp(b))
}

/// The first bytes of the first suffix in `entries`, as one integer, if they can be read in one step.
/// Where two heads differ, they sort as their suffixes do.
#[inline(always)]
pub fn head(entries: &[u8]) -> Option<u64> {
    let &bytes @ [len @ 0..0x80, ..] = entries.first_chunk::<8>()? else { return None };
    let unused = 8 * HEAD_BYTES.saturating_sub(len.into());
    Some(u64::from_be_bytes(bytes) << 8 >> 8 >> unused << unused)
}

/// The bytes and the count of the entry of `suffix`; if it has none, the place for it, and 0.
#[inline]
pub fn find(bucket: &[u8], suffix: &[u8]) -> (Range<usize>, u64) {
    (1..4).for_each(|line| prefetch(bucket, 64 * line));
    let mut reader = Reader(bucket);
    // Most entries sort earlier by their heads alone.
    let wanted =
        (0..HEAD_BYTES).fold(0, |head, at| head << 8 | u64::from(*suffix.get(at).unwrap_or(&0)));
    while head(reader.0).is_some_and(|head| head < wanted) && reader.next().is_some() {}
    loop {
        let start = bucket.len() - reader.0.len();
        match reader.next().map(|(other, count)| (compare(other, suffix), count)) {
            Some((Ordering::Less, _)) => {}
            Some((Ordering::Equal, count)) => return (start..bucket.len() - reader.0.len(), count),
            _ => return (start..start, 0),
        }
    }
}

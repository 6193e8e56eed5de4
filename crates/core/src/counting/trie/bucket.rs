//! The entries of a bucket, in key order.
//!
//! ```text
//! entry:   | length of the suffix: varint | suffix | count: varint |
//! varint:  seven bits to a byte, the low ones first; the high bit says that more follow
//! ```

use std::cmp::Ordering;
use std::ops::Range;

/// The most bytes that an entry takes beside its suffix.
pub const MAX_OVERHEAD: usize = 5 + 10;

/// Yields `(suffix, count)`, and stops before bytes that are no entry.
pub struct Reader<'a>(pub &'a [u8]);

#[inline]
fn read_varint(bytes: &[u8]) -> Option<(u64, &[u8])> {
    let mut value = 0;
    for (index, &byte) in bytes.iter().enumerate().take(8) {
        value |= u64::from(byte & 0x7f) << (7 * index);
        if byte < 0x80 {
            return Some((value, &bytes[index + 1..]));
        }
    }
    None
}

impl<'a> Iterator for Reader<'a> {
    type Item = (&'a [u8], u64);

    #[inline]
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

/// The bytes and the count of the entry of `suffix`; if it has none, the place for it, and 0.
#[inline]
pub fn find(bucket: &[u8], suffix: &[u8]) -> (Range<usize>, u64) {
    let mut reader = Reader(bucket);
    loop {
        let start = bucket.len() - reader.0.len();
        match reader.next().map(|(other, count)| (compare(other, suffix), count)) {
            Some((Ordering::Less, _)) => {}
            Some((Ordering::Equal, count)) => return (start..bucket.len() - reader.0.len(), count),
            _ => return (start..start, 0),
        }
    }
}

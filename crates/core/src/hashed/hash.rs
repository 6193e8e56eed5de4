//! The hash functions. They use 32-bit arithmetic alone, so JavaScript can compute those of short keys.
//!
//! Bytes are hashed as a sum of 16-bit units times secret multipliers. That family is universal: no
//! pair of keys collides for more than a sliver of the secrets, unlike with Murmur-style hashes.
//! Snapshots store tables built with these functions, so their output must never change.

use std::hash::{BuildHasher, RandomState};
use std::sync::OnceLock;

use bytemuck::cast;
use wide::{i16x8, i32x4, u8x16};

pub const MIX_FIRST: u32 = 0x7feb_352d;
pub const MIX_SECOND: u32 = 0x846c_a68b;
/// How many units are summed before the sum is mixed and the multipliers start over.
pub const BLOCK_UNITS: usize = 64;

/// A bijection whose high bits depend on every bit of `value`.
#[inline]
pub fn mix(value: u32) -> u32 {
    let spread = (value ^ (value >> 16)).wrapping_mul(MIX_FIRST);
    (spread ^ (spread >> 15)).wrapping_mul(MIX_SECOND)
}

/// Sixteen bytes of a record, one to a lane.
pub type Group = [i16x8; 2];
pub const GROUP_BYTES: usize = 16;
const BLOCK_GROUPS: usize = 2 * BLOCK_UNITS / GROUP_BYTES;

/// The random multipliers that turn a key into its 32-bit tag.
#[derive(Clone, Debug)]
pub struct Secret {
    pub multipliers: [u32; BLOCK_UNITS],
    // The multiplier of each byte of a block is `high * 2^16 + low`, with both halves signed: every
    // processor has vector products of 16 bits, and the first x86-64 had none of 32.
    low: [Group; BLOCK_GROUPS],
    high: [Group; BLOCK_GROUPS],
}

impl Secret {
    pub fn new(multipliers: [u32; BLOCK_UNITS]) -> Self {
        let of_bytes: [u32; 2 * BLOCK_UNITS] =
            std::array::from_fn(|at| multipliers[at / 2] << (8 * (at % 2)));
        let low = of_bytes.map(|multiplier| multiplier as i16);
        let high = of_bytes.map(|multiplier| (multiplier.wrapping_add(0x8000) >> 16) as i16);
        Self { multipliers, low: cast(low), high: cast(high) }
    }

    /// Expands `seed` with SplitMix64.
    pub fn from_seed(mut seed: u64) -> Self {
        Self::new(std::array::from_fn(|_| {
            seed = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let bits = (seed ^ (seed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
            (bits >> 32) as u32
        }))
    }

    /// The secret of this process, drawn from the system's randomness.
    pub fn of_process() -> &'static Self {
        static SECRET: OnceLock<Secret> = OnceLock::new();
        SECRET.get_or_init(|| Self::from_seed(RandomState::new().hash_one(0)))
    }

    #[inline]
    pub fn tag_u64(&self, bits: u64) -> u32 {
        let (low, high) = (bits as u32, (bits >> 32) as u32);
        mix(low ^ self.multipliers[0]).wrapping_add(high.wrapping_mul(self.multipliers[1] | 1))
    }

    /// Trailing zeros may not change the tag, so `record` must state its own length.
    #[inline]
    pub fn tag_record(&self, record: &[u8]) -> u32 {
        let mut tagger = Tagger::new(self);
        let (groups, tail) = record.as_chunks::<GROUP_BYTES>();
        groups.iter().for_each(|&bytes| tagger.push(widen(bytes)));
        if !tail.is_empty() {
            let padded = match record.last_chunk() {
                Some(&last) => u128::from_le_bytes(last) >> (8 * (GROUP_BYTES - tail.len())),
                None => read_short(tail),
            };
            tagger.push(widen(padded.to_le_bytes()));
        }
        tagger.finish()
    }
}

/// Fewer than 16 bytes as a little-endian number: from 8 on, as two words that overlap.
#[inline(always)]
fn read_short(bytes: &[u8]) -> u128 {
    let word = |&bytes| u128::from(u64::from_le_bytes(bytes));
    match bytes.first_chunk().zip(bytes.last_chunk()) {
        Some((first, last)) => word(first) | word(last) << (8 * (bytes.len() - 8)),
        None => bytes.iter().rfold(0u64, |word, &byte| word << 8 | u64::from(byte)).into(),
    }
}

#[inline(always)]
fn widen(bytes: [u8; GROUP_BYTES]) -> Group {
    [
        i16x8::from_u8x16_low(u8x16::from_array(bytes)),
        i16x8::from_u8x16_high(u8x16::from_array(bytes)),
    ]
}

/// Computes the tag of a record a group at a time. Zeros fill the last group.
pub struct Tagger<'a> {
    secret: &'a Secret,
    /// How many groups of the current block were pushed.
    groups: usize,
    /// What the earlier blocks add to the tag.
    carried: u32,
    low_sums: i32x4,
    /// Only the low 16 bits of these products reach the tag.
    high_sums: i16x8,
}

impl<'a> Tagger<'a> {
    #[inline(always)]
    pub fn new(secret: &'a Secret) -> Self {
        Self { secret, groups: 0, carried: 0, low_sums: i32x4::ZERO, high_sums: i16x8::ZERO }
    }

    #[inline(always)]
    pub fn push(&mut self, bytes: Group) {
        if self.groups >= BLOCK_GROUPS {
            *self = Self { carried: mix(self.finish()), ..Self::new(self.secret) };
        }
        let (low, high) = (&self.secret.low[self.groups], &self.secret.high[self.groups]);
        self.low_sums += bytes[0].dot(low[0]) + bytes[1].dot(low[1]);
        self.high_sums += bytes[0] * high[0] + bytes[1] * high[1];
        self.groups += 1;
    }

    #[inline(always)]
    pub fn finish(&self) -> u32 {
        let high_pairs: i32x4 = cast(self.high_sums);
        let sums: i32x4 = self.low_sums + (high_pairs << 16) + (high_pairs & i32x4::splat(!0xffff));
        self.carried.wrapping_add(sums.reduce_add().cast_unsigned())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn long_keys_that_differ_in_one_place_get_different_tags() {
        let secret = Secret::from_seed(1);
        let tags: HashSet<u32> = (0..1001)
            .map(|position| {
                let mut record = [b'a'; 1001];
                record[position] = b'b';
                secret.tag_record(&record)
            })
            .collect();
        assert_eq!(tags.len(), 1001);
    }

    #[test]
    fn a_record_hashes_as_format_version_1_defines() {
        let secret = Secret::from_seed(7);
        let bytes: Vec<u8> = (0..400u32).map(|index| (mix(index) >> 24) as u8).collect();
        for record in (0..bytes.len()).map(|len| &bytes[..len]) {
            let expected = record.iter().enumerate().fold(0, |sum, (at, &byte)| {
                let sum = if at % 128 == 0 { mix(sum) } else { sum };
                let share = u32::from(byte) << (8 * (at % 2));
                sum.wrapping_add(share.wrapping_mul(secret.multipliers[at % 128 / 2]))
            });
            assert_eq!(secret.tag_record(record), expected);
        }
    }

    #[test]
    fn the_secret_decides_the_tag() {
        let (one, other) = (Secret::from_seed(1), Secret::from_seed(2));
        assert_ne!(one.tag_record(b"\x06key"), other.tag_record(b"\x06key"));
        assert_ne!(one.tag_u64(7), other.tag_u64(7));
    }
}

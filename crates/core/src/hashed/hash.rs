//! The hash functions. They use 32-bit arithmetic alone, so JavaScript computes them at full speed.
//!
//! Bytes are hashed as a sum of 16-bit units times secret multipliers. That family is universal: no
//! pair of keys collides for more than a sliver of the secrets, unlike with Murmur-style hashes.
//! Snapshots store tables built with these functions, so their output must never change.

use std::hash::{BuildHasher, RandomState};
use std::sync::OnceLock;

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

/// The random multipliers that turn a key into its 32-bit tag.
#[derive(Clone, Debug)]
pub struct Secret(pub [u32; BLOCK_UNITS]);

impl Secret {
    /// Expands `seed` with SplitMix64.
    pub fn from_seed(mut seed: u64) -> Self {
        Self(std::array::from_fn(|_| {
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
        mix(low ^ self.0[0]).wrapping_add(high.wrapping_mul(self.0[1] | 1))
    }

    /// Trailing zeros may not change the tag, so `record` must state its own length.
    #[inline]
    pub fn tag_record(&self, record: &[u8]) -> u32 {
        record.chunks(2 * BLOCK_UNITS).fold(0, |tag, block| {
            let (pairs, rest) = block.as_chunks::<2>();
            let odd =
                rest.first().map_or(0, |&byte| u32::from(byte).wrapping_mul(self.0[pairs.len()]));
            pairs.iter().zip(self.0).fold(mix(tag).wrapping_add(odd), |sum, (&pair, multiplier)| {
                sum.wrapping_add(u32::from(u16::from_le_bytes(pair)).wrapping_mul(multiplier))
            })
        })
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
    fn the_secret_decides_the_tag() {
        let (one, other) = (Secret::from_seed(1), Secret::from_seed(2));
        assert_ne!(one.tag_record(b"\x06key"), other.tag_record(b"\x06key"));
        assert_ne!(one.tag_u64(7), other.tag_u64(7));
    }
}

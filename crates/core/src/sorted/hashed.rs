//! A hash table from the records of a frozen column to their ranks.
//!
//! Its tags come from `Secret::from_seed`, so the buckets and that seed can be read anywhere.

use crate::Result;
use crate::columns::records::Records;
use crate::hashed::batch;
use crate::hashed::hash::Secret;
use crate::hashed::table::{Bucket, MAX_BUCKET_BITS, Table, entry_limit};
use crate::memory::try_filled;

/// The secret already randomises every tag.
pub const TABLE_SEED: u32 = 0;

/// How many buckets the table over `count` keys has, or 0 if no table holds so many.
pub fn len(count: usize) -> usize {
    (1..=MAX_BUCKET_BITS).find(|&bits| entry_limit(bits) as usize >= count).map_or(0, |b| 1 << b)
}

/// Fills `buckets`, which are zeroed, with `keys`, which are distinct.
pub fn build(keys: Records, seed: u64, buckets: &mut [Bucket]) -> Result<()> {
    let count = keys.starts.len();
    let (mut slots, mut sources) = (try_filled(0, count)?, try_filled(0, count)?);
    let mut table = Table::new(buckets, TABLE_SEED);
    let secret = Secret::from_seed(seed);
    batch::insert_many(&mut table, &secret, (keys, 0), keys, &mut slots, &mut sources);
    Ok(())
}

/// Writes the rank of each query, or `ABSENT`.
pub fn find_many(
    keys: Records,
    seed: u64,
    buckets: &[Bucket],
    queries: Records,
    ranks: &mut [u32],
) {
    let table = Table::new(buckets, TABLE_SEED);
    batch::find_many(&table, &Secret::from_seed(seed), keys, queries, ranks);
    // A rank past the end reads as the empty record, and only damage puts one in the table.
    for rank in &mut ranks[..queries.starts.len()] {
        *rank = if (*rank as usize) < keys.starts.len() { *rank } else { crate::hashed::ABSENT };
    }
}

//! Puts a column in order. No key may be NaN.

use std::cmp::Ordering;

use super::keys::Ordered;
use crate::Result;
use crate::memory::try_with_capacity;

/// How many keys at the front ascend strictly.
pub fn ascending_len<K: Ordered>(keys: K) -> usize {
    (1..keys.count()).find(|&index| keys.key(index - 1) >= keys.key(index)).unwrap_or(keys.count())
}

/// Bits that order as the number does, with -0 as 0.
fn sortable(number: f64) -> u64 {
    let bits = (number + 0.0).to_bits();
    if bits >> 63 == 1 { !bits } else { bits | 1 << 63 }
}

/// Writes the indexes of the distinct keys in ascending order, the last of each set of duplicates.
/// Returns how many there are. Takes linear time if the keys already ascend or descend.
pub fn sort<K: Ordered>(keys: K, order: &mut [u32]) -> Result<usize> {
    if keys.count() == 0 {
        return Ok(0);
    }
    let all = || (0..keys.count()).map(|index| keys.key(index));
    let (least, greatest) = all().fold((keys.key(0), keys.key(0)), |(least, greatest), key| {
        (if key < least { key } else { least }, if key > greatest { key } else { greatest })
    });
    let digest = K::digester(least, greatest);
    let mut items = try_with_capacity(keys.count())?;
    items.extend(all().zip(0u32..).map(|(key, index)| (sortable(digest(key).into()), index)));
    items.sort_unstable_by_key(|&(bits, _)| bits);

    let key = |&(_, index): &(u64, u32)| keys.key(index as usize);
    let mut count = 0;
    for ties in items.chunk_by_mut(|a, b| a.0 == b.0) {
        if let [(_, index)] = *ties {
            order[count] = index;
            count += 1;
            continue;
        }
        ties.sort_unstable_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal));
        for duplicates in ties.chunk_by(|a, b| key(a) == key(b)) {
            order[count] = duplicates.iter().fold(0, |last, &(_, index)| last.max(index));
            count += 1;
        }
    }
    Ok(count)
}

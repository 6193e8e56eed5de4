//! Insertion order. Entries take ascending slots, and a deleted one leaves a hole.
//!
//! ```text
//! holes:   a bit per slot, set if it is a hole; slots past the last word are live
//! counts:  a Fenwick tree over the number of holes in each word
//! ```
//!
//! The tree turns a slot into its position in O(log n), until compaction closes the holes.

use super::ABSENT;
use crate::Result;
use crate::memory::try_filled;

const WORD_BITS: usize = u32::BITS as usize;

fn low_bits(word: u32, count: usize) -> u32 {
    word & !(u32::MAX << count)
}

/// How many of the slots below `slot` are holes. O(n).
pub fn holes_before(holes: &[u32], slot: usize) -> u32 {
    let whole: u32 = holes.iter().take(slot / WORD_BITS).map(|word| word.count_ones()).sum();
    whole
        + holes
            .get(slot / WORD_BITS)
            .map_or(0, |&word| low_bits(word, slot % WORD_BITS).count_ones())
}

/// Fills `slots` with the live slots from `start` on.
pub fn live_slots(holes: &[u32], start: usize, slots: &mut [u32]) {
    let is_live = |slot: &usize| {
        holes.get(slot / WORD_BITS).is_none_or(|word| word >> (slot % WORD_BITS) & 1 == 0)
    };
    for (out, slot) in slots.iter_mut().zip((start..).filter(is_live)) {
        *out = slot as u32;
    }
}

/// Where each old slot goes when new slot `i` takes old slot `order[i]`.
pub fn new_slots(order: &[u32]) -> Result<Vec<u32>> {
    let end = order.iter().max().map_or(0, |&slot| slot as usize + 1);
    let mut new_slots = try_filled(ABSENT, end)?;
    for (new, &old) in order.iter().enumerate() {
        new_slots[old as usize] = new as u32;
    }
    Ok(new_slots)
}

/// Holes and their tree. Both have the same length, a power of two.
pub struct Ranks<'a> {
    pub holes: &'a [u32],
    pub counts: &'a [u32],
}

pub fn count_holes(holes: &[u32], counts: &mut [u32]) {
    for (count, word) in counts.iter_mut().zip(holes) {
        *count = word.count_ones();
    }
    for node in 0..counts.len() {
        let count = counts[node];
        if let Some(parent) = counts.get_mut(node | (node + 1)) {
            *parent += count;
        }
    }
}

impl Ranks<'_> {
    /// The position of the live `slot`.
    fn position_of(&self, slot: usize) -> usize {
        let Self { holes, counts } = self;
        let mut before = holes
            .get(slot / WORD_BITS)
            .map_or(0, |&word| low_bits(word, slot % WORD_BITS).count_ones());
        let mut words = (slot / WORD_BITS).min(counts.len());
        while words > 0 {
            before += counts[words - 1];
            words &= words - 1;
        }
        slot - before as usize
    }

    /// Replaces each slot by its position, and leaves `ABSENT` alone.
    pub fn to_positions(&self, slots: &mut [u32]) {
        for slot in slots.iter_mut().filter(|slot| **slot != ABSENT) {
            *slot = self.position_of(*slot as usize) as u32;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn agrees_with_a_list_of_live_slots(flips in prop::collection::vec(0..256usize, 0..200)) {
            let (mut holes, mut counts) = ([0; 8], [0; 8]);
            let mut is_live = [true; 300];
            for flipped in flips {
                holes[flipped / WORD_BITS] ^= 1 << (flipped % WORD_BITS);
                is_live[flipped] ^= true;
                let model: Vec<u32> = (0..300).filter(|&slot| is_live[slot as usize]).collect();

                count_holes(&holes, &mut counts);
                let mut slots = vec![0; model.len()];
                live_slots(&holes, 0, &mut slots);
                prop_assert_eq!(&slots, &model);

                let compacted = new_slots(&model).unwrap();
                Ranks { holes: &holes, counts: &counts }.to_positions(&mut slots);
                for (position, &slot) in model.iter().enumerate() {
                    assert_eq!(slots[position] as usize, position);
                    assert_eq!(compacted[slot as usize] as usize, position);
                    assert_eq!((slot - holes_before(&holes, slot as usize)) as usize, position);
                }
            }
        }
    }
}

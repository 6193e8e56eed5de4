//! Insertion order. Entries take ascending slots, and a deleted one leaves a hole.
//!
//! ```text
//! holes:   a bit per slot, set if it is a hole; slots past the last word are live
//! counts:  a Fenwick tree over the number of holes in each word
//! ```
//!
//! The tree turns positions into slots and back in O(log n), until compaction closes the holes.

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
pub struct Ranks<Words> {
    pub holes: Words,
    pub counts: Words,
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

impl<Words: AsRef<[u32]>> Ranks<Words> {
    /// The position of the live `slot`.
    pub fn position_of(&self, slot: usize) -> usize {
        let (holes, counts) = (self.holes.as_ref(), self.counts.as_ref());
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

    pub fn slot_at(&self, mut position: usize) -> usize {
        let (holes, counts) = (self.holes.as_ref(), self.counts.as_ref());
        let (mut word, mut span) = (0, counts.len());
        while span > 0 && word < counts.len() {
            let live = span * WORD_BITS - counts[word + span - 1] as usize;
            if live <= position {
                position -= live;
                word += span;
            }
            span /= 2;
        }
        let Some(holes) = holes.get(word) else { return word * WORD_BITS + position };
        let live = (0..position).fold(!holes, |live, _| live & (live - 1));
        word * WORD_BITS + live.trailing_zeros() as usize
    }

    /// Replaces each slot by its position, and leaves `ABSENT` alone.
    pub fn to_positions(&self, slots: &mut [u32]) {
        for slot in slots.iter_mut().filter(|slot| **slot != ABSENT) {
            *slot = self.position_of(*slot as usize) as u32;
        }
    }
}

impl<Words: AsMut<[u32]>> Ranks<Words> {
    /// Turns a live slot into a hole, or back.
    pub fn flip(&mut self, slot: usize) {
        let (mut node, bit) = (slot / WORD_BITS, 1 << (slot % WORD_BITS));
        let word = &mut self.holes.as_mut()[node];
        *word ^= bit;
        let change = if *word & bit == 0 { -1 } else { 1 };
        while let Some(count) = self.counts.as_mut().get_mut(node) {
            *count = count.wrapping_add_signed(change);
            node |= node + 1;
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
            let mut ranks = Ranks { holes: vec![0; 8], counts: vec![0; 8] };
            let mut is_live = [true; 300];
            for flipped in flips {
                ranks.flip(flipped);
                is_live[flipped] ^= true;
                let model: Vec<u32> = (0..300).filter(|&slot| is_live[slot as usize]).collect();

                let mut rebuilt = vec![0; 8];
                count_holes(&ranks.holes, &mut rebuilt);
                prop_assert_eq!(&rebuilt, &ranks.counts);

                let mut slots = vec![0; model.len()];
                live_slots(&ranks.holes, 0, &mut slots);
                prop_assert_eq!(&slots, &model);

                let compacted = new_slots(&model).unwrap();
                ranks.to_positions(&mut slots);
                for (position, &slot) in model.iter().enumerate() {
                    assert_eq!(ranks.slot_at(position), slot as usize);
                    assert_eq!(slots[position] as usize, position);
                    assert_eq!(compacted[slot as usize] as usize, position);
                    assert_eq!((slot - holes_before(&ranks.holes, slot as usize)) as usize, position);
                }
            }
        }
    }
}

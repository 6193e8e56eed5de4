//! A table from 32-bit tags to slots, with linear probing and no tombstones.
//!
//! ```text
//! bucket:  | tag: u32 | slot + 1: u32, or 0 if empty |
//! home:    the top bits of mix(tag ^ seed)
//! ```
//!
//! A 32-bit key is its own tag, so its hit is decided here. Any other key is tagged by its hash and
//! then compared with the key in the slot. The table never needs a key to grow.
//!
//! Homes keep their order when the table doubles. So it can grow a step at a time, by hash range:
//! hashes below a boundary are in the new buckets, the rest still in the old.

use super::hash::mix;
use crate::memory::prefetch;

pub type Bucket = [u32; 2];

pub const MAX_BUCKET_BITS: u32 = 30;

/// How many entries `1 << bits` buckets may hold. A table that fits the cache is bound by
/// mispredicted branches and stays sparse; a large one is bound by memory and fills further.
pub const fn entry_limit(bits: u32) -> u32 {
    let buckets = 1 << bits;
    match bits {
        0..=10 => buckets / 2,
        11..=16 => buckets / 4,
        17..=21 => buckets / 2,
        _ => buckets / 4 * 3,
    }
}

/// A probe this long is all but impossible by chance in `1 << bits` buckets, and calls for a new seed.
pub const fn long_probe(bits: u32) -> u32 {
    if entry_limit(bits) > (1 << bits) / 2 { 1024 } else { 128 }
}

pub struct Table<Buckets> {
    buckets: Buckets,
    seed: u32,
    mask: usize,
    shift: u32,
}

impl<Buckets: AsRef<[Bucket]>> Table<Buckets> {
    /// # Panics
    /// Unless the number of buckets is a power of two, from 2 to `1 << MAX_BUCKET_BITS`.
    pub fn new(buckets: Buckets, seed: u32) -> Self {
        let len = buckets.as_ref().len();
        assert!(
            len.is_power_of_two() && (2..=1 << MAX_BUCKET_BITS).contains(&len),
            "{len} buckets"
        );
        Self { buckets, seed, mask: len - 1, shift: 32 - len.ilog2() }
    }

    pub fn bits(&self) -> u32 {
        32 - self.shift
    }

    #[inline]
    fn home(&self, tag: u32) -> usize {
        (mix(tag ^ self.seed) >> self.shift) as usize
    }

    #[inline]
    pub fn prefetch(&self, tag: u32) {
        prefetch(self.buckets.as_ref(), self.home(tag));
    }

    /// Walks from the home of `tag` to a slot that `is_key` accepts, or else to an empty bucket.
    /// `None` means that the table is full, which only damage makes it.
    #[inline]
    fn probe(&self, tag: u32, mut is_key: impl FnMut(u32) -> bool) -> Option<Probe> {
        let home = self.home(tag);
        for distance in 0..=self.mask {
            let index = (home + distance) & self.mask;
            let [found_tag, stored] = self.buckets.as_ref()[index];
            if stored == 0 || (found_tag == tag && is_key(stored - 1)) {
                return Some(Probe { index, distance, slot: stored.checked_sub(1) });
            }
        }
        None
    }

    #[inline]
    pub fn find(&self, tag: u32, is_key: impl FnMut(u32) -> bool) -> Option<u32> {
        self.probe(tag, is_key)?.slot
    }
}

/// A table that may be part of the way through a growth.
pub struct Growing<'a> {
    pub buckets: &'a [Bucket],
    pub old: &'a [Bucket],
    pub seed: u32,
    /// Tags whose home in `buckets` is here or later are still in `old`.
    pub boundary: u32,
}

impl<'a> Growing<'a> {
    /// The buckets that `tag` is in, if it is in any.
    #[inline]
    pub fn side_of(&self, tag: u32) -> Table<&'a [Bucket]> {
        let table = Table::new(self.buckets, self.seed);
        if table.home(tag) < self.boundary as usize {
            table
        } else {
            Table::new(self.old, self.seed)
        }
    }
}

struct Probe {
    index: usize,
    distance: usize,
    slot: Option<u32>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Insertion {
    Present { slot: u32 },
    Added { distance: usize },
}

impl<Buckets: AsRef<[Bucket]> + AsMut<[Bucket]>> Table<Buckets> {
    /// Adds `slot` under `tag`, unless `is_key` accepts a slot that is there.
    ///
    /// # Panics
    /// If the table is full. Callers grow it at its `entry_limit`.
    #[inline]
    pub fn insert(&mut self, tag: u32, slot: u32, is_key: impl FnMut(u32) -> bool) -> Insertion {
        let probe = self.probe(tag, is_key).expect("the table has an empty bucket");
        if let Some(slot) = probe.slot {
            return Insertion::Present { slot };
        }
        self.buckets.as_mut()[probe.index] = [tag, slot + 1];
        Insertion::Added { distance: probe.distance }
    }

    /// Removes the slot that `is_key` accepts, and shifts the rest of its run back over the gap.
    pub fn remove(&mut self, tag: u32, is_key: impl FnMut(u32) -> bool) -> Option<u32> {
        let probe = self.probe(tag, is_key)?;
        let slot = probe.slot?;
        let mut gap = probe.index;
        for distance in 1..=self.mask {
            let index = (probe.index + distance) & self.mask;
            let bucket @ [tag, stored] = self.buckets.as_ref()[index];
            if stored == 0 {
                break;
            }
            let from_home = index.wrapping_sub(self.home(tag)) & self.mask;
            if from_home >= index.wrapping_sub(gap) & self.mask {
                self.buckets.as_mut()[gap] = bucket;
                gap = index;
            }
        }
        self.buckets.as_mut()[gap] = [0, 0];
        Some(slot)
    }

    /// Copies the entries of `old` whose home there is in `homes`. One call over all homes is a
    /// rehash; several are a growth in steps. `old` stays valid, so it can serve between them.
    pub fn take_over(&mut self, old: &Table<impl AsRef<[Bucket]>>, homes: std::ops::Range<usize>) {
        // An entry lies at or after its home, and before the next empty bucket.
        for position in homes.start..=homes.start + old.mask {
            let [tag, stored] = old.buckets.as_ref()[position & old.mask];
            if stored == 0 {
                if position >= homes.end {
                    break;
                }
            } else if homes.contains(&old.home(tag)) {
                self.insert(tag, stored - 1, |_| false);
            }
        }
    }

    /// Replaces each slot by `new_slots[slot]`.
    pub fn renumber(&mut self, new_slots: &[u32]) {
        for [_, stored] in self.buckets.as_mut() {
            // Half the buckets are empty, at random, so this is written to need no branch.
            let renumbered = new_slots
                .get(stored.saturating_sub(1) as usize)
                .map_or(0, |slot| slot.wrapping_add(1));
            *stored = if *stored == 0 { 0 } else { renumbered };
        }
    }
}

#[cfg(test)]
impl Table<Vec<Bucket>> {
    /// The smallest table that holds `entries`.
    pub fn with_capacity(entries: usize, seed: u32) -> Self {
        let bits = (1..).find(|&bits| entry_limit(bits) as usize >= entries).unwrap();
        Self::new(vec![[0, 0]; 1 << bits], seed)
    }

    pub fn slots(&self) -> Vec<u32> {
        let mut slots =
            Vec::from_iter(self.buckets.iter().filter_map(|[_, stored]| stored.checked_sub(1)));
        slots.sort_unstable();
        slots
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    /// Few tags for many keys, so that equal tags are common.
    fn tag_of(key: u32) -> u32 {
        key % 37
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn agrees_with_a_map_as_it_grows(seed: u32, steps in prop::collection::vec((0..80u32, any::<bool>()), 0..300)) {
            let mut table = Table::with_capacity(0, seed);
            let mut keys = Vec::new();
            let mut model = BTreeMap::new();
            for (key, is_insert) in steps {
                if model.len() == entry_limit(table.bits()) as usize {
                    let mut grown = Table::with_capacity(model.len() + 1, seed);
                    grown.take_over(&table, 0..1 << table.bits());
                    table = grown;
                }
                if is_insert {
                    let slot = keys.len() as u32;
                    let outcome = table.insert(tag_of(key), slot, |slot| keys[slot as usize] == key);
                    prop_assert_eq!(matches!(outcome, Insertion::Present { .. }), model.contains_key(&key));
                    model.entry(key).or_insert(slot);
                    keys.push(key);
                } else {
                    prop_assert_eq!(table.remove(tag_of(key), |slot| keys[slot as usize] == key), model.remove(&key));
                }
                for key in 0..80 {
                    prop_assert_eq!(table.find(tag_of(key), |slot| keys[slot as usize] == key), model.get(&key).copied());
                }
            }
        }

        #[test]
        fn growth_in_steps_copies_each_entry_once(seed: u32, count in 0..64u32, step in 1..128usize) {
            let mut old = Table::with_capacity(64, seed);
            for key in 0..count {
                old.insert(tag_of(key), key, |_| false);
            }
            let mut grown = Table::with_capacity(128, seed);
            for start in (0..128).step_by(step) {
                let end = (start + step).min(128);
                grown.take_over(&old, start..end);
                let growing = Growing { buckets: &grown.buckets, old: &old.buckets, seed, boundary: 2 * end as u32 };
                for key in 0..count {
                    prop_assert_eq!(growing.side_of(tag_of(key)).find(tag_of(key), |slot| slot == key), Some(key));
                }
            }
            prop_assert_eq!(grown.slots(), (0..count).collect::<Vec<_>>());
        }
    }

    #[test]
    fn renumbers_slots() {
        let mut table = Table::with_capacity(3, 9);
        for slot in [0, 2, 3] {
            table.insert(slot * 10, slot, |_| false);
        }
        table.renumber(&[2, u32::MAX, 0, 1]);
        assert_eq!([0, 20, 30].map(|tag| table.find(tag, |_| true)), [Some(2), Some(0), Some(1)]);
    }

    #[test]
    fn a_search_of_a_damaged_table_ends() {
        assert_eq!(Table::new([[1, 1]; 8], 0).find(2, |_| true), None);
    }

    #[test]
    fn limits_never_fall_as_tables_grow() {
        assert!((1..MAX_BUCKET_BITS).all(|bits| entry_limit(bits) <= entry_limit(bits + 1)));
    }
}

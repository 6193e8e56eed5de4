//! Many keys at a time. Each key's memory is requested well before it is read, so misses overlap.

use super::ABSENT;
use super::hash::Secret;
use super::keys::Keys;
use super::table::{Bucket, Insertion, Table, long_probe};

/// How many keys are in flight at once.
const WINDOW: usize = 32;

/// The tags of a batch, each computed, and its bucket requested, `WINDOW` keys before it is used.
struct Lookahead<'a, K> {
    batch: K,
    secret: &'a Secret,
    tags: [u32; WINDOW],
}

impl<'a, K: Keys> Lookahead<'a, K> {
    fn new(table: &Table<impl AsRef<[Bucket]>>, batch: K, secret: &'a Secret) -> Self {
        let mut lookahead = Self { batch, secret, tags: [0; WINDOW] };
        (0..WINDOW).for_each(|index| lookahead.request(table, index));
        lookahead
    }

    #[inline]
    fn request(&mut self, table: &Table<impl AsRef<[Bucket]>>, index: usize) {
        if index < self.batch.count() {
            let tag = self.batch.tag(index, self.secret);
            table.prefetch(tag);
            self.tags[index % WINDOW] = tag;
        }
    }

    /// Call with each index in turn.
    #[inline]
    fn tag(&mut self, table: &Table<impl AsRef<[Bucket]>>, index: usize) -> u32 {
        let tag = self.tags[index % WINDOW];
        self.request(table, index + WINDOW);
        tag
    }
}

/// Writes the slot of each key of `batch`, or `ABSENT`. `stored` holds the table's keys by slot.
pub fn find_many<K: Keys>(
    table: &Table<impl AsRef<[Bucket]>>,
    secret: &Secret,
    stored: K,
    batch: K,
    slots: &mut [u32],
) {
    let slots = &mut slots[..batch.count()];
    let mut lookahead = Lookahead::new(table, batch, secret);
    for (index, slot) in slots.iter_mut().enumerate() {
        *slot = table.find(lookahead.tag(table, index), |_| true).unwrap_or(ABSENT);
    }
    if K::TAG_IS_KEY {
        return;
    }

    // The first slot with the right tag is nearly always the key. A second pass makes sure.
    for index in 0..slots.len() {
        if let Some(&slot) = slots.get(index + WINDOW) {
            stored.prefetch_cell(slot as usize);
            stored.prefetch_contents(slots[index + WINDOW / 2] as usize);
        }
        let is_key = |slot: u32| stored.equals(slot as usize, batch, index);
        if slots[index] != ABSENT && !is_key(slots[index]) {
            slots[index] = table.find(batch.tag(index, secret), is_key).unwrap_or(ABSENT);
        }
    }
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Inserted {
    pub count: usize,
    /// The total length of the probes that were too long to be chance.
    pub long_probes: usize,
}

/// Adds the keys of `batch` that are absent, in slots from `end` on, and writes every key's slot.
/// `sources[i]` becomes the index in `batch` of the key for slot `end + i`; the caller stores it.
pub fn insert_many<K: Keys>(
    table: &mut Table<impl AsRef<[Bucket]> + AsMut<[Bucket]>>,
    secret: &Secret,
    (stored, end): (K, u32),
    batch: K,
    slots: &mut [u32],
    sources: &mut [u32],
) -> Inserted {
    let mut inserted = Inserted::default();
    let mut lookahead = Lookahead::new(table, batch, secret);
    let too_long = long_probe(table.bits()) as usize;
    for (index, slot) in slots[..batch.count()].iter_mut().enumerate() {
        let tag = lookahead.tag(table, index);
        let is_key = |slot: u32| {
            K::TAG_IS_KEY
                || match slot.checked_sub(end) {
                    Some(added) => batch.equals(sources[added as usize] as usize, batch, index),
                    None => stored.equals(slot as usize, batch, index),
                }
        };
        *slot = end + inserted.count as u32;
        match table.insert(tag, *slot, is_key) {
            Insertion::Present { slot: present } => *slot = present,
            Insertion::Added { distance } => {
                sources[inserted.count] = index as u32;
                inserted.count += 1;
                inserted.long_probes += if distance > too_long { distance } else { 0 };
            }
        }
    }
    inserted
}

/// Removes the keys of `batch`, and writes the slots they had to the front of `slots`. Returns how many.
pub fn remove_many<K: Keys>(
    table: &mut Table<impl AsRef<[Bucket]> + AsMut<[Bucket]>>,
    secret: &Secret,
    stored: K,
    batch: K,
    slots: &mut [u32],
) -> usize {
    let mut lookahead = Lookahead::new(table, batch, secret);
    let mut count = 0;
    for index in 0..batch.count() {
        let tag = lookahead.tag(table, index);
        if let Some(slot) =
            table.remove(tag, |slot| K::TAG_IS_KEY || stored.equals(slot as usize, batch, index))
        {
            slots[count] = slot;
            count += 1;
        }
    }
    count
}

#[cfg(test)]
mod tests {
    use indexmap::IndexSet;
    use proptest::prelude::*;

    use super::*;
    use crate::hashed::hash::BLOCK_UNITS;
    use crate::hashed::keys::Number;
    use crate::testing::seeded;

    fn check<N: Number>(secret: &Secret, batches: &[Vec<N>]) {
        let mut table = Table::with_capacity(1000, 5);
        let mut stored: Vec<N> = Vec::new();
        let mut model = IndexSet::new();
        for batch in batches {
            let (mut slots, mut sources) = (vec![0; batch.len()], vec![0; batch.len()]);
            find_many(&table, secret, &stored[..], batch, &mut slots);
            let found = batch
                .iter()
                .map(|key| model.get_index_of(&key.bits()).map_or(ABSENT, |slot| slot as u32));
            assert_eq!(slots, found.collect::<Vec<_>>());

            let end = stored.len() as u32;
            let added = insert_many(
                &mut table,
                secret,
                (&stored[..], end),
                batch,
                &mut slots,
                &mut sources,
            )
            .count;
            stored.extend(sources[..added].iter().map(|&index| batch[index as usize]));
            assert_eq!(
                slots,
                batch.iter().map(|key| model.insert_full(key.bits()).0 as u32).collect::<Vec<_>>()
            );
        }

        let all = batches.concat();
        let mut slots = vec![0; all.len()];
        let removed = remove_many(&mut table, secret, &stored[..], &all, &mut slots);
        assert_eq!(slots[..removed], (0..model.len() as u32).collect::<Vec<_>>());
        assert_eq!(table.slots(), []);
    }

    fn batches<S: Strategy>(key: S) -> impl Strategy<Value = Vec<Vec<S::Value>>> {
        prop::collection::vec(prop::collection::vec(key, 0..100), 0..6)
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn narrow_keys_agree_with_indexmap(batches in batches(0..200u32)) {
            check(&Secret::from_seed(1), &batches);
        }

        #[test]
        fn floats_agree_with_indexmap(batches in batches(prop_oneof![Just(-0.0), Just(0.0), Just(f64::NAN), Just(-f64::NAN), -9.0..9.0])) {
            check(&Secret::from_seed(1), &batches);
        }

        #[test]
        fn keys_with_equal_tags_are_told_apart(batches in batches((0..40u32, 0..3u32))) {
            // Under a secret of zeros the tag is mix(low) + high, so these keys share three tags.
            let colliding = |&(low, tag): &(u32, u32)| {
                u64::from(tag.wrapping_sub(crate::hashed::hash::mix(low))) << 32 | u64::from(low)
            };
            let batches: Vec<Vec<u64>> = batches.iter().map(|batch| batch.iter().map(colliding).collect()).collect();
            check(&Secret::new([0; BLOCK_UNITS]), &batches);
        }
    }
}

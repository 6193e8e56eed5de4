//! A column of byte strings in one arena.
//!
//! ```text
//! starts:  a u32 per slot, the offset of its record; 0 is the shared empty record
//! record:  | header: u8 | payload |                     if the header is below 255
//!          | 255 | header: u32, little-endian | payload |
//! header:  payload bytes * 2 + wide
//! arena:   | 0 | records, and the garbage of old ones | at least SLACK spare bytes |
//! ```
//!
//! Text is Latin-1 when every code unit fits, and otherwise `wide`: UTF-16LE, lone surrogates
//! included. So equal values have equal records.

use super::PREFETCH_DISTANCE;
use crate::memory::prefetch;

pub const LONG_HEADER: u8 = 255;
pub const LONG_HEADER_BYTES: usize = 5;
/// Part of the snapshot format: the tail of the last record can be read as a whole word.
pub const SLACK: usize = 4;
pub const MAX_ARENA_BYTES: usize = u32::MAX as usize;

const EMPTY_RECORD: &[u8] = &[0];

#[derive(Clone, Copy)]
pub struct Records<'a> {
    pub starts: &'a [u32],
    pub arena: &'a [u8],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Payload<'a> {
    pub bytes: &'a [u8],
    pub wide: bool,
}

/// The record at `start` and the length of its header, if it lies inside the arena.
#[inline]
fn record_at(arena: &[u8], start: u32) -> Option<(&[u8], usize)> {
    let rest = arena.get(start as usize..)?;
    let (header, header_bytes) = match rest.split_first()? {
        (&LONG_HEADER, rest) => (u32::from_le_bytes(*rest.first_chunk()?), LONG_HEADER_BYTES),
        (&header, _) => (header.into(), 1),
    };
    Some((rest.get(..header_bytes + header as usize / 2)?, header_bytes))
}

/// How many bytes of the arena the record at `start` owns.
fn owned_bytes(arena: &[u8], start: u32) -> usize {
    record_at(arena, start).filter(|_| start != 0).map_or(0, |(record, _)| record.len())
}

impl<'a> Records<'a> {
    #[inline]
    fn parse(self, slot: usize) -> (&'a [u8], usize) {
        self.starts
            .get(slot)
            .and_then(|&start| record_at(self.arena, start))
            .unwrap_or((EMPTY_RECORD, 1))
    }

    /// Header and payload. A slot or an offset that is out of bounds reads as the empty record.
    #[inline]
    pub fn record(self, slot: usize) -> &'a [u8] {
        self.parse(slot).0
    }

    /// Whether `slot` holds `record`. Records open with their length, so the stored one is not parsed.
    #[inline]
    pub fn holds(self, slot: usize, record: &[u8]) -> bool {
        // Ids and digests are all equally long, and lie in slot order until some are deleted. For
        // them this guess is right, and loads the record while its start is still on the way.
        let guess = EMPTY_RECORD.len() + slot.wrapping_mul(record.len());
        prefetch(self.arena, guess.min(self.arena.len()));
        let stored = self.starts.get(slot).and_then(|&start| self.arena.get(start as usize..));
        stored.is_some_and(|stored| stored.starts_with(record))
    }

    #[inline]
    pub fn payload(self, slot: usize) -> Payload<'a> {
        let (record, header_bytes) = self.parse(slot);
        Payload {
            bytes: &record[header_bytes..],
            wide: record[usize::from(header_bytes > 1)] & 1 == 1,
        }
    }

    #[inline]
    pub fn prefetch(self, slot: usize) {
        if let Some(&start) = self.starts.get(slot) {
            // A record of a few dozen bytes more often than not reaches the next cache line.
            prefetch(self.arena, start as usize);
            prefetch(self.arena, start as usize + 40);
        }
    }

    /// How many bytes a copy of the records of `slots` takes.
    pub fn copied_bytes(self, slots: impl Iterator<Item = usize>) -> usize {
        slots
            .map(|slot| self.record(slot))
            .filter(|&record| record != EMPTY_RECORD)
            .map(<[u8]>::len)
            .sum()
    }

    /// Appends the records of `slots` to `arena` at `used`, and writes where they start. Returns
    /// how much of the arena is used then.
    pub fn gather(
        self,
        slots: &[u32],
        starts: &mut [u32],
        arena: &mut [u8],
        mut used: usize,
    ) -> usize {
        for (index, (start, &slot)) in starts[..slots.len()].iter_mut().zip(slots).enumerate() {
            if let Some(&ahead) = slots.get(index + PREFETCH_DISTANCE) {
                self.prefetch(ahead as usize);
            }
            *start = append(self.record(slot as usize), arena, &mut used);
        }
        used
    }

    /// Appends every record to `arena` at `used`, the `i`th as the contents of `slots[i]`. Returns
    /// how many bytes the records that were replaced leave as garbage.
    pub fn scatter(
        self,
        slots: &[u32],
        starts: &mut [u32],
        arena: &mut [u8],
        mut used: usize,
    ) -> usize {
        let mut garbage = 0;
        for (index, &slot) in slots.iter().enumerate() {
            garbage += owned_bytes(arena, starts[slot as usize]);
            starts[slot as usize] = append(self.record(index), arena, &mut used);
        }
        garbage
    }

    /// Copies every record to the front of `arena`, leaving the garbage, and points `starts` there.
    /// Returns how much of the arena is used.
    pub fn repack(starts: &mut [u32], old_arena: &[u8], arena: &mut [u8]) -> usize {
        let mut used = EMPTY_RECORD.len();
        for start in starts {
            *start = append(
                record_at(old_arena, *start).map_or(EMPTY_RECORD, |(record, _)| record),
                arena,
                &mut used,
            );
        }
        used
    }
}

#[inline]
pub(super) fn append(record: &[u8], arena: &mut [u8], used: &mut usize) -> u32 {
    if record == EMPTY_RECORD {
        return 0;
    }
    let start = *used;
    *used += record.len();
    arena[start..*used].copy_from_slice(record);
    start as u32
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{OwnedRecords, seeded};

    fn column(items: &[Vec<u8>]) -> OwnedRecords {
        let mut column = OwnedRecords::default();
        items.iter().for_each(|bytes| column.push(Payload { bytes, wide: false }));
        column
    }

    fn contents(starts: &[u32], arena: &[u8]) -> Vec<Vec<u8>> {
        (0..starts.len())
            .map(|slot| Records { starts, arena }.payload(slot).bytes.to_vec())
            .collect()
    }

    fn item() -> impl Strategy<Value = Vec<u8>> {
        prop_oneof![0..3usize, 125..130usize]
            .prop_flat_map(|len| prop::collection::vec(any::<u8>(), len))
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn scatter_repack_and_gather_agree_with_a_vector(writes in prop::collection::vec((0..8u32, item()), 0..30)) {
            let (slots, items): (Vec<u32>, Vec<_>) = writes.into_iter().unzip();
            let mut model = vec![Vec::new(); 8];
            slots.iter().zip(&items).for_each(|(&slot, item)| model[slot as usize] = item.clone());

            let batch = column(&items);
            let (mut starts, mut arena) = ([0; 8], vec![0; batch.as_records().arena.len()]);
            let garbage = batch.as_records().scatter(&slots, &mut starts, &mut arena, 1);
            prop_assert_eq!(&contents(&starts, &arena), &model);

            let mut packed = vec![0; arena.len() - garbage];
            prop_assert_eq!(Records::repack(&mut starts, &arena, &mut packed), packed.len());
            prop_assert_eq!(&contents(&starts, &packed), &model);

            let source = Records { starts: &starts, arena: &packed };
            let (mut starts, mut arena) = (vec![0; slots.len()], vec![0; 1 + source.copied_bytes(slots.iter().map(|&slot| slot as usize))]);
            prop_assert_eq!(source.gather(&slots, &mut starts, &mut arena, 1), arena.len());
            prop_assert_eq!(contents(&starts, &arena), slots.iter().map(|&slot| model[slot as usize].clone()).collect::<Vec<_>>());
        }
    }

    #[test]
    fn damage_reads_as_the_empty_record() {
        let damaged = Records { starts: &[1, 2, 99], arena: &[0, 200, LONG_HEADER] };
        assert!((0..4).all(|slot| damaged.record(slot) == EMPTY_RECORD));
    }
}

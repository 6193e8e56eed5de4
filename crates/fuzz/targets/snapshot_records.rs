//! Reads any bytes as the head and the keys of a version 2 snapshot. What the checks accept must be
//! copied and indexed as the facade would do it, with the same bytes and no key lost.

#![no_main]

use std::collections::HashSet;

use ferromap_core::columns::records::{Payload, Records, SLACK};
use ferromap_core::hashed::batch::insert_many;
use ferromap_core::hashed::hash::Secret;
use ferromap_core::hashed::table::Table;
use ferromap_core::snapshot::{Class, HEAD_BYTES, Head, Kind, Kinds, check_records, checksum};
use ferromap_core::testing::OwnedRecords;
use libfuzzer_sys::fuzz_target;

const KINDS: [Kind; 5] = [Kind::String, Kind::Bytes, Kind::Tuple, Kind::Json, Kind::Clone];

/// Damages the head of a sound `IndexSet`, and mends its checksum.
fn check_head(kind: Kind, records: Records, hits: &[[u8; 2]]) {
    let count = records.starts.len() as u64;
    let sound = Head {
        keys: Kinds { declared: Kind::Any, stored: kind },
        count,
        lengths: [4 * count, records.arena.len() as u64, 0, 0, 0, 0, 0, 0],
        ..Head::blank(Class::IndexSet)
    };
    let mut bytes = sound.encode();
    assert_eq!(Head::parse(&bytes, sound.total_bytes(), sound.class).as_ref(), Ok(&sound));
    for &[at, value] in hits {
        bytes[usize::from(at) % HEAD_BYTES] = value;
    }
    let own_checksum = checksum(0, &bytes[16..]);
    bytes[12..16].copy_from_slice(&own_checksum.to_le_bytes());
    for &class in Class::ALL.iter().filter(|class| class.version() == 2) {
        let Ok(head) = Head::parse(&bytes, sound.total_bytes(), class) else { continue };
        assert_eq!(head.encode(), bytes);
        // The count sizes allocations, so the file must have bytes for it.
        assert!(4 * head.count <= head.total_bytes());
    }
}

fn check_copy_and_index(records: Records) {
    let count = records.starts.len();
    assert_eq!(1 + records.copied_bytes(0..count) + SLACK, records.arena.len());
    let mut rewritten = OwnedRecords::default();
    (0..count).for_each(|slot| rewritten.push(records.payload(slot)));
    assert_eq!(rewritten.as_records().starts, records.starts);
    assert_eq!(rewritten.as_records().arena, &records.arena[..records.arena.len() - SLACK]);

    let mut table = Table::new(vec![[0; 2]; (2 * count + 8).next_power_of_two()], 1);
    let (mut slots, mut sources) = (vec![0; count], vec![0; count]);
    let stored = (Records { starts: &[], arena: &[0] }, 0);
    let secret = Secret::from_seed(1);
    let added = insert_many(&mut table, &secret, stored, records, &mut slots, &mut sources).count;
    assert_eq!(added, (0..count).map(|slot| records.record(slot)).collect::<HashSet<_>>().len());
}

fuzz_target!(|input: &[u8]| {
    let &[kind, hits, ref rest @ ..] = input else { return };
    let Some((hits, lines)) = rest.split_at_checked(2 * usize::from(hits % 8)) else { return };
    let (kind, hits) = (KINDS[usize::from(kind) % KINDS.len()], hits.as_chunks().0);

    // A line is a payload, after a byte that says whether it is wide.
    let mut column = OwnedRecords::default();
    for (flag, bytes) in lines.split(|&byte| byte == 0xfe).filter_map(<[u8]>::split_first) {
        column.push(Payload { bytes, wide: flag % 2 == 1 });
    }
    let mut starts = column.as_records().starts.to_vec();
    let mut arena = [column.as_records().arena, &[0; SLACK]].concat();
    check_head(kind, Records { starts: &starts, arena: &arena }, hits);

    for &[at, value] in hits {
        let place = usize::from(at / 2) % arena.len();
        match starts.get_mut(place) {
            Some(start) if at % 2 == 1 => *start = value.into(),
            _ => arena[place] = value,
        }
    }
    let records = Records { starts: &starts, arena: &arena };
    match check_records(records, kind, 1 << 10) {
        Ok(()) => check_copy_and_index(records),
        Err(error) => assert_eq!(error.code, "DAMAGED"),
    }
});

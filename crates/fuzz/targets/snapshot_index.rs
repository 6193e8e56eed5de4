//! Damages the sections of a map, which are read in place and unchecked. Every search must end, with
//! a rank from 0 to the size.

#![no_main]

mod support;

use bytemuck::{Pod, cast_slice_mut};
use ferromap_core::columns::records::{Payload, Records};
use ferromap_core::hashed::ABSENT;
use ferromap_core::sorted::keys::Ordered;
use ferromap_core::sorted::search::Want;
use ferromap_core::sorted::{hashed, merge, sort};
use ferromap_core::testing::OwnedRecords;
use libfuzzer_sys::fuzz_target;
use support::Indexes;

/// Each is the number of a section, a place in it, and four bytes to write there.
type Hits<'a> = &'a [[u8; 7]];

fn damage<T: Pod>(section: &mut [T], number: u8, hits: Hits) {
    let bytes: &mut [u8] = cast_slice_mut(section);
    for &[_, low, high, ref value @ ..] in hits.iter().filter(|hit| hit[0] % 8 == number) {
        let start = usize::from(u16::from_le_bytes([low, high])) % bytes.len().max(1);
        bytes.iter_mut().skip(start).zip(value).for_each(|(byte, &new)| *byte = new);
    }
}

fn assert_are_ranks(answers: &[u32], count: usize) {
    assert!(answers.iter().all(|&rank| rank as usize <= count || rank == ABSENT), "{answers:?}");
}

/// `sound` is the column as it was indexed. Its keys serve as queries.
fn search<K: Ordered>(sound: K, damaged: K, hits: Hits) {
    let mut indexes = Indexes::build(sound);
    damage(&mut indexes.tree, 2, hits);
    damage(&mut indexes.cells, 2, hits);
    damage(&mut indexes.jumps, 3, hits);
    damage(&mut indexes.model.segments, 4, hits);
    damage(&mut indexes.model.ends, 5, hits);
    for want in [Want::LowerBound, Want::UpperBound, Want::Rank] {
        for answers in indexes.search(damaged, sound, want) {
            assert_are_ranks(&answers, sound.count());
        }
    }
    // A map that is derived from a damaged one merges its keys and indexes them anew.
    merge::align(damaged, sound, &mut vec![0; sound.count()]);
    sort::ascending_len(damaged);
    for answers in Indexes::build(damaged).search(damaged, sound, Want::UpperBound) {
        assert_are_ranks(&answers, sound.count());
    }
}

fn search_numbers<T: Pod>(sound: Vec<T>, hits: Hits)
where
    for<'a> &'a [T]: Ordered,
{
    let mut damaged = sound.clone();
    damage(&mut damaged, 0, hits);
    search(&sound[..], &damaged[..], hits);
}

fn search_records(text: &[u8], hits: Hits) {
    let mut words: Vec<_> = text.split(|&byte| byte == b' ').collect();
    words.sort_unstable();
    words.dedup();
    let mut column = OwnedRecords::default();
    words.iter().for_each(|&bytes| column.push(Payload { bytes, wide: false }));
    let sound = column.as_records();
    let (mut starts, mut arena) = (sound.starts.to_vec(), sound.arena.to_vec());
    damage(&mut starts, 0, hits);
    damage(&mut arena, 1, hits);
    let damaged = Records { starts: &starts, arena: &arena };
    search(sound, damaged, hits);

    let mut ranks = vec![0; words.len()];
    for indexed in [sound, damaged] {
        let mut buckets = vec![[0; 2]; hashed::len(words.len())];
        hashed::build(indexed, 1, &mut buckets).unwrap();
        damage(&mut buckets, 6, hits);
        hashed::find_many(damaged, 1, &buckets, sound, &mut ranks);
        assert_are_ranks(&ranks, words.len() - 1);
    }
}

fuzz_target!(|input: &[u8]| {
    let &[kind, hits, ref rest @ ..] = input else { return };
    let Some((hits, data)) = rest.split_at_checked(7 * usize::from(hits % 16)) else { return };
    let hits = hits.as_chunks().0;
    // Each byte is a gap. They repeat, so that a short input reaches the size that has a jump table.
    let gaps = data.iter().cycle().take(data.len() << (kind / 4 % 4)).take(600);
    let sums = gaps.scan(0, |sum: &mut u32, &gap| {
        *sum += 1 + u32::from(gap).pow(2);
        Some(*sum)
    });
    match kind % 4 {
        0 => search_numbers(sums.collect(), hits),
        1 => search_numbers(sums.map(|sum| f64::from(sum).powi(3) - 1e6).collect(), hits),
        2 => search_numbers(sums.map(|sum| (i64::from(sum) << 36) - (1 << 62)).collect(), hits),
        _ => search_records(data, hits),
    }
});

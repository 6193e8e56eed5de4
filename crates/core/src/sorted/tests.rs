//! Every index against a binary search of the same keys.

use std::collections::BTreeMap;

use bytemuck::{Zeroable, cast_slice};
use proptest::collection::vec;
use proptest::prelude::*;

use super::btree::{self, BTree};
use super::eytzinger::{self, Eytzinger};
use super::keys::Ordered;
use super::pgm::{Epsilons, Model, Pgm, Segment};
use super::search::{GROUP, Index, Want, search_many, search_many_numbers};
use super::simd::Simd;
use super::tree::{self, Header, NODE_CELLS, Pool, Tree};
use super::{hashed, jumps, merge, sort};
use crate::columns::records::Payload;
use crate::hashed::ABSENT;
use crate::testing::{OwnedRecords, seeded};

const WANTS: [Want; 3] = [Want::LowerBound, Want::UpperBound, Want::Rank];

fn expected<T: PartialOrd>(keys: &[T], queries: &[T], want: Want) -> Vec<u32> {
    let answer = |query| {
        let rank = keys.partition_point(|key| key < query);
        want.answer(rank, keys.get(rank) == Some(query))
    };
    queries.iter().map(answer).collect()
}

fn answers<K: Ordered>(index: &impl Index<K>, keys: K, queries: K, want: Want) -> Vec<u32> {
    let mut answers = vec![7; queries.count()];
    search_many(index, keys, queries, want, &mut answers);
    answers
}

fn check_indexes<K: Ordered>(keys: K, queries: K, expected: impl Fn(Want) -> Vec<u32>) {
    let mut tree = vec![Zeroable::zeroed(); btree::level_starts(keys.count()).last().unwrap()];
    btree::build(keys, &mut tree);
    let mut binary = vec![Zeroable::zeroed(); eytzinger::len(keys.count())];
    eytzinger::build(keys, &mut binary);
    let numbers = keys.as_digests().unwrap_or_default();
    let mut table = vec![0; jumps::len(numbers.len())];
    jumps::build(numbers, &mut table);
    for want in WANTS {
        let expected = expected(want);
        for (simd, table) in Simd::available().flat_map(|simd| [(simd, &table[..]), (simd, &[])]) {
            let index = BTree::new(&tree, table, keys.count(), simd);
            assert_eq!(answers(&index, keys, queries, want), expected, "{simd:?}");
        }
        assert_eq!(answers(&Eytzinger(&binary), keys, queries, want), expected);
        for epsilons in [Epsilons { keys: 1, segments: 1 }, Epsilons { keys: 16, segments: 4 }] {
            let model = Model::build(keys, epsilons).unwrap();
            let index = Pgm::new(&model.segments, &model.ends, epsilons);
            assert_eq!(answers(&index, keys, queries, want), expected);
        }
    }
}

fn sorted<T: PartialOrd + Clone>(items: &[T]) -> Vec<T> {
    let mut items = items.to_vec();
    items.sort_by(|a, b| a.partial_cmp(b).unwrap());
    items.dedup();
    items
}

fn check_numbers<T: PartialOrd + Clone>(keys: &[T], misses: &[T])
where
    for<'a> &'a [T]: Ordered,
{
    let (keys, queries) = (sorted(keys), [keys, misses].concat());
    check_indexes(&keys[..], &queries[..], |want| expected(&keys, &queries, want));
}

fn floats() -> impl Strategy<Value = f64> {
    use prop::num::f64::{INFINITE, NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    prop_oneof![POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO | INFINITE, -9.0..9.0]
}

fn texts() -> impl Strategy<Value = Vec<String>> {
    let letters = prop::sample::select(&['\0', 'a', 'b', 'þ', 'ÿ', 'Ā', '\u{ffff}', '😀'][..]);
    vec(vec(letters, 0..9).prop_map(String::from_iter), 0..300)
}

fn records(texts: &[Vec<u16>]) -> OwnedRecords {
    let mut column = OwnedRecords::default();
    for units in texts {
        let wide = units.iter().any(|&unit| unit > 0xff);
        let bytes = units
            .iter()
            .flat_map(|unit| unit.to_le_bytes().into_iter().take(1 + usize::from(wide)));
        column.push(Payload { bytes: &Vec::from_iter(bytes), wide });
    }
    column
}

fn units(prefix: &str, texts: &[String]) -> Vec<Vec<u16>> {
    texts.iter().map(|text| format!("{prefix}{text}").encode_utf16().collect()).collect()
}

/// The fewest segments within `epsilon`, found by trying every line through two ends.
fn fewest_segments(keys: &[u32], epsilon: f64) -> usize {
    let fits = |keys: &[u32]| {
        let pairs = || (0..keys.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        let slope = |(i, j): (usize, usize), slack: f64| {
            ((j - i) as f64 + slack) / f64::from(keys[j] - keys[i])
        };
        let least = pairs().map(|pair| slope(pair, -2.0 * epsilon)).fold(f64::MIN, f64::max);
        pairs().all(|pair| least <= slope(pair, 2.0 * epsilon))
    };
    let len = (1..=keys.len()).take_while(|&len| fits(&keys[..len])).last();
    len.map_or(0, |len| 1 + fewest_segments(&keys[len..], epsilon))
}

#[test]
fn every_key_and_gap_at_sizes_around_each_level() {
    for count in (0..=70).chain([255, 256, 257, 272, 273, 4095, 4096, 4097, 65_534, 65_535]) {
        let keys: Vec<u32> = (0..count).map(|rank| 2 * rank + 1).collect();
        check_numbers(&keys, &(0..=2 * count + 1).collect::<Vec<_>>());
    }
}

#[test]
fn a_model_with_several_long_levels() {
    let step = |key: &mut u64, rank: u64| {
        *key += 1 << (crate::hashed::hash::mix(rank as u32) % 30);
        Some(*key)
    };
    let keys: Vec<u64> = (0..60_000).scan(0, step).collect();
    let model = Model::build(&keys[..], Epsilons { keys: 1, segments: 1 }).unwrap();
    assert!(model.ends[0] > 4096);
    check_numbers(&keys, &keys.iter().map(|key| key + 1).collect::<Vec<_>>());
}

#[test]
fn a_line_of_keys_is_one_segment() {
    let keys: Vec<u64> = (0..100_000).map(|rank| (1 << 63) + 3 * rank).collect();
    let model = Model::build(&keys[..], Epsilons { keys: 1, segments: 1 }).unwrap();
    assert_eq!(model.ends, [2]);
}

#[test]
fn only_a_rank_takes_nan() {
    assert!(Want::Rank.check(&[1.0, f64::NAN]).is_ok());
    assert!(Want::LowerBound.check(&[1.0, f64::NAN]).unwrap_err().message.contains("keys[1]"));
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn narrow_integers(keys in vec(prop_oneof![any::<u32>(), 0..50u32, Just(u32::MAX), Just(1 << 31), Just(u32::MAX / 2)], 0..600), misses in vec(any::<u32>(), 50)) {
        check_numbers(&keys, &misses);
        check_numbers::<i32>(cast_slice(&keys), cast_slice(&misses));
    }

    #[test]
    fn wide_integers(keys in vec(prop_oneof![any::<u64>(), (1 << 63) - 99..(1u64 << 63) + 99, Just(u64::MAX), Just(0)], 0..600), misses in vec(any::<u64>(), 50)) {
        check_numbers(&keys, &misses);
        check_numbers::<i64>(cast_slice(&keys), cast_slice(&misses));
    }

    #[test]
    fn floats_of_every_size(keys in vec(floats(), 0..600), misses in vec(floats(), 50)) {
        check_numbers(&keys, &misses);
    }

    #[test]
    fn text_of_mixed_widths(keys in texts(), misses in texts(), prefix in prop::sample::select(&["", "a", "aĀbbbbbbbbbbbbbb"][..])) {
        let queries = [units(prefix, &keys), units(prefix, &misses), units("", &misses)].concat();
        let keys = sorted(&units(prefix, &keys));
        let (column, batch) = (records(&keys), records(&queries));
        check_indexes(column.as_records(), batch.as_records(), |want| expected(&keys, &queries, want));

        let (mut buckets, mut ranks) = (vec![[0; 2]; hashed::len(keys.len())], vec![0; queries.len()]);
        hashed::build(column.as_records(), 9, &mut buckets).unwrap();
        hashed::find_many(column.as_records(), 9, &buckets, batch.as_records(), &mut ranks);
        prop_assert_eq!(ranks, expected(&keys, &queries, Want::Rank));
    }

    #[test]
    fn any_number_bounds_integer_keys(keys in vec(prop_oneof![-9..9, Just(i32::MIN), Just(i32::MAX)], 0..20), mut queries in vec(floats(), 600)) {
        let keys = sorted(&keys);
        let wide: Vec<f64> = keys.iter().map(|&key: &i32| key.into()).collect();
        queries.extend(wide.iter().flat_map(|key| [key - 0.5, *key, key + 0.5]));
        let mut tree = vec![0; eytzinger::len(keys.len())];
        eytzinger::build(&keys[..], &mut tree);
        for want in WANTS {
            let mut found = vec![0; queries.len()];
            search_many_numbers(&queries, (keys.len(), want), &mut found, |queries, want, found| {
                search_many(&Eytzinger(&tree), &keys[..], queries, want, found);
            });
            prop_assert_eq!(found, expected(&wide, &queries, want));
        }
    }

    #[test]
    fn predictions_are_within_epsilon(keys in vec(floats(), 1..3000), epsilon in 1..20u32) {
        let (keys, epsilons) = (sorted(&keys), Epsilons { keys: epsilon, segments: 2 });
        let model = Model::build(&keys[..], epsilons).unwrap();
        let index = Pgm::new(&model.segments, &model.ends, epsilons);
        for (rank, &key) in keys.iter().enumerate() {
            let mut places = [0; GROUP];
            index.predict(&[key; GROUP], &mut places);
            prop_assert!(places[0].abs_diff(rank) <= epsilon as usize, "{key} at {rank}");
        }
    }

    #[test]
    fn segments_are_as_few_as_can_be(gaps in vec(prop_oneof![5 => 1..9u32, 1 => 1..900u32], 1..150), epsilon in 1..4u32) {
        let keys: Vec<u32> = gaps.iter().scan(0, |key, gap| { *key += gap; Some(*key) }).collect();
        let model = Model::build(&keys[..], Epsilons { keys: epsilon, segments: 1 }).unwrap();
        prop_assert_eq!(model.ends[0] as usize - 1, fewest_segments(&keys, f64::from(epsilon) - 1.0 / 16.0));
    }

    #[test]
    fn damage_stays_in_bounds(keys in vec(any::<u32>(), 0..400), noise in vec(any::<u64>(), 401), ends in vec(0..220u32, 0..5), epsilon: u32) {
        let (keys, tree) = (&keys[..], cast_slice::<u64, u32>(&noise));
        let segments: &[Segment] = cast_slice(&noise[1..]);
        let pgm = Pgm::new(segments, &ends, Epsilons { keys: epsilon, segments: 0 });
        for want in WANTS {
            let found = [
                answers(&BTree::new(tree, &tree[..jumps::len(keys.len())], keys.len(), Simd::best()), keys, tree, want),
                answers(&Eytzinger(tree), keys, tree, want),
                answers(&pgm, keys, tree, want),
            ];
            prop_assert!(found.concat().iter().all(|&rank| rank == ABSENT || rank as usize <= keys.len()));
        }
    }

    #[test]
    fn sorting_keeps_the_last_duplicate(texts in texts(), numbers in vec(-40..40i32, 0..200)) {
        fn check<T: Ord>(column: impl Ordered, keys: &[T]) {
            let model: BTreeMap<&T, u32> = keys.iter().zip(0..).collect();
            let mut order = vec![0; keys.len()];
            let count = sort::sort(column, &mut order).unwrap();
            assert_eq!(order[..count], model.into_values().collect::<Vec<_>>());
            let ascending = (0..=keys.len()).rfind(|&len| keys[..len].is_sorted_by(|a, b| a < b));
            assert_eq!(Some(sort::ascending_len(column)), ascending);
        }
        let texts = units("ab", &texts);
        check(records(&texts).as_records(), &texts);
        check(&numbers[..], &numbers);
    }

    #[test]
    fn alignment_agrees_with_a_search(mine in vec(0..60u32, 0..40), theirs in vec(0..60u32, 0..40)) {
        let (mine, theirs) = (sorted(&mine), sorted(&theirs));
        let mut places = vec![0; theirs.len()];
        merge::align(&mine[..], &theirs[..], &mut places);
        let search = |key| mine.binary_search(key).unwrap_or_else(|rank| !rank) as u32;
        prop_assert_eq!(places, theirs.iter().map(search).collect::<Vec<_>>());
    }

    #[test]
    fn a_loaded_tree_agrees_with_a_search(count in prop_oneof![0..130usize, 780..790usize, 3100..3200usize], queries in vec(-2..6500i32, 0..200)) {
        let keys: Vec<f64> = (0..count).map(|rank| 2.0 * rank as f64).collect();
        let queries: Vec<f64> = queries.into_iter().map(f64::from).collect();
        let levels: Vec<usize> = tree::loaded_levels(count).collect();
        let (leaf_count, branch_count) = (levels[0], levels[1..].iter().sum::<usize>());
        let (mut leaf_digests, mut leaf_headers) = (vec![0.0; leaf_count * NODE_CELLS], vec![Header::default(); leaf_count]);
        let (mut digests, mut headers) = (vec![0.0; branch_count * NODE_CELLS], vec![Header::default(); branch_count]);
        let (mut children, mut cells) = (vec![0; branch_count * NODE_CELLS], vec![0; count]);
        let pools = (Pool { digests: &mut leaf_digests[..], headers: &mut leaf_headers[..] }, Pool { digests: &mut digests[..], headers: &mut headers[..] });
        tree::load(&keys, pools.0, pools.1, &mut children, &mut cells);
        let tree = Tree {
            leaves: Pool { digests: &leaf_digests, headers: &leaf_headers },
            branches: Pool { digests: &digests, headers: &headers },
            children: &children,
            root: branch_count.saturating_sub(1),
            height: levels.len() as u32 - 1,
        };
        let mut found = vec![0; queries.len()];
        for want in WANTS {
            tree.search_many(&queries, want, &mut found).unwrap();
            prop_assert_eq!(&found, &expected(&keys, &queries, want));
        }
        tree.find_many(&queries, &mut found);
        let cell = |&rank: &u32| cells.get(rank as usize).copied().unwrap_or(ABSENT);
        prop_assert_eq!(found, expected(&keys, &queries, Want::Rank).iter().map(cell).collect::<Vec<_>>());
    }
}

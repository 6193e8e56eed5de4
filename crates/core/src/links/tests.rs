use std::collections::{BTreeMap, BTreeSet};

use bytemuck::Zeroable;
use proptest::collection::vec;
use proptest::prelude::*;

use super::lists::{self, Ends, Lists, MOVED, Node};
use super::pages::{BRANCH_COUNT, Branch, IS_FLAT, PAGE_COUNT, Pages};
use crate::hashed::ABSENT;
use crate::testing::seeded;

const LISTS: usize = 20;
const SLOTS: usize = 600;

fn assert_lists(lists: &Lists, model: &[Vec<u32>]) {
    for (&ends, expected) in lists.ends.iter().zip(model) {
        assert_eq!(&lists::walk(lists.nodes, ends).collect::<Vec<_>>(), expected);
        let node = |slot: u32| lists.nodes[slot as usize];
        for pair in expected.windows(2) {
            assert_eq!(node(pair[1]).prev, pair[0]);
            assert!(node(pair[0]).stamp < node(pair[1]).stamp);
        }
        if let (Some(&first), Some(&last)) = (expected.first(), expected.last()) {
            assert_eq!((node(first).prev, node(last).next, ends.last), (ABSENT, ABSENT, last));
        }
    }
    let (all, expected) = (Vec::from_iter(0..LISTS as u32), model.concat());
    for len in [expected.len(), expected.len() / 2] {
        let mut slots = vec![0; len];
        lists::collect(lists.nodes, lists.ends, &all, &mut slots);
        assert_eq!(slots, expected[..len]);
    }
}

/// Indexes in a few clusters, the ends of the range among them, and anywhere.
fn index() -> impl Strategy<Value = u32> {
    prop_oneof![0..100u32, 1000..1100u32, u32::MAX - 70..=u32::MAX, any::<u32>()]
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn lists_agree_with_vectors(steps in vec((0..10, prop_oneof![0..2usize, 0..LISTS], 0..99usize), 0..200)) {
        let (mut nodes, mut ends) = (vec![Node::zeroed(); SLOTS], vec![Ends::zeroed(); LISTS]);
        let mut lists = Lists { nodes: &mut nodes, ends: &mut ends, clock: 0.0, free: ABSENT };
        let mut model = vec![Vec::<u32>::new(); LISTS];
        let mut end = 0;
        for (action, list, pick) in steps {
            let items = &mut model[list];
            let place = pick % items.len().max(1);
            match action {
                0..=2 => {
                    lists.push_all(end, [list as u32].into_iter());
                    items.push(end);
                    end += 1;
                }
                3 => {
                    lists.push_all(end, [list as u32, 0, list as u32].into_iter());
                    for target in [list, 0, list] {
                        model[target].push(end);
                        end += 1;
                    }
                }
                _ if items.is_empty() => {}
                4 | 5 => {
                    let (slot, moves) = (items[place], place + 1 < items.len());
                    lists.move_all_to_back(list, &[ABSENT, slot, slot], ABSENT);
                    items[place..].rotate_left(1);
                    assert!(!moves || lists.nodes[slot as usize].stamp.fract() == MOVED);
                }
                6 => {
                    let (slot, free) = (items.remove(place), lists.free);
                    lists.release_all(list, &[slot]);
                    assert_eq!((lists.free, lists.nodes[slot as usize].next), (slot, free));
                }
                7 => lists.release_all(list, &items.split_off(place)),
                8 => {
                    let (old, order) = (lists.nodes.to_vec(), model.concat());
                    lists::renumber(&old, &order, lists.nodes, lists.ends).unwrap();
                    (lists.free, end) = (ABSENT, order.len() as u32);
                    model.iter_mut().flatten().zip(0..).for_each(|(slot, new)| *slot = new);
                }
                _ => {
                    let (old, order) = (lists.ends.to_vec(), Vec::from_iter((0..LISTS as u32).rev()));
                    let mut owners = vec![ABSENT; SLOTS];
                    lists::renumber_lists(lists.nodes, &old, &order, lists.ends, &mut owners);
                    model.reverse();
                    for (owner, items) in (0..).zip(&model) {
                        assert!(items.iter().all(|&slot| owners[slot as usize] == owner));
                    }
                }
            }
            assert_lists(&lists, &model);
        }
    }

    #[test]
    fn pages_agree_with_a_sorted_map(flat_steps in 0..30usize, steps in vec((0..5, vec(index(), 1..8)), 0..60)) {
        const FLAT_PAGES: u32 = 40;
        let mut pages =
            Pages { branches: vec![Branch::zeroed(); 2], masks: vec![0], window: vec![0; FLAT_PAGES as usize] };
        pages.branches[0].children[IS_FLAT] = 1;
        let mut model = BTreeMap::new();
        for (step, (action, mut indexes)) in steps.into_iter().enumerate() {
            let is_flat = step < flat_steps;
            if is_flat {
                indexes.iter_mut().for_each(|index| *index %= 32 * FLAT_PAGES);
            } else if step == flat_steps {
                pages.unflatten();
            }
            let mut slots = vec![0; indexes.len() + 2];
            match action {
                0 | 1 => {
                    // No more room than it asks for, so that too small an answer panics.
                    let room = pages.room_for(indexes.iter().copied()).unwrap();
                    let header = pages.branches[0].children;
                    let branches = 2 + header[BRANCH_COUNT] as usize + room.branches;
                    pages.branches.resize(branches.max(pages.branches.len()), Branch::zeroed());
                    let masks = 1 + if is_flat { room.span } else { header[PAGE_COUNT] as usize + room.pages };
                    pages.masks.resize(masks.max(pages.masks.len()), 0);

                    let before = model.len();
                    let added = pages.insert_all(indexes.iter().copied(), &mut slots);
                    for (&index, &slot) in indexes.iter().zip(&slots) {
                        assert_eq!(*model.entry(index).or_insert(slot), slot);
                    }
                    assert_eq!(added as usize, model.len() - before);
                }
                2 | 3 => {
                    indexes.extend(model.range(indexes[0]..).take(2).map(|(&index, _)| index));
                    let count = pages.remove_all(indexes.iter().copied(), &mut slots) as usize;
                    let expected = indexes.iter().filter_map(|index| model.remove(index));
                    assert_eq!(slots[..count], expected.collect::<Vec<_>>());
                }
                _ if is_flat => assert!(model.iter().all(|(index, slot)| index + 32 == *slot)),
                _ => pages.aim_window(),
            }
            for index in indexes.iter().chain(model.keys()) {
                assert_eq!(pages.find(*index), *model.get(index).unwrap_or(&ABSENT));
            }
            for from in [0, indexes[0]] {
                let mut listed = Vec::new();
                pages.for_each(from, |index, slot| listed.push((index, slot)));
                assert!(listed.iter().map(|(index, slot)| (index, slot)).eq(model.range(from..)));
            }
            assert_eq!(BTreeSet::from_iter(model.values()).len(), model.len());
            let distinct = |shift| BTreeSet::from_iter(model.keys().map(|index| index >> shift)).len();
            let header = pages.branches[0].children;
            assert_eq!(header[PAGE_COUNT] as usize, distinct(5));
            assert_eq!(header[BRANCH_COUNT] as usize, [10, 15, 20, 25, 30].map(distinct).iter().sum());
        }
    }
}

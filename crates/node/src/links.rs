//! Bindings of the linked lists, the pages and the runs of a multimap.

use std::mem::offset_of;

use bytemuck::{cast_slice, cast_slice_mut};
use ferromap_core::hashed::ABSENT;
use ferromap_core::links::lists::{self, Lists};
use ferromap_core::links::pages::{self, Branch, Pages};
use ferromap_core::links::runs::{self, Run};
use napi::{Env, Result};
use napi_derive::napi;

use crate::OrThrow;
use crate::views::{View, ViewMut};

#[napi]
pub const MOVED_STAMP: f64 = lists::MOVED;
// The places of a run's fields, in words.
#[napi]
pub const RUN_COUNT: u32 = words(offset_of!(Run, count));
#[napi]
pub const RUN_ROOM: u32 = words(offset_of!(Run, room));
#[napi]
pub const RUN_INCOMING: u32 = words(offset_of!(Run, incoming));
#[napi]
pub const RUN_WORDS: u32 = words(size_of::<Run>());
#[napi]
pub const PAGES_DIGIT_BITS: u32 = pages::DIGIT_BITS;
#[napi]
pub const PAGES_BRANCH_WORDS: u32 = words(size_of::<Branch>());
#[napi]
pub const PAGES_ROOT: u32 = pages::ROOT as u32;
#[napi]
pub const PAGES_ROOT_SHIFT: u32 = pages::ROOT_SHIFT;
// Places in the words of the branches, where a mask comes before the children.
#[napi]
pub const PAGES_BRANCH_COUNT: u32 = 1 + pages::BRANCH_COUNT as u32;
#[napi]
pub const PAGES_PAGE_COUNT: u32 = 1 + pages::PAGE_COUNT as u32;
#[napi]
pub const PAGES_WINDOW_START: u32 = 1 + pages::WINDOW_START as u32;
#[napi]
pub const PAGES_IS_FLAT: u32 = 1 + pages::IS_FLAT as u32;

const fn words(bytes: usize) -> u32 {
    (bytes / size_of::<u32>()) as u32
}

fn lists_over<'a>(nodes: &'a mut [f64], ends: &'a mut [u32], clock: f64) -> Lists<'a> {
    Lists { nodes: cast_slice_mut(nodes), ends: cast_slice_mut(ends), clock, free: ABSENT }
}

/// Adds `count` slots from `start` on to their `owners`, or if that is empty to list 0. Returns the clock.
#[napi(catch_unwind)]
pub fn push_links(
    mut nodes: ViewMut<f64>,
    mut ends: ViewMut<u32>,
    clock: f64,
    start: u32,
    count: u32,
    owners: View<u32>,
) -> f64 {
    let mut lists = lists_over(&mut nodes, &mut ends, clock);
    lists.push_all(start, (0..count as usize).map(|index| owners.get(index).copied().unwrap_or(0)));
    lists.clock
}

/// Returns the clock.
#[napi(catch_unwind)]
pub fn move_links_to_back(
    mut nodes: ViewMut<f64>,
    mut ends: ViewMut<u32>,
    clock: f64,
    list: u32,
    slots: View<u32>,
    first_new: u32,
) -> f64 {
    let mut lists = lists_over(&mut nodes, &mut ends, clock);
    lists.move_all_to_back(list as usize, &slots, first_new);
    lists.clock
}

/// Returns the first free slot.
#[napi(catch_unwind)]
pub fn release_links(
    mut nodes: ViewMut<f64>,
    mut ends: ViewMut<u32>,
    free: i32,
    list: u32,
    slots: View<u32>,
) -> i32 {
    let mut lists = Lists { free: free as u32, ..lists_over(&mut nodes, &mut ends, 0.0) };
    lists.release_all(list as usize, &slots);
    lists.free as i32
}

#[napi(catch_unwind)]
pub fn collect_links(nodes: View<f64>, ends: View<u32>, lists: View<u32>, mut slots: ViewMut<u32>) {
    lists::collect(cast_slice(&nodes), cast_slice(&ends), &lists, &mut slots);
}

#[napi(catch_unwind)]
pub fn renumber_links(
    env: Env,
    nodes: View<f64>,
    order: View<u32>,
    mut target: ViewMut<f64>,
    mut ends: ViewMut<u32>,
) -> Result<()> {
    let (target, ends) = (cast_slice_mut(&mut target), cast_slice_mut(&mut ends));
    lists::renumber(cast_slice(&nodes), &order, target, ends).or_throw(&env)
}

#[napi(catch_unwind)]
pub fn renumber_lists(
    nodes: View<f64>,
    ends: View<u32>,
    order: View<u32>,
    mut target: ViewMut<u32>,
    mut owners: ViewMut<u32>,
) {
    let target = cast_slice_mut(&mut target);
    lists::renumber_lists(cast_slice(&nodes), cast_slice(&ends), &order, target, &mut owners);
}

fn pages_over<'a>(
    branches: &'a [u32],
    masks: &'a [u32],
    window: &'a [u32],
) -> Pages<&'a [Branch], &'a [u32]> {
    Pages { branches: cast_slice(branches), masks, window }
}

fn pages_over_mut<'a>(
    branches: &'a mut [u32],
    masks: &'a mut [u32],
    window: &'a mut [u32],
) -> Pages<&'a mut [Branch], &'a mut [u32]> {
    Pages { branches: cast_slice_mut(branches), masks, window }
}

#[napi(catch_unwind)]
pub fn find_in_pages(
    branches: View<u32>,
    masks: View<u32>,
    window: View<u32>,
    indexes: View<u32>,
    mut slots: ViewMut<u32>,
) {
    let pages = pages_over(&branches, &masks, &window);
    slots
        .iter_mut()
        .zip(indexes.iter().copied())
        .for_each(|(slot, index)| *slot = pages.find(index));
}

/// Writes the indexes from `from` on and their slots, as far as they fit. Returns how many there are.
#[napi(catch_unwind)]
pub fn list_pages(
    branches: View<u32>,
    masks: View<u32>,
    from: u32,
    mut indexes: ViewMut<u32>,
    mut slots: ViewMut<u32>,
) -> u32 {
    let (mut outputs, mut count) = (indexes.iter_mut().zip(slots.iter_mut()), 0);
    pages_over(&branches, &masks, &[]).for_each(from, |index, slot| {
        if let Some(output) = outputs.next() {
            (*output.0, *output.1) = (index, slot);
        }
        count += 1;
    });
    count
}

#[napi(object)]
pub struct PagesRoom {
    pub branches: u32,
    pub pages: u32,
    pub span: u32,
}

#[napi(catch_unwind)]
pub fn room_in_pages(
    env: Env,
    branches: View<u32>,
    masks: View<u32>,
    window: View<u32>,
    indexes: View<u32>,
) -> Result<PagesRoom> {
    let room =
        pages_over(&branches, &masks, &window).room_for(indexes.iter().copied()).or_throw(&env)?;
    Ok(PagesRoom {
        branches: room.branches as u32,
        pages: room.pages as u32,
        span: room.span as u32,
    })
}

#[napi(catch_unwind)]
pub fn unflatten_pages(mut branches: ViewMut<u32>, mut masks: ViewMut<u32>) {
    pages_over_mut(&mut branches, &mut masks, &mut []).unflatten();
}

#[napi(catch_unwind)]
pub fn insert_in_pages(
    mut branches: ViewMut<u32>,
    mut masks: ViewMut<u32>,
    mut window: ViewMut<u32>,
    indexes: View<u32>,
    mut slots: ViewMut<u32>,
) -> u32 {
    pages_over_mut(&mut branches, &mut masks, &mut window)
        .insert_all(indexes.iter().copied(), &mut slots)
}

#[napi(catch_unwind)]
pub fn remove_from_pages(
    mut branches: ViewMut<u32>,
    mut masks: ViewMut<u32>,
    mut window: ViewMut<u32>,
    indexes: View<u32>,
    mut slots: ViewMut<u32>,
) -> u32 {
    pages_over_mut(&mut branches, &mut masks, &mut window)
        .remove_all(indexes.iter().copied(), &mut slots)
}

#[napi(catch_unwind)]
pub fn aim_page_window(
    mut branches: ViewMut<u32>,
    mut masks: ViewMut<u32>,
    mut window: ViewMut<u32>,
) {
    pages_over_mut(&mut branches, &mut masks, &mut window).aim_window();
}

/// Writes the slot of each pair of these groups or, with `wants_owners`, its group.
#[napi(catch_unwind)]
pub fn list_run_pairs(
    all: View<Run>,
    groups: View<u32>,
    wants_owners: bool,
    mut out: ViewMut<u32>,
) {
    for (item, (group, slot)) in out.iter_mut().zip(runs::pairs(&all, &groups)) {
        *item = if wants_owners { group } else { slot };
    }
}

#[napi(catch_unwind)]
pub fn claim_run_slots(mut all: ViewMut<Run>, mut groups: ViewMut<u32>) {
    runs::claim_all(&mut all, &mut groups);
}

#[napi(catch_unwind)]
pub fn packed_run_slots(
    all: View<Run>,
    groups: View<u32>,
    leaves_slack: bool,
    mut out: ViewMut<u32>,
) {
    for (item, slot) in out.iter_mut().zip(runs::packed_slots(&all, &groups, leaves_slack)) {
        *item = slot;
    }
}

#[napi(catch_unwind)]
pub fn pack_runs(mut all: ViewMut<Run>, groups: View<u32>, leaves_slack: bool) -> u32 {
    runs::pack(&mut all, &groups, leaves_slack)
}

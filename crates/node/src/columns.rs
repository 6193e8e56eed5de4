//! Bindings of the columns.

use bytemuck::{cast_slice, cast_slice_mut, pod_read_unaligned};
use ferromap_core::columns::numbers;
use ferromap_core::columns::records::{self, Records};
use napi_derive::napi;

use crate::views::{View, ViewMut};

#[napi]
pub const LONG_HEADER: u32 = records::LONG_HEADER as u32;
#[napi]
pub const ARENA_SLACK: u32 = records::SLACK as u32;
#[napi]
pub const MAX_ARENA_BYTES: u32 = records::MAX_ARENA_BYTES as u32;

/// `missing` is one cell, and so gives the width of them all.
#[napi(catch_unwind)]
pub fn gather_numbers(
    source: View<u32>,
    slots: View<u32>,
    missing: View<u8>,
    mut target: ViewMut<u32>,
) {
    if missing.len() == size_of::<u32>() {
        numbers::gather(&source, &slots, pod_read_unaligned(&missing), &mut target);
    } else {
        numbers::gather::<[u32; 2]>(
            cast_slice(&source),
            &slots,
            pod_read_unaligned(&missing),
            cast_slice_mut(&mut target),
        );
    }
}

/// `source` has one cell for each slot, and so gives their width.
#[napi(catch_unwind)]
pub fn scatter_numbers(source: View<u32>, slots: View<u32>, mut target: ViewMut<u32>) {
    if source.len() == slots.len() {
        numbers::scatter(&source, &slots, &mut target);
    } else {
        numbers::scatter::<[u32; 2]>(cast_slice(&source), &slots, cast_slice_mut(&mut target));
    }
}

#[napi(catch_unwind)]
pub fn gathered_record_bytes(starts: View<u32>, arena: View<u8>, slots: View<u32>) -> f64 {
    Records { starts: &starts, arena: &arena }.copied_bytes(slots.iter().map(|&slot| slot as usize))
        as f64
}

#[napi(catch_unwind)]
pub fn record_bytes(starts: View<u32>, arena: View<u8>) -> f64 {
    Records { starts: &starts, arena: &arena }.copied_bytes(0..starts.len()) as f64
}

#[napi(catch_unwind)]
pub fn gather_records(
    starts: View<u32>,
    arena: View<u8>,
    slots: View<u32>,
    mut target_starts: ViewMut<u32>,
    mut target_arena: ViewMut<u8>,
    used: u32,
) -> u32 {
    Records { starts: &starts, arena: &arena }.gather(
        &slots,
        &mut target_starts,
        &mut target_arena,
        used as usize,
    ) as u32
}

#[napi(catch_unwind)]
pub fn scatter_records(
    starts: View<u32>,
    arena: View<u8>,
    slots: View<u32>,
    mut target_starts: ViewMut<u32>,
    mut target_arena: ViewMut<u8>,
    used: u32,
) -> u32 {
    Records { starts: &starts, arena: &arena }.scatter(
        &slots,
        &mut target_starts,
        &mut target_arena,
        used as usize,
    ) as u32
}

#[napi(catch_unwind)]
pub fn repack_records(
    mut starts: ViewMut<u32>,
    old_arena: View<u8>,
    mut arena: ViewMut<u8>,
) -> u32 {
    Records::repack(&mut starts, &old_arena, &mut arena) as u32
}

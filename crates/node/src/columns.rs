//! Bindings of the columns.

use bytemuck::{cast_slice, cast_slice_mut, pod_read_unaligned};
use ferromap_core::columns::numbers;
use ferromap_core::columns::records::{self, Records};
use ferromap_core::columns::text;
use ferromap_core::memory::try_with_capacity;
use napi::Result;
use napi::bindgen_prelude::Utf16String;
use napi_derive::napi;

use crate::OrThrow;
use crate::bare::{Call, Register, Reply};
use crate::views::{View, ViewMut};

#[napi]
pub const LONG_HEADER: u32 = records::LONG_HEADER as u32;
#[napi]
pub const LONG_HEADER_BYTES: u32 = records::LONG_HEADER_BYTES as u32;
#[napi]
pub const MAX_BARE_TEXT_UNITS: u32 = text::MAX_UNITS as u32;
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

#[napi(catch_unwind)]
pub fn write_joined_texts(
    joined: Utf16String,
    lengths: View<u32>,
    mut starts: ViewMut<u32>,
    mut arena: ViewMut<u8>,
    used: u32,
) -> u32 {
    text::Encoder::default().append_joined(
        &joined,
        &lengths,
        &mut starts,
        &mut arena,
        used as usize,
    ) as u32
}

// The bare calls. header.d.ts says what each reads from the frame and leaves there.

fn span(call: &Call) -> std::ops::Range<usize> {
    let start = call.get(Register::Start) as usize;
    start..start + call.get(Register::Length) as usize
}

#[inline]
pub(crate) fn write_if_it_fits(call: &Call, record: &[u8], room: &mut [u8]) {
    if let Some(target) = room.get_mut(..record.len()) {
        target.copy_from_slice(record);
    }
    call.set(Register::Length, record.len() as u32);
}

#[inline(always)]
pub fn write_text(call: &Call) -> Result<Reply> {
    let (mut encoder, len) = call.text(0)?;
    let mut bytes: ViewMut<u8> = call.argument(1)?;
    write_if_it_fits(call, encoder.encode(len), &mut bytes[span(call)]);
    Ok(Reply::UNDEFINED)
}

#[inline(always)]
pub fn read_text(call: &Call) -> Result<Reply> {
    let bytes: View<u8> = call.argument(0)?;
    let payload = &bytes[span(call)];
    if call.get(Register::Wide) == 0 {
        return call.env.create_string_latin1(payload).map(Reply::of);
    }
    // A payload lies at any address, and Node wants its units aligned.
    let mut units = try_with_capacity(payload.len() / 2).or_throw(&call.env)?;
    units.extend(payload.as_chunks().0.iter().copied().map(u16::from_le_bytes));
    call.env.create_string_utf16(units).map(Reply::of)
}

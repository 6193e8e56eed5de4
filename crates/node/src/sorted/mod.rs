//! Bindings of the key-ordered maps.
//!
//! A key column crosses as its format, its cells and its arena, which is empty for numbers.

#![allow(clippy::too_many_arguments, reason = "views cannot be grouped in an object")]

pub mod indexes;
pub mod tree;

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use ferromap_core::columns::records::Records;
use ferromap_core::sorted::keys::{self, OrderedColumn};
use ferromap_core::sorted::{merge, pgm, search, simd, sort};
use ferromap_core::with_ordered;
use napi::Env;
use napi_derive::napi;

use crate::OrThrow;
use crate::views::{View, ViewMut};

#[napi]
pub const DIGEST_BYTES: u32 = keys::DIGEST_BYTES;
#[napi]
pub const MAX_EPSILON: u32 = pgm::MAX_EPSILON;
#[napi]
pub const PGM_MAX_LEVELS: u32 = pgm::MAX_LEVELS as u32;
#[napi]
pub const PGM_SEGMENT_BYTES: u32 = size_of::<pgm::Segment>() as u32;
#[napi]
pub const FANOUT: u32 = simd::FANOUT as u32;

// The facade's searches are unrolled for these.
const _: () = assert!(FANOUT == 16 && tree::NODE_CELLS == 32);

/// `cast_slice`, but an empty view has no address to be aligned.
fn cells_as<T: Pod>(cells: &[u32]) -> &[T] {
    if cells.is_empty() { &[] } else { cast_slice(cells) }
}

fn cells_as_mut<T: Pod>(cells: &mut [u32]) -> &mut [T] {
    if cells.is_empty() { &mut [] } else { cast_slice_mut(cells) }
}

#[napi]
#[derive(Clone, Copy)]
pub enum OrderedFormat {
    I32,
    U32,
    F64,
    I64,
    U64,
    Records,
}

impl OrderedFormat {
    fn column<'a>(self, cells: &'a [u32], arena: &'a [u8]) -> OrderedColumn<'a> {
        match self {
            Self::I32 => OrderedColumn::I32(cells_as(cells)),
            Self::U32 => OrderedColumn::U32(cells),
            Self::F64 => OrderedColumn::F64(cells_as(cells)),
            Self::I64 => OrderedColumn::I64(cells_as(cells)),
            Self::U64 => OrderedColumn::U64(cells_as(cells)),
            Self::Records => OrderedColumn::Records(Records { starts: cells, arena }),
        }
    }
}

#[napi]
#[derive(Clone, Copy)]
pub enum Want {
    LowerBound,
    UpperBound,
    Rank,
}

impl From<Want> for search::Want {
    fn from(want: Want) -> Self {
        match want {
            Want::LowerBound => Self::LowerBound,
            Want::UpperBound => Self::UpperBound,
            Want::Rank => Self::Rank,
        }
    }
}

#[napi(catch_unwind)]
pub fn ascending_length(format: OrderedFormat, cells: View<u32>, arena: View<u8>) -> u32 {
    let keys = format.column(&cells, &arena);
    with_ordered!(keys => sort::ascending_len(keys)) as u32
}

#[napi(catch_unwind)]
pub fn sort_distinct(
    env: &Env,
    format: OrderedFormat,
    cells: View<u32>,
    arena: View<u8>,
    mut order: ViewMut<u32>,
) -> napi::Result<u32> {
    let keys = format.column(&cells, &arena);
    Ok(with_ordered!(keys => sort::sort(keys, &mut order)).or_throw(env)? as u32)
}

#[napi(catch_unwind)]
pub fn align_sorted(
    format: OrderedFormat,
    cells: View<u32>,
    arena: View<u8>,
    their_cells: View<u32>,
    their_arena: View<u8>,
    mut places: ViewMut<u32>,
) {
    let (mine, theirs) = (format.column(&cells, &arena), format.column(&their_cells, &their_arena));
    with_ordered!(mine, theirs => merge::align(mine, theirs, &mut places));
}

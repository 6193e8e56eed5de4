//! Bindings of the indexes over a frozen key column.

use bytemuck::cast_slice;
use ferromap_core::columns::records::Records;
use ferromap_core::hashed::table::Bucket;
use ferromap_core::sorted::btree::{self, BTree};
use ferromap_core::sorted::eytzinger::{self, Eytzinger};
use ferromap_core::sorted::keys::{Ordered, OrderedColumn};
use ferromap_core::sorted::pgm::{Epsilons, Model, Pgm};
use ferromap_core::sorted::search::{self, search_many, search_many_numbers};
use ferromap_core::sorted::simd::Simd;
use ferromap_core::sorted::{hashed, jumps};
use ferromap_core::with_ordered;
use napi::Env;
use napi::bindgen_prelude::BufferSlice;
use napi_derive::napi;

use super::{OrderedFormat, Want, cells_as, cells_as_mut};
use crate::OrThrow;
use crate::views::{View, ViewMut};

#[napi]
pub const RANK_TABLE_SEED: u32 = hashed::TABLE_SEED;

#[napi]
#[derive(Clone, Copy)]
pub enum Layout {
    BTree,
    Eytzinger,
    Pgm,
}

/// Where each level starts, in digests and from the root down, and then where the last ends.
#[napi(catch_unwind)]
pub fn btree_level_starts(count: u32) -> Vec<u32> {
    btree::level_starts(count as usize).map(|start| start as u32).collect()
}

#[napi(catch_unwind)]
pub fn jumps_length(count: u32) -> u32 {
    jumps::len(count as usize) as u32
}

#[napi(catch_unwind)]
pub fn build_btree(
    format: OrderedFormat,
    cells: View<u32>,
    arena: View<u8>,
    mut tree: ViewMut<u32>,
    mut table: ViewMut<u32>,
) {
    let keys = format.column(&cells, &arena);
    with_ordered!(keys => {
        btree::build(keys, cells_as_mut(&mut tree));
        jumps::build(keys.as_digests().unwrap_or_default(), &mut table);
    });
}

#[napi(catch_unwind)]
pub fn build_eytzinger(
    format: OrderedFormat,
    cells: View<u32>,
    arena: View<u8>,
    mut tree: ViewMut<u32>,
) {
    let keys = format.column(&cells, &arena);
    with_ordered!(keys => eytzinger::build(keys, cells_as_mut(&mut tree)));
}

/// Writes the end of each level to `ends`, and gives the bytes of the segments.
#[napi(catch_unwind)]
pub fn build_pgm<'env>(
    env: &'env Env,
    format: OrderedFormat,
    cells: View<u32>,
    arena: View<u8>,
    epsilon: u32,
    epsilon_recursive: u32,
    mut ends: ViewMut<u32>,
) -> napi::Result<BufferSlice<'env>> {
    let keys = format.column(&cells, &arena);
    let epsilons = Epsilons { keys: epsilon, segments: epsilon_recursive };
    let model = with_ordered!(keys => Model::build(keys, epsilons)).or_throw(env)?;
    ends[..model.ends.len()].copy_from_slice(&model.ends);
    BufferSlice::copy_from(env, cast_slice::<_, u8>(&model.segments))
}

/// An index as it crosses. `directory` is a B+ tree's jump table, or the ends of a PGM's levels.
struct AnyIndex<'a> {
    layout: Layout,
    cells: &'a [u32],
    directory: &'a [u32],
    epsilons: Epsilons,
}

impl AnyIndex<'_> {
    fn search<K: Ordered>(&self, keys: K, queries: K, want: search::Want, answers: &mut [u32]) {
        match self.layout {
            Layout::BTree => {
                let index =
                    BTree::new(cells_as(self.cells), self.directory, keys.count(), Simd::best());
                search_many(&index, keys, queries, want, answers);
            }
            Layout::Eytzinger => {
                search_many(&Eytzinger(cells_as(self.cells)), keys, queries, want, answers);
            }
            Layout::Pgm => {
                let index = Pgm::new(cells_as(self.cells), self.directory, self.epsilons);
                search_many(&index, keys, queries, want, answers);
            }
        }
    }
}

/// The queries have the format of the keys, or are `F64` for keys of 32 bits.
#[napi(catch_unwind)]
pub fn search_sorted(
    env: &Env,
    layout: Layout,
    index: View<u32>,
    directory: View<u32>,
    epsilon: u32,
    epsilon_recursive: u32,
    format: OrderedFormat,
    cells: View<u32>,
    arena: View<u8>,
    query_format: OrderedFormat,
    query_cells: View<u32>,
    query_arena: View<u8>,
    want: Want,
    mut answers: ViewMut<u32>,
) -> napi::Result<()> {
    use OrderedColumn::{F64, I32, U32};
    let epsilons = Epsilons { keys: epsilon, segments: epsilon_recursive };
    let index = AnyIndex { layout, cells: &index, directory: &directory, epsilons };
    let keys = format.column(&cells, &arena);
    let queries = query_format.column(&query_cells, &query_arena);
    let want = search::Want::from(want);
    if let F64(queries) = queries {
        want.check(queries).or_throw(env)?;
    }
    match (keys, queries) {
        (I32(keys), F64(queries)) => {
            search_many_numbers(queries, (keys.len(), want), &mut answers, |queries, want, out| {
                index.search(keys, queries, want, out);
            });
        }
        (U32(keys), F64(queries)) => {
            search_many_numbers(queries, (keys.len(), want), &mut answers, |queries, want, out| {
                index.search(keys, queries, want, out);
            });
        }
        _ => with_ordered!(keys, queries => index.search(keys, queries, want, &mut answers)),
    }
    Ok(())
}

#[napi(catch_unwind)]
pub fn rank_table_buckets(count: u32) -> u32 {
    hashed::len(count as usize) as u32
}

#[napi(catch_unwind)]
pub fn build_rank_table(
    env: &Env,
    starts: View<u32>,
    arena: View<u8>,
    seed: i64,
    mut buckets: ViewMut<Bucket>,
) -> napi::Result<()> {
    let keys = Records { starts: &starts, arena: &arena };
    hashed::build(keys, seed.cast_unsigned(), &mut buckets).or_throw(env)
}

#[napi(catch_unwind)]
pub fn find_ranks(
    starts: View<u32>,
    arena: View<u8>,
    seed: i64,
    buckets: View<Bucket>,
    query_starts: View<u32>,
    query_arena: View<u8>,
    mut ranks: ViewMut<u32>,
) {
    let keys = Records { starts: &starts, arena: &arena };
    let queries = Records { starts: &query_starts, arena: &query_arena };
    hashed::find_many(keys, seed.cast_unsigned(), &buckets, queries, &mut ranks);
}

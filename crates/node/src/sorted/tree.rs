//! Bindings of the tree of a mutable sorted map.

use std::mem::offset_of;

use ferromap_core::sorted::search;
use ferromap_core::sorted::tree::{self, Header, Pool, Tree};
use napi::Env;
use napi_derive::napi;

use super::{Want, cells_as, cells_as_mut};
use crate::OrThrow;
use crate::views::{View, ViewMut};

#[napi]
pub const NODE_CELLS: u32 = tree::NODE_CELLS as u32;

// A header, in 32-bit words.
#[napi]
pub const HEADER_FIELDS: u32 = size_of::<Header>() as u32 / 4;
#[napi]
pub const HEADER_LENGTH: u32 = offset_of!(Header, length) as u32 / 4;
#[napi]
pub const HEADER_WEIGHT: u32 = offset_of!(Header, weight) as u32 / 4;
#[napi]
pub const HEADER_PARENT_CELL: u32 = offset_of!(Header, parent_cell) as u32 / 4;
#[napi]
pub const HEADER_FIRST_LEAF: u32 = offset_of!(Header, first_leaf) as u32 / 4;

#[napi(catch_unwind)]
pub fn tree_levels(count: u32) -> Vec<u32> {
    tree::loaded_levels(count as usize).map(|nodes| nodes as u32).collect()
}

#[napi(catch_unwind)]
pub fn load_tree(
    sorted: View<f64>,
    mut leaf_digests: ViewMut<f64>,
    mut leaf_headers: ViewMut<u32>,
    mut branch_digests: ViewMut<f64>,
    mut branch_headers: ViewMut<u32>,
    mut children: ViewMut<u32>,
    mut cells: ViewMut<u32>,
) {
    let leaves = Pool { digests: &mut *leaf_digests, headers: cells_as_mut(&mut leaf_headers) };
    let branches =
        Pool { digests: &mut *branch_digests, headers: cells_as_mut(&mut branch_headers) };
    tree::load(&sorted, leaves, branches, &mut children, &mut cells);
}

/// Without `want`, the answers are cells.
#[napi(catch_unwind)]
pub fn search_tree(
    env: &Env,
    leaf_digests: View<f64>,
    leaf_headers: View<u32>,
    branch_digests: View<f64>,
    branch_headers: View<u32>,
    children: View<u32>,
    root: u32,
    height: u32,
    queries: View<f64>,
    want: Option<Want>,
    mut answers: ViewMut<u32>,
) -> napi::Result<()> {
    let leaves = Pool { digests: &*leaf_digests, headers: cells_as(&leaf_headers) };
    let branches = Pool { digests: &*branch_digests, headers: cells_as(&branch_headers) };
    let tree = Tree { leaves, branches, children: &children, root: root as usize, height };
    let Some(want) = want.map(search::Want::from) else {
        tree.find_many(&queries, &mut answers);
        return Ok(());
    };
    want.check(&queries).and_then(|()| tree.search_many(&queries, want, &mut answers)).or_throw(env)
}

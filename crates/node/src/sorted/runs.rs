//! Bindings of the runs of a mutable sorted map.

use bytemuck::{Pod, cast_slice_mut};
use ferromap_core::sorted::edit::Editor;
use ferromap_core::sorted::runs::{self, Pool, Runs};
use ferromap_core::sorted::search;
use napi::Env;
use napi_derive::napi;

use super::{Want, cells_as_mut};
use crate::OrThrow;
use crate::views::{View, ViewMut};

#[napi(catch_unwind)]
pub fn loaded_run_levels(count: u32) -> Vec<u32> {
    runs::loaded_levels(count as usize).map(|nodes| nodes as u32).collect()
}

#[napi(catch_unwind)]
pub fn load_runs(
    sorted: View<f64>,
    mut run_digests: ViewMut<f64>,
    mut run_headers: ViewMut<u32>,
    mut branch_digests: ViewMut<f64>,
    mut branch_headers: ViewMut<u32>,
    mut children: ViewMut<u32>,
    mut cells: ViewMut<u32>,
) {
    let runs = Pool { digests: &mut *run_digests, headers: run_headers.as_chunks_mut().0 };
    let branches =
        Pool { digests: &mut *branch_digests, headers: branch_headers.as_chunks_mut().0 };
    runs::load(&sorted, runs, branches, &mut children, &mut cells);
}

/// Without `want`, the answers are cells.
#[napi(catch_unwind)]
pub fn search_runs(
    env: &Env,
    run_digests: View<f64>,
    run_headers: View<u32>,
    branch_digests: View<f64>,
    branch_headers: View<u32>,
    children: View<u32>,
    root: u32,
    height: u32,
    queries: View<f64>,
    want: Option<Want>,
    mut answers: ViewMut<u32>,
) -> napi::Result<()> {
    let runs = Pool { digests: &*run_digests, headers: run_headers.as_chunks().0 };
    let branches = Pool { digests: &*branch_digests, headers: branch_headers.as_chunks().0 };
    let tree = Runs { runs, branches, children: &children, root: root as usize, height };
    let Some(want) = want.map(search::Want::from) else {
        tree.find_many(&queries, &mut answers);
        return Ok(());
    };
    want.check(&queries).and_then(|()| tree.search_many(&queries, want, &mut answers)).or_throw(env)
}

/// With `new_values` and `replaced` this is `Editor::insert_many`, and without them `remove_many`.
/// A value is one word, or if `is_wide` two.
#[napi(catch_unwind)]
pub fn edit_runs(
    mut run_digests: ViewMut<f64>,
    mut run_headers: ViewMut<u32>,
    mut branch_digests: ViewMut<f64>,
    mut branch_headers: ViewMut<u32>,
    mut children: ViewMut<u32>,
    mut shape: ViewMut<u32>,
    mut values: ViewMut<u32>,
    is_wide: bool,
    keys: View<f64>,
    mut new_values: Option<ViewMut<u32>>,
    mut replaced: Option<ViewMut<u8>>,
) -> u32 {
    let pools = [
        Pool { digests: &mut *run_digests, headers: run_headers.as_chunks_mut().0 },
        Pool { digests: &mut *branch_digests, headers: branch_headers.as_chunks_mut().0 },
    ];
    let (children, shape) = (&mut *children, &mut cast_slice_mut(&mut shape)[0]);
    let new_values = new_values.as_deref_mut().zip(replaced.as_deref_mut());
    if is_wide {
        let values = cast_slice_mut(&mut values);
        edit::<u64>(Editor { pools, children, values, shape }, &keys, new_values)
    } else {
        edit(Editor { pools, children, values: &mut values, shape }, &keys, new_values)
    }
}

fn edit<V: Pod>(
    mut editor: Editor<V>,
    keys: &[f64],
    values: Option<(&mut [u32], &mut [u8])>,
) -> u32 {
    match values {
        Some((values, replaced)) => editor.insert_many(keys, cells_as_mut(values), replaced) as u32,
        None => editor.remove_many(keys) as u32,
    }
}

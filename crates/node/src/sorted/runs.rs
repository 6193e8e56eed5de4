//! Bindings of the runs of a mutable sorted map.

use ferromap_core::sorted::runs::{self, Runs};
use ferromap_core::sorted::search;
use napi::Env;
use napi_derive::napi;

use super::Want;
use crate::OrThrow;
use crate::views::{View, ViewMut};

#[napi(catch_unwind)]
pub fn run_nodes_for(count: u32) -> u32 {
    runs::nodes_for(count as usize) as u32
}

#[napi(catch_unwind)]
pub fn load_runs(
    sorted: View<f64>,
    mut digests: ViewMut<f64>,
    mut links: ViewMut<u32>,
    mut nodes: ViewMut<u32>,
) -> u32 {
    runs::load(&sorted, &mut digests, &mut links, nodes.as_chunks_mut().0)
}

/// Without `want`, the answers are slots.
#[napi(catch_unwind)]
pub fn search_runs(
    env: &Env,
    digests: View<f64>,
    links: View<u32>,
    nodes: View<u32>,
    root: u32,
    height: u32,
    queries: View<f64>,
    want: Option<Want>,
    mut answers: ViewMut<u32>,
) -> napi::Result<()> {
    let (digests, links, nodes) = (digests.as_chunks().0, links.as_chunks().0, nodes.as_chunks().0);
    let runs = Runs { digests, links, nodes, root: root as usize, height };
    let Some(want) = want.map(search::Want::from) else {
        runs.find_many(&queries, &mut answers);
        return Ok(());
    };
    want.check(&queries).and_then(|()| runs.search_many(&queries, want, &mut answers)).or_throw(env)
}

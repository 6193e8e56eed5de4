//! The head and the checks of a map's snapshot, whose sections the facade holds.

use ferromap_core::columns::records::Records;
use ferromap_core::snapshot::{self, Head, Kind, Kinds};
use napi::{Env, Result};
use napi_derive::napi;

use super::class_named;
use crate::OrThrow;
use crate::views::View;

#[napi]
pub const SNAPSHOT_HEAD_BYTES: u32 = snapshot::HEAD_BYTES as u32;
#[napi]
pub const SNAPSHOT_TRAILER_BYTES: u32 = snapshot::TRAILER_BYTES as u32;
#[napi]
pub const SNAPSHOT_ALIGNMENT: u32 = snapshot::ALIGNMENT as u32;

#[napi(object)]
pub struct MapHead {
    pub class_name: String,
    pub declared_keys: String,
    pub stored_keys: String,
    pub declared_values: String,
    pub stored_values: String,
    pub count: u32,
    pub epsilon: u32,
    pub epsilon_recursive: u32,
    pub seed: f64,
}

#[napi(object)]
pub struct ParsedHead {
    pub head: MapHead,
    /// Where each section starts and ends.
    pub starts: Vec<f64>,
    pub ends: Vec<f64>,
}

impl From<&Head> for MapHead {
    fn from(head: &Head) -> Self {
        Self {
            class_name: head.class.name().into(),
            declared_keys: head.keys.declared.name().into(),
            stored_keys: head.keys.stored.name().into(),
            declared_values: head.values.declared.name().into(),
            stored_values: head.values.stored.name().into(),
            count: head.count as u32,
            epsilon: head.epsilon,
            epsilon_recursive: head.epsilon_recursive,
            seed: head.seed as f64,
        }
    }
}

fn kind_named(name: &str) -> Kind {
    Kind::named(name).expect("the facade names a kind")
}

fn kinds_named(declared: &str, stored: &str) -> Kinds {
    Kinds { declared: kind_named(declared), stored: kind_named(stored) }
}

/// Sections past the end of `lengths` are empty.
#[napi(catch_unwind)]
pub fn encode_map_head(head: MapHead, lengths: Vec<f64>) -> Vec<u8> {
    let head = Head {
        keys: kinds_named(&head.declared_keys, &head.stored_keys),
        values: kinds_named(&head.declared_values, &head.stored_values),
        count: head.count.into(),
        epsilon: head.epsilon,
        epsilon_recursive: head.epsilon_recursive,
        seed: head.seed as u64,
        lengths: std::array::from_fn(|index| lengths.get(index).map_or(0, |&bytes| bytes as u64)),
        ..Head::blank(class_named(&head.class_name))
    };
    head.encode().to_vec()
}

#[napi(catch_unwind)]
pub fn parse_map_head(
    env: &Env,
    start: View<u8>,
    total: f64,
    class_name: String,
) -> Result<ParsedHead> {
    let head = Head::parse(&start, total as u64, class_named(&class_name)).or_throw(env)?;
    let (starts, ends) =
        head.sections().into_iter().map(|at| (at.start as f64, at.end as f64)).unzip();
    Ok(ParsedHead { head: (&head).into(), starts, ends })
}

#[napi(catch_unwind)]
pub fn check_records(
    env: &Env,
    starts: View<u32>,
    arena: View<u8>,
    kind: String,
    max_bytes: u32,
) -> Result<()> {
    let records = Records { starts: &starts, arena: &arena };
    snapshot::check_records(records, kind_named(&kind), max_bytes as usize).or_throw(env)
}

#[napi(catch_unwind)]
pub fn checksum(before: u32, bytes: View<u8>) -> u32 {
    snapshot::checksum(before, &bytes)
}

#[napi(catch_unwind)]
pub fn verify_checksum(env: &Env, computed: u32, trailer: View<u8>) -> Result<()> {
    snapshot::verify(computed, *trailer.first_chunk().expect("a whole trailer")).or_throw(env)
}

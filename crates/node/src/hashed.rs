//! Bindings of the hash table and the insertion order.
//!
//! A key column crosses as its format, its cells and its arena, which is empty for numbers.

use bytemuck::cast_slice;
use ferromap_core::columns::records::Records;
use ferromap_core::hashed::hash::{self, Secret};
use ferromap_core::hashed::keys::KeyColumn;
use ferromap_core::hashed::table::{self, Bucket, Table};
use ferromap_core::hashed::{batch, order};
use ferromap_core::with_keys;
use napi::Env;
use napi_derive::napi;

use crate::OrThrow;
use crate::views::{View, ViewMut};

/// The constants that the in-place paths of the facade share with the core.
#[napi(object)]
pub struct TableLayout {
    pub mix_first: i32,
    pub mix_second: i32,
    pub secret: Vec<i32>,
    /// By the base-2 logarithm of the number of buckets, as is `long_probes`.
    pub entry_limits: Vec<u32>,
    pub long_probes: Vec<u32>,
}

#[napi(catch_unwind)]
pub fn table_layout() -> TableLayout {
    TableLayout {
        mix_first: hash::MIX_FIRST.cast_signed(),
        mix_second: hash::MIX_SECOND.cast_signed(),
        secret: cast_slice(&Secret::of_process().multipliers).to_vec(),
        entry_limits: (0..=table::MAX_BUCKET_BITS).map(table::entry_limit).collect(),
        long_probes: (0..=table::MAX_BUCKET_BITS).map(table::long_probe).collect(),
    }
}

#[napi(string_enum)]
#[derive(Clone, Copy)]
pub enum KeyFormat {
    Bits32,
    Bits64,
    Floats,
    Records,
}

impl KeyFormat {
    fn column<'a>(self, cells: &'a [u32], arena: &'a [u8]) -> KeyColumn<'a> {
        // An empty view has no address to be aligned.
        let cells = if cells.is_empty() { cast_slice::<u64, u32>(&[]) } else { cells };
        match self {
            Self::Bits32 => KeyColumn::Bits32(cells),
            Self::Bits64 => KeyColumn::Bits64(cast_slice(cells)),
            Self::Floats => KeyColumn::Floats(cast_slice(cells)),
            Self::Records => KeyColumn::Records(Records { starts: cells, arena }),
        }
    }
}

#[napi(catch_unwind)]
pub fn take_over_buckets(
    mut buckets: ViewMut<Bucket>,
    seed: u32,
    old: View<Bucket>,
    old_seed: u32,
    start: u32,
    end: u32,
) {
    Table::new(&mut *buckets, seed)
        .take_over(&Table::new(&*old, old_seed), start as usize..end as usize);
}

/// Renumbers both tables, or neither. Either may be empty.
#[napi(catch_unwind)]
pub fn renumber_buckets(
    env: &Env,
    order: View<u32>,
    one: ViewMut<Bucket>,
    other: ViewMut<Bucket>,
) -> napi::Result<()> {
    let new_slots = order::new_slots(&order).or_throw(env)?;
    for mut buckets in [one, other].into_iter().filter(|buckets| !buckets.is_empty()) {
        Table::new(&mut *buckets, 0).renumber(&new_slots);
    }
    Ok(())
}

#[napi(catch_unwind)]
#[allow(clippy::too_many_arguments, reason = "views cannot be grouped in an object")]
pub fn find_keys(
    buckets: View<Bucket>,
    seed: u32,
    format: KeyFormat,
    cells: View<u32>,
    arena: View<u8>,
    batch_cells: View<u32>,
    batch_arena: View<u8>,
    mut slots: ViewMut<u32>,
) {
    let table = Table::new(&*buckets, seed);
    let (stored, keys) = (format.column(&cells, &arena), format.column(&batch_cells, &batch_arena));
    with_keys!(stored, keys => batch::find_many(&table, Secret::of_process(), stored, keys, &mut slots));
}

#[napi(object)]
pub struct Inserted {
    pub count: u32,
    pub long_probes: f64,
}

#[napi(catch_unwind)]
#[allow(clippy::too_many_arguments, reason = "views cannot be grouped in an object")]
pub fn insert_keys(
    mut buckets: ViewMut<Bucket>,
    seed: u32,
    format: KeyFormat,
    cells: View<u32>,
    arena: View<u8>,
    batch_cells: View<u32>,
    batch_arena: View<u8>,
    end: u32,
    mut slots: ViewMut<u32>,
    mut sources: ViewMut<u32>,
) -> Inserted {
    let mut table = Table::new(&mut *buckets, seed);
    let (stored, keys) = (format.column(&cells, &arena), format.column(&batch_cells, &batch_arena));
    let secret = Secret::of_process();
    let inserted = with_keys!(stored, keys => batch::insert_many(&mut table, secret, (stored, end), keys, &mut slots, &mut sources));
    Inserted { count: inserted.count as u32, long_probes: inserted.long_probes as f64 }
}

#[napi(catch_unwind)]
#[allow(clippy::too_many_arguments, reason = "views cannot be grouped in an object")]
pub fn remove_keys(
    mut buckets: ViewMut<Bucket>,
    seed: u32,
    format: KeyFormat,
    cells: View<u32>,
    arena: View<u8>,
    batch_cells: View<u32>,
    batch_arena: View<u8>,
    mut slots: ViewMut<u32>,
) -> u32 {
    let mut table = Table::new(&mut *buckets, seed);
    let (stored, keys) = (format.column(&cells, &arena), format.column(&batch_cells, &batch_arena));
    with_keys!(stored, keys => batch::remove_many(&mut table, Secret::of_process(), stored, keys, &mut slots))
        as u32
}

#[napi(catch_unwind)]
pub fn holes_before(holes: View<u32>, slot: u32) -> u32 {
    order::holes_before(&holes, slot as usize)
}

#[napi(catch_unwind)]
pub fn live_slots(holes: View<u32>, start: u32, mut slots: ViewMut<u32>) {
    order::live_slots(&holes, start as usize, &mut slots);
}

#[napi(catch_unwind)]
pub fn count_holes(holes: View<u32>, mut counts: ViewMut<u32>) {
    order::count_holes(&holes, &mut counts);
}

#[napi(catch_unwind)]
pub fn slots_to_positions(holes: View<u32>, counts: View<u32>, mut slots: ViewMut<u32>) {
    order::Ranks { holes: &holes, counts: &counts }.to_positions(&mut slots);
}

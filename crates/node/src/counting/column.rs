//! Bindings of the work on a `Counter`'s column of counts.

use ferromap_core::counting::column::{self, Operation};
use napi::{Env, Result};
use napi_derive::napi;

use crate::OrThrow;
use crate::views::{View, ViewMut};

#[napi(string_enum)]
pub enum CountOperation {
    Add,
    Subtract,
    Set,
}

#[napi(catch_unwind)]
pub fn apply_counts(
    env: &Env,
    mut counts: ViewMut<f64>,
    mut total: ViewMut<f64>,
    mut slots: ViewMut<u32>,
    amounts: View<f64>,
    operation: CountOperation,
) -> Result<u32> {
    let operation = match operation {
        CountOperation::Add => Operation::Add,
        CountOperation::Subtract => Operation::Subtract,
        CountOperation::Set => Operation::Set,
    };
    let total = total.first_chunk_mut().expect("a total is two numbers");
    Ok(column::apply(&mut counts, total, &mut slots, &amounts, operation).or_throw(env)? as u32)
}

#[napi(catch_unwind)]
pub fn most_common_slots(
    env: &Env,
    counts: View<f64>,
    mut slots: ViewMut<u32>,
    limit: u32,
    keep_ties: bool,
) -> Result<u32> {
    Ok(column::most_common(&counts, &mut slots, limit as usize, keep_ties).or_throw(env)? as u32)
}

//! Columns: slot to number, or slot to bytes.

pub mod numbers;
pub mod records;

/// How far ahead a pass over scattered slots requests their memory.
const PREFETCH_DISTANCE: usize = 32;

//! Columns: slot to number, or slot to bytes.

pub mod numbers;
pub mod records;
pub mod text;

/// How far ahead a pass over scattered slots requests their memory.
const PREFETCH_DISTANCE: usize = 32;

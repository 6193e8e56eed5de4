//! The hash table, the batches that run over it, and the insertion order of its slots.

pub mod batch;
pub mod hash;
pub mod keys;
pub mod order;
pub mod table;

/// What a batch gives in place of a slot for a key that is absent: -1 to JavaScript.
pub const ABSENT: u32 = u32::MAX;

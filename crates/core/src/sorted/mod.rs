//! Keys in ascending order, and the indexes that search them.
//!
//! A frozen map is a column of sorted keys and an index over their digests (see `keys`). The index
//! narrows a search to a window of the column, and the keys there decide it. So every index serves
//! every kind of key, and neither rounding nor a tie between digests can change an answer.

pub mod btree;
pub mod eytzinger;
pub mod hashed;
pub mod jumps;
pub mod keys;
pub mod merge;
pub mod pgm;
pub mod search;
mod segments;
#[allow(unsafe_code)]
pub mod simd;
pub mod sort;
#[cfg(test)]
mod tests;
pub mod tree;

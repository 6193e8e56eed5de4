//! A map in a file that any number of processes and threads have mapped, and write at once.
//!
//! ```text
//! file    creates, attaches to and destroys the file, and tells who is alive
//! map     the operations: hashes a key, picks its shard and takes that shard's lock
//! shard   one independent hash table with its own memory, whose every change can be undone
//! ```
//!
//! The file is a slice of atomic words, so no reference is ever made to bytes that another process
//! may be writing. Nothing in it is trusted: every offset is checked and every loop is bounded.
//! docs/shared-format.md describes the bytes and the protocol, both of which are fixed.

mod backoff;
mod fault;
mod file;
mod header;
mod item;
mod layout;
mod lock;
mod map;
mod shard;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
#[cfg(test)]
mod tests;
mod word;

pub use file::{MappedFile, OpenOptions, destroy};
pub use header::{MAX_FILE_BYTES, MIN_FILE_BYTES, Settings, WhenFull};
pub use item::{Amount, Form, Item, ItemBuffer, Kind};
pub use layout::MAX_KEY_BYTES;
pub use map::{Attachment, Lifetime, Page, SharedMap};
pub use shard::Stats;

//! The data structures of ferromap.
//!
//! Most of them work on slices that the caller owns, so JavaScript can allocate the memory and
//! read it in place. Such memory is never trusted: a damaged layout gives wrong slots, an error or
//! a bounds-check panic, and every loop over it ends.

pub mod columns;
pub mod counting;
mod error;
pub mod hashed;
pub mod links;
mod magic;
#[allow(unsafe_code)]
pub mod memory;
pub mod shared;
pub mod snapshot;
pub mod sorted;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
mod threads;

pub use error::{Error, ErrorClass, Result};

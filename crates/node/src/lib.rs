//! Node-API bindings: each converts its arguments, calls the core and maps the error.
//!
//! Every export is `catch_unwind`, so a panic becomes an exception and not the end of the process.

pub mod columns;
pub mod counting;
mod errors;
pub mod hashed;
pub mod links;
pub mod memory;
pub mod snapshot;
pub mod sorted;
#[allow(unsafe_code)]
pub mod views;

pub use errors::OrThrow;

use napi_derive::napi;

/// The release this binary belongs to. It shares its layouts with that release's facade alone.
#[napi]
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Raised, here and in src/native/index.ts, whenever a layout that both sides read changes.
#[napi]
pub const LAYOUT_VERSION: u32 = 2;

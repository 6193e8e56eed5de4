//! Bindings that act on whole buffers.

use ferromap_core::memory;
use napi::bindgen_prelude::ArrayBuffer;
use napi_derive::napi;

use crate::bare::Epoch;
use crate::views::{View, ViewMut};

#[napi]
pub const RELOCATION_SPARE: u32 = memory::RELOCATION_SPARE as u32;

/// Moves `source` into `target`, and returns the offset in bytes at which it then lies.
#[napi(catch_unwind)]
pub fn relocate(mut source: ViewMut<u8>, mut target: ViewMut<u8>) -> u32 {
    memory::relocate(&mut source, &mut target) as u32
}

#[napi(catch_unwind)]
pub fn advise_huge_pages(buffer: View<u8>) {
    memory::advise_huge_pages(&buffer);
}

/// Frees the buffer now, and leaves every view of it empty.
#[napi(catch_unwind)]
pub fn detach(buffer: ArrayBuffer) -> napi::Result<()> {
    Epoch::end();
    buffer.detach()
}

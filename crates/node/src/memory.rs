//! Bindings that act on whole buffers.

use napi::bindgen_prelude::ArrayBuffer;
use napi_derive::napi;

use crate::views::View;

#[napi(catch_unwind)]
pub fn advise_huge_pages(buffer: View<u8>) {
    ferromap_core::memory::advise_huge_pages(&buffer);
}

/// Frees the buffer now, and leaves every view of it empty.
#[napi(catch_unwind)]
pub fn detach(buffer: ArrayBuffer) -> napi::Result<()> {
    buffer.detach()
}

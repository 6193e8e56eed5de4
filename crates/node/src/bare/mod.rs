//! The boundary for work on one key: plain Node-API callbacks, and the handles that they take.
//!
//! A napi-rs method spends several times longer on finding its object than a table does on a
//! look-up. So a native object is named by a handle, and a hot function is a bare callback whose
//! numbers cross in a frame of memory that both sides see.

#[allow(unsafe_code)]
mod attached;
#[allow(unsafe_code)]
mod call;
#[allow(unsafe_code)]
mod handles;

pub use attached::{Alive, Attached, Epoch};
pub use call::{Call, Exports, Register, Reply};
pub use handles::{Handle, Handles, Registered, Shared};

//! The ways for one key to cross into Rust, which ferromap's design is measured against.

#[allow(unsafe_code)]
pub mod bare;
pub mod class;

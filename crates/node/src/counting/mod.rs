//! Bindings of the counting family.

pub mod column;
pub mod decoder;
pub mod held;
#[allow(unsafe_code)]
pub mod key;
pub mod lexicon;
pub mod pages;
pub mod reader;
pub mod settings;

//! Structures that link slots together: lists for an order, a tree of pages for integer keys, and
//! runs for the values of one key.

pub mod lists;
pub mod pages;
pub mod runs;
#[cfg(test)]
mod tests;

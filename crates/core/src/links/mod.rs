//! Structures that link slots together: lists for an order, and a tree of pages for integer keys.

pub mod lists;
pub mod pages;
#[cfg(test)]
mod tests;

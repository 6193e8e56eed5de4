//! Counting: the text pipeline, the counting trie, the spelling index and the `word count` format.

mod alphabet;
pub mod cesu;
pub mod column;
mod entries;
pub mod frequencies;
mod lexicon;
mod reading;
pub mod spell;
pub mod text;
pub mod trie;

pub use alphabet::Alphabet;
pub use entries::Entries;
pub use lexicon::{Addition, Combine, Lexicon};
pub use reading::Reading;

use crate::{Error, ErrorClass};

/// The greatest count, which is JavaScript's greatest safe integer.
pub const MAX_COUNT: u64 = (1 << 53) - 1;

fn count_overflow(key: &[u8]) -> Error {
    Error::limit(format!("the count of {} would pass the limit of {MAX_COUNT}", cesu::quote(key)))
}

/// Vectors that were to hold a structure, and do not.
fn damaged(what: &str) -> Error {
    Error::new(ErrorClass::Error, "DAMAGED", format!("the snapshot is damaged: {what}"))
}

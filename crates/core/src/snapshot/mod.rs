//! The container that every class is saved in. docs/formats.md specifies it.
//!
//! ```text
//! | head: 128 bytes | section 0 | ... | section 7 | CRC-32 of all that came before: u32 |
//! ```
//!
//! Zeros pad each section to a multiple of 64 bytes. The head has only their lengths, so no damage
//! can make two overlap.

mod checksum;
mod codes;
#[allow(unsafe_code)]
mod file;
mod head;
mod json;
mod lexicon;
mod records;
mod refusal;
mod stream;
#[cfg(test)]
mod tests;

pub use checksum::{TRAILER_BYTES, checksum, verify};
pub use codes::{Class, Kind};
pub use file::{Image, Source};
pub use head::{ALIGNMENT, HEAD_BYTES, Head, Kinds, SECTIONS};
pub use lexicon::{LexiconImage, LoadedLexicon, read_lexicon};
pub use records::check_records;
pub use stream::write;

const _: () = assert!(cfg!(target_endian = "little"), "sections are read in place");

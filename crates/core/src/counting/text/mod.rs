//! The text pipeline: bytes or strings in, in chunks cut anywhere; distinct tokens and counts out.
//!
//! ```text
//! decode (after detect) -> WTF-8 -> split -> tally -> lower-case and merge -> Entries
//! ```

mod decode;
mod detect;
mod short;
mod split;
mod tally;

pub use decode::{Decoded, Decoder};
pub use detect::refuse_known_formats;
pub use split::{Split, is_space, is_word_part};
use tally::Tally;
pub use tally::{MAX_TOKEN_BYTES, push_lowercase};

use super::Entries;
use crate::Result;
use crate::threads::{has_second_core, join};

/// How much input is decoded at a time: enough to pay for a thread, and still in the cache.
const PIECE: usize = 1 << 20;
/// Less text than this is not worth a second thread.
const PARALLEL_BYTES: usize = if cfg!(any(test, fuzzing)) { 200 } else { 256 << 10 };

pub struct Counted {
    /// In order of first appearance.
    pub entries: Entries,
    pub tokens: u64,
    pub decoded: Decoded,
}

/// Counts one text. After an error it is of no further use.
pub struct TextCounter {
    decoder: Decoder,
    split: Split,
    lowercase: bool,
    /// Decoded and not counted. Between calls, it holds at most a token that may go on.
    text: Vec<u8>,
    /// How much of `text` is known to have no place to cut.
    searched: usize,
    /// How much was counted before `text`.
    position: u64,
    /// One for each thread.
    tallies: [Tally; 2],
}

impl TextCounter {
    pub fn new(decoder: Decoder, split: Split, lowercase: bool) -> Self {
        let (text, tallies) = Default::default();
        Self { decoder, split, lowercase, text, searched: 0, position: 0, tallies }
    }

    pub fn push_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        bytes.chunks(PIECE).try_for_each(|piece| {
            self.decoder.push_bytes(piece, &mut self.text)?;
            self.count_whole_tokens()
        })
    }

    pub fn push_units(&mut self, units: &[u16]) -> Result<()> {
        units.chunks(PIECE).try_for_each(|piece| {
            self.decoder.push_units(piece, &mut self.text)?;
            self.count_whole_tokens()
        })
    }

    pub fn finish(mut self) -> Result<Counted> {
        let decoded = self.decoder.finish(&mut self.text)?;
        self.count(self.text.len())?;
        let entries = Tally::merge(self.tallies, self.lowercase)?;
        Ok(Counted { tokens: entries.counts().iter().sum(), entries, decoded })
    }

    fn count_whole_tokens(&mut self) -> Result<()> {
        let mut unsearched = self.searched..self.text.len();
        if let Some(cut) = unsearched.rfind(|&index| self.split.can_cut(&self.text, index)) {
            self.count(cut)?;
        }
        self.searched = self.text.len();
        // What is left is one token, with a few separators around it at most.
        if self.text.len() > MAX_TOKEN_BYTES + 16 {
            return Err(tally::token_too_long(&self.text));
        }
        Ok(())
    }

    /// Counts and drops the first `len` bytes of the text.
    fn count(&mut self, len: usize) -> Result<()> {
        let (text, split, position) = (&self.text[..len], self.split, self.position);
        let [mine, theirs] = &mut self.tallies;
        let middle = (len >= PARALLEL_BYTES && has_second_core())
            .then(|| (len / 2..len).find(|&index| split.can_cut(text, index)))
            .flatten();
        if let Some(middle) = middle {
            let (front, back) = join(
                || split.count(&text[..middle], position, mine),
                || split.count(&text[middle..], position + middle as u64, theirs),
            );
            front.and(back)?;
        } else {
            split.count(text, position, mine)?;
        }
        self.text.drain(..len);
        self.position += len as u64;
        Ok(())
    }
}

#[cfg(test)]
mod tests;

//! Spelling correction over the words of a trie.
//!
//! Most words are *packed*: listed in key order, with their counts, and indexed in one pass. A word
//! added since is chained, and a deleted one stays with a count of 0. When such changes reach half
//! the packed words, the owner builds a new speller, so a change costs O(1) amortised.

mod distance;
mod index;
mod search;
mod sieve;

use std::sync::Arc;

use index::{Chains, Postings, Variants};
pub use index::{MAX_DISTANCE, MAX_WORDS};
pub use search::{MAX_QUERY_LETTERS, Suggestions};

use super::{Alphabet, Entries, MAX_COUNT, damaged};
use crate::Result;
use crate::memory::try_to_vec;

/// The words of a dictionary and their built index, as plain integers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SpellParts {
    /// The words in key order: their bytes, where each ends, and their counts.
    pub text: Vec<u8>,
    pub ends: Vec<u32>,
    pub counts: Vec<u64>,
    /// The index, which holds for one `max_distance`.
    pub offsets: Vec<u32>,
    pub postings: Vec<u32>,
}

/// The offsets and the postings of `SpellParts`.
pub type IndexParts = (Vec<u32>, Vec<u32>);

/// The words of `SpellParts`, checked. That needs no trie, and so can run while one is checked.
pub struct Words(Entries);

impl Words {
    pub fn from_parts(text: Vec<u8>, ends: Vec<u32>, counts: Vec<u64>) -> Result<Self> {
        let words = Entries::from_parts(text, ends, counts)?;
        let (text, _, counts) = words.parts();
        let total = counts.iter().try_fold(0u64, |total, &count| {
            total.checked_add(count).filter(|_| (1..=MAX_COUNT).contains(&count))
        });
        let ascend = (1..words.len()).all(|index| words.key(index - 1) < words.key(index));
        if !ascend || total.is_none() || text.contains(&u8::MAX) {
            return Err(damaged("the words of the dictionary are invalid"));
        }
        Ok(Self(words))
    }
}

#[derive(Debug)]
pub struct Speller {
    max_distance: usize,
    /// The letters that an edit may bring in.
    alphabet: Alphabet,
    packed: Entries,
    /// Never written, so copies share it.
    postings: Arc<Postings>,
    /// Their ids follow those of `packed`. Only the trie knows their counts.
    added: Entries,
    chains: Chains,
    /// How many words were added or deleted since the build.
    changes: usize,
}

impl Speller {
    /// `words` are in key order, and `max_distance` is at most `MAX_DISTANCE`.
    pub fn build(mut words: Entries, max_distance: usize, alphabet: Alphabet) -> Result<Self> {
        assert!(max_distance <= MAX_DISTANCE);
        words.shrink_to_fit();
        let postings = Postings::build(&words, max_distance)?;
        Ok(Self::of(words, postings, max_distance, alphabet))
    }

    fn of(packed: Entries, postings: Postings, max_distance: usize, alphabet: Alphabet) -> Self {
        let (added, chains) = Default::default();
        Self {
            max_distance,
            alphabet,
            packed,
            postings: postings.into(),
            added,
            chains,
            changes: 0,
        }
    }

    /// A speller of `words` with the settings of this one.
    pub fn rebuilt(&self, words: Entries) -> Result<Self> {
        Self::build(words, self.max_distance, self.alphabet.clone())
    }

    /// The inverse of `to_parts`. A damaged index gives misses.
    pub fn from_parts(
        Words(words): Words,
        (offsets, postings): IndexParts,
        max_distance: usize,
        alphabet: Alphabet,
    ) -> Result<Self> {
        if max_distance > MAX_DISTANCE {
            return Err(damaged("the distance of the dictionary is invalid"));
        }
        let postings = Postings::from_parts(offsets, postings, words.len())?;
        Ok(Self::of(words, postings, max_distance, alphabet))
    }

    /// The packed words and their index. They are all there is when `is_packed`.
    pub(super) fn to_parts(&self) -> Result<SpellParts> {
        let ((text, ends, counts), (offsets, postings)) =
            (self.packed.parts(), self.postings.parts());
        Ok(SpellParts {
            text: try_to_vec(text)?,
            ends: try_to_vec(ends)?,
            counts: try_to_vec(counts)?,
            offsets: try_to_vec(offsets)?,
            postings: try_to_vec(postings)?,
        })
    }

    pub(super) fn packed_words(&self) -> &Entries {
        &self.packed
    }

    pub(super) fn is_packed(&self) -> bool {
        self.changes == 0
    }

    fn tolerated_changes(&self) -> usize {
        (self.packed.len() / 2).max(16)
    }

    pub(super) fn needs_rebuild_after(&self, changes: usize) -> bool {
        self.changes + changes > self.tolerated_changes()
    }

    /// Makes sure that `record` can take `word`, which makes `word_count` in all.
    pub(super) fn reserve_one(&mut self, word: &[u8], word_count: usize) -> Result<()> {
        index::check_word_count(word_count)?;
        self.added.reserve_one(word.len())?;
        self.chains.reserve_one(self.tolerated_changes())
    }

    /// Follows a change of count. A new word needs `reserve_one` first.
    pub(super) fn record(&mut self, word: &[u8], old: u64, new: u64) {
        self.changes += usize::from((old == 0) != (new == 0));
        let index = self.packed.partition_point(0..self.packed.len(), |other| other < word);
        if index < self.packed.len() && self.packed.key(index) == word {
            self.packed.counts_mut()[index] = new;
        } else if old == 0 && new > 0 {
            let id = self.packed.len() + self.added.len();
            self.added.push(word, 0).expect("there is room for the word");
            self.chains.add(Variants::new().of(word, self.max_distance), id as u32);
        }
    }

    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            alphabet: self.alphabet.clone(),
            packed: self.packed.try_clone()?,
            postings: self.postings.clone(),
            added: self.added.try_clone()?,
            chains: self.chains.try_clone()?,
            ..*self
        })
    }

    pub fn memory_usage(&self) -> usize {
        self.packed.memory_usage()
            + self.postings.memory_usage()
            + self.added.memory_usage()
            + self.chains.memory_usage()
    }
}

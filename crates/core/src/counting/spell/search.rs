//! Finds the words near a query, one distance at a time.

use std::cmp::Reverse;

use super::Speller;
use super::distance::{can_start_with, is_within};
use super::index::{Variants, WINDOW};
use crate::counting::trie::Trie;
use crate::counting::{Entries, cesu};
use crate::{Error, Result};

/// The longest word that is corrected, in code points.
pub const MAX_QUERY_LETTERS: usize = 1024;
/// More postings than this mean that many words share a window, as addresses and part numbers do.
/// The trie tells those apart faster.
const CROWD: usize = if cfg!(test) { 24 } else { 4096 };

/// Words by distance, then most common first, then by key.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Suggestions {
    pub words: Entries,
    pub distances: Vec<u8>,
}

struct Query<'a> {
    speller: &'a Speller,
    trie: &'a Trie,
    word: &'a [u8],
    letters: Vec<u32>,
    /// The letters of the word that is being checked.
    other: Vec<u32>,
}

impl Speller {
    /// The first `limit` words within `max_distance` of `word`. `trie` holds this speller's words.
    pub fn suggest(
        &self,
        trie: &Trie,
        word: &[u8],
        max_distance: usize,
        limit: usize,
    ) -> Result<Suggestions> {
        let mut found = Suggestions::default();
        let count = trie.get(word);
        if count > 0 && limit > 0 {
            found.words.push(word, count)?;
            found.distances.push(0);
        }
        let max_distance = max_distance.min(self.max_distance);
        if found.words.len() == limit || max_distance == 0 {
            return Ok(found);
        }
        let reach = trie.longest() + max_distance;
        let length = cesu::code_points(word).take(reach + 1).count();
        if length > reach {
            return Ok(found);
        }
        if length > MAX_QUERY_LETTERS {
            return Err(Error::limit(format!(
                "the limit on the letters of a word to correct is {MAX_QUERY_LETTERS}, got {length}"
            )));
        }

        let mut letters = Vec::with_capacity(length);
        letters.extend(cesu::code_points(word));
        let mut query = Query { speller: self, trie, word, letters, other: Vec::new() };
        for distance in 1..=max_distance {
            let wanted = limit - found.words.len();
            if wanted > 0 {
                query.add_words_at(distance, wanted, &mut found)?;
            }
        }
        Ok(found)
    }
}

impl Query<'_> {
    /// Adds the best `wanted` of the words that are `distance` away and no nearer.
    fn add_words_at(
        &mut self,
        distance: usize,
        wanted: usize,
        found: &mut Suggestions,
    ) -> Result<()> {
        let walked;
        let mut matches = Vec::new();
        let any_nearer = !found.words.is_empty();
        if let Some(mut ids) = self.candidates(distance)? {
            if wanted > 1 {
                ids.sort_unstable();
                ids.dedup();
            }
            for id in ids {
                let Some((word, count)) = self.speller.entry(self.trie, id as usize) else {
                    continue;
                };
                // When one word is wanted, most candidates lose by their count, unchecked.
                let loses = wanted == 1
                    && matches.last().is_some_and(|best| (Reverse(count), word) >= *best);
                if !loses && self.is_at(word, distance, any_nearer) {
                    matches.try_reserve(1)?;
                    matches.push((Reverse(count), word));
                }
            }
        } else {
            walked = self.walk(distance, any_nearer)?;
            matches.try_reserve(walked.len())?;
            matches.extend(walked.iter().map(|(word, count)| (Reverse(count), word)));
        }
        matches.sort_unstable();
        matches.dedup();
        for &(Reverse(count), word) in matches.iter().take(wanted) {
            found.words.push(word, count)?;
            found.distances.push(distance as u8);
        }
        Ok(())
    }

    /// The ids of all words that may be within `distance`, unless they are a crowd.
    fn candidates(&self, distance: usize) -> Result<Option<Vec<u32>>> {
        // The neighbours of a short word are many because they are near, and a walk cannot help.
        let most = if self.letters.len() + distance < WINDOW { usize::MAX } else { CROWD };
        let mut variants = Variants::new();
        let hashes = variants.of(self.word, distance);
        let mut ids = Vec::new();
        let is_complete = self.speller.postings.find(hashes, distance, most, &mut ids)?
            && self.speller.chains.find(hashes, distance, most, &mut ids)?;
        Ok(is_complete.then_some(ids))
    }

    fn walk(&mut self, distance: usize, any_nearer: bool) -> Result<Entries> {
        let (mut matches, mut walk) = (Entries::default(), self.trie.walk(&[]));
        while let Some((word, count)) =
            walk.next(|_| true, |prefix| self.may_start_with(prefix, distance))
        {
            if self.is_at(word, distance, any_nearer) {
                matches.push(word, count)?;
            }
        }
        Ok(matches)
    }

    fn may_start_with(&mut self, prefix: &[u8], distance: usize) -> bool {
        // A prefix can end inside a letter, so only what is surely whole is compared.
        let ends_letter = |&end: &usize| matches!(prefix[..end], [] | [.., 0..0x80] | [.., 0xc0..0xe0, _] | [.., 0xe0..0xed | 0xee | 0xef, _, _] | [.., 0xed, 0x80..0xa0 | 0xb0..0xc0, _]);
        let end = (0..=prefix.len()).rev().find(ends_letter).unwrap_or(0);
        self.spell_out(&prefix[..end], distance);
        can_start_with(&self.letters, &self.other, distance, &self.speller.alphabet)
    }

    /// One letter too many is enough to show that a word is too long.
    fn spell_out(&mut self, word: &[u8], distance: usize) {
        self.other.clear();
        self.other.extend(cesu::code_points(word).take(self.letters.len() + distance + 1));
    }

    #[inline]
    fn is_at(&mut self, word: &[u8], distance: usize, any_nearer: bool) -> bool {
        let alphabet = &self.speller.alphabet;
        if self.word.len() == self.letters.len() && word.is_ascii() {
            let within = |distance| is_within(self.word, word, distance, alphabet);
            return within(distance) && !(any_nearer && within(distance - 1));
        }
        self.spell_out(word, distance);
        let within = |distance| is_within(&self.letters, &self.other, distance, alphabet);
        within(distance) && !(any_nearer && within(distance - 1))
    }
}

impl Speller {
    /// The word with this id and its count, unless it was deleted.
    #[inline]
    fn entry(&self, trie: &Trie, id: usize) -> Option<(&[u8], u64)> {
        let (word, count) = match id.checked_sub(self.packed.len()) {
            None => (self.packed.key(id), self.packed.counts()[id]),
            Some(index) if index < self.added.len() => {
                (self.added.key(index), trie.get(self.added.key(index)))
            }
            Some(_) => return None,
        };
        (count > 0).then_some((word, count))
    }
}

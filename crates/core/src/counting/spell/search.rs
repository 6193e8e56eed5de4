//! Finds the words near a query, one distance at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Speller;
use super::distance::{can_start_with, is_within};
use super::index::{Variants, WINDOW};
use super::sieve::{LANES, Sieve};
use crate::counting::trie::Trie;
use crate::counting::{Entries, cesu};
use crate::memory::{prefetch, try_filled, try_with_capacity};
use crate::{Error, Result};

/// The longest word that is corrected, in code points.
pub const MAX_QUERY_LETTERS: usize = 1024;
/// More postings than this mean that many words share a window, as addresses and part numbers do.
/// The trie tells those apart faster.
const CROWD: usize = if cfg!(test) { 24 } else { 4096 };
/// The same for a word that the sieve sees whole, whose candidates cost far less. A large dictionary
/// of a language stays below it, and must: there a walk takes milliseconds.
const SIFTED_CROWD: usize = if cfg!(test) { 48 } else { 32 << 10 };

/// Words by distance, then most common first, then by key.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Suggestions {
    pub words: Entries,
    pub distances: Vec<u8>,
}

/// A word that may be near, after its count. The greatest is the best suggestion.
type Suspect<'a> = (u64, Reverse<&'a [u8]>);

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
            if found.words.len() < limit {
                query.add_words_at(distance, limit, &mut found)?;
            }
        }
        Ok(found)
    }
}

impl<'a> Query<'a> {
    /// Adds the best of the words that are `distance` away and no nearer, up to `limit` in all.
    fn add_words_at(
        &mut self,
        distance: usize,
        limit: usize,
        found: &mut Suggestions,
    ) -> Result<()> {
        let walked;
        let any_nearer = !found.words.is_empty();
        let mut suspects = Vec::new();
        if let Some(ids) = self.candidates(distance)? {
            suspects = self.sift(&ids, distance)?;
        } else {
            walked = self.walk(distance)?;
            suspects.try_reserve(walked.len())?;
            suspects.extend(walked.iter().map(|(word, count)| (count, Reverse(word))));
        }
        // Best first, so that the rest are never checked. A word may be there more than once.
        let (mut suspects, mut last) = (BinaryHeap::from(suspects), None);
        while found.words.len() < limit
            && let Some((count, Reverse(word))) = suspects.pop()
        {
            if last.replace(word) != Some(word) && self.is_at(word, distance, any_nearer) {
                found.words.push(word, count)?;
                found.distances.push(distance as u8);
            }
        }
        Ok(())
    }

    /// The count and the word of each of `ids` that passes the sieve.
    fn sift(&self, ids: &[u32], distance: usize) -> Result<Vec<Suspect<'a>>> {
        let Speller { packed, added, .. } = self.speller;
        let (text, ends, counts) = packed.parts();
        let ids = ids.iter().map(|&id| id as usize);
        // A word is two cache misses away. With a loop for each, those of all the words overlap.
        ids.clone().for_each(|id| prefetch(ends, id));
        let sieve = Sieve::new(&self.letters, distance);
        for &end in ids.clone().filter_map(|id| ends.get(id)) {
            prefetch(text, (end as usize).wrapping_sub(1));
        }
        let mut suspects = try_with_capacity(ids.len())?;
        for id in ids {
            let (words, index) =
                id.checked_sub(packed.len()).map_or((packed, id), |at| (added, at));
            if index < words.len() && sieve.passes(words.parts().0, words.span(index)) {
                let word = words.key(index);
                let count = counts.get(id).copied().unwrap_or_else(|| self.trie.get(word));
                suspects.push((count, Reverse(word)));
            }
        }
        // A deleted word has a count of 0.
        suspects.retain(|&(count, _)| count > 0);
        Ok(suspects)
    }

    /// The ids of all words that may be within `distance`, unless they are too many.
    fn candidates(&self, distance: usize) -> Result<Option<Vec<u32>>> {
        let most = match self.letters.len() {
            // The neighbours of a short word are many because they are near, and a walk cannot help.
            len if len + distance < WINDOW => usize::MAX,
            ..=LANES => SIFTED_CROWD,
            _ => CROWD,
        };
        let mut variants = Variants::new();
        let hashes = variants.of(self.word, distance);
        let mut ids = Vec::new();
        let is_complete = self.speller.postings.find(hashes, distance, most, &mut ids)?
            && self.speller.chains.find(hashes, distance, most, &mut ids)?;
        is_complete.then(|| without_most_repeats(ids)).transpose()
    }

    /// The words within `distance`.
    fn walk(&mut self, distance: usize) -> Result<Entries> {
        let (mut matches, mut walk) = (Entries::default(), self.trie.walk(&[]));
        while let Some((word, count)) =
            walk.next(|_| true, |prefix| self.may_start_with(prefix, distance))
        {
            if self.is_at(word, distance, false) {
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

/// A word is filed under many of the hashes of a query. One pass finds most such repeats.
fn without_most_repeats(mut ids: Vec<u32>) -> Result<Vec<u32>> {
    let mut last_seen = try_filled(u32::MAX, ids.len().next_power_of_two())?;
    let (mask, mut len) = (last_seen.len() - 1, 0);
    for index in 0..ids.len() {
        // Written unconditionally, since a branch here could not be predicted.
        let id = ids[index];
        ids[len] = id;
        len += usize::from(std::mem::replace(&mut last_seen[id as usize & mask], id) != id);
    }
    ids.truncate(len);
    Ok(ids)
}

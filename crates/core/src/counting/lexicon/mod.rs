//! Counted strings, with the rules of a `TrieCounter` or the index of a `SpellDict`.
//!
//! A call that fails leaves every count as it was.

mod addition;

use std::sync::Arc;

pub use addition::Addition;

use super::spell::{IndexParts, SpellParts, Speller, Suggestions, Words};
use super::trie::Trie;
use super::{Alphabet, Entries, MAX_COUNT, cesu, count_overflow, damaged};
use crate::memory::try_with_capacity;
use crate::{Error, ErrorClass, Result};

/// What a count in a batch does to the count that a key has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combine {
    Add,
    Set,
}

#[derive(Debug)]
pub struct Lexicon {
    /// It and the speller are shared only with the fork of an `Addition`.
    trie: Arc<Trie>,
    /// The letters that a key may have.
    alphabet: Alphabet,
    speller: Option<Arc<Speller>>,
    /// While there is a fork, each key that was written since and the change of its count, as an `i64`.
    journal: Option<Entries>,
}

/// `Arc::make_mut` for a part whose copy may fail.
#[inline]
fn unshare<T>(part: &mut Arc<T>, copy: impl FnOnce(&T) -> Result<T>) -> Result<&mut T> {
    if Arc::strong_count(part) > 1 {
        *part = Arc::new(copy(part)?);
    }
    Ok(Arc::get_mut(part).expect("only its owner shares a part"))
}

fn total_overflow() -> Error {
    Error::limit(format!("the limit on the sum of all counts is {}", u64::MAX))
}

fn check_change(alphabet: &Alphabet, key: &[u8], old: u64, new: u64) -> Result<()> {
    if new > MAX_COUNT {
        return Err(count_overflow(key));
    }
    if old == 0 && new > 0 { alphabet.check(key) } else { Ok(()) }
}

impl Lexicon {
    /// An empty counter that refuses keys with letters outside `alphabet`.
    pub fn counter(alphabet: Alphabet) -> Self {
        Self::counter_of(Trie::default(), alphabet)
    }

    /// An empty dictionary whose edits bring in only letters of `alphabet`.
    pub fn dictionary(max_distance: usize, alphabet: Alphabet) -> Result<Self> {
        let speller = Speller::build(Entries::default(), max_distance, alphabet)?;
        Ok(Self { speller: Some(speller.into()), ..Self::counter(Alphabet::UNICODE) })
    }

    pub fn counter_of(trie: Trie, alphabet: Alphabet) -> Self {
        Self { trie: trie.into(), alphabet, speller: None, journal: None }
    }

    /// The inverse of `trie` and `to_spell_parts`, for vectors that may be damaged.
    pub fn dictionary_from_parts(
        trie: Trie,
        words: Words,
        index: IndexParts,
        max_distance: usize,
        alphabet: Alphabet,
    ) -> Result<Self> {
        let speller = Speller::from_parts(words, index, max_distance, alphabet)?;
        let words = speller.packed_words();
        if (words.len(), words.counts().iter().sum()) != (trie.len(), trie.total()) {
            return Err(damaged("the words of the dictionary are not those of its trie"));
        }
        Ok(Self { speller: Some(speller.into()), ..Self::counter_of(trie, Alphabet::UNICODE) })
    }

    /// The words and the index of a dictionary. Equal dictionaries give equal parts.
    pub fn to_spell_parts(&self) -> Result<SpellParts> {
        let speller = self.speller();
        if speller.is_packed() {
            return speller.to_parts();
        }
        speller.rebuilt(self.trie.all_entries()?)?.to_parts()
    }

    fn speller(&self) -> &Speller {
        self.speller.as_ref().expect("the lexicon is a dictionary")
    }

    pub fn trie(&self) -> &Trie {
        &self.trie
    }

    /// The first `limit` words of a dictionary within `max_distance` of `word`.
    pub fn suggest(&self, word: &[u8], max_distance: usize, limit: usize) -> Result<Suggestions> {
        self.speller().suggest(&self.trie, word, max_distance, limit)
    }

    /// The best suggestion for each of `words`, or where there is none, a count of 0.
    pub fn correct_all(&self, words: &Entries) -> Result<Entries> {
        let mut corrections = Entries::with_capacity(words.len(), 0)?;
        for (word, _) in words.iter() {
            let best = self.suggest(word, usize::MAX, 1)?.words;
            let (correction, count) = best.iter().next().unwrap_or_default();
            corrections.push(correction, count)?;
        }
        Ok(corrections)
    }

    /// Adds `amount`, which may be negative, and gives the new count.
    pub fn add(&mut self, key: &[u8], amount: i64) -> Result<u64> {
        let (_, new) = self.write(key, |old| {
            old.checked_add_signed(amount).ok_or_else(|| {
                let key = cesu::quote(key);
                let message =
                    format!("a count must be 0 or more, got {old} and then {amount} for {key}");
                Error::new(ErrorClass::RangeError, "OUT_OF_RANGE", message)
            })
        })?;
        self.tidy();
        Ok(new)
    }

    /// Sets the count, where 0 deletes, and gives the old one.
    pub fn set(&mut self, key: &[u8], count: u64) -> Result<u64> {
        let (old, _) = self.write(key, |_| Ok(count))?;
        self.tidy();
        Ok(old)
    }

    /// As `Trie::update`, within the limits and with the speller following.
    fn write(&mut self, key: &[u8], next: impl FnOnce(u64) -> Result<u64>) -> Result<(u64, u64)> {
        let Self { trie, alphabet, speller, journal } = self;
        let trie = unshare(trie, Trie::try_clone)?;
        let mut speller = speller.as_mut().map(|it| unshare(it, Speller::try_clone)).transpose()?;
        let (len, total) = (trie.len(), trie.total());
        let (old, new) = trie.update(key, |old| {
            let new = next(old)?;
            check_change(alphabet, key, old, new)?;
            (total - old).checked_add(new).ok_or_else(total_overflow)?;
            if let Some(speller) = speller.as_mut().filter(|_| old == 0 && new > 0) {
                speller.reserve_one(key, len + 1)?;
            }
            Ok(new)
        })?;
        if let Some(speller) = speller {
            speller.record(key, old, new);
        }
        addition::record(journal, key, old, new);
        Ok((old, new))
    }

    /// Packs the speller when that is due. Without the memory for it, the old one is still right.
    fn tidy(&mut self) {
        if let Some(speller) =
            self.speller.as_mut().filter(|speller| speller.needs_rebuild_after(0))
            && let Ok(rebuilt) = self.trie.all_entries().and_then(|words| speller.rebuilt(words))
        {
            *speller = rebuilt.into();
        }
    }

    /// Applies every entry of `batch`, in order.
    pub fn apply(&mut self, batch: Entries, combine: Combine) -> Result<()> {
        let changes = self.changes_by(batch, combine)?;
        // One by one, the sum passes through values that must fit too.
        let peak =
            changes.counts().iter().try_fold(self.trie.total(), |sum, &new| sum.checked_add(new));
        if !self.is_worth_rebuilding(changes.len()) && peak.is_some() {
            return self.write_each(&changes);
        }
        // A failure ends the journal, which by then has changes that were not made.
        let mut journal = self.journal.take();
        if journal.is_some() {
            for (key, new) in changes.iter() {
                addition::record(&mut journal, key, self.trie.get(key), new);
            }
        }
        self.rebuild_with(changes)?;
        self.journal = journal;
        Ok(())
    }

    fn is_worth_rebuilding(&self, changes: usize) -> bool {
        changes > self.trie.len() / 4
    }

    /// The keys whose counts `batch` changes, in order, with their new counts, all within the limits.
    fn changes_by(&self, batch: Entries, combine: Combine) -> Result<Entries> {
        let batch = batch.by_key()?;
        let mut changes = Entries::with_capacity(batch.len(), batch.bytes_before(batch.len()))?;
        let mut total = u128::from(self.trie.total());
        let mut entries = batch.iter().peekable();
        while let Some((key, mut new)) = entries.next() {
            let old = self.trie.get(key);
            let combined = |count: u64, next| match combine {
                Combine::Add => count.saturating_add(next),
                Combine::Set => next,
            };
            new = combined(old, new);
            while let Some((_, next)) = entries.next_if(|&(other, _)| other == key) {
                new = combined(new, next);
            }
            check_change(&self.alphabet, key, old, new)?;
            total = total - u128::from(old) + u128::from(new);
            if new != old {
                changes.push(key, new)?;
            }
        }
        u64::try_from(total).map_err(|_| total_overflow())?;
        Ok(changes)
    }

    /// Raises counts first: that can fail, and is undone by lowering them, which cannot.
    fn write_each(&mut self, changes: &Entries) -> Result<()> {
        let mut olds = try_with_capacity(changes.len())?;
        olds.extend(changes.iter().map(|(key, _)| self.trie.get(key)));
        let changes = || changes.iter().zip(&olds).map(|((key, new), &old)| (key, old, new));
        let raises = || changes().filter(|(_, old, new)| new > old);
        let mut set = |key, count| self.write(key, |_| Ok(count)).map(drop);
        for (done, (key, _, new)) in raises().enumerate() {
            if let Err(error) = set(key, new) {
                raises().take(done).try_for_each(|(key, old, _)| set(key, old))?;
                return Err(error);
            }
        }
        changes().filter(|(_, old, new)| new < old).try_for_each(|(key, _, new)| set(key, new))?;
        self.tidy();
        Ok(())
    }

    /// Builds everything anew, with the counts of `changes`, whose keys ascend.
    fn rebuild_with(&mut self, changes: Entries) -> Result<()> {
        let entries = if self.trie.is_empty() { changes } else { self.merged_with(&changes)? };
        let trie = Trie::from_sorted(&entries)?;
        let speller = self.speller.as_ref().map(|speller| speller.rebuilt(entries)).transpose()?;
        (self.trie, self.speller) = (trie.into(), speller.map(Arc::new));
        Ok(())
    }

    fn merged_with(&self, changes: &Entries) -> Result<Entries> {
        let mut merged = Entries::default();
        let mut keep = |key: &[u8], count| if count > 0 { merged.push(key, count) } else { Ok(()) };
        let (mut changes, mut walk) = (changes.iter().peekable(), self.trie.walk(&[]));
        while let Some((key, count)) = walk.next(|_| true, |_| true) {
            while let Some((key, count)) = changes.next_if(|&(other, _)| other < key) {
                keep(key, count)?;
            }
            keep(key, changes.next_if(|&(other, _)| other == key).map_or(count, |(_, new)| new))?;
        }
        changes.try_for_each(|(key, count)| keep(key, count))?;
        Ok(merged)
    }

    /// Deletes the keys of `batch`, and gives how many there were.
    pub fn delete_all(&mut self, mut batch: Entries) -> Result<usize> {
        let before = self.trie.len();
        batch.counts_mut().fill(0);
        self.apply(batch, Combine::Set)?;
        Ok(before - self.trie.len())
    }

    pub fn delete_prefix(&mut self, prefix: &[u8]) -> Result<usize> {
        self.delete_all(self.trie.entries(prefix, None, usize::MAX)?)
    }

    pub fn has_same_counts(&self, other: &Self) -> bool {
        let (mut mine, mut theirs) = (self.trie.walk(&[]), other.trie.walk(&[]));
        self.trie.len() == other.trie.len()
            && (0..self.trie.len())
                .all(|_| mine.next(|_| true, |_| true) == theirs.next(|_| true, |_| true))
    }

    /// Rebuilds in the least memory.
    pub fn shrink_to_fit(&mut self) -> Result<()> {
        self.rebuild_with(Entries::default())
    }

    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            speller: self.speller.as_deref().map(Speller::try_clone).transpose()?.map(Arc::new),
            ..Self::counter_of(self.trie.try_clone()?, self.alphabet.clone())
        })
    }

    pub fn memory_usage(&self) -> usize {
        self.trie.memory_usage() + self.speller.as_deref().map_or(0, Speller::memory_usage)
    }
}

#[cfg(test)]
mod tests;

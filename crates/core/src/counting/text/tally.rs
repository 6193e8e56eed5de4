//! The counts of tokens, and where each first appeared.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use indexmap::IndexMap;

use crate::counting::{Entries, cesu};
use crate::memory::{prefetch, try_to_vec, try_with_capacity};
use crate::{Error, Result};

/// The longest token, in bytes of UTF-8.
pub const MAX_TOKEN_BYTES: usize = 1 << 20;

pub fn token_too_long(token: &[u8]) -> Error {
    let token = cesu::quote(token);
    Error::limit(format!(
        "the limit on the bytes of a token is {MAX_TOKEN_BYTES}, got more in {token}"
    ))
}

#[derive(Clone, Copy)]
struct Seen {
    count: u64,
    first: u64,
}

impl Seen {
    fn absorb(&mut self, other: Self) {
        (self.count, self.first) = (self.count + other.count, self.first.min(other.first));
    }
}

/// A token that fits the table itself: its bytes, zeros, and its length in the last byte.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Short([u8; 16]);

impl Short {
    const MAX_LEN: usize = 15;
    const MASKS: [u128; 16] = {
        let (mut masks, mut len) = ([0; 16], 0);
        while len < masks.len() {
            masks[len] = (1 << (8 * len)) - 1;
            len += 1;
        }
        masks
    };

    /// Reads sixteen bytes whatever the length, where `text` has them.
    #[inline(always)]
    fn of(text: &[u8], token: Range<usize>) -> Option<Self> {
        let len = token.end - token.start;
        let mask = Self::MASKS.get(len)?;
        let bytes = text[token.start..].first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; 16];
            padded[..len].copy_from_slice(&text[token]);
            padded
        });
        Some(Self((u128::from_le_bytes(bytes) & mask | (len as u128) << 120).to_le_bytes()))
    }

    fn bytes(&self) -> &[u8] {
        &self.0[..self.0[Self::MAX_LEN].into()]
    }

    #[inline(always)]
    fn hash(self, hasher: &RandomState) -> u64 {
        hasher.hash_one(u128::from_le_bytes(self.0))
    }
}

/// Aligned so that the tallies of two threads share no cache line.
#[derive(Default)]
#[repr(align(128))]
pub struct Tally {
    hasher: RandomState,
    short: HashTable<(Short, Seen)>,
    long: IndexMap<Vec<u8>, Seen, RandomState>,
}

/// A tally of fewer tokens stays in the cache.
const CACHED_TOKENS: usize = if cfg!(any(test, fuzzing)) { 8 } else { 16 << 10 };
/// How many entries are fetched together while tallies are merged.
const MERGE_BATCH: usize = 64;

impl Tally {
    /// Starts to load the entries of `tokens`. No step here waits for the one before, so the cache
    /// misses overlap, as they cannot in a loop that branches on what it finds.
    #[inline(always)]
    pub fn fetch(&self, text: &[u8], tokens: impl Iterator<Item = Range<usize>>) {
        if self.short.len() >= CACHED_TOKENS {
            tokens
                .filter_map(|token| Short::of(text, token))
                .for_each(|short| self.fetch_one(short));
        }
    }

    #[inline(always)]
    fn fetch_one(&self, short: Short) {
        if let Some(entry) = self.short.iter_hash(short.hash(&self.hasher)).next() {
            prefetch(std::slice::from_ref(entry), 0);
        }
    }

    /// Counts `text[token]` if it was added before, and says whether it was.
    #[inline(always)]
    pub fn add_if_known(&mut self, text: &[u8], token: Range<usize>) -> bool {
        self.find(text, token).map(|seen| seen.count += 1).is_some()
    }

    /// Counts `text[token]`, where `text` starts at `position`.
    #[inline]
    pub fn add(&mut self, text: &[u8], token: Range<usize>, position: u64) -> Result<()> {
        if token.len() > MAX_TOKEN_BYTES {
            return Err(token_too_long(&text[token]));
        }
        self.absorb(text, token.clone(), Seen { count: 1, first: position + token.start as u64 })
    }

    #[inline(always)]
    fn find(&mut self, text: &[u8], token: Range<usize>) -> Option<&mut Seen> {
        match Short::of(text, token.clone()) {
            Some(short) => {
                let found =
                    self.short.find_mut(short.hash(&self.hasher), |(other, _)| *other == short);
                found.map(|(_, seen)| seen)
            }
            None => self.long.get_mut(&text[token]),
        }
    }

    #[inline]
    fn absorb(&mut self, text: &[u8], token: Range<usize>, seen: Seen) -> Result<()> {
        if let Some(known) = self.find(text, token.clone()) {
            known.absorb(seen);
        } else if let Some(short) = Short::of(text, token.clone()) {
            self.insert_short(short, seen)?;
        } else {
            self.long.try_reserve(1).map_err(|_| Error::out_of_memory())?;
            self.long.insert(try_to_vec(&text[token])?, seen);
        }
        Ok(())
    }

    fn insert_short(&mut self, short: Short, seen: Seen) -> Result<()> {
        let rehash = |(other, _): &(Short, Seen)| other.hash(&self.hasher);
        self.short.try_reserve(1, rehash).map_err(|_| Error::out_of_memory())?;
        self.short.insert_unique(short.hash(&self.hasher), (short, seen), rehash);
        Ok(())
    }

    fn absorb_all(&mut self, other: Self) -> Result<()> {
        let mut ahead = other.short.iter();
        for (index, (short, seen)) in other.short.iter().enumerate() {
            if index % MERGE_BATCH == 0 {
                ahead.by_ref().take(MERGE_BATCH).for_each(|&(short, _)| self.fetch_one(short));
            }
            self.absorb(&short.0, 0..short.bytes().len(), *seen)?;
        }
        other.long.iter().try_for_each(|(token, seen)| self.absorb(token, 0..token.len(), *seen))
    }

    fn iter(&self) -> impl Iterator<Item = (&[u8], Seen)> {
        let short = self.short.iter().map(|(short, seen)| (short.bytes(), *seen));
        short.chain(self.long.iter().map(|(token, seen)| (token.as_slice(), *seen)))
    }

    /// Takes out the tokens that lower-casing might change.
    fn split_off_cased(&mut self) -> Result<Vec<(Vec<u8>, Seen)>> {
        let may_change =
            |token: &[u8]| token.iter().any(|byte| byte.is_ascii_uppercase() || !byte.is_ascii());
        let mut cased = Vec::new();
        for (token, seen) in self.iter().filter(|(token, _)| may_change(token)) {
            cased.try_reserve(1)?;
            cased.push((try_to_vec(token)?, seen));
        }
        self.short.retain(|(short, _)| !may_change(short.bytes()));
        self.long.retain(|token, _| !may_change(token));
        Ok(cased)
    }

    /// The tokens of both tallies as keys, in order of first appearance. Lower-casing waits until
    /// here, where it is done once for each spelling and not once for each token.
    pub fn merge([mut all, other]: [Self; 2], lowercase: bool) -> Result<Entries> {
        all.absorb_all(other)?;
        if lowercase {
            let mut lower = Vec::new();
            for (token, seen) in all.split_off_cased()? {
                lower.clear();
                push_lowercase(&token, &mut lower);
                all.absorb(&lower, 0..lower.len(), seen)?;
            }
        }
        let mut tokens = try_with_capacity(all.short.len() + all.long.len())?;
        tokens.extend(all.iter());
        tokens.sort_unstable_by_key(|(_, seen)| seen.first);
        let mut entries = Entries::with_capacity(tokens.len(), 0)?;
        for (index, &(token, seen)) in tokens.iter().enumerate() {
            if let Some((later, _)) = tokens.get(index + 16) {
                prefetch(later, 0);
            }
            entries.push_with(seen.count, |keys| cesu::push_text(token, keys))?;
        }
        Ok(entries)
    }
}

/// Appends WTF-8 `text` as `toLowerCase` gives it.
pub fn push_lowercase(text: &[u8], out: &mut Vec<u8>) {
    if text.is_ascii() {
        return out.extend(text.iter().map(u8::to_ascii_lowercase));
    }
    for chunk in text.utf8_chunks() {
        out.extend_from_slice(chunk.valid().to_lowercase().as_bytes());
        out.extend_from_slice(chunk.invalid());
    }
}

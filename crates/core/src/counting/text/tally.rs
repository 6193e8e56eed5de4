//! The counts of tokens, and where each first appeared.

use std::mem::replace;
use std::ops::Range;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::short::{AHEAD, Cell, Seen, Short, ShortTable};
use crate::counting::{Entries, cesu};
use crate::memory::{discard, try_to_vec};
use crate::threads::join;
use crate::{Error, Result};

/// The longest token, in bytes of UTF-8.
pub const MAX_TOKEN_BYTES: usize = 1 << 20;

pub fn token_too_long(token: &[u8]) -> Error {
    let token = cesu::quote(token);
    Error::limit(format!(
        "the limit on the bytes of a token is {MAX_TOKEN_BYTES}, got more in {token}"
    ))
}

/// Aligned so that the tallies of two threads share no cache line.
#[derive(Default)]
#[repr(align(128))]
pub struct Tally {
    short: ShortTable,
    long: IndexMap<Vec<u8>, Seen, RandomState>,
}

/// Fewer tokens than this are not worth a second thread.
const PARALLEL_TOKENS: usize = if cfg!(any(test, fuzzing)) { 8 } else { 8 << 10 };

impl Tally {
    /// Starts to load the cell of `text[token]`.
    #[inline(always)]
    pub fn fetch(&self, text: &[u8], token: Range<usize>) {
        if let Some(short) = Short::of(text, token) {
            self.short.fetch(short);
        }
    }

    /// Counts `text[token]` if it was added before, and says whether it was.
    #[inline(always)]
    pub fn add_if_known(&mut self, text: &[u8], token: Range<usize>) -> bool {
        let seen = match Short::of(text, token.clone()) {
            Some(short) => self.short.find(short),
            None => self.long.get_mut(&text[token]),
        };
        seen.map(|seen| seen.count += 1).is_some()
    }

    /// Counts `text[token]`, where `text` starts at `position`.
    #[inline]
    pub fn add(&mut self, text: &[u8], token: Range<usize>, position: u64) -> Result<()> {
        if token.len() > MAX_TOKEN_BYTES {
            return Err(token_too_long(&text[token]));
        }
        self.absorb(text, token.clone(), Seen { count: 1, first: position + token.start as u64 })
    }

    #[inline]
    fn absorb(&mut self, text: &[u8], token: Range<usize>, seen: Seen) -> Result<()> {
        if let Some(short) = Short::of(text, token.clone()) {
            self.short.absorb(short, seen)?;
        } else if let Some(known) = self.long.get_mut(&text[token.clone()]) {
            known.absorb(seen);
        } else {
            self.long.try_reserve(1).map_err(|_| Error::out_of_memory())?;
            self.long.insert(try_to_vec(&text[token])?, seen);
        }
        Ok(())
    }

    /// Moves the count of each token to its lower case.
    fn lowercase(&mut self) -> Result<()> {
        let may_change =
            |token: &[u8]| token.iter().any(|byte| byte.is_ascii_uppercase() || !byte.is_ascii());
        let (mut text, mut moved) = (Vec::new(), Vec::new());
        let long = self.long.iter_mut().map(|(token, seen)| (token.as_slice(), seen));
        for (token, seen) in
            self.short.iter_mut().chain(long).filter(|(token, _)| may_change(token))
        {
            let start = text.len();
            // A lower case is at most half as long again.
            text.try_reserve(2 * token.len())?;
            moved.try_reserve(1)?;
            push_lowercase(token, &mut text);
            moved.push((start..text.len(), replace(seen, Seen::NEVER)));
        }
        for (index, (token, seen)) in moved.iter().enumerate() {
            if let Some((later, _)) = moved.get(index + AHEAD) {
                self.fetch(&text, later.clone());
            }
            self.absorb(&text, token.clone(), *seen)?;
        }
        Ok(())
    }

    /// The tokens of both tallies as keys, in order of first appearance. Lower-casing waits until
    /// here, where it is done once for each spelling and not once for each token.
    pub fn merge([mut all, mut other]: [Self; 2], lowercase: bool) -> Result<Entries> {
        let is_large = other.short.len() >= PARALLEL_TOKENS;
        if lowercase {
            let (mine, theirs) = join_if(is_large, || all.lowercase(), || other.lowercase());
            mine.and(theirs)?;
        }
        for (token, seen) in &other.long {
            all.absorb(token, 0..token.len(), *seen)?;
        }
        let mut theirs = other.short.into_cells();
        all.short.absorb_known(&mut theirs);
        let in_order = |mut cells: Vec<Cell>| {
            cells.sort_unstable_by_key(|cell| cell.seen.first);
            cells
        };
        let (mine, theirs) =
            join_if(is_large, || in_order(all.short.into_cells()), || in_order(theirs));

        all.long.retain(|_, seen| seen.count > 0);
        all.long.sort_unstable_by_key(|_, seen| seen.first);

        let mut entries = Entries::with_capacity(mine.len() + theirs.len() + all.long.len(), 0)?;
        let short = interleave(mine.iter().map(Cell::entry), theirs.iter().map(Cell::entry));
        let long = all.long.iter().map(|(token, &seen)| (token.as_slice(), seen));
        for (token, seen) in interleave(short, long) {
            entries.push_with(seen.count, |keys| cesu::push_text(token, keys))?;
        }
        [mine, theirs].into_iter().for_each(discard);
        Ok(entries)
    }
}

/// Two lists that are in order of first appearance, as one.
fn interleave<'a>(
    one: impl Iterator<Item = (&'a [u8], Seen)>,
    other: impl Iterator<Item = (&'a [u8], Seen)>,
) -> impl Iterator<Item = (&'a [u8], Seen)> {
    let (mut one, mut other) = (one.peekable(), other.peekable());
    std::iter::from_fn(move || {
        let bound = other.peek().map_or(u64::MAX, |(_, seen)| seen.first);
        one.next_if(|(_, seen)| seen.first < bound).or_else(|| other.next())
    })
}

fn join_if<A, B: Send>(
    is_large: bool,
    mine: impl FnOnce() -> A,
    theirs: impl FnOnce() -> B + Send,
) -> (A, B) {
    if is_large { join(mine, theirs) } else { (mine(), theirs()) }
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

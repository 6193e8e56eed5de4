//! The counts of short tokens, which are nearly all of a text, in a table that holds them whole.
//!
//! ```text
//! cell:  | bytes of the token | zeros | its length, or 0 if the cell is empty | count | first |
//! ```
//!
//! The hash alone says which cache line to fetch. `hashbrown` would read a control byte first, and
//! its memory cannot be given huge pages.

use std::hash::BuildHasher;
use std::mem::{replace, take};
use std::ops::Range;

use foldhash::fast::RandomState;

use crate::Result;
use crate::memory::{discard, prefetch, try_filled};

/// How often a token was seen, and where first.
#[derive(Clone, Copy)]
pub struct Seen {
    pub count: u64,
    pub first: u64,
}

impl Seen {
    pub const NEVER: Self = Self { count: 0, first: u64::MAX };

    #[inline]
    pub fn absorb(&mut self, other: Self) {
        (self.count, self.first) = (self.count + other.count, self.first.min(other.first));
    }
}

/// A token of 1 to 15 bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Short([u8; 16]);

impl Short {
    const NONE: Self = Self([0; 16]);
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
    pub fn of(text: &[u8], token: Range<usize>) -> Option<Self> {
        let len = token.end - token.start;
        let mask = Self::MASKS.get(len)?;
        let bytes = text[token.start..].first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; 16];
            padded[..len].copy_from_slice(&text[token]);
            padded
        });
        Some(Self((u128::from_le_bytes(bytes) & mask | (len as u128) << 120).to_le_bytes()))
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0[..self.0[Self::MAX_LEN].into()]
    }

    #[inline(always)]
    fn is_none(&self) -> bool {
        self.0[Self::MAX_LEN] == 0
    }
}

/// Aligned so that it lies in one cache line.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct Cell {
    pub token: Short,
    pub seen: Seen,
}

impl Cell {
    pub fn entry(&self) -> (&[u8], Seen) {
        (self.token.bytes(), self.seen)
    }
}

/// How many tokens ahead of its look-up a cell is fetched.
pub const AHEAD: usize = 16;
const EMPTY: Cell = Cell { token: Short::NONE, seen: Seen::NEVER };
const MIN_CELLS: usize = if cfg!(any(test, fuzzing)) { 4 } else { 128 };

/// Probing is linear, and nothing is ever removed.
#[derive(Default)]
pub struct ShortTable {
    hasher: RandomState,
    /// None, or a power of two of them.
    cells: Vec<Cell>,
    len: usize,
}

impl Drop for ShortTable {
    fn drop(&mut self) {
        discard(take(&mut self.cells));
    }
}

impl ShortTable {
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn wrap(&self, index: usize) -> usize {
        index & self.cells.len().wrapping_sub(1)
    }

    #[inline(always)]
    fn home(&self, token: Short) -> usize {
        self.wrap(self.hasher.hash_one(u128::from_le_bytes(token.0)) as usize)
    }

    /// Starts to load the cell of `token`.
    #[inline(always)]
    pub fn fetch(&self, token: Short) {
        prefetch(&self.cells, self.home(token));
    }

    /// The index of the cell of `token`, or else of the one that it would take.
    #[inline(always)]
    fn probe(&self, token: Short) -> std::result::Result<usize, usize> {
        let mut index = self.home(token);
        loop {
            match self.cells.get(index) {
                Some(cell) if cell.token == token => return Ok(index),
                Some(cell) if !cell.token.is_none() => index = self.wrap(index + 1),
                _ => return Err(index),
            }
        }
    }

    #[inline(always)]
    pub fn find(&mut self, token: Short) -> Option<&mut Seen> {
        self.probe(token).ok().map(|index| &mut self.cells[index].seen)
    }

    #[inline]
    pub fn absorb(&mut self, token: Short, seen: Seen) -> Result<()> {
        if 8 * self.len >= 5 * self.cells.len() {
            self.grow()?;
        }
        let index = self.probe(token).unwrap_or_else(|free| {
            (self.cells[free].token, self.len) = (token, self.len + 1);
            free
        });
        self.cells[index].seen.absorb(seen);
        Ok(())
    }

    /// Takes from `cells` those whose token is here too.
    pub fn absorb_known(&mut self, cells: &mut Vec<Cell>) {
        let mut left = 0;
        for index in 0..cells.len() {
            if let Some(later) = cells.get(index + AHEAD) {
                self.fetch(later.token);
            }
            let cell = cells[index];
            match self.find(cell.token) {
                Some(seen) => seen.absorb(cell.seen),
                None => (cells[left], left) = (cell, left + 1),
            }
        }
        cells.truncate(left);
    }

    fn grow(&mut self) -> Result<()> {
        let grown = try_filled(EMPTY, MIN_CELLS.max(2 * self.cells.len()))?;
        let old = replace(&mut self.cells, grown);
        for cell in old.iter().filter(|cell| !cell.token.is_none()) {
            let (Ok(index) | Err(index)) = self.probe(cell.token);
            self.cells[index] = *cell;
        }
        discard(old);
        Ok(())
    }

    /// The cells whose count is above 0, in no order.
    pub fn into_cells(mut self) -> Vec<Cell> {
        let (mut cells, mut len) = (take(&mut self.cells), 0);
        for index in 0..cells.len() {
            // Written unconditionally, since a branch here could not be predicted.
            cells[len] = cells[index];
            len += usize::from(cells[len].seen.count > 0);
        }
        cells.truncate(len);
        cells
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&[u8], &mut Seen)> {
        let cells = self.cells.iter_mut().filter(|cell| !cell.token.is_none());
        cells.map(|cell| (cell.token.bytes(), &mut cell.seen))
    }
}

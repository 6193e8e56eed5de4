//! Cuts WTF-8 text into tokens.
//!
//! The fast path knows only ASCII. It finds *runs*, the stretches between ASCII separators, 64 bytes
//! at a time, and looks each up in the tally. The tally holds only tokens, so a run found there is
//! one, in any script. Only a run that is not found is read character by character.

use std::ops::Range;
use std::sync::OnceLock;

use unicode_properties::{GeneralCategoryGroup as Group, UnicodeGeneralCategory};

use super::short::AHEAD;
use super::tally::Tally;
use crate::Result;
use crate::counting::cesu::{first_sequence, is_continuation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    /// Letters, marks and numbers, with single apostrophes between them.
    Words,
    Whitespace,
    /// Lines that are not empty.
    Lines,
    /// Code points.
    Chars,
}

/// Whether `point` is a letter, a mark or a number.
#[inline]
pub fn is_word_part(point: u32) -> bool {
    /// A bit for each code point of the first plane, filled in as scripts are met.
    static PAGES: [OnceLock<u128>; 512] = [const { OnceLock::new() }; 512];
    let look_up = |point| {
        let group = char::from_u32(point).map(UnicodeGeneralCategory::general_category_group);
        matches!(group, Some(Group::Letter | Group::Mark | Group::Number))
    };
    match PAGES.get(point as usize / 128) {
        Some(page) => {
            let fill = || (0..128).map(|bit| u128::from(look_up(point & !127 | bit)) << bit).sum();
            page.get_or_init(fill) >> (point % 128) & 1 == 1
        }
        None => look_up(point),
    }
}

fn is_apostrophe(point: u32) -> bool {
    matches!(point, 0x27 | 0x2019)
}

/// `\s` of JavaScript, which differs from Unicode's white space in two characters.
pub fn is_space(point: u32) -> bool {
    point == 0xfeff || point != 0x85 && char::from_u32(point).is_some_and(char::is_whitespace)
}

impl Split {
    #[inline]
    fn is_token_part(self, point: u32) -> bool {
        match self {
            Self::Words => is_word_part(point),
            Self::Whitespace => !is_space(point),
            Self::Lines => !matches!(point, 0x0a | 0x0d),
            Self::Chars => true,
        }
    }

    /// Whether no token can span the place before `text[index]`, whatever follows `text`.
    pub(super) fn can_cut(self, text: &[u8], index: usize) -> bool {
        if is_continuation(text[index]) {
            return false;
        }
        let point = first_sequence(&text[index..]).0;
        match self {
            Self::Chars => true,
            Self::Words if is_apostrophe(point) => {
                let previous = text[..index].iter().rposition(|&byte| !is_continuation(byte));
                previous.is_none_or(|start| !is_word_part(first_sequence(&text[start..]).0))
            }
            _ => !self.is_token_part(point),
        }
    }

    /// Counts the tokens of `text`, which is at `position` in the whole and cuts no token.
    pub(super) fn count(self, text: &[u8], position: u64, tally: &mut Tally) -> Result<()> {
        match self {
            Self::Words => self.count_runs(text, position, tally, |byte| {
                let is_letter = (byte | 0x20).wrapping_sub(b'a') < 26;
                is_letter | (byte.wrapping_sub(b'0') < 10) | (byte == b'\'') | (byte >= 0x80)
            }),
            Self::Whitespace => self.count_runs(text, position, tally, |byte| {
                (byte != b' ') & (byte.wrapping_sub(b'\t') > 4)
            }),
            Self::Lines => {
                self.count_runs(text, position, tally, |byte| (byte != b'\n') & (byte != b'\r'))
            }
            Self::Chars => {
                let mut start = 0;
                while start < text.len() {
                    let end = start + first_sequence(&text[start..]).1;
                    tally.add(text, start..end, position)?;
                    start = end;
                }
                Ok(())
            }
        }
    }

    #[inline(always)]
    fn count_runs(
        self,
        text: &[u8],
        position: u64,
        tally: &mut Tally,
        in_run: impl Fn(u8) -> bool,
    ) -> Result<()> {
        /// Runs are listed a stretch at a time, so that the look-ups make a loop of their own.
        const STRETCH: usize = 2048;
        // Where runs start and end, by turns. One start may wait here for the next stretch.
        let mut edges = [0u32; STRETCH + 2 * BLOCK];
        let (mut len, mut inside) = (0, 0);
        for (stretch, base) in text.chunks(STRETCH).zip((0..).step_by(STRETCH)) {
            for (block, base) in stretch.chunks(BLOCK).zip((base..).step_by(BLOCK)) {
                let mask = mask_of(block, &in_run);
                len = list_bits(mask ^ (mask << 1 | inside), base, &mut edges, len);
                inside = mask >> 63;
            }
            let (runs, open) = edges[..len].as_chunks();
            let range_of = |&[start, end]: &[u32; 2]| start as usize..end as usize;
            runs.iter().take(AHEAD).for_each(|run| tally.fetch(text, range_of(run)));
            for (index, run) in runs.iter().map(range_of).enumerate() {
                if let Some(later) = runs.get(index + AHEAD) {
                    tally.fetch(text, range_of(later));
                }
                if !tally.add_if_known(text, run.clone()) {
                    self.count_unknown_run(text, run, position, tally)?;
                }
            }
            (edges[0], len) = (open.first().copied().unwrap_or(0), open.len());
        }
        if len > 0 {
            self.count_unknown_run(text, edges[0] as usize..text.len(), position, tally)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn count_unknown_run(
        self,
        text: &[u8],
        run: Range<usize>,
        position: u64,
        tally: &mut Tally,
    ) -> Result<()> {
        if self == Self::Lines || text[run.clone()].iter().all(u8::is_ascii_alphanumeric) {
            return tally.add(text, run, position);
        }
        // `token` ends at its last letter, so it takes in an apostrophe only when another follows.
        let mut token = run.start..run.start;
        let mut index = run.start;
        while index < run.end {
            let (point, len) = first_sequence(&text[index..run.end]);
            let after_letter = !token.is_empty() && token.end == index;
            index += len;
            if self.is_token_part(point) {
                token.end = index;
            } else if !(self == Self::Words && after_letter && is_apostrophe(point)) {
                if !token.is_empty() {
                    tally.add(text, token, position)?;
                }
                token = index..index;
            }
        }
        if token.is_empty() { Ok(()) } else { tally.add(text, token, position) }
    }
}

const BLOCK: usize = 64;

/// A bit for each byte of `block` that passes `test`. Written so that the compiler uses the vector
/// instructions that every target has.
#[inline(always)]
fn mask_of(block: &[u8], test: impl Fn(u8) -> bool) -> u64 {
    let Ok(block) = <&[u8; BLOCK]>::try_from(block) else {
        return block.iter().rev().fold(0, |mask, &byte| mask << 1 | u64::from(test(byte)));
    };
    let mut flags = [0; BLOCK];
    for (flag, &byte) in flags.iter_mut().zip(block) {
        *flag = u8::from(test(byte));
    }
    // The multiplication gathers the low bits of eight bytes in the top byte.
    let gather =
        |flags: &[u8; 8]| u64::from_le_bytes(*flags).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |mask, flags| mask << 8 | gather(flags))
}

/// Writes `base` plus the index of each set bit to `out` from `len` on, and gives the new length.
#[inline(always)]
fn list_bits(mut bits: u64, base: u32, out: &mut [u32], len: usize) -> usize {
    let count = bits.count_ones() as usize;
    // Writing too many, in a fixed number of steps, spares a branch that could not be predicted.
    let (usual, rare) = out[len..len + BLOCK].split_at_mut(28);
    let mut write = |slot: &mut u32| {
        *slot = base + bits.trailing_zeros();
        bits &= bits.wrapping_sub(1);
    };
    usual.iter_mut().for_each(&mut write);
    rare[..count.saturating_sub(usual.len())].iter_mut().for_each(write);
    len + count
}

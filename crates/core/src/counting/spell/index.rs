//! The symmetric-delete index. Two words within `n` edits become equal when at most `n` letters are
//! deleted from each, and so do their first `WINDOW` letters. So every word is filed under each way
//! to delete from its window, and a query looks under each of its own.
//!
//! ```text
//! offsets:  for each bucket, where its postings start; then where the last ends
//! posting:  | word id | check bits of the hash | letters deleted: 2 bits |
//! ```
//!
//! A posting is only a hint: the caller checks the word it names. Snapshots store the postings, so
//! the window and the hash must never change.

use crate::counting::{Entries, cesu, damaged};
use crate::memory::{prefetch, try_filled, try_to_vec};
use crate::{Error, Result};

pub const WINDOW: usize = 7;
pub const MAX_DISTANCE: usize = 3;
/// So that the offsets fit 32 bits, at `MAX_VARIANTS` postings to a word.
pub const MAX_WORDS: usize = (1 << 26) - 1;

/// The ways to delete up to `MAX_DISTANCE` of `WINDOW` letters.
const MAX_VARIANTS: usize = 64;
const DELETED_BITS: u64 = 3;
const POSTINGS_PER_BUCKET: usize = 8;

/// The hashes of a word's window less some letters. The low bits hold how many were deleted.
pub struct Variants {
    hashes: [u64; MAX_VARIANTS],
    len: usize,
}

impl Variants {
    pub fn new() -> Self {
        Self { hashes: [0; MAX_VARIANTS], len: 0 }
    }

    #[inline]
    pub fn of(&mut self, word: &[u8], distance: usize) -> &[u64] {
        // A byte for each letter, never 0. Letters that share a byte only add candidates.
        let (mut window, mut letters) = (0, 0);
        for letter in cesu::code_points(word).take(WINDOW) {
            window |= u64::from(letter % 255 + 1) << (8 * letters);
            letters += 1;
        }
        self.len = 0;
        self.push(window, 0);
        if distance > 0 {
            deletions(window, 0..letters, |once, position| {
                self.push(once, 1);
                if distance > 1 {
                    deletions(once, position..letters - 1, |twice, position| {
                        self.push(twice, 2);
                        if distance > 2 {
                            deletions(twice, position..letters - 2, |thrice, _| {
                                self.push(thrice, 3)
                            });
                        }
                    });
                }
            });
        }
        &self.hashes[..self.len]
    }

    #[inline]
    fn push(&mut self, window: u64, deleted: u64) {
        let spread = window.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = (spread ^ spread >> 32).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        self.hashes[self.len] = hash & !DELETED_BITS | deleted;
        self.len += 1;
    }
}

/// Calls `visit` with `window` less the letter at each of `positions`.
#[inline]
fn deletions(window: u64, positions: std::ops::Range<usize>, mut visit: impl FnMut(u64, usize)) {
    for position in positions {
        let before = (1 << (8 * position)) - 1;
        visit(window & before | window >> 8 & !before, position);
    }
}

/// Which of `buckets` a hash falls in.
#[inline]
fn bucket_of(hash: u64, buckets: usize) -> usize {
    (((hash >> 32) * buckets as u64) >> 32) as usize
}

/// Whether the bits of `mask` in `posting` match `hash`, with at most `distance` letters deleted.
#[inline]
fn matches(posting: u32, hash: u64, mask: u32, distance: usize) -> bool {
    (posting ^ (hash & !DELETED_BITS) as u32) & mask <= distance as u32
}

pub fn check_word_count(words: usize) -> Result<()> {
    if words > MAX_WORDS {
        return Err(Error::limit(format!("the limit on words is {MAX_WORDS}, got {words}")));
    }
    Ok(())
}

/// The postings of a list of words, packed by bucket.
#[derive(Debug)]
pub struct Postings {
    offsets: Vec<u32>,
    postings: Vec<u32>,
    /// Where the id starts in a posting.
    id_shift: u32,
}

fn id_shift(words: usize) -> u32 {
    (words as u32 | 1).leading_zeros()
}

impl Postings {
    pub fn build(words: &Entries, distance: usize) -> Result<Self> {
        check_word_count(words.len())?;
        let mut variants = Variants::new();
        let per_word = variants.of(b"abcdefg", distance).len();
        let buckets = words.len() * per_word / POSTINGS_PER_BUCKET + 1;

        // A counting sort: first each bucket's size, then its end, and at last its start.
        let mut offsets = try_filled(0u32, buckets + 1)?;
        for (word, _) in words.iter() {
            variants
                .of(word, distance)
                .iter()
                .for_each(|&hash| offsets[bucket_of(hash, buckets)] += 1);
        }
        let mut total = 0;
        for offset in &mut offsets {
            total += *offset;
            *offset = total;
        }
        let mut postings = try_filled(0, total as usize)?;
        let id_shift = id_shift(words.len());
        // Each posting waits here while its place is fetched, and is then written.
        let (mut waiting, mut turn) = ([None; 32], 0);
        for (id, (word, _)) in (0..).zip(words.iter()) {
            for &hash in variants.of(word, distance) {
                let offset = &mut offsets[bucket_of(hash, buckets)];
                *offset -= 1;
                prefetch(&postings, *offset as usize);
                let posting = id << id_shift | hash as u32 & !(u32::MAX << id_shift);
                if let Some((offset, posting)) = waiting[turn].replace((*offset, posting)) {
                    postings[offset as usize] = posting;
                }
                turn = (turn + 1) % waiting.len();
            }
        }
        for (offset, posting) in waiting.into_iter().flatten() {
            postings[offset as usize] = posting;
        }
        Ok(Self { offsets, postings, id_shift })
    }

    /// The inverse of `parts`. Only the sizes are checked here: `find` checks the contents.
    pub fn from_parts(offsets: Vec<u32>, postings: Vec<u32>, words: usize) -> Result<Self> {
        check_word_count(words)?;
        if offsets.len() < 2 || offsets.last().map(|&end| end as usize) != Some(postings.len()) {
            return Err(damaged("the spelling index does not fit its offsets"));
        }
        Ok(Self { offsets, postings, id_shift: id_shift(words) })
    }

    pub fn parts(&self) -> (&[u32], &[u32]) {
        (&self.offsets, &self.postings)
    }

    #[inline]
    fn bucket(&self, hash: u64) -> &[u32] {
        let bucket = bucket_of(hash, self.offsets.len() - 1);
        let range = self.offsets[bucket] as usize..self.offsets[bucket + 1] as usize;
        self.postings.get(range).unwrap_or_default()
    }

    /// Appends the ids filed under `hashes`, or gives up at once if that means more than `most`
    /// postings to read. An id may repeat, and after damage it may be out of range.
    pub fn find(
        &self,
        hashes: &[u64],
        distance: usize,
        most: usize,
        ids: &mut Vec<u32>,
    ) -> Result<bool> {
        let mut total = 0;
        for &hash in hashes {
            let bucket = self.bucket(hash);
            // A bucket that a query hits is far longer than the mean, and spans cache lines.
            (0..bucket.len().min(128) + 15).step_by(16).for_each(|index| prefetch(bucket, index));
            total += bucket.len();
        }
        if total > most {
            return Ok(false);
        }
        let mut len = ids.len();
        ids.try_reserve(total)?;
        ids.resize(len + total, 0);
        let mask = !(u32::MAX << self.id_shift);
        for &hash in hashes {
            for &posting in self.bucket(hash) {
                // Written unconditionally, since a branch here could not be predicted.
                ids[len] = posting >> self.id_shift;
                len += usize::from(matches(posting, hash, mask, distance));
            }
        }
        ids.truncate(len);
        Ok(true)
    }

    pub fn memory_usage(&self) -> usize {
        4 * (self.offsets.capacity() + self.postings.capacity())
    }
}

/// The postings of words that were added one by one, in a chain for each bucket.
#[derive(Debug, Default)]
pub struct Chains {
    /// One more than the index of a link, as is `Link::next`; 0 ends a chain.
    heads: Vec<u32>,
    links: Vec<Link>,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    next: u32,
    id: u32,
    check: u32,
}

impl Chains {
    /// Makes room to `add` one word, of about `expected` in all.
    pub fn reserve_one(&mut self, expected: usize) -> Result<()> {
        if self.heads.is_empty() {
            self.heads = try_filled(0, 8 * expected)?;
        }
        Ok(self.links.try_reserve(MAX_VARIANTS)?)
    }

    pub fn add(&mut self, hashes: &[u64], id: u32) {
        for &hash in hashes {
            let bucket = bucket_of(hash, self.heads.len());
            self.links.push(Link { next: self.heads[bucket], id, check: hash as u32 });
            self.heads[bucket] = self.links.len() as u32;
        }
    }

    /// As `Postings::find`.
    pub fn find(
        &self,
        hashes: &[u64],
        distance: usize,
        most: usize,
        ids: &mut Vec<u32>,
    ) -> Result<bool> {
        let mut steps = 0;
        for &hash in hashes.iter().take_while(|_| !self.links.is_empty()) {
            let mut next = self.heads[bucket_of(hash, self.heads.len())];
            while let Some(link) = next.checked_sub(1).map(|index| self.links[index as usize]) {
                steps += 1;
                if steps > most {
                    return Ok(false);
                }
                if matches(link.check, hash, u32::MAX, distance) {
                    ids.try_reserve(1)?;
                    ids.push(link.id);
                }
                next = link.next;
            }
        }
        Ok(true)
    }

    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self { heads: try_to_vec(&self.heads)?, links: try_to_vec(&self.links)? })
    }

    pub fn memory_usage(&self) -> usize {
        4 * self.heads.capacity() + size_of::<Link>() * self.links.capacity()
    }
}

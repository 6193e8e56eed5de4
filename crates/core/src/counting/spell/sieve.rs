//! A quick test that most words too far from a query fail, and no word near it does.
//!
//! An edit moves a letter by one place at most. So a letter of a word that the query does not have
//! within `distance` places of it was brought in, by an edit of its own. Sixteen letters are
//! compared at once, by their low bytes, in loops that the compiler turns into vector instructions.

use std::ops::Range;

use super::MAX_DISTANCE;

pub const LANES: usize = 16;
type Lanes = [u8; LANES];

pub struct Sieve {
    /// The query, moved by each number of places up to `distance`, either way. Rows may repeat.
    shifted: [Lanes; 2 * MAX_DISTANCE + 1],
    letters: usize,
    distance: usize,
}

/// Read from `LANES - len` on, it has a 1 in each of the first `len` lanes.
const ONES_THEN_ZEROS: [Lanes; 2] = [[1; LANES], [0; LANES]];

impl Sieve {
    pub fn new(query: &[u32], distance: usize) -> Self {
        let mut padded = [0; LANES + 2 * MAX_DISTANCE];
        padded[distance..].iter_mut().zip(query).for_each(|(lane, &letter)| *lane = letter as u8);
        let row = |shift: usize| std::array::from_fn(|lane| padded[shift.min(2 * distance) + lane]);
        Self { shifted: std::array::from_fn(row), letters: query.len(), distance }
    }

    /// Whether `text[word]` may be near. Only ASCII is sifted: to decode a word costs more than the
    /// check that it might spare.
    #[inline(always)]
    pub fn passes(&self, text: &[u8], word: Range<usize>) -> bool {
        let lanes = text[word.start..].first_chunk::<LANES>();
        let Some(lanes) = lanes.filter(|lanes| lanes.is_ascii()) else { return true };
        // The word has at least this many letters, and no more than it has bytes.
        let letters = word.len().min(LANES);
        let mut brought_in = [0; LANES];
        brought_in.copy_from_slice(&ONES_THEN_ZEROS.as_flattened()[LANES - letters..][..LANES]);
        for row in &self.shifted {
            (0..LANES).for_each(|lane| brought_in[lane] &= u8::from(lanes[lane] != row[lane]));
        }
        let deleted = self.letters.saturating_sub(word.len());
        let edits = usize::from(brought_in.iter().sum::<u8>()) + deleted;
        (edits <= self.distance) & (letters <= self.letters + self.distance)
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::counting::cesu;
    use crate::testing::seeded;

    fn passes(query: &[char], word: &[char], after: &str, distance: usize) -> bool {
        let mut text = Vec::new();
        cesu::push_text(String::from_iter(word).as_bytes(), &mut text).unwrap();
        let len = text.len();
        text.extend(after.bytes());
        let query: Vec<u32> = query.iter().map(|&letter| letter.into()).collect();
        Sieve::new(&query, distance).passes(&text, 0..len)
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn every_word_that_edits_reach_passes(
            query in "[a-z\0]{0,22}|[a-z]{0,22}[a-cé😀]{0,4}",
            edits in vec((0..4u8, any::<usize>(), prop::sample::select(&['a', 'z', '\0', 'ж'])), 1..=MAX_DISTANCE),
            after in "[a-z]{16}|[aé]{0,8}",
        ) {
            let query: Vec<char> = query.chars().collect();
            let mut word = query.clone();
            for &(kind, place, letter) in &edits {
                let at = place % (word.len() + 1);
                match (kind, word.len() - at) {
                    (0, 1..) => _ = word.remove(at),
                    (1, 1..) => word[at] = letter,
                    (2, 2..) => word.swap(at, at + 1),
                    _ => word.insert(at, letter),
                }
            }
            prop_assert!(passes(&query, &word, &after, edits.len()));
        }
    }

    #[test]
    fn far_words_fail() {
        let letters = |word: &str| word.chars().collect::<Vec<_>>();
        for word in ["smiling", "spellings", "spel", "gnileps"] {
            assert!(!passes(&letters("speling"), &letters(word), "the words that follow", 1));
        }
    }
}

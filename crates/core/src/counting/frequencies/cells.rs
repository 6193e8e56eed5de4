//! What the cells of one column look like together.

use super::row::Field;
use super::vocabulary::{FUNCTION_WORDS, TAGS};
use super::{most, nearly_all};

/// From this many rows on, a pattern that true words can have is no longer chance.
pub const MANY: usize = 10;

pub fn distinct(cells: &[Field]) -> usize {
    let mut sorted: Vec<_> = cells.iter().map(|cell| cell.0).collect();
    sorted.sort_unstable();
    sorted.dedup();
    sorted.len()
}

/// Whether `cells` mostly differ, as the words of a list do.
pub fn are_varied(cells: &[Field]) -> bool {
    2 * distinct(cells) > cells.len()
}

/// Whether `cells` are parts of speech, or a few values that come again and again.
pub fn are_tags(cells: &[Field]) -> bool {
    /// The largest tag sets have about this many.
    const MAX_TAGS: usize = 64;
    let are_few = || (2..=MAX_TAGS.min(cells.len() / 3)).contains(&distinct(cells));
    nearly_all(cells, |cell| TAGS.has(*cell))
        // The commonest pairs of words end in a few words too.
        || cells.len() >= MANY && !most(cells, |cell| FUNCTION_WORDS.has(*cell)) && are_few()
}

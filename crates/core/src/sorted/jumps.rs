//! A table that takes a number straight to its neighbourhood among the keys.
//!
//! ```text
//! jumps:   for each of count / 8 equal buckets from the least key to the greatest, how many keys
//!          are in earlier ones; and then the count
//! ```
//!
//! Where a bucket has no more keys than a node, a search is one jump and one node. Where keys crowd,
//! it descends the B+ tree instead; a batch first tries to enter that at its lowest level.
//! A map that is small, or whose keys are not numbers, has no table.

const KEYS_PER_BUCKET: usize = 8;
const MIN_KEYS: usize = 256;

/// How many cells the table over `count` numbers has.
pub fn len(count: usize) -> usize {
    if count < MIN_KEYS { 0 } else { count / KEYS_PER_BUCKET + 1 }
}

/// Maps a number to its bucket. A greater number never has an earlier one.
pub struct Buckets {
    least: f64,
    scale: f64,
    last: f64,
}

impl Buckets {
    /// For `keys` that have a table.
    pub fn over<T: Copy + Into<f64>>(keys: &[T]) -> Self {
        let count = (len(keys.len()) - 1) as f64;
        let (least, greatest): (f64, f64) = (keys[0].into(), keys[keys.len() - 1].into());
        Self { least, scale: count / (greatest - least), last: count - 1.0 }
    }

    #[inline(always)]
    pub fn of(&self, number: f64) -> usize {
        let bucket = (number - self.least) * self.scale;
        // Infinities give NaN, which the cast takes to 0 along with what is negative.
        (if bucket > self.last { self.last } else { bucket }) as u32 as usize
    }
}

/// Fills `jumps`, which has `len(keys.len())` cells.
pub fn build<T: Copy + Into<f64>>(keys: &[T], jumps: &mut [u32]) {
    if jumps.is_empty() {
        return;
    }
    let buckets = Buckets::over(keys);
    jumps.fill(0);
    keys.iter().for_each(|&key| jumps[buckets.of(key.into()) + 1] += 1);
    (1..jumps.len()).for_each(|cell| jumps[cell] += jumps[cell - 1]);
}

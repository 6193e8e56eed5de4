//! Matches two ascending columns in one pass.

use super::keys::Ordered;

/// Writes, for each key of `theirs`, its rank in `mine`; or if it is absent there, the complement
/// (`!`) of the rank it would have.
pub fn align<K: Ordered>(mine: K, theirs: K, places: &mut [u32]) {
    let mut rank = 0;
    for (index, place) in places[..theirs.count()].iter_mut().enumerate() {
        let key = theirs.key(index);
        while rank < mine.count() && mine.key(rank) < key {
            rank += 1;
        }
        let is_present = rank < mine.count() && mine.key(rank) == key;
        *place = if is_present { rank as u32 } else { !(rank as u32) };
    }
}

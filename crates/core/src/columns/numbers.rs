//! Moves fixed-width cells between columns.

use super::PREFETCH_DISTANCE;
use crate::memory::prefetch;

/// `target[i] = source[slots[i]]`, or `missing` where the slot is out of range, as `ABSENT` is.
pub fn gather<T: Copy>(source: &[T], slots: &[u32], missing: T, target: &mut [T]) {
    for (index, (cell, &slot)) in target[..slots.len()].iter_mut().zip(slots).enumerate() {
        if let Some(&ahead) = slots.get(index + PREFETCH_DISTANCE) {
            // A prefetch of an unmapped address still walks the page table.
            prefetch(source, (ahead as usize).min(source.len()));
        }
        // Hits and misses come at random: choosing the address needs no branch.
        *cell = *std::hint::select_unpredictable(
            (slot as usize) < source.len(),
            source.get(slot as usize),
            Some(&missing),
        )
        .unwrap_or(&missing);
    }
}

/// `target[slots[i]] = source[i]`, in order, so the last write to a slot wins.
pub fn scatter<T: Copy>(source: &[T], slots: &[u32], target: &mut [T]) {
    for (&cell, &slot) in source.iter().zip(slots) {
        target[slot as usize] = cell;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hashed::ABSENT;

    #[test]
    fn gathers_with_a_stand_in_for_misses() {
        let mut target = [0; 4];
        gather(&[10, 11, 12], &[2, ABSENT, 0], 99, &mut target);
        assert_eq!(target, [12, 99, 10, 0]);
    }

    #[test]
    fn scatters_in_order() {
        let mut target = [0; 3];
        scatter(&[7, 8, 9], &[2, 0, 2], &mut target);
        assert_eq!(target, [8, 0, 9]);
    }
}

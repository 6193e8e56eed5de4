//! Whole-column work on the counts of a hashed counter, which are floats by slot.

use super::MAX_COUNT;
use crate::memory::{try_to_vec, try_with_capacity};
use crate::{Error, Result};

/// What an amount does to a count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    /// Stops at 0.
    Subtract,
    Set,
}

/// A compensated sum and its rounding error, so that removing a count undoes adding it.
pub type Total = [f64; 2];

#[inline]
fn add_to_total([sum, lost]: Total, amount: f64) -> Total {
    let next = sum + amount;
    let taken = next - sum;
    [next, lost + ((sum - (next - taken)) + (amount - taken))]
}

/// Applies `amounts[i]`, or 1 past their end, to `counts[slots[i]]`, and skips a slot that is out of
/// range. Then moves the slots whose count is 0 to the front of `slots`, each once, and gives how
/// many they are. An error changes nothing.
pub fn apply(
    counts: &mut [f64],
    total: &mut Total,
    slots: &mut [u32],
    amounts: &[f64],
    operation: Operation,
) -> Result<usize> {
    // Whichever is smaller is saved: every count, or those that will be written.
    let saves_all = counts.len() <= slots.len();
    let mut saved = if saves_all { try_to_vec(counts)? } else { try_with_capacity(slots.len())? };
    if !saves_all {
        saved.extend(slots.iter().map(|&slot| counts.get(slot as usize).copied().unwrap_or(0.0)));
    }
    let (mut gained, mut removed, mut any_zero) = (*total, Total::default(), false);
    for (index, &slot) in slots.iter().enumerate() {
        let Some(count) = counts.get_mut(slot as usize) else { continue };
        let amount = amounts.get(index).copied().unwrap_or(1.0);
        let next = match operation {
            Operation::Add => *count + amount,
            Operation::Subtract => (*count - amount).max(0.0),
            Operation::Set => amount,
        };
        if next.abs() > MAX_COUNT as f64 {
            for (index, &old) in saved.iter().enumerate() {
                let slot = if saves_all { index } else { slots[index] as usize };
                counts.get_mut(slot).into_iter().for_each(|count| *count = old);
            }
            return Err(Error::limit(format!("the limit on a count is {MAX_COUNT}, got {next}")));
        }
        (gained, removed) = (add_to_total(gained, next), add_to_total(removed, -*count));
        any_zero |= next == 0.0;
        *count = next;
    }
    *total = add_to_total([gained[0], gained[1] + removed[1]], removed[0]);
    Ok(if any_zero { collect_zeros(counts, slots) } else { 0 })
}

fn collect_zeros(counts: &mut [f64], slots: &mut [u32]) -> usize {
    let mut len = 0;
    for index in 0..slots.len() {
        // NaN marks a slot as taken.
        if let Some(count @ 0.0) = counts.get_mut(slots[index] as usize) {
            (*count, slots[len]) = (f64::NAN, slots[index]);
            len += 1;
        }
    }
    slots[..len].iter().for_each(|&slot| counts[slot as usize] = 0.0);
    len
}

/// Moves the `limit` slots with the greatest counts to the front, in that order and then by slot.
/// With `keep_ties`, all that tie with the last of them follow. Gives how many were moved.
pub fn most_common(
    counts: &[f64],
    slots: &mut [u32],
    limit: usize,
    keep_ties: bool,
) -> Result<usize> {
    let limit = limit.min(slots.len());
    if limit == 0 {
        return Ok(0);
    }
    let count_of = |slot: u32| counts[slot as usize];
    let order =
        |one: &(f64, u32), other: &(f64, u32)| other.0.total_cmp(&one.0).then(one.1.cmp(&other.1));

    // The candidates are halved whenever their buffer fills, which raises the threshold.
    let room = (2 * limit).max(256);
    let mut best = try_with_capacity(room.min(slots.len()))?;
    let mut bar = f64::NEG_INFINITY;
    for &slot in slots.iter() {
        if count_of(slot) >= bar {
            best.push((count_of(slot), slot));
            if best.len() == room {
                bar = best.select_nth_unstable_by(limit - 1, order).1.0;
                best.truncate(limit);
            }
        }
    }
    best.sort_unstable_by(order);
    best.truncate(limit);

    let (least, last) = best[limit - 1];
    for &slot in slots.iter().filter(|&&slot| keep_ties && slot > last && count_of(slot) == least) {
        best.try_reserve(1)?;
        best.push((least, slot));
    }
    slots.iter_mut().zip(&best).for_each(|(slot, &(_, winner))| *slot = winner);
    Ok(best.len())
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn most_common_agrees_with_a_stable_sort(counts in vec(-20..20i32, 0..900), limit in 0..300usize, keep_ties: bool) {
            let mut ranked: Vec<u32> = (0..counts.len() as u32).collect();
            let mut slots = ranked.clone();
            ranked.sort_by_key(|&slot| -counts[slot as usize]);
            let least = ranked[..limit.min(ranked.len())].last().map(|&slot| counts[slot as usize]);
            let ties = ranked.iter().skip(limit).filter(|&&slot| keep_ties && Some(counts[slot as usize]) == least);
            ranked.truncate(limit + ties.count());

            let counts: Vec<f64> = counts.into_iter().map(f64::from).collect();
            let len = most_common(&counts, &mut slots, limit, keep_ties).unwrap();
            prop_assert_eq!(&slots[..len], ranked);
        }
    }

    #[test]
    fn an_overflow_restores_every_count() {
        for mut slots in [vec![0, 1], vec![0, 0, 9, 2, 1]] {
            let before = [0.1, MAX_COUNT as f64, 5.0];
            let (mut counts, mut total) = (before, [7.0, 0.0]);
            assert!(apply(&mut counts, &mut total, &mut slots, &[], Operation::Add).is_err());
            assert_eq!((counts, total), (before, [7.0, 0.0]));
        }
    }

    #[test]
    fn zeros_are_listed_once() {
        let (mut counts, mut total, mut slots) = ([1.0, 5.0, 2.0], [8.0, 0.0], [2, 1, 2, 2, 0]);
        assert_eq!(apply(&mut counts, &mut total, &mut slots, &[], Operation::Subtract), Ok(2));
        assert_eq!((counts, total, &slots[..2]), ([0.0, 4.0, 0.0], [4.0, 0.0], &[2, 0][..]));
    }
}

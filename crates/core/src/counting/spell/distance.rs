//! Whether a few edits turn one word into another.
//!
//! Edits compose freely, and only letters of the alphabet may be brought in. The libraries and the
//! usual tables know no alphabet, and are wrong under one: a letter outside it can move by swaps
//! but not by a deletion and an insertion. A search is exact, and with so few edits it is faster.

use crate::counting::Alphabet;

/// Whether at most `budget` edits turn `source` into `target`.
#[inline]
pub fn is_within<T: Letter>(
    source: &[T],
    target: &[T],
    budget: usize,
    alphabet: &Alphabet,
) -> bool {
    source.len().abs_diff(target.len()) <= budget
        && search::<T, false>(source, 0, target, budget, alphabet)
}

/// Whether at most `budget` edits turn `source` into a word that starts with `prefix`.
pub fn can_start_with(source: &[u32], prefix: &[u32], budget: usize, alphabet: &Alphabet) -> bool {
    search::<u32, true>(source, 0, prefix, budget, alphabet)
}

pub trait Letter: Copy + Eq + Into<u32> {}
impl Letter for u8 {}
impl Letter for u32 {}

/// `gone` has a bit for each letter of `source` that was deleted or swapped to the front. Every
/// call spends some of the budget, so the recursion is no deeper than that.
fn search<T: Letter, const PREFIX: bool>(
    mut source: &[T],
    mut gone: u32,
    mut target: &[T],
    budget: usize,
    alphabet: &Alphabet,
) -> bool {
    // Matching equal first letters never costs an edit.
    while let Some((letter, rest)) = source.split_first() {
        if gone & 1 == 0 {
            if target.first() != Some(letter) {
                break;
            }
            target = &target[1..];
        }
        (source, gone) = (rest, gone >> 1);
    }
    let left = source.len() - gone.count_ones() as usize;
    let Some((&wanted, later)) = target.split_first() else { return PREFIX || left <= budget };
    if budget == 0 {
        return false;
    }
    let goes_on = |gone, left: usize, target: &[T], cost: usize| {
        let gap =
            if PREFIX { target.len().saturating_sub(left) } else { left.abs_diff(target.len()) };
        cost + gap <= budget && search::<T, PREFIX>(source, gone, target, budget - cost, alphabet)
    };

    // The wanted letter is one of the next few, swapped forward and perhaps replaced, or is new.
    let can_bring = alphabet.contains(wanted.into());
    let present = source.iter().zip(0..).filter(|(_, index)| gone >> index & 1 == 0);
    for (swaps, (&letter, index)) in present.take(budget + 1).enumerate() {
        let gone = gone | 1 << index;
        let cost = swaps + usize::from(letter != wanted);
        if (letter == wanted || can_bring) && goes_on(gone, left - 1, later, cost) {
            return true;
        }
        // Deleting a later letter first pays only if another is then swapped past its place.
        if swaps < budget && (swaps == 0 || budget > 1) && goes_on(gone, left - 1, target, 1) {
            return true;
        }
    }
    can_bring && goes_on(gone, left, later, 1)
}

//! The values of each key of a multimap, side by side in one column.
//!
//! ```text
//! run:  | start: u32 | count: u32 | room: u32 | incoming: u32 |    one for each key, its *group*
//! ```
//!
//! A run that is full moves to the end of the column, with more room. What it leaves behind is
//! reclaimed by packing. `incoming` counts the values that a batch is about to add, and is otherwise 0.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Run {
    start: u32,
    pub count: u32,
    pub room: u32,
    pub incoming: u32,
}

impl Run {
    fn slots(self) -> Range<u32> {
        self.start..self.start + self.count
    }

    /// Takes the next slot, for which the run has room.
    fn claim(&mut self) -> u32 {
        self.count += 1;
        self.start + self.count - 1
    }

    fn packed_room(self, leaves_slack: bool) -> u32 {
        self.count + self.incoming + if leaves_slack { self.count / 2 } else { 0 }
    }
}

/// The group and the slot of each value of these `groups`, in order.
pub fn pairs(runs: &[Run], groups: &[u32]) -> impl Iterator<Item = (u32, u32)> {
    groups.iter().flat_map(|&group| runs[group as usize].slots().map(move |slot| (group, slot)))
}

/// Takes a slot in each of these groups, which may repeat, and overwrites the list with them.
pub fn claim_all(runs: &mut [Run], groups: &mut [u32]) {
    for group in groups {
        *group = runs[*group as usize].claim();
    }
}

/// Where `pack` will put each of `pairs`. The caller moves the values first, since that can fail.
pub fn packed_slots(runs: &[Run], groups: &[u32], leaves_slack: bool) -> impl Iterator<Item = u32> {
    let mut end = 0;
    groups.iter().flat_map(move |&group| {
        let (run, start) = (runs[group as usize], end);
        end += run.packed_room(leaves_slack);
        start..start + run.count
    })
}

/// Puts the runs of `groups` one after another. Returns the first slot that belongs to none.
pub fn pack(runs: &mut [Run], groups: &[u32], leaves_slack: bool) -> u32 {
    groups.iter().fold(0, |start, &group| {
        let run = &mut runs[group as usize];
        (run.start, run.room) = (start, run.packed_room(leaves_slack));
        start + run.room
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    const GROUPS: [u32; 4] = [2, 0, 3, 1];

    fn repack(runs: &mut [Run], column: &[usize], leaves_slack: bool) -> Vec<usize> {
        let moves: Vec<_> =
            pairs(runs, &GROUPS).zip(packed_slots(runs, &GROUPS, leaves_slack)).collect();
        let mut packed = vec![0; pack(runs, &GROUPS, leaves_slack) as usize];
        for ((_, from), to) in moves {
            packed[to as usize] = column[from as usize];
        }
        packed
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn runs_agree_with_vectors(steps in prop::collection::vec((0..4usize, 0..6u32), 0..100)) {
            let (mut runs, mut column) = ([Run::default(); 4], Vec::new());
            let mut model: [Vec<usize>; 4] = Default::default();
            for (value, (group, count)) in steps.into_iter().enumerate() {
                if runs[group].count + count > runs[group].room {
                    runs[group].incoming = count;
                    column = repack(&mut runs, &column, value % 2 == 0);
                    runs[group].incoming = 0;
                }
                let mut slots = vec![group as u32; count as usize];
                claim_all(&mut runs, &mut slots);
                for slot in slots {
                    column[slot as usize] = value;
                    model[group].push(value);
                }
                let found = pairs(&runs, &GROUPS).map(|(group, slot)| (group, column[slot as usize]));
                let wanted = GROUPS.iter().flat_map(|&group| model[group as usize].iter().map(move |&value| (group, value)));
                prop_assert!(found.eq(wanted));
            }
        }
    }
}

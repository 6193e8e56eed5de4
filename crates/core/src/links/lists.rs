//! Doubly linked lists over slots. Any number of lists share one column of nodes.
//!
//! ```text
//! nodes:  | prev: u32 | next: u32 | stamp: f64 |    for each slot
//! ends:   | first: u32 | last: u32 | len: u32 |     for each list; `len` 0 is an empty one
//! ```
//!
//! Stamps ascend along a list and are never used twice, so a stamp finds an iterator's place again
//! whatever has happened to its slot. A slot that was moved, and not added, has a half in its stamp.
//! A free slot has the stamp 0, and its `next` is the next free slot.

use bytemuck::{Pod, Zeroable};

use crate::Result;
use crate::hashed::ABSENT;
use crate::hashed::order::new_slots;
use crate::memory::prefetch;

/// The fraction in the stamp of a slot that was moved.
pub const MOVED: f64 = 0.5;
/// How many slots of a batch ahead a node starts to load.
const LOOKAHEAD: usize = 8;
/// How many lists are walked side by side, so that their cache misses overlap.
const LANES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Node {
    pub prev: u32,
    pub next: u32,
    pub stamp: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Ends {
    pub first: u32,
    pub last: u32,
    pub len: u32,
}

impl Ends {
    const EMPTY: Self = Self { first: ABSENT, last: ABSENT, len: 0 };

    fn normalized(self) -> Self {
        if self.len == 0 { Self::EMPTY } else { self }
    }
}

pub struct Lists<'a> {
    pub nodes: &'a mut [Node],
    pub ends: &'a mut [Ends],
    /// The whole part of the latest stamp.
    pub clock: f64,
    /// The first free slot, or `ABSENT`.
    pub free: u32,
}

impl Lists<'_> {
    fn tick(&mut self, fraction: f64) -> f64 {
        self.clock += 1.0;
        self.clock + fraction
    }

    /// Makes `next` follow `prev`. Either may be `ABSENT`, for that end of the list.
    fn join(&mut self, list: usize, prev: u32, next: u32) {
        match prev {
            ABSENT => self.ends[list].first = next,
            _ => self.nodes[prev as usize].next = next,
        }
        match next {
            ABSENT => self.ends[list].last = prev,
            _ => self.nodes[next as usize].prev = prev,
        }
    }

    fn insert(&mut self, list: usize, slot: u32, Node { prev, next, stamp }: Node) {
        self.nodes[slot as usize].stamp = stamp;
        self.join(list, prev, slot);
        self.join(list, slot, next);
        self.ends[list].len += 1;
    }

    fn unlink(&mut self, list: usize, slot: u32) {
        let Node { prev, next, .. } = self.nodes[slot as usize];
        self.join(list, prev, next);
        self.ends[list].len -= 1;
    }

    /// Links a slot that is in no list. `fraction` is 0 or `MOVED`.
    fn push_back(&mut self, list: usize, slot: u32, fraction: f64) {
        let (prev, stamp) = (self.ends[list].normalized().last, self.tick(fraction));
        self.insert(list, slot, Node { prev, next: ABSENT, stamp });
    }

    fn move_to_back(&mut self, list: usize, slot: u32, fraction: f64) {
        if self.ends[list].last != slot {
            self.unlink(list, slot);
            self.push_back(list, slot, fraction);
        }
    }

    /// Takes `slot` out of its list, and makes it the first free slot.
    fn release(&mut self, list: usize, slot: u32) {
        self.unlink(list, slot);
        self.nodes[slot as usize] = Node { prev: ABSENT, next: self.free, stamp: 0.0 };
        self.free = slot;
    }

    /// Adds slot `start + i` to the back of the `i`th of `lists`.
    pub fn push_all(&mut self, start: u32, lists: impl Iterator<Item = u32>) {
        for (list, slot) in lists.zip(start..) {
            self.push_back(list as usize, slot, 0.0);
        }
    }

    /// Moves each slot but `ABSENT` to the back. Those from `first_new` on still count as added.
    pub fn move_all_to_back(&mut self, list: usize, slots: &[u32], first_new: u32) {
        for (index, &slot) in slots.iter().enumerate().filter(|(_, slot)| **slot != ABSENT) {
            if let Some(&ahead) = slots.get(index + LOOKAHEAD) {
                prefetch(self.nodes, ahead as usize);
            }
            self.move_to_back(list, slot, if slot < first_new { MOVED } else { 0.0 });
        }
    }

    pub fn release_all(&mut self, list: usize, slots: &[u32]) {
        slots.iter().for_each(|&slot| self.release(list, slot));
    }
}

/// The slots of one list, in order.
pub(super) fn walk(nodes: &[Node], ends: Ends) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(ends.first), |&slot| Some(nodes.get(slot as usize)?.next))
        .take(ends.len as usize)
}

/// Fills `slots` with those of `lists`, one list after another, and stops where it is full.
pub fn collect(nodes: &[Node], ends: &[Ends], lists: &[u32], slots: &mut [u32]) {
    let mut lists = lists.iter().map(|&list| ends[list as usize]);
    let mut lanes = Vec::with_capacity(LANES);
    let mut rest = slots;
    loop {
        while lanes.len() < LANES && !rest.is_empty() {
            let Some(Ends { first, len, .. }) = lists.next() else { break };
            let (share, after) = rest.split_at_mut((len as usize).min(rest.len()));
            lanes.push((first, share.iter_mut()));
            rest = after;
        }
        if lanes.is_empty() {
            return;
        }
        lanes.retain_mut(|(slot, share)| {
            let Some(out) = share.next() else { return false };
            *out = *slot;
            *slot = nodes[*slot as usize].next;
            prefetch(nodes, *slot as usize);
            true
        });
    }
}

/// Copies node `order[i]` to `target[i]`, and makes every link follow. `order` has every slot in use.
pub fn renumber(
    nodes: &[Node],
    order: &[u32],
    target: &mut [Node],
    ends: &mut [Ends],
) -> Result<()> {
    let new_slots = new_slots(order)?;
    let follow = |slot: u32| new_slots.get(slot as usize).copied().unwrap_or(ABSENT);
    for (node, &old) in target.iter_mut().zip(order) {
        let Node { prev, next, stamp } = nodes[old as usize];
        *node = Node { prev: follow(prev), next: follow(next), stamp };
    }
    for ends in ends {
        (ends.first, ends.last) = (follow(ends.first), follow(ends.last));
    }
    Ok(())
}

/// Copies the ends of list `order[i]` to `target[i]`, and makes `i` the owner of each of its slots.
pub fn renumber_lists(
    nodes: &[Node],
    ends: &[Ends],
    order: &[u32],
    target: &mut [Ends],
    owners: &mut [u32],
) {
    for ((new, &old), target) in (0..).zip(order).zip(target) {
        *target = ends[old as usize];
        if new != old {
            walk(nodes, *target).for_each(|slot| owners[slot as usize] = new);
        }
    }
}

//! Finds the slot of a 32-bit index, through pages of 32 slots that exist only while in use.
//!
//! ```text
//! index:     | 2 | 5 | 5 | 5 | 5 | 5 | 5 |   six digits down the tree, then the place in the page
//! branches:  | mask | 32 children |          number 0 is the header, and 1 the root
//! masks:     a word for each page: a bit for each of its slots in use; number 0 stays empty
//! window:    the pages of a stretch of the indexes, so that most look-ups skip the tree
//! ```
//!
//! Page `p` has the slots from `32 * p` on. A child of 0 is none, so an index without a page falls
//! in the slots of page 0, which are never used. The mask of a free branch or page is the number of
//! the next free one.
//!
//! In a flat directory, the page of an index is always number `index / 32 + 1`, so its slot follows
//! from the index alone. The window then starts at 0, and no list of free pages is kept.

use std::ops::{Deref, DerefMut};

use bytemuck::{Pod, Zeroable};

use crate::Result;
use crate::hashed::ABSENT;
use crate::memory::try_with_capacity;

pub const DIGIT_BITS: u32 = 5;
pub const FAN_OUT: usize = 1 << DIGIT_BITS;
/// How far an index is shifted for its digit in the root.
pub const ROOT_SHIFT: u32 = 30;
pub const ROOT: usize = 1;

// The places in the header's children. A count is followed by the first free one of its sort.
/// Not counting the header and the root.
pub const BRANCH_COUNT: usize = 0;
pub const PAGE_COUNT: usize = 2;
/// The first index in the window, divided by 32.
pub const WINDOW_START: usize = 4;
/// 1 or 0.
pub const IS_FLAT: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Branch {
    pub mask: u32,
    pub children: [u32; FAN_OUT],
}

/// All zeros is an empty directory.
pub struct Pages<Branches, Words> {
    pub branches: Branches,
    pub masks: Words,
    pub window: Words,
}

/// At most what a batch adds.
#[derive(Debug, PartialEq)]
pub struct Room {
    pub branches: usize,
    pub pages: usize,
    /// How many pages a flat directory needs for the new ones.
    pub span: usize,
}

fn digit(index: u32, shift: u32) -> usize {
    (index >> shift) as usize % FAN_OUT
}

fn slot_in(page: usize, index: u32) -> u32 {
    (page * FAN_OUT + digit(index, 0)) as u32
}

/// The shifts of the levels of branches, from the root down.
fn shifts() -> impl DoubleEndedIterator<Item = u32> {
    (1..=ROOT_SHIFT / DIGIT_BITS).rev().map(|level| level * DIGIT_BITS)
}

fn set_bits(mask: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(mask), |rest| Some(rest & rest.wrapping_sub(1)))
        .take_while(|&rest| rest != 0)
        .map(u32::trailing_zeros)
}

impl<Branches: Deref<Target = [Branch]>, Words: Deref<Target = [u32]>> Pages<Branches, Words> {
    fn header(&self, place: usize) -> u32 {
        self.branches[0].children[place]
    }

    /// Whether the numbers of branches or of pages, which `count` tells apart, are fixed.
    fn is_fixed(&self, count: usize) -> bool {
        count == PAGE_COUNT && self.header(IS_FLAT) == 1
    }

    fn place_in_window(&self, index: u32) -> usize {
        (index >> DIGIT_BITS).wrapping_sub(self.header(WINDOW_START)) as usize
    }

    fn page_of(&self, index: u32) -> usize {
        if let Some(&page) = self.window.get(self.place_in_window(index)) {
            return page as usize;
        }
        shifts()
            .try_fold(ROOT, |branch, shift| {
                let child = self.branches[branch].children[digit(index, shift)];
                (child != 0).then_some(child as usize)
            })
            .unwrap_or(0)
    }

    /// The slot of `index`, or `ABSENT`.
    pub fn find(&self, index: u32) -> u32 {
        let page = self.page_of(index);
        if self.masks[page] >> digit(index, 0) & 1 == 0 { ABSENT } else { slot_in(page, index) }
    }

    /// Calls `visit` with the first index and the number of each page that reaches `from`, in order.
    fn for_each_page(&self, from: u32, visit: &mut impl FnMut(u32, usize)) {
        self.descend((ROOT, 0, ROOT_SHIFT), from, visit);
    }

    fn descend(
        &self,
        (branch, prefix, shift): (usize, u32, u32),
        from: u32,
        visit: &mut impl FnMut(u32, usize),
    ) {
        let Branch { mask, children } = &self.branches[branch];
        for digit in set_bits(*mask) {
            let (start, child) = (prefix | digit << shift, children[digit as usize] as usize);
            if start >> shift < from >> shift {
                continue;
            }
            match shift {
                DIGIT_BITS => visit(start, child),
                _ => self.descend((child, start, shift - DIGIT_BITS), from, visit),
            }
        }
    }

    /// Calls `visit` with each index from `from` on and its slot, in ascending order.
    pub fn for_each(&self, from: u32, mut visit: impl FnMut(u32, u32)) {
        self.for_each_page(from, &mut |start, page| {
            let indexes = set_bits(self.masks[page]).map(|place| start | place);
            indexes
                .filter(|&index| index >= from)
                .for_each(|index| visit(index, slot_in(page, index)));
        });
    }

    pub fn room_for(&self, indexes: impl ExactSizeIterator<Item = u32>) -> Result<Room> {
        let mut missing = try_with_capacity(indexes.len())?;
        // Dense indexes repeat their pages, and this filter spares the sort most of the repeats.
        let mut recent = vec![ABSENT; (indexes.len() / 16).clamp(1, 1 << 16).next_power_of_two()];
        let recent_mask = recent.len() - 1;
        for number in indexes.map(|index| index >> DIGIT_BITS) {
            let is_repeat =
                std::mem::replace(&mut recent[number as usize & recent_mask], number) == number;
            if !is_repeat && self.page_of(number << DIGIT_BITS) == 0 {
                missing.push(number);
            }
        }
        missing.sort_unstable();
        let distinct =
            |shift| missing.chunk_by(|one, other| one >> shift == other >> shift).count();
        let span = missing.last().map_or(0, |&last| last as usize + 1);
        Ok(Room { branches: shifts().skip(1).map(distinct).sum(), pages: distinct(0), span })
    }
}

impl<Branches: DerefMut<Target = [Branch]>, Words: DerefMut<Target = [u32]>>
    Pages<Branches, Words>
{
    /// The mask of a branch or a page, which `count` tells apart.
    fn mask_mut(&mut self, count: usize, number: usize) -> &mut u32 {
        if count == PAGE_COUNT { &mut self.masks[number] } else { &mut self.branches[number].mask }
    }

    fn claim(&mut self, count: usize, index: u32) -> u32 {
        self.branches[0].children[count] += 1;
        if self.is_fixed(count) {
            return (index >> DIGIT_BITS) + 1;
        }
        match self.header(count + 1) {
            0 => self.header(count) + u32::from(count == BRANCH_COUNT),
            free => {
                let next = std::mem::take(self.mask_mut(count, free as usize));
                self.branches[0].children[count + 1] = next;
                free
            }
        }
    }

    fn release(&mut self, count: usize, number: usize) {
        self.branches[0].children[count] -= 1;
        if !self.is_fixed(count) {
            self.list_as_free(count, number);
        }
    }

    fn list_as_free(&mut self, count: usize, number: usize) {
        *self.mask_mut(count, number) = self.header(count + 1);
        self.branches[0].children[count + 1] = number as u32;
    }

    /// Lets a flat directory give any of its pages to any index. No slot moves.
    pub fn unflatten(&mut self) {
        self.branches[0].children[IS_FLAT] = 0;
        for page in (1..self.masks.len()).rev() {
            if self.masks[page] == 0 {
                self.list_as_free(PAGE_COUNT, page);
            }
        }
    }

    fn show_in_window(&mut self, index: u32, page: usize) {
        let place = self.place_in_window(index);
        if let Some(shown) = self.window.get_mut(place) {
            *shown = page as u32;
        }
    }

    fn add_page(&mut self, index: u32) -> usize {
        let page = shifts().fold(ROOT, |branch, shift| {
            let digit = digit(index, shift);
            if self.branches[branch].children[digit] == 0 {
                let count = if shift == DIGIT_BITS { PAGE_COUNT } else { BRANCH_COUNT };
                let child = self.claim(count, index);
                self.branches[branch].children[digit] = child;
                self.branches[branch].mask |= 1 << digit;
            }
            self.branches[branch].children[digit] as usize
        });
        self.show_in_window(index, page);
        page
    }

    /// Frees the page of `index` under `branch`, and each branch that this empties.
    fn prune(&mut self, branch: usize, index: u32, shift: u32) {
        let digit = digit(index, shift);
        let child = self.branches[branch].children[digit] as usize;
        if shift == DIGIT_BITS {
            self.release(PAGE_COUNT, child);
        } else {
            self.prune(child, index, shift - DIGIT_BITS);
            if self.branches[child].mask != 0 {
                return;
            }
            self.release(BRANCH_COUNT, child);
        }
        self.branches[branch].children[digit] = 0;
        self.branches[branch].mask &= !(1 << digit);
    }

    /// Returns the slot of `index`, and whether it is new. There must be room.
    pub fn insert(&mut self, index: u32) -> (u32, bool) {
        let page = match self.page_of(index) {
            0 => self.add_page(index),
            page => page,
        };
        let bit = 1 << digit(index, 0);
        let is_new = self.masks[page] & bit == 0;
        self.masks[page] |= bit;
        (slot_in(page, index), is_new)
    }

    /// Returns the slot that `index` had.
    pub fn remove(&mut self, index: u32) -> Option<u32> {
        let slot = Some(self.find(index)).filter(|&slot| slot != ABSENT)?;
        let page = slot as usize / FAN_OUT;
        self.masks[page] &= !(1 << digit(index, 0));
        if self.masks[page] == 0 {
            self.prune(ROOT, index, ROOT_SHIFT);
            self.show_in_window(index, 0);
        }
        Some(slot)
    }

    /// Writes the slot of each index, and returns how many are new. There must be room.
    pub fn insert_all(&mut self, indexes: impl Iterator<Item = u32>, slots: &mut [u32]) -> u32 {
        let mut added = 0;
        for (index, out) in indexes.zip(slots) {
            let (slot, is_new) = self.insert(index);
            *out = slot;
            added += u32::from(is_new);
        }
        added
    }

    /// Writes the slots of the indexes that were present, and returns how many.
    pub fn remove_all(&mut self, indexes: impl Iterator<Item = u32>, slots: &mut [u32]) -> u32 {
        let removed = indexes.filter_map(|index| self.remove(index));
        slots.iter_mut().zip(removed).map(|(out, slot)| *out = slot).count() as u32
    }

    /// Centres the window on the median page, which a few outliers cannot draw away, and fills it.
    pub fn aim_window(&mut self) {
        let (mut before, mut median) = (self.header(PAGE_COUNT) / 2, 0);
        self.for_each_page(0, &mut |start, _| {
            if before == 0 {
                median = start >> DIGIT_BITS;
            }
            before = before.wrapping_sub(1);
        });
        let first = median.saturating_sub(self.window.len() as u32 / 2);
        self.branches[0].children[WINDOW_START] = first;

        self.window.fill(0);
        let tree = Pages { branches: &*self.branches, masks: &*self.masks, window: &[][..] };
        tree.for_each_page(first << DIGIT_BITS, &mut |start, page| {
            if let Some(shown) = self.window.get_mut(tree.place_in_window(start)) {
                *shown = page as u32;
            }
        });
    }
}

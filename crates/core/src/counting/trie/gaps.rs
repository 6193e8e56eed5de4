//! The stretches of a vector that were left behind, kept for whatever next needs one of their size.

use std::ops::Range;

/// Few stretches have more units than this, and those stay garbage.
const MAX_UNITS: usize = 31;
/// The list of the links that name no gap.
const SPARE: usize = 0;

#[derive(Clone, Copy, Debug, Default)]
struct Link {
    start: u32,
    next: u32,
}

/// A list for each size, in whole `UNIT`s. The gap that was left last is taken first, while it is
/// still in the cache.
#[derive(Debug, Default)]
pub struct Gaps<const UNIT: usize> {
    /// One more than the index of a link, as is `Link::next`; 0 ends a list.
    heads: [u32; MAX_UNITS + 1],
    links: Vec<Link>,
}

impl<const UNIT: usize> Gaps<UNIT> {
    /// Without the memory to list it, `gap` stays garbage.
    pub fn give(&mut self, gap: Range<usize>) {
        let units = gap.len() / UNIT;
        if (1..=MAX_UNITS).contains(&units) && self.links.try_reserve(1).is_ok() {
            let index = self.pop(SPARE).unwrap_or_else(|| {
                self.links.push(Link::default());
                self.links.len() - 1
            });
            self.links[index].start = gap.start as u32;
            self.push(units, index);
        }
    }

    /// The start of a gap that holds `len` items, which is not 0.
    pub fn take(&mut self, len: usize) -> Option<usize> {
        let index = self.pop(len.div_ceil(UNIT))?;
        self.push(SPARE, index);
        Some(self.links[index].start as usize)
    }

    fn push(&mut self, list: usize, index: usize) {
        self.links[index].next = std::mem::replace(&mut self.heads[list], index as u32 + 1);
    }

    fn pop(&mut self, list: usize) -> Option<usize> {
        let index = self.heads.get(list)?.checked_sub(1)? as usize;
        self.heads[list] = self.links[index].next;
        Some(index)
    }

    pub fn memory_usage(&self) -> usize {
        self.links.capacity() * size_of::<Link>()
    }
}

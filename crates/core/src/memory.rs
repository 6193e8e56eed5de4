//! Allocation that can fail, growth without a copy, and hints to the processor and the kernel. No hint changes a result.

use crate::Result;

const HUGE_PAGE: usize = 2 << 20;

/// How much longer than its contents the target of `relocate` must be for any page to be moved.
pub const RELOCATION_SPARE: usize =
    if cfg!(all(target_os = "linux", not(miri))) { HUGE_PAGE } else { 0 };

/// An empty vector with room for `capacity` items, or an error where `Vec` would abort.
pub fn try_with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity)?;
    advise_huge_pages(items.spare_capacity_mut());
    Ok(items)
}

/// `vec![item; len]`, or an error where that would abort.
pub fn try_filled<T: Clone>(item: T, len: usize) -> Result<Vec<T>> {
    let mut items = try_with_capacity(len)?;
    items.resize(len, item);
    Ok(items)
}

/// Zeros in pages that nothing has touched yet, for a caller that is about to overwrite them.
pub fn try_zeroed<T: bytemuck::Zeroable>(len: usize) -> Result<Vec<T>> {
    let items = bytemuck::try_zeroed_vec(len).map_err(|()| crate::Error::out_of_memory())?;
    advise_huge_pages(&items);
    Ok(items)
}

/// `items.to_vec()`, or an error where that would abort.
pub fn try_to_vec<T: Clone>(items: &[T]) -> Result<Vec<T>> {
    let mut copy = try_with_capacity(items.len())?;
    copy.extend_from_slice(items);
    Ok(copy)
}

/// Drops `items` and hands its pages back to Linux. The allocator would keep megabytes of them, and
/// a build's scratch space would then stay resident beside a result a fraction of its size.
pub fn discard<T: Copy>(items: Vec<T>) {
    #[cfg(all(target_os = "linux", not(miri)))]
    {
        /// A multiple of every page size in use.
        const PAGE: usize = 64 << 10;
        const MIN_BYTES: usize = 512 << 10;
        let (address, bytes) = (items.as_ptr() as usize, items.capacity() * size_of::<T>());
        if bytes >= MIN_BYTES {
            let (start, end) = (address.next_multiple_of(PAGE), (address + bytes) / PAGE * PAGE);
            // SAFETY: the range lies inside the allocation of `items`, which is never read again.
            unsafe { libc::madvise(start as *mut libc::c_void, end - start, libc::MADV_DONTNEED) };
        }
    }
    drop(items);
}

/// `try_reserve`, but the old allocation is discarded.
#[inline]
pub fn try_grow<T: Copy>(items: &mut Vec<T>, additional: usize) -> Result<()> {
    if items.capacity() - items.len() < additional {
        let mut grown = Vec::new();
        grown.try_reserve_exact(items.len().saturating_add(additional.max(items.len())))?;
        grown.extend_from_slice(items);
        discard(std::mem::replace(items, grown));
    }
    Ok(())
}

/// Starts to load `items[index]` into the cache. The index may be out of bounds.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, whatever the address, and SSE is part of x86-64.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults, whatever the address, and writes nothing.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = address;
}

/// Asks Linux to back `items` with 2 MiB pages, which spares a large table most of its page faults
/// and TLB misses.
pub fn advise_huge_pages<T>(items: &[T]) {
    #[cfg(all(target_os = "linux", not(miri)))]
    {
        let address = items.as_ptr() as usize;
        let start = address.next_multiple_of(HUGE_PAGE);
        let end = (address + size_of_val(items)) / HUGE_PAGE * HUGE_PAGE;
        if start < end {
            // SAFETY: the range lies inside `items`, and this advice leaves its contents alone.
            unsafe { libc::madvise(start as *mut libc::c_void, end - start, libc::MADV_HUGEPAGE) };
        }
    }
    #[cfg(not(all(target_os = "linux", not(miri))))]
    let _ = items;
}

/// Puts the bytes of `source` in `target`, and returns where. `source` is left with zeros in places.
///
/// As `realloc` does, it has Linux move whole pages, in a time that hardly depends on their number.
/// Both slices must be in private, anonymous memory, as that of any allocator is.
pub fn relocate(source: &mut [u8], target: &mut [u8]) -> usize {
    let address = source.as_ptr() as usize;
    let shift = address.wrapping_sub(target.as_ptr() as usize);
    let start = shift.checked_rem(RELOCATION_SPARE).unwrap_or(0);
    let target = &mut target[start..][..source.len()];

    let head = (address.next_multiple_of(HUGE_PAGE) - address).min(source.len());
    target[..head].copy_from_slice(&source[..head]);
    let mut can_move = true;
    // One huge page at a time, since a longer stretch may span mappings, which Linux refuses.
    for (from, to) in source[head..].chunks_mut(HUGE_PAGE).zip(target[head..].chunks_mut(HUGE_PAGE))
    {
        can_move = can_move && from.len() == HUGE_PAGE && move_pages(from, to);
        if !can_move {
            to.copy_from_slice(from);
        }
    }
    start
}

/// Returns whether it could: that needs Linux 5.7. The slices are equally long, and whole pages.
#[cfg(all(target_os = "linux", not(miri)))]
fn move_pages(from: &mut [u8], to: &mut [u8]) -> bool {
    use libc::{MAP_ANONYMOUS, MAP_FIXED_NOREPLACE, MAP_PRIVATE, PROT_READ, PROT_WRITE};
    /// The `libc` crate has it for glibc alone.
    const MREMAP_DONTUNMAP: libc::c_int = 4;

    let (len, from, to) = (from.len(), from.as_mut_ptr().cast(), to.as_mut_ptr().cast());
    let flags = libc::MREMAP_MAYMOVE | libc::MREMAP_FIXED | MREMAP_DONTUNMAP;
    // SAFETY: both stretches are ours to write. Both stay mapped, so their allocator sees no change.
    if unsafe { libc::mremap(from, len, len, flags, to) } == to {
        return true;
    }
    // Linux unmaps the target before it makes its last checks, so a failure can leave a hole.
    let flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE;
    // SAFETY: this fills a hole and replaces nothing. A kernel too old to know the flag maps
    // elsewhere, and that mapping is then ours to remove.
    unsafe {
        let mapped = libc::mmap(to, len, PROT_READ | PROT_WRITE, flags, -1, 0);
        if mapped != to && mapped != libc::MAP_FAILED {
            libc::munmap(mapped, len);
        }
    }
    false
}

#[cfg(not(all(target_os = "linux", not(miri))))]
fn move_pages(_: &mut [u8], _: &mut [u8]) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn relocation_keeps_every_byte_through_several_growths() {
        let byte_at = |index: usize| (index % 251) as u8;
        let (mut buffer, mut start, mut len) = (Vec::new(), 0, 0);
        for grown in [100, HUGE_PAGE - 1, 3 * HUGE_PAGE + 5, 7 * HUGE_PAGE, 8 * HUGE_PAGE] {
            let mut target = try_zeroed::<u8>(grown + RELOCATION_SPARE).unwrap();
            start = relocate(&mut buffer[start..][..len], &mut target);
            let (kept, rest) = target[start..][..grown].split_at_mut(len);
            assert!(kept.iter().enumerate().all(|(index, &byte)| byte == byte_at(index)));
            assert!(rest.iter().all(|&byte| byte == 0));
            rest.iter_mut().zip(len..).for_each(|(byte, index)| *byte = byte_at(index));
            (buffer, len) = (target, grown);
        }
    }
}

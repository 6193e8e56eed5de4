//! Allocation that can fail, and hints to the processor and the kernel. No hint changes a result.

use crate::Result;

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
        const HUGE_PAGE: usize = 2 << 20;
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

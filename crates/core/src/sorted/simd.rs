//! Counts the digests of a node that are below a query, with the widest instructions at hand.

use bytemuck::Pod;

/// How many digests a node of the static B+ tree holds.
pub const FANOUT: usize = 16;

pub type Node<T> = [T; FANOUT];

/// A type that digests have.
pub trait Lane: Pod + PartialOrd + Into<f64> + native::Compare {
    /// No digest is greater.
    const GREATEST: Self;

    /// The least lane that is not below `number`, or else the greatest.
    fn at_least(number: f64) -> Self;
}

impl Lane for i32 {
    const GREATEST: Self = Self::MAX;

    fn at_least(number: f64) -> Self {
        (number as Self).saturating_add((f64::from(number as Self) < number).into())
    }
}

impl Lane for u32 {
    const GREATEST: Self = Self::MAX;

    fn at_least(number: f64) -> Self {
        (number as Self).saturating_add((f64::from(number as Self) < number).into())
    }
}

impl Lane for f64 {
    const GREATEST: Self = Self::INFINITY;

    fn at_least(number: f64) -> Self {
        number
    }
}

/// Work that is compiled once for each instruction set. Mark `run` as `#[inline(always)]`.
pub trait Job<T> {
    fn run(self, count_below: impl Fn(&Node<T>, T) -> usize);
}

/// An instruction set that this processor has: there is no way to name another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Option<native::Set>);

impl Simd {
    pub const PORTABLE: Self = Self(None);

    /// The widest first, and the portable path last.
    pub fn available() -> impl Iterator<Item = Self> {
        native::detect().map(|set| Self(Some(set))).chain([Self::PORTABLE])
    }

    pub fn best() -> Self {
        Self::available().next().unwrap_or(Self::PORTABLE)
    }

    pub fn run<T: Lane>(self, job: impl Job<T>) {
        match self.0 {
            // SAFETY: the set came from `detect`.
            Some(set) => unsafe { native::run(set, job) },
            None => job.run(|node, query| node.iter().filter(|&&digest| digest < query).count()),
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod native {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::{Job, Node};

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Set {
        Avx512,
        Avx2,
    }

    pub fn detect() -> impl Iterator<Item = Set> {
        let avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt");
        let avx512 = avx2 && is_x86_feature_detected!("avx512f");
        [avx512.then_some(Set::Avx512), avx2.then_some(Set::Avx2)].into_iter().flatten()
    }

    /// # Safety
    /// The processor must have `set`.
    pub unsafe fn run<T: Compare>(set: Set, job: impl Job<T>) {
        #[target_feature(enable = "avx512f,popcnt")]
        fn avx512<T: Compare>(job: impl Job<T>) {
            // SAFETY: this function has the features.
            job.run(|node, query| unsafe { T::below_avx512(node, query) } as usize);
        }
        #[target_feature(enable = "avx2,popcnt")]
        fn avx2<T: Compare>(job: impl Job<T>) {
            // SAFETY: this function has the features.
            job.run(|node, query| unsafe { T::below_avx2(node, query) } as usize);
        }
        // SAFETY: the caller vouches for the set.
        unsafe {
            match set {
                Set::Avx512 => avx512(job),
                Set::Avx2 => avx2(job),
            }
        }
    }

    /// Each method counts the digests that are below `query`.
    pub trait Compare: Sized {
        /// # Safety
        /// The processor must have AVX-512F.
        unsafe fn below_avx512(node: &Node<Self>, query: Self) -> u32;
        /// # Safety
        /// The processor must have AVX2.
        unsafe fn below_avx2(node: &Node<Self>, query: Self) -> u32;
    }

    /// How many of sixteen lanes are all ones. A count needs no shuffle to put them in order.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn count_true(lanes: __m256i) -> u32 {
        _mm256_movemask_epi8(lanes).count_ones() / 2
    }

    impl Compare for i32 {
        #[inline]
        #[target_feature(enable = "avx512f")]
        unsafe fn below_avx512(node: &Node<Self>, query: Self) -> u32 {
            _mm512_cmplt_epi32_mask(cast(*node), _mm512_set1_epi32(query)).count_ones()
        }

        #[inline]
        #[target_feature(enable = "avx2")]
        unsafe fn below_avx2(node: &Node<Self>, query: Self) -> u32 {
            let [low, high]: [__m256i; 2] = cast(*node);
            let below = |half| _mm256_cmpgt_epi32(_mm256_set1_epi32(query), half);
            count_true(_mm256_packs_epi32(below(low), below(high)))
        }
    }

    impl Compare for u32 {
        #[inline]
        #[target_feature(enable = "avx512f")]
        unsafe fn below_avx512(node: &Node<Self>, query: Self) -> u32 {
            _mm512_cmplt_epu32_mask(cast(*node), _mm512_set1_epi32(query.cast_signed()))
                .count_ones()
        }

        #[inline]
        #[target_feature(enable = "avx2")]
        unsafe fn below_avx2(node: &Node<Self>, query: Self) -> u32 {
            // AVX2 compares signed lanes only. Flipping the top bit keeps the order.
            let [low, high]: [__m256i; 2] = cast(*node);
            let top = _mm256_set1_epi32(i32::MIN);
            let signed = cast([_mm256_xor_si256(low, top), _mm256_xor_si256(high, top)]);
            // SAFETY: this function has the feature.
            unsafe { i32::below_avx2(&signed, query.cast_signed() ^ i32::MIN) }
        }
    }

    impl Compare for f64 {
        #[inline]
        #[target_feature(enable = "avx512f")]
        unsafe fn below_avx512(node: &Node<Self>, query: Self) -> u32 {
            let [low, high]: [__m512d; 2] = cast(*node);
            let mask = |half| u32::from(_mm512_cmplt_pd_mask(half, _mm512_set1_pd(query)));
            (mask(low) | mask(high) << 8).count_ones()
        }

        #[inline]
        #[target_feature(enable = "avx2")]
        unsafe fn below_avx2(node: &Node<Self>, query: Self) -> u32 {
            let [a, b, c, d]: [__m256d; 4] = cast(*node);
            let query = _mm256_set1_pd(query);
            let below = |quarter| _mm256_castpd_si256(_mm256_cmp_pd::<_CMP_LT_OQ>(quarter, query));
            let pair = |one, other| _mm256_blend_epi32::<0b0101_0101>(below(one), below(other));
            count_true(_mm256_packs_epi32(pair(a, b), pair(c, d)))
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod native {
    use std::arch::aarch64::*;

    use super::{Job, Node};

    /// NEON.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Set;

    pub fn detect() -> impl Iterator<Item = Set> {
        std::arch::is_aarch64_feature_detected!("neon").then_some(Set).into_iter()
    }

    /// # Safety
    /// The processor must have NEON.
    #[target_feature(enable = "neon")]
    pub unsafe fn run<T: Compare>(_: Set, job: impl Job<T>) {
        // SAFETY: this function has the feature.
        job.run(|node, query| unsafe { T::count_below(node, query) });
    }

    pub trait Compare: Sized {
        /// # Safety
        /// The processor must have NEON.
        unsafe fn count_below(node: &Node<Self>, query: Self) -> usize;
    }

    macro_rules! compare {
        ($lane:ty, $lanes:literal, $load:ident, $splat:ident, $less:ident, $zeros:ident, $subtract:ident, $sum:ident) => {
            impl Compare for $lane {
                #[inline]
                #[target_feature(enable = "neon")]
                unsafe fn count_below(node: &Node<Self>, query: Self) -> usize {
                    let mut counts = $zeros(0);
                    for part in node.as_chunks::<$lanes>().0 {
                        // SAFETY: `part` is one whole vector, and the load needs no alignment.
                        let digests = unsafe { $load(part.as_ptr()) };
                        // A true lane is all ones, which is -1.
                        counts = $subtract(counts, $less(digests, $splat(query)));
                    }
                    $sum(counts) as usize
                }
            }
        };
    }

    compare!(i32, 4, vld1q_s32, vdupq_n_s32, vcltq_s32, vdupq_n_u32, vsubq_u32, vaddvq_u32);
    compare!(u32, 4, vld1q_u32, vdupq_n_u32, vcltq_u32, vdupq_n_u32, vsubq_u32, vaddvq_u32);
    compare!(f64, 2, vld1q_f64, vdupq_n_f64, vcltq_f64, vdupq_n_u64, vsubq_u64, vaddvq_u64);
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod native {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Set {}

    pub fn detect() -> impl Iterator<Item = Set> {
        std::iter::empty()
    }

    /// # Safety
    /// There is no `Set` to call this with.
    pub unsafe fn run<T>(set: Set, _: impl super::Job<T>) {
        match set {}
    }

    pub trait Compare {}

    impl<T> Compare for T {}
}

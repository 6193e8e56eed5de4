//! Batched searches. A group of queries takes each step together, so their cache misses overlap.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::keys::Ordered;
use super::simd::{FANOUT, Job, Lane, Node};
use crate::hashed::ABSENT;
use crate::memory::prefetch;
use crate::{Error, ErrorClass, Result};

/// How many queries are in flight at once.
pub const GROUP: usize = 32;

pub type Group<T> = [T; GROUP];

/// Where there is no cache miss to wait for, a group goes in parts that fit the registers.
pub(super) const HOT_LANES: usize = 8;

/// What a search gives for each query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    /// How many keys are below it.
    LowerBound,
    /// How many keys are not above it.
    UpperBound,
    /// Its rank, or `ABSENT`.
    Rank,
}

impl Want {
    #[inline]
    pub(super) fn answer(self, lower_bound: usize, is_present: bool) -> u32 {
        match self {
            Self::LowerBound => lower_bound as u32,
            Self::UpperBound => lower_bound as u32 + u32::from(is_present),
            Self::Rank => select_unpredictable(is_present, lower_bound as u32, ABSENT),
        }
    }

    /// NaN is absent from every map, and has no bounds in any.
    pub fn check(self, queries: &[f64]) -> Result<()> {
        // A pass with no early exit vectorises.
        if self == Self::Rank || !queries.iter().fold(false, |any, query| any | query.is_nan()) {
            return Ok(());
        }
        let position = queries.iter().take_while(|query| !query.is_nan()).count();
        let message = format!("keys[{position}] must be a number with an order, got NaN");
        Err(Error::new(ErrorClass::RangeError, "OUT_OF_RANGE", message))
    }
}

/// An index over a column of ascending keys.
pub trait Index<K: Ordered> {
    /// Writes how many of `keys`, which is not empty, are below each query.
    fn lower_bounds(
        &self,
        keys: K,
        queries: &Group<K::Key>,
        digests: &Group<K::Digest>,
        ranks: &mut Group<usize>,
    );
}

/// The queries from `start` on. The last one repeats to fill the group.
#[inline]
pub(super) fn group_at<T: Copy>(
    start: usize,
    count: usize,
    query: impl Fn(usize) -> T,
) -> Group<T> {
    let mut group = [query((start + GROUP).min(count) - 1); GROUP];
    group.iter_mut().zip(start..count).for_each(|(lane, index)| *lane = query(index));
    group
}

/// `group.map(convert)`, which the compiler may leave as a call for each lane.
#[inline(always)]
pub(super) fn map_group<T: Copy, U: Copy>(group: &Group<T>, convert: impl Fn(T) -> U) -> Group<U> {
    let mut converted = [convert(group[0]); GROUP];
    (1..GROUP).for_each(|lane| converted[lane] = convert(group[lane]));
    converted
}

/// Writes an answer for each of `queries`.
pub fn search_many<K: Ordered>(
    index: &impl Index<K>,
    keys: K,
    queries: K,
    want: Want,
    answers: &mut [u32],
) {
    let answers = &mut answers[..queries.count()];
    let Some(last) = keys.count().checked_sub(1) else {
        return answers.fill(want.answer(0, false));
    };
    let digest = keys.sorted_digester();
    let mut ranks = [0; GROUP];
    for (number, answers) in answers.chunks_mut(GROUP).enumerate() {
        // The processor would read ahead by itself, were it not so busy with the index.
        let ahead = (number + 2) * GROUP;
        (ahead..ahead + GROUP).step_by(8).for_each(|index| queries.prefetch_key(index));
        let group = group_at(number * GROUP, queries.count(), |index| queries.key(index));
        index.lower_bounds(keys, &group, &map_group(&group, &digest), &mut ranks);
        if want == Want::LowerBound {
            answers.iter_mut().zip(ranks).for_each(|(answer, rank)| *answer = rank as u32);
            continue;
        }
        for ((answer, rank), query) in answers.iter_mut().zip(ranks).zip(group) {
            *answer = want.answer(rank, (rank <= last) & (keys.key(rank.min(last)) == query));
        }
    }
}

/// As `search_many`, for queries that may fall between integer keys or outside their type.
pub fn search_many_numbers<T: Lane>(
    queries: &[f64],
    (count, want): (usize, Want),
    answers: &mut [u32],
    search: impl Fn(&[T], Want, &mut [u32]),
) {
    const CHUNK: usize = 16 * GROUP;
    let mut rounded = [T::GREATEST; CHUNK];
    // Rounding up keeps a lower bound. An upper bound is the lower bound of the next number.
    let (nudge, rounded_want): (fn(f64) -> f64, _) = match want {
        Want::UpperBound => (f64::next_up, Want::LowerBound),
        _ => (|query| query, want),
    };
    for (queries, answers) in queries.chunks(CHUNK).zip(answers.chunks_mut(CHUNK)) {
        rounded
            .iter_mut()
            .zip(queries)
            .for_each(|(lane, &query)| *lane = T::at_least(nudge(query)));
        search(&rounded[..queries.len()], rounded_want, answers);
        for ((answer, &query), lane) in answers.iter_mut().zip(queries).zip(rounded) {
            match want {
                Want::Rank if lane.into() != query => *answer = ABSENT,
                Want::LowerBound if lane.into() < query => *answer = count as u32,
                Want::UpperBound if lane.into() <= query => *answer = count as u32,
                _ => {}
            }
        }
    }
}

/// Replaces each of `places` by the number of items, of `count`, that are below its lane's query.
///
/// That is expected to lie within `width` after the place, and is found wherever it lies.
#[inline(always)]
pub(super) fn settle(
    places: &mut Group<usize>,
    (width, count): (usize, usize),
    is_below: impl Fn(usize, usize) -> bool,
    prefetch: impl Fn(usize),
) {
    let width = width.min(count);
    let starts = map_group(places, |place| place.min(count - width));
    *places = starts;
    narrow(places, (width, 1), &is_below, prefetch);
    for (lane, (place, start)) in places.iter_mut().zip(starts).enumerate() {
        let found = *place + usize::from(is_below(lane, *place));
        *place = confirm(found, start..start + width, count, |index| is_below(lane, index));
    }
}

/// Halves the window that starts at each of `places`, from `width` until it is no wider than `goal`.
#[inline(always)]
pub(super) fn narrow<const LANES: usize>(
    places: &mut [usize; LANES],
    (mut width, goal): (usize, usize),
    is_below: impl Fn(usize, usize) -> bool,
    prefetch: impl Fn(usize),
) {
    places.iter().for_each(|place| prefetch(place + width / 2));
    while width > goal {
        let half = width / 2;
        width -= half;
        for (lane, place) in places.iter_mut().enumerate() {
            *place = select_unpredictable(is_below(lane, *place + half), *place + half, *place);
            prefetch(*place + width / 2);
        }
    }
}

/// What a search of `window` found, unless that is at an edge and the answer lies beyond it.
#[inline(always)]
fn confirm(
    found: usize,
    window: Range<usize>,
    count: usize,
    is_below: impl Fn(usize) -> bool,
) -> usize {
    // Queries beyond either end are common, and must not take a branch.
    if (found == window.end) & (found < count) {
        gallop(found, count, is_below)
    } else if (found == window.start) & (found > 0) && !is_below(found - 1) {
        bisect(0, found - 1, is_below)
    } else {
        found
    }
}

/// A node may straddle cache lines.
#[inline(always)]
pub(super) fn prefetch_node<T>(digests: &[T], start: usize) {
    prefetch(digests, start);
    prefetch(digests, start + FANOUT - 1);
    if size_of::<T>() > 4 {
        prefetch(digests, start + FANOUT / 2);
    }
}

/// Moves each place on to its digest's rank, which is at most a node further, among a node or more
/// of keys that are their own digests.
pub(super) struct CountNodes<'a, T> {
    pub keys: &'a [T],
    pub digests: &'a Group<T>,
    pub places: &'a mut Group<usize>,
}

impl<T: Lane> Job<T> for CountNodes<'_, T> {
    #[inline(always)]
    fn run(self, count_below: impl Fn(&Node<T>, T) -> usize) {
        let Self { keys, digests, places } = self;
        let Some(last) = keys.len().checked_sub(FANOUT) else { return };
        for (place, &digest) in places.iter_mut().zip(digests) {
            // The last node may be short. It then borrows keys that are known to be below.
            let start = (*place).min(last);
            *place =
                start + keys[start..].first_chunk().map_or(0, |node| count_below(node, digest));
        }
    }
}

/// `settle` over a node or more of keys that are their own digests. SIMD takes the last steps.
pub(super) struct SettleDigests<'a, T> {
    pub keys: &'a [T],
    pub queries: &'a Group<T>,
    pub width: usize,
    pub places: &'a mut Group<usize>,
}

impl<T: Lane> Job<T> for SettleDigests<'_, T> {
    #[inline(always)]
    fn run(self, count_below: impl Fn(&Node<T>, T) -> usize) {
        let Self { keys, queries, places, .. } = self;
        let width = self.width.min(keys.len());
        places.iter_mut().for_each(|place| *place = (*place).min(keys.len() - width));
        let is_below = |lane: usize, rank: usize| keys[rank] < queries[lane];
        narrow(places, (width, FANOUT - 1), is_below, |rank| prefetch(keys, rank));
        for (place, &query) in places.iter_mut().zip(queries) {
            let start = (*place).min(keys.len() - FANOUT);
            let below = keys[start..].first_chunk().map_or(0, |node| count_below(node, query));
            let window = start..start + FANOUT;
            *place = confirm(start + below, window, keys.len(), |rank| keys[rank] < query);
        }
    }
}

/// `settle` over a column of keys.
#[inline]
pub(super) fn settle_keys<K: Ordered>(
    keys: K,
    queries: &Group<K::Key>,
    width: usize,
    places: &mut Group<usize>,
) {
    let is_below = |lane: usize, rank| keys.key(rank) < queries[lane];
    settle(places, (width, keys.count()), is_below, |rank| keys.prefetch_key(rank));
}

fn gallop(mut start: usize, end: usize, is_below: impl Fn(usize) -> bool) -> usize {
    let mut step = 1usize;
    while step <= end - start && is_below(start + step - 1) {
        start += step;
        step = step.saturating_mul(8);
    }
    bisect(start, start + (step - 1).min(end - start), is_below)
}

fn bisect(mut start: usize, mut end: usize, is_below: impl Fn(usize) -> bool) -> usize {
    while start < end {
        let middle = start.midpoint(end);
        if is_below(middle) { start = middle + 1 } else { end = middle }
    }
    start
}

//! Batched searches. A group of queries takes each step together, so their cache misses overlap.

use std::hint::select_unpredictable;

use super::keys::Ordered;
use super::simd::Lane;
use crate::hashed::ABSENT;
use crate::{Error, ErrorClass, Result};

/// How many queries are in flight at once.
pub const GROUP: usize = 32;

pub type Group<T> = [T; GROUP];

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
pub(super) fn group_at<T>(start: usize, count: usize, query: impl Fn(usize) -> T) -> Group<T> {
    if start + GROUP <= count {
        return std::array::from_fn(|lane| query(start + lane));
    }
    std::array::from_fn(|lane| query((start + lane).min(count - 1)))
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
        let group = group_at(number * GROUP, queries.count(), |index| queries.key(index));
        index.lower_bounds(keys, &group, &group.map(&digest), &mut ranks);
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
    let starts = places.map(|place| place.min(count - width));
    *places = starts;
    let mut left = width;
    places.iter().for_each(|place| prefetch(place + left / 2));
    while left > 1 {
        let half = left / 2;
        left -= half;
        for (lane, place) in places.iter_mut().enumerate() {
            *place = select_unpredictable(is_below(lane, *place + half), *place + half, *place);
            prefetch(*place + left / 2);
        }
    }
    for (lane, (place, start)) in places.iter_mut().zip(starts).enumerate() {
        *place += usize::from(is_below(lane, *place));
        // Queries beyond either end are common, and must not take a branch.
        if (*place == start + width) & (*place < count) {
            *place = gallop(*place, count, |index| is_below(lane, index));
        } else if (*place == start) & (start > 0) && !is_below(lane, start - 1) {
            *place = bisect(0, start - 1, |index| is_below(lane, index));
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

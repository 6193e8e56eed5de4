//! Covers ascending points with the fewest lines that each stay within a tolerance of their points.
//!
//! This is O'Rourke's online algorithm (1981). Each point is a vertical interval. The steepest and
//! the flattest line through all intervals so far pivot on the convex hulls of their ends, and a
//! segment stops at the first interval that both miss.

use bytemuck::{Pod, Zeroable};

use crate::Result;

/// A line from digests to positions, for the digests from `first` up to the next segment's.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Segment {
    pub first: f64,
    pub slope: f32,
    pub intercept: i32,
}

impl Segment {
    #[inline]
    pub fn predict(self, digest: f64) -> i64 {
        // The cast takes what is negative to 0, and so the NaN that infinite digests give.
        let offset = (f64::from(self.slope) * (digest - self.first) + 0.5) as u32;
        i64::from(self.intercept) + i64::from(offset)
    }
}

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

impl Point {
    /// Positive if `self` is above the line from `from` to `to`, negative if it is below.
    fn side(self, from: Self, to: Self) -> f64 {
        (to.x - from.x) * (self.y - from.y) - (to.y - from.y) * (self.x - from.x)
    }

    fn mirrored(self) -> Self {
        Self { x: self.x, y: -self.y }
    }
}

/// The steepest line that passes above every low end and below every high end. Mirrored points
/// give the flattest.
#[derive(Default)]
struct Steepest {
    /// The upper hull of the low ends. The line runs from `hull[pivot]` to `through`.
    hull: Vec<Point>,
    pivot: usize,
    through: Option<Point>,
}

impl Steepest {
    fn reset(&mut self) {
        self.hull.clear();
        (self.pivot, self.through) = (0, None);
    }

    fn reaches(&self, low: Point) -> bool {
        self.through.is_none_or(|through| low.side(self.hull[self.pivot], through) <= 0.0)
    }

    fn add(&mut self, low: Point, high: Point) -> Result<()> {
        let hull = &mut self.hull;
        if !hull.is_empty() && self.through.is_none_or(|to| high.side(hull[self.pivot], to) < 0.0) {
            while hull.get(self.pivot + 1).is_some_and(|p| p.side(hull[self.pivot], high) >= 0.0) {
                self.pivot += 1;
            }
            self.through = Some(high);
        }
        while matches!(hull[self.pivot..], [.., before, last] if last.side(before, low) <= 0.0) {
            hull.pop();
        }
        hull.try_reserve(1)?;
        hull.push(low);
        Ok(())
    }

    /// The slope, and the height at 0.
    fn line(&self) -> Option<(f64, f64)> {
        let (to, from) = (self.through?, self.hull[self.pivot]);
        let slope = (to.y - from.y) / (to.x - from.x);
        Some((slope, from.y - slope * from.x))
    }
}

/// The part of the tolerance that is kept back for rounding the slope to an `f32`.
const ROUNDING_ROOM: f64 = 1.0 / 16.0;

/// Appends segments that predict, within `epsilon`, the first position of each of `count` digests.
pub fn fit(
    count: usize,
    digest_at: impl Fn(usize) -> f64,
    epsilon: u32,
    segments: &mut Vec<Segment>,
) -> Result<()> {
    let tolerance = f64::from(epsilon) - ROUNDING_ROOM;
    let distinct = |start: usize, end: usize| {
        let mut previous = f64::NAN;
        (start..end)
            .map(|position| (position, digest_at(position)))
            .filter(move |&(_, digest)| std::mem::replace(&mut previous, digest) != digest)
    };
    let (mut steepest, mut flattest) = (Steepest::default(), Steepest::default());
    let (mut start, mut most_points) = (0, usize::MAX);
    while start < count {
        let first = digest_at(start);
        steepest.reset();
        flattest.reset();
        let mut end = count;
        for (points, (position, digest)) in distinct(start, count).enumerate() {
            let (x, y) =
                (if points == 0 { 0.0 } else { digest - first }, (position - start) as f64);
            let (low, high) = (Point { x, y: y - tolerance }, Point { x, y: y + tolerance });
            let fits = x.is_finite() && steepest.reaches(low) && flattest.reaches(high.mirrored());
            if !fits || points == most_points {
                end = position;
                break;
            }
            steepest.add(low, high)?;
            flattest.add(high.mirrored(), low.mirrored())?;
        }

        let (slope, height) = match (steepest.line(), flattest.line()) {
            (Some(steep), Some(flat)) => ((steep.0 - flat.0) / 2.0, (steep.1 - flat.1) / 2.0),
            _ => (0.0, 0.0),
        };
        let height = height.clamp(-tolerance, tolerance).round() as i32;
        let intercept = (start as i32).saturating_add(height);
        let segment = Segment { first, slope: (slope as f32).max(0.0), intercept };

        // The segment ends wherever rounding broke the bound. The next may then be only twice as
        // long, so that points are not fitted over and over.
        let is_missed = |&(position, digest): &(usize, f64)| {
            segment.predict(digest).abs_diff(position as i64) > epsilon.into()
        };
        let missed = distinct(start, end).skip(1).find(is_missed).map(|(position, _)| position);
        most_points = missed.map_or(most_points, |missed| missed - start).saturating_mul(2);
        start = missed.unwrap_or(end);
        segments.try_reserve(1)?;
        segments.push(segment);
    }
    Ok(())
}

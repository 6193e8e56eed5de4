//! Reads a count: a whole number, perhaps in groups of thousands or as a program prints a float.

use super::line_error;
use super::row::{Fault, Line, is_digits};
use crate::Result;
use crate::counting::{MAX_COUNT, cesu};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Grouped,
    /// As in `1.234` and `1,234`, where the one mark might be a decimal point.
    OneMark(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    pub value: u64,
    pub style: Style,
}

impl Count {
    /// Whether it shows that its list does not group thousands.
    pub fn is_ungrouped(self) -> bool {
        self.style == Style::Plain && self.value >= 1000
    }
}

/// Whether `text` was meant as a number, even if it is no count.
pub fn looks_numeric(text: &[u8]) -> bool {
    matches!(text, [b'0'..=b'9', ..] | [b'-' | b'+' | b'.', b'0'..=b'9', ..])
}

/// The digits of `text`, and nothing else of it, as a number that saturates.
pub fn value_of(text: &[u8]) -> u64 {
    let digits = text.iter().filter(|byte| byte.is_ascii_digit());
    digits.fold(0, |value, digit| value.saturating_mul(10).saturating_add((digit - b'0').into()))
}

/// The mark and the number of groups, if `text` is as `1,234,567` or the Indian `12,34,567`.
fn grouping(text: &[u8]) -> Option<(u32, usize)> {
    const MARKS: [char; 9] = [',', '.', '\'', '’', '_', ' ', '\u{a0}', '\u{2009}', '\u{202f}'];
    let digits_of = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let (first, mut rest) = text.split_at(digits_of(text));
    let (mark, mark_len) = (!rest.is_empty()).then(|| cesu::first_sequence(rest))?;
    let (separator, mut groups, mut last) = (&rest[..mark_len], 1, 0);
    while let Some(group) = rest.strip_prefix(separator) {
        last = digits_of(group);
        (last == 3 || last == 2 && mark == ','.into()).then_some(())?;
        (rest, groups) = (&group[last..], groups + 1);
    }
    let fits =
        matches!(first, [b'1'..=b'9', ..]) && first.len() <= 3 && last == 3 && rest.is_empty();
    (fits && MARKS.iter().any(|&known| mark == known.into())).then_some((mark, groups))
}

pub fn parse(text: &[u8]) -> std::result::Result<Count, Fault> {
    let text = text.strip_prefix(b"+").unwrap_or(text);
    let (value, style) = if is_digits(text) {
        (value_of(text), Style::Plain)
    } else if let Some((mark, groups)) = grouping(text) {
        let is_unsure = groups == 2 && matches!(mark, 0x2c | 0x2e);
        (value_of(text), if is_unsure { Style::OneMark(mark as u8) } else { Style::Grouped })
    } else {
        parse_float(text).ok_or(Fault::NotACount)?
    };
    if value > MAX_COUNT { Err(Fault::CountTooLarge) } else { Ok(Count { value, style }) }
}

/// A whole number written as `12.0`, `1,234.00` or `1.2e+06`.
fn parse_float(text: &[u8]) -> Option<(u64, Style)> {
    let (mantissa, exponent) = match text.iter().position(|byte| byte.eq_ignore_ascii_case(&b'e')) {
        Some(at) => (&text[..at], text[at + 1..].strip_prefix(b"+").unwrap_or(&text[at + 1..])),
        None => (text, &b"0"[..]),
    };
    let point = mantissa.iter().rposition(|byte| matches!(byte, b'.' | b','));
    let (whole, fraction) =
        point.map_or((mantissa, &b"0"[..]), |at| (&mantissa[..at], &mantissa[at + 1..]));
    let is_grouped = grouping(whole)
        .is_some_and(|(mark, _)| point.is_some_and(|at| mark != mantissa[at].into()));
    ((is_digits(whole) || is_grouped) && is_digits(fraction) && is_digits(exponent))
        .then_some(())?;

    let shift = value_of(exponent).min(32) as usize;
    let (shifted, left) = fraction.split_at(shift.min(fraction.len()));
    let digits = shifted.iter().map(|digit| digit - b'0').chain(std::iter::repeat(0)).take(shift);
    let value = digits.fold(value_of(whole), |value, digit| {
        value.saturating_mul(10).saturating_add(digit.into())
    });
    (value_of(left) == 0).then_some((value, if is_grouped { Style::Grouped } else { Style::Plain }))
}

/// Watches the counts of a list for a mark that might not stand for thousands.
#[derive(Default)]
pub struct Styles<'a> {
    /// The first line with one comma, and the first with one dot.
    unsure: [Option<Line<'a>>; 2],
    any_ungrouped: bool,
    any_grouped: bool,
    any_small: bool,
}

impl<'a> Styles<'a> {
    pub fn note(&mut self, line: Line<'a>, count: Count) {
        match count.style {
            Style::OneMark(mark) => _ = self.unsure[usize::from(mark == b'.')].get_or_insert(line),
            Style::Grouped => self.any_grouped = true,
            Style::Plain if count.is_ungrouped() => self.any_ungrouped = true,
            Style::Plain => self.any_small = true,
        }
    }

    /// Counts are whole, so `1,234` is in thousands. So is `1.234`, if the other counts agree.
    pub fn check(&self) -> Result<()> {
        let [comma, dot] = self.unsure;
        let is_confirmed = self.any_grouped || self.any_small && !self.any_ungrouped;
        dot.filter(|_| comma.is_some() || !is_confirmed).map_or(Ok(()), |line| {
            let problem =
                "the dot may be a decimal point or stand for thousands; write the count without it";
            Err(line_error("AMBIGUOUS", line, problem))
        })
    }
}

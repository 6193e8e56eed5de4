//! Ranks at the start of rows: `1. the 5`, `#2 of 3`, and a first column that numbers the rows.

use super::count::value_of;
use super::row::{Line, trim};
use super::separator::DELIMITERS;
use super::{MAX_TITLES, nearly_all};

#[derive(Clone, Copy)]
pub struct Rank<'a> {
    value: u64,
    /// Whether it is written as only a rank is, like `1.` or `#1`.
    pub is_marked: bool,
    is_quoted: bool,
    /// The delimiter after it, or else a space.
    pub gap: &'static [u8],
    pub rest: &'a [u8],
}

/// What may stand before and after the digits. Only the last three could be a count too.
const FORMS: [(&str, &str); 10] = [
    ("", "."),
    ("", ")"),
    ("", ":"),
    ("", " -"),
    ("#", ""),
    ("(", ")"),
    ("[", "]"),
    ("\"", "\""),
    ("", ".0"),
    ("", ""),
];

/// The number that `text` starts with, if more follows it.
pub fn split(text: &[u8]) -> Option<Rank<'_>> {
    FORMS.iter().enumerate().find_map(|(index, (opening, closing))| {
        let text = trim(text).strip_prefix(opening.as_bytes())?;
        let (digits, rest) = text.split_at(text.iter().position(|byte| !byte.is_ascii_digit())?);
        let rest = rest.strip_prefix(closing.as_bytes()).filter(|_| !digits.is_empty())?;
        let (is_marked, is_quoted) = (index < FORMS.len() - 3, *opening == "\"");
        let spaces = rest.iter().take_while(|&&byte| byte == b' ').count();
        let delimiter = DELIMITERS.into_iter().find(|gap| rest[spaces..].starts_with(gap));
        // As in `1.the`, and unlike `1.5`.
        let is_glued = matches!(*closing, "." | ")") && !rest.first()?.is_ascii_digit();
        let rest = &rest[spaces + delimiter.map_or(0, <[u8]>::len)..];
        let gap = delimiter.or((spaces > 0 || is_glued).then_some(b" "))?;
        let rank = Rank { value: value_of(digits), is_marked, is_quoted, gap, rest };
        (!trim(rest).is_empty()).then_some(rank)
    })
}

/// Whether `values` go up one by one, as ranks do. Ranks may tie, and then skip as many places.
pub fn are_consecutive(values: &[u64]) -> bool {
    let steps: Vec<_> = (1..).zip(values.windows(2)).collect();
    let ties = values.windows(2).filter(|pair| pair[0] == pair[1]).count();
    2 * ties <= steps.len()
        && nearly_all(&steps, |&(index, pair)| {
            matches!(pair[1].checked_sub(pair[0]), Some(0 | 1))
                || pair[1].checked_sub(values[0]) == Some(index)
        })
}

/// The first rank, if the rows of `sample` start with numbers that can be ranks, and those rows
/// without them.
pub fn strip<'a>(sample: &[Line<'a>]) -> Option<(Rank<'a>, Vec<Line<'a>>)> {
    let top = &sample[..sample.len().min(MAX_TITLES + 2)];
    let rows = &sample[top.iter().position(|line| split(line.text).is_some())?..];
    let ranked = rows.iter().filter_map(|line| Some((split(line.text)?, line.number)));
    let ranks: Vec<_> = ranked.collect();
    let first = ranks[0].0;
    let values: Vec<_> = ranks.iter().map(|(rank, _)| rank.value).collect();
    // R quotes the numbers of its rows and not its counts, and a sorted table keeps those numbers.
    let are_row_names = first.is_quoted && !trim(first.rest).ends_with(b"\"");
    let is_alike = |line: &Line| split(line.text).is_some_and(|it| it.is_marked == first.is_marked);
    let are_ranks = nearly_all(rows, is_alike)
        && (are_consecutive(&values) || are_row_names || first.is_marked && values == [1]);
    let rest = |&(rank, number): &(Rank<'a>, usize)| Line { number, text: rank.rest };
    are_ranks.then(|| (first, ranks.iter().map(rest).collect()))
}

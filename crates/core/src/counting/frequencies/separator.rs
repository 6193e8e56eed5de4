//! Finds what stands between the columns of a list.

use super::count;
use super::row::{self, Line, SPACE, TAB, is_digits, trim};
use super::vocabulary::{COUNTS, WORDS};
use super::{most, nearly_all};

/// The separators of CSV and its kin, in the order in which they are tried.
pub const DELIMITERS: [&[u8]; 4] = [TAB, b";", b"|", b","];

/// What people and scripts put between a word and its count. A longer one comes before its parts.
/// A hyphen or a slash counts only between spaces, as `covid-19` is a word.
const MARKS: &[&str] = &[
    "=>", "-->", "->", "::", ":=", "==", ":", "=", "→", "：", "，", "；", "、", "\u{1f}", "\u{1}",
    "\u{a0}", "\u{3000}", " -- ", " - ", " – ", " — ", " / ", " ~ ", " > ", " ... ", " … ", "–",
    "—",
];

pub fn detect(sample: &[Line]) -> &'static [u8] {
    detect_mark(sample).or_else(|| detect_delimiter(sample)).unwrap_or(TAB)
}

/// The mark that nearly every row has beside its count, as in `the: 5` or `5 - the`.
pub fn detect_mark(sample: &[Line]) -> Option<&'static [u8]> {
    /// Each mark is searched for in each row, so long ones are left out.
    const MAX_ROW_BYTES: usize = 1024;
    let is_row = |line: &Line| line.text.len() <= MAX_ROW_BYTES && line.has_digit();
    let rows: Vec<_> = sample.iter().copied().filter(is_row).collect();
    let separates = |mark: &[u8], count_first: bool, line: &Line| {
        let text = trim(line.text);
        row::split_beside_count(text, mark, count_first).is_some_and(|[word, count]| {
            let is_fraction = count.0.splitn(2, |&byte| byte == b'.').all(is_digits);
            let is_count = count::parse(count.inner()).is_ok() && !count.0.contains(&b' ');
            (is_count || is_fraction)
                // Neither `10:30` nor a count in groups has a word.
                && word.has_letter()
                && (mark != "\u{a0}".as_bytes() || count::parse(last_part(text)).is_err())
                && !(count_first && word.0[0].is_ascii_digit())
                // A count elsewhere, or a delimiter, shows that the mark is part of a word.
                && !(count_first && is_digits(last_part(text)))
                && !DELIMITERS.iter().any(|it| word.0.ends_with(it) || word.0.starts_with(it))
        })
    };
    let is_common = |mark: &&[u8]| {
        [false, true].iter().any(|&first| nearly_all(&rows, |line| separates(mark, first, line)))
    };
    let mut marks = MARKS.iter().map(|mark| mark.as_bytes());
    (2 * rows.len() >= sample.len()).then(|| marks.find(is_common)).flatten()
}

/// What follows the last space or delimiter.
fn last_part(text: &[u8]) -> &[u8] {
    text.rsplit(|byte| b" \t;|,".contains(byte)).next().unwrap_or(text)
}

/// The delimiter that most rows have, outside a quoted word and a count.
fn detect_delimiter(sample: &[Line]) -> Option<&'static [u8]> {
    let any_digit = sample.iter().any(Line::has_digit);
    let rows: Vec<_> = sample.iter().filter(|line| !any_digit || line.has_digit()).collect();
    let separates = |delimiter: &[u8], text: &[u8]| {
        let is_cut_at_space = [false, true]
            .into_iter()
            .filter_map(|first| row::split_beside_count(trim(text), SPACE, first))
            .any(|[word, count]| {
                count::parse(count.inner()).is_ok()
                    && (word.is_quoted() || !word.0.contains(&delimiter[0]))
            });
        (delimiter == TAB || !is_cut_at_space)
            && row::filled_fields(text, delimiter).nth(1).is_some()
    };
    let is_common = |delimiter: &&[u8]| most(&rows, |line| separates(delimiter, line.text));
    // A header shows the separator even if no row has both of its fields.
    let is_in_header = |delimiter: &&[u8]| {
        sample.first().filter(|line| !line.has_digit()).is_some_and(|line| {
            let names = || row::fields(line.text, delimiter);
            names().any(|name| WORDS.has(name)) && names().any(|name| COUNTS.has(name))
        })
    };
    DELIMITERS.into_iter().find(is_common).or_else(|| DELIMITERS.into_iter().find(is_in_header))
}

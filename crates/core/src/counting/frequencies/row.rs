//! Lines, fields and quotes.
//!
//! A field is quoted as in CSV, with `""` for a quote. Quotes that do not pair up that way belong
//! to the word, as they do in lists that a tokeniser made. Inside `$"..."`, `\uXXXX` is a code unit.

use std::fmt;
use std::ops::Range;

use crate::Result;
use crate::counting::text::is_space;
use crate::counting::{MAX_COUNT, cesu};

pub const TAB: &[u8] = b"\t";
/// As a separator, any run of spaces and tabs.
pub const SPACE: &[u8] = b" ";

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a [u8],
}

impl Line<'_> {
    /// Whether it is more than the separators of an empty row.
    pub fn is_filled(&self) -> bool {
        !self.text.iter().all(|byte| b" \t,;|\"".contains(byte))
    }

    pub fn has_digit(&self) -> bool {
        self.text.iter().any(u8::is_ascii_digit)
    }
}

/// The lines that are not blank.
pub fn lines(mut text: &[u8]) -> impl Iterator<Item = Line<'_>> {
    // DOS ends a file with this byte.
    text = text.strip_suffix(b"\x1a").unwrap_or(text);
    let all = (1..).map_while(move |number| {
        let len = text.iter().position(|byte| matches!(byte, b'\r' | b'\n')).unwrap_or(text.len());
        let (line, rest) = (!text.is_empty()).then(|| text.split_at(len))?;
        text = rest.strip_prefix(b"\r\n").or(rest.get(1..)).unwrap_or_default();
        Some(Line { number, text: line })
    });
    all.filter(|line| !trim(line.text).is_empty())
}

/// Without the white space at both ends.
pub fn trim(mut text: &[u8]) -> &[u8] {
    text = text.trim_ascii();
    let is_plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
    while !is_plain(text.first())
        && let (point, len) = cesu::first_sequence(text)
        && is_space(point)
    {
        text = &text[len..];
    }
    while !is_plain(text.last())
        && let Some(start) = text.iter().rposition(|&byte| !cesu::is_continuation(byte))
        && is_space(cesu::first_sequence(&text[start..]).0)
    {
        text = &text[..start];
    }
    text
}

/// Why a line is no row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    NoCount,
    NoWord,
    OpenQuote,
    NotACount,
    CountTooLarge,
    Fields { expected: usize },
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoCount => write!(
                out,
                "expected a word and a count (pass columns: 'word' for a list without counts)"
            ),
            Self::NoWord => write!(out, "the word is missing"),
            Self::OpenQuote => write!(out, "a quoted word must end on its line"),
            Self::NotACount => write!(
                out,
                "the count must be a whole number of 0 or more (if it is in another column, pass \
                 columns: {{ word, count }} or separator)"
            ),
            Self::CountTooLarge => write!(out, "the limit on a count is {MAX_COUNT}"),
            Self::Fields { expected } => write!(
                out,
                "expected {expected} columns, a header that names the word and the count, or the \
                 option columns: {{ word, count }} with their numbers from 0"
            ),
        }
    }
}

/// Trimmed, and with its quotes if it has any.
#[derive(Clone, Copy, Default)]
pub struct Field<'a>(pub &'a [u8]);

/// The length of the quoted text that `text` starts with.
fn quoted_len(text: &[u8]) -> Option<usize> {
    let mut len = [&b"\""[..], b"$\""].iter().find(|opening| text.starts_with(opening))?.len();
    loop {
        len += text[len..].iter().position(|&byte| byte == b'"')? + 1;
        if text.get(len) != Some(&b'"') {
            return Some(len);
        }
        len += 1;
    }
}

impl<'a> Field<'a> {
    pub fn is_quoted(self) -> bool {
        quoted_len(self.0) == Some(self.0.len())
    }

    pub fn has_open_quote(self) -> bool {
        self.0.starts_with(b"\"") && quoted_len(self.0).is_none()
    }

    /// Without the outer quotes.
    pub fn inner(self) -> &'a [u8] {
        let opening = 1 + usize::from(self.0.starts_with(b"$"));
        if self.is_quoted() { &self.0[opening..self.0.len() - 1] } else { self.0 }
    }

    pub fn unquote(self, out: &mut Vec<u8>) -> Result<()> {
        let mut rest = self.inner();
        out.try_reserve(rest.len())?;
        if rest.len() == self.0.len() {
            out.extend_from_slice(rest);
            return Ok(());
        }
        while let Some(&byte) = rest.first() {
            let hex = rest
                .strip_prefix(b"\\u")
                .and_then(|hex| hex.get(..4))
                .filter(|_| self.0[0] == b'$');
            if let Some(unit) =
                hex.and_then(|hex| u16::from_str_radix(str::from_utf8(hex).ok()?, 16).ok())
            {
                cesu::push_unit(unit, out);
                rest = &rest[6..];
            } else {
                out.push(byte);
                rest = &rest[1 + usize::from(byte == b'"')..];
            }
        }
        Ok(())
    }

    #[inline(never)]
    pub fn has_letter(self) -> bool {
        cesu::code_points(self.0).filter_map(char::from_u32).any(char::is_alphabetic)
    }

    /// Whether it has several parts, of which the first or the last is a number.
    pub fn has_number_at_edge(self) -> bool {
        let mut parts = self.0.split(|&byte| byte == b' ');
        let edges = [parts.next(), parts.next_back()];
        !self.is_quoted() && edges[1].is_some() && edges.into_iter().flatten().any(is_digits)
    }
}

/// Where `separator` first occurs in `text`.
fn find(text: &[u8], separator: &[u8]) -> Option<usize> {
    (0..text.len()).find(|&at| text[at] == separator[0] && text[at..].starts_with(separator))
}

/// Where the fields between `separator`s lie, with any white space after them.
pub fn spans(text: &[u8], separator: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let span = span_from(next?, text, separator)?;
        next = (span.end < text.len()).then_some(span.end + separator.len());
        Some(span)
    })
}

/// Not inlined: it has dozens of callers, and the addon must stay small.
#[inline(never)]
fn span_from(start: usize, text: &[u8], separator: &[u8]) -> Option<Range<usize>> {
    let is_blank = |byte: &&u8| **byte == b' ' || **byte == b'\t' && separator == SPACE;
    let past_blanks = |at: usize| at + text[at..].iter().take_while(is_blank).count();
    let start = past_blanks(start);
    let ends_field = |&end: &usize| {
        let after = past_blanks(end);
        after == text.len()
            || text[end..].starts_with(separator)
            || text[after..].starts_with(separator)
            || separator == SPACE && after > end
    };
    let quoted = quoted_len(&text[start..]).map(|len| start + len).filter(ends_field);
    let unquoted = quoted.unwrap_or(start);
    let len = match separator {
        SPACE if start == text.len() => return None,
        SPACE => text[unquoted..].iter().position(|byte| is_blank(&byte)),
        _ => find(&text[unquoted..], separator),
    };
    Some(start..len.map_or(text.len(), |len| unquoted + len))
}

/// The fields between `separator`s.
pub fn fields<'a>(text: &'a [u8], separator: &[u8]) -> impl Iterator<Item = Field<'a>> {
    spans(text, separator).map(move |span| Field(trim(&text[span])))
}

pub fn filled_fields<'a>(text: &'a [u8], separator: &[u8]) -> impl Iterator<Item = Field<'a>> {
    fields(text, separator).filter(|field| !field.0.is_empty())
}

/// The word and the count of `text`, cut at the `separator` next to the count, and not trimmed.
pub fn cut_beside_count<'a>(
    text: &'a [u8],
    separator: &[u8],
    count_first: bool,
) -> Option<[&'a [u8]; 2]> {
    let is_at = |&at: &usize| text[at] == separator[0] && text[at..].starts_with(separator);
    let at = if count_first { find(text, separator) } else { (0..text.len()).rfind(is_at) }?;
    let (before, after) = (&text[..at], &text[at + separator.len()..]);
    Some(if count_first { [after, before] } else { [before, after] })
}

/// `cut_beside_count` for trimmed `text`, as fields.
pub fn split_beside_count<'a>(
    text: &'a [u8],
    separator: &[u8],
    count_first: bool,
) -> Option<[Field<'a>; 2]> {
    cut_beside_count(text, separator, count_first).map(|cells| cells.map(|cell| Field(trim(cell))))
}

pub fn is_digits(text: &[u8]) -> bool {
    !text.is_empty() && text.iter().all(u8::is_ascii_digit)
}

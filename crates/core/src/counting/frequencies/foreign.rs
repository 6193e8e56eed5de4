//! Refuses text in a format that is no list, and says which it is.

use super::count::value_of;
use super::row::{self, Line, is_digits, trim};
use super::{Columns, ListOptions, line_error, most};
use crate::Result;

/// `top` is the first lines of `text`.
pub fn refuse(text: &[u8], top: &[Line], options: &ListOptions) -> Result<()> {
    let is_settled = options.separator.is_some()
        || matches!(options.columns, Some(Columns::Word | Columns::Chosen { .. }));
    let problem = if is_settled {
        return Ok(());
    } else if is_json(trim(text)) {
        "this is JSON and no list; parse it, and give its [word, count] pairs to fromEntries"
    } else if is_markup(trim(text), top) {
        "this is HTML or XML and no list; take out its [word, count] pairs for fromEntries"
    } else if is_hunspell(text, top) {
        "this is a Hunspell dictionary, which has stems and affix flags for words; expand it \
         first, or pass separator: '/', columns: { word: 0 } and header: true for the bare stems"
    } else {
        return Ok(());
    };
    Err(line_error("INVALID_LIST", top[0], problem))
}

/// An object or an array that opens with a string, or a line of them for each record.
fn is_json(text: &[u8]) -> bool {
    let first = text.iter().find(|byte| !b"[{".contains(byte) && !byte.is_ascii_whitespace());
    matches!(text, b"{}" | b"[]")
        || matches!((text, first), ([b'{' | b'[', .., b'}' | b']'], Some(b'"')))
}

/// A document, or an element on most lines. Bare tags such as `<div>` and `</s>` are words.
fn is_markup(text: &[u8], top: &[Line]) -> bool {
    let starts_with = |start: &&str| {
        text.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start.as_bytes()))
    };
    let is_element = |line: &Line| {
        matches!(trim(line.text), [b'<', inner @ .., b'>']
            if inner.windows(2).any(|pair| pair == b"</" || pair == b"=\""))
    };
    text.ends_with(b">")
        && (["<?xml ", "<!doctype ", "<html "].iter().any(starts_with) || most(top, is_element))
}

/// The number of stems, and then a stem on each line, perhaps with its flags after a slash.
fn is_hunspell(text: &[u8], top: &[Line]) -> bool {
    let [first, stems @ ..] = top else { return false };
    let number = trim(first.text.split(|&byte| byte == b'#').next().unwrap_or_default());
    let ends_in_count = |line: &Line, separators: &[u8]| {
        trim(line.text).rsplit(|byte| separators.contains(byte)).next().is_some_and(is_digits)
    };
    // Flags may be numbers with commas between them.
    let has_flags = |line: &&Line| {
        line.text.iter().filter(|&&byte| byte == b'/').count() == 1 && !ends_in_count(line, b" ")
    };
    let is_counted_off = || {
        stems.len() > 1
            && !stems
                .iter()
                .any(|line| ends_in_count(line, b" \t,;|:=") || line.text[0].is_ascii_digit())
            && row::lines(text).count() as u64 - 1 == value_of(number)
    };
    is_digits(number)
        && (10 * stems.iter().filter(has_flags).count() > stems.len() || is_counted_off())
}

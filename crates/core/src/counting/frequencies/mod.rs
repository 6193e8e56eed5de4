//! The `word count` format: read as people and their tools write it, and written so that it reads
//! back the same.
//!
//! ```text
//! exactly as `write` gives it? ── yes ──────────────────► rows, and doubts about them
//!   └─ no: foreign format? ► detect the layout ► read ► believable? ► rows, or a refusal
//! ```

mod cells;
mod count;
mod detect;
mod doubts;
mod foreign;
mod header;
mod layout;
mod rank;
mod row;
mod separator;
mod vocabulary;
mod write;

use count::{Count, Styles};
use layout::Layout;
use row::{Fault, Field, Line};
pub use write::write;

use super::text::push_lowercase;
use super::{Entries, cesu};
use crate::{Error, ErrorClass, Result};

/// How many rows decide the layout.
const SAMPLE_ROWS: usize = 1000;
/// How many titles, comments aside, may stand above a header.
const MAX_TITLES: usize = 3;
/// The longest key, in UTF-16 code units.
const MAX_WORD_UNITS: usize = 1 << 25;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    /// From 0.
    Number(usize),
    Heading(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Columns {
    WordCount,
    CountWord,
    Word,
    /// Two columns among any number. Without a count, each row counts once.
    Chosen {
        word: Column,
        count: Option<Column>,
    },
}

impl Columns {
    fn names_a_heading(&self) -> bool {
        matches!(
            self,
            Self::Chosen { word: Column::Heading(_), .. }
                | Self::Chosen { count: Some(Column::Heading(_)), .. }
        )
    }
}

/// What is `None` is detected.
#[derive(Clone, Debug, Default)]
pub struct ListOptions {
    pub columns: Option<Columns>,
    /// Not empty. A space stands for any run of spaces and tabs.
    pub separator: Option<String>,
    /// Whether the first row is a header.
    pub header: Option<bool>,
    pub lowercase: bool,
}

/// How a list was read.
#[derive(Debug, PartialEq, Eq)]
pub struct ListReport {
    pub columns: Columns,
    /// A list of words alone has none.
    pub separator: Option<String>,
    /// The comments, titles and header above the first row.
    pub skipped: Vec<String>,
    /// What looks wrong and was read all the same.
    pub doubts: Vec<String>,
}

type Row<'a> = (Field<'a>, Count);

fn at_line(line: Line, problem: &str) -> String {
    format!("line {}: {problem}, in {}", line.number, cesu::quote(line.text))
}

fn line_error(code: &'static str, line: Line, problem: &str) -> Error {
    Error::new(ErrorClass::Error, code, at_line(line, problem))
}

/// Whether nine in ten of `items` pass. A real list has its odd rows.
fn nearly_all<T>(items: &[T], passes: impl Fn(&T) -> bool) -> bool {
    !items.is_empty() && 10 * passing(items, &passes) >= 9 * items.len()
}

fn most<T>(items: &[T], passes: impl Fn(&T) -> bool) -> bool {
    2 * passing(items, &passes) > items.len()
}

/// One loop for all tests, which keeps the addon small.
#[inline(never)]
fn passing<T>(items: &[T], passes: &dyn Fn(&T) -> bool) -> usize {
    items.iter().filter(|item| passes(item)).count()
}

/// The rows of WTF-8 `text`, in their order. A word may repeat.
///
/// `is_verbatim` says that the input was this very text, with no byte order mark or other encoding.
pub fn parse(
    text: &[u8],
    is_verbatim: bool,
    options: &ListOptions,
) -> Result<(Entries, ListReport)> {
    let top: Vec<_> = row::lines(text).take(SAMPLE_ROWS).collect();
    let fits_ours = matches!(options.columns, None | Some(Columns::WordCount))
        && matches!(options.separator.as_deref(), None | Some(" "))
        && options.header != Some(true);
    let is_ours = is_verbatim && fits_ours && write::is_written(text)?;
    let layout = if is_ours {
        Layout::WRITTEN
    } else {
        foreign::refuse(text, &top, options)?;
        detect::layout_of(text, &top, options)?
    };
    let (skipped, sample) = top.split_at(layout.skipped_lines.min(top.len()));
    let (entries, total) = read_rows(text, &layout, options)?;

    let mut doubts = if is_ours {
        doubts::of_written(sample, options)
    } else {
        doubts::of_detected(&layout, skipped, sample, options)?
    };
    doubts.extend(total.map(|line| doubts::of_total(line, options)).transpose()?.flatten());
    let (columns, separator) = layout.as_options(sample);
    let skipped = skipped.iter().map(|line| String::from_utf8_lossy(line.text).into()).collect();
    Ok((entries, ListReport { columns, separator, skipped, doubts }))
}

/// The rows, and the first or last line if it may be their total.
fn read_rows<'a>(
    text: &'a [u8],
    layout: &Layout,
    options: &ListOptions,
) -> Result<(Entries, Option<Line<'a>>)> {
    let mut entries = Entries::default();
    let mut styles = Styles::default();
    let (mut word, mut lower) = (Vec::new(), Vec::new());
    let (mut first, mut last) = (None, None);
    for line in row::lines(text).skip(layout.skipped_lines) {
        let invalid = |fault: Fault| line_error("INVALID_LIST", line, &fault.to_string());
        let Some((field, count)) = layout.read(line).map_err(invalid)? else { continue };
        styles.note(line, count);
        last = Some((line, field));
        first = first.or(last);
        word.clear();
        field.unquote(&mut word)?;
        if options.lowercase {
            lower.clear();
            push_lowercase(&word, &mut lower);
            std::mem::swap(&mut word, &mut lower);
        }
        if word.len() > MAX_WORD_UNITS && cesu::units(&word).count() > MAX_WORD_UNITS {
            let problem = format!("the limit on the length of a key is {MAX_WORD_UNITS}");
            return Err(Error::limit(at_line(line, &problem)));
        }
        entries.push_with(count.value, |keys| cesu::push_text(&word, keys))?;
    }
    styles.check()?;
    let ends = [last.zip(entries.counts().split_last()), first.zip(entries.counts().split_first())];
    let total = ends.into_iter().flatten().find(|&((_, word), counts)| is_total(word, counts));
    let total = total.map(|((line, _), _)| line);
    Ok((entries, total))
}

/// Whether the count of `word` sums up the rest, as a spreadsheet does.
fn is_total(word: Field, (&sum, rest): (&u64, &[u64])) -> bool {
    vocabulary::TOTALS.has(word)
        && rest.iter().any(|count| (1..sum).contains(count))
        && rest.iter().map(|&count| u128::from(count)).sum::<u128>() == u128::from(sum)
}

#[cfg(test)]
mod tests;

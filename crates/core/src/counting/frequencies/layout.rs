//! Reads rows by a layout.

use super::count::{self, Count, looks_numeric};
use super::row::{self, Fault, Field, Line, SPACE, TAB, is_digits, trim};
use super::separator::DELIMITERS;
use super::{Column, Columns, Row, most, rank};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    WordCount,
    CountWord,
    Word,
    Table(Table),
}

/// A word and perhaps a count, among other columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Table {
    pub word: usize,
    pub count: Option<usize>,
    /// How many columns there are, if that is known. A row with more is a fault, except between
    /// spaces, where its word is a phrase.
    pub width: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Layout<'a> {
    /// With two columns and `TAB` or `SPACE`, a row is cut at its tab, or else at a space.
    pub separator: &'a [u8],
    pub shape: Shape,
    /// Whether a rank stands before the columns.
    pub is_ranked: bool,
    /// Whether `the 1 234` has a count of 1234.
    pub spaces_group: bool,
    pub skipped_lines: usize,
}

/// The word and the count of a line, or `None` if it has only separators.
type Cells<'a> = Result<Option<[Field<'a>; 2]>, Fault>;

/// The count of a row that has none.
const ONCE: Field = Field(b"1");

impl Layout<'_> {
    /// The layout that `write` produces.
    pub const WRITTEN: Layout<'static> = Layout {
        separator: SPACE,
        shape: Shape::WordCount,
        is_ranked: false,
        spaces_group: false,
        skipped_lines: 0,
    };

    pub fn with(&self, shape: Shape) -> Self {
        Self { shape, ..*self }
    }

    pub fn is_cut_at_space(&self, text: &[u8]) -> bool {
        matches!(self.separator, TAB | SPACE)
            && !matches!(self.shape, Shape::Table(_))
            && !trim(text).contains(&b'\t')
    }

    /// What stands between the columns of most of `rows`.
    pub fn separator_in(&self, rows: &[Line]) -> &[u8] {
        if most(rows, |line| self.is_cut_at_space(line.text)) { SPACE } else { self.separator }
    }

    /// The options `columns` and `separator` that describe it.
    pub fn as_options(&self, rows: &[Line]) -> (Columns, Option<String>) {
        let column = |index| Column::Number(index + usize::from(self.is_ranked));
        let chosen = |word, count: Option<_>| Columns::Chosen {
            word: column(word),
            count: count.map(column),
        };
        let columns = match self.shape {
            Shape::Table(table) => chosen(table.word, table.count),
            Shape::WordCount if self.is_ranked => chosen(0, Some(1)),
            Shape::CountWord if self.is_ranked => chosen(1, Some(0)),
            Shape::Word if self.is_ranked => chosen(0, None),
            Shape::WordCount => Columns::WordCount,
            Shape::CountWord => Columns::CountWord,
            Shape::Word => return (Columns::Word, None),
        };
        (columns, Some(String::from_utf8_lossy(self.separator_in(rows)).into()))
    }

    /// The row of a line, or `None` if it has only separators.
    pub fn read<'a>(&self, line: Line<'a>) -> Result<Option<Row<'a>>, Fault> {
        let Some([word, count]) = self.split(line.text)? else { return Ok(None) };
        Ok(Some((word, parse_count(count)?)))
    }

    /// Whether the line has something like a number where its count belongs.
    pub fn has_number(&self, line: &Line) -> bool {
        matches!(self.split(line.text), Ok(Some([_, count])) if looks_numeric(count.inner()))
    }

    /// `text` without its rank.
    pub fn columns_of<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        self.is_ranked.then(|| rank::split(text)).flatten().map_or(text, |rank| rank.rest)
    }

    pub fn split<'a>(&self, text: &'a [u8]) -> Cells<'a> {
        let text = self.columns_of(text);
        let count_first = match self.shape {
            Shape::Word => return Ok(Some([Field(trim(text)), ONCE])),
            Shape::Table(table) => return self.split_table(text, table),
            shape => shape == Shape::CountWord,
        };
        let cells = self.split_pair(text, count_first);
        if matches!(cells, Ok(Some(_))) {
            return cells;
        }
        self.split_blank_word(text, count_first).map_or(cells, |cells| Ok(Some(cells)))
    }

    fn split_pair<'a>(&self, text: &'a [u8], count_first: bool) -> Cells<'a> {
        if self.is_cut_at_space(text) {
            // This is how `uniq -c` counts blank lines.
            if count_first && is_digits(trim(text)) && text.starts_with(b" ") {
                return Ok(None);
            }
            let grouped = self
                .spaces_group
                .then(|| split_at_grouped_count(trim(text), count_first))
                .flatten();
            return grouped
                .or_else(|| row::split_beside_count(trim(text), SPACE, count_first))
                .map(Some)
                .ok_or(Fault::NoCount);
        }
        let separator = if self.separator == SPACE { TAB } else { self.separator };
        if row::fields(text, separator).all(|field| field.inner().is_empty()) {
            return Ok(None);
        }
        // Words are not quoted for holding a mark such as a colon, so the cut is beside the count.
        if !DELIMITERS.contains(&separator)
            && let Some(cells) = row::split_beside_count(trim(text), separator, count_first)
            && cells.iter().all(|cell| !cell.0.is_empty())
        {
            return Ok(Some(cells));
        }
        let mut fields = row::filled_fields(text, separator);
        match [fields.next(), fields.next(), fields.next()] {
            [Some(one), Some(other), None] => {
                Ok(Some(if count_first { [other, one] } else { [one, other] }))
            }
            [Some(only), None, _] if is_digits(only.inner()) => Err(Fault::NoWord),
            [Some(only), None, _] if only.has_open_quote() => Err(Fault::OpenQuote),
            [_, None, _] => Err(Fault::NoCount),
            _ => Err(Fault::Fields { expected: 2 }),
        }
    }

    /// A tokeniser that cuts at ASCII white space leaves U+FEFF or a no-break space as a word.
    fn split_blank_word<'a>(&self, text: &'a [u8], count_first: bool) -> Option<[Field<'a>; 2]> {
        let at = |separator| {
            let [word, count] = row::cut_beside_count(text.trim_ascii(), separator, count_first)?;
            let (word, count) = (word.trim_ascii(), Field(trim(count)));
            (trim(word).is_empty() && !word.is_empty() && parse_count(count).is_ok())
                .then_some([Field(word), count])
        };
        let blanks = matches!(self.separator, TAB | SPACE);
        if blanks { at(TAB).or_else(|| at(SPACE)) } else { at(self.separator) }
    }

    fn split_table<'a>(&self, text: &'a [u8], table: Table) -> Cells<'a> {
        let spans = || row::spans(text, self.separator);
        let fields = || row::fields(text, self.separator);
        if fields().all(|field| field.inner().is_empty()) {
            return Ok(None);
        }
        // The cells, if the word takes in the `extra` fields that follow it.
        let cells = |extra: usize| {
            let span = spans().nth(table.word).zip(spans().nth(table.word + extra));
            let word = span.map_or(&[][..], |(first, last)| &text[first.start..last.end]);
            let word = if trim(word).is_empty() { word.trim_ascii() } else { trim(word) };
            let count = table.count.map_or(ONCE, |at| {
                fields().nth(if at > table.word { at + extra } else { at }).unwrap_or_default()
            });
            if word.is_empty() { Err(Fault::NoWord) } else { Ok([Field(word), count]) }
        };
        match table.width {
            Some(width) if self.separator == SPACE => {
                let phrase = cells(spans().count().saturating_sub(width));
                if matches!(phrase, Ok([_, count]) if parse_count(count).is_ok()) {
                    return phrase.map(Some);
                }
            }
            Some(expected) if fields().skip(expected).any(|field| !field.0.is_empty()) => {
                return Err(Fault::Fields { expected });
            }
            _ => {}
        }
        cells(0).map(Some)
    }
}

pub fn parse_count(cell: Field) -> Result<Count, Fault> {
    count::parse(trim(cell.inner()))
}

/// The word and the longest count with spaces between its groups.
fn split_at_grouped_count(text: &[u8], count_first: bool) -> Option<[Field<'_>; 2]> {
    /// The length of the greatest count, written with separators between its groups.
    const LONGEST: usize = 21;
    (1..text.len().min(LONGEST + 1)).rev().find_map(|len| {
        let (count, gap, word) = if count_first {
            (&text[..len], text[len], &text[len..])
        } else {
            let start = text.len() - len;
            (&text[start..], text[start - 1], &text[..start])
        };
        (gap == b' ' && count::parse(count).is_ok()).then(|| [Field(trim(word)), Field(count)])
    })
}

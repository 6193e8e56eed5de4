//! Works out how a list is laid out, from its first rows, and reads rows by that layout.

use super::count::{self, Count, is_digits, looks_numeric};
use super::row::{self, Fault, Field, Line, trim};
use super::{Row, line_error};
use crate::Result;

/// How many rows decide the layout.
const SAMPLE_ROWS: usize = 1000;
/// How many titles, comments aside, may stand above a header.
const MAX_TITLES: usize = 3;
const TAB: u8 = b'\t';

const WORD_NAMES: &[&str] = &["word", "words", "term", "token", "lemma", "phrase", "ngram", "key"];
const COUNT_NAMES: &[&str] = &["count", "counts", "freq", "frequency", "occurrences", "n"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Columns {
    WordCount,
    CountWord,
    Word,
}

/// What is `None` is detected.
#[derive(Clone, Copy, Debug, Default)]
pub struct ListOptions {
    pub columns: Option<Columns>,
    /// Whether the first row is a header.
    pub header: Option<bool>,
    pub lowercase: bool,
}

#[derive(Clone, Copy)]
pub struct Layout {
    /// With `TAB`, a row that has none is cut at a space.
    separator: u8,
    columns: Columns,
    /// From a header of more than two names: the word's column, the count's, and how many there are.
    named: Option<[usize; 3]>,
    /// Whether `the 1 234` has a count of 1234.
    spaces_group: bool,
    pub skipped_lines: usize,
}

pub fn is_name(field: Field, names: &[&str]) -> bool {
    names.iter().any(|name| name.as_bytes().eq_ignore_ascii_case(field.inner()))
}

fn is_comment(line: &Line) -> bool {
    line.text.starts_with(b"#")
        && line.text.split(|&byte| byte == b' ').count() > 2
        && !line.text.contains(&TAB)
}

fn filled_fields(text: &[u8], separator: u8) -> impl Iterator<Item = Field<'_>> {
    row::fields(text, separator).filter(|field| !field.0.is_empty())
}

/// The separator that most rows have, outside a quoted word and a count.
fn detect_separator(sample: &[Line]) -> u8 {
    let has_digit = |line: &&Line| line.text.iter().any(u8::is_ascii_digit);
    let any_digit = sample.iter().any(|line| has_digit(&line));
    let rows = || sample.iter().filter(|line| !any_digit || has_digit(line));
    let separates = |separator: u8, text: &[u8]| {
        let is_cut_at_space = [false, true]
            .into_iter()
            .filter_map(|first| row::split_at_space(trim(text), first))
            .any(|[word, count]| {
                count::parse(count.inner()).is_ok()
                    && (word.is_quoted() || !word.0.contains(&separator))
            });
        (separator == TAB || !is_cut_at_space) && filled_fields(text, separator).nth(1).is_some()
    };
    let is_common = |&separator: &u8| {
        2 * rows().filter(|line| separates(separator, line.text)).count() > rows().count()
    };
    // A header shows the separator even if no row has both of its fields.
    let is_in_header = |&separator: &u8| {
        sample.first().filter(|line| !has_digit(line)).is_some_and(|line| {
            let has = |names| row::fields(line.text, separator).any(|name| is_name(name, names));
            has(WORD_NAMES) && has(COUNT_NAMES)
        })
    };
    let separators = || [TAB, b';', b'|', b','].into_iter();
    separators().find(is_common).or_else(|| separators().find(is_in_header)).unwrap_or(TAB)
}

/// Numbers under the heading `count` are no list of words.
fn refuse_counts_alone(rows: &[Line]) -> Result<()> {
    match rows {
        [header, first, ..]
            if is_name(Field(trim(header.text)), COUNT_NAMES)
                && rows[1..].iter().all(|line| is_digits(trim(line.text))) =>
        {
            Err(line_error("INVALID_LIST", *first, &Fault::NoWord.to_string()))
        }
        _ => Ok(()),
    }
}

impl Layout {
    pub fn detect(text: &[u8], options: ListOptions) -> Result<Self> {
        let all: Vec<_> = row::lines(text).take(SAMPLE_ROWS).collect();
        let comments = all.iter().take_while(|line| is_comment(line)).count();
        let skipped_lines = match options.header {
            Some(false) => 0,
            _ => comments,
        };
        let sample = &all[skipped_lines..];
        let columns = options.columns.unwrap_or(Columns::WordCount);
        let separator = if columns == Columns::Word { TAB } else { detect_separator(sample) };
        let mut layout =
            Self { separator, columns, named: None, spaces_group: false, skipped_lines };

        let named = options.header != Some(false)
            && options.columns != Some(Columns::Word)
            && layout.read_header(sample);
        if !named {
            layout.skipped_lines += usize::from(options.header == Some(true));
        }
        let rows = all.get(layout.skipped_lines..).unwrap_or_default();
        if let Some(columns) = options.columns {
            layout.columns = columns;
        } else if !named {
            layout.columns = layout.detect_columns(rows);
            refuse_counts_alone(rows)?;
        }
        if !named && options.header.is_none() {
            layout.skipped_lines += layout.count_titles(rows);
        }
        if layout.columns != Columns::Word {
            layout.settle_numbers_in_words(text)?;
        }
        Ok(layout)
    }

    /// Looks for a row that names the word and the count, below titles at most, and follows it.
    fn read_header(&mut self, sample: &[Line]) -> bool {
        let mut titles = 0;
        for (index, line) in sample.iter().enumerate() {
            let separator = if self.is_cut_at_space(line.text) { b' ' } else { self.separator };
            let names: Vec<_> = row::fields(line.text, separator)
                .filter(|name| separator != b' ' || !name.0.is_empty())
                .take(64)
                .collect();
            let column = |known| names.iter().position(|&name| is_name(name, known));
            let filled = names.iter().filter(|name| !name.0.is_empty()).count();
            if let (Some(word), Some(count)) = (column(WORD_NAMES), column(COUNT_NAMES))
                && (separator != b' ' || filled == 2)
            {
                self.columns = if word < count { Columns::WordCount } else { Columns::CountWord };
                self.named = (names.len() > 2).then_some([word, count, names.len()]);
                self.skipped_lines += index + 1;
                return true;
            }
            titles += usize::from(filled > 0);
            // Above a header, `Word counts 2024` is a title, but `apple 5` is a row.
            let is_row = [Columns::WordCount, Columns::CountWord].iter().any(|&columns| {
                matches!(Self { columns, ..*self }.read(*line), Ok(Some((word, _))) if !word.0.contains(&b' '))
            });
            if is_row || titles > MAX_TITLES {
                break;
            }
        }
        false
    }

    fn detect_columns(&self, rows: &[Line]) -> Columns {
        let numeric_rows = |columns| {
            let is_numeric = |line: &&Line| matches!(Self { columns, ..*self }.split(line.text), Ok(Some([_, count])) if looks_numeric(count.inner()));
            rows.iter().filter(is_numeric).count()
        };
        let (last, first) = (numeric_rows(Columns::WordCount), numeric_rows(Columns::CountWord));
        let is_table =
            self.separator != TAB || rows.iter().any(|line| trim(line.text).contains(&TAB));
        // A word list may have its `catch 22`.
        if !is_table && 10 * last.max(first) <= rows.len() {
            return Columns::Word;
        }
        // Where the words are numbers too, `uniq -c` shows by its indentation.
        let is_indented = rows.iter().all(|line| line.text.starts_with(b" "));
        if first > last || first == last && is_indented {
            Columns::CountWord
        } else {
            Columns::WordCount
        }
    }

    /// How many lines above the first row are titles, or a header with names that we do not know.
    fn count_titles(&self, lines: &[Line]) -> usize {
        // Above rows that all have tabs, `Word counts 2024` is a title.
        let has_tab = |line: &Line| trim(line.text).contains(&TAB);
        let is_tabbed = lines.len() > 3 && lines[1..].iter().all(has_tab);
        let is_title = |line: &&Line| match self.split(line.text) {
            Ok(Some([word, _])) if is_tabbed && !has_tab(line) && word.0.contains(&b' ') => true,
            Ok(Some([_, count])) if looks_numeric(count.inner()) => false,
            // A row of three columns, or without its word, is a fault and no title.
            Err(Fault::Fields { .. } | Fault::NoWord) => {
                !row::fields(line.text, self.separator).any(|field| is_digits(field.inner()))
            }
            _ => !matches!(self.read(**line), Ok(Some(_))),
        };
        let count = lines.iter().take_while(is_title).count();
        let titles =
            || lines[..count].iter().filter(|line| !matches!(self.split(line.text), Ok(None)));
        let lone_words = titles()
            .filter(|line| self.is_cut_at_space(line.text) && !trim(line.text).contains(&b' '))
            .count();
        // Lone words above a few rows are more likely words that lack their counts.
        let is_plausible = titles().count() <= MAX_TITLES + 1
            && lone_words <= 1
            && lines.len() - count > lone_words;
        if is_plausible { count } else { 0 }
    }

    /// Between spaces, `a 1 234` may be a term and 234, a word and 1234, or three columns.
    fn settle_numbers_in_words(&mut self, text: &[u8]) -> Result<()> {
        if self.separator != TAB {
            return Ok(());
        }
        let (mut rows, mut grouped, mut numbered) = (0, 0, 0);
        let (mut first_grouped, mut first_numbered, mut is_certain) = (None, None, false);
        let grouping = Self { spaces_group: true, ..*self };
        for line in row::lines(text).skip(self.skipped_lines) {
            let Ok(Some((word, count))) = self.read(line) else { continue };
            let has_number = self.is_cut_at_space(line.text) && word.has_number_at_edge();
            rows += 1;
            if count.is_ungrouped() && !has_number {
                return Ok(());
            }
            if has_number && matches!(grouping.read(line), Ok(Some((_, other))) if other != count) {
                grouped += 1;
                first_grouped.get_or_insert(line);
                // No count of its own is written as 045.
                is_certain |= count.value < 100 && self.columns == Columns::WordCount;
            } else if has_number {
                numbered += 1;
                first_numbered.get_or_insert(line);
            }
        }
        self.spaces_group = is_certain || grouped >= 2 && numbered == 0;
        let unsure = first_grouped
            .filter(|_| !self.spaces_group)
            .or(first_numbered.filter(|_| numbered == rows && rows > 1));
        unsure.map_or(Ok(()), |line| {
            let problem = "a number may belong to the word, the count or another column; quote the word, or put a tab beside the count";
            Err(line_error("AMBIGUOUS", line, problem))
        })
    }

    fn is_cut_at_space(&self, text: &[u8]) -> bool {
        self.separator == TAB && self.named.is_none() && !trim(text).contains(&TAB)
    }

    /// The word and the count of a line, or `None` if it has only separators.
    fn split<'a>(&self, text: &'a [u8]) -> std::result::Result<Option<[Field<'a>; 2]>, Fault> {
        let count_first = self.columns == Columns::CountWord;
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
                .or_else(|| row::split_at_space(trim(text), count_first))
                .map(Some)
                .ok_or(Fault::NoCount);
        }
        if row::fields(text, self.separator).all(|field| field.inner().is_empty()) {
            return Ok(None);
        }
        if let Some([word, count, expected]) = self.named {
            let field = |index| row::fields(text, self.separator).nth(index).unwrap_or_default();
            if row::fields(text, self.separator).skip(expected).any(|field| !field.0.is_empty()) {
                return Err(Fault::Fields { expected });
            }
            return if field(word).0.is_empty() {
                Err(Fault::NoWord)
            } else {
                Ok(Some([field(word), field(count)]))
            };
        }
        let mut fields = filled_fields(text, self.separator);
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

    /// The row of a line, or `None` if it has only separators.
    pub fn read<'a>(&self, line: Line<'a>) -> std::result::Result<Option<Row<'a>>, Fault> {
        if self.columns == Columns::Word {
            return Ok(Some((Field(trim(line.text)), Count::ONE)));
        }
        let Some([word, count]) = self.split(line.text)? else { return Ok(None) };
        Ok(Some((word, count::parse(trim(count.inner()))?)))
    }
}

/// The word and the longest count with spaces between its groups.
fn split_at_grouped_count(text: &[u8], count_first: bool) -> Option<[Field<'_>; 2]> {
    /// The greatest count, in groups.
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

//! What stands above the rows: comments, titles and a header.

use super::layout::{Layout, Shape, Table};
use super::row::{self, Fault, Field, Line, SPACE, TAB, is_digits, trim};
use super::separator::DELIMITERS;
use super::vocabulary::{COUNTS, OTHER_NUMBERS, TAG_HEADINGS, WORDS};
use super::{Column, MAX_TITLES, line_error, nearly_all};
use crate::Result;

const MAX_HEADINGS: usize = 64;

pub fn is_comment(line: &Line) -> bool {
    (line.text.starts_with(b"#") || line.text.starts_with(b"// "))
        && line.text.split(|&byte| byte == b' ').count() > 2
        && !line.text.contains(&b'\t')
}

/// Whether a line that looks like a comment may be a row, as `#monday blues 50` or `#   4` is.
pub fn may_be_row(comment: &Line) -> bool {
    let text = trim(comment.text);
    text.last().is_some_and(u8::is_ascii_digit)
        && (!matches!(text[1], b' ' | b'#' | b'/') || is_digits(trim(&text[1..])))
}

/// `layout` as a header in `sample` has it, if one names the word and the count, below titles at most.
pub fn follow_known<'a>(layout: &Layout<'a>, sample: &[Line]) -> Option<Layout<'a>> {
    let mut titles = 0;
    for (index, line) in sample.iter().enumerate() {
        let separator = match layout.separator {
            _ if layout.is_cut_at_space(line.text) => SPACE,
            SPACE => TAB,
            separator => separator,
        };
        let names: Vec<_> = row::fields(line.text, separator).take(MAX_HEADINGS).collect();
        let word = names.iter().position(|&name| WORDS.has(name));
        if let Some((word, count)) = word.zip(names.iter().position(|&name| COUNTS.has(name))) {
            let below = Layout { skipped_lines: layout.skipped_lines + index + 1, ..*layout };
            if names.len() == 2 {
                return Some(below.with(if word < count {
                    Shape::WordCount
                } else {
                    Shape::CountWord
                }));
            }
            let shape = Shape::Table(Table { word, count: Some(count), width: Some(names.len()) });
            let table = Layout { separator, shape, ..below };
            // Between spaces, `English word frequency` is a title.
            let is_heading = |name: &Field| {
                [WORDS, COUNTS, OTHER_NUMBERS, TAG_HEADINGS].iter().any(|it| it.has(*name))
            };
            if separator != SPACE
                || names[..word.max(count)].iter().all(is_heading)
                    && nearly_all(&sample[index + 1..], |row| {
                        table.has_number(row) && row::spans(row.text, SPACE).count() >= names.len()
                    })
            {
                return Some(table);
            }
        }
        titles += usize::from(names.iter().any(|name| !name.0.is_empty()));
        // Above a header, `Word counts 2024` is a title, but `apple 5` is a row.
        let is_row = [Shape::WordCount, Shape::CountWord].iter().any(|&shape| {
            matches!(layout.with(shape).read(*line), Ok(Some((word, _))) if !word.0.contains(&b' '))
        });
        if is_row || titles > MAX_TITLES {
            break;
        }
    }
    None
}

/// `layout` as the header has it in which the caller's columns are found. `sample` is not empty.
pub fn follow_chosen<'a>(
    layout: &Layout<'a>,
    sample: &[Line],
    (word, count): (&Column, Option<&Column>),
    is_separator_given: bool,
) -> Result<Layout<'a>> {
    let others = DELIMITERS.into_iter().chain([SPACE]).filter(|_| !is_separator_given);
    let separators: Vec<_> = [layout.separator].into_iter().chain(others).collect();
    let follow = |index: usize, separator: &'a [u8]| {
        let names = || row::fields(sample[index].text, separator);
        let find = |column: &Column| match column {
            Column::Number(number) => Some(*number),
            Column::Heading(heading) => {
                let is_like = |name: Field| {
                    String::from_utf8_lossy(name.inner()).to_lowercase() == heading.to_lowercase()
                };
                let exact = names().position(|name| name.inner() == heading.as_bytes());
                exact.or_else(|| names().position(is_like))
            }
        };
        let (word, width) = (find(word)?, Some(names().count()));
        let count = match count {
            Some(count) => Some(find(count).filter(|&count| count != word)?),
            None => None,
        };
        let skipped_lines = layout.skipped_lines + index + 1;
        let shape = Shape::Table(Table { word, count, width });
        Some(Layout { separator, shape, skipped_lines, ..*layout })
    };
    // A title may have the same words in it, but then no count is below it.
    let found: Vec<_> = (0..sample.len().min(2 * MAX_TITLES + 2))
        .flat_map(|index| separators.iter().map(move |&separator| (index, separator)))
        .filter_map(|(index, separator)| Some((follow(index, separator)?, sample.get(index + 1))))
        .collect();
    let best = found.iter().find(|(table, next)| next.is_none_or(|row| table.has_number(row)));
    best.or(found.first()).map(|&(table, _)| table).ok_or_else(|| {
        let headings = [Some(word), count].into_iter().filter_map(|column| match column? {
            Column::Heading(heading) => Some(format!("{heading:?}")),
            Column::Number(_) => None,
        });
        let headings = headings.collect::<Vec<_>>().join(" and ");
        let problem = format!("expected a header with {headings}, as the option columns says");
        line_error("INVALID_LIST", sample[0], &problem)
    })
}

/// How many lines above the first row are titles, or a header with names that we do not know.
pub fn count_titles(layout: &Layout, lines: &[Line]) -> usize {
    // Above rows that all have tabs, `Word counts 2024` is a title.
    let has_tab = |line: &Line| trim(line.text).contains(&b'\t');
    let is_tabbed = lines.len() > 3 && lines[1..].iter().all(has_tab);
    let is_title = |line: &&Line| match layout.split(line.text) {
        Ok(Some([word, _])) if is_tabbed && !has_tab(line) && word.0.contains(&b' ') => true,
        _ if Field(trim(line.text)).has_open_quote() => false,
        Ok(Some(_)) if layout.has_number(line) => false,
        // A row of three columns, or without its word, is a fault and no title.
        Err(Fault::Fields { .. } | Fault::NoWord) => {
            !row::fields(line.text, layout.separator).any(|field| is_digits(field.inner()))
        }
        _ => !matches!(layout.read(**line), Ok(Some(_))),
    };
    let count = lines.iter().take_while(is_title).count();
    let titles =
        || lines[..count].iter().filter(|line| !matches!(layout.split(line.text), Ok(None)));
    let lone_words = titles()
        .filter(|line| layout.separator_in(&[**line]) == SPACE && !trim(line.text).contains(&b' '))
        .count();
    // Lone words above a few rows are more likely words that lack their counts.
    let is_plausible =
        titles().count() <= MAX_TITLES + 1 && lone_words <= 1 && lines.len() - count > lone_words;
    if is_plausible { count } else { 0 }
}

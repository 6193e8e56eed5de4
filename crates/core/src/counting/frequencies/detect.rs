//! Finds the columns of a list, from its first rows and the caller's options.

use super::cells::{are_tags, are_varied};
use super::count::looks_numeric;
use super::layout::{Layout, Shape, Table, parse_count};
use super::row::{self, Fault, Field, Line, SPACE, TAB, is_digits, trim};
use super::vocabulary::{COUNTS, WORDS};
use super::{Column, Columns, ListOptions, header, line_error, most, nearly_all, rank, separator};
use crate::Result;

/// `top` is the first lines of `text`.
pub fn layout_of<'a>(text: &[u8], top: &[Line], options: &'a ListOptions) -> Result<Layout<'a>> {
    let has_comments = options.header != Some(false);
    let comments = top.iter().take_while(|line| has_comments && header::is_comment(line)).count();
    let unsure = top[..comments].iter().rev().take_while(|line| header::may_be_row(line)).count();
    let start = if comments == top.len() { comments - unsure } else { comments };

    let sample = &top[start..];
    let given = options.separator.as_ref().map(String::as_bytes);
    let separator = given.unwrap_or_else(|| separator::detect(sample));
    let layout = Layout { separator, skipped_lines: start, ..Layout::WRITTEN };
    let mut layout = match &options.columns {
        Some(Columns::Chosen { word, count }) => {
            chosen(layout, sample, (word, count.as_ref()), options)?
        }
        Some(Columns::Word) => {
            below_titles(Layout { separator: TAB, ..layout.with(Shape::Word) }, sample, options)
        }
        Some(columns) => {
            let count_first = *columns == Columns::CountWord;
            let shape = if count_first { Shape::CountWord } else { Shape::WordCount };
            match known_header(&layout, sample, options) {
                Some(table @ Layout { shape: Shape::Table(_), .. }) => table,
                Some(below) => below.with(shape),
                None => below_titles(layout.with(shape), sample, options),
            }
        }
        None => detected(layout, sample, options)?,
    };

    if layout.skipped_lines == comments && layout.shape != Shape::Word {
        let is_row = |line: &&Line| matches!(layout.read(**line), Ok(Some(_)));
        let rows = top[comments - unsure..comments].iter().rev().take_while(is_row).count();
        layout.skipped_lines -= rows;
    }
    let has_pairs = matches!(layout.shape, Shape::WordCount | Shape::CountWord);
    if has_pairs && layout.separator == TAB {
        layout.spaces_group = spaces_group(&layout, text, options)?;
    }
    Ok(layout)
}

fn known_header<'a>(
    layout: &Layout<'a>,
    sample: &[Line],
    options: &ListOptions,
) -> Option<Layout<'a>> {
    (options.header != Some(false)).then(|| header::follow_known(layout, sample)).flatten()
}

/// `layout`, with the titles and any unrecognised header above the first row skipped too.
fn below_titles<'a>(layout: Layout<'a>, sample: &[Line], options: &ListOptions) -> Layout<'a> {
    let titles = options.header.map_or_else(|| header::count_titles(&layout, sample), usize::from);
    Layout { skipped_lines: layout.skipped_lines + titles, ..layout }
}

/// The layout for columns that the caller chose by number or by heading.
fn chosen<'a>(
    layout: Layout<'a>,
    sample: &[Line],
    (word, count): (&Column, Option<&Column>),
    options: &ListOptions,
) -> Result<Layout<'a>> {
    let is_spaced = options.separator.is_none() && layout.separator_in(sample) == SPACE;
    let layout = Layout { separator: if is_spaced { SPACE } else { layout.separator }, ..layout };
    let (word, count) = match (word, count) {
        _ if sample.is_empty() => return Ok(layout),
        (&Column::Number(word), None) => (word, None),
        (&Column::Number(word), Some(&Column::Number(count))) => (word, Some(count)),
        columns => {
            let table =
                header::follow_chosen(&layout, sample, columns, options.separator.is_some())?;
            return Ok(with_row_names(
                table,
                &sample[table.skipped_lines - layout.skipped_lines..],
            ));
        }
    };
    // Between spaces, the row with the fewest fields shows how many columns there are.
    let least = word.max(count.unwrap_or(0)) + 1;
    let rows = sample.iter().filter(|line| count.is_none() || line.has_digit());
    let widths = rows.map(|line| row::spans(line.text, SPACE).count());
    let width = widths.filter(|&width| width >= least).min().filter(|_| layout.separator == SPACE);
    let mut table = layout.with(Shape::Table(Table { word, count, width }));
    // With no count to be missing from it, a header shows only by its name.
    if count.is_none() && options.header.is_none() {
        let is_heading = matches!(table.split(sample[0].text), Ok(Some([it, _])) if WORDS.has(it));
        table.skipped_lines += usize::from(is_heading);
        return Ok(table);
    }
    Ok(below_titles(table, sample, options))
}

/// R numbers the rows of a table, and gives that column no heading.
fn with_row_names<'a>(layout: Layout<'a>, rows: &[Line]) -> Layout<'a> {
    let Shape::Table(Table { width: Some(width), .. }) = layout.shape else { return layout };
    let is_wider = |line: &Line| row::filled_fields(line.text, layout.separator).count() > width;
    Layout { is_ranked: nearly_all(rows, is_wider) && rank::strip(rows).is_some(), ..layout }
}

fn detected<'a>(layout: Layout<'a>, sample: &[Line], options: &ListOptions) -> Result<Layout<'a>> {
    let headed = known_header(&layout, sample, options);
    let above = headed.map_or(usize::from(options.header == Some(true)), |headed| {
        headed.skipped_lines - layout.skipped_lines
    });
    let rows = sample.get(above..).unwrap_or_default();
    let filled: Vec<_> = rows.iter().copied().filter(Line::is_filled).collect();
    if let Some(table @ Layout { shape: Shape::Table(_), .. }) = headed {
        return Ok(with_row_names(table, &filled));
    }
    let ranked = ranked(layout, &filled, options);
    if let Some(headed) = headed {
        let ranked = ranked.filter(|ranked| ranked.shape == headed.shape);
        return Ok(Layout { skipped_lines: headed.skipped_lines, ..ranked.unwrap_or(headed) });
    }
    refuse_counts_alone(rows)?;
    let mut layout = ranked.unwrap_or_else(|| shaped(layout, rows));
    if layout.is_ranked && layout.shape == Shape::Word && options.header.is_none() {
        layout.skipped_lines +=
            rows.iter().take_while(|row| rank::split(row.text).is_none()).count();
    }
    Ok(below_titles(layout, sample, options))
}

/// The layout of what follows the ranks, if `rows` start with ranks.
pub fn ranked<'a>(layout: Layout<'a>, rows: &[Line], options: &ListOptions) -> Option<Layout<'a>> {
    let (first, rows) = rank::strip(rows)?;
    let is_given = options.separator.is_some();
    let separator = if is_given { layout.separator } else { separator::detect(&rows) };
    let rest = shaped(Layout { separator, ..layout }, &rows);
    let words: Vec<_> = rows.iter().filter_map(|row| Some(rest.read(*row).ok()??.0)).collect();
    // A bare number is a count in `1 the`, perhaps its thousands in `1 500 the`, and part of a term
    // in `1 star<TAB>50` and `1 May 50`.
    let may_be_count = rest.shape == Shape::Word
        || rest.shape == Shape::CountWord && first.gap == SPACE && rows.len() < 3;
    let is_column = first.is_marked || !may_be_count && first.gap == rest.separator_in(&rows);
    (is_column
        && 2 * words.iter().filter(|word| word.has_letter()).count() > rows.len()
        && are_varied(&words))
    .then_some(Layout { is_ranked: true, ..rest })
}

/// `layout` with the shape that `rows` have.
fn shaped<'a>(layout: Layout<'a>, rows: &[Line]) -> Layout<'a> {
    if let Some(table) = with_more_columns(layout, rows) {
        return table;
    }
    let numbers = |shape| rows.iter().filter(|line| layout.with(shape).has_number(line)).count();
    let (last, first) = (numbers(Shape::WordCount), numbers(Shape::CountWord));
    let is_table = rows.iter().any(|line| !layout.is_cut_at_space(line.text));
    // A word list may have its `catch 22`.
    if !is_table && 10 * last.max(first) <= rows.len() {
        return layout.with(Shape::Word);
    }
    // Where the words are numbers too, `uniq -c` shows by its indentation.
    let is_indented = rows.iter().all(|line| line.text.starts_with(b" "));
    let count_first = first > last || first == last && is_indented;
    layout.with(if count_first { Shape::CountWord } else { Shape::WordCount })
}

/// The table of rows such as `cat 318 n`: a word, its count, and then columns that hold no counts.
fn with_more_columns<'a>(layout: Layout<'a>, lines: &[Line]) -> Option<Layout<'a>> {
    /// More than this after the count, between spaces, is a sentence.
    const MAX_SPACED: usize = 3;
    const MAX_FIELDS: usize = 64;
    let separator = if layout.separator_in(lines) == SPACE { SPACE } else { layout.separator };
    let cells = |line| row::fields(line, separator).take(MAX_FIELDS).collect::<Vec<_>>();
    let filled = lines.iter().copied().filter(Line::is_filled);
    let (lines, titles): (Vec<_>, Vec<_>) = filled.partition(Line::has_digit);
    // As many lines without a count as with one are more likely words.
    if titles.len() > 1 && lines.len() <= titles.len() {
        return None;
    }
    let rows: Vec<_> = lines.iter().map(|line| cells(line.text)).collect();
    let words: Vec<_> = rows.iter().filter_map(|row| row.first().copied()).collect();
    let is_count = |cell: &Field| parse_count(*cell).is_ok();

    let fits = |&more: &usize| {
        let is_row = |row: &Vec<Field>| {
            let is_whole = row.len() == 2 + more || separator == SPACE && row.len() > 2 + more;
            is_whole && !looks_numeric(row[0].inner()) && is_count(&row[row.len() - 1 - more])
        };
        let column =
            |back| rows.iter().filter_map(|row| row.iter().nth_back(back).copied()).collect();
        let columns = || (0..more).map::<Vec<_>, _>(column);
        // Between spaces, `Apollo 11 mission` is a phrase.
        let is_no_text = |cells: Vec<Field>| {
            are_tags(&cells)
                || nearly_all(&cells, |cell| looks_numeric(cell.0) || cell.0.len() <= 2)
        };
        // Between delimiters the columns are plain to see, and a row that does not fit is a fault.
        (nearly_all(&rows, is_row) || separator != SPACE && most(&rows, is_row))
            && columns().any(|cells| cells.iter().any(|cell| !cell.inner().is_empty()))
            && !columns().any(|cells| most(&cells, is_count))
            && (separator != SPACE || columns().all(is_no_text) && are_varied(&words))
    };
    let most_more = if separator == SPACE { MAX_SPACED } else { rows.last()?.len() };
    let table = Table { word: 0, count: Some(1), width: Some(2 + (1..=most_more).find(fits)?) };
    Some(Layout { separator, shape: Shape::Table(table), ..layout })
}

/// Numbers under the heading `count` are no list of words.
fn refuse_counts_alone(rows: &[Line]) -> Result<()> {
    match rows {
        [header, first, ..]
            if COUNTS.has(Field(trim(header.text)))
                && rows[1..].iter().all(|line| is_digits(trim(line.text))) =>
        {
            Err(line_error("INVALID_LIST", *first, &Fault::NoWord.to_string()))
        }
        _ => Ok(()),
    }
}

/// Between spaces, `a 1 234` may be a term and 234, a word and 1234, or three columns.
fn spaces_group(layout: &Layout, text: &[u8], options: &ListOptions) -> Result<bool> {
    let (mut rows, mut grouped, mut numbered) = (0, 0, 0);
    let (mut first_grouped, mut first_numbered, mut is_certain) = (None, None, false);
    let grouping = Layout { spaces_group: true, ..*layout };
    for line in row::lines(text).skip(layout.skipped_lines) {
        let Ok(Some((word, count))) = layout.read(line) else { continue };
        let has_number = layout.is_cut_at_space(line.text) && word.has_number_at_edge();
        rows += 1;
        if count.is_ungrouped() && !has_number {
            return Ok(false);
        }
        if has_number && matches!(grouping.read(line), Ok(Some((_, other))) if other != count) {
            grouped += 1;
            first_grouped.get_or_insert(line);
            // A group such as 045 is part of a longer count, since no count has a leading zero.
            is_certain |= count.value < 100 && layout.shape == Shape::WordCount;
        } else if has_number {
            numbered += 1;
            first_numbered.get_or_insert(line);
        }
    }
    let spaces_group = is_certain || grouped >= 2 && numbered == 0;
    let may_be_columns = numbered == rows && rows > 1 && options.columns.is_none();
    let unsure =
        first_grouped.filter(|_| !spaces_group).or(first_numbered.filter(|_| may_be_columns));
    unsure.map_or(Ok(spaces_group), |line| {
        let problem = "a number may belong to the word, the count or another column; pass \
            columns: { word, count } to pick columns, or columns: 'word-count' and separator: ' ' \
            to cut at the last space";
        Err(line_error("AMBIGUOUS", line, problem))
    })
}

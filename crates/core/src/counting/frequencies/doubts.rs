//! Asks whether the words of a list are believable, or have other columns in them.
//!
//! Each check looks for one oddity in nearly every word. A strong doubt refuses the list.
//! A weak one, which a true list may raise too, is reported.

use super::cells::{MANY, are_tags, are_varied, distinct};
use super::count::looks_numeric;
use super::layout::{Layout, Shape};
use super::row::{self, Field, Line, SPACE, is_digits, trim};
use super::vocabulary::{HEADING_PARTS, MISSING, OTHER_NUMBERS, TAGS, WORDS};
use super::{Columns, ListOptions, at_line, detect, line_error, most, nearly_all, rank, separator};
use crate::Result;
use crate::counting::cesu;
use crate::counting::text::is_word_part;

struct Doubt {
    cause: String,
    /// How to read it the other way.
    remedy: String,
    is_strong: bool,
}

type Check = fn(&[Field]) -> Option<Doubt>;

impl Doubt {
    fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { cause: cause.into(), remedy: remedy.into(), is_strong: true }
    }

    fn of_columns(cause: &str) -> Self {
        Self::new(cause, "pass columns: { word, count } with their numbers from 0")
    }

    /// `otherwise` says how to have it read as it was.
    fn describe(&self, otherwise: &str) -> String {
        format!("{}; {}, or {otherwise}", self.cause, self.remedy)
    }
}

/// How to settle a doubt in favour of `layout`.
fn confirmation(layout: &Layout) -> String {
    let columns = match layout.shape {
        Shape::Word if !layout.is_ranked => "'word'",
        Shape::CountWord if !layout.is_ranked => "'count-word'",
        Shape::WordCount if !layout.is_ranked => "'word-count'",
        _ => "{ word, count }",
    };
    format!("pass columns: {columns} if the list is right as it is")
}

/// The doubts about a list that `write` may have written, and that must therefore read as such.
pub fn of_written(rows: &[Line], options: &ListOptions) -> Vec<String> {
    if options.columns.is_some() || options.separator.is_some() {
        return Vec::new();
    }
    let marked = separator::detect_mark(rows).map(|mark| {
        let mark = String::from_utf8_lossy(mark);
        Doubt::new(format!("every word ends in {mark:?}"), format!("pass separator: '{mark}'"))
    });
    let ranked = || {
        detect::ranked(Layout::WRITTEN, rows, options)?;
        Some(Doubt::new("every word starts with a rank", "pass columns: { word: 1, count: 2 }"))
    };
    let doubt = marked.or_else(ranked).or_else(|| of_words(&Layout::WRITTEN, rows, options));
    doubt.iter().map(|it| at_line(rows[0], &it.describe(&confirmation(&Layout::WRITTEN)))).collect()
}

/// The weak doubts about reading `rows` by `layout`, or else the first strong one as an error.
pub fn of_detected(
    layout: &Layout,
    skipped: &[Line],
    rows: &[Line],
    options: &ListOptions,
) -> Result<Vec<String>> {
    let mut weak = Vec::new();
    let mut raise = |line: Line, code, doubt: Doubt, kept: &str| {
        if doubt.is_strong {
            return Err(line_error(code, line, &doubt.describe(kept)));
        }
        weak.push(at_line(line, &doubt.describe(kept)));
        Ok(())
    };
    let Some(&first) = rows.first() else { return Ok(Vec::new()) };
    if options.header.is_none() && layout.shape != Shape::Word {
        // The line in which the caller's heading was found is the header, whatever it looks like.
        let has_named_header = options.columns.as_ref().is_some_and(Columns::names_a_heading);
        for &line in &skipped[..skipped.len().saturating_sub(has_named_header.into())] {
            if let Some(doubt) = of_title(layout, line) {
                raise(line, "INVALID_LIST", doubt, "pass header: true if it is a header")?;
            }
        }
    }
    if options.columns.is_none() {
        let kept = &confirmation(layout);
        if let Some(doubt) = of_counts(layout, skipped.last(), rows) {
            raise(skipped.last().copied().unwrap_or(first), "AMBIGUOUS", doubt, kept)?;
        }
        if let Some(doubt) = of_words(layout, rows, options) {
            raise(first, "AMBIGUOUS", doubt, kept)?;
        }
    }
    Ok(weak)
}

/// For a first or last row that sums up the rest. Choosing among columns says nothing about it.
pub fn of_total(line: Line, options: &ListOptions) -> Result<Option<String>> {
    let problem = "this row may be a total; remove it";
    match options.columns {
        None => {
            Err(line_error("AMBIGUOUS", line, &format!("{problem}, or pass columns to keep it")))
        }
        Some(Columns::Chosen { .. }) => Ok(Some(at_line(line, problem))),
        Some(_) => Ok(None),
    }
}

/// Whether a line that was passed over is rather a row with a bad count, as `the,n/a` is.
fn of_title(layout: &Layout, line: Line) -> Option<Doubt> {
    let text = layout.columns_of(line.text);
    let separator = layout.separator_in(&[line]);
    let cells: Vec<_> = row::fields(text, separator).take(4).collect();
    let (word, count) = match (layout.split(line.text), &cells[..]) {
        (_, &[word, count, tag]) if is_digits(count.0) && TAGS.has(tag) => (word, None),
        (Ok(Some([word, count])), _) => (word, Some(count)),
        (_, &[word] | &[word, Field(b"")]) => (word, Some(Field::default())),
        _ => return None,
    };
    let spelling = str::from_utf8(word.inner()).ok()?;
    let is_word = word.has_letter()
        && spelling.chars().all(|letter| letter.is_alphanumeric() || " '’-".contains(letter))
        && !(separator == SPACE && spelling.contains(' '));
    if !is_word || HEADING_PARTS.is_in(text) || WORDS.has(word) {
        return None;
    }
    // Titles and headings mostly have a capital, and the words of a list mostly have none.
    let is_lower =
        !text.iter().any(u8::is_ascii_uppercase) && spelling.starts_with(char::is_lowercase);
    let is_delimited = cells.len() > 1 || text.contains(&b'\t');
    let is_strong = count.is_none_or(|count| {
        let has_numeral = String::from_utf8_lossy(count.0).contains(char::is_numeric);
        MISSING.has(count) || is_lower && is_delimited && (has_numeral || count.inner().is_empty())
    });
    let doubt = Doubt::new("this may be a title, or a row with no valid count", "mend the row");
    (is_strong || is_lower).then_some(Doubt { is_strong, ..doubt })
}

/// Whether the counts are ranks, or some other numbers.
fn of_counts(layout: &Layout, header: Option<&Line>, rows: &[Line]) -> Option<Doubt> {
    let remedy = "pass columns: { word } with its number from 0 to count each word once";
    let heading = header.and_then(|line| {
        let mut names = row::filled_fields(line.text, layout.separator_in(&[*line]));
        let last = layout.is_ranked && layout.shape == Shape::WordCount;
        if last { names.nth(2) } else { Some(layout.split(line.text).ok()??[1]) }
    });
    if let Some(heading) = heading.filter(|&heading| OTHER_NUMBERS.has(heading)) {
        let cause = format!("the numbers under {} are no counts", cesu::quote(heading.inner()));
        return Some(Doubt::new(cause, remedy));
    }
    let counts: Vec<_> =
        rows.iter().filter_map(|row| Some(layout.read(*row).ok()??.1.value)).collect();
    let are_ranks = counts.first()? <= &1 && counts.windows(2).all(|pair| pair[1] == pair[0] + 1);
    // A column that no header named was only picked for having whole numbers.
    let is_guess = matches!(layout.shape, Shape::Table(_)) && header.is_none();
    let thousands: Vec<_> = counts.iter().map(|count| count / 1000).collect();
    let starts_at_one = thousands.len() >= 3 && thousands[0] == 1;
    if layout.spaces_group && starts_at_one && rank::are_consecutive(&thousands) {
        return Some(Doubt::of_columns("the numbers may be thousands, or a rank and a count"));
    }
    let doubt = Doubt::new("the counts go up one by one, as ranks do", remedy);
    (are_ranks && counts.len() >= if is_guess { 3 } else { MANY })
        .then_some(Doubt { is_strong: is_guess, ..doubt })
}

fn of_words(layout: &Layout, rows: &[Line], options: &ListOptions) -> Option<Doubt> {
    let words: Vec<_> = rows.iter().filter_map(|row| Some(layout.read(*row).ok()??.0)).collect();
    // Quotes, a header or a delimiter say where a word ends.
    if most(&words, |word| word.is_quoted()) {
        return None;
    }
    let is_spaced = layout.separator_in(rows) == SPACE && !matches!(layout.shape, Shape::Table(_));
    let is_bare = layout.shape == Shape::Word;
    let is_cut_by_caller = options.separator.is_some();
    let checks: [(bool, Check); 10] = [
        (true, have_labels),
        (is_spaced, have_rows),
        (is_bare, have_counts_between),
        (!is_cut_by_caller, have_stray_start),
        (!is_cut_by_caller, have_stray_end),
        (is_spaced, have_ranks),
        (is_spaced, have_tags),
        (is_spaced, have_numbers),
        (is_bare, have_joined_counts),
        (!is_cut_by_caller, have_joined_tags),
    ];
    let doubts =
        checks.iter().filter(|(applies, _)| *applies).filter_map(|(_, check)| check(&words));
    doubts.min_by_key(|doubt| !doubt.is_strong)
}

/// The two parts that `cut` makes of each word, if it cuts nearly all of at least `least` words.
fn parts<'a>(
    words: &[Field<'a>],
    least: usize,
    cut: impl Fn(&'a [u8]) -> Option<[Field<'a>; 2]>,
) -> Option<(Vec<Field<'a>>, Vec<Field<'a>>)> {
    let cuts: Vec<_> = words.iter().map(|word| cut(word.0)).collect();
    (words.len() >= least && nearly_all(&cuts, Option::is_some))
        .then(|| cuts.into_iter().flatten().map(|[one, other]| (one, other)).unzip())
}

/// The value that nearly all of `cells` have.
fn shared<'a>(cells: &[Field<'a>]) -> Option<&'a [u8]> {
    let middle = [0, cells.len() / 2, cells.len().checked_sub(1)?].map(|index| cells[index].0);
    middle.into_iter().find(|&value| nearly_all(cells, |cell| cell.0 == value))
}

/// As in `- the`, `'the'` and `the,`.
fn have_stray_start(words: &[Field]) -> Option<Doubt> {
    let (marks, rests) = parts(words, 2, |word| {
        let (mark, rest) = word.split_at(cesu::len_of_units(word, 1));
        is_stray(mark, rest).then_some([Field(mark), Field(rest)])
    })?;
    let mark = shared(&marks)?;
    let is_apart = nearly_all(&rests, |rest| rest.0.starts_with(b" "));
    // Hashtags, handles, prices, paths, HTML tags and the pieces of words start alike.
    if !is_apart && is_one_of(mark, "#@$/.<▁") {
        return None;
    }
    stray("starts with", mark, is_apart || is_one_of(mark, "'\"‘“,;|:="), words)
}

fn have_stray_end(words: &[Field]) -> Option<Doubt> {
    let (marks, rests) = parts(words, 2, |word| {
        let (rest, mark) = word.split_at(word.iter().rposition(|&it| !cesu::is_continuation(it))?);
        is_stray(mark, rest).then_some([Field(mark), Field(rest)])
    })?;
    let mark = shared(&marks)?;
    let is_apart =
        nearly_all(&rests, |rest| rest.0.iter().rfind(|&&it| [it] != mark) == Some(&b' '));
    let are_sentences =
        is_one_of(mark, ".?!…。？！") && most(&rests, |rest| rest.0.contains(&b' '));
    if !is_apart && (are_sentences || is_one_of(mark, "%>")) {
        return None;
    }
    stray("ends in", mark, is_apart || is_one_of(mark, ",;|:="), words)
}

fn is_stray(mark: &[u8], rest: &[u8]) -> bool {
    Field(rest).has_letter() && !is_word_part(cesu::first_sequence(mark).0)
}

fn is_one_of(mark: &[u8], marks: &str) -> bool {
    str::from_utf8(mark).is_ok_and(|mark| marks.contains(mark))
}

fn stray(place: &str, mark: &[u8], is_strong: bool, words: &[Field]) -> Option<Doubt> {
    let cause = format!("nearly every word {place} {}", cesu::quote(mark));
    let doubt = Doubt::new(cause, "remove it, or name it as the option separator");
    (is_strong || words.len() >= MANY).then_some(Doubt { is_strong, ..doubt })
}

/// As in Android's `word=the,f=222`, and in `Word: the, count: 5`.
fn have_labels(words: &[Field]) -> Option<Doubt> {
    let has_label = |word: &Field| {
        word.0.iter().position(|byte| b":=".contains(byte)).is_some_and(|at| {
            WORDS.has(Field(&word.0[..at])) && word.0[at..].iter().any(|byte| b", ".contains(byte))
        })
    };
    let remedy = "take out the [word, count] pairs for fromEntries";
    nearly_all(words, has_label).then(|| Doubt::new("the columns have labels in each row", remedy))
}

/// As in `the 5 of 3 to 2`: a list that has lost its line breaks, or has some other mark for them.
fn have_rows(words: &[Field]) -> Option<Doubt> {
    let [word] = words else { return None };
    let parts: Vec<_> = row::fields(word.0, SPACE).collect();
    let numbers =
        parts.iter().filter(|part| part.0.first().is_some_and(u8::is_ascii_digit)).count();
    (numbers >= 2 && 2 * numbers + 1 >= parts.len() && parts[0].has_letter())
        .then(|| Doubt::new("the one row may be many", "put each on a line of its own"))
}

/// As in `the`, `5`, `of`, `3`, each on a line.
fn have_counts_between(words: &[Field]) -> Option<Doubt> {
    let pairs: Vec<_> = words.chunks_exact(2).collect();
    let alternate =
        |at: usize| nearly_all(&pairs, |pair| is_digits(pair[at].0) && pair[1 - at].has_letter());
    (pairs.len() >= 3 && (alternate(0) || alternate(1))).then(|| {
        Doubt::new("every other line may be a count", "put each count on the line of its word")
    })
}

/// As in `17. the`, out of order. Ranks that are in order were taken for a column.
fn have_ranks(words: &[Field]) -> Option<Doubt> {
    let cut = |word| rank::split(word).filter(|it| it.is_marked).map(|it| [Field(it.rest); 2]);
    let (rests, _) = parts(words, 2, cut)?;
    are_varied(&rests).then(|| Doubt::of_columns("nearly every word starts with a rank"))
}

/// As in `the det`, and `det the`.
fn have_tags(words: &[Field]) -> Option<Doubt> {
    [false, true].into_iter().find_map(|tag_first| {
        let (rests, tags) =
            parts(words, 2, |word| row::split_beside_count(word, SPACE, tag_first))?;
        // `plan b` and `modern art` end in tags too.
        let are_known = nearly_all(&tags, |tag| TAGS.has(*tag))
            && (words.len() >= MANY || distinct(&tags) > 1 && most(&tags, |tag| tag.0.len() > 1));
        // The first words of phrases repeat in any list that is in alphabetical order.
        let are_few = !tag_first && words.len() >= MANY && are_tags(&tags);
        // Unlike the `street` and the `road` of addresses.
        let is_code = |tag: &Field| {
            tag.0.len() <= 3 || TAGS.has(*tag) || !tag.0[1..].iter().all(u8::is_ascii_lowercase)
        };
        let doubt = Doubt::of_columns("the rows may be phrases, or words with a column of tags");
        (are_varied(&rests) && (are_known || are_few))
            .then(|| Doubt { is_strong: most(&tags, is_code), ..doubt })
    })
}

/// As in `the 0.25`, and in `the 5 often` if that has no count.
fn have_numbers(words: &[Field]) -> Option<Doubt> {
    let is_number = |part: &Field| looks_numeric(part.0) && !part.has_letter();
    let (texts, numbers) = parts(words, 2, |word| {
        let fields = || row::fields(word, SPACE);
        Some([fields().find(|part| !is_number(part))?, fields().find(is_number)?])
    })?;
    let is_share = |number: &Field| number.0.starts_with(b"0.") || number.0.ends_with(b"%");
    (are_varied(&texts) && (words.len() >= MANY || most(&numbers, is_share)))
        .then(|| Doubt::of_columns("nearly every word has a number in it, which may be a column"))
}

/// As in `the/5` and `the (5)`.
fn have_joined_counts(words: &[Field]) -> Option<Doubt> {
    let (heads, marks) = parts(words, 2, |word| {
        let is_mark = |byte: &u8| byte.is_ascii_punctuation() || *byte == b' ';
        let number = word.windows(2).position(|it| is_mark(&it[0]) && it[1].is_ascii_digit())? + 1;
        let end = word[..number].iter().rposition(|byte| !is_mark(byte))? + 1;
        let (head, mark) = (Field(&word[..end]), Field(trim(&word[end..number])));
        let is_whole =
            word[number..].iter().find(|byte| !byte.is_ascii_digit()).is_none_or(is_mark);
        // Dots of any number may lead to the count.
        let mark = if mark.0.starts_with(b"..") { Field(b"..") } else { mark };
        (is_whole && head.has_letter() && !head.0.contains(&b' ') && !mark.0.is_empty())
            .then_some([head, mark])
    })?;
    let mark = String::from_utf8_lossy(shared(&marks)?);
    let is_spelling = matches!(&*mark, "-" | "_" | ".");
    let cause = format!("nearly every word has a number after {mark:?}, which may be its count");
    let remedy = match &*mark {
        "(" | "[" | ".." => "put a tab between the two".into(),
        mark => format!("pass separator: '{mark}'"),
    };
    let doubt = Doubt::new(cause, remedy);
    (are_varied(&heads) && (!is_spelling || words.len() >= MANY)).then_some(doubt)
}

/// As in `the/DT`, `the_DET` and Hunspell's `walk/DGS`.
fn have_joined_tags(words: &[Field]) -> Option<Doubt> {
    [&b"/"[..], b"_", b":"].into_iter().find_map(|mark| {
        let (heads, tags) = parts(words, 3, |word| row::split_beside_count(word, mark, false))?;
        let is_code = |cell: &Field| {
            cell.0.first().is_some_and(u8::is_ascii_uppercase)
                && !cell.0.iter().any(u8::is_ascii_lowercase)
        };
        let are_flags = nearly_all(&tags, is_code) && !most(&heads, is_code) && mark == b"/";
        let cause = format!("nearly every word has a tag after {}", cesu::quote(mark));
        (are_varied(&heads)
            && (are_flags || nearly_all(&tags, |tag| TAGS.has(*tag) && tag.0.len() > 1)))
        .then(|| Doubt::new(cause, "remove the tags"))
    })
}

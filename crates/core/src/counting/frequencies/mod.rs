//! The `word count` format: read as people and their tools write it, and written so that it reads
//! back the same.

mod count;
mod layout;
mod row;
mod write;

use count::{Count, Styles};
pub use layout::{Columns, ListOptions};
use layout::{Layout, is_name};
use row::{Fault, Field, Line};
pub use write::write;

use super::text::push_lowercase;
use super::{Entries, cesu};
use crate::{Error, ErrorClass, Result};

fn line_error(code: &'static str, line: Line, problem: &str) -> Error {
    let message = format!("line {}: {problem}, in {}", line.number, cesu::quote(line.text));
    Error::new(ErrorClass::Error, code, message)
}

/// The rows of WTF-8 `text`, in their order. A word may repeat.
pub fn parse(text: &[u8], options: ListOptions) -> Result<Entries> {
    let layout = Layout::detect(text, options)?;
    let mut entries = Entries::default();
    let mut styles = Styles::default();
    let (mut word, mut lower) = (Vec::new(), Vec::new());
    let mut last = None;
    for line in row::lines(text).skip(layout.skipped_lines) {
        let invalid = |fault: Fault| line_error("INVALID_LIST", line, &fault.to_string());
        let Some((field, count)) = layout.read(line).map_err(invalid)? else { continue };
        styles.note(line, count);
        last = Some((line, field));
        word.clear();
        field.unquote(&mut word)?;
        if options.lowercase {
            lower.clear();
            push_lowercase(&word, &mut lower);
            std::mem::swap(&mut word, &mut lower);
        }
        entries.push_with(count.value, |keys| cesu::push_text(&word, keys))?;
    }
    styles.check()?;
    if let Some((line, word)) = last
        && options.columns.is_none()
        && is_total(word, entries.counts())
    {
        let problem = "the last row may be a total; remove it, or pass columns to keep it";
        return Err(line_error("AMBIGUOUS", line, problem));
    }
    Ok(entries)
}

/// Whether the last of `counts`, which is that of `word`, sums up the rest as a spreadsheet does.
fn is_total(word: Field, counts: &[u64]) -> bool {
    let [rest @ .., last] = counts else { return false };
    is_name(word, &["total", "total:", "totals", "grand total", "sum"])
        && rest.iter().any(|count| (1..*last).contains(count))
        && rest.iter().map(|&count| u128::from(count)).sum::<u128>() == u128::from(*last)
}

type Row<'a> = (Field<'a>, Count);

#[cfg(test)]
mod tests;

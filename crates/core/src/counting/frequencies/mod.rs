//! The `word count` format: read as people and their tools write it, and written so that it reads
//! back the same.

mod count;
mod layout;
mod row;
mod write;

use count::{Count, Styles};
use layout::Layout;
pub use layout::{Columns, ListOptions};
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
    for line in row::lines(text).skip(layout.skipped_lines) {
        let invalid = |fault: Fault| line_error("INVALID_LIST", line, &fault.to_string());
        let Some((field, count)) = layout.read(line).map_err(invalid)? else { continue };
        styles.note(line, count);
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
    Ok(entries)
}

type Row<'a> = (Field<'a>, Count);

#[cfg(test)]
mod tests;

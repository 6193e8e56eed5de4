//! Hands lists of entries to JavaScript a page at a time: the keys as one string, and numbers in an
//! array that the caller lends. Making a string and an array for each entry here costs far more.
//!
//! ```text
//! page:  | entries on it | entries left | then for each: where its key ends, count, distance |
//! ```

use std::cell::RefCell;

use ferromap_core::counting::spell::Suggestions;
use ferromap_core::counting::{Entries, cesu};
use ferromap_core::memory::try_with_capacity;
use napi::{Env, JsString, Result};
use napi_derive::napi;

use crate::OrThrow;
use crate::views::ViewMut;

/// A long key is a slice that keeps the string of its page alive, so pages are small.
const PAGE_BYTES: usize = 4096;

thread_local! {
    /// The list whose pages are being read, and the index of its next entry.
    static UNREAD: RefCell<(Suggestions, usize)> = RefCell::default();
}

pub fn to_string<'env>(env: &'env Env, keys: &[u8]) -> Result<JsString<'env>> {
    if keys.is_ascii() {
        return env.create_string_latin1(keys);
    }
    let mut units = try_with_capacity(keys.len()).or_throw(env)?;
    units.extend(cesu::units(keys));
    env.create_string_utf16(units)
}

/// The first page of `entries`. The caller reads the rest before it asks for another list.
pub fn of_entries<'env>(
    env: &'env Env,
    entries: Entries,
    page: ViewMut<f64>,
) -> Result<JsString<'env>> {
    of_suggestions(env, Suggestions { words: entries, distances: Vec::new() }, page)
}

pub fn of_suggestions<'env>(
    env: &'env Env,
    list: Suggestions,
    page: ViewMut<f64>,
) -> Result<JsString<'env>> {
    UNREAD.set((list, 0));
    next_page(env, page)
}

#[napi(catch_unwind)]
pub fn next_page<'env>(env: &'env Env, mut page: ViewMut<f64>) -> Result<JsString<'env>> {
    let (list, start) = UNREAD.take();
    let Suggestions { words, distances } = &list;
    let (header, rows) = page.split_at_mut(2);
    let (mut end, mut units) = (start, 0);
    for row in rows.as_chunks_mut().0.iter_mut().take(words.len() - start) {
        let key = words.key(end);
        if end > start && units + key.len() > PAGE_BYTES {
            break;
        }
        units += if key.is_ascii() { key.len() } else { cesu::units(key).count() };
        let distance = distances.get(end).copied().unwrap_or(0);
        *row = [units as f64, words.counts()[end] as f64, distance.into()];
        end += 1;
    }
    header.copy_from_slice(&[(end - start) as f64, (words.len() - end) as f64]);
    let keys =
        to_string(env, &words.parts().0[words.bytes_before(start)..words.bytes_before(end)])?;
    if end < words.len() {
        UNREAD.set((list, end));
    }
    Ok(keys)
}

//! The native half of a `TrieCounter` or a `SpellDict`. The facade has checked every number.

use ferromap_core::counting::{Addition, Alphabet, Combine, Lexicon, cesu, frequencies, spell};
use napi::bindgen_prelude::{Buffer, Object};
use napi::{Env, JsString, Result};
use napi_derive::napi;

use super::held::{self, change, read};
use super::key::{Key, batch};
use super::pages;
use super::reader::NativeReader;
use crate::OrThrow;
use crate::bare::{Call, Reply};
use crate::views::{View, ViewMut};

#[napi]
pub const MAX_EDIT_DISTANCE: u32 = spell::MAX_DISTANCE as u32;

// The bare calls. header.d.ts says what each reads from the frame and leaves there.

pub fn get(call: &Call) -> Result<Reply> {
    let key: Key = call.argument(0)?;
    call.set_number(read(&call.env, call.handle(), |lexicon| Ok(lexicon.trie().get(&key)))? as f64);
    Ok(Reply::UNDEFINED)
}

pub fn add(call: &Call) -> Result<Reply> {
    let (key, amount): (Key, _) = (call.argument(0)?, call.number() as i64);
    call.set_number(change(&call.env, call.handle(), |lexicon| lexicon.add(&key, amount))? as f64);
    Ok(Reply::UNDEFINED)
}

pub fn set(call: &Call) -> Result<Reply> {
    let (key, count): (Key, _) = (call.argument(0)?, call.number() as u64);
    call.set_number(change(&call.env, call.handle(), |lexicon| lexicon.set(&key, count))? as f64);
    Ok(Reply::UNDEFINED)
}

/// A dictionary if it has a `max_distance`, and otherwise a counter.
#[napi(catch_unwind, ts_return_type = "LexiconOwner")]
pub fn lexicon_open(
    env: &Env,
    alphabet: Option<Key>,
    max_distance: Option<u32>,
) -> Result<Object<'_>> {
    let alphabet = alphabet.map_or(Alphabet::UNICODE, |letters| Alphabet::of(&letters));
    let lexicon = match max_distance {
        Some(max_distance) => Lexicon::dictionary(max_distance as usize, alphabet).or_throw(env)?,
        None => Lexicon::counter(alphabet),
    };
    held::open(env, lexicon)
}

#[napi(catch_unwind, ts_return_type = "LexiconOwner")]
pub fn lexicon_copy(env: &Env, handle: f64) -> Result<Object<'_>> {
    held::open(env, read(env, handle, Lexicon::try_clone)?)
}

#[napi(catch_unwind)]
pub fn lexicon_close(handle: f64) {
    held::close(handle);
}

#[napi(catch_unwind)]
pub fn lexicon_size(env: &Env, handle: f64) -> Result<u32> {
    read(env, handle, |lexicon| Ok(lexicon.trie().len() as u32))
}

#[napi(catch_unwind)]
pub fn lexicon_longest(env: &Env, handle: f64) -> Result<u32> {
    read(env, handle, |lexicon| Ok(lexicon.trie().longest() as u32))
}

#[napi(catch_unwind)]
pub fn lexicon_memory_usage(env: &Env, handle: f64) -> Result<f64> {
    read(env, handle, |lexicon| Ok(lexicon.memory_usage() as f64))
}

#[napi(catch_unwind)]
pub fn lexicon_shrink_to_fit(env: &Env, handle: f64) -> Result<()> {
    change(env, handle, Lexicon::shrink_to_fit)
}

#[napi(catch_unwind)]
pub fn lexicon_has_same_counts(env: &Env, handle: f64, other: f64) -> Result<bool> {
    read(env, handle, |one| Ok(read(env, other, |other| Ok(one.has_same_counts(other)))))?
}

#[napi(catch_unwind)]
pub fn lexicon_get_many(
    env: &Env,
    handle: f64,
    pieces: Vec<Key>,
    lengths: View<u32>,
    mut counts: ViewMut<f64>,
) -> Result<()> {
    read(env, handle, |lexicon| {
        for (count, (key, _)) in counts.iter_mut().zip(batch(&pieces, &lengths, &[])?.iter()) {
            *count = lexicon.trie().get(key) as f64;
        }
        Ok(())
    })
}

#[napi(catch_unwind)]
pub fn lexicon_apply(
    env: &Env,
    handle: f64,
    pieces: Vec<Key>,
    lengths: View<u32>,
    counts: View<f64>,
    adds: bool,
) -> Result<()> {
    let combine = if adds { Combine::Add } else { Combine::Set };
    change(env, handle, |lexicon| lexicon.apply(batch(&pieces, &lengths, &counts)?, combine))
}

#[napi(catch_unwind)]
pub fn lexicon_delete_many(
    env: &Env,
    handle: f64,
    pieces: Vec<Key>,
    lengths: View<u32>,
) -> Result<u32> {
    Ok(change(env, handle, |lexicon| lexicon.delete_all(batch(&pieces, &lengths, &[])?))? as u32)
}

/// Adds what a reader that has finished found.
#[napi(catch_unwind)]
pub fn lexicon_absorb(env: &Env, handle: f64, reader: &NativeReader) -> Result<()> {
    change(env, handle, |it| it.apply(reader.with_result(Addition::take_batch), Combine::Add))
}

/// `lexicon_absorb` in short steps. Until it says true, the reader has `work` to do between them.
#[napi(catch_unwind)]
pub fn lexicon_advance(env: &Env, handle: f64, reader: &NativeReader) -> Result<bool> {
    change(env, handle, |lexicon| reader.with_result(|addition| addition.advance(lexicon)))
}

/// Gives up what `lexicon_advance` began.
#[napi(catch_unwind)]
pub fn lexicon_end_journal(env: &Env, handle: f64) -> Result<()> {
    change(env, handle, |lexicon| {
        lexicon.end_journal();
        Ok(())
    })
}

#[napi(catch_unwind)]
pub fn lexicon_count_prefix(env: &Env, handle: f64, prefix: Key) -> Result<f64> {
    read(env, handle, |lexicon| Ok(lexicon.trie().count_prefix(&prefix) as f64))
}

#[napi(catch_unwind)]
pub fn lexicon_delete_prefix(env: &Env, handle: f64, prefix: Key) -> Result<u32> {
    Ok(change(env, handle, |lexicon| lexicon.delete_prefix(&prefix))? as u32)
}

/// The length of that key in code units.
#[napi(catch_unwind)]
pub fn lexicon_longest_prefix_of(env: &Env, handle: f64, text: Key) -> Result<Option<u32>> {
    let bytes = read(env, handle, |lexicon| Ok(lexicon.trie().longest_prefix_of(&text)))?;
    Ok(bytes.map(|len| cesu::units(&text[..len]).count() as u32))
}

#[napi(catch_unwind)]
pub fn lexicon_complete<'env>(
    env: &'env Env,
    handle: f64,
    prefix: Key,
    limit: u32,
    page: ViewMut<f64>,
) -> Result<JsString<'env>> {
    let entries = read(env, handle, |lexicon| lexicon.trie().complete(&prefix, limit as usize))?;
    pages::of_entries(env, entries, page)
}

#[napi(catch_unwind)]
pub fn lexicon_entries<'env>(
    env: &'env Env,
    handle: f64,
    prefix: Key,
    after: Option<Key>,
    limit: u32,
    page: ViewMut<f64>,
) -> Result<JsString<'env>> {
    let entries = read(env, handle, |lexicon| {
        lexicon.trie().entries(&prefix, after.as_deref(), limit as usize)
    })?;
    pages::of_entries(env, entries, page)
}

#[napi(catch_unwind)]
pub fn lexicon_correct(env: &Env, handle: f64, word: Key) -> Result<Option<JsString<'_>>> {
    let best = read(env, handle, |lexicon| lexicon.suggest(&word, usize::MAX, 1))?.words;
    best.iter().next().map(|(word, _)| pages::to_string(env, word)).transpose()
}

#[napi(catch_unwind)]
pub fn lexicon_correct_many<'env>(
    env: &'env Env,
    handle: f64,
    pieces: Vec<Key>,
    lengths: View<u32>,
    page: ViewMut<f64>,
) -> Result<JsString<'env>> {
    let corrections =
        read(env, handle, |lexicon| lexicon.correct_all(&batch(&pieces, &lengths, &[])?))?;
    pages::of_entries(env, corrections, page)
}

#[napi(catch_unwind)]
pub fn lexicon_suggest<'env>(
    env: &'env Env,
    handle: f64,
    word: Key,
    max_distance: u32,
    limit: u32,
    page: ViewMut<f64>,
) -> Result<JsString<'env>> {
    let list =
        read(env, handle, |lexicon| lexicon.suggest(&word, max_distance as usize, limit as usize))?;
    pages::of_suggestions(env, list, page)
}

/// The `word count` format, as UTF-8.
#[napi(catch_unwind)]
pub fn lexicon_to_frequencies(env: &Env, handle: f64) -> Result<Buffer> {
    Ok(read(env, handle, |lexicon| frequencies::write(&lexicon.trie().complete(&[], usize::MAX)?))?
        .into())
}

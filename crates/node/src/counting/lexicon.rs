//! The native half of a `TrieCounter` or a `SpellDict`. The facade has checked every number.

use std::cell::Ref;

use ferromap_core::counting::{Alphabet, Combine, Entries, Lexicon, cesu, frequencies, spell};
use napi::bindgen_prelude::{Buffer, ObjectFinalize};
use napi::{Env, JsString, Result};
use napi_derive::napi;

use super::held::{Handle, Held};
use super::key::Key;
use super::pages;
use super::reader::NativeReader;
use crate::OrThrow;
use crate::views::{View, ViewMut};

#[napi]
pub const MAX_EDIT_DISTANCE: u32 = spell::MAX_DISTANCE as u32;

#[napi(custom_finalize)]
pub struct NativeLexicon(Handle);

impl ObjectFinalize for NativeLexicon {
    fn finalize(self, env: Env) -> Result<()> {
        env.adjust_external_memory(-self.0.reported()).map(drop)
    }
}

/// The facade made `pieces`, so reading that array runs no getter.
fn batch(pieces: &[Key], lengths: &[u32], counts: &[f64]) -> ferromap_core::Result<Entries> {
    let pieces: Vec<&[u8]> = pieces.iter().map(|piece| &**piece).collect();
    Entries::from_joined(&pieces, lengths, counts)
}

impl NativeLexicon {
    pub fn holding(env: &Env, lexicon: ferromap_core::Result<Lexicon>) -> Result<Self> {
        let handle = Handle::new(lexicon.or_throw(env)?);
        handle.change(env, |_| Ok(()))?;
        Ok(Self(handle))
    }

    pub fn lexicon(&self) -> Ref<'_, Lexicon> {
        self.0.lexicon()
    }
}

// The calls for one key take the number of a lexicon: see `held`.

#[napi(catch_unwind)]
pub fn lexicon_get(id: u32, key: Key) -> f64 {
    Held::of(id).lexicon().trie().get(&key) as f64
}

#[napi(catch_unwind)]
pub fn lexicon_add(env: &Env, id: u32, key: Key, amount: f64) -> Result<f64> {
    Ok(Held::of(id).change(env, |lexicon| lexicon.add(&key, amount as i64))? as f64)
}

/// Gives the old count.
#[napi(catch_unwind)]
pub fn lexicon_set(env: &Env, id: u32, key: Key, count: f64) -> Result<f64> {
    Ok(Held::of(id).change(env, |lexicon| lexicon.set(&key, count as u64))? as f64)
}

#[napi(catch_unwind)]
pub fn lexicon_count_prefix(id: u32, prefix: Key) -> f64 {
    Held::of(id).lexicon().trie().count_prefix(&prefix) as f64
}

#[napi(catch_unwind)]
pub fn lexicon_complete<'env>(
    env: &'env Env,
    id: u32,
    prefix: Key,
    limit: u32,
    page: ViewMut<f64>,
) -> Result<JsString<'env>> {
    pages::of_entries(env, Held::of(id).lexicon().trie().complete(&prefix, limit as usize), page)
}

#[napi(catch_unwind)]
pub fn lexicon_correct<'env>(env: &'env Env, id: u32, word: Key) -> Result<Option<JsString<'env>>> {
    let best = Held::of(id).lexicon().suggest(&word, usize::MAX, 1).or_throw(env)?.words;
    best.iter().next().map(|(word, _)| pages::to_string(env, word)).transpose()
}

#[napi]
impl NativeLexicon {
    /// A dictionary if it has a `max_distance`, and otherwise a counter.
    #[napi(constructor, catch_unwind)]
    pub fn new(env: &Env, alphabet: Option<Key>, max_distance: Option<u32>) -> Result<Self> {
        let alphabet = alphabet.map_or(Alphabet::UNICODE, |letters| Alphabet::of(&letters));
        let lexicon = match max_distance {
            Some(max_distance) => Lexicon::dictionary(max_distance as usize, alphabet),
            None => Ok(Lexicon::counter(alphabet)),
        };
        Self::holding(env, lexicon)
    }

    #[napi(catch_unwind)]
    pub fn id(&self) -> u32 {
        self.0.id()
    }

    #[napi(catch_unwind)]
    pub fn copy(&self, env: &Env) -> Result<Self> {
        Self::holding(env, self.lexicon().try_clone())
    }

    /// Frees the memory, and leaves an empty counter.
    #[napi(catch_unwind)]
    pub fn dispose(&self, env: &Env) -> Result<()> {
        self.0.change(env, |lexicon| {
            *lexicon = Lexicon::counter(Alphabet::UNICODE);
            Ok(())
        })
    }

    #[napi(catch_unwind)]
    pub fn size(&self) -> u32 {
        self.lexicon().trie().len() as u32
    }

    #[napi(catch_unwind)]
    pub fn longest(&self) -> u32 {
        self.lexicon().trie().longest() as u32
    }

    #[napi(catch_unwind)]
    pub fn memory_usage(&self) -> f64 {
        self.0.reported() as f64
    }

    #[napi(catch_unwind)]
    pub fn shrink_to_fit(&self, env: &Env) -> Result<()> {
        self.0.change(env, Lexicon::shrink_to_fit)
    }

    #[napi(catch_unwind)]
    pub fn has_same_counts(&self, other: &NativeLexicon) -> bool {
        self.lexicon().has_same_counts(&other.lexicon())
    }

    #[napi(catch_unwind)]
    pub fn get_many(
        &self,
        env: &Env,
        pieces: Vec<Key>,
        lengths: View<u32>,
        mut counts: ViewMut<f64>,
    ) -> Result<()> {
        let keys = batch(&pieces, &lengths, &[]).or_throw(env)?;
        for (count, (key, _)) in counts.iter_mut().zip(keys.iter()) {
            *count = self.lexicon().trie().get(key) as f64;
        }
        Ok(())
    }

    #[napi(catch_unwind)]
    pub fn apply(
        &self,
        env: &Env,
        pieces: Vec<Key>,
        lengths: View<u32>,
        counts: View<f64>,
        adds: bool,
    ) -> Result<()> {
        let combine = if adds { Combine::Add } else { Combine::Set };
        self.0.change(env, |lexicon| lexicon.apply(batch(&pieces, &lengths, &counts)?, combine))
    }

    #[napi(catch_unwind)]
    pub fn delete_many(&self, env: &Env, pieces: Vec<Key>, lengths: View<u32>) -> Result<u32> {
        Ok(self.0.change(env, |lexicon| lexicon.delete_all(batch(&pieces, &lengths, &[])?))? as u32)
    }

    /// Adds what a reader that has finished found.
    #[napi(catch_unwind)]
    pub fn absorb(&self, env: &Env, reader: &NativeReader) -> Result<()> {
        self.0.change(env, |lexicon| reader.take_outcome().add_to(lexicon))
    }

    #[napi(catch_unwind)]
    pub fn delete_prefix(&self, env: &Env, prefix: Key) -> Result<u32> {
        Ok(self.0.change(env, |lexicon| lexicon.delete_prefix(&prefix))? as u32)
    }

    /// The length of that key in code units.
    #[napi(catch_unwind)]
    pub fn longest_prefix_of(&self, text: Key) -> Option<u32> {
        self.lexicon()
            .trie()
            .longest_prefix_of(&text)
            .map(|len| cesu::units(&text[..len]).count() as u32)
    }

    #[napi(catch_unwind)]
    pub fn entries<'env>(
        &self,
        env: &'env Env,
        prefix: Key,
        after: Option<Key>,
        limit: u32,
        page: ViewMut<f64>,
    ) -> Result<JsString<'env>> {
        pages::of_entries(
            env,
            self.lexicon().trie().entries(&prefix, after.as_deref(), limit as usize),
            page,
        )
    }

    #[napi(catch_unwind)]
    pub fn correct_many<'env>(
        &self,
        env: &'env Env,
        pieces: Vec<Key>,
        lengths: View<u32>,
        page: ViewMut<f64>,
    ) -> Result<JsString<'env>> {
        let corrections =
            batch(&pieces, &lengths, &[]).and_then(|words| self.lexicon().correct_all(&words));
        pages::of_entries(env, corrections, page)
    }

    #[napi(catch_unwind)]
    pub fn suggest<'env>(
        &self,
        env: &'env Env,
        word: Key,
        max_distance: u32,
        limit: u32,
        page: ViewMut<f64>,
    ) -> Result<JsString<'env>> {
        pages::of_suggestions(
            env,
            self.lexicon().suggest(&word, max_distance as usize, limit as usize),
            page,
        )
    }

    /// The `word count` format, as UTF-8.
    #[napi(catch_unwind)]
    pub fn to_frequencies(&self, env: &Env) -> Result<Buffer> {
        let entries = self.lexicon().trie().complete(&[], usize::MAX);
        Ok(entries.and_then(|entries| frequencies::write(&entries)).or_throw(env)?.into())
    }
}

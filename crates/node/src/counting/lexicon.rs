//! The native half of a `TrieCounter` or a `SpellDict`. The facade has checked every number.

use ferromap_core::columns::records::Records;
use ferromap_core::counting::{Alphabet, Combine, Entries, Lexicon, cesu, frequencies, spell};
use napi::bindgen_prelude::{Buffer, ObjectFinalize};
use napi::{Env, JsString, Result};
use napi_derive::napi;

use super::key::Key;
use super::pages;
use super::reader::NativeReader;
use crate::OrThrow;
use crate::views::{View, ViewMut};

#[napi]
pub const MAX_EDIT_DISTANCE: u32 = spell::MAX_DISTANCE as u32;

#[napi(custom_finalize)]
pub struct NativeLexicon {
    lexicon: Lexicon,
    /// The bytes that V8 was told of.
    reported: i64,
}

impl ObjectFinalize for NativeLexicon {
    fn finalize(self, env: Env) -> Result<()> {
        env.adjust_external_memory(-self.reported).map(drop)
    }
}

fn batch(starts: &[u32], arena: &[u8], counts: &[f64]) -> ferromap_core::Result<Entries> {
    Entries::from_records(Records { starts, arena }, counts)
}

impl NativeLexicon {
    pub fn holding(env: &Env, lexicon: ferromap_core::Result<Lexicon>) -> Result<Self> {
        let mut native = Self { lexicon: lexicon.or_throw(env)?, reported: 0 };
        native.change(env, |_| Ok(()))?;
        Ok(native)
    }

    pub fn lexicon(&self) -> &Lexicon {
        &self.lexicon
    }

    fn change<T>(
        &mut self,
        env: &Env,
        change: impl FnOnce(&mut Lexicon) -> ferromap_core::Result<T>,
    ) -> Result<T> {
        let result = change(&mut self.lexicon);
        let bytes = self.lexicon.memory_usage() as i64;
        if bytes != self.reported {
            env.adjust_external_memory(bytes - self.reported)?;
            self.reported = bytes;
        }
        result.or_throw(env)
    }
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
    pub fn copy(&self, env: &Env) -> Result<Self> {
        Self::holding(env, self.lexicon.try_clone())
    }

    /// Frees the memory, and leaves an empty counter.
    #[napi(catch_unwind)]
    pub fn dispose(&mut self, env: &Env) -> Result<()> {
        self.change(env, |lexicon| {
            *lexicon = Lexicon::counter(Alphabet::UNICODE);
            Ok(())
        })
    }

    #[napi(catch_unwind)]
    pub fn size(&self) -> u32 {
        self.lexicon.trie().len() as u32
    }

    #[napi(catch_unwind)]
    pub fn longest(&self) -> u32 {
        self.lexicon.trie().longest() as u32
    }

    #[napi(catch_unwind)]
    pub fn memory_usage(&self) -> f64 {
        self.reported as f64
    }

    #[napi(catch_unwind)]
    pub fn shrink_to_fit(&mut self, env: &Env) -> Result<()> {
        self.change(env, Lexicon::shrink_to_fit)
    }

    #[napi(catch_unwind)]
    pub fn has_same_counts(&self, other: &NativeLexicon) -> bool {
        self.lexicon.has_same_counts(&other.lexicon)
    }

    #[napi(catch_unwind)]
    pub fn get(&self, key: Key) -> f64 {
        self.lexicon.trie().get(&key) as f64
    }

    #[napi(catch_unwind)]
    pub fn add(&mut self, env: &Env, key: Key, amount: f64) -> Result<f64> {
        Ok(self.change(env, |lexicon| lexicon.add(&key, amount as i64))? as f64)
    }

    /// Gives the old count.
    #[napi(catch_unwind)]
    pub fn set(&mut self, env: &Env, key: Key, count: f64) -> Result<f64> {
        Ok(self.change(env, |lexicon| lexicon.set(&key, count as u64))? as f64)
    }

    #[napi(catch_unwind)]
    pub fn get_many(
        &self,
        env: &Env,
        starts: View<u32>,
        arena: View<u8>,
        mut counts: ViewMut<f64>,
    ) -> Result<()> {
        let keys = batch(&starts, &arena, &[]).or_throw(env)?;
        for (count, (key, _)) in counts.iter_mut().zip(keys.iter()) {
            *count = self.lexicon.trie().get(key) as f64;
        }
        Ok(())
    }

    #[napi(catch_unwind)]
    pub fn apply(
        &mut self,
        env: &Env,
        starts: View<u32>,
        arena: View<u8>,
        counts: View<f64>,
        adds: bool,
    ) -> Result<()> {
        let combine = if adds { Combine::Add } else { Combine::Set };
        self.change(env, |lexicon| lexicon.apply(batch(&starts, &arena, &counts)?, combine))
    }

    #[napi(catch_unwind)]
    pub fn delete_many(&mut self, env: &Env, starts: View<u32>, arena: View<u8>) -> Result<u32> {
        Ok(self.change(env, |lexicon| lexicon.delete_all(batch(&starts, &arena, &[])?))? as u32)
    }

    /// Adds what a reader that has finished found.
    #[napi(catch_unwind)]
    pub fn absorb(&mut self, env: &Env, reader: &NativeReader) -> Result<()> {
        self.change(env, |lexicon| reader.take_outcome().add_to(lexicon))
    }

    #[napi(catch_unwind)]
    pub fn count_prefix(&self, prefix: Key) -> f64 {
        self.lexicon.trie().count_prefix(&prefix) as f64
    }

    #[napi(catch_unwind)]
    pub fn delete_prefix(&mut self, env: &Env, prefix: Key) -> Result<u32> {
        Ok(self.change(env, |lexicon| lexicon.delete_prefix(&prefix))? as u32)
    }

    /// The length of that key in code units.
    #[napi(catch_unwind)]
    pub fn longest_prefix_of(&self, text: Key) -> Option<u32> {
        self.lexicon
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
            self.lexicon.trie().entries(&prefix, after.as_deref(), limit as usize),
            page,
        )
    }

    #[napi(catch_unwind)]
    pub fn complete<'env>(
        &self,
        env: &'env Env,
        prefix: Key,
        limit: u32,
        page: ViewMut<f64>,
    ) -> Result<JsString<'env>> {
        pages::of_entries(env, self.lexicon.trie().complete(&prefix, limit as usize), page)
    }

    #[napi(catch_unwind)]
    pub fn correct<'env>(&self, env: &'env Env, word: Key) -> Result<Option<JsString<'env>>> {
        let best = self.lexicon.suggest(&word, usize::MAX, 1).or_throw(env)?.words;
        best.iter().next().map(|(word, _)| pages::to_string(env, word)).transpose()
    }

    #[napi(catch_unwind)]
    pub fn correct_many<'env>(
        &self,
        env: &'env Env,
        starts: View<u32>,
        arena: View<u8>,
        page: ViewMut<f64>,
    ) -> Result<JsString<'env>> {
        let corrections =
            batch(&starts, &arena, &[]).and_then(|words| self.lexicon.correct_all(&words));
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
            self.lexicon.suggest(&word, max_distance as usize, limit as usize),
            page,
        )
    }

    /// The `word count` format, as UTF-8.
    #[napi(catch_unwind)]
    pub fn to_frequencies(&self, env: &Env) -> Result<Buffer> {
        let entries = self.lexicon.trie().complete(&[], usize::MAX);
        Ok(entries.and_then(|entries| frequencies::write(&entries)).or_throw(env)?.into())
    }
}

//! The snapshots of a `TrieCounter` or a `SpellDict`, whose contents Rust holds.

use std::path::Path;

use ferromap_core::counting::cesu;
use ferromap_core::snapshot::{
    Class, HEAD_BYTES, Head, LexiconImage, LoadedLexicon, Source, read_lexicon,
};
use napi::bindgen_prelude::{AsyncTask, Object, Utf16String};
use napi::{Env, Result, ScopedTask};
use napi_derive::napi;

use super::{class_named, guarded};
use crate::OrThrow;
use crate::counting::held;
use crate::counting::key::Key;
use crate::views::{View, ViewMut};

/// Holds a copy of a lexicon while the facade allocates the buffer for it.
#[napi]
pub struct NativeLexiconImage(Option<LexiconImage>);

#[napi]
impl NativeLexiconImage {
    #[napi(constructor, catch_unwind)]
    pub fn new(
        env: &Env,
        handle: f64,
        alphabet: Option<Key>,
        max_distance: Option<u8>,
    ) -> Result<Self> {
        let image = |lexicon: &_| LexiconImage::new(lexicon, alphabet.as_deref(), max_distance);
        Ok(Self(Some(held::read(env, handle, image)?)))
    }

    fn image(&self) -> &LexiconImage {
        self.0.as_ref().expect("the image was not disposed")
    }

    #[napi(catch_unwind)]
    pub fn total_bytes(&self) -> f64 {
        self.image().total_bytes() as f64
    }

    #[napi(catch_unwind)]
    pub fn write(&self, mut out: ViewMut<u8>) {
        self.image().write(&mut out);
    }

    #[napi(catch_unwind)]
    pub fn dispose(&mut self) {
        self.0 = None;
    }
}

#[napi(object, object_from_js = false)]
pub struct LexiconContents<'env> {
    #[napi(ts_type = "LexiconOwner")]
    pub owner: Object<'env>,
    pub alphabet: Option<Utf16String>,
    pub max_distance: Option<u8>,
}

fn contents(env: &Env, loaded: LoadedLexicon) -> Result<LexiconContents<'_>> {
    let LoadedLexicon { lexicon, letters, max_distance } = loaded;
    let alphabet = letters.map(|letters| cesu::units(&letters).collect::<Vec<_>>().into());
    Ok(LexiconContents { owner: held::open(env, lexicon)?, alphabet, max_distance })
}

/// Every byte is copied before it is checked or used, so `bytes` may be shared memory.
#[napi(catch_unwind)]
pub fn lexicon_from_bytes<'env>(
    env: &'env Env,
    bytes: View<u8>,
    class_name: String,
    verifies: bool,
) -> Result<LexiconContents<'env>> {
    let (start, rest) = bytes.split_at(bytes.len().min(HEAD_BYTES));
    let head = Head::parse(start, bytes.len() as u64, class_named(&class_name));
    contents(env, head.and_then(|head| read_lexicon(&head, rest, verifies)).or_throw(env)?)
}

/// Reads and checks the file off this thread. Null if the facade is to read it itself.
#[napi(catch_unwind, ts_return_type = "Promise<LexiconContents | null>")]
pub fn load_lexicon(path: String, class_name: String, verifies: bool) -> AsyncTask<LoadLexicon> {
    AsyncTask::new(LoadLexicon { path, class: class_named(&class_name), verifies })
}

pub struct LoadLexicon {
    path: String,
    class: Class,
    verifies: bool,
}

impl<'env> ScopedTask<'env> for LoadLexicon {
    type Output = ferromap_core::Result<Option<LoadedLexicon>>;
    type JsValue = Option<LexiconContents<'env>>;

    fn compute(&mut self) -> Result<Self::Output> {
        Ok(guarded(|| {
            let source = Source::open(Path::new(&self.path), self.class)?;
            source.map(|source| source.read_lexicon(self.verifies)).transpose()
        }))
    }

    fn resolve(&mut self, env: &'env Env, output: Self::Output) -> Result<Self::JsValue> {
        output.or_throw(env)?.map(|loaded| contents(env, loaded)).transpose()
    }
}

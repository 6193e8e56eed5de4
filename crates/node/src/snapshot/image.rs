//! A map's file as buffers that JavaScript reads in place.
//!
//! Each section gets a buffer of its own, since Node 20 makes none over 4 GiB.

use std::path::Path;
use std::sync::{Arc, Mutex};

use ferromap_core::snapshot::{Class, Image, Source};
use napi::bindgen_prelude::{ArrayBuffer, AsyncTask};
use napi::{Env, Result, ScopedTask};
use napi_derive::napi;

use super::head::MapHead;
use super::{class_named, guarded};
use crate::OrThrow;

#[napi(object, object_from_js = false)]
pub struct MapImage<'env> {
    pub head: MapHead,
    /// An empty section has no buffer. The memory is freed once all are collected or detached.
    pub buffers: Vec<Option<ArrayBuffer<'env>>>,
}

fn lend(env: &Env, image: Image) -> Result<MapImage<'_>> {
    let image = Arc::new(image);
    let lend_section = |range: std::ops::Range<u64>| {
        let section = &image[range.start as usize..range.end as usize];
        if section.is_empty() {
            return Ok(None);
        }
        let (start, owner) =
            (section.as_ptr().cast_mut(), Arc::new(Mutex::new(Some(image.clone()))));
        // SAFETY: `owner` keeps the bytes mapped until the engine has let go of the buffer. They
        // are read-only: the facade never writes to a borrowed column, and gives users only copies.
        // Where a runtime forbids external buffers, napi-rs copies the bytes and drops `owner`.
        let buffer = unsafe {
            ArrayBuffer::from_external(env, start, section.len(), owner.clone(), |_, it| drop(it))
        };
        // In a worker that is being terminated the call fails, and may never drop its `owner`.
        buffer.map(Some).inspect_err(|_| drop(owner.lock().map(|mut image| image.take())))
    };
    let buffers = image.head().sections().into_iter().map(lend_section);
    Ok(MapImage { head: image.head().into(), buffers: buffers.collect::<Result<_>>()? })
}

/// Null if the facade is to read the file itself.
#[napi(catch_unwind)]
pub fn open_map<'env>(
    env: &'env Env,
    path: String,
    class_name: String,
    verifies: bool,
) -> Result<Option<MapImage<'env>>> {
    let source = Source::open(Path::new(&path), class_named(&class_name));
    let image = source.and_then(|source| source.map_or(Ok(None), |source| source.map(verifies)));
    image.or_throw(env)?.map(|image| lend(env, image)).transpose()
}

/// As `open_map`, but it copies the file, off this thread.
#[napi(catch_unwind, ts_return_type = "Promise<MapImage | null>")]
pub fn load_map(path: String, class_name: String, verifies: bool) -> AsyncTask<LoadMap> {
    AsyncTask::new(LoadMap { path, class: class_named(&class_name), verifies })
}

pub struct LoadMap {
    path: String,
    class: Class,
    verifies: bool,
}

impl<'env> ScopedTask<'env> for LoadMap {
    type Output = ferromap_core::Result<Option<Image>>;
    type JsValue = Option<MapImage<'env>>;

    fn compute(&mut self) -> Result<Self::Output> {
        Ok(guarded(|| {
            let source = Source::open(Path::new(&self.path), self.class)?;
            source.map_or(Ok(None), |source| source.read(self.verifies))
        }))
    }

    fn resolve(&mut self, env: &'env Env, output: Self::Output) -> Result<Self::JsValue> {
        output.or_throw(env)?.map(|image| lend(env, image)).transpose()
    }
}

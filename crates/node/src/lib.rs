//! Node-API bindings: each converts its arguments, calls the core and maps the error.
//!
//! Every export catches panics, so one becomes an exception and not the end of the process.

pub mod bare;
pub mod columns;
pub mod content;
pub mod counting;
mod errors;
pub mod hashed;
pub mod links;
pub mod memory;
pub mod shared;
pub mod snapshot;
pub mod sorted;
#[allow(unsafe_code)]
pub mod views;

pub use errors::OrThrow;

use napi::Env;
use napi::bindgen_prelude::Object;
use napi_derive::napi;

/// The release this binary belongs to. It shares its layouts with that release's facade alone.
#[napi]
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Raised, here and in src/native/index.ts, whenever a layout that both sides read changes.
#[napi]
pub const LAYOUT_VERSION: u32 = 3;

#[napi(catch_unwind, ts_return_type = "BareCalls")]
pub fn bare_calls(env: &Env) -> napi::Result<Object<'_>> {
    let mut exports = bare::Exports::new(env)?;
    exports.add("findText", content::find_text)?;
    exports.add("findOrWriteText", content::find_or_write_text)?;
    exports.add("findRecord", content::find_record)?;
    exports.add("findFrameRecord", content::find_frame_record)?;
    exports.add("findTaggedRecord", content::find_tagged_record)?;
    exports.add("tagInSlot", content::tag_in_slot)?;
    exports.add("writeText", columns::write_text)?;
    exports.add("readText", columns::read_text)?;
    exports.add("lexiconGet", counting::lexicon::get)?;
    exports.add("lexiconAdd", counting::lexicon::add)?;
    exports.add("lexiconSet", counting::lexicon::set)?;
    Ok(exports.finish())
}

/// Apart from `bare_calls`, so that only a program with a shared map pays for making them.
#[napi(catch_unwind, ts_return_type = "SharedCalls")]
pub fn shared_calls(env: &Env) -> napi::Result<Object<'_>> {
    let mut exports = bare::Exports::new(env)?;
    exports.add("get", shared::calls::get)?;
    exports.add("set", shared::calls::set)?;
    exports.add("checkSize", shared::calls::check_size)?;
    exports.add("compareAndSet", shared::calls::compare_and_set)?;
    exports.add("increment", shared::calls::increment)?;
    exports.add("remove", shared::calls::remove)?;
    exports.add("take", shared::calls::take)?;
    exports.add("remainingTtl", shared::calls::remaining_ttl)?;
    exports.add("setTtl", shared::calls::set_ttl)?;
    Ok(exports.finish())
}

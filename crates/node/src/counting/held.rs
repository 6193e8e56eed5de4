//! Lexicons behind handles. The collector is told of their bytes after every change.

use std::cell::RefCell;
use std::thread::LocalKey;

use ferromap_core::counting::Lexicon;
use napi::bindgen_prelude::{JsObjectValue, Object};
use napi::{Env, Result};

use crate::OrThrow;
use crate::bare::{Handle, Handles, Registered};

struct Held(RefCell<Lexicon>);

thread_local! {
    static LEXICONS: Handles<Held> = const { Handles::new() };
}

impl Registered for Held {
    const HANDLES: &'static LocalKey<Handles<Self>> = &LEXICONS;
}

/// A new `LexiconOwner`.
pub fn open(env: &Env, lexicon: Lexicon) -> Result<Object<'_>> {
    let mut owner = Object::new(env)?;
    let handle = Held(RefCell::new(lexicon)).open(env, &owner)?;
    owner.set_named_property("handle", handle)?;
    change(env, handle, |_| Ok(owner))
}

pub fn close(handle: Handle) {
    Held::close(handle);
}

#[inline]
pub fn read<T>(
    env: &Env,
    handle: Handle,
    read: impl FnOnce(&Lexicon) -> ferromap_core::Result<T>,
) -> Result<T> {
    read(&Held::of(env, handle)?.0.borrow()).or_throw(env)
}

#[inline]
pub fn change<T>(
    env: &Env,
    handle: Handle,
    change: impl FnOnce(&mut Lexicon) -> ferromap_core::Result<T>,
) -> Result<T> {
    let held = Held::of(env, handle)?;
    let result = change(&mut held.0.borrow_mut());
    held.report_bytes(size_of::<Lexicon>() + held.0.borrow().memory_usage());
    result.or_throw(env)
}

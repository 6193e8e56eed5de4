//! Typed arrays whose addresses are kept from one call to the next.
//!
//! The memory of an array never moves, and ends in one of two ways:
//!
//! - It is collected. The owner of the handle keeps its attached arrays in a private field, so they
//!   are there as long as it is, and every use checks that it is.
//! - It is detached. Users cannot reach these buffers, so only this addon does that. It then starts
//!   a new epoch, in which all arrays must be attached again.

use std::cell::Cell;
use std::marker::PhantomData;
use std::ptr::NonNull;

use napi::{Env, Result};

use super::handles::{Registered, Shared, stale};
use crate::OrThrow;
use crate::views::Borrowed;

thread_local! {
    static EPOCH: Cell<u64> = const { Cell::new(0) };
}

/// A stretch of time in which this thread detached no buffer.
#[derive(Clone, Copy)]
pub struct Epoch(u64);

/// Proof that the arrays of an object can be used for the rest of a call that runs no JavaScript.
#[derive(Clone, Copy)]
pub struct Alive<'call>(PhantomData<&'call Env>);

impl Epoch {
    pub fn now() -> Self {
        Self(EPOCH.get())
    }

    /// Call before detaching a buffer.
    pub fn end() {
        EPOCH.set(EPOCH.get() + 1);
    }

    /// The proof for the arrays that were attached to `object` in this epoch, unless it has ended.
    #[inline]
    pub fn check<'call>(
        self,
        env: &'call Env,
        object: &Shared<impl Registered>,
    ) -> Result<Option<Alive<'call>>> {
        if !object.hold_owner() {
            return Err(stale()).or_throw(env);
        }
        Ok((self.0 == EPOCH.get()).then_some(Alive(PhantomData)))
    }
}

/// A mutable one overlaps none that was attached with it, since the views that they came from did not.
pub struct Attached<T, const MUTABLE: bool = false>(NonNull<[T]>);

impl<T, const MUTABLE: bool> From<&Borrowed<'_, T, MUTABLE>> for Attached<T, MUTABLE> {
    fn from(view: &Borrowed<T, MUTABLE>) -> Self {
        Self(view.as_raw())
    }
}

impl<T, const MUTABLE: bool> Attached<T, MUTABLE> {
    #[inline]
    pub fn get<'a>(&'a self, _: Alive<'a>) -> &'a [T] {
        // SAFETY: this was a valid view, and the proof shows that its memory has not ended.
        unsafe { self.0.as_ref() }
    }
}

impl<T> Attached<T, true> {
    #[inline]
    pub fn get_mut<'a>(&'a mut self, _: Alive<'a>) -> &'a mut [T] {
        // SAFETY: as in `get`. The calls that write take no view that could overlap this.
        unsafe { self.0.as_mut() }
    }
}

//! Native objects by number. Each has an owner in JavaScript, and is freed once that is collected.
//!
//! Node runs finalizers only when the event loop turns, so a synchronous loop that makes and drops
//! objects would pile them up. Therefore whatever opens or grows an object also looks at the owners
//! of a few others, in turn, and frees those that are gone.
//!
//! A handle is an index and a serial number. One that was closed, was made up or comes from another
//! thread matches no entry, and is an error.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::ptr::{self, null_mut};
use std::rc::Rc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::thread::LocalKey;

use ferromap_core::{Error, ErrorClass};
use napi::bindgen_prelude::Object;
use napi::{Env, JsValue, Result, check_status, sys};

use crate::OrThrow;

/// `2^52 + serial * 2^32 + index`. The low 32 bits of such a double are the index as they stand.
pub type Handle = f64;

const MAX_SERIAL: u32 = (1 << 20) - 1;

/// The bits of a handle.
fn id_of(index: u32, serial: u32) -> u64 {
    ((1u64 << 52) as f64).to_bits() | u64::from(serial) << 32 | u64::from(index)
}

/// Checking more than one for each open keeps dead owners to a bounded share of the table.
const OWNERS_CHECKED_PER_OPEN: usize = 4;
const BYTES_PER_OWNER_CHECKED: usize = 256;

/// A type with a table of handles on each thread.
pub trait Registered: Sized + 'static {
    const HANDLES: &'static LocalKey<Handles<Self>>;

    /// Keeps `self` until the handle is closed or `owner` is collected.
    fn open(self, env: &Env, owner: &Object) -> Result<Handle> {
        Self::HANDLES.with(|handles| handles.open(env, owner, self))
    }

    #[inline(always)]
    fn of(env: &Env, handle: Handle) -> Result<Rc<Shared<Self>>> {
        match Self::HANDLES.with(|handles| handles.get(handle.to_bits())) {
            Some(shared) => Ok(shared),
            None => Err(stale()).or_throw(env),
        }
    }

    /// Closing twice does nothing.
    fn close(handle: Handle) {
        Self::HANDLES.with(|handles| handles.close(handle.to_bits()));
    }
}

#[cold]
pub(super) fn stale() -> Error {
    Error::new(ErrorClass::Error, "DISPOSED", "the native object was disposed, or never existed")
}

/// An object, held by its table and by the calls that are using it.
pub struct Shared<T> {
    value: T,
    id: u64,
    env: sys::napi_env,
    /// Weak.
    owner: sys::napi_ref,
    reported_bytes: Cell<usize>,
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Registered> Shared<T> {
    /// Whether the owner is still there. If so, it stays until the call under way ends.
    #[inline]
    pub fn hold_owner(&self) -> bool {
        let mut owner = null_mut();
        // SAFETY: the reference is this object's own. Its environment is alive, since the end of
        // one runs the finalizers that close all of its handles.
        unsafe { sys::napi_get_reference_value(self.env, self.owner, &mut owner) };
        !owner.is_null()
    }

    /// Tells the collector that the object now takes `bytes`.
    #[inline]
    pub fn report_bytes(&self, bytes: usize) {
        let before = self.reported_bytes.replace(bytes);
        if bytes != before {
            _ = Env::from_raw(self.env).adjust_external_memory(bytes as i64 - before as i64);
            let checks = bytes.saturating_sub(before) / BYTES_PER_OWNER_CHECKED;
            T::HANDLES.with(|handles| handles.sweep(checks));
        }
    }
}

impl<T> Drop for Shared<T> {
    fn drop(&mut self) {
        // SAFETY: as in `hold_owner`. This also cancels the finalizer, if that is still to come.
        unsafe { sys::napi_delete_reference(self.env, self.owner) };
        if self.reported_bytes.get() > 0 {
            _ = Env::from_raw(self.env).adjust_external_memory(-(self.reported_bytes.get() as i64));
        }
    }
}

struct Entries<T> {
    by_index: Vec<Option<Rc<Shared<T>>>>,
    /// Has room for every index, so that closing never allocates.
    free: Vec<u32>,
    /// Where the sweep goes on.
    hand: usize,
}

impl<T> Entries<T> {
    const NONE: Self = Self { by_index: Vec::new(), free: Vec::new(), hand: 0 };
}

/// It has no destructor: at the end of a thread Node-API is gone, and an empty table holds no memory.
pub struct Handles<T>(ManuallyDrop<RefCell<Entries<T>>>);

impl<T: Registered> Handles<T> {
    #[allow(clippy::new_without_default, reason = "it initialises a constant")]
    pub const fn new() -> Self {
        Self(ManuallyDrop::new(RefCell::new(Entries::NONE)))
    }

    fn open(&self, env: &Env, owner: &Object, value: T) -> Result<Handle> {
        static OPENED: AtomicU32 = AtomicU32::new(0);

        self.sweep(OWNERS_CHECKED_PER_OPEN);
        let index = self.vacant_index().or_throw(env)?;
        let serial = OPENED.fetch_add(1, Ordering::Relaxed) % MAX_SERIAL + 1;
        let id = id_of(index, serial);
        let [data, hint] = [index, serial].map(|half| ptr::without_provenance_mut(half as usize));
        let (env, mut weak) = (env.raw(), null_mut());
        // SAFETY: `owner` is a value of `env`, and the finalizer reads its data and hint as numbers.
        check_status!(unsafe {
            sys::napi_add_finalizer(env, owner.raw(), data, Some(finalize::<T>), hint, &mut weak)
        })?;
        let shared = Shared { value, id, env, owner: weak, reported_bytes: Cell::new(0) };
        let entries = &mut *self.0.borrow_mut();
        entries.free.pop();
        entries.by_index[index as usize] = Some(Rc::new(shared));
        Ok(Handle::from_bits(id))
    }

    /// The last of the free indexes, of which it makes one if there is none.
    fn vacant_index(&self) -> ferromap_core::Result<u32> {
        let Entries { by_index, free, .. } = &mut *self.0.borrow_mut();
        if free.is_empty() {
            by_index.try_reserve(1)?;
            free.try_reserve(by_index.len() + 1)?;
            free.push(u32::try_from(by_index.len()).map_err(|_| Error::out_of_memory())?);
            by_index.push(None);
        }
        Ok(free[free.len() - 1])
    }

    #[inline]
    fn get(&self, id: u64) -> Option<Rc<Shared<T>>> {
        let entries = self.0.borrow();
        entries.by_index.get(id as u32 as usize)?.as_ref().filter(|shared| shared.id == id).cloned()
    }

    fn close(&self, id: u64) {
        // It is dropped last, when the table is no longer borrowed.
        let Some(_shared) = self.get(id) else { return };
        let mut entries = self.0.borrow_mut();
        entries.by_index[id as u32 as usize] = None;
        entries.free.push(id as u32);
        if entries.free.len() == entries.by_index.len() {
            *entries = Entries::NONE;
        }
    }

    /// Looks at the next `count` entries, and closes those whose owners were collected.
    fn sweep(&self, count: usize) {
        let len = self.0.borrow().by_index.len();
        for _ in 0..count.min(len) {
            let mut entries = self.0.borrow_mut();
            entries.hand = (entries.hand + 1) % len;
            let entry = entries.by_index.get(entries.hand).and_then(Option::as_ref);
            let orphan = entry.filter(|shared| !shared.hold_owner()).map(|shared| shared.id);
            drop(entries);
            orphan.inspect(|&id| self.close(id));
        }
    }
}

unsafe extern "C" fn finalize<T: Registered>(
    _: sys::napi_env,
    index: *mut c_void,
    serial: *mut c_void,
) {
    T::HANDLES.with(|handles| handles.close(id_of(index.addr() as u32, serial.addr() as u32)));
}

//! Bare Node-API callbacks over a table of integers, and over two tables of strings.
//!
//! These are the least that a call for each key can cost: there is one table of each sort, which no
//! handle has to find, and it never grows. The string tables share their encoding, hash and arena,
//! so they differ in the probe alone.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ptr::null_mut;

use ferromap_core::columns::records::Records;
use ferromap_core::columns::text::{Encoder, MAX_UNITS};
use ferromap_core::hashed::hash::Secret;
use ferromap_core::hashed::table::{Bucket, Table, entry_limit};
use foldhash::fast::RandomState;
use hashbrown::HashTable;
use napi::bindgen_prelude::{FromNapiValue, Unknown};
use napi::{Env, Result, check_status, sys};
use napi_derive::napi;

/// Finds the slot of the one argument of a call.
trait Lookup: Sized {
    /// # Safety
    /// `key` is a value of `env`.
    unsafe fn slot_of(&mut self, env: sys::napi_env, key: sys::napi_value) -> Option<u32>;

    /// A function that gives the slot, or -1. The table lasts as long as the process.
    fn into_function(self, env: &Env) -> Result<Unknown<'_>> {
        let (table, mut function) = (Box::into_raw(Box::new(RefCell::new(self))), null_mut());
        // SAFETY: `callback` is given the type of table that it expects.
        unsafe {
            let (name, callback) = (c"slotOf".as_ptr(), callback::<Self>);
            let (env, table) = (env.raw(), table.cast());
            check_status!(sys::napi_create_function(
                env,
                name,
                -1,
                Some(callback),
                table,
                &mut function
            ))?;
            Unknown::from_napi_value(env, function)
        }
    }
}

unsafe extern "C" fn callback<L: Lookup>(
    env: sys::napi_env,
    info: sys::napi_callback_info,
) -> sys::napi_value {
    let (mut count, mut key, mut table, mut result) = (1, null_mut(), null_mut(), null_mut());
    // SAFETY: `env` and `info` come from Node, and the data is what `into_function` leaked.
    unsafe {
        sys::napi_get_cb_info(env, info, &mut count, &mut key, null_mut(), &mut table);
        let slot = (*table.cast::<RefCell<L>>()).borrow_mut().slot_of(env, key);
        sys::napi_create_int32(env, slot.map_or(-1, u32::cast_signed), &mut result);
    }
    result
}

impl Lookup for HashMap<i32, u32, RandomState> {
    unsafe fn slot_of(&mut self, env: sys::napi_env, key: sys::napi_value) -> Option<u32> {
        let mut integer = 0;
        // SAFETY: `key` is a value of `env`.
        unsafe { sys::napi_get_value_int32(env, key, &mut integer) };
        self.get(&integer).copied()
    }
}

/// From the tag of a record to its slot.
trait Index {
    fn find(&self, tag: u32, is_key: impl Fn(u32) -> bool) -> Option<u32>;
}

impl Index for Table<Vec<Bucket>> {
    fn find(&self, tag: u32, is_key: impl Fn(u32) -> bool) -> Option<u32> {
        Table::find(self, tag, is_key)
    }
}

/// Holds tags beside the slots, as it must to grow without reading every key.
impl Index for HashTable<(u32, u32)> {
    fn find(&self, tag: u32, is_key: impl Fn(u32) -> bool) -> Option<u32> {
        Some(HashTable::find(self, spread(tag), |&(other, slot)| other == tag && is_key(slot))?.1)
    }
}

/// hashbrown reads both ends of a 64-bit hash.
fn spread(tag: u32) -> u64 {
    let product = u64::from(tag).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ (product >> 32)
}

struct Strings<I> {
    index: I,
    starts: Vec<u32>,
    arena: Vec<u8>,
    encoder: Encoder,
}

impl<I: Index> Strings<I> {
    fn new(keys: &[String], mut index: I, mut insert: impl FnMut(&mut I, u32, u32)) -> Self {
        let (mut starts, mut arena, mut encoder) = (Vec::new(), Vec::new(), Encoder::default());
        for (key, slot) in keys.iter().zip(0..) {
            let len = encoder
                .input()
                .iter_mut()
                .zip(key.encode_utf16())
                .map(|(to, unit)| *to = unit)
                .count();
            let record = encoder.encode(len);
            starts.push(arena.len() as u32);
            arena.extend_from_slice(record);
            insert(&mut index, Secret::of_process().tag_record(record), slot);
        }
        Self { index, starts, arena, encoder }
    }
}

impl<I: Index> Lookup for Strings<I> {
    unsafe fn slot_of(&mut self, env: sys::napi_env, key: sys::napi_value) -> Option<u32> {
        let (units, mut len) = (self.encoder.input(), 0);
        // SAFETY: `key` is a value of `env`, and Node writes at most `units.len()` units.
        unsafe {
            sys::napi_get_value_string_utf16(env, key, units.as_mut_ptr(), units.len(), &mut len)
        };
        let (record, tag) = self.encoder.encode_and_tag(len.min(MAX_UNITS), Secret::of_process());
        let keys = Records { starts: &self.starts, arena: &self.arena };
        self.index.find(tag, |slot| keys.holds(slot as usize, record))
    }
}

#[napi]
pub fn bare_integers(env: &Env, keys: Vec<i32>) -> Result<Unknown<'_>> {
    keys.into_iter().zip(0..).collect::<HashMap<_, _, _>>().into_function(env)
}

#[napi]
pub fn bare_strings_in_hashbrown(env: &Env, keys: Vec<String>) -> Result<Unknown<'_>> {
    let insert = |table: &mut HashTable<_>, tag, slot| {
        table.insert_unique(spread(tag), (tag, slot), |&(tag, _)| spread(tag));
    };
    Strings::new(&keys, HashTable::with_capacity(keys.len()), insert).into_function(env)
}

#[napi]
pub fn bare_strings_in_our_table(env: &Env, keys: Vec<String>) -> Result<Unknown<'_>> {
    let bits = (1..).find(|&bits| entry_limit(bits) as usize >= keys.len()).expect("the keys fit");
    let table = Table::new(vec![[0, 0]; 1 << bits], 0);
    let insert = |table: &mut Table<_>, tag, slot| _ = table.insert(tag, slot, |_| false);
    Strings::new(&keys, table, insert).into_function(env)
}

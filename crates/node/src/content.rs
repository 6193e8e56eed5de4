//! Finds one string, byte string or tuple in a hash table over a column of records.
//!
//! The arrays stay the facade's, so the collector counts and frees them. Opening four typed arrays
//! would cost more than the probe, so the facade attaches them to a handle when one is replaced.

use std::cell::RefCell;
use std::thread::LocalKey;

use ferromap_core::columns::records::{self, Records};
use ferromap_core::hashed::ABSENT;
use ferromap_core::hashed::hash::Secret;
use ferromap_core::hashed::table::{Bucket, Growing};
use napi::bindgen_prelude::Object;
use napi::{Env, Result};
use napi_derive::napi;

use crate::bare::{Alive, Attached, Call, Epoch, Handles, Register, Registered, Reply};
use crate::columns::write_if_it_fits;
use crate::views::{View, ViewMut};

/// What a call leaves in `Slot`, having done nothing, when the arrays must be attached again.
#[napi]
pub const UNATTACHED: i32 = -2;

struct ContentIndex {
    /// The secret of a snapshot's table. Any other table uses that of the process.
    secret: Option<Box<Secret>>,
    arrays: RefCell<Option<Arrays>>,
}

struct Arrays {
    buckets: Attached<Bucket>,
    old_buckets: Attached<Bucket>,
    starts: Attached<u32>,
    arena: Attached<u8, true>,
    epoch: Epoch,
}

thread_local! {
    static INDEXES: Handles<ContentIndex> = const { Handles::new() };
}

impl Registered for ContentIndex {
    const HANDLES: &'static LocalKey<Handles<Self>> = &INDEXES;
}

#[napi(catch_unwind)]
pub fn open_content_index(env: &Env, owner: Object, secret_seed: Option<f64>) -> Result<f64> {
    let secret = secret_seed.map(|seed| Box::new(Secret::from_seed(seed as u64)));
    ContentIndex { secret, arrays: RefCell::new(None) }.open(env, &owner)
}

/// The owner of `handle` must keep these arrays until it attaches others.
#[napi(catch_unwind)]
pub fn attach_content_index(
    env: &Env,
    handle: f64,
    buckets: View<Bucket>,
    old_buckets: View<Bucket>,
    starts: View<u32>,
    arena: ViewMut<u8>,
) -> Result<()> {
    ContentIndex::of(env, handle)?.arrays.replace(Some(Arrays {
        buckets: (&buckets).into(),
        old_buckets: (&old_buckets).into(),
        starts: (&starts).into(),
        arena: (&arena).into(),
        epoch: Epoch::now(),
    }));
    Ok(())
}

#[napi(catch_unwind)]
pub fn close_content_index(handle: f64) {
    ContentIndex::close(handle);
}

/// The index that a call names, ready for use.
struct Opened<'a> {
    call: &'a Call<'a>,
    secret: &'a Secret,
    arrays: &'a mut Arrays,
    alive: Alive<'a>,
}

#[inline(always)]
fn with_index(call: &Call, then: impl FnOnce(Opened)) -> Result<Reply> {
    let index = ContentIndex::of(&call.env, call.handle())?;
    if let Some(arrays) = &mut *index.arrays.borrow_mut()
        && let Some(alive) = arrays.epoch.check(&call.env, &index)?
    {
        let secret = index.secret.as_deref().unwrap_or_else(|| Secret::of_process());
        then(Opened { call, secret, arrays, alive });
    } else {
        call.set(Register::Slot, UNATTACHED.cast_unsigned());
    }
    Ok(Reply::UNDEFINED)
}

impl Opened<'_> {
    #[inline(always)]
    fn keys(&self) -> Records<'_> {
        Records {
            starts: self.arrays.starts.get(self.alive),
            arena: self.arrays.arena.get(self.alive),
        }
    }

    /// Sets `Slot` and `Tag`, and returns whether `record` is present.
    #[inline(always)]
    fn find(&self, record: &[u8], tag: u32) -> bool {
        let Self { call, arrays, alive, .. } = self;
        let table = Growing {
            buckets: arrays.buckets.get(*alive),
            old: arrays.old_buckets.get(*alive),
            seed: call.get(Register::Seed),
            boundary: call.get(Register::Boundary),
        };
        let keys = self.keys();
        let slot = table.side_of(tag).find(tag, |slot| keys.holds(slot as usize, record));
        call.set(Register::Slot, slot.unwrap_or(ABSENT));
        call.set(Register::Tag, tag);
        slot.is_some()
    }
}

// The bare calls. header.d.ts says what each reads from the frame and leaves there.

#[inline(always)]
pub fn find_text(call: &Call) -> Result<Reply> {
    let (mut encoder, len) = call.text(0)?;
    with_index(call, |index| {
        let (record, tag) = encoder.encode_and_tag(len, index.secret);
        index.find(record, tag);
    })
}

#[inline(always)]
pub fn find_or_write_text(call: &Call) -> Result<Reply> {
    let (mut encoder, len) = call.text(0)?;
    with_index(call, |index| {
        let (record, tag) = encoder.encode_and_tag(len, index.secret);
        if !index.find(record, tag) {
            let arena = index.arrays.arena.get_mut(index.alive);
            let spare = call.get(Register::Start) as usize..arena.len() - records::SLACK;
            write_if_it_fits(call, record, &mut arena[spare]);
        }
    })
}

#[inline(always)]
pub fn find_record(call: &Call) -> Result<Reply> {
    let bytes: View<u8> = call.argument(0)?;
    let record = &bytes[..call.get(Register::Length) as usize];
    with_index(call, |index| _ = index.find(record, index.secret.tag_record(record)))
}

#[inline(always)]
pub fn find_frame_record(call: &Call) -> Result<Reply> {
    let record = call.record();
    with_index(call, |index| _ = index.find(record, index.secret.tag_record(record)))
}

#[inline(always)]
pub fn find_tagged_record(call: &Call) -> Result<Reply> {
    let bytes: View<u8> = call.argument(0)?;
    let record = &bytes[..call.get(Register::Length) as usize];
    with_index(call, |index| _ = index.find(record, call.get(Register::Tag)))
}

#[inline(always)]
pub fn tag_in_slot(call: &Call) -> Result<Reply> {
    with_index(call, |index| {
        let record = index.keys().record(call.get(Register::Slot) as usize);
        call.set(Register::Tag, index.secret.tag_record(record));
    })
}

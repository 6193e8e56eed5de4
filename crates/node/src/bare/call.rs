//! Bare callbacks. A body is safe Rust: this module catches its panics and throws its errors.
//!
//! Converting a number to or from a JavaScript value costs 5 to 10 ns, a tenth of a whole look-up.
//! So the facade writes numbers into the frame just before a call, and reads the results just after.
//!
//! ```text
//! frame:  | handle: f64 | number: f64 | a u32 for each Register | a record, from byte 64 on |
//! ```

use std::any::Any;
use std::cell::{RefCell, RefMut};
use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::{NonNull, null_mut};
use std::rc::Rc;

use ferromap_core::columns::text::{Encoder, MAX_UNITS};
use ferromap_core::memory::try_zeroed;
use napi::bindgen_prelude::{FromNapiValue, JsObjectValue, Object, Unknown};
use napi::{Env, JsError, JsValue, Result, Status, check_status, sys};
use napi_derive::napi;

use super::Handle;
use crate::OrThrow;

/// The integers of the frame, by their index in an `Int32Array` over it.
#[napi]
#[derive(Clone, Copy)]
pub enum Register {
    Slot = 4,
    Tag,
    Seed,
    Boundary,
    Start,
    Length,
    Wide,
    KeepsDeadline,
}

/// The doubles of the frame, by their index in a `Float64Array` over it.
#[napi]
pub const FRAME_HANDLE: u32 = 0;
#[napi]
pub const FRAME_NUMBER: u32 = 1;

/// Where the room for a record starts, in bytes. It spares a call the opening of a typed array.
#[napi]
pub const FRAME_RECORD: u32 = 64;

const FRAME_BYTES: usize = 4096;
const MAX_ARGUMENTS: usize = 3;

/// What the functions of one `Exports` share.
struct Context {
    env: sys::napi_env,
    /// The memory of the buffer that `keeps_frame` refers to. Rust makes references to its record alone.
    frame: NonNull<f64>,
    keeps_frame: sys::napi_ref,
    encoder: RefCell<Encoder>,
}

impl Drop for Context {
    fn drop(&mut self) {
        // SAFETY: the reference is this context's own, and it drops in a call or a finalizer of `env`.
        unsafe { sys::napi_delete_reference(self.env, self.keeps_frame) };
    }
}

/// One call from JavaScript. A missing argument is `undefined`.
pub struct Call<'a> {
    pub env: Env,
    context: &'a Context,
    /// Where Node wrote them: a copy would read both at once, and stall until the writes are done.
    arguments: &'a [sys::napi_value; MAX_ARGUMENTS],
}

/// What a body returns to JavaScript.
pub struct Reply(sys::napi_value);

impl Reply {
    pub const UNDEFINED: Self = Self(null_mut());

    pub fn of<'env>(value: impl JsValue<'env>) -> Self {
        Self(value.raw())
    }

    /// A new `Uint8Array`. Its memory is V8's, so it is freed without a turn of the event loop.
    pub fn bytes(env: &Env, bytes: &[u8]) -> Result<Self> {
        let (mut memory, mut buffer, mut array) = (null_mut(), null_mut(), null_mut());
        let (env, len, kind) = (env.raw(), bytes.len(), sys::TypedarrayType::uint8_array);
        // SAFETY: `env` is that of the call under way. The new buffer has `len` bytes, and a copy of
        // none is valid for a null pointer.
        unsafe {
            check_status!(sys::napi_create_arraybuffer(env, len, &mut memory, &mut buffer))?;
            std::ptr::copy_nonoverlapping(bytes.as_ptr(), memory.cast(), len);
            check_status!(sys::napi_create_typedarray(env, kind, len, buffer, 0, &mut array))?;
        }
        Ok(Self(array))
    }

    /// The value, for an export that is no bare call.
    pub fn into_unknown(self, env: &Env) -> Unknown<'_> {
        assert!(!self.0.is_null(), "only a bare call can reply with nothing");
        // SAFETY: a reply is a value of the call under way.
        unsafe { Unknown::from_raw_unchecked(env.raw(), self.0) }
    }
}

impl Call<'_> {
    #[inline]
    pub fn get(&self, register: Register) -> u32 {
        // SAFETY: every register lies in the frame, which the context keeps alive.
        unsafe { self.context.frame.cast::<u32>().add(register as usize).read() }
    }

    #[inline]
    pub fn set(&self, register: Register, value: u32) {
        // SAFETY: as in `get`.
        unsafe { self.context.frame.cast::<u32>().add(register as usize).write(value) }
    }

    #[inline]
    pub fn handle(&self) -> Handle {
        // SAFETY: as in `get`.
        unsafe { self.context.frame.add(FRAME_HANDLE as usize).read() }
    }

    #[inline]
    pub fn number(&self) -> f64 {
        // SAFETY: as in `get`.
        unsafe { self.context.frame.add(FRAME_NUMBER as usize).read() }
    }

    #[inline]
    pub fn set_number(&self, number: f64) {
        // SAFETY: as in `get`.
        unsafe { self.context.frame.add(FRAME_NUMBER as usize).write(number) }
    }

    /// The first `Length` bytes of the frame's record.
    #[inline]
    pub fn record(&self) -> &[u8] {
        let len = self.get(Register::Length) as usize;
        assert!(len <= FRAME_BYTES - FRAME_RECORD as usize, "the record is longer than the frame");
        // SAFETY: these bytes lie in the frame, apart from its numbers. A body that reads them runs
        // no JavaScript and takes no mutable view.
        unsafe {
            std::slice::from_raw_parts(
                self.context.frame.cast::<u8>().add(FRAME_RECORD as usize).as_ptr(),
                len,
            )
        }
    }

    /// An argument, converted as it would be for a napi-rs function.
    #[inline]
    pub fn argument<T: FromNapiValue>(&self, index: usize) -> Result<T> {
        // SAFETY: the value is an argument of this call.
        unsafe { T::from_napi_value(self.env.raw(), self.arguments[index]) }
    }

    /// An encoder whose input is an argument, a string of up to `MAX_UNITS`, and the length of that.
    #[inline(always)]
    pub fn text(&self, index: usize) -> Result<(RefMut<'_, Encoder>, usize)> {
        let mut encoder = self.context.encoder.borrow_mut();
        let (env, text) = (self.env.raw(), self.arguments[index]);
        let (units, mut len) = (encoder.input(), 0);
        // Latin-1 would cut wide units down, and UTF-8 would merge lone surrogates.
        // SAFETY: `text` is an argument of this call, and Node writes at most `units.len()` units.
        let status = unsafe {
            sys::napi_get_value_string_utf16(env, text, units.as_mut_ptr(), units.len(), &mut len)
        };
        if status != sys::Status::napi_ok || len > MAX_UNITS {
            return Err(not_a_short_string());
        }
        Ok((encoder, len))
    }

    /// The code units of an argument, a string of any length, for which `units` grows if it must.
    #[inline]
    pub fn units<'u>(&self, index: usize, units: &'u mut Vec<u16>) -> Result<&'u [u16]> {
        let read = |start: *mut u16, room: usize| {
            let (env, text, mut len) = (self.env.raw(), self.arguments[index], 0);
            // SAFETY: `text` is an argument of this call. Node writes at most `room` units to `start`,
            // and for a null pointer only tells the length.
            check_status!(unsafe {
                sys::napi_get_value_string_utf16(env, text, start, room, &mut len)
            })
            .map(|()| len)
        };
        let mut len = read(units.as_mut_ptr(), units.len())?;
        // Node keeps the last unit for a terminator, so a string that fills the rest may have been cut.
        if len + 1 >= units.len() {
            *units = try_zeroed(read(null_mut(), 0)?.max(MAX_UNITS) + 2).or_throw(&self.env)?;
            len = read(units.as_mut_ptr(), units.len())?;
        }
        Ok(&units[..len])
    }
}

#[cold]
fn not_a_short_string() -> napi::Error {
    napi::Error::new(Status::InvalidArg, "expected a short string")
}

/// The data of a JavaScript function, which lives until that is collected.
struct Function<Body> {
    context: Rc<Context>,
    body: Body,
}

unsafe extern "C" fn callback<Body>(
    env: sys::napi_env,
    info: sys::napi_callback_info,
) -> sys::napi_value
where
    Body: Fn(&Call) -> Result<Reply>,
{
    let (mut arguments, mut count, mut data) = ([null_mut(); _], MAX_ARGUMENTS, null_mut());
    // SAFETY: `env` and `info` come from Node, which writes `count` arguments. The data is the
    // `Function` that `Exports::add` made for this `Body`, alive as long as it can be called.
    let Function::<Body> { context, body } = unsafe {
        sys::napi_get_cb_info(env, info, &mut count, arguments.as_mut_ptr(), null_mut(), &mut data);
        &*data.cast()
    };
    let call = Call { env: Env::from_raw(env), context, arguments: &arguments };
    let run = || body(&call).map_or_else(|error| throw(&call.env, error), |reply| reply.0);
    catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|panic| throw_panic(&call.env, &*panic))
}

#[cold]
fn throw(env: &Env, error: napi::Error) -> sys::napi_value {
    // SAFETY: `env` is that of the call under way. In a worker that is ending, nothing is thrown.
    unsafe { JsError::from(error).throw_into(env.raw()) };
    null_mut()
}

#[cold]
fn throw_panic(env: &Env, panic: &(dyn Any + Send)) -> sys::napi_value {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let message = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
    // This must not panic in its turn, so it leaves out the conversions of `or_throw`.
    _ = env.throw_error(message, Some("ERR_FERROMAP_INTERNAL"));
    null_mut()
}

unsafe extern "C" fn drop_function<Body>(_: sys::napi_env, data: *mut c_void, _: *mut c_void) {
    // SAFETY: `Exports::add` boxed it, and Node finalizes once.
    drop(unsafe { Box::from_raw(data.cast::<Function<Body>>()) });
}

/// Builds an object of bare functions, and of `frame`, the buffer that they share. The facade never
/// detaches that buffer, and users cannot reach it.
pub struct Exports<'env> {
    object: Object<'env>,
    context: Rc<Context>,
}

impl<'env> Exports<'env> {
    pub fn new(env: &'env Env) -> Result<Self> {
        let mut object = Object::new(env)?;
        let (env, mut memory, mut buffer, mut keeps_frame) =
            (env.raw(), null_mut(), null_mut(), null_mut());
        // SAFETY: `env` is that of the call under way, and `buffer` is its value.
        let buffer = unsafe {
            check_status!(sys::napi_create_arraybuffer(
                env,
                FRAME_BYTES,
                &mut memory,
                &mut buffer
            ))?;
            check_status!(sys::napi_create_reference(env, buffer, 1, &mut keeps_frame))?;
            Unknown::from_raw_unchecked(env, buffer)
        };
        let frame = NonNull::new(memory.cast::<f64>()).filter(|frame| frame.is_aligned());
        let frame = frame.expect("a new buffer has aligned memory");
        let context = Rc::new(Context { env, frame, keeps_frame, encoder: RefCell::default() });
        object.set_named_property("frame", buffer)?;
        Ok(Self { object, context })
    }

    pub fn add<Body>(&mut self, name: &str, body: Body) -> Result<()>
    where
        Body: Fn(&Call) -> Result<Reply> + 'static,
    {
        let (env, mut function) = (self.context.env, null_mut());
        let data =
            Box::into_raw(Box::new(Function { context: Rc::clone(&self.context), body })).cast();
        // SAFETY: `callback` and `drop_function` are given the type of data that they expect.
        let function = unsafe {
            let (text, len) = (name.as_ptr().cast(), name.len() as isize);
            check_status!(sys::napi_create_function(
                env,
                text,
                len,
                Some(callback::<Body>),
                data,
                &mut function
            ))?;
            let finalize = drop_function::<Body>;
            check_status!(sys::napi_add_finalizer(
                env,
                function,
                data,
                Some(finalize),
                null_mut(),
                null_mut()
            ))?;
            Unknown::from_raw_unchecked(env, function)
        };
        self.object.set_named_property(name, function)
    }

    pub fn finish(self) -> Object<'env> {
        self.object
    }
}
